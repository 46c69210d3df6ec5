//! What a caller can say about a file where its content leaves room for doubt.

use super::number::DecimalMark;
use crate::instance::Metric;

/// The kind of an instance file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// TSPLIB: keywords and sections.
    Tsplib,
    /// A table with a row of coordinates for each city.
    Points,
    /// A table of distances.
    Matrix,
}

/// How to read an instance. Start from [`ReadOptions::default`]; `None` leaves it to the content.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The kind of file.
    pub format: Option<Format>,
    /// Measure between the coordinates with this metric, whatever the file says, as
    /// [`Instance::from_points_unrounded`](crate::Instance::from_points_unrounded) does.
    pub metric: Option<Metric>,
    /// A table's two or three coordinate columns, by title or by number from 1; latitude first.
    pub columns: Option<Vec<String>>,
    /// The decimal mark of the numbers.
    pub decimal_mark: Option<DecimalMark>,
}

/// How a description names a metric that is not rounded.
pub(super) fn describe_metric(metric: Metric) -> String {
    match metric {
        Metric::Haversine => "great-circle distances".into(),
        Metric::Euclidean => "true Euclidean distances".into(),
        _ => format!("{metric:?} distances"),
    }
}
