//! How well a run uses its threads.
//!
//! One thread drives the run and hands out work. Whatever it does outside [`in_parallel`] counts as
//! serial, so work that is not marked makes the figure worse, never better.

use std::cell::Cell;
use std::time::{Duration, Instant};

thread_local! {
    static IS_SHARING: Cell<bool> = const { Cell::new(false) };
    static PARALLEL: Cell<Duration> = const { Cell::new(Duration::ZERO) };
    static IDLE: Cell<Duration> = const { Cell::new(Duration::ZERO) };
}

/// What limits a run on more threads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Balance {
    /// Wall-clock time in which one thread worked and the others waited, set-up included.
    pub serial: Duration,
    /// Time, summed over the workers, spent waiting for the last task of a batch or for other ranks.
    pub idle: Duration,
    /// All work: the serial time, and the rest on every thread, less the idle time.
    pub work: Duration,
}

impl Balance {
    /// The balance of the run that this thread has driven for so long.
    pub(crate) fn after(elapsed: Duration) -> Self {
        let (parallel, idle) = (PARALLEL.get(), IDLE.get());
        let serial = elapsed.saturating_sub(parallel);
        let shared = parallel * rayon::current_num_threads() as u32;
        Self { serial, idle, work: serial + shared.saturating_sub(idle) }
    }
}

/// Runs `work`, which is spread over the threads.
pub(crate) fn in_parallel<R>(work: impl FnOnce() -> R) -> R {
    if IS_SHARING.replace(true) {
        return work();
    }
    let start = Instant::now();
    let result = work();
    PARALLEL.set(PARALLEL.get() + start.elapsed());
    IS_SHARING.set(false);
    result
}

/// Counts a worker's wait within [`in_parallel`].
pub(super) fn count_idle(time: Duration) {
    IDLE.set(IDLE.get() + time);
}

/// Runs `wait`, during which no thread works.
pub(super) fn all_idle<R>(wait: impl FnOnce() -> R) -> R {
    let start = Instant::now();
    let result = in_parallel(wait);
    // Outside a pool, asking for the number of threads would start one.
    if rayon::current_thread_index().is_some() {
        count_idle(start.elapsed() * rayon::current_num_threads() as u32);
    }
    result
}
