//! Rank-based Ant System: the best tour so far deposits with the weight `ranks`, and the
//! iteration's best with weights that fall from there to 1 (equation 3.8).

use super::{Basis, Round, Rules, Trails, UNLIMITED};

/// Trails are in units of τ₀ = ranks × (ranks − 1) / (2 ρ × reference).
pub(super) struct Ranked {
    pub basis: Basis,
    pub ranks: usize,
}

impl Rules for Ranked {
    fn tours(&self) -> usize {
        self.ranks - 1
    }

    fn update(&mut self, round: Round, trails: &mut Trails) {
        let unit = 0.5 * self.ranks as f64 * (self.ranks - 1) as f64 / self.basis.rho;
        let ranked = [round.best].into_iter().chain(round.tracks).zip((1..=self.ranks).rev());
        let amounts =
            ranked.map(|(track, weight)| (track, weight as f64 * self.basis.quality(track) / unit));
        self.basis.evaporate_and_lay(trails, UNLIMITED, amounts);
    }
}
