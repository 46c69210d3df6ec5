//! Each store against the dense one.

use aco_simd_kernels::{CandidateRows, Decay};

use super::dense::DenseMatrix;
use super::deposit::TourDeposit;
use super::disassembled::{Disassembled, Retention};
use super::size::StoreSize;
use super::sparse::SparseMatrix;
use super::store::Store;
use super::triplets::{Triplets, Victim};
use crate::instance::City;
use crate::testing::Random;
use crate::tour::fill_neighbours;

const CITIES: usize = 30;

const DECAY: Decay = Decay { keep: 0.5, min: 0.01, max: 1.0, alpha: 1.0 };

const FIXED: Retention =
    Retention { queue_length: 100, drop_limit: None, prunes_edges: false, max_reduction: false };

/// Each city's candidate is the next.
fn rows() -> CandidateRows {
    CandidateRows::new(CITIES, 1, |city| std::iter::once((city + 1) % CITIES as City))
}

fn fresh(mut store: Store) -> Store {
    store.reset(1.0);
    store
}

fn dense() -> Store {
    fresh(Store::Dense(DenseMatrix::new(CITIES)))
}

fn disassembled(retention: Retention) -> Store {
    fresh(Store::Disassembled(Disassembled::new(CITIES, retention)))
}

fn triplets(slots: usize, victim: Victim) -> Store {
    fresh(Store::Triplets(Triplets::new(CITIES, slots, 3, victim, true)))
}

fn lay(store: &mut Store, decay: Decay, order: &[City], amount: f32) {
    let mut neighbours = Vec::new();
    fill_neighbours(order, &mut neighbours);
    store.update(decay, &rows(), &[TourDeposit { neighbours: &neighbours, amount }]);
}

/// The largest difference between two stores' trails. It also checks that `store` lists every
/// marked edge that the rows lack.
fn difference(store: &Store, dense: &Store) -> f32 {
    let mut largest = 0f32;
    for from in 0..CITIES as City {
        let mut listed = [store.background(); CITIES];
        store.marked(from, |to, trail| listed[to as usize] = trail);
        for to in (0..CITIES as City).filter(|&to| to != from) {
            let trail = store.trail(from, to);
            assert!(listed[to as usize] == trail || rows().find(from, to).is_some());
            largest = largest.max((trail - dense.trail(from, to)).abs());
        }
    }
    largest
}

/// The largest difference from the dense store during 60 deposits of 8 random tours.
fn strays(mut store: Store, decay: Decay) -> (f32, StoreSize) {
    let (mut random, mut dense, mut largest) = (Random::new(1), dense(), 0f32);
    let orders = [(); 8].map(|()| random.order(CITIES));
    for _ in 0..60 {
        let order = &orders[random.below(8)];
        [&mut store, &mut dense].into_iter().for_each(|store| lay(store, decay, order, 0.7));
        largest = largest.max(difference(&store, &dense));
    }
    (largest, store.size())
}

#[test]
fn the_sparse_store_is_exact_and_drops_what_has_evaporated() {
    let (difference, size) = strays(fresh(Store::Sparse(SparseMatrix::new(CITIES, 0.0))), DECAY);
    assert_eq!(difference, 0.0);
    // A deposit reaches the lower limit within 7 iterations.
    assert!((2 * CITIES..=6 * 2 * CITIES).contains(&size.entries), "{size:?}");
}

#[test]
fn stored_tours_are_exact_between_the_limits_and_close_at_them() {
    let dynamic = Retention { drop_limit: Some(0.05), ..FIXED };
    for retention in [FIXED, dynamic, Retention { prunes_edges: true, ..dynamic }] {
        let (difference, size) = strays(disassembled(retention), Decay { min: 0.0, ..DECAY });
        assert!(difference < 1e-6);
        assert_eq!(size.entries, if retention == FIXED { 60 } else { 8 });
        // The matrix deposits on top of τmin, and stored tours on top of what has evaporated.
        assert!(strays(disassembled(retention), DECAY).0 <= DECAY.min * 0.6);
    }
}

