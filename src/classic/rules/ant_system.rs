//! Ant System: every ant deposits 1 / length (equations 3.3 to 3.5 of the book).

use super::constants::{ColonyConstants, UNLIMITED};
use super::method::{Case, Defaults, Method, RulesFactory};
use super::traits::{IterationTours, Rules};
use crate::classic::trails::Trails;
use crate::settings::Fallback;

pub(super) const METHOD: Method = Method {
    settings: &[],
    defaults,
    factory: |_, _, _| Ok(RulesFactory::new(|constants| AntSystem { constants })),
};

pub(super) fn defaults(case: Case) -> Defaults {
    Defaults { rho: Some(0.5), fallback: Fallback::Heuristic, ..Defaults::usual(case) }
}

/// Trails are in units of τ₀ = ants / reference.
struct AntSystem {
    constants: ColonyConstants,
}

impl Rules for AntSystem {
    fn reads_best(&self) -> bool {
        false
    }

    fn update(&mut self, iteration: IterationTours, trails: &mut Trails) {
        let amount = |tour| (tour, self.constants.quality(tour) / self.constants.ants as f64);
        self.constants.evaporate_and_lay(trails, UNLIMITED, iteration.tours.iter().map(amount));
    }
}
