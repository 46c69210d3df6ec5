//! Edge assembly against plain edge lists.

use std::sync::Arc;

use aco_simd_kernels::{BRIDGES, Backend, BridgeRow};
use proptest::array::uniform4;
use proptest::prelude::any;
use proptest::sample::select;

use super::subtours::Subtours;
use super::*;
use crate::candidates::{Index, Sets};
use crate::instance::{City, Metric, Problem, edges_of};
use crate::testing::{Case, Random, after_reversal, check, edge_set};
use crate::tour::{LinkedTour, PackedTour};
use crate::workers::Interrupt;

fn packed(problem: &Problem, order: &[City]) -> PackedTour {
    PackedTour::new(Backend::best(), order, problem.length(order))
}

fn traced(problem: &Problem, order: &[City], donor: &[City]) -> (Receiver, AbCycles) {
    let (mut receiver, mut cycles) = (Receiver::new(Backend::best()), AbCycles::default());
    receiver.load(problem, &Member::new(Arc::new(packed(problem, order))));
    cycles.trace(problem, &mut receiver, &packed(problem, donor), order[0].into());
    (receiver, cycles)
}

/// The receiver's edges after some joins.
fn rejoined(receiver: &Receiver, joins: &[Join]) -> Vec<[City; 2]> {
    let is_cut = |at: u32| joins.as_flattened().contains(&Coordinate::new(at, 1));
    let kept = (0..).zip(edges_of(&receiver.order)).filter(|&(at, _)| !is_cut(at));
    kept.map(|(_, edge)| edge).chain(joins.iter().map(|&join| receiver.edge(join))).collect()
}

fn count_cycles(edges: &[[City; 2]]) -> usize {
    let mut sets = Sets::new(edges.len());
    edges.iter().filter(|&&[a, b]| !sets.join(a, b)).count()
}

/// A double bridge is two AB-cycles, each of which splits the tour.
fn after_double_bridge(tour: Vec<City>, mut cuts: [usize; 4]) -> Vec<City> {
    cuts.sort_unstable();
    let [a, b, c, d] = cuts;
    [&tour[..a], &tour[c..d], &tour[b..c], &tour[a..b], &tour[d..]].concat()
}

#[test]
fn the_example_of_the_header() {
    let problem = Random::new(1).problem(8, 1000, Metric::Euclidean);
    let donor = [0, 1, 6, 7, 4, 5, 2, 3];
    let (receiver, cycles) = traced(&problem, &[0, 1, 2, 3, 4, 5, 6, 7], &donor);
    let sorted = |edges: Vec<[City; 2]>| {
        let mut edges: Vec<_> = edges.iter().map(|&[a, b]| [a.min(b), a.max(b)]).collect();
        edges.sort_unstable();
        edges
    };
    let added =
        |cycle| sorted(cycles.joins(cycle).iter().map(|&join| receiver.edge(join)).collect());
    let mut all: Vec<_> = (0..cycles.len()).map(added).collect();
    all.sort_unstable();
    assert_eq!(all, [[[0, 3], [4, 7]], [[1, 6], [2, 5]]]);

    let mut e_sets = ESets::default();
    e_sets.survey(&receiver, &cycles);
    for cycle in 0..2 {
        assert_eq!(Subtours::default().find(&receiver, cycles.joins(cycle)), 2);
        let e_set = e_sets.gather(&receiver, &cycles, cycle, 1_000_000);
        assert_eq!(sorted(rejoined(&receiver, &e_set.joins)), edge_set(&donor));
    }
}

