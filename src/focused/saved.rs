//! The engine's part of a checkpoint.
//!
//! It holds the candidates and penalties themselves, so a resumed run repeats no set-up unless the
//! integer distances have changed.

use super::archive::Archive;
use super::populations::Breeder;
use super::rows::TrailRows;
use super::shared::SharedState;
use super::ticks::Spent;
use super::{Focused, setup};
use crate::checkpoint::FocusedSearch;
use crate::engine::StartError::Unusable;
use crate::engine::{Start, StartError};
use crate::instance::City;
use crate::tour::{ArrayTour, IndexedTour};

/// The rounds of the ascent to run when a checkpoint has no usable penalties. They replace all
/// slices of the earlier run.
const REPEATED_ASCENT: usize = 160;

impl<'a> Focused<'a> {
    pub(super) fn saved(&self) -> FocusedSearch {
        let Self { shared, plan, breeders, .. } = self;
        FocusedSearch {
            schedule: plan.notes(),
            tour: shared.tour.tour().order.iter().copied().collect(),
            candidates: shared.rows.saved(),
            founders: shared.archive.saved(),
            populations: breeders.iter().map(Breeder::saved).collect(),
        }
    }

    /// Resumes a `saved` search, which must already be in the problem's city numbers and distance
    /// units.
    pub fn resume(start: Start<'a, '_>, saved: FocusedSearch) -> Result<Self, StartError> {
        let Start { index, parameters, interrupt, ranks, .. } = start;
        let FocusedSearch { schedule, tour, candidates, founders, populations } = saved;
        let (problem, order) = (index.problem, tour.to_vec());
        let tour = ArrayTour { length: problem.length(&order), order };
        let tour = IndexedTour::new(index.backend, tour);
        let members = populations.iter().map(|population| population.members.len()).max();

        let mut archive = Archive::restored(founders);
        let edges = candidates.edges.rows(problem.cities()).ok_or(Unusable)?;
        let rows = if candidates.penalties.is_empty() {
            let mut rows = setup::first_rows(start, &mut |_| {})?;
            if problem.has_coordinates() {
                rows.ascend(index, &tour, REPEATED_ASCENT, ranks, interrupt)?;
            }
            rows.lay_saved_trails(&edges);
            archive.follow(|city: City| edges[city as usize].iter().map(|edge| edge.0), &rows);
            rows
        } else {
            TrailRows::restored(candidates, &edges)
        };
        drop(edges);

        let shared = SharedState { index, parameters, rows, archive, tour };
        let mut breeders = Vec::new();
        for population in &populations {
            breeders.extend(Breeder::restored(&shared, population, interrupt)?);
        }
        let mut engine = Self::from_parts(start, shared, breeders)?;
        engine.plan.resume(&schedule, members);
        engine.count(Spent::default())?;
        Ok(engine)
    }
}
