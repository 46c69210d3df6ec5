//! How many members of a population hold each edge.

use std::sync::Arc;

use smallvec::SmallVec;

use crate::instance::{City, edges_of};
use crate::tour::{Edit, Packed};
use crate::workers::both;

/// The most members that one task counts.
const BATCH: usize = 32;

/// The higher-numbered cities that a city is joined to in any member, and how often.
type Counts = SmallVec<[(City, u32); 3]>;

#[derive(Clone, Default)]
pub(super) struct Census {
    members: usize,
    counts: Vec<Counts>,
    /// What the entropy gains when an edge's count goes from the index to one more.
    steps: Vec<f32>,
}

impl Census {
    pub fn of(members: &[Arc<Packed>]) -> Self {
        let mut census = Self::default();
        census.add(members);
        census
    }

    pub fn add(&mut self, members: &[Arc<Packed>]) {
        if members.len() > BATCH {
            let (first, rest) = members.split_at(members.len() / 2);
            let ((), rest) = both(|| self.add(first), || Self::of(rest));
            rest.edges().for_each(|(edge, count)| self.add_edge(edge, count));
            return self.count_members(rest.members);
        }
        for order in members.iter().map(|member| member.order()) {
            self.counts.resize(order.len(), Counts::new());
            edges_of(&order).for_each(|edge| self.add_edge(edge, 1));
        }
        self.count_members(members.len());
    }

    fn count_members(&mut self, more: usize) {
        let term = |count: usize| -(count as f64) * (count.max(1) as f64).ln();
        self.members += more;
        let counts = self.steps.len()..=self.members;
        self.steps.extend(counts.map(|count| (term(count + 1) - term(count)) as f32));
    }

    /// Counts an edit that one member has taken.
    pub fn record(&mut self, edit: &Edit) {
        for &[a, b] in &edit.removed {
            self.counts[a.min(b) as usize].retain(|entry| {
                entry.1 -= u32::from(entry.0 == a.max(b));
                entry.1 > 0
            });
        }
        edit.added.iter().for_each(|&edge| self.add_edge(edge, 1));
    }

    #[inline]
    fn add_edge(&mut self, [a, b]: [City; 2], count: u32) {
        let (counts, to) = (&mut self.counts[a.min(b) as usize], a.max(b));
        match counts.iter_mut().find(|entry| entry.0 == to) {
            Some(entry) => entry.1 += count,
            None => counts.push((to, count)),
        }
    }

    #[inline]
    fn count(&self, [a, b]: [City; 2]) -> usize {
        let count = |&(to, count): &(City, u32)| if to == a.max(b) { count } else { 0 };
        self.counts[a.min(b) as usize].iter().map(count).sum::<u32>() as usize
    }

    /// The edges that any member holds, lower city first, with their counts.
    pub fn edges(&self) -> impl Iterator<Item = ([City; 2], u32)> {
        (0..)
            .zip(&self.counts)
            .flat_map(|(from, counts)| counts.iter().map(move |&(to, count)| ([from, to], count)))
    }

    /// The edge entropy that the population loses if one member exchanges these edges.
    #[inline]
    pub fn entropy_loss(
        &self,
        removed: impl Iterator<Item = [City; 2]>,
        added: impl Iterator<Item = [City; 2]>,
    ) -> f32 {
        let lost: f32 = removed.map(|edge| self.steps[self.count(edge) - 1]).sum();
        lost - added.map(|edge| self.steps[self.count(edge)]).sum::<f32>()
    }
}
