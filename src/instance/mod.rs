//! Cities and the distances between them.

mod geometry;
mod metric;

pub(crate) use geometry::Geometry;
pub use metric::Metric;

/// A Travelling Salesman instance. Cities are indexed from 0 in the order given.
#[derive(Clone, Debug)]
pub struct Instance {
    pub(crate) geometry: Geometry,
    /// Edges that every tour must hold, as city indices; directed in an asymmetric instance.
    /// They are distinct, and form paths or one cycle through all cities.
    pub(crate) fixed_edges: Vec<[usize; 2]>,
}
