//! A deme: one region with its population, from the founding to what it leaves behind.

use std::sync::Arc;

use aco_simd_kernels::{BRIDGES, BridgeRow};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::Findings;
use super::archive::Patch;
use super::founder::Founders;
use super::knowledge::Knowledge;
use super::plan::Breeding;
use super::population::Population;
use super::region::Region;
use super::rows::{Lane, deposit};
use super::team::Team;
use crate::candidates::Lists;
use crate::instance::{City, Link};
use crate::workers::{Interrupt, map_tasks};

/// The cities whose new rows are one task.
const BATCH: usize = 1024;

#[derive(Clone)]
pub(super) struct Deme {
    shared: Arc<Shared>,
    pub population: Population,
}

/// The part of a deme that never changes.
struct Shared {
    region: Region,
    /// Each city's best candidates, with their distances.
    near: Lists,
    /// The same, for edge assembly.
    bridges: Vec<BridgeRow>,
}

/// What a population leaves for the later ones.
#[derive(Serialize, Deserialize)]
pub(super) struct Legacy {
    pub cities: Vec<City>,
    /// Those cities' rows, with the new trails.
    pub lanes: Vec<Lane>,
    /// The founders, for the archive: those that came from it first.
    pub patches: Vec<Patch>,
}

impl Deme {
    /// `None` if interrupted, or if the cell leaves no choice.
    pub fn new(
        known: &Knowledge,
        (cell, seed): (&[City], u64),
        breeding: Breeding,
        interrupt: &Interrupt,
    ) -> Option<Self> {
        let region = known.region(cell, interrupt)?;
        let population = Population::new(&region, breeding, seed);
        Self::of(region, population, interrupt)
    }

    /// `None` if interrupted.
    pub fn of(region: Region, population: Population, interrupt: &Interrupt) -> Option<Self> {
        let near = Lists::new(region.cities(), BRIDGES, interrupt, |from, list| {
            let targets = region.lanes.of(from).take(BRIDGES).map(Link::target);
            list.extend(targets.map(|to| Link::new(region.problem().distance(from, to), to)));
        })?;
        let row = |city| BridgeRow::new(near.of(city).map(|link| (link.target(), link.cost())));
        let bridges = (0..region.cities() as City).map(row).collect();
        Some(Self { shared: Arc::new(Shared { region, near, bridges }), population })
    }

    pub fn region(&self) -> &Region {
        &self.shared.region
    }

    /// Adds up to `most` founders.
    pub fn found(&mut self, known: &Knowledge, team: Team, most: usize) -> Findings {
        let Shared { region, near, .. } = &*self.shared;
        let founders = Founders::new(known, region, near);
        Findings::cut_short_if(self.population.found(&founders, team, most).is_none())
    }

    /// Finishes the founding, and breeds up to so many `generations`.
    pub fn advance(&mut self, known: &Knowledge, team: Team, generations: usize) -> Findings {
        let mut is_cut_short =
            self.population.is_founding() && self.found(known, team, usize::MAX).is_cut_short;
        let (Shared { region, bridges, .. }, population) = (&*self.shared, &mut self.population);
        let mut edits = Vec::new();
        for _ in 0..generations {
            if is_cut_short || population.has_converged() {
                break;
            }
            is_cut_short = population.breed(region, bridges, team, &mut edits).is_none();
        }
        population.promote(region.backend, &mut edits);
        let legacy = population.has_converged().then(|| legacy(known, region, population));
        Findings {
            edits: region.in_whole_numbers(edits),
            legacies: Vec::from_iter(legacy),
            is_cut_short,
        }
    }
}

/// Each founder evaporates a share ρ of the region's trails, and deposits as much on its own edges.
/// Later generations lay none: they agree on too much to guide a search for what they lack.
fn legacy(known: &Knowledge, region: &Region, population: &Population) -> Legacy {
    let (cities, width) = (&region.outline.cities, known.rows.width());
    let (founders, census) = population.founders();
    let keep = (0..founders.len()).fold(1.0, |keep, _| keep * (1.0 - known.parameters.rho)) as f32;
    let is_free = |from: City, to: City| !region.problem().fixed.contains(from, to);
    let batches = map_tasks(cities.par_chunks(BATCH).enumerate(), |(batch, whole_numbers)| {
        let mut lanes = Vec::with_capacity(whole_numbers.len() * width);
        for (from, &city) in ((batch * BATCH) as City..).zip(whole_numbers) {
            let rows = known.rows.padded(city).iter().map(|&lane| {
                let is_here = region.number(lane.to).is_some_and(|to| is_free(from, to));
                if is_here { lane.with_trail(keep * lane.trail()) } else { lane }
            });
            lanes.extend(rows);
        }
        lanes
    });
    let mut lanes = batches.concat();
    let each = (1.0 - keep) / founders.len() as f32;
    let mut edges: Vec<_> = census.edges().filter(|&([a, b], _)| is_free(a, b)).collect();
    // Edges compete for lanes, and a census that was counted again may list them in another order.
    edges.sort_unstable();
    for ([a, b], count) in edges {
        for (from, to) in [(a as usize, b as usize), (b as usize, a as usize)] {
            deposit(
                &mut lanes[from * width..][..width],
                [cities[from], cities[to]],
                each * f32::from(count),
            );
        }
    }
    // The tours of a matrix cannot be mended, so the archive is of no use there.
    let kept = if region.problem().has_coordinates() { founders } else { &[] };
    let patches = map_tasks(kept.par_iter().rev(), |founder| Patch::new(region, &lanes, founder));
    Legacy { cities: cities.clone(), lanes, patches }
}
