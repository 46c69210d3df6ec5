//! The plan of a run: which sweep comes next.
//!
//! Every sweep counts its work in [ticks](super::ticks), and the plan notes what it has gained for a tick.
//! *Rounds* of breeding, each with more members than the last, set the pace. A *refiner*, such as a
//! sweep of foragers, goes first if its own [`gains`] come near those of the latest round. The ascent gains
//! nothing while it runs, so it gets a share of the ticks, in slices, for as long as its bound rises.
//!
//! The plan never sees the time or the kind of instance. A time limit reaches it as a number of ticks,
//! and then [`rounds`] sizes the last round to end with them.

mod cell_sizes;
mod clock;
mod gains;
mod layout;
mod notes;
mod rounds;
mod sweep;
#[cfg(test)]
mod tests;

use super::ticks::{ASCENT_CITY, ASCENT_OVERHEAD, Spent};
use crate::tuning::tuning;
pub(crate) use cell_sizes::MAX_CELL;
pub(crate) use clock::{Clock, TickBudget};
use gains::Gains;
use rounds::Rounds;
use sweep::Sweep;
pub(crate) use sweep::{Action, Refiner};

/// The rounds of a slice of the ascent. Its steps shrink from large to small, which takes the first
/// number. The second keeps an iteration short.
const ASCENT_ROUNDS: [u64; 2] = [40, 320];

#[derive(Clone, Copy)]
pub(crate) struct Plan {
    pub sweep: Sweep,
    cities: usize,
    has_coordinates: bool,
    /// The ticks so far.
    pub ticks: u64,
    /// The ticks when the present sweep began, and when its present wave did.
    sweep_began: u64,
    wave_began: u64,
    /// The ticks of the present wave's crossovers.
    wave_matings: u64,
    /// The tour's length when the present sweep began.
    length: i64,
    gains: Gains,
    rounds: Rounds,
    /// The ticks that the ascent has had. `None` once it has stopped paying.
    ascent: Option<u64>,
    budget: Option<TickBudget>,
}

impl Plan {
    /// The plan for a first tour of this `length`. Cities without coordinates have had their whole ascent.
    pub fn new(cities: usize, has_coordinates: bool, length: i64) -> Self {
        let mut plan = Self {
            sweep: Sweep::FIRST,
            cities,
            has_coordinates,
            ticks: 0,
            sweep_began: 0,
            wave_began: 0,
            wave_matings: 0,
            length,
            gains: Gains::default(),
            rounds: Rounds::new(cities, has_coordinates),
            ascent: has_coordinates.then_some(0),
            budget: None,
        };
        plan.lay_out(Sweep::FIRST.action, || 0.0);
        plan
    }

    /// Counts what an iteration has `spent`, after which this `budget` is left.
    pub fn count(&mut self, spent: Spent, budget: Option<TickBudget>) {
        self.ticks = self.ticks.saturating_add(spent.all);
        self.wave_matings = self.wave_matings.saturating_add(spent.matings);
        self.budget = budget;
    }

    /// Moves on after a wave that has left a tour of this `length`. A slice of the ascent has raised the
    /// bound by `rise`. `cut_share` measures how much the borders of cells would cut.
    pub fn end_wave(&mut self, length: i64, rise: f64, cut_share: impl FnOnce() -> f64) {
        let spent = Spent { all: self.ticks - self.wave_began, matings: self.wave_matings };
        self.rounds.record_wave(self.sweep, spent);
        (self.wave_began, self.wave_matings) = (self.ticks, 0);
        self.sweep.wave += 1;
        if self.sweep.wave < self.sweep.waves {
            return self.fit_wave();
        }
        self.record_sweep(length, rise);
        (self.sweep_began, self.length) = (self.ticks, length);
        self.sweep.number = self.sweep.number.wrapping_add(1);
        self.lay_out(self.next_action(), cut_share);
    }

    fn record_sweep(&mut self, length: i64, rise: f64) {
        let ticks = (self.ticks - self.sweep_began).max(1);
        let rate = self.length.saturating_sub(length).max(0) as f64 / ticks as f64;
        match self.sweep.action {
            Action::Refine(refiner) => {
                self.gains.record_sweep(refiner, rate, self.rounds.latest_rate);
                if self.sweep.number == 0 {
                    self.rounds.record_first_descent(ticks);
                }
            }
            Action::Ascend { .. } => {
                let has_paid = rise > tuning().ascent_rise * (length as f64).abs();
                self.ascent = self.ascent.filter(|_| has_paid).map(|it| it.saturating_add(ticks));
            }
            Action::Breed { members, .. } => {
                self.rounds.record_round(members, rate);
                self.gains.record_round(rate);
            }
        }
    }

    fn next_action(&self) -> Action {
        let round = self.next_round();
        let rate = |refiner: Refiner| self.expected_rate(refiner, round.is_some());
        // Of equals the first wins, but where nothing gains only foragers have anything new to try.
        let best = Refiner::ALL.into_iter().rev().max_by(|&a, &b| rate(a).total_cmp(&rate(b)));
        let refiner = best.filter(|&best| rate(best) > 0.0).unwrap_or(Refiner::Foragers);
        let bar = tuning().refining_bar * self.rounds.rate(self.length);
        match round {
            Some(round) if rate(refiner) <= bar => self.ascent_before(round).unwrap_or(round),
            _ => Action::Refine(refiner),
        }
    }

    /// `None` if neither the budget nor the memory allows a round that is large enough to gain.
    fn next_round(&self) -> Option<Action> {
        self.rounds.next(self.budget.map(|budget| budget.left as f64))
    }

    /// What a `refiner`'s next sweep is expected to gain for a tick. It has its first sweep after the first
    /// round, or as soon as no round fits. On a large instance that round is long in coming, so foragers are
    /// tried before it: on a chip, their scouts remove the long edges that descents leave.
    fn expected_rate(&self, refiner: Refiner, has_round: bool) -> f64 {
        let is_early = refiner == Refiner::Foragers && self.rounds.sizes.has_small_cells();
        let is_untried_due = is_early || self.rounds.members > 0;
        let untried = if is_untried_due || !has_round { f64::INFINITY } else { 0.0 };
        self.gains.of(refiner).rate.unwrap_or(untried)
    }

    /// The slice that the ascent's share allows before a `round`, if that is worth starting.
    fn ascent_before(&self, round: Action) -> Option<Action> {
        let (spent, [fewest, most]) = (self.ascent?, ASCENT_ROUNDS);
        let all = self.ticks as f64 + self.rounds.cost(round.members()?);
        let due = (tuning().ascent_share * all) as u64;
        let rounds = due.saturating_sub(spent) / (ASCENT_CITY * self.cities as u64);
        let rounds = rounds.saturating_sub(ASCENT_OVERHEAD).min(most);
        let is_repeat = matches!(self.sweep.action, Action::Ascend { .. });
        (rounds >= fewest && !is_repeat).then_some(Action::Ascend { rounds: rounds as usize })
    }

    /// Whether a round, or the ascent for one, is about to begin that the default budget has no room for.
    pub fn has_spent_default(&self) -> bool {
        !matches!(self.sweep.action, Action::Refine(_)) && self.rounds.has_spent_default()
    }

    /// About how much of the default budget is spent.
    pub fn default_share(&self) -> f64 {
        let in_round = self.sweep.action.members().map_or(0, |_| self.ticks - self.sweep_began);
        let left = (self.rounds.default_cost() - in_round as f64).max(0.0);
        self.ticks as f64 / (self.ticks as f64 + left).max(1.0)
    }
}
