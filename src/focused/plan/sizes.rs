//! The sizes of cells and populations.

use crate::focused::populations::MAX_MEMBERS;

/// The cities in a cell of a rough descent. A deep descent and foragers have larger cells, since
/// their chains reach further.
pub(crate) const ROUGH_CELL: usize = 2000;
pub(crate) const DEEP_CELL: usize = 8000;

/// The largest cell. A worker takes about 100 bytes for each of its cities.
pub const MAX_CELL: usize = 1 << 18;

/// The members of each round. Earlier rounds cost little in all, since their founders are used again.
/// Larger populations gain nothing that another round would not.
pub(crate) const ROUNDS: [usize; 8] = [12, 26, 58, 128, 280, 620, 1300, MAX_MEMBERS];

/// After the opening, foragers do better in the same time than fewer members than this.
pub(crate) const MIN_MEMBERS: usize = 8;

/// The members of a pilot round.
pub(crate) const PILOT_MEMBERS: usize = 6;

/// The opening has this many rough descents. Each has other cells, so that every edge lies well
/// inside a cell at least once.
pub(crate) const ROUGH_SWEEPS: u32 = 3;

/// An instance of up to this many cities is *small*. Its run is over in a moment, in which a
/// population gains more than deep chains do. So its opening is short, and its default budget is
/// one round.
pub(super) const SMALL: usize = 1000;
