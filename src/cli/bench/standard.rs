//! What `bench` times when no flag of the solver is given.

use aco_simd::{Algorithm, Instance, LocalSearch, Metric, Settings};

use super::workload::{Purpose, Workload};
use crate::cli::args::Distribution;
use crate::cli::generate;
use crate::cli::runs::failure::Failure;

/// The cities of the default instance, for each thread that works on it.
const CITIES_A_THREAD: usize = 2000;

/// Keeps the one-thread runs of a large server's sweep to minutes.
const MAX_CITIES: usize = 100_000;

/// The paper's colony.
const ANTS: usize = 40;

/// The ants' steps in one timing of construction, and in one of whole iterations. They take some
/// tenths of a second on the scalar back end.
const CONSTRUCTION_STEPS: usize = 1_000_000;
const ITERATION_STEPS: usize = 250_000;

/// Tiny instances would otherwise ask for more ants than a colony may have.
const MAX_TOURS: usize = 2000;

/// In a sweep, the classic colony has this many ants for each thread of the widest run, so that all
/// are busy.
const ANTS_A_THREAD: usize = 4;

/// The ants' steps for each thread of the widest run, which then takes some tenths of a second.
const STEPS_A_THREAD: usize = 500_000;

/// Tiny instances would otherwise run thousands of iterations.
const MAX_SWEEP_ITERATIONS: usize = 20;

/// Uniform cities, enough for this many threads.
pub fn instance(threads: usize) -> Result<Instance, Failure> {
    let cities = CITIES_A_THREAD.saturating_mul(threads).min(MAX_CITIES);
    let points: Vec<_> = generate::points(Distribution::Uniform, cities as u64, 1).collect();
    Ok(Instance::from_points(&points, Metric::Euclidean)?)
}

/// `mmas` on the `small` instance for the back ends, and one algorithm of each engine on the `large`
/// one for the threads. The focused engine has its default budget.
pub fn workloads<'a>(
    small: &'a Instance,
    large: &'a Instance,
    pin: bool,
    most_threads: usize,
) -> Result<Vec<Workload<'a>>, Failure> {
    let mmas = |ants: usize, iterations: usize| {
        let settings = Settings::builder().pin(pin).algorithm(Algorithm::Mmas);
        settings.ants(ants).iterations(iterations as u64).build()
    };
    let kernels = mmas(ANTS, ITERATION_STEPS.div_ceil(small.cities() * ANTS));
    let ants = (ANTS_A_THREAD * most_threads).max(ANTS);
    let iterations = (STEPS_A_THREAD * most_threads).div_ceil(large.cities() * ants);
    let classic = mmas(ants, iterations.min(MAX_SWEEP_ITERATIONS));
    let focused = Settings::builder().pin(pin).build();
    Ok(vec![
        Workload::new(small, kernels, Purpose::Kernels, 1)?,
        Workload::new(large, focused, Purpose::Scaling, most_threads)?,
        Workload::new(large, classic, Purpose::Scaling, most_threads)?,
    ])
}

/// Changes the settings to one iteration on fresh trails without local search, which times the ants'
/// steps alone. Returns the number of those steps too.
pub fn construction(mut settings: Settings, cities: usize) -> (Settings, usize) {
    let tours = CONSTRUCTION_STEPS.div_ceil(cities).min(MAX_TOURS);
    (settings.ants, settings.iterations) = (Some(tours), Some(1));
    settings.local_search = Some(LocalSearch::None);
    (settings, tours * cities)
}
