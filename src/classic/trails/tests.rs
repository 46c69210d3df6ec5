//! The fallback against a scan of all cities.

use std::collections::HashMap;

use aco_simd_kernels::{Backend, Decay, LANES, Unvisited, Walker};

use super::Trails;
use crate::candidates::Index;
use crate::classic::pheromone::{Restricted, SparseMatrix, Store, TourDeposit, TrailMap};
use crate::engine::Parameters;
use crate::instance::{City, Metric, edges_of};
use crate::settings::{Algorithm, Fallback, Settings};
use crate::testing::Random;
use crate::tour::fill_neighbours;
use crate::workers::Interrupt;

const CITIES: usize = 120;

const DECAY: Decay = Decay { keep: 0.5, min: 0.01, max: 1.0, alpha: 1.0 };

/// Runs `test` on trails with four candidates and a pheromone map.
fn with_trails(test: impl FnOnce(Trails, &mut Random)) {
    let mut random = Random::new(1);
    let problem = random.problem(CITIES, 100_000, Metric::Euclidean);
    let index = Index::new(&problem, Backend::best());
    let lists = index.nearest_lists(4, &Interrupt::default()).unwrap();
    let fallback = Some(Fallback::PheromoneMap);
    let settings = Settings { algorithm: Algorithm::Mmas, fallback, ..Settings::default() };
    let rows = Restricted::new(index.backend, CITIES, lists, 4, |_, _| 1.0);
    test(
        Trails::new(&index, Parameters::new(&settings).unwrap(), rows, Some(DECAY.min)),
        &mut random,
    );
}

/// Checks the fallback at every city, and counts those where it passes over the nearest.
fn scan(trails: &Trails, random: &mut Random, trail: impl Fn([City; 2]) -> f32) -> usize {
    let not_nearest = |&from: &City| {
        let mut unvisited = Unvisited::new(CITIES);
        let others = (0..60).map(|_| random.below(CITIES) as City);
        let visited = trails.store.lanes(from).map(|lane| lane.to).chain([from]).chain(others);
        visited.for_each(|city| unvisited.visit(city));
        let distance = |to| trails.index.problem.distance(from, to) as f64;
        let weight = |to| f64::from(trail([from, to])) / distance(to).powi(2);
        let open: Vec<City> = unvisited.iter().collect();
        let heaviest = open.iter().copied().max_by(|&a, &b| weight(a).total_cmp(&weight(b)));
        assert_eq!(trails.fallback(from, &mut unvisited), heaviest);
        assert!(unvisited.iter().eq(open));
        trails.index.nearest_unvisited(from, &mut unvisited) != heaviest
    };
    (0..CITIES as City).filter(not_nearest).count()
}

#[test]
fn the_map_fallback_picks_the_heaviest_city_of_a_full_scan() {
    with_trails(|mut trails, random| {
        let (mut map, mut neighbours, mut not_nearest) = (HashMap::new(), Vec::new(), 0);
        for _ in 0..12 {
            let order = random.order(CITIES);
            fill_neighbours(&order, &mut neighbours);
            trails.update(DECAY, &[TourDeposit { neighbours: &neighbours, amount: 0.4 }]);
            for edge in edges_of(&order).flat_map(|[a, b]| [[a, b], [b, a]]) {
                *map.entry(edge).or_insert(DECAY.min) += 0.4;
            }
            map.values_mut().for_each(|trail| *trail = DECAY.apply(*trail));
            not_nearest += scan(&trails, random, |edge| *map.get(&edge).unwrap_or(&DECAY.min));
        }
        assert!(not_nearest > 100);
    });
}

#[test]
fn the_fallback_passes_over_near_cities_whose_trails_are_faint() {
    with_trails(|mut trails, random| {
        trails.backing = Some(Store::Sparse(SparseMatrix::new(CITIES, 1.0)));
        for _ in 0..40 {
            for edge in edges_of(&random.order(CITIES)) {
                trails.adjust(edge, |trail| trail * 0.1);
            }
        }
        assert!(scan(&trails, random, |edge| trails.trail(edge).unwrap()) > 20);
    });
}

