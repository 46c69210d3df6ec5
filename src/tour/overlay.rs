//! Where each end lies along a tour that has been cut and rejoined.
//!
//! The tour's ends have the *coordinates* `0..2n` in tour order, so an odd one faces forward. A base
//! array stays as it was loaded. The overlay divides it into segments and keeps one *anchor* for
//! each: the present coordinate of the segment's first end. An odd anchor means that the segment
//! runs backwards. A move changes anchors only, 16 to a vector.

use aco_simd_kernels::{Anchors, Backend, Piece, move_pieces};

use super::{End, city_of};
use crate::instance::City;

/// Segment numbers are 16 bits wide.
const MAX_SEGMENTS: usize = 1 << 16;

/// Base positions `first..past`, split off from the segment `parent`.
#[derive(Clone, Copy)]
struct Segment {
    first: u32,
    past: u32,
    parent: u32,
}

/// A state to return to. Its anchors are on top of `Overlay::saved`.
pub(super) struct Snapshot {
    segments: usize,
    saved_from: usize,
}

pub(super) struct Overlay {
    backend: Backend,
    /// The base coordinate of each city's even end.
    base: Vec<u32>,
    /// The segment of each base position.
    segment_of: Vec<u16>,
    segments: Vec<Segment>,
    anchors: Vec<Anchors>,
    saved: Vec<Anchors>,
    /// With more segments than this, a new base costs less than the moves until the next one.
    crowded: usize,
}

impl Overlay {
    pub fn new(backend: Backend) -> Self {
        let (base, segment_of, segments) = Default::default();
        Self {
            backend,
            base,
            segment_of,
            segments,
            anchors: Vec::new(),
            saved: Vec::new(),
            crowded: 0,
        }
    }

    /// Makes `order` the base. Each city's odd end faces forward.
    pub fn load(&mut self, order: &[City]) {
        self.base.resize(order.len(), 0);
        for (position, &city) in (0..).zip(order) {
            self.base[city as usize] = 2 * position;
        }
        self.reset_segments();
    }

    /// Starts with about √n / 4 segments, so that a split relabels few positions.
    fn reset_segments(&mut self) {
        let cities = self.base.len();
        let span = 4 * cities.isqrt();
        self.crowded = (64 + 6 * cities.isqrt()).min(MAX_SEGMENTS / 2);
        self.segment_of.resize(cities, 0);
        self.segments.clear();
        self.anchors.clear();
        for first in (0..cities).step_by(span) {
            let past = (first + span).min(cities);
            self.push(
                Segment { first: first as u32, past: past as u32, parent: 0 },
                2 * first as u32,
            );
        }
    }

    /// Makes the present order the base, if the overlay has grown slow. No snapshot may be open.
    pub fn tidy(&mut self) {
        if self.segments.len() > self.crowded {
            for city in 0..self.base.len() {
                self.base[city] = self.coordinate(2 * city as End);
            }
            self.reset_segments();
        }
    }

    pub fn has_room_for(&self, cuts: usize) -> bool {
        self.segments.len() + cuts <= MAX_SEGMENTS
    }

    #[inline(always)]
    fn base_coordinate(&self, end: End) -> u32 {
        self.base[city_of(end) as usize] ^ (end & 1)
    }

    #[inline(always)]
    pub fn coordinate(&self, end: End) -> u32 {
        let base = self.base_coordinate(end);
        self.coordinate_in(self.segment_of[base as usize / 2].into(), base)
    }

    #[inline(always)]
    fn coordinate_in(&self, segment: usize, base: u32) -> u32 {
        let anchor = self.anchors[segment / 16].0[segment % 16];
        let offset = (base - 2 * self.segments[segment].first) as i32;
        let backwards = -(anchor & 1);
        (anchor + ((offset ^ backwards) - backwards)) as u32
    }

    fn push(&mut self, segment: Segment, anchor: u32) {
        let number = self.segments.len();
        self.segment_of[segment.first as usize..segment.past as usize].fill(number as u16);
        self.segments.push(segment);
        if number == 16 * self.anchors.len() {
            self.anchors.push(Anchors::default());
        }
        self.anchors[number / 16].0[number % 16] = anchor as i32;
    }

    /// Makes the tour edge at `end` a border between segments. The smaller part gets a new number.
    #[inline]
    pub fn cut(&mut self, end: End) {
        let base = self.base_coordinate(end);
        let number = usize::from(self.segment_of[base as usize / 2]);
        let Segment { first, past, .. } = self.segments[number];
        let border = base.div_ceil(2);
        if border == first || border == past {
            return;
        }
        let [low, high] = [first, border].map(|position| self.coordinate_in(number, 2 * position));
        let parent = number as u32;
        if border - first < past - border {
            self.segments[number].first = border;
            self.anchors[number / 16].0[number % 16] = high as i32;
            self.push(Segment { first, past: border, parent }, low);
        } else {
            self.segments[number].past = border;
            self.push(Segment { first: border, past, parent }, high);
        }
    }

    /// Moves pieces that start and end at borders.
    pub fn rearrange(&mut self, pieces: &[Piece]) {
        move_pieces(self.backend, &mut self.anchors, pieces);
    }

    pub fn snapshot(&mut self) -> Snapshot {
        let snapshot = Snapshot { segments: self.segments.len(), saved_from: self.saved.len() };
        self.saved.extend_from_slice(&self.anchors);
        snapshot
    }

    /// Returns to the latest open snapshot, and closes it.
    pub fn restore(&mut self, snapshot: Snapshot) {
        while self.segments.len() > snapshot.segments {
            let Segment { first, past, parent } = self.segments.pop().expect("a later segment");
            self.segment_of[first as usize..past as usize].fill(parent as u16);
            let parent = &mut self.segments[parent as usize];
            (parent.first, parent.past) = (parent.first.min(first), parent.past.max(past));
        }
        self.anchors.clear();
        self.anchors.extend_from_slice(&self.saved[snapshot.saved_from..]);
        self.forget(snapshot);
    }

    /// Closes the latest open snapshot.
    pub fn forget(&mut self, snapshot: Snapshot) {
        self.saved.truncate(snapshot.saved_from);
    }
}
