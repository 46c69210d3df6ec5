//! The sweeps before the first round: their order, and the length of the second ascent that ends them.
//!
//! In full it is: rough descents, scouts if the tour has long edges, a deep descent, and foragers.
//! A time limit leaves out what would gain less than the first round does in the same time, and a long
//! one replaces the foragers by a pilot round.

use super::Plan;
use super::sizes::{DEEP_CELL, ROUGH_CELL, ROUGH_SWEEPS, SMALL};
use super::sweep::Stage;

/// The opening repeats a sweep of scouts or foragers while the last one shortened the tour by more
/// than `1 / REPEAT_GAIN` of its length, but at most `MAX_REPEATS` times.
const REPEAT_GAIN: i64 = 3000;
const MAX_REPEATS: u32 = 11;

/// The first round ends in time if the time left is this multiple of the opening so far: after the rough
/// descents, and after the deep one. The rest of the opening gains less in a second than that round.
const ROUND_AFTER_ROUGH: u32 = 16;
const ROUND_AFTER_DEEP: u32 = 4;

/// The second ascent and the first round's founders take long, and show no gain meanwhile. A pilot
/// round halves the gap before them, in about two and a half times the opening so far. It is held if
/// the time left is this multiple of that opening, so it costs at most a tenth of the run.
const PILOT_AFTER_DEEP: u32 = 25;

/// Before a pilot round, a sweep of scouts is repeated at most this often.
const PILOT_REPEATS: u32 = 3;

/// The rounds of the second ascent. Clusters reach their penalties late, and until then the rows lack
/// some of the edges between them. So a tour whose `unevenness` is at least `CLUSTERED` gets more
/// rounds, if the time left is `LONG_ASCENT_AFTER` times the opening. Chips lie below that limit, and
/// gain nothing by more.
const ASCENT_ROUNDS: usize = 80;
const LONG_ASCENT_ROUNDS: usize = 240;
const CLUSTERED: f64 = 3.0;
const LONG_ASCENT_AFTER: u32 = 3;

impl Plan {
    /// The rounds of the second ascent, after an opening that has left a tour of this `unevenness`.
    pub fn ascent_rounds(&self, unevenness: f64) -> usize {
        let has_time = self.clock.is_none_or(|clock| clock.has_left(LONG_ASCENT_AFTER));
        let is_long = unevenness >= CLUSTERED && self.cities > SMALL && has_time;
        if is_long { LONG_ASCENT_ROUNDS } else { ASCENT_ROUNDS }
    }

    /// The opening's next stage, after a sweep that has left a tour of this `length`. `None` if the
    /// opening is over.
    pub(crate) fn next_in_opening(&self, length: i64, is_uneven: bool) -> Option<Stage> {
        let has_paid = |done: u32, before: i64| {
            done < MAX_REPEATS && before.saturating_sub(length) > length / REPEAT_GAIN
        };
        let is_small = self.cities <= SMALL;
        // The clock shortens only the opening of points. On small matrices, scouts alone do no better.
        let clock = self.clock.filter(|_| self.has_coordinates);
        let has_left = |multiple: u32| clock.map(|clock| clock.has_left(multiple));
        let is_hurried = has_left(ROUND_AFTER_ROUGH) == Some(false);
        let has_pilot = !is_small && !self.is_solid && has_left(PILOT_AFTER_DEEP) == Some(true);
        let scouts = Some(Stage::Scout { done: 0, length });
        match self.sweep.stage {
            Stage::Rough { done } if done < ROUGH_SWEEPS - 1 && self.cells_of(ROUGH_CELL) > 1 => {
                Some(Stage::Rough { done: done + 1 })
            }
            Stage::Rough { .. } if is_uneven && self.cells_of(DEEP_CELL) > 1 => scouts,
            // With no time for a population, scouts gain the most.
            Stage::Rough { .. } | Stage::Scout { .. } if is_small && is_hurried => scouts,
            Stage::Scout { done, length: before }
                if has_paid(done, before) && !(has_pilot && done >= PILOT_REPEATS) =>
            {
                Some(Stage::Scout { done: done + 1, length })
            }
            // A time limit may end before the first population does.
            Stage::Rough { .. } if is_small && self.clock.is_none() => None,
            // Deep chains are slow in three dimensions, above all on a lattice.
            Stage::Rough { .. } | Stage::Scout { .. } if self.is_solid && !is_hurried => None,
            Stage::Rough { .. } | Stage::Scout { .. } => Some(Stage::Deep),
            Stage::Deep if has_pilot => Some(Stage::Pilot),
            Stage::Deep if is_small || has_left(ROUND_AFTER_DEEP) == Some(true) => None,
            Stage::Deep => Some(Stage::FirstForage { done: 0, length }),
            // Among long edges foragers gain steadily, but far less than a population does.
            Stage::FirstForage { done, length: before } if !is_uneven && has_paid(done, before) => {
                Some(Stage::FirstForage { done: done + 1, length })
            }
            Stage::Pilot => Some(Stage::PilotForage),
            _ => None,
        }
    }
}
