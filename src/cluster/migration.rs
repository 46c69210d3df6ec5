//! Classic colonies, one a rank, that pass on their best tours or their trails (Dorigo and Stützle 2004, 3.5).

use crate::engine::Engine;
use crate::settings::{Exchange, Settings};
use crate::tour::ArrayTour;
use crate::workers::{Interrupted, Ranks};

/// Iterations between two exchanges. More frequent ones make the colonies search as one.
const INTERVAL: u64 = 25;

pub(crate) struct Migration<'a> {
    ranks: &'a Ranks<'a>,
    exchange: Exchange,
    interval: u64,
    /// The best tour of all colonies. Each knows it, so that all stop by it and any can save it.
    pub global_best: ArrayTour,
}

impl<'a> Migration<'a> {
    pub fn new(ranks: &'a Ranks, settings: &Settings) -> Self {
        Self {
            ranks,
            exchange: settings.exchange.unwrap_or(Exchange::Ring),
            interval: settings.exchange_interval.unwrap_or(INTERVAL),
            global_best: ArrayTour { order: Vec::new(), length: i64::MAX },
        }
    }

    /// Meets the other colonies after this many `iterations`, and returns the tour that arrives,
    /// if one does. Fails if a rank has left.
    pub fn meet(
        &mut self,
        iterations: u64,
        best: &ArrayTour,
        engine: &mut dyn Engine,
    ) -> Result<Option<ArrayTour>, Interrupted> {
        let (length, winner) = self.ranks.least((best.length, self.ranks.rank()))?;
        if length < self.global_best.length {
            let ours = (winner == self.ranks.rank()).then(|| best.clone());
            self.global_best =
                self.ranks.gather(ours)?.swap_remove(winner).expect("the winner sends its tour");
        }
        Ok(match self.exchange {
            _ if !iterations.is_multiple_of(self.interval) => None,
            Exchange::Independent => None,
            Exchange::Ring => Some(self.ranks.pass_on(best.clone())),
            Exchange::Global => Some(self.global_best.clone()),
            Exchange::Trails => {
                engine.mix_trails(self.ranks);
                None
            }
        })
    }
}
