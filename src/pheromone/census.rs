//! How many tours of a population hold each edge.

use smallvec::SmallVec;

use crate::instance::{City, edges_of};
use crate::tour::Edit;

#[derive(Default)]
pub(crate) struct Census {
    tours: usize,
    /// For each city, the higher-numbered cities that it is joined to in any tour, and how often.
    counts: Vec<SmallVec<[(City, u32); 3]>>,
    /// What the entropy gains when an edge's count goes from the index to one more.
    steps: Vec<f32>,
}

impl Census {
    pub fn add_tour(&mut self, order: &[City]) {
        let term = |count: usize| -(count as f64) * (count.max(1) as f64).ln();
        self.tours += 1;
        self.steps = (0..=self.tours).map(|count| (term(count + 1) - term(count)) as f32).collect();
        self.counts.resize(order.len(), SmallVec::new());
        edges_of(order).for_each(|edge| self.add(edge));
    }

    #[inline]
    pub fn count(&self, [a, b]: [City; 2]) -> usize {
        let entry = self
            .counts
            .get(a.min(b) as usize)
            .and_then(|entries| entries.iter().find(|entry| entry.0 == a.max(b)));
        entry.map_or(0, |entry| entry.1 as usize)
    }

    fn add(&mut self, [a, b]: [City; 2]) {
        let entries = &mut self.counts[a.min(b) as usize];
        match entries.iter_mut().find(|entry| entry.0 == a.max(b)) {
            Some(entry) => entry.1 += 1,
            None => entries.push((a.max(b), 1)),
        }
    }

    /// Counts an edit that one of the tours has taken.
    pub fn record(&mut self, edit: &Edit) {
        for &[a, b] in &edit.removed {
            self.counts[a.min(b) as usize].retain(|entry| {
                entry.1 -= u32::from(entry.0 == a.max(b));
                entry.1 > 0
            });
        }
        edit.added.iter().for_each(|&edge| self.add(edge));
    }

    /// The edge entropy that the population loses if one of its tours exchanges these edges.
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
