//! Ant System: every ant deposits 1 / length (equations 3.3 to 3.5 of the book).

use super::{Basis, Case, Defaults, Method, Plan, Round, Rules, Trails, UNLIMITED};
use crate::settings::Fallback;

pub(super) const METHOD: Method =
    Method { settings: &[], defaults, plan: |_, _, _| Ok(Plan::new(|basis| AntSystem { basis })) };

pub(super) fn defaults(case: Case) -> Defaults {
    Defaults { rho: Some(0.5), fallback: Fallback::Heuristic, ..Defaults::usual(case) }
}

/// Trails are in units of τ₀ = ants / reference.
struct AntSystem {
    basis: Basis,
}

impl Rules for AntSystem {
    fn reads_best(&self) -> bool {
        false
    }

    fn update(&mut self, round: Round, trails: &mut Trails) {
        let amount = |track| (track, self.basis.quality(track) / self.basis.ants as f64);
        self.basis.evaporate_and_lay(trails, UNLIMITED, round.tracks.iter().map(amount));
    }
}
