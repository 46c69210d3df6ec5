//! The members of each round, and what a round will cost.

use super::cell_sizes::CellSizes;
use super::sweep::{Action, Sweep};
use crate::focused::populations::MAX_MEMBERS;
use crate::focused::ticks::{Spent, cache_factor};
use crate::tuning::tuning;

/// The limits on members × cities in any round, and in one of the default budget. The archive takes that
/// many bytes.
const MAX_ARCHIVE: usize = 400_000_000;
const DEFAULT_ARCHIVE: usize = 64_000_000;

/// The default budget has at least this many members, however few the cities.
const FEWEST_DEFAULT_MEMBERS: usize = 8;

/// The ticks for a city of uniform points: in the first descent, in a new founder, in one from the archive,
/// and in all matings of a member. The last is multiplied by the fourth root of the members, since a
/// larger population takes more generations, and by the [`cache_factor`] of its cells.
const FIRST_DESCENT: f64 = 2500.0;
const NEW_FOUNDER: f64 = 3000.0;
const ARCHIVED_FOUNDER: f64 = 500.0;
const MATINGS: f64 = 300.0;

#[derive(Clone, Copy)]
pub(super) struct Rounds {
    pub sizes: CellSizes,
    /// The members of the largest round so far.
    pub members: usize,
    /// What the latest round gained for a tick.
    pub latest_rate: f64,
    /// What the latest round's waves have taken so far: for their founders, and for their matings.
    pub measured: [Measure; 2],
}

/// The ticks of some work, and what they would be for uniform points.
#[derive(Clone, Copy, Default)]
pub(super) struct Measure {
    pub ticks: f64,
    pub usual: f64,
}

impl Rounds {
    pub fn new(cities: usize, has_coordinates: bool) -> Self {
        let sizes = CellSizes { cities, has_coordinates, cut_share: 0.0 };
        let measured = [Measure { ticks: 1.0, usual: 1.0 }; 2];
        Self { sizes, members: 0, latest_rate: 0.0, measured }
    }

    /// Until a wave has bred, the first descent is the only sign of how dear local search is here.
    pub fn record_first_descent(&mut self, ticks: u64) {
        let usual = FIRST_DESCENT * self.sizes.cities as f64;
        self.measured = [Measure { ticks: usual.max(ticks as f64), usual }; 2];
    }

    /// Records the present wave of a `sweep`, if that is a round.
    pub fn record_wave(&mut self, sweep: Sweep, spent: Spent) {
        let Action::Breed { members, is_last } = sweep.action else { return };
        let ticks = [spent.all.saturating_sub(spent.matings), spent.matings];
        let usual = self.usual_costs(members, sweep.cells, is_last);
        for (part, measure) in self.measured.iter_mut().enumerate() {
            if sweep.wave == 0 {
                *measure = Measure::default();
            }
            measure.ticks += ticks[part].max(1) as f64;
            measure.usual += sweep.shares()[0] * usual[part];
        }
    }

    pub fn record_round(&mut self, members: usize, rate: f64) {
        (self.members, self.latest_rate) = (self.members.max(members), rate);
    }

    /// What the latest round gained for a tick, or what the first is expected to gain on a tour of this
    /// `length`.
    pub fn rate(&self, length: i64) -> f64 {
        let expected = || tuning().first_gain * (length as f64).abs() / self.cost(self.after(0));
        if self.members == 0 { expected() } else { self.latest_rate }
    }

    /// Whether a round of this many `members` takes founders from the archive. One that is no larger than
    /// the last takes none, since the same founders would lead to the same result. A matrix has no archive.
    pub fn reuses(&self, members: usize) -> bool {
        self.sizes.has_coordinates && members > self.members
    }

    /// The ticks of a round on uniform points: for its founders, and for its matings.
    fn usual_costs(&self, members: usize, cells: usize, is_last: bool) -> [f64; 2] {
        let archived = if self.reuses(members) { self.members } else { 0 };
        let (new, all) = ((members - archived) as f64, members as f64);
        let founding = NEW_FOUNDER * new + ARCHIVED_FOUNDER * archived as f64;
        let matings = MATINGS * all * all.sqrt().sqrt() * cache_factor(self.sizes.cities / cells);
        let patience = if is_last { tuning().last_matings } else { 1.0 };
        [founding, patience * matings].map(|ticks| ticks * self.sizes.cities as f64)
    }

    /// The ticks that a round of this many `members` is expected to take, without margins.
    pub fn cost(&self, members: usize) -> f64 {
        self.cost_in(members, self.sizes.cells_for(members), false)
    }

    /// The same in this many `cells`, and for the last round too.
    fn cost_in(&self, members: usize, cells: usize, is_last: bool) -> f64 {
        let parts = self.usual_costs(members, cells, is_last).into_iter().zip(self.measured);
        parts.map(|(usual, measure)| usual * measure.ticks / measure.usual).sum()
    }

    pub fn max_members(&self) -> usize {
        MAX_MEMBERS.min(MAX_ARCHIVE / self.sizes.cities)
    }

    /// The members of the default budget's last round.
    fn default_members(&self) -> usize {
        let by_cities =
            (self.sizes.cities / tuning().cities_per_member).max(FEWEST_DEFAULT_MEMBERS);
        let by_memory = (DEFAULT_ARCHIVE / self.sizes.cities).max(tuning().min_members);
        by_cities.min(tuning().default_members).min(by_memory).min(self.max_members())
    }

    pub fn has_spent_default(&self) -> bool {
        self.members >= self.default_members()
    }

    /// The members of the round after one of this many `members`. A round that would come near the last of
    /// the default budget is that one.
    fn after(&self, members: usize) -> usize {
        let (tuning, default) = (tuning(), self.default_members());
        let next = match members {
            0 => (tuning.first_round / self.sizes.cities) as f64,
            _ => members as f64 * tuning.growth,
        };
        let is_near = members < default && next * tuning.growth.sqrt() > default as f64;
        let next = if is_near { default } else { next.round() as usize };
        next.max(members + 1).max(tuning.min_members).min(self.max_members())
    }

    /// The ticks that the rounds of the default budget have yet to take.
    pub fn default_cost(&self) -> f64 {
        let (mut rounds, mut sum) = (*self, 0.0);
        while !rounds.has_spent_default() {
            let members = rounds.after(rounds.members);
            let (cells, is_last) =
                (self.sizes.cells_for(members), members == self.default_members());
            sum += rounds.cost_in(members, cells, is_last);
            rounds.members = members;
        }
        sum
    }

    /// The most members with which the last round takes no more than these `ticks`. Its `cells` may be
    /// chosen already.
    pub fn most_members(&self, ticks: f64, cells: Option<usize>) -> usize {
        let fits = |&members: &usize| {
            let cells = cells.unwrap_or_else(|| self.sizes.cells_for(members));
            self.cost_in(members, cells, true) <= ticks
        };
        (1..=self.max_members()).rfind(fits).unwrap_or(0)
    }

    /// The next round, with this many ticks `left`. `None` if neither they nor the memory allow a round
    /// that is large enough to gain.
    pub fn next(&self, left: Option<f64>) -> Option<Action> {
        let planned = self.after(self.members);
        let is_short = |left: &f64| self.cost(planned) > tuning().early_round_share * left;
        let last = left.filter(is_short);
        let members = last.map_or(planned, |left| self.most_members(left, None));
        let is_worth_it = members >= tuning().min_members.max(self.members / 2);
        let is_last = left.map_or(members == self.default_members(), |_| last.is_some());
        is_worth_it.then_some(Action::Breed { members, is_last })
    }
}
