//! Independent runs with consecutive seeds.

use aco_simd::{Solution, Stop};

/// The runs so far.
pub struct Tries {
    /// The shortest tour's run; of equals, the first.
    pub best: Solution,
    pub best_seed: u64,
    /// The lengths of the runs that count, by seed.
    pub lengths: Vec<i64>,
}

impl Tries {
    pub fn new(seed: u64, first: Solution) -> Self {
        Self { lengths: vec![first.length], best: first, best_seed: seed }
    }

    /// A run that a signal has cut short may still have the best tour, but is no fair sample.
    pub fn add(&mut self, seed: u64, mut solution: Solution) {
        if solution.stop != Stop::Cancelled {
            self.lengths.push(solution.length);
        }
        if solution.length < self.best.length {
            solution.lower_bound = solution.lower_bound.or(self.best.lower_bound);
            (self.best, self.best_seed) = (solution, seed);
        }
    }
}

/// The mean, and the sample standard deviation: 0 for one value.
pub fn mean_and_deviation(values: &[f64]) -> (f64, f64) {
    let count = values.len() as f64;
    let mean = values.iter().sum::<f64>() / count;
    let squares: f64 = values.iter().map(|value| (value - mean).powi(2)).sum();
    (mean, (squares / (count - 1.0).max(1.0)).sqrt())
}
