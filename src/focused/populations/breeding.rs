//! Waves in which each region breeds a population.
//!
//! A *short* wave takes one iteration, and MPI ranks divide its regions among themselves. A *long*
//! wave takes several iterations, so that the run can report progress, save and stop in between.
//! Every rank then holds all its populations, and the ranks divide the founders and the matings.

use super::breeder::Breeder;
use super::sizing::{BreedingPlan, FOUNDER_COST, MAX_WORK};
use crate::focused::contest::members_by_contest;
use crate::focused::executor::Executor;
use crate::focused::shared::SharedState;
use crate::focused::ticks::REGION_CITY;
use crate::focused::wave::WaveResult;
use crate::instance::City;
use crate::workers::queue_tasks;

/// The generations of a long wave are grouped into iterations of at most this work. Workers wait for
/// each other only between iterations.
const STEP_WORK: usize = 160_000_000;

/// A smaller instance has shorter iterations: the work of one mating of the whole instance for
/// every this many cities, and of `MIN_MATINGS` at least.
const CITIES_PER_MATING: usize = 64;
const MIN_MATINGS: usize = 128;

/// A wave that must end on time has iterations this many times shorter.
const TIMED_STEPS: usize = 6;

/// Starts a population in each of the `cells`, each with its seed, and runs the wave's first
/// iteration. Also returns the populations that have yet to converge.
pub(crate) fn start(
    shared: &SharedState,
    cells: &[(&[City], u64)],
    breeding: BreedingPlan,
    executor: Executor,
) -> (WaveResult, Vec<Breeder>) {
    let members = members_by_contest(shared, cells, breeding.members);
    executor.ticks.add(cells.iter().map(|cell| REGION_CITY * cell.0.len() as u64).sum());
    let new = |at: usize| {
        let ((cell, seed), members) = (cells[at], members[at].min(breeding.max_members));
        Breeder::new(shared, cell, seed, members, breeding.reuses_founders, executor.interrupt)
    };
    if !breeding.is_short {
        let breeders: Vec<Breeder> =
            queue_tasks(cells.len(), new).into_iter().flatten().flatten().collect();
        // If an interrupt has left any out, `go_on` notices it too.
        return go_on(shared, &breeders, breeding, executor);
    }
    let result = executor.each_region(cells.len(), |executor, at| match new(at) {
        Ok(Some(mut breeder)) => {
            breeder.population.pace(breeding.is_last, breeding.used);
            breeder.advance(shared, executor, usize::MAX)
        }
        none => WaveResult::cut_short_if(none.is_err()),
    });
    (result, Vec::new())
}

/// Advances the `breeders` of a long wave by one iteration. Also returns those that have yet to converge.
pub(crate) fn go_on(
    shared: &SharedState,
    breeders: &[Breeder],
    breeding: BreedingPlan,
    executor: Executor,
) -> (WaveResult, Vec<Breeder>) {
    if executor.interrupt.is_due() {
        return (WaveResult::cut_short_if(true), Vec::new());
    }
    let cities: usize = breeders.iter().map(|breeder| breeder.region().cities()).sum();
    let in_all = shared.index.problem.cities();
    let step = STEP_WORK.min(in_all * (in_all / CITIES_PER_MATING).max(MIN_MATINGS));
    let step = if breeding.used.is_some() { step / TIMED_STEPS } else { step };
    // Each task advances a copy of its breeder, so that an interrupt leaves the search as it was.
    let advanced = executor.in_turn(breeders.len(), |executor, at| {
        let mut breeder = breeders[at].clone();
        breeder.population.pace(breeding.is_last, breeding.used);
        let result = if breeder.population.is_founding() {
            breeder.found(shared, executor, (MAX_WORK / (FOUNDER_COST * cities)).max(1))
        } else {
            breeder.advance(shared, executor, (step / (cities * breeder.population.size)).max(1))
        };
        (result, Some(breeder).filter(|breeder| !breeder.population.has_converged()))
    });
    let (results, breeders): (Vec<_>, Vec<_>) = advanced.into_iter().unzip();
    (results.into_iter().collect(), breeders.into_iter().flatten().collect())
}
