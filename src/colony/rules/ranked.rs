//! Rank-based Ant System: the best tour so far deposits with the weight `ranks`, and the
//! iteration's best with weights that fall from there to 1 (equation 3.8 of the book).

use super::schedule::{Epoch, RESTART};
use super::{
    Basis, Defaults, MAX_TOURS, Method, Plan, Problem, Round, Rules, Setting, Trails, UNLIMITED,
    encode,
};
use crate::settings::{Restart, Schedule};

const RANKS: Setting = Setting::count("ranks", 2..=MAX_TOURS, "the tours that deposit").or(6.0);

pub(super) const METHOD: Method = Method {
    settings: &[&RANKS, &RESTART],
    defaults: Defaults::usual,
    plan: |choices, _, size| {
        let (ranks, restart) = (choices.take(&RANKS)?, choices.take_or(&RESTART, Restart::Never)?);
        let ranked = move |basis| Ranked { basis, ranks, restart, epoch: Epoch::default() };
        Ok(Plan::new(ranked).holding(ranks.min(size.ants)))
    },
};

/// Trails are in units of τ₀ = ranks × (ranks − 1) / (2 ρ × reference).
struct Ranked {
    basis: Basis,
    ranks: usize,
    restart: Restart,
    /// It is kept only if there are restarts.
    epoch: Epoch,
}

impl Rules for Ranked {
    fn tours(&self) -> usize {
        self.ranks - 1
    }

    fn update(&mut self, round: Round, trails: &mut Trails) {
        let mut best = round.best;
        if self.restart != Restart::Never {
            self.epoch.record(&round.tracks[0], Schedule::RestartBest);
            if self.epoch.is_over(self.restart, || trails.branching()) {
                self.epoch = Epoch::default();
                return trails.reset(self.start());
            }
            // The best tour of all would lead the ants straight back to where they stagnated.
            best = &self.epoch.best;
        }
        let unit = 0.5 * self.ranks as f64 * (self.ranks - 1) as f64 / self.basis.rho;
        let ranked = [best].into_iter().chain(round.tracks).zip((1..=self.ranks).rev());
        let amounts =
            ranked.map(|(track, weight)| (track, weight as f64 * self.basis.quality(track) / unit));
        self.basis.evaporate_and_lay(trails, UNLIMITED, amounts);
    }

    fn save(&self) -> Vec<u8> {
        if self.restart == Restart::Never { Vec::new() } else { encode(&self.epoch) }
    }

    fn restore(&mut self, state: &[u8], problem: &Problem) -> Option<()> {
        if !state.is_empty() {
            self.epoch = postcard::from_bytes(state).ok()?;
        }
        self.epoch.best.fits(problem, true).then_some(())
    }
}
