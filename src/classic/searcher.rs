//! One worker's local search on its ants' tours.

use std::cell::Cell;

use aco_simd_kernels::Link;

use super::colony::Colony;
use super::search::Search;
use super::tour_edges::TourEdges;
use crate::ants::stream;
use crate::candidates::Index;
use crate::instance::{City, Problem};
use crate::local_search::{Improver, ThreeOptSearch};
use crate::tour::LinkedTour;

/// One worker's memory for the search. Only the part that the search uses grows.
pub(crate) struct Searcher {
    three_opt: ThreeOptSearch,
    tour: LinkedTour,
    improver: Improver,
}

impl Searcher {
    pub fn new(index: &Index) -> Self {
        Self {
            three_opt: ThreeOptSearch::new(index.backend),
            tour: LinkedTour::new(index.backend),
            improver: Improver::new(index.backend, 0),
        }
    }

    /// Improves the tour that an `ant` has `built`, and returns its new length.
    pub fn improve(&mut self, colony: &Colony, ant: usize, built: &[City]) -> i64 {
        let Colony { parameters, settled, interrupt, .. } = colony;
        match &colony.search {
            Search::None => colony.index.problem.length(built),
            Search::ThreeOpt(neighbourhood, rule) => {
                let length = self.three_opt.load(neighbourhood, built);
                let (seed, settled) =
                    (stream(parameters.seed, length as u64, ant), &settled.neighbours);
                length - self.three_opt.improve(neighbourhood, *rule, seed, settled, interrupt)
            }
            Search::Sequential(graph, moves) => {
                let length = self.load(colony.index.problem, built);
                self.wake(settled);
                let settled = |a, b| settled.holds(a, b);
                length - self.improver.improve(&mut self.tour, graph, *moves, settled, interrupt)
            }
        }
    }

    /// Writes the tour that [`Self::improve`] has made of the one that was `built`.
    pub fn store(&mut self, search: &Search, built: &[City], order: &mut Vec<City>) {
        match search {
            Search::None => built.clone_into(order),
            Search::ThreeOpt(..) => self.three_opt.store(order),
            Search::Sequential(..) => self.tour.store(order),
        }
    }

    /// Loads a tour, and returns its length. The search graph's costs are plain distances, so each is
    /// worked out once.
    fn load(&mut self, problem: &Problem, order: &[City]) -> i64 {
        let length = Cell::new(0);
        self.improver.resize(order.len());
        self.tour.load(order, |a, b| {
            let distance = problem.distance(a, b);
            length.set(length.get() + distance);
            if problem.fixed.contains(a, b) { Link::FIXED } else { distance }
        });
        length.get()
    }

    /// Wakes the cities whose neighbours are not those of the `settled` tour: all, if there is none.
    fn wake(&mut self, settled: &TourEdges) {
        if settled.neighbours.is_empty() {
            return self.improver.wake_all();
        }
        for (city, &[a, b]) in (0..).zip(&settled.neighbours) {
            let [c, d] = self.tour.neighbours(city);
            // Two pairs with one sum are the same if they share a city.
            if (a + b != c + d) | ((a != c) & (a != d)) {
                self.improver.wake(city);
            }
        }
    }
}
