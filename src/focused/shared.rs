//! The state that lasts from sweep to sweep, and that every region is cut from.

use super::archive::Archive;
use super::regions::{ContractedTour, Region};
use super::repair::merge;
use super::rows::TrailRows;
use super::wave::WaveResult;
use crate::candidates::Index;
use crate::engine::Parameters;
use crate::instance::City;
use crate::tour::IndexedTour;
use crate::workers::{Interrupt, Interrupted};

/// The regions of a wave only read this state. It changes between iterations.
pub(crate) struct SharedState<'a> {
    pub index: &'a Index<'a>,
    pub parameters: Parameters,
    pub rows: TrailRows,
    pub archive: Archive,
    /// The best tour.
    pub tour: IndexedTour,
}

impl SharedState<'_> {
    /// The region of a `cell`. `None` if the cell has too few free edges to improve.
    pub fn region(
        &self,
        cell: &[City],
        interrupt: &Interrupt,
    ) -> Result<Option<Region>, Interrupted> {
        interrupt.check()?;
        let contracted = ContractedTour::new(self.index.problem, &self.tour, cell);
        contracted.map_or(Ok(None), |contracted| self.region_of(contracted, interrupt))
    }

    /// `None` if no tour has the fixed edges of `contracted`.
    pub fn region_of(
        &self,
        contracted: ContractedTour,
        interrupt: &Interrupt,
    ) -> Result<Option<Region>, Interrupted> {
        Region::new(self.index, &self.rows, self.parameters, contracted, interrupt)
    }

    /// Applies an iteration's edits to the best tour, and stores its trails and founders.
    pub fn apply(&mut self, result: &WaveResult) {
        let problem = self.index.problem;
        merge(problem, &self.rows, &mut self.tour, &result.edits);
        for update in &result.updates {
            // The gate may be in a region that is still at work, whose rows must stay as they are.
            let has_gate = update.cities.last().copied() == problem.gate();
            let cities = &update.cities[..update.cities.len() - usize::from(has_gate)];
            self.rows.replace(cities, &update.lanes);
            self.archive.store(problem.cities(), cities, &update.founders);
        }
    }
}