#[test]
fn ab_cycles_add_up_to_the_donor_and_each_is_mended_to_a_tour() {
    let mut mended = 0;
    let (mut e_sets, mut bridges) = (ESets::default(), Bridges::default());
    let mut scratch = LinkedTour::new(Backend::best());
    check(120, Case::any([4, 5, 17, 60, 60, 300], 1000), |case| {
        let (problem, cities) = (case.problem(Metric::Euclidean), case.order.len());
        let near =
            Index::new(&problem, Backend::best()).nearest_lists(BRIDGES, &Interrupt::default());
        let row = |city| near.as_ref().unwrap().of(city).map(|link| (link.target(), link.cost()));
        let rows: Vec<_> = (0..cities as City).map(|city| BridgeRow::new(row(city))).collect();
        let (order, donor) = (case.order, problem.first_tour());
        let (mut receiver, cycles) = traced(&problem, &order, &donor);

        let all: Vec<Join> =
            (0..cycles.len()).flat_map(|cycle| cycles.joins(cycle)).copied().collect();
        let edges = rejoined(&receiver, &all);
        assert!(
            edges.len() == cities
                && edges.iter().all(|&[a, b]| edge_set(&donor).contains(&[a.min(b), a.max(b)]))
        );
        let gain: i64 = cycles.gains().iter().sum();
        assert_eq!(gain, problem.length(&order) - problem.length(&donor));

        e_sets.survey(&receiver, &cycles);
        for cycle in 0..cycles.len() {
            let e_set = e_sets.gather(&receiver, &cycles, cycle, -(1 << 40));
            let subtours = count_cycles(&rejoined(&receiver, cycles.joins(cycle)));
            assert_eq!(e_set.subtours.count(), subtours);
            let Some(edit) = bridges.mend(&problem, &rows, &receiver, e_set, 100) else {
                continue;
            };
            let (gain, mut edits) = (edit.gain, vec![edit]);
            let Some(child) = receiver.child(&problem, &mut scratch, &mut edits) else { continue };
            let child_order = child.tour.order(Backend::Scalar);
            assert!(gain >= 0 && edits.len() == 1 && problem.admits(&child_order));
            assert_eq!(
                [problem.length(&child_order), child.tour.length],
                [problem.length(&order) - gain; 2]
            );
            // A resumed run recomputes the longest edges, and must get the same values.
            let mut fresh = Receiver::new(Backend::best());
            fresh.load(&problem, &Member::new(child.tour.clone()));
            assert_eq!(fresh.longest, child.longest);
            mended += usize::from(subtours > 1);
        }
    });
    assert!(mended > 50);
}

#[test]
fn an_e_set_has_its_cycles_gain_and_makes_tours_that_one_cycle_would_split() {
    let (mut e_sets, mut split, mut whole) = (ESets::default(), 0, 0);
    let inputs = (Case::any([150], 1000), uniform4(uniform4(0..150usize)), select(&[0, 1_000_000]));
    check(200, inputs, |(case, double_bridges, slack)| {
        let (problem, order) = (case.problem(Metric::Euclidean), case.order);
        let other = double_bridges.into_iter().fold(order.clone(), after_double_bridge);
        let (receiver, cycles) = traced(&problem, &order, &other);
        e_sets.survey(&receiver, &cycles);
        for cycle in 0..cycles.len() {
            let alone = Subtours::default().find(&receiver, cycles.joins(cycle));
            let set = e_sets.gather(&receiver, &cycles, cycle, slack);
            let (edges, together) = (rejoined(&receiver, &set.joins), set.subtours.count());
            assert!(set.joins == cycles.joins(cycle) || (together < alone && set.gain + slack > 0));
            assert_eq!(count_cycles(&edges), together);
            let length: i64 = edges.iter().map(|&[a, b]| problem.distance(a, b)).sum();
            assert_eq!(length, problem.length(&order) - set.gain);
            split += usize::from(slack > 0 && alone > 1);
            whole += usize::from(slack > 0 && alone > 1 && together == 1);
        }
    });
    assert!(split > 200 && whole > split * 9 / 10, "{whole} of {split}");
}

#[test]
fn the_optimal_edit_gains_as_much_as_the_best_of_all_choices_of_cycles() {
    let (mut scratch, mut shorter_than_both) = (LinkedTour::new(Backend::best()), 0);
    let changes = (uniform4(uniform4(0..60usize)), any::<[[_; 2]; 3]>());
    check(150, (Case::any([60], 1000), changes), |(case, (double_bridges, reversals))| {
        let (problem, order) = (case.problem(Metric::Euclidean), case.order);
        let other = double_bridges.into_iter().fold(order.clone(), after_double_bridge);
        let other = reversals.into_iter().fold(other, |tour, it| after_reversal(&tour, it));
        let (mut receiver, cycles) = traced(&problem, &order, &other);
        let gain_of = |choice: u32| {
            let taken = (0..cycles.len()).filter(|cycle| choice >> cycle & 1 == 1);
            let joins = Vec::from_iter(taken.clone().flat_map(|it| cycles.joins(it)).copied());
            let is_tour = count_cycles(&rejoined(&receiver, &joins)) == 1;
            is_tour.then(|| taken.map(|cycle| cycles.gains()[cycle]).sum::<i64>())
        };
        let most = (0..1u32 << cycles.len()).filter_map(gain_of).max().unwrap();

        let (edit, _) = optimal_edit(&receiver, &cycles, &Interrupt::default());
        assert_eq!(edit.as_ref().map(|edit| edit.gain), (most > 0).then_some(most));
        if let Some(child) = receiver.child(&problem, &mut scratch, &mut Vec::from_iter(edit)) {
            let length = problem.length(&child.tour.order(Backend::Scalar));
            assert_eq!(length, problem.length(&order) - most);
            shorter_than_both += usize::from(length < problem.length(&other));
        }
    });
    assert!(shorter_than_both > 50, "{shorter_than_both}");
}
