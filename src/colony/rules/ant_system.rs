//! Ant System: every ant deposits 1 / length (equations 3.3 to 3.5 of the book).

use super::{Basis, Round, Rules, Trails, UNLIMITED};

/// Trails are in units of τ₀ = ants / reference.
pub(super) struct AntSystem {
    pub basis: Basis,
    pub ants: usize,
}

impl Rules for AntSystem {
    fn reads_best(&self) -> bool {
        false
    }

    fn update(&mut self, round: Round, trails: &mut Trails) {
        let amount = |track| (track, self.basis.quality(track) / self.ants as f64);
        self.basis.evaporate_and_lay(trails, UNLIMITED, round.tracks.iter().map(amount));
    }
}
