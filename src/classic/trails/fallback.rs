//! Where an ant goes when it has visited every candidate of its city.
//!
//! The rules that weigh trails are defined as scans of all cities (figure 3.20 of the book; sections
//! 2.2 and 3.3 of Peake et al.). But all unmarked edges share one trail, so among those the weight
//! falls with the distance, and only the nearest need a look.

use aco_simd_kernels::{Unvisited, Walker};
use smallvec::SmallVec;

use super::{LEAST_DISTANCE, Trails};
use crate::classic::pheromone::Store;
use crate::engine::Parameters;
use crate::instance::City;
use crate::settings::Fallback;

/// A roulette that is still open after this many searches for the nearest city scans the rest.
const MAX_SEARCHES: usize = 64;

/// A random number above 0 and at most 1.
pub(crate) fn uniform(walker: &mut Walker) -> f64 {
    const STEPS: usize = 1 << 30;
    (walker.below(STEPS) + 1) as f64 / STEPS as f64
}

/// A marked edge, with the logarithm of its weight.
#[derive(Clone, Copy)]
struct MarkedEdge {
    to: City,
    trail: f32,
    distance: i64,
    weight: f64,
}

impl Trails<'_> {
    /// Whether the fallback draws random numbers, and so needs [`Self::fall_back`].
    pub fn has_random_fallback(&self) -> bool {
        self.parameters.fallback == Fallback::Roulette
    }

    /// Any fallback. `None` if nowhere is left.
    pub fn fall_back(&self, from: City, walker: &mut Walker) -> Option<City> {
        match &self.backing {
            Some(store) if self.has_random_fallback() => self.roulette(store, from, walker),
            _ => self.fallback(from, &mut walker.unvisited),
        }
    }

    /// A fallback that draws no random numbers. `None` if nowhere is left.
    pub fn fallback(&self, from: City, unvisited: &mut Unvisited) -> Option<City> {
        match &self.backing {
            Some(store) if self.parameters.fallback == Fallback::PheromoneMap => {
                self.heaviest(store, from, unvisited)
            }
            _ => self.index.nearest_unvisited(from, unvisited),
        }
    }

    fn log_weight(&self, trail: f32, distance: i64) -> f64 {
        let Parameters { alpha, beta, .. } = self.parameters;
        alpha * f64::from(trail).ln() - beta * (distance as f64).max(LEAST_DISTANCE).ln()
    }

    /// The unvisited city of the greatest weight. A marked edge that is nearer than the nearest unmarked
    /// one, with a stronger trail, outweighs that anyway. So the search skips only the fainter ones.
    fn heaviest(&self, store: &Store, from: City, unvisited: &mut Unvisited) -> Option<City> {
        let (problem, background) = (self.index.problem, store.background());
        let (mut marked, mut faint) = (None::<MarkedEdge>, SmallVec::<[City; 64]>::new());
        store.marked(from, |to, trail| {
            if trail == background || !unvisited.contains(to) {
                return;
            }
            faint.extend((trail < background).then_some(to));
            let distance = problem.distance(from, to);
            // Most edges are both weaker and longer than the best, and need no logarithms.
            if marked.is_none_or(|best| trail > best.trail || distance < best.distance) {
                let marked_edge =
                    MarkedEdge { to, trail, distance, weight: self.log_weight(trail, distance) };
                marked =
                    marked.filter(|best| best.weight >= marked_edge.weight).or(Some(marked_edge));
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
                && self.log_weight(background, problem.distance(from, to)) >= marked.weight
        };
        nearest.filter(wins).or(Some(marked.to))
    }

    /// I-Roulette over all unvisited cities. A random number is at most 1, so the search ends at the
    /// first unmarked edge whose whole weight is below the best product.
    fn roulette(&self, store: &Store, from: City, walker: &mut Walker) -> Option<City> {
        let (problem, background) = (self.index.problem, store.background());
        let (mut best, mut drawn) = ((f64::NEG_INFINITY, None), Vec::new());
        // Returns whether the edge had a chance.
        let mut draw = |to: City, trail: f32, walker: &mut Walker| {
            let weight = self.log_weight(trail, problem.distance(from, to));
            let has_chance = problem.allows(from, to) && weight > best.0;
            let product = weight + uniform(walker).ln();
            if has_chance && product > best.0 {
                best = (product, Some(to));
            }
            walker.unvisited.visit(to);
            drawn.push(to);
            has_chance
        };
        store.marked(from, |to, trail| {
            if trail != background && walker.unvisited.contains(to) {
                draw(to, trail, walker);
            }
        });
        // In a matrix, each search is a scan itself.
        let searches = if problem.has_coordinates() { MAX_SEARCHES } else { 0 };
        let is_open = (0..searches).all(|_| {
            let nearest = self.index.nearest_unvisited(from, &mut walker.unvisited);
            nearest.is_some_and(|to| draw(to, background, walker))
        });
        if is_open {
            let rest: Vec<City> = walker.unvisited.iter().collect();
            rest.into_iter().for_each(|to| _ = draw(to, background, walker));
        }
        walker.unvisited.restore(&drawn);
        best.1
    }
}
