//! How long a run will still take, from the pace at which it spends its budget.

use std::time::Duration;

/// All times count from the start of the process.
#[derive(Default)]
pub struct TimeLeft {
    /// The last report before the first iteration ended. The pace counts from there, which leaves out
    /// the set-up and the iterations before a resumption.
    origin: Option<Reading>,
    last: Option<Reading>,
}

#[derive(Clone, Copy)]
struct Reading {
    elapsed: Duration,
    iteration: u64,
    fraction: f64,
}

impl TimeLeft {
    /// Notes that this `fraction` of the budget is spent.
    pub fn observe(&mut self, elapsed: Duration, iteration: u64, fraction: f64) {
        let reading = Reading { elapsed, iteration, fraction };
        let is_next_try = self.last.is_some_and(|last| iteration < last.iteration);
        if is_next_try || self.origin.is_none_or(|origin| origin.iteration == iteration) {
            self.origin = Some(reading);
        }
        self.last = Some(reading);
    }

    /// `None` until the pace is known, and under a budget whose end cannot be foreseen.
    pub fn at(&self, elapsed: Duration) -> Option<Duration> {
        let (origin, last) = self.origin.zip(self.last)?;
        let taken = last.elapsed.saturating_sub(origin.elapsed).as_secs_f64();
        let seconds = taken * (1.0 - last.fraction) / (last.fraction - origin.fraction);
        let left = Duration::try_from_secs_f64(seconds).ok()?;
        Some(left.saturating_sub(elapsed.saturating_sub(last.elapsed)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The seconds left at `now`, after reports of seconds, iteration and fraction.
    fn left(reports: &[(u64, u64, f64)], now: u64) -> Option<u64> {
        let mut time_left = TimeLeft::default();
        for &(seconds, iteration, fraction) in reports {
            time_left.observe(Duration::from_secs(seconds), iteration, fraction);
        }
        time_left.at(Duration::from_secs(now)).map(|left| left.as_secs())
    }

    #[test]
    fn the_pace_leaves_out_the_set_up_and_the_time_counts_down_between_reports() {
        let reports = [(1, 0, 0.0), (50, 0, 0.0), (60, 1, 0.25)];
        assert_eq!([60, 65, 99].map(|now| left(&reports, now)), [Some(30), Some(25), Some(0)]);
    }

    #[test]
    fn a_resumed_run_and_a_further_try_have_their_own_pace() {
        assert_eq!(left(&[(0, 2, 0.5), (10, 3, 0.75)], 10), Some(10));
        assert_eq!(left(&[(0, 0, 0.0), (90, 4, 1.0), (91, 0, 0.0), (93, 1, 0.25)], 93), Some(6));
    }

    #[test]
    fn there_is_no_estimate_without_a_pace() {
        assert_eq!(left(&[], 5), None);
        assert_eq!(left(&[(1, 0, 0.0)], 5), None);
        assert_eq!(left(&[(1, 0, 0.0), (4, 7, 0.0)], 5), None);
    }
}
