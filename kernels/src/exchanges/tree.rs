//! One worker's memory for the search for a move.

use super::input::GROUP_SIZE;
use crate::backend::Backend;

/// One worker's search tree. Its *nodes* are the ends of offers: `2 × offer` and `2 × offer + 1`.
pub struct MoveSearch {
    pub(super) backend: Backend,
    /// Each offer's gain, once it is joined.
    pub(super) gains: Vec<i64>,
    /// Each offer's city, and the node that it comes from.
    pub(super) offers: Vec<[u32; 2]>,
    /// The number of cities in the last search. A probe reads whole batches, so even unused offers
    /// must name cities that exist.
    pub(super) cities: usize,
    /// The keys of the deepest nodes, or `NO_KEY`.
    pub(super) leaves: Vec<[i32; GROUP_SIZE]>,
}
