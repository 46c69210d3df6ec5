//! A pool of pinned threads.

use rayon::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};

/// The number of cores that this process may use, and so the default number of threads.
pub fn available_cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// Starts the threads. A whole run happens inside `install`, so no iteration pays for a hand-over.
pub(crate) fn pool(threads: usize, pin: bool) -> Result<ThreadPool, ThreadPoolBuildError> {
    let mut cores = core_affinity::get_core_ids().filter(|_| pin).unwrap_or_default();
    // Runs that leave cores idle start at different ones, or they would all crowd onto the first.
    if threads < cores.len() {
        let offset = std::process::id() as usize % cores.len();
        cores.rotate_left(offset);
    }
    ThreadPoolBuilder::new()
        .num_threads(threads)
        .thread_name(|index| format!("ant-{index}"))
        .start_handler(move |index| {
            if !cores.is_empty() {
                // A thread that cannot be pinned still works.
                core_affinity::set_for_current(cores[index % cores.len()]);
            }
        })
        .build()
}
