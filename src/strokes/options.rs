//! What the pen may do with strokes.

use crate::workers::Cancel;

/// What [`order_strokes`](crate::order_strokes) may change. Start from [`StrokeOptions::default`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct StrokeOptions {
    /// A stroke may be drawn from its last point to its first. The default is true.
    pub flip: bool,
    /// A stroke that ends on its first point may begin at any of its points. The default is true.
    pub reloop: bool,
    /// Where the pen starts. By default that is wherever suits best.
    pub origin: Option<[f64; 2]>,
    /// Stops the search, which then gives its best order so far.
    pub cancel: Cancel,
}

impl Default for StrokeOptions {
    fn default() -> Self {
        Self { flip: true, reloop: true, origin: None, cancel: Cancel::new() }
    }
}
