//! The default engine and the lower bound on instances whose optimum is known.

use std::path::Path;

use aco_simd::{Algorithm, Instance};

use crate::{settings, solve};

#[test]
#[cfg_attr(not(has_data), ignore = "needs $ACO_SIMD_DATA")]
fn the_search_reaches_the_optimum_and_the_bound_stays_just_below_it() {
    let data = std::env::var("ACO_SIMD_DATA").unwrap();
    let known = [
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
    for (file, optimum) in known {
        let mut settings = settings(Algorithm::Focused, 1000);
        (settings.target_length, settings.lower_bound) = (Some(optimum), true);
        let solution = solve(&Instance::read(Path::new(&data).join(file)).unwrap(), &settings);
        let bound = solution.lower_bound.unwrap();
        assert_eq!(solution.length, optimum, "{file}");
        assert!(bound <= optimum && bound * 100 >= optimum * 96, "{file}: {bound}");
    }
}

/// The optimum has a far edge between two chains of islands. Without it, tours end 0.8% longer.
#[test]
#[cfg_attr(not(has_data), ignore = "needs $ACO_SIMD_DATA")]
fn the_search_finds_the_far_edge_between_japans_islands() {
    let file = Path::new(&std::env::var("ACO_SIMD_DATA").unwrap()).join("national/ja9847.tsp");
    let (mut settings, near_optimum) = (settings(Algorithm::Focused, 30), 491_924 * 1005 / 1000);
    settings.target_length = Some(near_optimum);
    let length = solve(&Instance::read(file).unwrap(), &settings).length;
    assert!(length <= near_optimum, "{length}");
}
