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
    pub members: usize,
    /// How many of the founders come from the archive.
    pub archived: usize,
    /// Whether the wave is one iteration.
    pub is_short: bool,
    /// `None` unless the clock sets the wave's end.
    pub lateness: Option<Lateness>,
}

/// Whether the populations of a wave will converge within its time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lateness {
    InTime,
    /// The best tour must join the population now.
    Late,
    /// Breeding must end now.
    Overdue,
}

/// How many of a population's founders come from an archive with this many `layers`. A population
/// that is no larger than the last takes none, since the same founders would lead to the same
/// result.
pub(crate) fn reused(members: usize, layers: usize) -> usize {
    if members > layers { layers } else { 0 }
}
