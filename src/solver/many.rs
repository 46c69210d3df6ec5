//! Solving many instances side by side.

use std::borrow::Borrow;
use std::cmp::Reverse;
use std::panic::resume_unwind;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use super::{Solution, Solver, small};
use crate::error::Error;
use crate::instance::Instance;
use crate::settings::Settings;
use crate::workers::available_cores;

/// Solves each instance with the same settings, and returns the outcomes in order.
///
/// [`Settings::threads`] is the number for all instances together, and the budget is each one's own.
/// Unless the clock ends them, the runs give the tours that single calls of [`Solver::solve`] give.
///
/// ```
/// use aco_simd::{Instance, Metric, Settings, solve_many};
///
/// let square = |side| [[0.0, 0.0], [side, side], [side, 0.0], [0.0, side]];
/// let small = Instance::from_points(&square(10.0), Metric::Euclidean)?;
/// let large = Instance::from_points(&square(20.0), Metric::Euclidean)?;
/// let solutions = solve_many(&[small, large], &Settings::default());
/// assert_eq!(solutions[1].as_ref().unwrap().length, 80);
/// # Ok::<(), aco_simd::Error>(())
/// ```
pub fn solve_many(
    instances: &[impl Borrow<Instance> + Sync],
    settings: &Settings,
) -> Vec<Result<Solution, Error>> {
    solve_many_with(instances, settings, |_, solver| solver.solve())
}

/// Like [`solve_many`], but `solve` runs each solver, given with the index of its instance. So it
/// can pass on a [`Cancel`](crate::Cancel), observe the run or count those that are done.
pub fn solve_many_with(
    instances: &[impl Borrow<Instance> + Sync],
    settings: &Settings,
    solve: impl Fn(usize, Solver) -> Result<Solution, Error> + Sync,
) -> Vec<Result<Solution, Error>> {
    let threads = settings.threads.unwrap_or_else(available_cores);
    let runners = threads.min(instances.len()).max(1);
    let run = |index: usize| {
        let instance = instances[index].borrow();
        let share = threads / runners;
        let is_brief = small::is_brief(instance.cities(), settings);
        let threads = Some(if is_brief { share.min(1) } else { share });
        solve(index, Solver::new(instance, &Settings { threads, ..settings.clone() })?)
    };
    // The largest go first, so that the threads finish together.
    let mut queue: Vec<usize> = (0..instances.len()).collect();
    queue.sort_by_key(|&index| Reverse(instances[index].borrow().cities()));
    let next = AtomicUsize::new(0);
    let serve = || -> Vec<_> {
        let claim = || queue.get(next.fetch_add(1, Ordering::Relaxed));
        std::iter::from_fn(claim).map(|&index| (index, run(index))).collect()
    };
    let mut outcomes = thread::scope(|scope| {
        // If a thread cannot start, the others do its work.
        let spawn = |_| thread::Builder::new().spawn_scoped(scope, serve).ok();
        let others: Vec<_> = (1..runners).map_while(spawn).collect();
        let mut outcomes = serve();
        for other in others {
            outcomes.extend(other.join().unwrap_or_else(|panic| resume_unwind(panic)));
        }
        outcomes
    });
    outcomes.sort_unstable_by_key(|outcome| outcome.0);
    outcomes.into_iter().map(|outcome| outcome.1).collect()
}
