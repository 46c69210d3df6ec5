//! The hyper-cube framework: trails stay within 0 and 1, and move by ρ towards the mean of the
//! iteration's tours, weighted by 1 / length (equations 3.16 and 3.17).

use super::{Basis, Defaults, LEAST_TRAIL, Method, Plan, Round, Rules, Trails};
use crate::settings::Fallback;

pub(super) const METHOD: Method = Method {
    settings: &[],
    defaults: |case| Defaults { fallback: Fallback::Heuristic, ..Defaults::usual(case) },
    plan: |_, _, _| Ok(Plan::new(|basis| HyperCube { basis })),
};

struct HyperCube {
    basis: Basis,
}

impl Rules for HyperCube {
    fn reads_best(&self) -> bool {
        false
    }

    /// The cube's centre.
    fn start(&self) -> f32 {
        0.5
    }

    fn update(&mut self, round: Round, trails: &mut Trails) {
        let total: f64 = round.tracks.iter().map(|track| self.basis.quality(track)).sum();
        let amount = |track| (track, self.basis.rho * self.basis.quality(track) / total);
        self.basis.evaporate_and_lay(trails, [LEAST_TRAIL, 1.0], round.tracks.iter().map(amount));
    }
}
