//! The engine's part of a checkpoint.
//!
//! It holds the candidates and penalties themselves, so a resumed run repeats no set-up, and a change
//! to the ascent needs no new version.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::archive::Archive;
use super::plan::Plan;
use super::populations::{Breeder, Population};
use super::regions::ContractedTour;
use super::rows::TrailRows;
use super::shared::SharedState;
use super::version1::{Parts, is_sound, require};
use super::{Focused, version1};
use crate::engine::StartError::Unusable;
use crate::engine::{Start, StartError};
use crate::state::encode;
use crate::tour::{ArrayTour, IndexedTour};

#[derive(Serialize, Deserialize)]
struct SavedFocused<'a> {
    plan: Plan,
    tour: Cow<'a, ArrayTour>,
    rows: Cow<'a, TrailRows>,
    archive: Cow<'a, Archive>,
    breeders: Vec<(Cow<'a, ContractedTour>, Cow<'a, Population>)>,
}

impl Focused<'_> {
    pub(super) fn saved(&self) -> Vec<u8> {
        let Self { shared, plan, breeders, .. } = self;
        let breeders = breeders.iter();
        encode(&SavedFocused {
            plan: *plan,
            tour: Cow::Borrowed(shared.tour.tour()),
            rows: Cow::Borrowed(&shared.rows),
            archive: Cow::Borrowed(&shared.archive),
            breeders: breeders
                .map(|breeder| {
                    (
                        Cow::Borrowed(&breeder.region().contracted),
                        Cow::Borrowed(&breeder.population),
                    )
                })
                .collect(),
        })
    }
}

impl<'a> Focused<'a> {
    /// Goes on from a `state` that was saved in this `version` of the format.
    pub fn resume(start: Start<'a, '_>, state: &[u8], version: u32) -> Result<Self, StartError> {
        let parts = if version == 1 { version1::migrate(start, state) } else { open(start, state) };
        let (shared, plan, breeders) = parts?;
        Ok(Self::from_parts(start, shared, plan, breeders)?)
    }
}

fn open<'a>(start: Start<'a, '_>, state: &[u8]) -> Result<Parts<'a>, StartError> {
    let Start { index, parameters, interrupt, .. } = start;
    let SavedFocused { plan, tour, rows, archive, breeders } =
        postcard::from_bytes(state).or(Err(Unusable))?;
    let problem = index.problem;
    require(
        plan.fits(problem)
            && (breeders.is_empty() || plan.breeding().is_some())
            && is_sound(problem, &tour)
            && rows.fits(problem)
            && archive.fits(problem.cities()),
    )?;
    let (rows, archive) = (rows.into_owned(), archive.into_owned());
    let tour = IndexedTour::new(index.backend, tour.into_owned());
    let shared = SharedState { index, parameters, rows, archive, tour };
    let breeders = breeders.into_iter().map(|(contracted, population)| {
        require(contracted.fits(problem))?;
        let region = shared.region_of(contracted.into_owned(), interrupt)?.ok_or(Unusable)?;
        let population = population.into_owned().restored(&region).ok_or(Unusable)?;
        Ok(Breeder::of(region, population))
    });
    let breeders = breeders.collect::<Result<_, StartError>>()?;
    Ok((shared, plan, breeders))
}
