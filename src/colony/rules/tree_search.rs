//! ANTS, approximate nondeterministic tree search: a lower bound is the heuristic, nothing
//! evaporates, and a tour adds or takes trail as it is shorter or longer than the latest tours'
//! mean (equations 3.13 to 3.15).

use std::collections::VecDeque;

use super::{Decay, Laying, Problem, Round, Rules, Trails, encode};

/// The first trail. The heuristic is at most 1, so it leads at first.
const START: f32 = 0.01;

/// Equation 3.15 can take more than there is.
const FLOOR: f32 = 1e-4;

/// An edge that raises the bound by this many local edge lengths gets a quarter of the top η.
const QUARTER_ALPHA: f64 = 0.1;

/// The η of an edge that raises the lower bound by `alpha` local edge lengths.
pub(in crate::colony) fn heuristic(alpha: f64) -> f32 {
    (1.0 + alpha / QUARTER_ALPHA).powi(-2) as f32
}

pub(super) struct TreeSearch {
    theta: f64,
    window: usize,
    bound: i64,
    /// The lengths of the latest tours, oldest first.
    lengths: VecDeque<i64>,
}

impl TreeSearch {
    pub fn new(theta: f64, window: usize, bound: i64) -> Self {
        Self { theta, window, bound, lengths: VecDeque::new() }
    }
}

impl Rules for TreeSearch {
    fn reads_best(&self) -> bool {
        false
    }

    fn start(&self) -> f32 {
        START
    }

    fn floor(&self) -> f32 {
        FLOOR
    }

    fn update(&mut self, round: Round, trails: &mut Trails) {
        // In ant order, or a short window would hold only the iteration's longest tours.
        let mut tours: Vec<_> =
            round.tracks.iter().map(|track| (track.ant, track.length)).collect();
        tours.sort_unstable();
        self.lengths.extend(tours.iter().map(|tour| tour.1));
        self.lengths.drain(..self.lengths.len().saturating_sub(self.window));
        let excess = |length: i64| length as f64 - self.bound as f64;
        let total: f64 = self.lengths.iter().map(|&length| excess(length)).sum();
        let mean = total / self.lengths.len() as f64;
        let amount =
            |length| if mean > 0.0 { self.theta * (1.0 - excess(length) / mean) } else { 0.0 };
        let layings: Vec<Laying> =
            round.tracks.iter().map(|track| track.laying(amount(track.length))).collect();
        trails.update(Decay { keep: 1.0, min: FLOOR, max: f32::MAX, alpha: 1.0 }, &layings);
    }

    fn save(&self) -> Vec<u8> {
        encode(&self.lengths)
    }

    fn restore(&mut self, state: &[u8], _: &Problem) -> Option<()> {
        postcard::from_bytes(state).ok().map(|lengths| self.lengths = lengths)
    }
}
