//! Ant Colony System: an ant wears down each edge that it crosses (equation 3.12), and only the
//! best tour so far evaporates and deposits (equation 3.11).

use super::{Basis, City, LocalRule, Round, Rules, Trails, Walker};

/// Trails are in units of 1 / reference.
pub(super) struct Acs {
    basis: Basis,
    /// τ₀ = 1 / (n × reference).
    start: f32,
    pub xi: f32,
}

/// (1 − rate) × trail + rate × target, in the form that leaves a trail at its target exactly there.
/// That is what keeps the sparse stores sparse.
pub(super) fn towards(target: f32, rate: f32) -> impl FnOnce(f32) -> f32 {
    move |trail| target + (1.0 - rate) * (trail - target)
}

impl Acs {
    pub fn new(basis: Basis, places: usize, xi: f64) -> Self {
        Self { basis, start: 1.0 / places as f32, xi: xi as f32 }
    }
}

impl Rules for Acs {
    fn tours(&self) -> usize {
        1
    }

    fn start(&self) -> f32 {
        self.start
    }

    fn floor(&self) -> f32 {
        self.start
    }

    fn update(&mut self, round: Round, trails: &mut Trails) {
        let (target, rho) = (self.basis.quality(round.best) as f32, self.basis.rho as f32);
        round.best.edges().for_each(|edge| _ = trails.adjust(edge, towards(target, rho)));
    }

    fn local(&self) -> Option<&dyn LocalRule> {
        Some(self)
    }
}

impl LocalRule for Acs {
    fn cross(&self, edge: [City; 2], _: &mut Walker, trails: &mut Trails) -> Option<f32> {
        trails.adjust(edge, towards(self.start, self.xi))
    }
}
