//! The fallback against a scan of all cities.

use std::collections::HashMap;

use aco_simd_kernels::Backend;

use super::*;
use crate::instance::{Metric, edges_of};
use crate::pheromone::Sparse;
use crate::settings::{Algorithm, Settings};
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
    test(Trails::new(&index, Parameters::new(&settings).unwrap(), rows, DECAY.min), &mut random);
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
            trails.update(DECAY, &[Laying { neighbours: &neighbours, amount: 0.4 }]);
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
        trails.backing = Some(Store::Sparse(Sparse::new(CITIES, 1.0)));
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
    });
}
