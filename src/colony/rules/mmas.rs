//! MAX-MIN Ant System: one tour deposits, and the trails stay between two limits.

use super::schedule::Epoch;
use super::{Basis, Decay, Problem, Round, Rules, Trails, encode};
use crate::settings::{LocalSearch, Restart, Schedule};

/// The chance that a converged colony builds its best tour again.
const P_BEST: f64 = 0.05;

/// Whose MMAS it is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Edition {
    /// Peake et al. (2019), who deposit before they evaporate.
    Paper,
    /// The book's without local search: box 3.1.
    Book,
    /// The book's with local search: box 3.3.
    BookWithSearch,
}

impl Edition {
    pub fn new(book: bool, local_search: LocalSearch) -> Self {
        match (book, local_search) {
            (false, _) => Self::Paper,
            (true, LocalSearch::None) => Self::Book,
            (true, _) => Self::BookWithSearch,
        }
    }

    /// τmin / τmax.
    pub fn spread(self, places: usize, candidates: usize) -> f64 {
        // With a = P_BEST^(1/n), this is (1 − a) / a without cancellation.
        let odds = (-P_BEST.ln() / places as f64).exp_m1();
        let mean_choices = (candidates + 1) as f64 / 2.0;
        let spread = match self {
            Self::Paper => odds / mean_choices,
            Self::Book => odds / (mean_choices - 1.0).max(0.0),
            Self::BookWithSearch => 0.5 / places as f64,
        };
        spread.min(1.0)
    }
}

/// Trails are in units of the first upper limit, 1 / (ρ × reference).
pub(super) struct Mmas {
    basis: Basis,
    edition: Edition,
    spread: f64,
    schedule: Schedule,
    restart: Restart,
    epoch: Epoch,
}

impl Mmas {
    pub fn new(
        basis: Basis,
        edition: Edition,
        spread: f64,
        schedule: Schedule,
        restart: Restart,
    ) -> Self {
        Self { basis, edition, spread, schedule, restart, epoch: Epoch::default() }
    }
}

impl Rules for Mmas {
    fn tours(&self) -> usize {
        1
    }

    fn reads_best(&self) -> bool {
        self.schedule != Schedule::IterationBest
    }

    fn floor(&self) -> f32 {
        self.spread as f32
    }

    fn update(&mut self, round: Round, trails: &mut Trails) {
        let Basis { alpha, rho, reference } = self.basis;
        // τmax = 1 / (ρ × best length)
        let max = self.basis.quality(round.best);
        let [keep, min, max, alpha] = [1.0 - rho, max * self.spread, max, alpha].map(|x| x as f32);
        self.epoch.record(&round.tracks[0], self.schedule);
        if self.epoch.is_over(self.restart, || trails.branching()) {
            self.epoch = Epoch::default();
            return trails.reset(max);
        }
        // Box 3.1 has a tenth of the evaporation that equation 3.20 is made for.
        let stretch = if self.edition == Edition::Book { 10 } else { 1 };
        let track = self.epoch.depositor(round, self.schedule, stretch);
        let amount = rho * reference / track.length.max(1) as f64;
        match self.edition {
            Edition::Paper => {
                trails.update(Decay { keep, min, max, alpha }, &[track.laying(amount)])
            }
            _ => self.basis.evaporate_and_lay(trails, [min, max], [(track, amount)]),
        }
    }

    fn save(&self) -> Vec<u8> {
        encode(&self.epoch)
    }

    fn restore(&mut self, state: &[u8], problem: &Problem) -> Option<()> {
        self.epoch = postcard::from_bytes(state).ok()?;
        self.epoch.best.fits(problem, self.schedule == Schedule::RestartBest).then_some(())
    }
}
