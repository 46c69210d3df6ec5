//! How near both engines come to known optima. Each margin lies between the gaps of a sound search and
//! those of one without the part under test, with room for other seeds on both sides.

use aco_simd::Symmetry::{Asymmetric, Symmetric};
use aco_simd::{Algorithm, LocalSearch, Settings};

use crate::planted::{Planted, lattice, matrix};
use crate::{settings, solve};

/// Makes an instance from a seed.
type Family = fn(u64) -> Planted;

const SEEDS: [u64; 4] = [1, 2, 3, 4];

/// The mean gap to the optimum, in per cent. Each seed has an instance and a run of its own.
fn mean_gap(family: Family, settings: &Settings) -> f64 {
    let gap = |seed| {
        let (Planted { instance, optimum }, mut settings) = (family(seed), settings.clone());
        (settings.seed, settings.target_length) = (seed, Some(optimum));
        let length = solve(&instance, &settings).length;
        assert!(length >= optimum, "{length} is below the optimum of {optimum}");
        100.0 * (length - optimum) as f64 / optimum as f64
    };
    SEEDS.map(gap).iter().sum::<f64>() / SEEDS.len() as f64
}

#[track_caller]
fn assert_within(margin: f64, family: Family, settings: &Settings) {
    let gap = mean_gap(family, settings);
    assert!(gap <= margin, "the gap is {gap}%, and not within {margin}%, with {settings:?}");
}

/// A run stops at the optimum, so its budget can be many times what it needs.
#[test]
fn the_focused_engine_finds_the_optimum() {
    let settings = settings(Algorithm::Focused, 50);
    assert_within(0.0, |seed| lattice(40, 30, seed), &settings);
    assert_within(0.0, |seed| matrix(300, 600, Symmetric, seed), &settings);
    assert_within(0.0, |seed| matrix(200, 200, Asymmetric, seed), &settings);
}

/// In a long run, recombination makes up for a poor local search. In this short one, 2-opt in place of
/// the chains leaves gaps of 2% or more.
#[test]
fn the_focused_engines_local_search_comes_near_the_optimum_at_once() {
    let settings = settings(Algorithm::Focused, 4);
    assert_within(1.0, |seed| lattice(40, 30, seed), &settings);
    assert_within(1.0, |seed| matrix(300, 600, Symmetric, seed), &settings);
}

fn colony(local_search: LocalSearch) -> Settings {
    let mut settings = settings(Algorithm::Mmas, 30);
    (settings.ants, settings.rho) = (Some(10), Some(0.3));
    settings.local_search = Some(local_search);
    settings
}

/// Without local search, the gap is about 12%.
#[test]
fn every_local_search_brings_a_colony_near_the_optimum_of_a_lattice() {
    for &local_search in LocalSearch::ALL.iter().filter(|&&kind| kind != LocalSearch::None) {
        assert_within(1.5, |seed| lattice(20, 15, seed), &colony(local_search));
    }
}

/// Without local search, the gaps are about 10% and 20%. With 2-opt, the first is nearly 3%.
#[test]
fn the_deeper_local_searches_bring_a_colony_near_the_optimum_of_a_matrix() {
    for (local_search, symmetric_margin, asymmetric_margin) in [
        (LocalSearch::ThreeOpt, 1.0, 7.0),
        (LocalSearch::ClassicThreeOpt, 1.0, 7.0),
        (LocalSearch::KOpt, 0.05, 0.5),
    ] {
        let settings = colony(local_search);
        assert_within(symmetric_margin, |seed| matrix(100, 100, Symmetric, seed), &settings);
        assert_within(asymmetric_margin, |seed| matrix(80, 80, Asymmetric, seed), &settings);
    }
}

#[test]
fn trails_alone_bring_a_colony_within_a_margin_that_it_misses_without_them() {
    let mut settings = settings(Algorithm::Mmas, 300);
    (settings.ants, settings.rho) = (Some(20), Some(0.1));
    settings.local_search = Some(LocalSearch::None);
    let mut without_trails = settings.clone();
    without_trails.alpha = Some(0.0);
    let check = |margin: f64, family: Family| {
        assert_within(margin, family, &settings);
        let gap = mean_gap(family, &without_trails);
        assert!(gap > margin, "a margin of {margin}% is too wide: no trails give {gap}%");
    };
    check(4.0, |seed| lattice(10, 10, seed));
    check(9.0, |seed| matrix(80, 80, Symmetric, seed));
    check(17.0, |seed| matrix(60, 60, Asymmetric, seed));
}
