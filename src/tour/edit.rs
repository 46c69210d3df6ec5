//! A change to a tour, in a form that any copy of the tour can take.

use aco_simd_kernels::End;

use super::array::fill_neighbours;
use super::linked::LinkedTour;
use crate::instance::{City, edges_of};

/// Edges to exchange. Each city has as many in `added` as in `removed`.
#[derive(Clone, Debug, Default, serde::Serialize, serde::Deserialize)]
pub(crate) struct Edit {
    pub removed: Vec<[City; 2]>,
    pub added: Vec<[City; 2]>,
    /// How much shorter it makes the tour.
    pub gain: i64,
}

impl Edit {
    /// The edit that turns the tour `from` into the tour `to`, which is shorter by `gain`.
    pub fn between(from: &[City], to: &[City], gain: i64) -> Self {
        let mut neighbours = Vec::new();
        let mut only_in = |these: &[City], those: &[City]| {
            fill_neighbours(those, &mut neighbours);
            edges_of(these).filter(|&[a, b]| !neighbours[a as usize].contains(&b)).collect()
        };
        Self { removed: only_in(from, to), added: only_in(to, from), gain }
    }

    /// Gives each city another number.
    pub fn renumber(&mut self, number: impl Fn(City) -> City) {
        let edges = self.removed.iter_mut().chain(&mut self.added);
        edges.flatten().for_each(|city| *city = number(*city));
    }

    pub fn clear(&mut self) {
        self.removed.clear();
        self.added.clear();
        self.gain = 0;
    }

    /// Leaves out the edges that are both removed and added.
    pub fn cancel_out(&mut self) {
        let ascending = |[a, b]: [City; 2]| [a.min(b), a.max(b)];
        let removed = self.removed.drain(..).map(|edge| (ascending(edge), -1));
        let mut changes: Vec<_> =
            removed.chain(self.added.drain(..).map(|edge| (ascending(edge), 1))).collect();
        changes.sort_unstable();
        for same in changes.chunk_by(|a, b| a.0 == b.0) {
            match same.iter().map(|change| change.1).sum::<i32>() {
                0 => {}
                ..0 => self.removed.push(same[0].0),
                _ => self.added.push(same[0].0),
            }
        }
    }

    /// Adds another edit to this one. If one removes an edge that the other adds, call
    /// [`Self::cancel_out`] before applying the sum.
    pub fn absorb(&mut self, other: &Self) {
        self.removed.extend(&other.removed);
        self.added.extend(&other.added);
        self.gain += other.gain;
    }
}

/// Applies edits. It holds scratch memory only.
#[derive(Default)]
pub(crate) struct Editor {
    /// The ends that the removed edges free, sorted, and whether each is taken again.
    free: Vec<(End, bool)>,
    joins: Vec<[End; 2]>,
}

impl Editor {
    /// Applies the edit if the tour still has all its removed edges, and stays one cycle. The new
    /// edges get no cost, so the tour is not fit for local search until it is rolled back or loaded.
    pub fn apply(&mut self, tour: &mut LinkedTour, edit: &Edit) -> bool {
        self.apply_with(tour, edit, |city| city, |_, _| 0)
    }

    /// Like [`Self::apply`], for a tour that numbers its cities differently: `number` translates
    /// the edit's cities. Each new edge gets its `cost`.
    pub fn apply_with(
        &mut self,
        tour: &mut LinkedTour,
        edit: &Edit,
        number: impl Fn(City) -> City,
        cost: impl Fn(City, City) -> i64,
    ) -> bool {
        self.free.clear();
        for [a, b] in edit.removed.iter().map(|edge| edge.map(&number)) {
            let Some(end) = tour.end_towards(a, b) else { return false };
            self.free.extend([(end, false), (tour.partner(end), false)]);
        }
        self.free.sort_unstable();
        // A city with two free ends is a piece by itself, so it does not matter which is taken.
        let mut take = |city: City| {
            let first = self.free.partition_point(|free| free.0 < End::new(city, 0));
            let at = first + usize::from(self.free[first].1);
            self.free[at].1 = true;
            self.free[at].0
        };
        self.joins.clear();
        self.joins.extend(edit.added.iter().map(|edge| edge.map(&number).map(&mut take)));
        !self.joins.is_empty() && tour.rejoin(&self.joins, cost)
    }
}
