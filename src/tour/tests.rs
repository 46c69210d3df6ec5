//! The overlay, edits and merging against plain arrays and edge lists.

use aco_simd_kernels::{Backend, End};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;

use super::array::{ArrayTour, fill_neighbours};
use super::edit::{Edit, Editor};
use super::indexed::IndexedTour;
use super::linked::LinkedTour;
use super::partition::PartitionCrossover;
use super::ranked_set::RankedSet;
use crate::candidates::Sets;
use crate::instance::{City, Metric};
use crate::testing::{Case, after_reversal, check, edge_set, one_of, orders};

fn loaded(order: &[City]) -> LinkedTour {
    let mut tour = LinkedTour::new(Backend::best());
    tour.load(order, |_, _| 0);
    tour
}

fn order_of(tour: &LinkedTour) -> Vec<City> {
    let mut order = Vec::new();
    tour.store(&mut order);
    order
}

fn neighbours_of(order: &[City]) -> Vec<[City; 2]> {
    let mut neighbours = Vec::new();
    fill_neighbours(order, &mut neighbours);
    neighbours
}

/// A move: for each cut, the edge to cut and the two loose ends to join.
type AnyMove = Vec<[Index; 3]>;

fn moves(most_cuts: usize) -> impl Strategy<Value = AnyMove> {
    vec(any::<[Index; 3]>(), 2..=most_cuts)
}

/// Makes a move in the tour and in its `edges`. The tour must refuse exactly the moves that leave
/// several cycles.
fn try_move(tour: &mut LinkedTour, edges: &mut Vec<[City; 2]>, cuts: &[[Index; 3]]) {
    let (mut after, mut ends) = (edges.clone(), Vec::new());
    let cuts = &cuts[..cuts.len().min(edges.len())];
    for [edge, ..] in cuts {
        let [a, b] = after.swap_remove(edge.index(after.len()));
        ends.extend([tour.end_towards(a, b).unwrap(), tour.end_towards(b, a).unwrap()]);
    }
    let mut take = |end: Index| ends.swap_remove(end.index(ends.len()));
    let joins: Vec<[End; 2]> = cuts.iter().map(|&[_, a, b]| [take(a), take(b)]).collect();
    after.extend(joins.iter().map(|&[a, b]| [a.min(b), a.max(b)].map(End::city)));
    let mut sets = Sets::new(edges.len());
    let is_tour = after.iter().filter(|&&[a, b]| sets.join(a, b)).count() == edges.len() - 1;
    assert_eq!(tour.rejoin(&joins, |_, _| 0), is_tour);
    if is_tour {
        after.sort_unstable();
        *edges = after;
    }
    assert_eq!(edge_set(&order_of(tour)), *edges);
}

#[derive(Clone, Debug)]
enum Action {
    Mark,
    Commit,
    Rollback,
    Move(AnyMove),
}

#[test]
fn moves_marks_and_rollbacks_match_an_edge_list() {
    for cities in [3, 4, 5, 17, 100, 600] {
        let action = prop_oneof![
            1 => Just(Action::Mark),
            1 => Just(Action::Commit),
            1 => Just(Action::Rollback),
            9 => moves(7).prop_map(Action::Move),
        ];
        check(3, (orders(cities), vec(action, 0..1500)), |(order, actions)| {
            let (mut tour, mut edges, mut marks) = (loaded(&order), edge_set(&order), Vec::new());
            for action in actions {
                match action {
                    Action::Mark => marks.push((tour.mark(), edges.clone())),
                    Action::Commit => {
                        marks.pop().into_iter().for_each(|(mark, _)| tour.commit(mark))
                    }
                    Action::Rollback => marks.pop().into_iter().for_each(|(mark, before)| {
                        tour.rollback(mark);
                        edges = before;
                    }),
                    Action::Move(cuts) => try_move(&mut tour, &mut edges, &cuts),
                }
            }
        });
    }
}

#[test]
fn kept_parts_apply_and_gain_at_least_as_much_as_the_whole_change() {
    let mut partial_changes = 0;
    check(300, (Case::any([80], 1000), vec(moves(3), 10..15)), |(case, moves)| {
        let (problem, order) = (case.problem(Metric::Euclidean), case.order);
        let (mut tour, mut edges, mut kept) = (loaded(&order), edge_set(&order), Vec::new());
        let mark = tour.mark();
        moves.iter().for_each(|cuts| try_move(&mut tour, &mut edges, cuts));
        let whole_gain = problem.length(&order) - problem.length(&order_of(&tour));
        PartitionCrossover::default().keep_good_parts(
            &mut tour,
            mark,
            &neighbours_of(&order),
            &problem,
            &mut kept,
        );
        assert_eq!(edge_set(&order_of(&tour)), edge_set(&order));

        assert!(kept.iter().all(|edit| Editor::default().apply(&mut tour, edit)));
        let gain: i64 = kept.iter().map(|edit| edit.gain).sum();
        assert_eq!(problem.length(&order_of(&tour)), problem.length(&order) - gain);
        assert!(gain >= whole_gain.max(0));
        partial_changes += usize::from(gain > whole_gain.max(0));
        // An edit whose edges have gone is dropped.
        assert!(!kept.iter().any(|edit| Editor::default().apply(&mut tour, edit)));
    });
    assert!(partial_changes > 50);
}

#[test]
fn an_indexed_tour_takes_the_edits_that_a_plain_one_takes() {
    let (orders, mut outcomes) = (one_of([4, 5, 9, 60, 9000]).prop_flat_map(orders), [0; 2]);
    check(60, (orders, any::<[[Index; 2]; 6]>()), |(order, reversals)| {
        // Each edit reverses a stretch of the same tour, so that many clash.
        let edits = reversals.map(|at| Edit::between(&order, &after_reversal(&order, at), 1));
        let (mut plain, mut editor) = (loaded(&order), Editor::default());
        let mut dropped: Vec<&Edit> = edits.iter().collect();
        (0..2).for_each(|_| dropped.retain(|edit| !editor.apply(&mut plain, edit)));

        let mut tour =
            IndexedTour::new(Backend::best(), ArrayTour { order: order.clone(), length: 6 });
        tour.apply(edits.iter());
        let ArrayTour { order, length } = tour.tour();
        assert_eq!((edge_set(order), *length), (edge_set(&order_of(&plain)), dropped.len() as i64));
        assert!((0..).zip(neighbours_of(order)).all(|(city, pair)| tour.neighbours(city) == pair));
        outcomes = [outcomes[0] + dropped.len(), outcomes[1] + edits.len() - dropped.len()];
    });
    assert!(outcomes.iter().all(|&count| count > 60));
}

#[test]
fn a_ranked_set_counts_the_smaller_members() {
    let members = |span: u32| (Just(span), vec(70..70 + span, 0..200));
    check(
        40,
        prop_oneof![members(1), members(64), members(130), members(5000)],
        |(span, mut members)| {
            let set = RankedSet::new(members.iter().copied());
            members.sort_unstable();
            members.dedup();
            assert!(set.iter().eq(members.iter().copied()));
            let rank = |number: u32| members.binary_search(&number).ok().map(|rank| rank as u32);
            assert_eq!(set.len(), members.len());
            assert!((0..).zip(&members).all(|(rank, &member)| set.below(member) == rank));
            assert!((0..span + 200).all(|number| set.rank(number) == rank(number)));
        },
    );
}
