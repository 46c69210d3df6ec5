//! The engine's part of a checkpoint.
//!
//! It holds the candidates and penalties themselves, so a resumed run repeats no set-up, and a change
//! to the ascent needs no new version.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::archive::Archive;
use super::deme::Deme;
use super::knowledge::Knowledge;
use super::outline::Outline;
use super::plan::Plan;
use super::population::Population;
use super::region::Region;
use super::rows::TrailRows;
use super::{Focused, version1};
use crate::colony::Start;
use crate::instance::Problem;
use crate::state::encode;
use crate::tour::{IndexedTour, Measured};

/// A saved state is no state of this search.
#[derive(Debug)]
pub(crate) struct Unusable;

#[derive(Serialize, Deserialize)]
struct Saved<'a> {
    plan: Plan,
    tour: Cow<'a, Measured>,
    rows: Cow<'a, TrailRows>,
    archive: Cow<'a, Archive>,
    demes: Vec<(Cow<'a, Outline>, Cow<'a, Population>)>,
}

pub(super) fn save(Focused { known, plan, demes, .. }: &Focused) -> Vec<u8> {
    let demes = demes.iter();
    encode(&Saved {
        plan: *plan,
        tour: Cow::Borrowed(known.tour.tour()),
        rows: Cow::Borrowed(&known.rows),
        archive: Cow::Borrowed(&known.archive),
        demes: demes
            .map(|deme| (Cow::Borrowed(&deme.region().outline), Cow::Borrowed(&deme.population)))
            .collect(),
    })
}

pub(super) fn is_sound(problem: &Problem, tour: &Measured) -> bool {
    problem.admits(&tour.order) && problem.length(&tour.order) == tour.length
}

impl<'a> Focused<'a> {
    /// Goes on from a `state` of this `version` of the format. `None` if interrupted.
    pub fn resume(
        start: Start<'a, '_>,
        state: &[u8],
        version: u32,
    ) -> Result<Option<Self>, Unusable> {
        let parts = if version == 1 { version1::migrate(start, state) } else { open(start, state) };
        match parts {
            Some((known, plan, demes)) => Ok(Self::from_parts(start, known, plan, demes)),
            None if start.interrupt.is_due() => Ok(None),
            None => Err(Unusable),
        }
    }
}

/// `None` if interrupted, or if the state does not fit.
fn open<'a>(start: Start<'a, '_>, state: &[u8]) -> Option<(Knowledge<'a>, Plan, Vec<Deme>)> {
    let Start { index, parameters, interrupt, .. } = start;
    let Saved { plan, tour, rows, archive, demes } = postcard::from_bytes(state).ok()?;
    let problem = index.problem;
    (plan.fits(problem)
        && (demes.is_empty() || plan.breeding().is_some())
        && is_sound(problem, &tour)
        && rows.fits(problem)
        && archive.fits(problem.cities()))
    .then_some(())?;
    let (rows, archive) = (rows.into_owned(), archive.into_owned());
    let tour = IndexedTour::new(index.backend, tour.into_owned());
    let known = Knowledge { index, parameters, rows, archive, tour };
    let demes = demes.into_iter().map(|(outline, population)| {
        outline.fits(problem).then_some(())?;
        let region = Region::new(&known, outline.into_owned(), interrupt)?;
        let population = population.into_owned().restored(&region)?;
        Deme::of(region, population, interrupt)
    });
    let demes = demes.collect::<Option<_>>()?;
    Some((known, plan, demes))
}
