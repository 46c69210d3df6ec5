//! Ant-density, an early Ant System (section 3.3.1 of the book): an ant deposits a constant amount
//! on each edge as soon as it has crossed it. A tour's length plays no part.

use aco_simd_kernels::Walker;

use super::acs::CONSTRUCTION;
use super::ant_system;
use super::constants::{ColonyConstants, UNLIMITED};
use super::method::{Case, Defaults, Method, RulesFactory};
use super::traits::{IterationTours, LocalRule, Rules};
use crate::classic::settings::Choices;
use crate::classic::trails::Trails;
use crate::error::Error;
use crate::instance::City;
use crate::settings::Construction;

pub(super) const METHOD: Method = Method {
    settings: &[&CONSTRUCTION],
    defaults,
    factory: |choices, _, _| factory(choices, |_| 1.0),
};

pub(super) fn defaults(case: Case) -> Defaults {
    Defaults { has_darwinian_deposit: false, ..ant_system::defaults(case) }
}

pub(super) fn factory(
    choices: &mut Choices,
    amount: fn(f64) -> f64,
) -> Result<RulesFactory, Error> {
    let construction =
        choices.take_among(&CONSTRUCTION, &[Construction::Lockstep, Construction::Sequential])?;
    Ok(RulesFactory::new(move |constants| StepwiseDeposit { constants, construction, amount }))
}

/// Trails are in units of τ₀ = ants / reference.
struct StepwiseDeposit {
    constants: ColonyConstants,
    construction: Construction,
    /// The deposit in units of 1 / reference, for an edge this many times as long as the reference
    /// tour's mean edge.
    amount: fn(f64) -> f64,
}

impl Rules for StepwiseDeposit {
    fn tours(&self) -> usize {
        1
    }

    fn reads_best(&self) -> bool {
        false
    }

    fn update(&mut self, _: IterationTours, trails: &mut Trails) {
        self.constants.evaporate_and_lay(trails, UNLIMITED, []);
    }

    fn local(&self) -> Option<&dyn LocalRule> {
        Some(self)
    }
}

impl LocalRule for StepwiseDeposit {
    fn construction(&self) -> Construction {
        self.construction
    }

    fn cross(&self, edge: [City; 2], _: &mut Walker, trails: &mut Trails) -> Option<f32> {
        let ColonyConstants { reference, places, ants, .. } = self.constants;
        let amount = (self.amount)(trails.distance(edge) * places as f64 / reference) / ants as f64;
        trails.adjust(edge, |trail| trail + amount as f32)
    }
}
