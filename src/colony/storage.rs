//! Which store a classic colony has, and whether it suits the algorithm.

use super::choices::{Choices, MAX_TOURS};
use crate::error::Error;
use crate::pheromone::{Retention, Victim};
use crate::settings::{Algorithm, Pheromone, Settings};

/// A store with its parameters.
#[derive(Clone, Copy)]
pub(super) enum Storage {
    Restricted,
    Dense,
    Sparse,
    Disassembled(Retention),
    Triplets { capacity: f64, conflicts: usize, victim: Victim },
}

impl Storage {
    pub fn new(settings: &Settings, choices: &mut Choices) -> Result<Self, Error> {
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

    /// The bytes that it takes for so many cities, beyond the rows.
    pub fn bytes(self, cities: usize, rho: f64) -> f64 {
        /// Halvings that take a deposit below any useful limit.
        const HALVINGS: f64 = 40.0;
        let per_city = match self {
            Self::Restricted | Self::Sparse => 0.0,
            Self::Dense => 4.0 * cities as f64,
            Self::Disassembled(Retention { queue_length, drop_limit, .. }) => {
                let lifetime = drop_limit.map_or(f64::INFINITY, |_| HALVINGS / -(1.0 - rho).log2());
                8.0 * lifetime.min(queue_length as f64)
            }
            Self::Triplets { capacity, .. } => 12.0 * capacity,
        };
        per_city * cities as f64
    }
}
