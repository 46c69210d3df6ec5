//! PartialACO: each ant remembers its own best tour, and rebuilds only a stretch of it. The trails
//! are those of the remembered tours, each weighted by best length / its length.

use super::population::Tally;
use super::{Problem, Round, Rules, Track, Trails, encode};

/// A shorter stretch than this can come out only as it was.
const LEAST_REBUILT: usize = 4;

pub(super) struct Partial {
    tally: Tally,
    /// The most cities that an ant rebuilds.
    most: usize,
    /// By ant.
    memories: Vec<Track>,
}

impl Partial {
    pub fn new(alpha: f64, places: usize, ants: usize, most: usize) -> Self {
        let (most, memories) = (most.max(LEAST_REBUILT), vec![Track::default(); ants]);
        Self { tally: Tally::new(alpha, places, ants), most, memories }
    }
}

impl Rules for Partial {
    fn start(&self) -> f32 {
        self.tally.start
    }

    fn floor(&self) -> f32 {
        self.tally.start
    }

    fn update(&mut self, Round { tracks, best }: Round, trails: &mut Trails) {
        let mut changed = false;
        for track in tracks {
            changed |= self.memories[track.ant].offer(track, true);
        }
        // A best tour that no ant remembers has come from another colony.
        if self.memories.iter().all(|memory| memory.length > best.length) {
            changed |= self.memories[0].offer(best, true);
        }
        if changed {
            let weight = |memory: &Track| best.length.max(1) as f64 / memory.length.max(1) as f64;
            let memories = self.memories.iter().filter(|memory| !memory.neighbours.is_empty());
            self.tally.write(memories.map(|memory| (memory, weight(memory))), trails);
        }
    }

    fn memory(&self, ant: usize) -> Option<(&Track, usize)> {
        let memory = &self.memories[ant];
        (!memory.neighbours.is_empty()).then_some((memory, self.most))
    }

    fn save(&self) -> Vec<u8> {
        encode(&self.memories)
    }

    fn restore(&mut self, state: &[u8], problem: &Problem) -> Option<()> {
        let memories: Vec<Track> = postcard::from_bytes(state).ok()?;
        let fit = memories.iter().all(|memory| memory.fits(problem, true));
        (fit && memories.len() == self.memories.len()).then(|| self.memories = memories)
    }
}
