//! What the command and the Python package both do around a search: its files, its tries and its
//! failures. It takes typed values, and knows neither flags nor keywords.

pub mod destination;
pub mod failure;
pub mod files;
pub mod outputs;
pub mod saver;
mod trace;
pub mod tries;

use aco_simd::Metric;

/// The metrics that a file may be measured by: those that need no rounding rule of TSPLIB's.
pub const TRUE_METRICS: &[Metric] =
    &[Metric::Euclidean, Metric::Haversine, Metric::Manhattan, Metric::Maximum, Metric::Cosine];
