//! The plan of a run: which kind of sweep comes next.
//!
//! A run begins with an [`opening`] of local search and foragers, and then goes in *rounds*. A round
//! breeds a population in every cell, and then sends foragers over the result. Each round has more
//! members and larger cells than the one before; [`sizes`] has the numbers.
//!
//! Under an iteration budget, the plan follows from the instance and the results so far, and not
//! from the size of the budget. When only a time limit is set, the last round is sized to end with
//! it, and a long run has a small *pilot round* before its second ascent.

mod clock;
mod default_budget;
mod notes;
mod opening;
mod rounds;
mod sizes;
mod sweep;

use std::time::Duration;

use super::populations::{BreedingPlan, reused, short_wave};
use crate::instance::Problem;
use clock::Clock;
use sizes::DEEP_CELL;
pub(crate) use sizes::MAX_CELL;
pub(crate) use sweep::Stage;
use sweep::Sweep;

/// A round has one sweep of foragers for every this many members, which takes about a tenth of the
/// round's time.
const MEMBERS_PER_FORAGE: usize = 22;

/// A tour whose `unevenness` is at least this has long edges; a good tour of uniform points has
/// 1.27. Small cells cut long edges too often, so populations then get the largest cells, and so
/// does every other sweep of foragers.
const UNEVEN: f64 = 1.4;

/// The same limit during the opening, whose tours have some long edges on any instance. Above it,
/// scouts go out.
const UNEVEN_AT_FIRST: f64 = 2.1;

#[derive(Clone, Copy)]
pub(crate) struct Plan {
    pub sweep: Sweep,
    cities: usize,
    has_coordinates: bool,
    /// The members of the largest round so far.
    members: usize,
    /// How many layers of the archive cover all cities.
    archived: usize,
    clock: Option<Clock>,
    /// Whether the cities fill a body. Most of a small cell would then lie near its border.
    pub is_solid: bool,
}

impl Plan {
    pub fn new(problem: &Problem) -> Self {
        Self::for_cities(problem.cities(), problem.has_coordinates())
    }

    pub(crate) fn for_cities(cities: usize, has_coordinates: bool) -> Self {
        let stage = Stage::Rough { done: 0 };
        let sweep = Sweep { number: 0, stage, cells: 1, waves: 1, wave: 0 };
        let mut plan = Self {
            sweep,
            cities,
            has_coordinates,
            members: 0,
            archived: 0,
            clock: None,
            is_solid: false,
        };
        plan.start(stage, false);
        plan
    }

    pub fn set_time_left(&mut self, left: Duration) {
        let has_cells = self.cells_of(DEEP_CELL) > 1;
        self.clock.get_or_insert(Clock::new(left, has_cells)).set(left);
    }

    /// `None` unless this sweep breeds.
    pub fn breeding(&self) -> Option<BreedingPlan> {
        let (members, is_last) = (self.sweep.stage.members()?, self.sweep.stage.is_last_round());
        let lateness = self.clock.filter(|_| is_last).map(|clock| clock.lateness());
        let most = short_wave(self.cities / self.sweep.cells, members.max(1));
        let is_short = (2..=most).contains(&self.sweep.wave_cells().len());
        Some(BreedingPlan { members, archived: reused(members, self.archived), is_short, lateness })
    }

    /// Moves on after a wave that has left a tour of this `length`.
    pub fn end_wave(&mut self, length: i64, unevenness: impl FnOnce() -> f64) {
        let Sweep { waves, wave, .. } = self.sweep;
        let (breeding, [share, _]) = (self.breeding(), self.sweep.shares());
        if let (Some(clock), Some(breeding)) = (&mut self.clock, breeding) {
            clock.end_wave(breeding.members, breeding.archived, share, wave == 0);
        }
        if wave + 1 < waves {
            self.sweep.wave += 1;
            return self.fit_wave();
        }
        if let Stage::Breed { members, fewest, .. } = self.sweep.stage {
            self.members = self.members.max(members.min(fewest));
            self.archived =
                if self.has_coordinates { self.archived.max(members.min(fewest)) } else { 0 };
        }
        let is_before_breeding = self.members == 0
            && !matches!(self.sweep.stage, Stage::Pilot | Stage::PilotForage | Stage::Ascend);
        let is_uneven = unevenness() >= if is_before_breeding { UNEVEN_AT_FIRST } else { UNEVEN };
        self.sweep.number = self.sweep.number.wrapping_add(1);
        if let Some(clock) = &mut self.clock {
            clock.start_sweep();
        }
        self.start(self.next_stage(length, is_uneven), is_uneven);
    }

    fn next_stage(&self, length: i64, is_uneven: bool) -> Stage {
        match self.sweep.stage {
            Stage::Breed { members, .. } => {
                Stage::Forage { left: (members.div_ceil(MEMBERS_PER_FORAGE) - 1) as u32 }
            }
            Stage::Ascend | Stage::Forage { left: 0 } => self.after_round(),
            Stage::Forage { left } => Stage::Forage { left: left - 1 },
            _ => self.next_in_opening(length, is_uneven).unwrap_or_else(|| {
                if self.has_coordinates { Stage::Ascend } else { self.after_round() }
            }),
        }
    }

    fn after_round(&self) -> Stage {
        self.next_round().unwrap_or(Stage::Forage { left: 0 })
    }
}
