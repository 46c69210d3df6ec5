//! The cells and the waves of a sweep, and how the last round's waves share the ticks that are left.

use super::Plan;
use super::sweep::{Action, Refiner, Sweep};
use crate::focused::populations::{BreedingPlan, short_wave};
use crate::tuning::tuning;

/// The cities in a cell of the first descent. Each later one has four times as many, and so reaches longer
/// edges.
const FIRST_CELL: usize = 2000;

/// The most cities in a wave of descents or foragers.
const WAVE_CITIES: usize = 500_000;

/// Under a time limit a round has up to this many waves, so that its gains show steadily.
const TIMED_WAVES: usize = 8;

impl Plan {
    /// Starts a sweep of this `action`. `cut_share` is as for [`Self::end_wave`].
    pub(super) fn lay_out(&mut self, action: Action, cut_share: impl FnOnce() -> f64) {
        let sizes = &mut self.rounds.sizes;
        let cells = match action {
            Action::Ascend { .. } => 1,
            Action::Refine(Refiner::Descent) => {
                sizes.cells_of(FIRST_CELL << (2 * self.sweep.number.min(4)))
            }
            _ if !sizes.has_small_cells() => 1,
            _ => {
                sizes.cut_share = cut_share();
                sizes.cells_for(action.members().unwrap_or(tuning().min_members))
            }
        };
        let by_cities = self.cities.div_ceil(WAVE_CITIES);
        let waves = match action {
            // Many edits at once would clash too often.
            Action::Refine(Refiner::Descent) => by_cities.max(2),
            Action::Breed { members, .. } => self.breeding_waves(cells, members),
            _ => by_cities,
        };
        self.sweep = Sweep { action, cells, waves: waves.min(cells), wave: 0, ..self.sweep };
        self.fit_wave();
    }

    /// There are at least two, so that some cells have margins.
    fn breeding_waves(&self, cells: usize, members: usize) -> usize {
        let members = members.max(1);
        let most = short_wave(self.cities / cells, members).max(2);
        let regions = (tuning().wave_members / members).clamp(1, most);
        let moments = self.budget.map_or(0.0, |it| self.rounds.cost(members) / it.moment as f64);
        cells.div_ceil(regions).max((moments as usize).min(TIMED_WAVES).min(cells / 2)).max(2)
    }

    /// In the last round, sizes the present wave so that it and the later ones end with the budget.
    pub(super) fn fit_wave(&mut self) {
        let [_, share_left] = self.sweep.shares();
        if let (Some(budget), Action::Breed { members, is_last: true }) =
            (self.budget, &mut self.sweep.action)
        {
            let ticks = budget.left as f64 / share_left;
            let most = self.rounds.most_members(ticks, Some(self.sweep.cells));
            *members = most.max(tuning().min_members);
        }
    }

    /// `None` unless this sweep breeds.
    pub fn breeding(&self) -> Option<BreedingPlan> {
        let Action::Breed { members, is_last } = self.sweep.action else { return None };
        let most = short_wave(self.cities / self.sweep.cells, members);
        let spent = (self.ticks - self.wave_began) as f64;
        let [share, share_left] = self.sweep.shares();
        let allowance = |left: u64| (left as f64 + spent).max(1.0) * share / share_left;
        Some(BreedingPlan {
            members,
            max_members: self.rounds.max_members(),
            reuses_founders: self.rounds.reuses(members),
            is_short: (2..=most).contains(&self.sweep.wave_cells().len()),
            is_last,
            used: self.budget.filter(|_| is_last).map(|budget| spent / allowance(budget.left)),
        })
    }
}
