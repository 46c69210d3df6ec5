//! Ant colony optimisation for large Travelling Salesman instances.

mod error;
mod formats;
mod instance;
mod settings;

pub use error::Error;
pub use instance::{Instance, Metric};
pub use settings::{Algorithm, Fallback, LocalSearch, Route, Settings, Simd};
