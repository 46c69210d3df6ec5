//! Where a run ends if the user sets no limit: after the last round that is still small.

use super::Plan;
use super::sizes::{MIN_MEMBERS, ROUNDS};
use crate::focused::populations::BreedingPlan;

/// The default budget ends with the round of this many members, or with the last one whose archive is
/// this small.
const DEFAULT_MEMBERS: usize = 128;
const DEFAULT_ARCHIVE: usize = 64_000_000;

/// The one round of a small instance has one member for this many cities.
const CITIES_PER_SMALL_MEMBER: usize = 4;

impl Plan {
    /// The most members of a round within the default budget.
    pub(crate) fn default_members(&self) -> usize {
        (self.cities / CITIES_PER_SMALL_MEMBER).clamp(MIN_MEMBERS, DEFAULT_MEMBERS)
    }

    /// Whether the default budget has a round of this many members.
    fn is_in_default(&self, members: usize) -> bool {
        members <= self.default_members() && members * self.cities <= DEFAULT_ARCHIVE
    }

    /// Whether a round is about to begin that the default budget has no room for.
    pub fn has_spent_default(&self) -> bool {
        let is_beyond = |breeding: BreedingPlan| !self.is_in_default(breeding.members);
        self.sweep.wave == 0 && self.breeding().is_some_and(is_beyond)
    }

    /// About how much of the default budget is spent. A round counts as its members, and the opening as
    /// the first round's.
    pub fn default_share(&self) -> f64 {
        let sizes = ROUNDS.into_iter().filter(|&members| self.is_in_default(members));
        let all = ROUNDS[0] + sizes.clone().sum::<usize>();
        let done: usize = sizes.filter(|&members| members <= self.members).sum();
        let opening = ROUNDS[0].min(self.sweep.number as usize);
        let under_way = self
            .breeding()
            .map_or(0, |breeding| breeding.members * self.sweep.wave / self.sweep.waves);
        ((opening + done + under_way) as f64 / all as f64).min(1.0)
    }
}
