//! Ant colony optimisation for large Travelling Salesman instances.

mod error;
mod formats;
mod instance;
mod settings;

pub use error::Error;
pub use formats::{DecimalMark, Format, ReadOptions};
pub use instance::{Instance, Length, Metric};
pub use settings::{Algorithm, Fallback, LocalSearch, Route, Settings, Simd};
