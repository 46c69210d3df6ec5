//! One region with its population, from the first founder to the trails that the founders deposit.

use std::sync::Arc;

use aco_simd_kernels::{BridgeRow, Link};
use rayon::prelude::*;

use super::founder::{Founders, founder_moves};
use super::population::Population;
use crate::checkpoint::{self, Numbers};
use crate::engine::StartError::{self, Unusable};
use crate::focused::archive::EncodedFounder;
use crate::focused::executor::Executor;
use crate::focused::regions::{ContractedTour, Region};
use crate::focused::rows::{TrailLane, deposit};
use crate::focused::shared::SharedState;
use crate::focused::wave::{RegionUpdate, WaveResult};
use crate::instance::City;
use crate::workers::{Interrupt, Interrupted, concat, for_each_task, map_tasks};

/// One task fills the rows of this many cities.
const BATCH: usize = 1024;

/// A region and the population that breeds in it. Copies share the region.
#[derive(Clone)]
pub(crate) struct Breeder {
    fixed: Arc<FixedPart>,
    pub population: Population,
}

/// The part of a breeder that never changes.
struct FixedPart {
    region: Region,
    /// Each city's best candidates, with their distances, among which EAX seeks bridges.
    bridges: Vec<BridgeRow>,
}

impl Breeder {
    /// Starts an empty population in a `cell`. `None`
    /// if the cell has too few free edges to improve.
    pub fn new(
        shared: &SharedState,
        cell: &[City],
        seed: u64,
        members: usize,
        reuses_founders: bool,
        interrupt: &Interrupt,
    ) -> Result<Option<Self>, Interrupted> {
        Ok(shared.region(cell, founder_moves(), interrupt)?.map(|region| {
            let archived =
                if reuses_founders { shared.archive.depth(cell).min(members) } else { 0 };
            let population = Population::new(&region, members, archived, seed);
            Self::of(region, population)
        }))
    }

    pub fn saved(&self) -> checkpoint::Population {
        self.population.saved(self.region())
    }

    /// A `saved` population in its region. Where the problem cannot have that region, its cities are cut
    /// from the best tour again. `None` if they then have too few free edges to improve.
    pub fn restored(
        shared: &SharedState,
        saved: &checkpoint::Population,
        interrupt: &Interrupt,
    ) -> Result<Option<Self>, StartError> {
        let (problem, start) = (shared.index.problem, saved.start.to_vec());
        let fixed = saved.fixed.as_ref().map(Numbers::to_vec);
        let (region, best) =
            match fixed.and_then(|fixed| ContractedTour::restored(problem, &start, &fixed)) {
                Some(contracted) => (
                    shared.region_of(contracted, founder_moves(), interrupt)?.ok_or(Unusable)?,
                    saved.best.clone(),
                ),
                None => {
                    let Some(region) = shared.region(&start, founder_moves(), interrupt)? else {
                        return Ok(None);
                    };
                    let best = region.contracted.global(&region.contracted.order).collect();
                    (region, best)
                }
            };
        let population = Population::restored(&region, saved, &best, shared.parameters.seed);
        Ok(Some(Self::of(region, population.ok_or(Unusable)?)))
    }

    fn of(region: Region, population: Population) -> Self {
        let mut bridges = vec![BridgeRow::new(std::iter::empty()); region.cities()];
        for_each_task(bridges.par_chunks_mut(BATCH).enumerate(), |(batch, rows)| {
            for (from, row) in ((batch * BATCH) as City..).zip(rows) {
                let targets = region.lanes.of(from).map(Link::target);
                *row = BridgeRow::new(targets.map(|to| (to, region.problem().distance(from, to))));
            }
        });
        Self { fixed: Arc::new(FixedPart { region, bridges }), population }
    }

    pub fn region(&self) -> &Region {
        &self.fixed.region
    }

    /// Adds up to `most` founders.
    pub fn found(&mut self, shared: &SharedState, executor: Executor, most: usize) -> WaveResult {
        let founders = Founders::new(shared, &self.fixed.region, self.population.size);
        WaveResult::cut_short_if(self.population.found(&founders, executor, most).is_err())
    }

    /// Builds any founders that are missing, and then breeds for at most this many `generations`.
    pub fn advance(
        &mut self,
        shared: &SharedState,
        executor: Executor,
        generations: usize,
    ) -> WaveResult {
        let mut is_cut_short =
            self.population.is_founding() && self.found(shared, executor, usize::MAX).is_cut_short;
        let (FixedPart { region, bridges }, population) = (&*self.fixed, &mut self.population);
        let mut edits = Vec::new();
        for _ in 0..generations {
            if is_cut_short || population.has_converged() {
                break;
            }
            is_cut_short = population.breed(region, bridges, executor, &mut edits).is_err();
        }
        population.promote(region.backend, &mut edits);
        let has_update = population.has_converged() && population.has_new_founders();
        let update = has_update.then(|| region_update(shared, region, population));
        let (edits, updates) = (region.to_global(edits), Vec::from_iter(update));
        WaveResult { edits, updates, ..WaveResult::cut_short_if(is_cut_short) }
    }
}

/// The pheromone update. Each founder evaporates a share ρ of the region's trails, and deposits as
/// much on its own edges. Later generations deposit nothing: their tours are too alike to guide a
/// search for edges that they lack.
fn region_update(shared: &SharedState, region: &Region, population: &Population) -> RegionUpdate {
    let (cities, width) = (&region.contracted.cities, shared.rows.width());
    let (founders, counts) = population.founders();
    let keep = (0..founders.len()).fold(1.0, |keep, _| keep * (1.0 - shared.parameters.rho)) as f32;
    let is_free = |from: City, to: City| !region.problem().fixed.contains(from, to);
    let each = (1.0 - keep) / founders.len() as f32;
    let mut deposits = vec![Vec::new(); cities.len().div_ceil(BATCH)];
    for ([a, b], count) in counts.edges() {
        deposits[a as usize / BATCH].push((a, b, count));
        deposits[b as usize / BATCH].push((b, a, count));
    }
    let batches = cities.par_chunks(BATCH).zip(deposits).enumerate();
    let batches = map_tasks(batches, |(batch, (global_numbers, mut deposits))| {
        let mut lanes = Vec::with_capacity(global_numbers.len() * width);
        for (from, &city) in ((batch * BATCH) as City..).zip(global_numbers) {
            let rows = shared.rows.padded(city).iter().map(|&lane| {
                let is_here = region.number(lane.to).is_some_and(|to| is_free(from, to));
                if is_here { lane.with_trail(keep * lane.trail()) } else { lane }
            });
            lanes.extend(rows);
        }
        // New edges compete for lanes, so their order matters. A resumed run counts the edges again,
        // and would list them in another order.
        radsort::sort_by_key(&mut deposits, |&(_, to, _)| to);
        for (from, to, count) in deposits.into_iter().filter(|&(from, to, _)| is_free(from, to)) {
            let row = &mut lanes[from as usize % BATCH * width..][..width];
            deposit(row, [from, to].map(|city| cities[city as usize]), each * f32::from(count));
        }
        lanes
    });
    let lanes = concat(batches, TrailLane::new(0, 0));
    // The tours of a matrix cannot be mended, so the archive is of no use there.
    let kept = if region.problem().has_coordinates() { founders } else { &[] };
    let founders =
        map_tasks(kept.par_iter().rev(), |founder| EncodedFounder::new(region, &lanes, founder));
    RegionUpdate { cities: cities.clone(), lanes, founders }
}
