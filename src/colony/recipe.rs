//! The parts of a classic colony, chosen from the settings and checked against each other.

use super::Parameters;
use super::choices::Choices;
use crate::error::Error;
use crate::pheromone::{Retention, Victim};
use crate::settings::{
    Algorithm, Deposit, LocalSearch, Pheromone, Restart, Schedule, Selection, Settings, Symmetry,
    Wake,
};

/// The book sends one ant for each city. Without a cap, their tours would fill n² of memory.
const MAX_DEFAULT_ANTS: usize = 1000;

/// More tours than this in a ranking, a window or a queue can only be a slip.
const MAX_TOURS: usize = 1_000_000;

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

/// A store with its parameters.
#[derive(Clone, Copy)]
pub(super) enum Storage {
    Restricted,
    Dense,
    Sparse,
    Disassembled(Retention),
    Triplets { capacity: f64, conflicts: usize, victim: Victim },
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
        /// Halvings that take a deposit below any useful limit.
        const HALVINGS: f64 = 40.0;
        let per_city = match self.storage {
            Storage::Restricted | Storage::Sparse => 0.0,
            Storage::Dense => 4.0 * cities as f64,
            Storage::Disassembled(Retention { queue_length, drop_limit, .. }) => {
                let lifetime = drop_limit.map_or(f64::INFINITY, |_| HALVINGS / -(1.0 - rho).log2());
                8.0 * lifetime.min(queue_length as f64)
            }
            Storage::Triplets { capacity, .. } => 12.0 * capacity,
        };
        per_city * cities as f64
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

impl Storage {
    fn new(settings: &Settings, choices: &mut Choices) -> Result<Self, Error> {
        use Pheromone::*;
        let Settings { algorithm, ref research, seed, .. } = *settings;
        let store = choices.pick("pheromone", research.pheromone, Restricted);
        let only = |owner: Algorithm, reason: &str| {
            let cause =
                format!("{store} {reason}; use --algorithm {owner}, or sparse for {algorithm}");
            if algorithm == owner { Ok(()) } else { Err(Error::setting("pheromone", cause)) }
        };
        Ok(match store {
            Restricted => Self::Restricted,
            Dense => Self::Dense,
            Sparse => Self::Sparse,
            DpmFixed | DpmDynamic | DpmImproved => {
                only(Algorithm::Mmas, "needs one depositing tour an iteration, and trail limits")?;
                let is_dynamic = store != DpmFixed;
                let (given, usual) = (research.queue_length, if is_dynamic { 1000 } else { 25 });
                let queue_length = choices.number("queue-length", given, usual, 1..=MAX_TOURS)?;
                let drop_limit = is_dynamic
                    .then(|| choices.number("drop-limit", research.drop_limit, 0.05, 0.0..=1e9))
                    .transpose()?;
                Self::Disassembled(Retention {
                    queue_length,
                    drop_limit: drop_limit.map(|share| share as f32),
                    prunes_edges: store == DpmImproved,
                    max_reduction: is_dynamic
                        && choices.pick("max-reduction", research.max_reduction, true),
                })
            }
            SacsMax | SacsMin | SacsRand => {
                only(Algorithm::Acs, "needs trails that only the best tour moves off one level")?;
                Self::Triplets {
                    capacity: choices.number("capacity", research.capacity, 2.0, 0.01..=1e3)?,
                    conflicts: choices.number("conflicts", research.conflicts, 3, 0..=1000)?,
                    victim: match store {
                        SacsMax => Victim::Strongest,
                        SacsMin => Victim::Weakest,
                        _ => Victim::Random(seed),
                    },
                }
            }
        })
    }
}
