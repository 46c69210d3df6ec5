//! Ant colony optimisation for large Travelling Salesman instances.

mod candidates;
mod colony;
mod error;
mod formats;
mod instance;
mod local_search;
mod pheromone;
mod settings;
mod solver;
mod state;
#[cfg(test)]
mod testing;
mod tour;
mod workers;

pub use colony::Measures;
pub use error::Error;
pub use formats::{DecimalMark, Format, ReadOptions, TourFormat};
pub use instance::{Instance, Length, Metric};
pub use settings::{
    Algorithm, Deposit, Fallback, LocalSearch, Pheromone, Preset, Research, Restart, Route,
    Schedule, Selection, Settings, Simd, Symmetry, Wake,
};
pub use solver::{Phases, Progress, Solution, Solver, Stop, time_construction};
pub use state::SearchState;
pub use workers::{Cancel, available_cores};
