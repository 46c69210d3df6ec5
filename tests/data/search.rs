//! The default engine and the lower bound on public instances whose optimum is known.

use aco_simd::{Algorithm, Instance, LocalSearch, Settings, Solution, Solver, Stop};
use libtest_mimic::Trial;

use crate::files::{needing, path};

const OPTIMA: [(&str, i64); 10] = [
    ("tsplib/att48.tsp", 10_628),
    ("tsplib/brg180.tsp", 1950),
    ("tsplib/d198.tsp", 15_780),
    ("tsplib/gr202.tsp", 40_160),
    ("tsplib/si175.tsp", 21_407),
    ("tsplib/a280.tsp", 2579),
    // The published 41,345 leaves out the fixed edge.
    ("tsplib/linhp318.tsp", 41_345 + 3869),
    ("national/lu980.tsp", 11_340),
    ("atsp/ftv70.atsp", 1950),
    ("atsp/kro124p.atsp", 36_230),
];

const PROVED: [(&str, i64); 6] = [
    ("tsplib/pr76.tsp", 108_159),
    ("tsplib/gr96.tsp", 55_209),
    ("tsplib/gr120.tsp", 6942),
    ("tsplib/ch150.tsp", 6528),
    ("atsp/ry48p.atsp", 14_422),
    ("atsp/ftv70.atsp", 1950),
];

pub fn trials() -> Vec<Trial> {
    let mut trials = vec![the_search_finds_the_far_edge_between_japans_islands()];
    for (file, optimum) in OPTIMA {
        trials.push(the_search_reaches_the_optimum_and_the_bound_is_just_below(file, optimum));
    }
    trials.extend(
        PROVED.map(|(file, optimum)| a_proof_from_a_poor_tour_ends_at_the_optimum(file, optimum)),
    );
    trials
}

fn a_proof_from_a_poor_tour_ends_at_the_optimum(file: &'static str, optimum: i64) -> Trial {
    needing("a_proof_from_a_poor_tour_ends_at_the_optimum", &[file], move || {
        let ant = Settings::builder()
            .algorithm(Algorithm::As)
            .local_search(LocalSearch::None)
            .ants(1)
            .iterations(1);
        assert!(solve(file, &ant.clone().build()).length > optimum);
        let proved = solve(file, &ant.exact(true).build());
        assert_eq!(
            (proved.stop, proved.length, proved.lower_bound),
            (Stop::Optimal, optimum, Some(optimum))
        );
    })
}

fn settings(iterations: u64, target_length: i64) -> Settings {
    let mut settings = Settings::builder().iterations(iterations).threads(1).build();
    (settings.target_length, settings.pin) = (Some(target_length), false);
    settings
}

/// Solves, and checks that the tour is one and has the reported length.
fn solve(file: &str, settings: &Settings) -> Solution {
    let instance = Instance::read(path(file)).unwrap();
    let solution = Solver::new(&instance, settings).unwrap().solve().unwrap();
    assert_eq!(instance.tour_length(&solution.tour).unwrap(), solution.length);
    solution
}

fn the_search_reaches_the_optimum_and_the_bound_is_just_below(
    file: &'static str,
    optimum: i64,
) -> Trial {
    needing("the_search_reaches_the_optimum_and_the_bound_is_just_below", &[file], move || {
        let mut settings = settings(1000, optimum);
        settings.lower_bound = true;
        let solution = solve(file, &settings);
        let bound = solution.lower_bound.unwrap();
        assert_eq!(solution.length, optimum);
        assert!(bound <= optimum && bound * 100 >= optimum * 96, "{bound}");
    })
}

/// The optimum has a far edge between two chains of islands. Without it, tours end 0.8% longer.
fn the_search_finds_the_far_edge_between_japans_islands() -> Trial {
    let file = "national/ja9847.tsp";
    needing("the_search_finds_the_far_edge_between_japans_islands", &[file], move || {
        let near_optimum = 491_924 * 1005 / 1000;
        let length = solve(file, &settings(30, near_optimum)).length;
        assert!(length <= near_optimum, "{length}");
    })
}
