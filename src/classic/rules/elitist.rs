//! Elitist Ant System: the best tour so far deposits too, as `weight` ants (equation 3.6 of the book).

use super::ant_system;
use super::constants::{ColonyConstants, UNLIMITED};
use super::method::{Method, RulesFactory};
use super::traits::{IterationTours, Rules};
use crate::classic::settings::Setting;
use crate::classic::trails::Trails;

const WEIGHT: Setting =
    Setting::real("elitist-weight", 0.0..=1e9, "the weight of the best tour so far");

pub(super) const METHOD: Method = Method {
    settings: &[&WEIGHT],
    defaults: ant_system::defaults,
    factory: |choices, case, size| {
        let usual = if case.searches { size.ants } else { size.places };
        let weight = choices.take_or(&WEIGHT, usual as f64)?;
        Ok(RulesFactory::new(move |constants| Elitist { constants, weight }))
    },
};

/// Trails are in units of τ₀ = (weight + ants) / (ρ × reference).
struct Elitist {
    constants: ColonyConstants,
    weight: f64,
}

impl Rules for Elitist {
    fn update(&mut self, iteration: IterationTours, trails: &mut Trails) {
        let unit = (self.weight + self.constants.ants as f64) / self.constants.rho;
        let weights =
            iteration.tours.iter().map(|tour| (tour, 1.0)).chain([(iteration.best, self.weight)]);
        let amounts =
            weights.map(|(tour, weight)| (tour, weight * self.constants.quality(tour) / unit));
        self.constants.evaporate_and_lay(trails, UNLIMITED, amounts);
    }
}
