//! The layouts that versions 1 and 2 share, and what their decoders give.

use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::checkpoint::version3::{Checkpoint, Cities, Numbers, Search};

pub(crate) struct Decoded {
    /// It has no `cities` and no `length`, and lacks the trails that are `by_lane`.
    pub checkpoint: Checkpoint,
    pub by_lane: Option<LaneTrails>,
}

/// Trails whose edges are known only by their places among each city's candidates.
pub(crate) struct LaneTrails {
    /// Equally many for each city.
    pub trails: Vec<f32>,
    pub order: LaneOrder,
    /// The value of `--candidates`.
    pub candidates: usize,
}

/// How the candidates were chosen.
#[derive(Clone, Copy)]
pub(crate) enum LaneOrder {
    /// By distance, from lists of at `least` this length.
    Nearest { least: usize },
    /// By α-nearness, after an ascent of at most this many `rounds`.
    Alpha { rounds: usize },
}

pub(super) fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Option<T> {
    postcard::from_bytes(bytes).ok()
}

#[derive(Deserialize)]
pub(super) struct Run {
    flags: Vec<(String, String)>,
    iterations: u64,
    idle: u64,
    best: Vec<u32>,
    pub engine: Vec<u8>,
}

impl Run {
    pub fn flag(&self, name: &str) -> Option<&str> {
        self.flags.iter().find(|flag| flag.0 == name).map(|flag| flag.1.as_str())
    }

    pub fn by_lane(&self, trails: Vec<f32>, order: LaneOrder) -> Option<LaneTrails> {
        Some(LaneTrails { trails, order, candidates: self.flag("candidates")?.parse().ok()? })
    }

    pub fn with(self, search: Search, by_lane: Option<LaneTrails>) -> Decoded {
        let Self { flags, iterations, idle, best, .. } = self;
        let (cities, best) = (Cities::default(), Numbers::from_iter(best));
        let checkpoint = Checkpoint { flags, iterations, idle, cities, best, length: 0, search };
        Decoded { checkpoint, by_lane }
    }
}

#[derive(Deserialize)]
pub(super) struct MeasuredTour {
    pub order: Vec<u32>,
    _length: i64,
}

/// A tour as steps from each city's number to the next. A step of 0 stands for the next jump.
#[derive(Deserialize)]
pub(super) struct PackedTour {
    steps: Vec<i8>,
    jumps: Vec<u32>,
    _length: i64,
}

impl PackedTour {
    pub fn order(&self) -> Option<Vec<u32>> {
        let (mut city, mut jumps) = (0u32, self.jumps.iter());
        let next = |&step: &i8| {
            city = if step == 0 { *jumps.next()? } else { city.wrapping_add_signed(step.into()) };
            Some(city)
        };
        self.steps.iter().map(next).collect()
    }
}
