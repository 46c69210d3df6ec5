//! A look at a run that is under way.

use std::time::Duration;

use crate::colony::Measures;
use crate::state::SearchState;

/// What [`Solver::solve_with`](crate::Solver::solve_with) shows its observer.
pub struct Progress<'a> {
    pub(super) iteration: u64,
    pub(super) elapsed: Duration,
    pub(super) length: i64,
    pub(super) fraction: f64,
    pub(super) tour: &'a dyn Fn() -> Vec<usize>,
    pub(super) state: &'a dyn Fn() -> Option<SearchState>,
    pub(super) measures: &'a dyn Fn() -> Option<Measures>,
}

impl Progress<'_> {
    /// The number of whole iterations so far.
    pub fn iteration(&self) -> u64 {
        self.iteration
    }

    /// Wall-clock time since the run began.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }

    /// The best tour's length, in the instance's integer units.
    pub fn length(&self) -> i64 {
        self.length
    }

    /// The share of the budget that is spent, from 0 to 1.
    pub fn fraction(&self) -> f64 {
        self.fraction
    }

    /// A copy of the best tour, as the instance's city indices.
    pub fn tour(&self) -> Vec<usize> {
        (self.tour)()
    }

    /// A copy of the search's state; `None` during set-up.
    pub fn state(&self) -> Option<SearchState> {
        (self.state)()
    }

    /// Works out the measures of the last iteration. Only the classic algorithms have them, and only
    /// after [`Solver::take_measures`](crate::Solver::take_measures).
    pub fn measures(&self) -> Option<Measures> {
        (self.measures)()
    }
}
