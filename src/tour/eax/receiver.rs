//! The members of a population, and the one that is unpacked to receive edges.

use std::sync::Arc;

use aco_simd_kernels::{Backend, PositionTable};

use super::{Coordinate, Join};
use crate::instance::{City, Problem, edges_of};
use crate::tour::{Edit, LinkedTour, PackedTour, Splice};

#[derive(Clone)]
pub(crate) struct Member {
    pub tour: Arc<PackedTour>,
    /// For each city, an upper bound on its longest free edge, as a [`PositionTable::code`]. It is
    /// empty until the member has taken an edit.
    pub(super) longest: Arc<[u16]>,
}

impl Member {
    pub fn new(tour: Arc<PackedTour>) -> Self {
        Self { tour, longest: Arc::default() }
    }
}

/// A member as plain arrays: the city at each position, and the position of each city.
pub(crate) struct Receiver {
    pub backend: Backend,
    pub order: Vec<City>,
    pub positions: PositionTable,
    length: i64,
    pub(super) longest: Arc<[u16]>,
    /// The memory for a child's order.
    spare: Vec<City>,
}

impl Receiver {
    pub fn new(backend: Backend) -> Self {
        let (order, positions, length, longest, spare) = Default::default();
        Self { backend, order, positions, length, longest, spare }
    }

    pub fn load(&mut self, problem: &Problem, member: &Member) {
        member.tour.unpack(self.backend, &mut self.order);
        (self.length, self.longest) = (member.tour.length, member.longest.clone());
        if self.longest.is_empty() {
            let mut longest = vec![0; self.order.len()];
            for edge in edges_of(&self.order) {
                let code = code_of(problem, edge);
                edge.map(|city| city as usize)
                    .into_iter()
                    .for_each(|city| longest[city] = code.max(longest[city]));
            }
            self.longest = longest.into();
        }
        self.positions.load(&self.order, &self.longest);
    }

    pub fn cities(&self) -> u32 {
        self.order.len() as u32
    }

    #[inline(always)]
    pub fn city(&self, end: Coordinate) -> City {
        self.order[end.position() as usize]
    }

    /// The cities at two ends.
    #[inline(always)]
    pub fn edge(&self, [a, b]: [Coordinate; 2]) -> [City; 2] {
        [self.city(a), self.city(b)]
    }

    /// The edge that a `join` of an AB-cycle removes, and the one that it adds.
    #[inline(always)]
    pub fn exchange(&self, join: Join) -> [[City; 2]; 2] {
        [self.edge([join[0], self.across(join[0])]), self.edge(join)]
    }

    /// The other end of the tour edge at `end`.
    #[inline(always)]
    pub fn across(&self, Coordinate(end): Coordinate) -> Coordinate {
        let (other, ends) = ((end.wrapping_sub(1) ^ 1).wrapping_add(1), 2 * self.cities());
        Coordinate(if other < ends { other } else { ends - 1 - end })
    }

    /// The position of the first city of the tour edge at `end`.
    #[inline(always)]
    pub fn cut_at(&self, Coordinate(end): Coordinate) -> u32 {
        (end.wrapping_sub(1) / 2).min(self.cities() - 1)
    }

    /// Keeps those of the `edits` that fit together, and returns the receiver after them. `None` if there
    /// are none. Overwrites `scratch`.
    pub fn child(
        &mut self,
        problem: &Problem,
        scratch: &mut LinkedTour,
        edits: &mut Vec<Edit>,
    ) -> Option<Member> {
        let (splice, _) =
            Splice::new(self.cities(), |city| self.positions.position(city), scratch, edits)?;
        let (order, last) = (&mut self.spare, self.order.len() - 1);
        order.resize(self.order.len(), 0);
        splice.copy(&self.order, 0, order);
        let mut longest: Arc<[u16]> = Arc::from(&self.longest[..]);
        let codes = Arc::get_mut(&mut longest).expect("a new copy");
        for at in splice.single_cities() {
            let (before, after) =
                (at.checked_sub(1).unwrap_or(last), if at < last { at + 1 } else { 0 });
            let code = |other: usize| code_of(problem, [order[at], order[other]]);
            codes[order[at] as usize] = code(before).max(code(after));
        }
        let length = self.length - edits.iter().map(|edit| edit.gain).sum::<i64>();
        Some(Member { tour: Arc::new(PackedTour::new(self.backend, order, length)), longest })
    }
}

/// The [`PositionTable::code`] of an edge's length. A fixed edge gets the lowest code, since no
/// bridge cuts it.
#[inline]
fn code_of(problem: &Problem, [a, b]: [City; 2]) -> u16 {
    if problem.fixed.contains(a, b) {
        0
    } else {
        PositionTable::code(problem.cities(), problem.distance(a, b))
    }
}
