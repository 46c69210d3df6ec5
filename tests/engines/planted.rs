//! Generated instances whose optimum is known by construction.

use aco_simd::{Instance, Metric, Symmetry};

use crate::numbers;

pub struct Planted {
    pub instance: Instance,
    pub optimum: i64,
}

/// The numbers below `count`, in a random order.
fn shuffled(count: usize, below: &mut impl FnMut(u64) -> f64) -> Vec<usize> {
    let mut order: Vec<usize> = (0..count).collect();
    for last in 1..count {
        order.swap(last, below(last as u64 + 1) as usize);
    }
    order
}

/// A square lattice, numbered at random. No edge is shorter than its spacing, and with an even number
/// of cities some tour has only such edges.
pub fn lattice(width: usize, height: usize, seed: u64) -> Planted {
    const SPACING: usize = 1000;
    let cities = width * height;
    assert!(cities.is_multiple_of(2));
    let point = |site: usize| [site % width, site / width].map(|steps| (steps * SPACING) as f64);
    let points: Vec<_> = shuffled(cities, &mut numbers(seed)).into_iter().map(point).collect();
    let instance = Instance::from_points(&points, Metric::Euclidean).unwrap();
    Planted { instance, optimum: (cities * SPACING) as i64 }
}

/// A matrix in which an edge costs the tolls of its two cities and a surcharge. Every tour pays each
/// toll twice, so the hidden one, which pays no surcharge, is optimal. The tolls, and `decoys` other
/// edges without a surcharge, keep it from being the tour of nearest neighbours.
pub fn matrix(cities: usize, decoys: usize, symmetry: Symmetry, seed: u64) -> Planted {
    let mut below = numbers(seed);
    let mut surcharges = vec![vec![0.0; cities]; cities];
    let mut set = |from: usize, to: usize, surcharge: f64| {
        surcharges[from][to] = surcharge;
        if symmetry == Symmetry::Symmetric {
            surcharges[to][from] = surcharge;
        }
    };
    for cell in 0..cities * cities {
        set(cell / cities, cell % cities, 1.0 + below(999));
    }
    for _ in 0..decoys {
        set(below(cities as u64) as usize, below(cities as u64) as usize, 0.0);
    }
    let hidden = shuffled(cities, &mut below);
    for at in 0..cities {
        set(hidden[at], hidden[(at + 1) % cities], 0.0);
    }
    let tolls: Vec<f64> = (0..cities).map(|_| 1.0 + below(49)).collect();
    let weight = |from: usize, to: usize| {
        if from == to { 0.0 } else { tolls[from] + tolls[to] + surcharges[from][to] }
    };
    let rows: Vec<Vec<f64>> =
        (0..cities).map(|from| (0..cities).map(|to| weight(from, to)).collect()).collect();
    let instance = Instance::from_matrix(&rows).unwrap();
    Planted { instance, optimum: 2 * tolls.iter().sum::<f64>() as i64 }
}
