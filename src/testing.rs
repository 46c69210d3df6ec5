//! Seeded inputs for the unit tests.

use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use crate::instance::{City, Duplicates, Instance, Metric, Problem, Vectors, edges_of};
use crate::settings::Route;

pub struct Random(SplitMix64);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(SplitMix64::seed_from_u64(seed))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (self.0.next_u64() % bound as u64) as usize
    }

    pub fn order(&mut self, cities: usize) -> Vec<City> {
        let mut order: Vec<City> = (0..cities as City).collect();
        (1..cities).for_each(|at| order.swap(at, self.below(at + 1)));
        order
    }

    /// Cities at whole coordinates below `span`.
    pub fn problem(&mut self, cities: usize, span: usize, metric: Metric) -> Problem {
        let points: Vec<[f64; 2]> =
            (0..cities).map(|_| [(); 2].map(|()| self.below(span) as f64)).collect();
        Problem::new(
            &Instance::from_points(&points, metric).unwrap(),
            Route::default(),
            Duplicates::Keep,
        )
        .unwrap()
    }

    /// Vectors in five clusters that lie far apart.
    pub fn vectors(&mut self, cities: usize, dimensions: usize, metric: Metric) -> Vectors {
        let mut value =
            |city: usize, axis| (self.below(100) + 900 * usize::from(axis == city % 5)) as f64;
        let rows: Vec<Vec<f64>> = (0..cities)
            .map(|city| (0..dimensions).map(|axis| value(city, axis)).collect())
            .collect();
        let instance = Instance::from_vectors(&rows, metric).unwrap();
        Problem::new(&instance, Route::default(), Duplicates::Keep)
            .unwrap()
            .vectors()
            .unwrap()
            .clone()
    }
}

/// A tour's edges, in a form that does not depend on its start or direction.
pub fn edge_set(order: &[City]) -> Vec<[City; 2]> {
    let mut edges: Vec<_> = edges_of(order).map(|[a, b]| [a.min(b), a.max(b)]).collect();
    edges.sort_unstable();
    edges
}