#[test]
fn a_tour_leaves_a_full_queue_or_when_its_deposit_has_faded() {
    let tours_left = |retention| {
        let (mut store, mut random) = (disassembled(retention), Random::new(2));
        (0..40).for_each(|_| lay(&mut store, DECAY, &random.order(CITIES), 1.0));
        store.size().entries
    };
    assert_eq!(tours_left(Retention { queue_length: 5, ..FIXED }), 5);
    // 2⁻¹⁰ is the last power of 2 above 5% of 0.01.
    assert_eq!(tours_left(Retention { drop_limit: Some(0.05), ..FIXED }), 10);
}

#[test]
fn pruning_forgets_faded_edges_and_the_reduction_caps_a_deposit() {
    let order: Vec<City> = (0..CITIES as City).collect();
    let after = |retention, amount: f32, pause: usize| {
        let mut store = disassembled(Retention { drop_limit: Some(0.0), ..retention });
        lay(&mut store, DECAY, &order, amount);
        (0..pause).for_each(|_| store.update(DECAY, &rows(), &[]));
        let mut marked = 0;
        store.marked(0, |_, _| marked += 1);
        (marked, store.trail(0, 1))
    };
    assert_eq!(after(FIXED, 1.0, 9), (2, 0.01));
    assert_eq!(after(Retention { prunes_edges: true, ..FIXED }, 1.0, 9), (0, 0.01));
    assert_eq!(after(FIXED, 8.0, 2), (2, 1.0));
    assert_eq!(after(Retention { max_reduction: true, ..FIXED }, 8.0, 2), (2, 0.375));
}

#[test]
fn single_edges_are_set_as_in_the_dense_store_while_there_is_room() {
    let sparse = fresh(Store::Sparse(SparseMatrix::new(CITIES, 0.0)));
    for mut store in [sparse, triplets(CITIES * CITIES, Victim::Weakest)] {
        let (mut random, mut dense, rows) = (Random::new(3), dense(), rows());
        for _ in 0..500 {
            let ([a, b, ..], trail) = (&random.order(CITIES)[..], random.below(4) as f32) else {
                unreachable!()
            };
            for (from, to) in [(*a, *b), (*b, *a)] {
                assert_eq!(store.set(&rows, from, to, trail), None);
                dense.set(&rows, from, to, trail);
            }
        }
        assert_eq!(difference(&store, &dense), 0.0);
    }
}

#[test]
fn a_new_triplet_replaces_the_right_one_among_the_probed() {
    // With 10 slots, all these edges have the address 5, and take the slots 5, 6, 4 and 7.
    let evicted = |victim| {
        let mut store = triplets(10, victim);
        for (from, trail) in (0..4).zip([3.0, 5.0, 2.0, 4.0]) {
            assert_eq!(store.set(&rows(), from, 15, trail), None);
        }
        store.set(&rows(), 0, 9, 0.5);
        let [from, to] = store.set(&rows(), 15, 4, 9.0).unwrap();
        assert_eq!([store.trail(4, 15), store.trail(from, to), store.trail(0, 9)], [9.0, 1.0, 0.5]);
        assert_eq!((store.size().entries, difference(&store, &store)), (5, 0.0));
        from
    };
    assert_eq!([Victim::Strongest, Victim::Weakest].map(evicted), [1, 2]);
    let random: std::collections::BTreeSet<City> =
        (0..40).map(Victim::Random).map(evicted).collect();
    assert!(random.into_iter().eq(0..4));
}

#[test]
fn the_papers_table_discards_a_new_triplet_until_it_is_full() {
    let mut table = Triplets::new(CITIES, 5, 1, Victim::Weakest, true);
    table.discards = true;
    let mut set = |from, to| table.set(&rows(), from, to, 2.0 + from as f32);
    // With 5 slots, an edge's address is its higher city modulo 5.
    assert_eq!([set(0, 10), set(1, 10), set(2, 10)], [None, None, Some([2, 10])]);
    assert_eq!([set(0, 12), set(0, 13), set(0, 14), set(2, 10)], [None, None, None, Some([0, 10])]);
    assert_eq!([table.trail(2, 10), table.trail(0, 10)], [4.0, 1.0]);
}
