//! Ant colony optimisation for large Travelling Salesman instances, on SIMD kernels and pinned
//! threads.
//!
//! Read or build an [`Instance`], choose [`Settings`], and run a [`Solver`]:
//!
//! ```
//! use aco_simd::{Instance, Metric, Settings, Solver};
//!
//! let corners = [[0.0, 0.0], [0.4, 0.3], [0.4, 0.0], [0.0, 0.3]];
//! let instance = Instance::from_points_unrounded(&corners, Metric::Euclidean)?;
//! let settings = Settings::builder().iterations(10).seed(7).build();
//! let solution = Solver::new(&instance, &settings)?.solve()?;
//! assert_eq!(solution.user_length.to_f64(), 1.4);
//! # Ok::<(), aco_simd::Error>(())
//! ```
//!
//! Under an iteration budget, a seed gives the same tour on any number of threads and any
//! instruction set. The library never prints, exits or installs a signal handler: follow a run with
//! [`Solver::solve_with`], and stop it with a [`Cancel`].
//!
//! A [`Colony`] has the ants and the local search as parts, for an algorithm of one's own.
//!
//! # Features
//!
//! | Feature | Default | What it adds |
//! |---|---|---|
//! | `cli` | on | The `aco-simd` command. |
//! | `formats` | on | Every reader beyond TSPLIB, gzip, `Instance::from_array`, and tours as CSV, GeoJSON, GPX and KML. |
//! | `pictures` | on | Tours as SVG and PNG. |
//! | `mpi` | off | Runs across the ranks of a [`Cluster`]. |
//!
//! A file that needs a feature which is off is refused, by an error that names the feature.

// Without the readers and writers, some helpers are unused. The default build still reports any
// that nothing uses.
#![cfg_attr(not(all(feature = "formats", feature = "pictures")), allow(dead_code, unused_imports))]

// Lets the command's code refer to the library as `aco_simd`, as any other program does.
#[cfg(feature = "cli")]
extern crate self as aco_simd;

// These come first, so that all other modules see their macros.
#[macro_use]
mod choice;
#[macro_use]
mod error;

mod ants;
mod candidates;
mod checkpoint;
mod classic;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod cluster;
mod colony;
mod engine;
mod exact;
mod focused;
mod formats;
mod instance;
mod local_search;
mod lp;
mod settings;
mod solver;
mod state;
mod strokes;
#[cfg(test)]
mod testing;
mod tour;
mod tuning;
mod workers;

pub use classic::ResearchSetting;
pub use cluster::Cluster;
pub use colony::{BuildOptions, Candidates, Colony, ColonyOptions, Steps};
pub use engine::{Measures, Stage};
pub use error::{Error, Message, Part};
pub use formats::{CellRange, DecimalMark, Format, Header, ReadOptions, TourFormat};
pub use instance::{Direction, Instance, Length, Metric};
pub use settings::{
    Algorithm, Construction, Deposit, Exchange, Fallback, LocalSearch, Pheromone, Preset, Research,
    Restart, Route, Rows, Schedule, Selection, Settings, SettingsBuilder, Simd, Symmetry, Wake,
};
pub use solver::{
    Phases, Progress, Projection, Solution, Solver, Stop, solve_many, solve_many_with,
};
pub use state::SearchState;
pub use strokes::{Pass, StrokeOptions, order_strokes};
pub use workers::{Balance, Cancel, available_cores};
