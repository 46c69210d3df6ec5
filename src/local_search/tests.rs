//! Gains and local optimality against brute force.

use aco_simd_kernels::Backend;
use proptest::sample::select;

use super::moves::Moves;
use super::{Improver, patterns};
use crate::candidates::{Index, SearchGraph};
use crate::instance::{City, Metric, Problem};
use crate::settings::LocalSearch;
use crate::testing::{Case, check};
use crate::tour::LinkedTour;
use crate::workers::Interrupt;

/// Every tour that one reversal makes of `order`.
fn two_opt_neighbours(order: &[City]) -> Vec<Vec<City>> {
    let reversed = |i: usize, j: usize| {
        let mut order = order.to_vec();
        order[i..j].reverse();
        order
    };
    (1..order.len()).flat_map(|i| (i + 1..=order.len()).map(move |j| reversed(i, j))).collect()
}

/// All eight ways to rejoin each three cuts.
pub(super) fn three_opt_neighbours(order: &[City]) -> Vec<Vec<City>> {
    let mut tours = Vec::new();
    for i in 1..order.len() {
        for j in i + 1..order.len() {
            for (k, way) in (j + 1..=order.len()).flat_map(|k| (0..8).map(move |way| (k, way))) {
                let mut tour = order.to_vec();
                for (bit, stretch) in [i..j, j..k, i..k].into_iter().enumerate() {
                    if way >> bit & 1 == 1 {
                        tour[stretch].reverse();
                    }
                }
                tours.push(tour);
            }
        }
    }
    tours
}

/// Searches with complete neighbour lists until a whole sweep finds nothing.
fn local_optimum(problem: &Problem, mut order: Vec<City>, moves: Moves) -> Vec<City> {
    let (cities, interrupt) = (order.len(), &Interrupt::default());
    let lists = Index::new(problem, Backend::best()).nearest_lists(cities, interrupt).unwrap();
    let graph = SearchGraph::nearest(problem, &lists, cities, interrupt).unwrap();
    let (mut tour, mut improver) =
        (LinkedTour::new(Backend::best()), Improver::new(Backend::best(), cities));
    tour.load(&order, |a, b| graph.costs.in_tour(a, b));
    loop {
        let before = problem.length(&order);
        improver.wake_all();
        let gain = improver.improve(&mut tour, &graph, moves, |_, _| false, interrupt);
        tour.store(&mut order);
        assert!(problem.admits(&order));
        assert_eq!(problem.length(&order), before - gain);
        if gain == 0 {
            return order;
        }
    }
}

/// Whether the local optimum under `search` has a shorter tour among its `neighbours`.
fn is_improvable(
    (case, metric): &(Case, Metric),
    search: LocalSearch,
    neighbours: fn(&[City]) -> Vec<Vec<City>>,
) -> bool {
    let problem = case.problem(*metric);
    let order = local_optimum(&problem, case.order.clone(), Moves::of(search).unwrap());
    neighbours(&order).iter().any(|other| problem.length(other) < problem.length(&order))
}

fn check_under_each_metric(property: impl FnMut((Case, Metric))) {
    use Metric::*;
    let metrics = select(&[Euclidean, Ceiling, Att, Manhattan, Maximum, Geo]);
    check(150, (Case::tiny(), metrics), property);
}

#[test]
fn two_opt_leaves_no_improving_reversal() {
    check_under_each_metric(|input| {
        assert!(!is_improvable(&input, LocalSearch::TwoOpt, two_opt_neighbours));
        assert!(!is_improvable(&input, LocalSearch::TwoHalfOpt, two_opt_neighbours));
    });
}

#[test]
fn three_opt_and_chains_leave_no_improving_reconnection() {
    check_under_each_metric(|input| {
        assert!(!is_improvable(&input, LocalSearch::ThreeOpt, three_opt_neighbours));
        assert!(!is_improvable(&input, LocalSearch::KOpt, three_opt_neighbours));
    });
}

#[test]
fn moving_single_cities_finds_part_of_what_two_opt_misses() {
    let (mut two, mut two_half) = (0, 0);
    check_under_each_metric(|input| {
        let misses = |search| usize::from(is_improvable(&input, search, three_opt_neighbours));
        two += misses(LocalSearch::TwoOpt);
        two_half += misses(LocalSearch::TwoHalfOpt);
    });
    assert!(two > two_half && two_half > 0, "{two} and {two_half}");
}

/// There are 1, 4 and 20 ways to rejoin two to four cuts in one alternating cycle.
#[test]
fn the_table_has_every_sequential_move_type() {
    assert_eq!(patterns::CLOSING.map(u64::count_ones)[2..], [1, 4, 20]);
}
