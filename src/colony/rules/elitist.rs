//! Elitist Ant System: the best tour so far deposits too, as `weight` ants (equation 3.6 of the book).

use super::{Basis, Method, Plan, Round, Rules, Setting, Trails, UNLIMITED, ant_system};

const WEIGHT: Setting =
    Setting::real("elitist-weight", 0.0..=1e9, "the weight of the best tour so far");

pub(super) const METHOD: Method = Method {
    settings: &[&WEIGHT],
    defaults: ant_system::defaults,
    plan: |choices, case, size| {
        let usual = if case.searches { size.ants } else { size.places };
        let weight = choices.take_or(&WEIGHT, usual as f64)?;
        Ok(Plan::new(move |basis| Elitist { basis, weight }))
    },
};

/// Trails are in units of τ₀ = (weight + ants) / (ρ × reference).
struct Elitist {
    basis: Basis,
    weight: f64,
}

impl Rules for Elitist {
    fn update(&mut self, round: Round, trails: &mut Trails) {
        let unit = (self.weight + self.basis.ants as f64) / self.basis.rho;
        let weights =
            round.tracks.iter().map(|track| (track, 1.0)).chain([(round.best, self.weight)]);
        let amounts =
            weights.map(|(track, weight)| (track, weight * self.basis.quality(track) / unit));
        self.basis.evaporate_and_lay(trails, UNLIMITED, amounts);
    }
}