#[test]
fn the_branching_factor_counts_the_trails_that_stand_out() {
    with_trails(|mut trails, _| {
        trails.lambda = 0.05;
        assert_eq!(trails.branching(), 4.0);
        let rows = trails.store.wheel().rows.clone();
        // 0.145 is where the 5% of the span begin to count.
        let by_lane = |from, to| {
            rows.find(from, to).map_or(0.0, |(_, lane)| [1.0, 0.15, 0.14, 0.1, 7.0][lane])
        };
        trails.store.rewrite(1.0, |row| {
            let from = row.city;
            row.set_all(|to| by_lane(from, to));
        });
        assert_eq!(trails.branching(), 2.0);
        for (lambda, branching) in [(0.0, 4.0), (0.04, 3.0), (1.0, 1.0)] {
            trails.lambda = lambda;
            assert_eq!(trails.branching(), branching);
        }
    });
}

#[test]
fn stagnation_follows_equation_3_19() {
    with_trails(|mut trails, random| {
        trails.backing = Some(Store::ExactMap(TrailMap::new(CITIES, 1.0)));
        let mut neighbours = Vec::new();
        for _ in 0..2 {
            fill_neighbours(&random.order(CITIES), &mut neighbours);
            trails.update(DECAY, &[TourDeposit { neighbours: &neighbours, amount: 0.6 }]);
        }
        let cities = || 0..CITIES as City;
        let edges = cities().flat_map(|a| cities().filter(move |&b| b != a).map(move |b| [a, b]));
        let all: Vec<f32> = edges.map(|edge| trails.trail(edge).unwrap()).collect();
        let most = all.iter().copied().fold(0.0, f32::max);
        for (limits, [min, max]) in [(Some([0.01, 1.0]), [0.01, 1.0]), (None, [0.25, most])] {
            let sum: f64 = all.iter().map(|trail| f64::from((max - trail).min(trail - min))).sum();
            let expected = sum / (CITIES * CITIES) as f64 / f64::from(max);
            assert!((trails.stagnation(limits) / expected - 1.0).abs() < 1e-4, "{limits:?}");
        }
    });
}

#[test]
fn mixed_trails_are_the_mean_of_the_two() {
    with_trails(|mut trails, _| {
        assert_eq!(trails.mix(&[[3.0; LANES]]), None);
        trails.mix(&[[3.0; LANES]; CITIES]).unwrap();
        assert!(trails.lanes(7).map(|lane| [lane.trail, lane.weight]).eq([[2.0; 2]; 4]));
    });
}

#[test]
fn the_roulette_fallback_has_the_chances_of_a_full_scan() {
    const SPINS: usize = 4000;
    // Under β = 0 no search can end early.
    for beta in [2.0, 0.0] {
        with_trails(|mut trails, random| {
            trails.parameters =
                Parameters { beta, fallback: Fallback::Roulette, ..trails.parameters };
            trails.backing = Some(Store::Sparse(SparseMatrix::new(CITIES, 1.0)));
            let mut walker = Walker::new(CITIES, CITIES);
            trails.lanes(0).map(|lane| lane.to).chain([0]).for_each(|city| walker.visit(city));
            let open: Vec<City> = walker.unvisited.iter().collect();
            trails.adjust([0, open[0]], |_| 0.5);
            trails.adjust([0, open[20]], |_| 1.3);
            let weight = |&to: &City| {
                f64::from(trails.trail([0, to]).unwrap()) / trails.distance([0, to]).powf(beta)
            };
            let weights: Vec<f64> = open.iter().map(weight).collect();
            let mut counts = [[0f64; 2]; CITIES];
            for _ in 0..SPINS {
                counts[trails.fall_back(0, &mut walker).unwrap() as usize][0] += 1.0;
                let products = weights.iter().map(|weight| weight * random.below(1 << 30) as f64);
                let (_, &to) = products.zip(&open).max_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
                counts[to as usize][1] += 1.0;
            }
            assert!(walker.unvisited.iter().eq(open));
            assert!(counts.iter().filter(|pair| pair[0] > 25.0).count() >= 2);
            for [ours, scan] in counts {
                assert!((ours - scan).abs() <= 4.5 * (ours + scan).sqrt(), "{ours} for {scan}");
            }
        });
    }
}
