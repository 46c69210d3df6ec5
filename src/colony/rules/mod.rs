//! How each classic algorithm changes its trails.
//!
//! Only the ratios of trails matter to an ant, so each algorithm counts them in a unit that keeps
//! them near 1 on any instance: mostly the first trail, τ₀.

mod acs;
mod ant_q;
mod ant_system;
mod best_worst;
mod elitist;
mod hyper_cube;
mod mmas;
mod partial;
mod population;
mod ranked;
mod schedule;
mod tree_search;

use aco_simd_kernels::{Decay, Walker};

pub(super) use tree_search::heuristic as bound_heuristic;

use super::Parameters;
use super::recipe::{Method, Recipe};
use super::track::Track;
use super::trails::Trails;
use crate::instance::{City, Problem};
use crate::pheromone::{LEAST_TRAIL, Laying};
use crate::state::encode;

/// What an iteration has found.
#[derive(Clone, Copy)]
pub(super) struct Round<'a> {
    /// Its shortest tours, shortest first: at least one.
    pub tracks: &'a [Track],
    /// The best so far, these included.
    pub best: &'a Track,
}

pub(super) trait Rules: Send + Sync {
    /// How many of an iteration's tours `update` reads.
    fn tours(&self) -> usize {
        usize::MAX
    }

    /// Whether `update` reads the edges of the best tour so far.
    fn reads_best(&self) -> bool {
        true
    }

    /// The first trail.
    fn start(&self) -> f32 {
        1.0
    }

    /// The trail that the pheromone map takes all edges outside it to have.
    fn floor(&self) -> f32 {
        LEAST_TRAIL
    }

    /// The update after an iteration.
    fn update(&mut self, round: Round, trails: &mut Trails);

    /// The update after each step, if there is one.
    fn local(&self) -> Option<&dyn LocalRule> {
        None
    }

    /// The tour that an ant keeps a part of, and the most cities that it rebuilds.
    fn memory(&self, _ant: usize) -> Option<(&Track, usize)> {
        None
    }

    fn save(&self) -> Vec<u8> {
        Vec::new()
    }

    /// Takes back what `save` gave. `None` if it does not fit.
    fn restore(&mut self, state: &[u8], _problem: &Problem) -> Option<()> {
        state.is_empty().then_some(())
    }
}

/// An update that an ant makes as it walks.
pub(super) trait LocalRule {
    /// Changes the trail of the edge that `walker` has just crossed. Returns the old one, unless
    /// nothing has changed.
    fn cross(&self, edge: [City; 2], walker: &mut Walker, trails: &mut Trails) -> Option<f32>;
}

/// The lengths that set the scale of the deposits.
#[derive(Clone, Copy)]
pub(super) struct Yardsticks {
    /// The nearest-neighbour tour's.
    pub reference: i64,
    /// A lower bound, which only ANTS reads.
    pub bound: i64,
}

pub(super) fn new(
    recipe: &Recipe,
    parameters: &Parameters,
    problem: &Problem,
    Yardsticks { reference, bound }: Yardsticks,
) -> Box<dyn Rules> {
    let Parameters { seed, alpha, rho, .. } = *parameters;
    let basis = Basis { alpha, rho, reference: reference.max(1) as f64 };
    let (cities, ants) = (problem.cities(), recipe.ants);
    let places = if problem.is_directed() { cities / 2 } else { cities };
    match recipe.method {
        Method::AntSystem => Box::new(ant_system::AntSystem { basis, ants }),
        Method::Elitist { weight } => Box::new(elitist::Elitist { basis, ants, weight }),
        Method::Ranked { ranks } => Box::new(ranked::Ranked { basis, ranks }),
        Method::Mmas { book, schedule, restart } => {
            let edition = mmas::Edition::new(book, parameters.local_search);
            let spread = edition.spread(places, parameters.width(places));
            Box::new(mmas::Mmas::new(basis, edition, spread, schedule, restart))
        }
        Method::Acs { xi } => Box::new(acs::Acs::new(basis, places, xi)),
        Method::AntQ { xi, gamma } => {
            Box::new(ant_q::AntQ { acs: acs::Acs::new(basis, places, xi), gamma: gamma as f32 })
        }
        Method::TreeSearch { theta, window, .. } => {
            Box::new(tree_search::TreeSearch::new(theta, window, bound))
        }
        Method::HyperCube => Box::new(hyper_cube::HyperCube { basis }),
        Method::BestWorst { mutation } => {
            Box::new(best_worst::BestWorst::new(basis, places, mutation, seed))
        }
        Method::Population { size } => Box::new(population::Population::new(alpha, places, size)),
        Method::Partial { rebuild } => {
            let most = (rebuild * cities as f64).ceil() as usize;
            Box::new(partial::Partial::new(alpha, places, ants, most))
        }
    }
}

/// What the rules with evaporation share.
#[derive(Clone, Copy)]
struct Basis {
    alpha: f64,
    rho: f64,
    reference: f64,
}

impl Basis {
    /// 1 / length, in units of 1 / reference.
    fn quality(&self, track: &Track) -> f64 {
        self.reference / track.length.max(1) as f64
    }

    /// τ ← (1 − ρ) τ + Σ amounts, then held within `limits`.
    ///
    /// The stores evaporate last, so the amounts are raised by what that takes from them.
    fn evaporate_and_lay<'t>(
        &self,
        trails: &mut Trails,
        [min, max]: [f32; 2],
        amounts: impl IntoIterator<Item = (&'t Track, f64)>,
    ) {
        let keep = (1.0 - self.rho).max(1e-9);
        let layings: Vec<Laying> =
            amounts.into_iter().map(|(track, amount)| track.laying(amount / keep)).collect();
        trails.update(Decay { keep: keep as f32, min, max, alpha: self.alpha as f32 }, &layings);
    }
}

const UNLIMITED: [f32; 2] = [LEAST_TRAIL, f32::MAX];

#[cfg(test)]
mod tests;
