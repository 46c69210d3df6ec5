//! The hyper-cube framework: trails stay within 0 and 1, and move by ρ towards the mean of the
//! iteration's tours, weighted by 1 / length (equations 3.16 and 3.17 of the book).

use super::constants::ColonyConstants;
use super::method::{Defaults, Method, RulesFactory};
use super::traits::{IterationTours, Rules};
use crate::classic::pheromone::LEAST_TRAIL;
use crate::classic::trails::Trails;
use crate::settings::Fallback;

pub(super) const METHOD: Method = Method {
    settings: &[],
    defaults: |case| Defaults { fallback: Fallback::Heuristic, ..Defaults::usual(case) },
    factory: |_, _, _| Ok(RulesFactory::new(|constants| HyperCube { constants })),
};

struct HyperCube {
    constants: ColonyConstants,
}

impl Rules for HyperCube {
    fn reads_best(&self) -> bool {
        false
    }

    /// The cube's centre.
    fn start(&self) -> f32 {
        0.5
    }

    fn update(&mut self, iteration: IterationTours, trails: &mut Trails) {
        let total: f64 = iteration.tours.iter().map(|tour| self.constants.quality(tour)).sum();
        let amount = |tour| (tour, self.constants.rho * self.constants.quality(tour) / total);
        self.constants.evaporate_and_lay(
            trails,
            [LEAST_TRAIL, 1.0],
            iteration.tours.iter().map(amount),
        );
    }
}
