//! Elitist Ant System: the best tour so far deposits too, as `weight` ants (equation 3.6).

use super::{Basis, Round, Rules, Trails, UNLIMITED};

/// Trails are in units of τ₀ = (weight + ants) / (ρ × reference).
pub(super) struct Elitist {
    pub basis: Basis,
    pub ants: usize,
    pub weight: f64,
}

impl Rules for Elitist {
    fn update(&mut self, round: Round, trails: &mut Trails) {
        let unit = (self.weight + self.ants as f64) / self.basis.rho;
        let weights =
            round.tracks.iter().map(|track| (track, 1.0)).chain([(round.best, self.weight)]);
        let amounts =
            weights.map(|(track, weight)| (track, weight * self.basis.quality(track) / unit));
        self.basis.evaporate_and_lay(trails, UNLIMITED, amounts);
    }
}
