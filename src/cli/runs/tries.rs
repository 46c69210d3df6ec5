//! Independent runs with consecutive seeds.

use aco_simd::{Error, Message, Part, Solution, Stop};

/// The runs so far.
#[derive(Default)]
pub struct Tries {
    /// The shortest tour's seed and run; of equals, the first.
    best: Option<(u64, Solution)>,
    /// The lengths of the runs that count, by seed.
    lengths: Vec<i64>,
    /// Why runs found no route along the instance's edges.
    failures: Vec<Error>,
}

impl Tries {
    /// A run that a signal has cut short may still have the best tour, but is no fair sample. One
    /// that found no route is no reason to give up the others.
    pub fn add(&mut self, seed: u64, outcome: Result<Solution, Error>) -> Result<(), Error> {
        let mut solution = match outcome {
            Err(failure @ Error::NoTour(_)) => {
                self.failures.push(failure);
                return Ok(());
            }
            outcome => outcome?,
        };
        if solution.stop != Stop::Cancelled || self.best.is_none() {
            self.lengths.push(solution.length);
        }
        let best = self.best.as_ref().map(|(_, best)| best);
        if best.is_none_or(|best| solution.length < best.length) {
            solution.lower_bound = solution.lower_bound.or(best.and_then(|best| best.lower_bound));
            self.best = Some((seed, solution));
        }
        Ok(())
    }

    /// The best run's seed and solution, and the lengths of all. There must have been a run.
    pub fn finish(mut self) -> Result<(u64, Solution, Vec<i64>), Error> {
        let Some((seed, mut solution)) = self.best else {
            return Err(self.failures.swap_remove(0));
        };
        if !self.failures.is_empty() {
            let text = format!(": {} found no route, and are not counted", self.failures.len());
            solution.warnings.push(Message::from(Part::setting("tries")) + text);
        }
        Ok((seed, solution, self.lengths))
    }
}

/// The mean, and the sample standard deviation: 0 for one value.
pub fn mean_and_deviation(values: &[f64]) -> (f64, f64) {
    let count = values.len() as f64;
    let mean = values.iter().sum::<f64>() / count;
    let squares: f64 = values.iter().map(|value| (value - mean).powi(2)).sum();
    (mean, (squares / (count - 1.0).max(1.0)).sqrt())
}
