//! Version 1. Its focused engine had one population, of the whole instance, and trails by lane.

use serde::Deserialize;

use super::classic::{OldTrails, decode_classic};
use super::parts::{Decoded, LaneOrder, MeasuredTour, PackedTour, Run, decode};
use crate::checkpoint::version3::{Candidates, FocusedSearch, Notes, Numbers, Population, Search};

/// The lower trail limit, which stood for no trail. The upper limit was 1.
const NO_TRAIL: f32 = 0.1;

#[derive(Deserialize)]
struct Focused {
    ascent_rounds: usize,
    phase: Phase,
    cities: u64,
    /// The populations begun.
    rounds: u32,
    /// The iterations in this phase, and how many of them were idle.
    _counts: [u32; 2],
    best: MeasuredTour,
    members: Vec<PackedTour>,
    /// Any pheromone map in here only mirrored the best tour.
    trails: OldTrails,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
enum Phase {
    Descend,
    Found,
    Breed,
    Absorb,
    Forage,
}

pub(crate) fn decode_version1(bytes: &[u8]) -> Option<Decoded> {
    let run: Run = decode(bytes)?;
    if run.flag("algorithm")? != "focused" {
        return decode_classic(run);
    }
    let old: Focused = decode(&run.engine)?;
    let tour = Numbers::from_iter(old.best.order.iter().copied());
    let size = planned_members(old.cities.max(1), old.rounds).max(old.members.len() as u64);
    let (mut schedule, mut populations) = (Notes::default(), Vec::new());
    match old.phase {
        Phase::Descend => schedule.put_word("stage", "rough"),
        Phase::Forage => {
            schedule.put_word("stage", "forage");
            schedule.put_count("largest-round", size);
        }
        Phase::Found | Phase::Breed | Phase::Absorb => {
            schedule.put_word("stage", "breed");
            schedule.put_count("members", size);
            schedule.put_count("cells", 1);
            populations.push(old.population(&tour, size)?);
        }
    }
    let shares = old.trails.rows.as_flattened().iter();
    let shares = shares.map(|trail| (trail - NO_TRAIL) / (1.0 - NO_TRAIL)).collect();
    let by_lane = run.by_lane(shares, LaneOrder::Alpha { rounds: old.ascent_rounds })?;
    let (candidates, founders) = (Candidates::default(), Vec::new());
    let search = FocusedSearch { schedule, tour, candidates, founders, populations };
    Some(run.with(Search::Focused(search), Some(by_lane)))
}

impl Focused {
    /// The members count as the founders too, since those were not kept.
    fn population(&self, tour: &Numbers, planned: u64) -> Option<Population> {
        let members = self.members.iter().map(|member| member.order().map(Numbers::from_iter));
        let members: Vec<Numbers> = members.collect::<Option<_>>()?;
        let (phase, size) = match self.phase {
            Phase::Found => ("founding", planned),
            Phase::Breed => ("without-best", members.len() as u64),
            _ => ("with-best", members.len() as u64),
        };
        let mut progress = Notes::default();
        progress.put_word("phase", phase);
        progress.put_count("size", size);
        let (start, best, founders) = (tour.clone(), tour.clone(), members.clone());
        Some(Population { progress, start, fixed: None, best, founders, members })
    }
}

/// The members that a round had, counted from 1.
fn planned_members(cities: u64, round: u32) -> u64 {
    let Some(earlier) = round.checked_sub(1) else { return 0 };
    let first = (cities / 8).clamp(32, 128).min(12_800_000 / cities).max(12);
    first.saturating_mul(3u64.saturating_pow(earlier)).min(2000).min(200_000_000 / cities)
}
