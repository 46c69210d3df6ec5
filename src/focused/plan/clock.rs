//! Fitting populations to a time limit.
//!
//! The clock measures what the waves so far have cost, and predicts from that how many members the
//! time left can breed.

use std::time::Duration;

use crate::checkpoint::Notes;
use crate::focused::populations::{Lateness, reused};

/// The share of the last round's time that is kept for its foragers.
const FORAGING_SHARE: f64 = 0.14;

/// A wave is late once it has used the first of these shares of its time, and overdue after the
/// second.
const LATE: f64 = 0.8;
const OVERDUE: f64 = 1.08;

/// A round that would take more than this share of the time left is the last, since the next would
/// not be large enough to outdo it.
const EARLY_ROUND_SHARE: f64 = 0.31;

/// The share of a member's cost that is saved if its founder is in the archive.
const ARCHIVE_SAVING: f64 = 0.4;

/// Shorter waves would leave a large server idle, and more would show nothing much sooner.
const SHORTEST_WAVE: Duration = Duration::from_millis(200);
const MAX_WAVES: usize = 8;

/// No run takes this many seconds, and a `Duration` has room for many times as much.
const MAX_NOTED: f64 = 1e12;

/// The time of a run that has no iteration budget. The engine tells it how much time is left. It
/// never reads the system's clock, so that all ranks plan alike.
#[derive(Clone, Copy)]
pub(crate) struct Clock {
    /// Whether populations breed in cells, which grow with them.
    has_cells: bool,
    left: Duration,
    /// The time that was left after the set-up.
    first_left: Duration,
    /// The time that was left when the present sweep began, and when its present wave did.
    sweep_left: Duration,
    wave_left: Duration,
    /// The seconds of the latest round's waves so far, and their `cost`.
    spent: (f64, f64),
    /// The time that the present wave may take.
    allowance: Duration,
    /// The time that is kept for the round's foragers.
    reserve: Duration,
}

impl Clock {
    pub fn new(left: Duration, has_cells: bool) -> Self {
        Self {
            has_cells,
            left,
            first_left: left,
            sweep_left: left,
            wave_left: left,
            spent: (0.0, 0.0),
            allowance: left,
            reserve: Duration::ZERO,
        }
    }

    /// Notes what has passed and what it has cost. The time left belongs to the run, and is not noted.
    pub fn write(&self, notes: &mut Notes) {
        let since = |left: Duration| left.saturating_sub(self.left).as_secs_f64();
        notes.put_real("clock.run", since(self.first_left));
        notes.put_real("clock.sweep", since(self.sweep_left));
        notes.put_real("clock.wave", since(self.wave_left));
        notes.put_real("clock.round", self.spent.0);
        notes.put_real("clock.round-cost", self.spent.1);
    }

    /// Goes on as if the saved run had had this one's time left, within a wave that is to take this
    /// `share` of the time for breeding. Notes without a clock change nothing.
    pub fn resume(&mut self, notes: &Notes, share: f64) {
        let names = ["clock.run", "clock.sweep", "clock.wave", "clock.round", "clock.round-cost"];
        let numbers = names.map(|name| Some(notes.real(name)?.clamp(0.0, MAX_NOTED)));
        let [Some(run), Some(sweep), Some(wave), Some(seconds), Some(cost)] = numbers else {
            return;
        };
        let now = self.left;
        let left_before = |seconds: f64| now.saturating_add(Duration::from_secs_f64(seconds));
        (self.first_left, self.spent) = (left_before(run), (seconds, cost));
        self.set(left_before(sweep));
        self.start_sweep();
        self.set(left_before(wave));
        self.start_wave(share);
        self.set(now);
    }

    /// The cost of a sweep with this many members, in no particular unit. It grows faster than
    /// their number: a larger population takes more generations, and has larger cells, which miss
    /// the cache more often.
    fn cost(&self, members: usize, archived: usize) -> f64 {
        let saved = ARCHIVE_SAVING * reused(members, archived) as f64;
        let fourth_root = (members as f64).sqrt().sqrt();
        (members as f64 - saved) * if self.has_cells { fourth_root } else { fourth_root.sqrt() }
    }

    /// Into how many waves the next round should be cut, so that its gains show steadily. A round takes about as
    /// long as all before it.
    pub fn waves(&self) -> usize {
        (self.elapsed().div_duration_f64(SHORTEST_WAVE) as usize).min(MAX_WAVES)
    }

    /// The time since the set-up.
    fn elapsed(&self) -> Duration {
        self.first_left.saturating_sub(self.left)
    }

    /// Whether the time left is at least this `multiple` of the time since the set-up.
    pub fn has_left(&self, multiple: u32) -> bool {
        self.left / multiple >= self.elapsed()
    }

    pub fn set(&mut self, left: Duration) {
        self.left = left;
    }

    pub fn start_sweep(&mut self) {
        self.sweep_left = self.left;
        self.reserve = self.left.mul_f64(FORAGING_SHARE);
    }

    /// Starts a wave that is to take this `share` of the time left for breeding.
    pub fn start_wave(&mut self, share: f64) {
        self.wave_left = self.left;
        self.allowance = self.left.saturating_sub(self.reserve).mul_f64(share);
    }

    pub fn lateness(&self) -> Lateness {
        match self.wave_left.saturating_sub(self.left).div_duration_f64(self.allowance) {
            ..LATE => Lateness::InTime,
            LATE..OVERDUE => Lateness::Late,
            _ => Lateness::Overdue,
        }
    }

    /// Records the time of a wave that did this `share` of a sweep's work. The first wave of a
    /// sweep discards the records of earlier sweeps.
    pub fn end_wave(&mut self, members: usize, archived: usize, share: f64, is_first: bool) {
        let (seconds, costs) = if is_first { (0.0, 0.0) } else { self.spent };
        let time = self.wave_left.saturating_sub(self.left).as_secs_f64();
        self.spent = (seconds + time, costs + share * self.cost(members, archived));
    }

    /// The cost that fits the time left for breeding. `None` before the first wave.
    fn affordable(&self) -> Option<f64> {
        let (seconds, costs) = self.spent;
        (costs > 0.0).then(|| {
            self.left.saturating_sub(self.reserve).as_secs_f64() * costs
                / seconds.max(f64::MIN_POSITIVE)
        })
    }

    /// Whether a round of this many members leaves time for a larger one.
    pub fn is_early(&self, members: usize, archived: usize) -> bool {
        self.affordable().is_none_or(|all| self.cost(members, archived) <= EARLY_ROUND_SHARE * all)
    }

    /// The most members, up to `limit`, with which this `share` of a sweep ends in time.
    pub fn most_members(&self, limit: usize, archived: usize, share: f64) -> usize {
        let affordable = self.affordable().unwrap_or(f64::INFINITY) / share;
        (1..=limit).rfind(|&members| self.cost(members, archived) <= affordable).unwrap_or(0)
    }
}
