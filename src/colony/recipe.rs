//! The parts of a classic colony, chosen from the settings and checked against each other.

use super::Parameters;
use super::choices::{Choices, MAX_TOURS};
use super::storage::Storage;
use crate::error::Error;
use crate::settings::{
    Algorithm, Deposit, LocalSearch, Restart, Schedule, Selection, Settings, Symmetry, Wake,
};

/// The book sends one ant for each city. Without a cap, their tours would fill n² of memory.
const MAX_DEFAULT_ANTS: usize = 1000;

#[derive(Clone)]
pub(crate) struct Recipe {
    pub ants: usize,
    pub(super) method: Method,
    pub(super) storage: Storage,
    pub(super) selection: Selection,
    pub(super) q0: f64,
    pub(super) deposit: Deposit,
    pub(super) wake: Wake,
    /// Whether a tour marks only the direction in which it runs. An asymmetric problem has separate
    /// edges for the two directions, and so has no need of this.
    pub(super) one_way: bool,
    /// The research flags that shape the search, with their values.
    pub flags: Vec<(&'static str, String)>,
}

/// An algorithm with the parameters that are its own.
#[derive(Clone, Copy)]
pub(super) enum Method {
    AntSystem,
    Elitist { weight: f64 },
    Ranked { ranks: usize },
    Mmas { book: bool, schedule: Schedule, restart: Restart },
    Acs { xi: f64 },
    AntQ { xi: f64, gamma: f64 },
    TreeSearch { zeta: f64, theta: f64, window: usize },
    HyperCube,
    BestWorst { mutation: f64 },
    Population { size: usize },
    Partial { rebuild: f64 },
}

impl Recipe {
    /// `None` for the focused engine. `places` counts the cities as the user does.
    pub fn new(
        settings: &Settings,
        parameters: &Parameters,
        places: usize,
        directed: bool,
    ) -> Result<Option<Self>, Error> {
        let Settings { algorithm, ref research, .. } = *settings;
        let searches = parameters.local_search != LocalSearch::None;
        let ants = parameters.ants.unwrap_or(places.clamp(1, MAX_DEFAULT_ANTS));
        let mut choices = Choices::default();
        let elite = if searches { ants } else { places };
        let Some(method) = Method::new(settings, searches, elite, &mut choices)? else {
            return choices.refuse_the_rest(settings).map(|()| None);
        };
        let storage = Storage::new(settings, &mut choices)?;
        let (selection, q0) = match method {
            Method::Mmas { book: false, .. } | Method::Partial { .. } => {
                (Selection::IRoulette, 0.0)
            }
            Method::Acs { .. } | Method::AntQ { .. } if searches => (Selection::Roulette, 0.98),
            Method::Acs { .. } | Method::AntQ { .. } | Method::Population { .. } => {
                (Selection::Roulette, 0.9)
            }
            _ => (Selection::Roulette, 0.0),
        };
        let selection = choices.pick("selection", research.selection, selection);
        let q0 = choices.number("q0", research.q0, q0, 0.0..=1.0)?;
        let deposit = if searches && algorithm != Algorithm::PartialAco {
            choices.pick("deposit", research.deposit, Deposit::Lamarckian)
        } else {
            Deposit::Lamarckian
        };
        let wake = match method {
            _ if !searches => Wake::All,
            Method::Mmas { book: false, .. } => choices.pick("wake", research.wake, Wake::All),
            _ => choices.pick("wake", research.wake, Wake::Changed),
        };
        let natural = if directed { Symmetry::Asymmetric } else { Symmetry::Symmetric };
        let trails = choices.pick("trails", research.trails, natural);
        if directed && trails == Symmetry::Symmetric {
            let cause = "an asymmetric instance needs a trail for each direction of an edge";
            return Err(Error::setting("trails", cause));
        }
        let flags = choices.refuse_the_rest(settings).map(|()| choices.into_flags())?;
        let one_way = trails != natural;
        Ok(Some(Self { ants, method, storage, selection, q0, deposit, wake, one_way, flags }))
    }

    /// The bytes that the store takes for so many cities, beyond the rows.
    pub fn store_bytes(&self, cities: usize, rho: f64) -> f64 {
        self.storage.bytes(cities, rho)
    }

    /// The bytes of the tours that are held at once.
    pub fn tour_bytes(&self, cities: usize) -> f64 {
        /// A tour as built, as improved, and as neighbours; or a walk and its changes to trails.
        const BYTES_PER_CITY: f64 = 16.0;
        let tours = match self.method {
            Method::Mmas { .. } => 1,
            Method::Ranked { ranks } => ranks.min(self.ants),
            Method::Population { size } => size,
            _ => self.ants,
        };
        tours as f64 * cities as f64 * BYTES_PER_CITY
    }
}

impl Method {
    fn new(
        settings: &Settings,
        searches: bool,
        elite: usize,
        choices: &mut Choices,
    ) -> Result<Option<Self>, Error> {
        let Settings { algorithm, ref research, .. } = *settings;
        let book = research.preset.is_some();
        if !matches!(algorithm, Algorithm::Focused | Algorithm::PAco | Algorithm::PartialAco) {
            choices.pick("preset", research.preset.map(|preset| preset.name()), "none");
        }
        let mut share = |name, given, default| choices.number(name, given, default, 0.0..=1.0);
        Ok(Some(match algorithm {
            Algorithm::Focused => return Ok(None),
            Algorithm::As => Self::AntSystem,
            Algorithm::Eas => {
                let given = research.elitist_weight;
                Self::Elitist {
                    weight: choices.number("elitist-weight", given, elite as f64, 0.0..=1e9)?,
                }
            }
            Algorithm::Ras => {
                Self::Ranked { ranks: choices.number("ranks", research.ranks, 6, 2..=MAX_TOURS)? }
            }
            Algorithm::Mmas => {
                let schedule = if book { Schedule::Alternating } else { Schedule::IterationBest };
                let restart = if book && searches { Restart::Branching } else { Restart::Never };
                let schedule = choices.pick("schedule", research.schedule, schedule);
                let restart = choices.pick("restart", research.restart, restart);
                Self::Mmas { book, schedule, restart }
            }
            Algorithm::Acs => Self::Acs { xi: share("xi", research.xi, 0.1)? },
            Algorithm::AntQ => Self::AntQ {
                xi: share("xi", research.xi, 0.1)?,
                gamma: share("gamma", research.gamma, 0.3)?,
            },
            Algorithm::Ants => Self::TreeSearch {
                zeta: share("zeta", research.zeta, 0.5)?,
                theta: choices.number("theta", research.theta, 0.1, 0.0..=1e3)?,
                window: choices.number("window", research.window, 100, 2..=MAX_TOURS)?,
            },
            Algorithm::Hcf => Self::HyperCube,
            Algorithm::Bwas => {
                Self::BestWorst { mutation: share("mutation", research.mutation, 0.003)? }
            }
            Algorithm::PAco => Self::Population {
                size: choices.number("population", research.population, 5, 1..=MAX_TOURS)?,
            },
            Algorithm::PartialAco => {
                Self::Partial { rebuild: share("rebuild", research.rebuild, 1.0)? }
            }
        }))
    }
}
