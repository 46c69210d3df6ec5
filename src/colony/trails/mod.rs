//! What guides an ant: the trails on its candidates, and a fallback for when those are used up.

use aco_simd_kernels::{Decay, LANES, Rule, Unvisited, Wheel};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use super::Parameters;
use crate::candidates::Index;
use crate::instance::City;
use crate::pheromone::{Laying, Restricted, Size, Store, TrailMap, lay_at};
use crate::settings::Fallback;
use crate::workers::in_parallel;

/// Stands in for a distance of zero in η = 1 / distance.
pub(super) const LEAST_DISTANCE: f64 = 0.1;

/// The λ of the branching factor.
const LAMBDA: f32 = 0.05;

/// The fewest rows whose measure is worth a task.
pub(super) const MEASURED_ROWS: usize = 256;

pub(super) struct Trails<'a> {
    index: &'a Index<'a>,
    parameters: Parameters,
    /// The rows that ants read.
    pub store: Restricted,
    /// What stands behind them.
    pub backing: Option<Store>,
    pub rule: Rule,
    /// Whether the two directions of an edge have separate trails.
    pub one_way: bool,
}

#[derive(Serialize, Deserialize)]
pub(super) struct SavedTrails {
    pub rows: Vec<[f32; LANES]>,
    backing: Option<Store>,
}

/// A marked edge in the fallback, with the logarithm of its weight.
#[derive(Clone, Copy)]
struct Rival {
    to: City,
    trail: f32,
    distance: i64,
    weight: f64,
}

impl<'a> Trails<'a> {
    /// Symmetric trails for I-Roulette. `floor` is the trail of an edge that is neither a candidate
    /// nor in the map.
    pub fn new(
        index: &'a Index<'a>,
        parameters: Parameters,
        store: Restricted,
        floor: f32,
    ) -> Self {
        let backing = (parameters.fallback == Fallback::PheromoneMap)
            .then(|| Store::Map(TrailMap::new(index.problem.cities(), floor)));
        Self { index, parameters, store, backing, rule: Rule::default(), one_way: false }
    }

