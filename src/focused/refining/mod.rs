//! Waves that work on the best tour itself: by local search, or by foragers.

mod descent;
mod forager;

use super::executor::{Executor, TaskResults};
use super::plan::Stage;
use super::regions::Region;
use super::shared::SharedState;
use super::wave::WaveResult;
use crate::instance::City;
use crate::local_search::Moves;
use crate::tour::Edit;
use descent::descend;
use forager::{ForagePlan, Foragers};

/// The moves of a rough descent. Short chains take out the greedy tour's long edges before the
/// slower, deep chains run.
const ROUGH_MOVES: Moves = Moves { edges: 3, depth: 10, insertion: false };

/// A region's work is divided into tasks of about this many cities. Each task copies the region's
/// tour, so their number is limited: to `MAX_TASKS`, or to one for every `LARGE_TASK_CITIES` if
/// that is more.
const TASK_CITIES: usize = 1000;
const MAX_TASKS: usize = 16;
const LARGE_TASK_CITIES: usize = 2500;

/// A sweep has one forager for every this many cities, and a forager touches a few hundred. The
/// opening's sweeps have fewer, so that their gains show sooner.
const CITIES_PER_ANT: usize = 75;
const CITIES_PER_FIRST_ANT: usize = 150;
const CITIES_PER_SCOUT: usize = 600;

/// Among foragers, one in this many is a scout.
const ANTS_PER_SCOUT: usize = 4;

/// A sweep has at least `MIN_ANTS` foragers, or on a small instance one for every
/// `MIN_CITIES_PER_ANT` cities.
const MIN_ANTS: usize = 32;
const MIN_CITIES_PER_ANT: usize = 50;

/// The fewest ants of one task.
const TASK_ANTS: usize = 4;

/// Improves the region of each of the `cells`, each with its seed.
pub(crate) fn refine(
    shared: &SharedState,
    cells: &[(&[City], u64)],
    stage: Stage,
    executor: Executor,
) -> WaveResult {
    let cities = shared.index.problem.cities();
    let fewest = MIN_ANTS.min(cities.div_ceil(MIN_CITIES_PER_ANT));
    let ants_for = |span: usize| shared.parameters.ants.unwrap_or((cities / span).max(fewest));
    let refine_cell = |executor: Executor, at: usize| {
        let (cell, seed) = cells[at];
        let region = match shared.region(cell, executor.interrupt) {
            Ok(Some(region)) => region,
            none => return WaveResult::cut_short_if(none.is_err()),
        };
        let share = |ants: usize| (ants * cell.len()).div_ceil(cities);
        let batch = match stage {
            Stage::Rough { .. } => {
                descend_in_tasks(&region, region.moves.within(ROUGH_MOVES), executor)
            }
            Stage::Scout { .. } => {
                let ants = share(ants_for(CITIES_PER_SCOUT));
                forage_in_tasks(&region, ForagePlan { ants, scouts: 1, seed }, executor)
            }
            Stage::FirstForage { .. } | Stage::Forage { .. } | Stage::PilotForage => {
                let is_first = matches!(stage, Stage::FirstForage { .. });
                let ants =
                    share(ants_for(if is_first { CITIES_PER_FIRST_ANT } else { CITIES_PER_ANT }));
                forage_in_tasks(
                    &region,
                    ForagePlan { ants, scouts: ANTS_PER_SCOUT, seed },
                    executor,
                )
            }
            _ => descend_in_tasks(&region, region.moves, executor),
        };
        let edits = region.to_global(batch.results.into_iter().flatten().collect());
        WaveResult { edits, ..WaveResult::cut_short_if(!batch.is_whole) }
    };
    executor.each_region(cells.len(), refine_cell)
}

fn max_tasks(region: &Region) -> usize {
    MAX_TASKS.max(region.cities() / LARGE_TASK_CITIES)
}

fn descend_in_tasks(region: &Region, moves: Moves, executor: Executor) -> TaskResults<Vec<Edit>> {
    let cities = region.cities();
    let tasks = (cities / TASK_CITIES).clamp(1, max_tasks(region));
    executor.fork(tasks, |worker, task| {
        let [first, past] = [task, task + 1].map(|task| (task * cities / tasks) as City);
        descend(worker, region, moves, first..past, executor.interrupt)
    })
}

fn forage_in_tasks(
    region: &Region,
    plan: ForagePlan,
    executor: Executor,
) -> TaskResults<Vec<Edit>> {
    let (foragers, ants) = (Foragers::new(region, plan), plan.ants);
    let tasks = (ants / TASK_ANTS).clamp(1, max_tasks(region));
    executor.fork(tasks, |worker, task| {
        foragers.run(worker, task * ants / tasks..(task + 1) * ants / tasks, executor.interrupt)
    })
}
