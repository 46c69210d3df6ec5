//! How large a population is, and how its breeding is spread over iterations.

pub const MAX_MEMBERS: usize = 2000;

/// Work is counted in cities × matings. Building one founder costs about as much as this many
/// matings, and so does breeding one member through all its generations.
pub(super) const FOUNDER_COST: usize = 35;

/// The most work of any iteration: half a minute on one slow core.
pub(super) const MAX_WORK: usize = 320_000_000;

/// The most regions of this many `cities` and `members` that one iteration can found and breed to
/// the end.
pub(crate) fn short_wave(cities: usize, members: usize) -> usize {
    MAX_WORK / (2 * FOUNDER_COST * cities * members)
}

/// The size and the schedule of a wave's populations.
#[derive(Clone, Copy)]
pub(crate) struct BreedingPlan {
    /// The average of its cells.
    pub members: usize,
    /// The most that the memory allows in any cell.
    pub max_members: usize,
    /// Whether the archive gives what founders it has. Ants build the rest.
    pub reuses_founders: bool,
    /// Whether the wave is one iteration.
    pub is_short: bool,
    /// Whether no later round is planned that would outdo this one.
    pub is_last: bool,
    /// The share of its ticks that the wave has used. `None` unless it must end with a time limit.
    pub used: Option<f64>,
}
