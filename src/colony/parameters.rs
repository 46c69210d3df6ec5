//! The settings that shape a search, with the algorithm's defaults filled in.

use aco_simd_kernels::LANES;

use crate::error::Error;
use crate::settings::{Algorithm, Fallback, LocalSearch, Pheromone, Research, Settings};

/// More ants than this in an iteration can only be a slip.
const MAX_ANTS: usize = 1_000_000;

/// Larger exponents would take weights out of the range of floats.
const MAX_EXPONENT: f64 = 100.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Parameters {
    pub seed: u64,
    /// `None` where the number follows from the instance.
    pub ants: Option<usize>,
    pub alpha: f64,
    pub beta: f64,
    pub rho: f64,
    /// 0 for all cities.
    pub candidates: usize,
    pub fallback: Fallback,
    pub local_search: LocalSearch,
}

/// The ants, β, ρ and candidates. The book's come from its boxes 3.1 and 3.3.
fn defaults(settings: &Settings, searches: bool) -> (Option<usize>, f64, f64, usize) {
    use Algorithm::*;
    // Without local search, the book sends an ant for each city.
    let many = searches.then_some(25);
    let (ants, rho) = match settings.algorithm {
        Focused => return (None, 1.0, 0.02, LANES),
        Mmas if settings.research.preset.is_none() => return (Some(40), 2.0, 0.02, LANES),
        Mmas => (many, if searches { 0.2 } else { 0.02 }),
        As | Eas => (many, 0.5),
        Ras | Hcf => (many, 0.1),
        Acs | AntQ | PAco => (Some(10), 0.1),
        Ants | Bwas | PartialAco => (Some(25), 0.1),
    };
    (ants, 2.0, rho, 20)
}

/// The book's ants fall back on the heaviest city. But where all ants leave trails, a map of those
/// would outgrow the rows, and the 2019 paper does without one.
fn fallback(settings: &Settings) -> Fallback {
    use Algorithm::*;
    let Research { preset, pheromone, .. } = settings.research;
    match settings.algorithm {
        _ if pheromone.is_some_and(|store| store != Pheromone::Restricted) => {
            Fallback::PheromoneMap
        }
        Focused | As | Eas | Hcf | Ants | AntQ => Fallback::Heuristic,
        Mmas if preset.is_none() => Fallback::Heuristic,
        Mmas | Ras | Acs | Bwas | PAco | PartialAco => Fallback::PheromoneMap,
    }
}

impl Parameters {
    pub fn new(settings: &Settings) -> Result<Self, Error> {
        let usual = match settings.algorithm {
            Algorithm::Focused => LocalSearch::KOpt,
            _ => LocalSearch::ThreeOpt,
        };
        let local_search = settings.local_search.unwrap_or(usual);
        let (ants, beta, rho, candidates) = defaults(settings, local_search != LocalSearch::None);
        let this = Self {
            seed: settings.seed,
            ants: settings.ants.or(ants),
            alpha: settings.alpha.unwrap_or(1.0),
            beta: settings.beta.unwrap_or(beta),
            rho: settings.rho.unwrap_or(rho),
            candidates: settings.candidates.unwrap_or(candidates),
            fallback: settings.fallback.unwrap_or(fallback(settings)),
            local_search,
        };
        for (name, value) in [("alpha", this.alpha), ("beta", this.beta)] {
            if !(0.0..=MAX_EXPONENT).contains(&value) {
                return Err(Error::setting(
                    name,
                    format!("must be from 0 to {MAX_EXPONENT}, not {value}"),
                ));
            }
        }
        if !(this.rho > 0.0 && this.rho <= 1.0) {
            return Err(Error::setting(
                "rho",
                format!("must be above 0 and at most 1, not {}", this.rho),
            ));
        }
        match this.ants {
            Some(ants) if !(1..=MAX_ANTS).contains(&ants) => {
                Err(Error::setting("ants", format!("must be from 1 to {MAX_ANTS}, not {ants}")))
            }
            _ => Ok(this),
        }
    }

    /// The lanes of a row, for so many cities.
    pub fn width(&self, cities: usize) -> usize {
        let others = cities.saturating_sub(1);
        if self.candidates == 0 { others } else { self.candidates.min(others) }
    }
}
