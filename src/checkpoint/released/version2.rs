//! Version 2. Its focused engine had populations in cells, and stored its candidates.

use serde::Deserialize;

use super::classic::decode_classic;
use super::parts::{Decoded, MeasuredTour, PackedTour, Run, decode};
use crate::checkpoint::version3::{
    Candidate, Candidates, FocusedSearch, Founder, Notes, Numbers, Population, Search,
};

#[derive(Deserialize)]
struct Focused {
    plan: Plan,
    tour: MeasuredTour,
    rows: Rows,
    archive: Vec<Vec<u8>>,
    breeders: Vec<Breeder>,
}

#[derive(Deserialize)]
struct Plan {
    sweep: u64,
    stage: Stage,
    cells: u64,
    waves: u64,
    wave: u64,
    _cities: u64,
    _has_coordinates: bool,
    largest_round: u64,
    archived: u64,
}

#[derive(Deserialize)]
enum Stage {
    Rough { done: u64 },
    Ascend,
    Deep,
    Scout { done: u64, length: i64 },
    Forage { left: u64 },
    Breed { members: u64, fewest: u64, is_last: bool },
    FirstForage { done: u64, length: i64 },
    Pilot,
    PilotForage,
}

#[derive(Deserialize)]
struct Rows {
    width: u32,
    lanes: Vec<Lane>,
    penalties: Vec<f32>,
    local: Vec<f32>,
}

/// A spare lane leads to the row's own city.
#[derive(Deserialize)]
struct Lane {
    to: u32,
    alpha: u16,
    trail: u16,
}

/// A region and its population. Its tours and edges number a city by its place in `cities`.
#[derive(Deserialize)]
struct Breeder {
    cities: Vec<u32>,
    order: Vec<u32>,
    fixed: Vec<[u32; 2]>,
    phase: Phase,
    size: u64,
    archived: u64,
    seed: u64,
    generation: u64,
    idle: u64,
    founders: Vec<PackedTour>,
    members: Vec<PackedTour>,
    best: PackedTour,
}

/// A population that had converged was never saved.
#[derive(Deserialize)]
enum Phase {
    Founding,
    WithoutBest,
    WithBest,
}

pub(crate) fn decode_version2(bytes: &[u8]) -> Option<Decoded> {
    let run: Run = decode(bytes)?;
    if run.flag("algorithm")? != "focused" {
        return decode_classic(run);
    }
    let Focused { plan, tour, rows, archive, breeders } = decode(&run.engine)?;
    let search = FocusedSearch {
        schedule: plan.notes(),
        tour: Numbers::from_iter(tour.order),
        candidates: rows.candidates(),
        founders: archive.into_iter().map(Founder).collect(),
        populations: breeders.iter().map(Breeder::population).collect::<Option<_>>()?,
    };
    Some(run.with(Search::Focused(search), None))
}

impl Plan {
    fn notes(&self) -> Notes {
        let (stage, counts) = match self.stage {
            Stage::Rough { done } => ("rough", vec![("done", done)]),
            Stage::Ascend => ("ascend", vec![]),
            Stage::Deep => ("deep", vec![]),
            Stage::Scout { done, length } => {
                ("scout", vec![("done", done), ("length", length as u64)])
            }
            Stage::Forage { left } => ("forage", vec![("left", left)]),
            Stage::Breed { members, fewest, is_last } => {
                ("breed", vec![("members", members), ("fewest", fewest), ("last", is_last.into())])
            }
            Stage::FirstForage { done, length } => {
                ("first-forage", vec![("done", done), ("length", length as u64)])
            }
            Stage::Pilot => ("pilot", vec![]),
            Stage::PilotForage => ("pilot-forage", vec![]),
        };
        let mut notes = Notes::default();
        notes.put_word("stage", stage);
        counts.into_iter().for_each(|(name, count)| notes.put_count(name, count));
        notes.put_count("sweep", self.sweep);
        notes.put_count("cells", self.cells);
        notes.put_count("waves", self.waves);
        notes.put_count("wave", self.wave);
        notes.put_count("largest-round", self.largest_round);
        notes.put_count("archived", self.archived);
        notes
    }
}

impl Rows {
    fn candidates(self) -> Candidates {
        let Self { width, lanes, penalties, local } = self;
        let rows = (0..).zip(lanes.chunks(width.max(1) as usize)).map(|(from, row)| {
            let used = row.iter().take_while(move |lane| lane.to != from);
            used.map(|&Lane { to, alpha, trail }| (to, Candidate { alpha, trail }))
        });
        Candidates { width, edges: rows.collect(), penalties, local }
    }
}

impl Breeder {
    fn population(&self) -> Option<Population> {
        let cities = |local: &[u32]| -> Option<Numbers> {
            local.iter().map(|&city| self.cities.get(city as usize).copied()).collect()
        };
        let tour = |packed: &PackedTour| cities(&packed.order()?);
        let phase = match self.phase {
            Phase::Founding => "founding",
            Phase::WithoutBest => "without-best",
            Phase::WithBest => "with-best",
        };
        let mut progress = Notes::default();
        progress.put_word("phase", phase);
        progress.put_count("size", self.size);
        progress.put_count("archived", self.archived);
        progress.put_count("seed", self.seed);
        progress.put_count("generation", self.generation);
        progress.put_count("idle", self.idle);
        Some(Population {
            progress,
            start: cities(&self.order)?,
            fixed: Some(cities(self.fixed.as_flattened())?),
            best: tour(&self.best)?,
            founders: self.founders.iter().map(tour).collect::<Option<_>>()?,
            members: self.members.iter().map(tour).collect::<Option<_>>()?,
        })
    }
}
