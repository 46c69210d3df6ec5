use super::*;
use crate::instance::{Duplicates, Instance};
use crate::settings::Route;
use crate::testing::Random;

/// The length of the shortest tour that goes on from `order`, by trying every one.
fn shortest(problem: &Problem, order: &mut Vec<City>) -> i64 {
    if order.len() == problem.cities() {
        return if problem.admits(order) { problem.length(order) } else { i64::MAX };
    }
    let lengths = (0..problem.cities() as City).step_by(2).map(|arrival| {
        if order.contains(&arrival) {
            return i64::MAX;
        }
        order.extend([arrival, arrival + 1]);
        let length = shortest(problem, order);
        order.truncate(order.len() - 2);
        length
    });
    lengths.min().unwrap()
}

#[test]
fn the_bound_holds_and_branching_finds_the_shortest_tour() {
    let (mut random, interrupt, mut improved) = (Random::new(1), Interrupt::default(), 0);
    for round in 0..150 {
        let (cities, span) = (4 + round % 4, [5, 1000][round / 4 % 2]);
        let mut row = |_| (0..cities).map(|_| random.below(span) as f64).collect::<Vec<_>>();
        let instance = Instance::from_matrix(&Vec::from_iter((0..cities).map(&mut row))).unwrap();
        let instance = instance.with_fixed_edges(&[[2, 1]][..usize::from(round % 5 == 0)]).unwrap();
        let route = Route { open: round % 3 == 0, start: (round % 6 == 0).then_some(3), end: None };
        let problem = &Problem::new(&instance, route, Duplicates::Keep).unwrap();
        let best = shortest(problem, &mut vec![0, 1]);
        let assignment = Assignment::new(problem, &interrupt).unwrap();
        let patched = assignment.tour(&interrupt).unwrap();
        assert!(problem.admits(&patched) && assignment.bound() <= best);
        let reduced = Reduced::new(assignment, &interrupt).unwrap();
        let shorter = reduced.shorter_tour(problem.length(&patched), &interrupt);
        improved += usize::from(shorter.is_some());
        let tour = shorter.unwrap_or(patched);
        assert!(problem.admits(&tour));
        assert_eq!(problem.length(&tour), best);
    }
    assert!(improved > 5);
}
