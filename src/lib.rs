//! Ant colony optimisation for large Travelling Salesman instances, on SIMD kernels and pinned
//! threads.
//!
//! Read or build an [`Instance`], choose [`Settings`], and run a [`Solver`]:
//!
//! ```
//! use aco_simd::{Instance, Metric, Settings, Solver};
//!
//! let corners = [[0.0, 0.0], [40.0, 30.0], [40.0, 0.0], [0.0, 30.0]];
//! let instance = Instance::from_points(&corners, Metric::Euclidean)?;
//! let settings = Settings::builder().iterations(10).seed(7).build();
//! let solution = Solver::new(&instance, &settings)?.solve()?;
//! assert_eq!(solution.user_length.to_f64(), 140.0);
//! # Ok::<(), aco_simd::Error>(())
//! ```
//!
//! Under an iteration budget, a seed gives the same tour on any number of threads and any
//! instruction set. The library never prints, exits or installs a signal handler: follow a run with
//! [`Solver::solve_with`], and stop it with a [`Cancel`].

// It comes first, so that all other modules see its macro.
#[macro_use]
mod choice;

mod ants;
mod candidates;
mod checkpoint;
mod classic;
mod cluster;
mod engine;
mod error;
mod exact;
mod focused;
mod formats;
mod instance;
mod local_search;
mod settings;
mod solver;
mod state;
mod strokes;
#[cfg(test)]
mod testing;
mod tour;
mod workers;

pub use classic::ResearchSetting;
pub use cluster::Cluster;
pub use engine::Measures;
pub use error::Error;
pub use formats::{CellRange, DecimalMark, Format, Header, ReadOptions, TourFormat};
pub use instance::{Direction, Instance, Length, Metric};
pub use settings::{
    Algorithm, Construction, Deposit, Exchange, Fallback, LocalSearch, Pheromone, Preset, Research,
    Restart, Route, Schedule, Selection, Settings, SettingsBuilder, Simd, Symmetry, Wake,
};
pub use solver::{
    Phases, Progress, Projection, Solution, Solver, Stop, solve_many, solve_many_with,
};
pub use state::SearchState;
pub use strokes::{Pass, StrokeOptions, order_strokes};
pub use workers::{Balance, Cancel, available_cores};
