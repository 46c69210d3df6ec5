//! When a run ends.

use std::time::{Duration, Instant};

use super::Stop;
use crate::settings::Settings;
use crate::workers::{Cancel, Interrupt};

pub(super) struct Budget {
    start: Instant,
    time_limit: Option<Duration>,
    /// The last iteration, and the rule that sets it.
    iterations: Option<(u64, Stop)>,
    stagnation: Option<u64>,
    target_length: Option<i64>,
    /// Whether the user has set no budget, so that stagnation ends the run.
    pub is_default: bool,
    pub interrupt: Interrupt,
}

/// Whether the settings leave the budget to the algorithm.
pub(super) fn is_default(settings: &Settings) -> bool {
    settings.time_limit.is_none() && !has_count(settings)
}

fn has_count(settings: &Settings) -> bool {
    settings.iterations.or(settings.research.tours).or(settings.stagnation).is_some()
}

impl Budget {
    /// `ants` is the number of tours that an iteration builds, if it builds whole ones. Without
    /// `default_iterations`, the engine ends the default budget itself. If a whole proof follows, the time
    /// limit does not lift that budget.
    pub fn new(
        settings: &Settings,
        ants: Option<usize>,
        default_iterations: Option<u64>,
        has_proof: bool,
        start: Instant,
        cancel: Cancel,
    ) -> Self {
        let Settings { time_limit, iterations, target_length, stagnation, .. } = *settings;
        let tours =
            settings.research.tours.zip(ants).map(|(tours, ants)| tours.div_ceil(ants as u64));
        let is_default = if has_proof { !has_count(settings) } else { is_default(settings) };
        let iterations = iterations.or(default_iterations.filter(|_| is_default));
        let limits = [iterations.zip(Some(Stop::Iterations)), tours.zip(Some(Stop::Tours))];
        let iterations = limits.into_iter().flatten().min_by_key(|limit| limit.0);
        let interrupt =
            Interrupt { cancel, deadline: time_limit.and_then(|limit| start.checked_add(limit)) };
        Self { start, time_limit, iterations, stagnation, target_length, is_default, interrupt }
    }

    pub fn elapsed(&self) -> Duration {
        self.start.elapsed()
    }

    /// Why the run ends after this many iterations, the last `idle` of them in vain, with a tour of
    /// this length, if it does. `close` is the longest tour that is near enough to the lower bound.
    pub fn stop(
        &self,
        iterations: u64,
        idle: u64,
        length: i64,
        close: Option<i64>,
    ) -> Option<Stop> {
        let reasons = [
            (self.target_length.is_some_and(|target| length <= target), Stop::Target),
            (length == 0, Stop::Optimal),
            (close.is_some_and(|close| length <= close), Stop::Gap),
            self.iterations
                .map_or((false, Stop::Iterations), |(last, rule)| (iterations >= last, rule)),
            (self.stagnation.is_some_and(|limit| idle >= limit), Stop::Stagnation),
            (self.interrupt.is_due(), self.interruption()),
        ];
        reasons.into_iter().find_map(|(holds, stop)| holds.then_some(stop))
    }

    /// The reason for an interrupt that is due.
    pub fn interruption(&self) -> Stop {
        if self.interrupt.cancel.is_cancelled() { Stop::Cancelled } else { Stop::TimeLimit }
    }

    /// The share of the budget that is spent. The engine may know that of the default one.
    pub fn fraction(&self, iterations: u64, of_default: Option<f64>) -> f64 {
        let by_count = self.iterations.map(|(last, _)| iterations as f64 / last as f64);
        let by_clock = self.time_limit.map(|limit| self.elapsed().div_duration_f64(limit));
        by_count
            .into_iter()
            .chain(by_clock)
            .chain(of_default.filter(|_| self.is_default))
            .fold(0.0, f64::max)
            .min(1.0)
    }
}
