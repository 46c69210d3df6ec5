//! What a run returns.

use std::time::Duration;

use crate::settings::Simd;
use crate::state::SearchState;
use crate::workers::Balance;

/// The best tour of a run, and how the run went.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// The instance's city indices in visiting order.
    pub tour: Vec<usize>,
    /// The tour's length in the instance's integer units. An open path has no closing leg.
    pub length: i64,
    /// A length that no tour is below, if it was asked for and the run was not cancelled.
    pub lower_bound: Option<i64>,
    /// Whole iterations, those before a resumption included.
    pub iterations: u64,
    /// The ants that this run sent out.
    pub ants: u64,
    /// The number of worker threads in this process.
    pub threads: usize,
    /// The instruction set that was used.
    pub simd: Simd,
    /// Wall-clock time, set-up included.
    pub elapsed: Duration,
    /// Where the time went.
    pub phases: Phases,
    /// How well this process used its threads.
    pub balance: Balance,
    /// After [`Solver::project_to`](crate::Solver::project_to), what more threads would gain.
    pub projected: Vec<Projection>,
    /// How often this process met the other ranks of a [`Cluster`](crate::Cluster).
    pub exchanges: u64,
    /// What it received from them.
    pub received_bytes: u64,
    /// Why the run ended.
    pub stop: Stop,
    /// The final state, after [`Solver::keep_state`](crate::Solver::keep_state), if the set-up was
    /// finished.
    pub state: Option<SearchState>,
}

/// A prediction of how much faster a run would be on more threads. It ignores memory bandwidth.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Projection {
    /// The number of worker threads, each with a core of its own.
    pub threads: usize,
    /// The time on one thread over the time on these, set-up included.
    pub speedup: f64,
}

/// Time by phase, summed over the workers. Set-up and update hold all workers, so they count as
/// their wall-clock time for each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Phases {
    /// Renumbering, candidates and the first tour.
    pub setup: Duration,
    /// The ants' walks.
    pub construct: Duration,
    /// Local search and recombination.
    pub local_search: Duration,
    /// Merging the ants' results, and the trail update.
    pub update: Duration,
}

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The iteration budget was spent.
    Iterations,
    /// The time was up.
    TimeLimit,
    /// The target length was reached.
    Target,
    /// The tour came within the wanted gap of the lower bound.
    Gap,
    /// The tours that were asked for were built.
    Tours,
    /// The search had stopped finding better tours, or the focused engine's default rounds were done.
    Stagnation,
    /// The run was cancelled.
    Cancelled,
    /// There is no shorter tour.
    Optimal,
}

impl Stop {
    /// The reason's name in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Iterations => "iterations",
            Self::TimeLimit => "time-limit",
            Self::Target => "target",
            Self::Gap => "gap",
            Self::Tours => "tours",
            Self::Stagnation => "stagnation",
            Self::Cancelled => "cancelled",
            Self::Optimal => "optimal",
        }
    }
}
