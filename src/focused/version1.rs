//! Opening a checkpoint of format version 1.
//!
//! That version had one population, of the whole instance, and kept trails by lane without the
//! candidates. Those are found again by the same ascent. The tour, the trails and every member are
//! taken over, and the search goes on at the matching stage.

use serde::Deserialize;

use super::archive::Archive;
use super::plan::{Plan, Stage};
use super::populations::{Breeder, MAX_MEMBERS, Phase, Population};
use super::regions::Cells;
use super::rows::TrailRows;
use super::shared::SharedState;
use crate::candidates::Nearness;
use crate::classic::SavedTrails;
use crate::engine::StartError::Unusable;
use crate::engine::{Start, StartError};
use crate::instance::Problem;
use crate::tour::{ArrayTour, IndexedTour, PackedTour};

/// The lower trail limit of version 1, which stood for no trail. Its upper limit was 1.
const NO_TRAIL: f32 = 0.1;

#[derive(Deserialize)]
pub(crate) struct SavedVersion1 {
    ascent_rounds: usize,
    phase: OldPhase,
    cities: usize,
    /// The populations begun.
    rounds: u32,
    /// The iterations in this phase, and how many of them were idle.
    _counts: [u32; 2],
    pub best: ArrayTour,
    pub members: Vec<PackedTour>,
    /// The trails by lane. Any pheromone map in here only mirrored the best tour, and is not
    /// needed.
    pub trails: SavedTrails,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
enum OldPhase {
    Descend,
    Found,
    Breed,
    Absorb,
    Forage,
}

pub(crate) fn migrate<'a>(
    Start { index, parameters, interrupt, .. }: Start<'a, '_>,
    state: &[u8],
) -> Result<Parts<'a>, StartError> {
    let (problem, saved): (_, SavedVersion1) =
        (index.problem, postcard::from_bytes(state).or(Err(Unusable))?);
    require(
        saved.cities == problem.cities()
            && saved.trails.rows.len() == problem.cities()
            && saved.members.len() <= MAX_MEMBERS + 1
            && is_sound(problem, &saved.best),
    )?;
    let mut rows = TrailRows::new(Nearness::new(index, saved.ascent_rounds, interrupt)?);
    rows.set_trails(|city, lane| {
        let trail =
            saved.trails.rows[city as usize].get(lane).filter(|_| lane < parameters.candidates);
        trail.map_or(0.0, |trail| (trail - NO_TRAIL) / (1.0 - NO_TRAIL))
    });
    let tour = IndexedTour::new(index.backend, saved.best);
    let shared = SharedState { index, parameters, rows, archive: Archive::default(), tour };

    let members = planned_members(problem, saved.rounds).max(saved.members.len());
    let phase = match saved.phase {
        OldPhase::Descend => return Ok((shared, Plan::new(problem), Vec::new())),
        OldPhase::Forage => {
            let plan = Plan::at(problem, Stage::Forage { left: 0 }, members);
            return Ok((shared, plan, Vec::new()));
        }
        OldPhase::Found => Phase::Founding,
        OldPhase::Breed => Phase::WithoutBest,
        OldPhase::Absorb => Phase::WithBest,
    };
    require(members > 0 && (phase == Phase::Founding || !saved.members.is_empty()))?;
    let plan = Plan::at(problem, Stage::Breed { members, fewest: members, is_last: false }, 0);
    let region = shared.region(Cells::new(index, 1, 0).cell(0), interrupt)?.ok_or(Unusable)?;
    let mut population =
        Population::new(&region, plan.breeding().ok_or(Unusable)?, parameters.seed);
    // The region lacks the cities within fixed paths.
    let contract = |member: &PackedTour| {
        let tour = ArrayTour { order: member.order(index.backend), length: member.length };
        is_sound(problem, &tour).then_some(())?;
        let order: Vec<_> = tour.order.iter().filter_map(|&city| region.number(city)).collect();
        Some(PackedTour::new(index.backend, &order, region.problem().length(&order)))
    };
    population.adopt(
        index.backend,
        saved.members.iter().map(contract).collect::<Option<_>>().ok_or(Unusable)?,
        phase,
    );
    let breeder = Breeder::of(region, population);
    Ok((shared, plan, vec![breeder]))
}

/// The members that version 1 gave a round, counted from 1.
fn planned_members(problem: &Problem, round: u32) -> usize {
    let Some(earlier) = round.checked_sub(1) else { return 0 };
    let first = (problem.cities() / 8).clamp(32, 128).min(12_800_000 / problem.cities()).max(12);
    first
        .saturating_mul(3usize.saturating_pow(earlier))
        .min(MAX_MEMBERS)
        .min(200_000_000 / problem.cities())
}

pub(crate) fn is_sound(problem: &Problem, tour: &ArrayTour) -> bool {
    problem.admits(&tour.order) && problem.length(&tour.order) == tour.length
}

/// What [`Focused::from_parts`] takes.
pub(crate) type Parts<'a> = (SharedState<'a>, Plan, Vec<Breeder>);

/// Refuses a saved state unless it `fits`.
pub(crate) fn require(fits: bool) -> Result<(), StartError> {
    if fits { Ok(()) } else { Err(Unusable) }
}
