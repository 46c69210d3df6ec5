//! Contracting the best tour to the part that a cell can change.
//!
//! A tour edge is *free* if both of its cities are in the cell and it is not fixed. Each stretch of
//! other edges is contracted into one fixed edge. With the cell `{b, c, d, g, h}`, the tour
//! `a-b-c-d-e-f-g-h-a` becomes `b-c-d=g-h=b`, where `=` is fixed. Any tour of that small problem
//! expands to a tour of the whole, which is shorter by as much.

use serde::{Deserialize, Serialize};

use crate::instance::{City, Problem, edges_of};
use crate::tour::{IndexedTour, RankedSet};
use crate::workers::sort_by_word;

/// The best tour as one region sees it. `order` and `fixed` use *local* numbers: a city's local
/// number is its place in `cities`.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct ContractedTour {
    /// The cities that have a free edge, by their numbers in the whole problem, ascending.
    pub cities: Vec<City>,
    /// The contracted tour.
    pub order: Vec<City>,
    /// The edges that stand for the stretches outside the cell, and the problem's own fixed edges.
    pub fixed: Vec<[City; 2]>,
}

impl ContractedTour {
    /// Contracts `tour` to a `cell`. `None` if too few edges are free for a second tour to exist.
    pub fn new(problem: &Problem, tour: &IndexedTour, cell: &[City]) -> Option<Self> {
        // The gate belongs to every cell, so that a path's end can move within its own.
        let inside = RankedSet::new(cell.iter().copied().chain(problem.gate()));
        let is_free = |[a, b]: [City; 2]| inside.rank(b).is_some() && !problem.fixed.contains(a, b);
        // Each city's position, number, and whether its edge to the next city is free.
        let (mut cities, mut stops) = (Vec::new(), Vec::new());
        for city in inside.iter() {
            let [before, after] = tour.neighbours(city).map(|other| is_free([city, other]));
            // A problem without coordinates keeps all its cities, since a subset of them would need
            // a matrix of its own.
            if before || after || !problem.has_coordinates() {
                stops.push((tour.position(city), cities.len() as City, after));
                cities.push(city);
            }
        }
        if stops.iter().filter(|stop| stop.2).count() < 2 || cities.len() < 4 {
            return None;
        }
        sort_by_word(&mut stops, |stop| stop.0);
        let order: Vec<City> = stops.iter().map(|stop| stop.1).collect();
        let fixed = edges_of(&order).zip(&stops).filter(|(_, stop)| !stop.2).map(|pair| pair.0);
        let fixed = fixed.collect();
        Some(Self { cities, order, fixed })
    }

    /// Whether the city numbers of a saved contraction are in range.
    pub fn fits(&self, problem: &Problem) -> bool {
        let count = self.cities.len();
        count >= 4
            && self.cities.is_sorted_by(|a, b| a < b)
            && (self.cities[count - 1] as usize) < problem.cities()
            && (problem.has_coordinates() || count == problem.cities())
            && self
                .order
                .iter()
                .chain(self.fixed.as_flattened())
                .all(|&city| (city as usize) < count)
    }
}