    pub fn wheel(&self) -> Wheel<'_> {
        Wheel { rule: self.rule, ..self.store.wheel() }
    }

    /// Where an ant goes from a city whose candidates it has all visited. `None` if nowhere is left.
    pub fn fallback(&self, from: City, unvisited: &mut Unvisited) -> Option<City> {
        match &self.backing {
            Some(store) if self.parameters.fallback == Fallback::PheromoneMap => {
                self.heaviest(store, from, unvisited)
            }
            _ => self.index.nearest_unvisited(from, unvisited),
        }
    }

    /// The unvisited city of the greatest weight.
    ///
    /// All unmarked edges share one trail, so of those only the nearest can win. A nearer edge with
    /// a stronger trail outweighs them all the more, so the search skips only the fainter ones.
    fn heaviest(&self, store: &Store, from: City, unvisited: &mut Unvisited) -> Option<City> {
        let (problem, Parameters { alpha, beta, .. }) = (self.index.problem, self.parameters);
        let weight = |trail: f32, distance: i64| {
            alpha * f64::from(trail).ln() - beta * (distance as f64).max(LEAST_DISTANCE).ln()
        };
        let background = store.background();
        let (mut marked, mut faint) = (None::<Rival>, SmallVec::<[City; 64]>::new());
        store.marked(from, |to, trail| {
            if trail == background || !unvisited.contains(to) {
                return;
            }
            faint.extend((trail < background).then_some(to));
            let distance = problem.distance(from, to);
            // Most edges are both weaker and longer than the best, and need no logarithms.
            if marked.is_none_or(|best| trail > best.trail || distance < best.distance) {
                let rival = Rival { to, trail, distance, weight: weight(trail, distance) };
                marked = marked.filter(|best| best.weight >= rival.weight).or(Some(rival));
            }
        });
        faint.iter().for_each(|&city| unvisited.visit(city));
        let nearest = self.index.nearest_unvisited(from, unvisited);
        if !faint.is_empty() {
            unvisited.restore(&faint);
        }
        let Some(marked) = marked else { return nearest };
        let wins = |&to: &City| {
            problem.allows(from, to)
                && weight(background, problem.distance(from, to)) >= marked.weight
        };
        nearest.filter(wins).or(Some(marked.to))
    }

    /// Gives every edge this trail.
    pub fn reset(&mut self, trail: f32) {
        self.backing.iter_mut().for_each(|store| store.reset(trail));
        self.store.rewrite(self.parameters.alpha as f32, |row| row.fill(trail));
    }

    /// Deposits, then evaporates and clamps.
    pub fn update(&mut self, decay: Decay, layings: &[Laying]) {
        let rows = self.store.wheel().rows;
        self.backing.iter_mut().for_each(|store| store.update(decay, rows, layings));
        match self.backing.as_ref().filter(|store| store.fills_rows()) {
            Some(store) => self.store.rewrite(decay.alpha, |row| store.fill(row)),
            None => self.store.update(decay, |row| {
                lay_at(row.city, layings, |to, amount| row.deposit(to, amount))
            }),
        }
    }

    /// An edge's trail, if it has one.
    #[inline]
    pub fn trail(&self, [from, to]: [City; 2]) -> Option<f32> {
        let in_rows = self.store.trail(from, to);
        in_rows
            .or_else(|| self.store.trail(to, from).filter(|_| !self.one_way))
            .or_else(|| self.backing.as_ref().map(|store| store.trail(from, to)))
    }

    /// Changes one edge's trail. Returns the old one, unless nothing has changed.
    #[inline]
    pub fn adjust(&mut self, [a, b]: [City; 2], change: impl FnOnce(f32) -> f32) -> Option<f32> {
        let old = self.trail([a, b])?;
        let new = Some(change(old)).filter(|&new| new != old)?;
        let (alpha, count) = (self.parameters.alpha as f32, 2 - usize::from(self.one_way));
        let directions = |[a, b]: [City; 2]| [[a, b], [b, a]].into_iter().take(count);
        for [from, to] in directions([a, b]) {
            self.store.set(from, to, new, alpha);
            let Some(store) = &mut self.backing else { continue };
            if let Some(evicted) = store.set(self.store.wheel().rows, from, to, new) {
                directions(evicted)
                    .for_each(|[a, b]| self.store.set(a, b, store.background(), alpha));
            }
        }
        Some(old)
    }

    /// The mean λ-branching factor over the candidate edges: how many at a city stand out from its
    /// weakest. It comes to 2 when the trails hold one tour.
    pub fn branching(&self) -> f64 {
        let problem = self.index.problem;
        let branches = |city: usize| {
            let trails = self.store.lanes(city as City).map(|lane| lane.trail);
            let widen = |(least, most): (f32, f32), trail: f32| (least.min(trail), most.max(trail));
            let (least, most) = trails.clone().fold((f32::MAX, 0.0), widen);
            trails.filter(|&trail| trail >= least + LAMBDA * (most - least)).count()
        };
        let total: usize = in_parallel(|| {
            (0..problem.cities()).into_par_iter().with_min_len(MEASURED_ROWS).map(branches).sum()
        });
        // Here a row holds only the edges that leave a city, or only those that reach it.
        let sides = if self.one_way || problem.is_directed() { 2.0 } else { 1.0 };
        sides * total as f64 / problem.cities() as f64
    }

    pub fn size(&self) -> Size {
        let rows = self.store.size();
        match &self.backing {
            Some(store) if store.fills_rows() => store.size(),
            Some(map) => {
                let Size { entries, bytes } = map.size();
                Size { entries: rows.entries + entries, bytes: rows.bytes + bytes }
            }
            None => rows,
        }
    }

    pub fn save(&self) -> SavedTrails {
        SavedTrails { rows: self.store.trails(), backing: self.backing.clone() }
    }

    /// `None` if they do not fit.
    pub fn restore(&mut self, saved: SavedTrails) -> Option<()> {
        match (saved.backing, &mut self.backing) {
            (Some(saved), Some(fresh)) if saved.fits(fresh) => *fresh = saved,
            (None, None) => {}
            _ => return None,
        }
        self.store.restore(&saved.rows, self.parameters.alpha as f32)
    }
}

#[cfg(test)]
mod tests;
