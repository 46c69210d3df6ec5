//! How many cells an instance is cut into.

use crate::focused::contest::TRIAL_CELL;
use crate::tuning::tuning;

/// The largest cell. A worker takes about 100 bytes for each of its cities.
pub(crate) const MAX_CELL: usize = 1 << 18;

/// A region of more cities than this misses the cache so often that four cells do better, unless their borders
/// matter very much.
const CACHED_REGION: usize = 1 << 16;

#[derive(Clone, Copy)]
pub(super) struct CellSizes {
    pub cities: usize,
    pub has_coordinates: bool,
    /// The share of the contested edges that the borders of trial cells cut, when it was last measured.
    pub cut_share: f64,
}

impl CellSizes {
    /// How many cells of about this `size` there are. It is never two or three, whose borders would cost
    /// more than the smaller regions save.
    pub fn cells_of(self, size: usize) -> usize {
        let size = size.min(MAX_CELL);
        let cells = (self.cities + size / 2) / size;
        let is_whole = size >= self.cities || (cells <= 2 && self.cities <= CACHED_REGION);
        if is_whole || !self.has_coordinates { 1 } else { cells.max(4) }
    }

    /// Whether the smallest cells are smaller than the instance.
    pub fn has_small_cells(self) -> bool {
        self.cells_of(tuning().min_cell) > 1
    }

    /// The cells for populations of this many `members`. The share that a cell's border cuts falls with the
    /// square root of its cities.
    pub fn cells_for(self, members: usize) -> usize {
        let excess = self.cut_share * members as f64 / tuning().border_share;
        self.cells_of(((TRIAL_CELL as f64 * excess * excess) as usize).max(tuning().min_cell))
    }
}
