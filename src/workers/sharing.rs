//! Sharing tasks among the threads of a pool, each with memory of its own.

use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;

use super::balance::{count_idle, in_parallel};

/// Keeps two workers' counters out of one pair of cache lines.
#[repr(align(128))]
struct Apart<T>(Mutex<T>);

/// One `T` for each thread of the current pool, locked once a batch by that thread alone.
pub(crate) struct Workers<T>(Vec<Apart<T>>);

impl<T: Send> Workers<T> {
    /// Each thread makes its own `T`, so that the memory is local to it.
    pub fn new(make: impl Fn() -> T + Sync) -> Self {
        Self(in_parallel(|| rayon::broadcast(|_| Apart(Mutex::new(make())))))
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.0.iter_mut().map(|worker| worker.0.get_mut().expect("no worker has panicked"))
    }

    /// Hands out `0..tasks` in runs of at most `most`, which shrink towards the end so that the
    /// workers finish together. Returns the results in task order.
    pub fn share<R: Send>(
        &mut self,
        tasks: usize,
        most: usize,
        work: impl Fn(&mut T, Range<usize>) -> R + Sync,
    ) -> Vec<R> {
        let next = AtomicUsize::new(0);
        let run_from =
            |first: usize| first..first + (tasks - first).div_ceil(self.0.len()).min(most);
        let claim = || {
            let advance = |first| (first < tasks).then(|| run_from(first).end);
            next.fetch_update(Ordering::Relaxed, Ordering::Relaxed, advance).ok().map(run_from)
        };
        let serve = |thread: rayon::BroadcastContext| {
            let mut worker = self.0[thread.index()].0.lock().expect("no worker has panicked");
            let runs = std::iter::from_fn(claim).map(|run| (run.start, work(&mut worker, run)));
            (runs.collect::<Vec<_>>(), Instant::now())
        };
        let results = in_parallel(|| {
            let results = rayon::broadcast(serve);
            results.iter().for_each(|(_, finish)| count_idle(finish.elapsed()));
            results
        });
        let mut results: Vec<_> = results.into_iter().flat_map(|result| result.0).collect();
        results.sort_unstable_by_key(|result| result.0);
        results.into_iter().map(|result| result.1).collect()
    }

    /// Gives each item to some worker.
    pub fn for_each<I: Send>(
        &mut self,
        items: impl Iterator<Item = I>,
        work: impl Fn(&mut T, I) + Sync,
    ) {
        let items: Vec<_> = items.map(|item| Mutex::new(Some(item))).collect();
        self.map(items.len(), |worker, at| {
            let item = items[at].lock().expect("no worker has panicked").take();
            work(worker, item.expect("each item is handed out once"));
        });
    }

    /// Runs each task on some worker. Returns the results in task order.
    pub fn map<R: Send>(
        &mut self,
        tasks: usize,
        work: impl Fn(&mut T, usize) -> R + Sync,
    ) -> Vec<R> {
        self.share(tasks, 1, |worker, run| work(worker, run.start))
    }
}
