//! How many tours of a population hold each edge.

use rayon::prelude::*;
use smallvec::SmallVec;

use super::BATCH;
use crate::instance::City;
use crate::tour::{Edit, Packed, fill_neighbours};
use crate::workers::in_parallel;

/// The higher-numbered cities that a city is joined to in any tour, and how often.
type Counts = SmallVec<[(City, u32); 3]>;

#[derive(Default)]
pub(crate) struct Census {
    tours: usize,
    counts: Vec<Counts>,
    /// What the entropy gains when an edge's count goes from the index to one more.
    steps: Vec<f32>,
}

impl Census {
    pub fn add_tours(&mut self, tours: &[Packed]) {
        let term = |count: usize| -(count as f64) * (count.max(1) as f64).ln();
        self.tours += tours.len();
        self.steps = (0..=self.tours).map(|count| (term(count + 1) - term(count)) as f32).collect();
        let neighbours_in = |tour: &Packed| {
            let (mut order, mut neighbours) = Default::default();
            tour.unpack(&mut order);
            fill_neighbours(&order, &mut neighbours);
            neighbours
        };
        for tours in tours.chunks(rayon::current_num_threads()) {
            let tours: Vec<Vec<[City; 2]>> =
                in_parallel(|| tours.par_iter().map(neighbours_in).collect());
            self.counts.resize(tours[0].len(), Counts::new());
            let cities = self.counts.par_iter_mut().enumerate().with_min_len(BATCH);
            in_parallel(|| {
                cities.for_each(|(city, counts)| {
                    let neighbours = tours.iter().flat_map(|tour| tour[city]);
                    neighbours.filter(|&to| to as usize > city).for_each(|to| add(counts, to));
                })
            });
        }
    }

    #[inline]
    pub fn count(&self, [a, b]: [City; 2]) -> usize {
        let entry = self
            .counts
            .get(a.min(b) as usize)
            .and_then(|entries| entries.iter().find(|entry| entry.0 == a.max(b)));
        entry.map_or(0, |entry| entry.1 as usize)
    }

    /// Counts the edits that each of some tours has taken. Every thread reads them all, and counts
    /// those of its own cities.
    pub fn record(&mut self, edits: &[Vec<Edit>]) {
        let span = self.counts.len().div_ceil(rayon::current_num_threads()).max(BATCH);
        let record = |(number, counts): (usize, &mut [Counts])| {
            let place = |[a, b]: [City; 2]| {
                (a.min(b) as usize)
                    .checked_sub(number * span)
                    .filter(|&at| at < span)
                    .zip(Some(a.max(b)))
            };
            for edit in edits.iter().flatten() {
                edit.removed
                    .iter()
                    .copied()
                    .filter_map(place)
                    .for_each(|(at, to)| remove(&mut counts[at], to));
                edit.added
                    .iter()
                    .copied()
                    .filter_map(place)
                    .for_each(|(at, to)| add(&mut counts[at], to));
            }
        };
        in_parallel(|| self.counts.par_chunks_mut(span).enumerate().for_each(record));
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

fn add(counts: &mut Counts, to: City) {
    match counts.iter_mut().find(|entry| entry.0 == to) {
        Some(entry) => entry.1 += 1,
        None => counts.push((to, 1)),
    }
}

fn remove(counts: &mut Counts, to: City) {
    counts.retain(|entry| {
        entry.1 -= u32::from(entry.0 == to);
        entry.1 > 0
    });
}
