//! Choosing the members of a round, the cells of a sweep, and its waves.

use super::Plan;
use super::sizes::{DEEP_CELL, MAX_CELL, MIN_MEMBERS, ROUGH_CELL, ROUGH_SWEEPS, ROUNDS, SMALL};
use super::sweep::{Stage, Sweep};
use crate::focused::populations::{MAX_MEMBERS, short_wave};

/// A population's cell has this many cities for each member, and at least `DEEP_CELL`. The edges
/// across a cell's border cannot change, so a better tour needs fewer borders.
const CITIES_PER_MEMBER: usize = 260;

/// A region of more cities than this misses the cache so often that the clock cannot predict its cost
/// from smaller ones. If the last round were the first to have one, it would be cut off long before it
/// converged: on 100,000 cities, four cells end a quarter to a half nearer to the best tour.
const PREDICTABLE_REGION: usize = 1 << 16;

/// The limit on members × cities in a round. The archive takes that many bytes.
const MAX_ARCHIVE: usize = 400_000_000;

/// A wave aims at this many members in all its regions together, which keeps a large server busy.
/// Under a time limit it aims at fewer, which show their gains sooner; a server soon reaches large
/// populations anyway.
const WAVE_MEMBERS: usize = 512;
const TIMED_WAVE_MEMBERS: usize = 110;

/// The most cities in a wave of descents or foragers.
const WAVE_CITIES: usize = 500_000;

impl Plan {
    fn max_members(&self) -> usize {
        MAX_MEMBERS.min(MAX_ARCHIVE / self.cities)
    }

    /// The members of the round that follows a round of this many `members`, if time allows.
    fn grown(&self, members: usize) -> usize {
        if members == 0 && self.cities <= SMALL {
            return self.default_members().min(if self.clock.is_some() {
                ROUNDS[0]
            } else {
                MAX_MEMBERS
            });
        }
        // A problem without coordinates skips the first round, since its set-up costs more than so
        // small a population does.
        let mut sizes = ROUNDS.into_iter().skip(usize::from(!self.has_coordinates));
        sizes.find(|&size| 2 * size > 3 * members).unwrap_or(MAX_MEMBERS).min(self.max_members())
    }

    /// The stage that starts the next round. `None` if neither time nor memory allows a round that
    /// is large enough to gain.
    pub(crate) fn next_round(&self) -> Option<Stage> {
        let planned = self.grown(self.members);
        let (members, is_last) = match self.clock {
            Some(clock) if !clock.is_early(planned, self.archived) => {
                (clock.most_members(self.max_members(), self.archived, 1.0), true)
            }
            _ => (planned, false),
        };
        let is_worth_it = members >= MIN_MEMBERS.max(self.members / 2);
        is_worth_it.then_some(Stage::Breed { members, fewest: members, is_last })
    }

    /// How many cells of about this `size` the instance is cut into. It is never two or three,
    /// whose borders would cost more than the smaller regions save.
    pub(crate) fn cells_of(&self, size: usize) -> usize {
        let size = size.min(MAX_CELL);
        match (self.cities + size / 2) / size {
            _ if !self.has_coordinates => 1,
            0..=2 if self.cities <= MAX_CELL => 1,
            cells => cells.max(4),
        }
    }

    /// The cities in a cell of a round with this many `members`, where the tour has no long edges.
    fn breeding_cell(&self, members: usize, is_last: bool) -> usize {
        let size = |members: usize| (CITIES_PER_MEMBER * members).max(DEEP_CELL);
        let had_cells = self.cells_of(size(self.members)) > 1;
        if is_last && had_cells && self.cities > PREDICTABLE_REGION {
            size(members).min(self.cities / 4)
        } else {
            size(members)
        }
    }

    /// Starts a sweep of this `stage`, and chooses its cells and waves.
    pub(crate) fn start(&mut self, stage: Stage, is_uneven: bool) {
        let cells = self.cells_of(match stage {
            Stage::Rough { done } if done == ROUGH_SWEEPS - 1 && is_uneven => MAX_CELL,
            Stage::Rough { .. } => ROUGH_CELL,
            _ if self.is_solid => MAX_CELL,
            Stage::Scout { .. } | Stage::Ascend => MAX_CELL,
            Stage::Forage { left } if is_uneven && left % 2 == 0 => MAX_CELL,
            Stage::Breed { .. } | Stage::Pilot | Stage::PilotForage if is_uneven => MAX_CELL,
            Stage::Breed { members, is_last, .. } => self.breeding_cell(members, is_last),
            _ => DEEP_CELL,
        });
        let by_cities = self.cities.div_ceil(WAVE_CITIES);
        let waves = match (stage, stage.members()) {
            (Stage::Ascend, _) => 1,
            // Many edits at once would clash too often.
            (Stage::Rough { .. }, _) => by_cities.max(2),
            (_, Some(members)) => {
                let wanted = if self.clock.is_some() { TIMED_WAVE_MEMBERS } else { WAVE_MEMBERS };
                let regions =
                    (wanted / members).min(short_wave(self.cities / cells, members).max(2));
                let by_clock = self.clock.map_or(0, |clock| clock.waves()).min(cells / 2);
                cells.div_ceil(regions.max(1)).max(by_clock).max(2)
            }
            _ => by_cities,
        };
        self.sweep = Sweep { stage, cells, waves: waves.min(cells), wave: 0, ..self.sweep };
        self.fit_wave();
    }

    /// In the last round, sizes the present wave so that it and the later ones end in time.
    pub(crate) fn fit_wave(&mut self) {
        let (limit, [share, share_left]) = (self.max_members(), self.sweep.shares());
        let Some(clock) = &mut self.clock else { return };
        clock.start_wave(share / share_left);
        if let Stage::Breed { members, fewest, is_last: true } = &mut self.sweep.stage {
            *fewest = (*fewest).min(*members);
            *members = clock.most_members(limit, self.archived, share_left).max(MIN_MEMBERS);
        }
    }
}
