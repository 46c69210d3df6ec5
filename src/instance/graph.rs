//! Instances in which some pairs of cities have no edge.
//!
//! The engines know only complete matrices. A missing edge is therefore stored as a *penalty*: a
//! distance above the length of any tour along real edges. The search avoids such edges as it avoids
//! any long one, and a tour that still holds one is refused here.

use std::sync::Arc;

use super::shortest_paths::Graph;
use super::{Geometry, Instance, check_matrix_size, legs};
use crate::error::Error;
use crate::settings::Route;

/// The weight of a pair without an edge.
pub(crate) const NO_EDGE: f64 = f64::INFINITY;

const OFFER: &str = "--revisit lets the route pass through cities again";

impl Instance {
    /// Lets the route pass through cities again: each distance of a matrix becomes that of the
    /// shortest path. It takes time in proportion to the cities times the edges. Between coordinates
    /// the direct way is the shortest, and nothing changes.
    ///
    /// ```
    /// use aco_simd::Instance;
    ///
    /// let none = f64::INFINITY;
    /// let road = Instance::from_matrix(&[[0.0, 1.0, none], [1.0, 0.0, 2.0], [none, 2.0, 0.0]])?;
    /// assert!(road.measure(&[0, 1, 2], false).is_err());
    /// let road = road.with_revisits()?;
    /// assert_eq!(road.measure(&[0, 1, 2], false)?.to_f64(), 6.0);
    /// assert_eq!(road.walk(&[0, 1, 2], false)?, [0, 1, 2, 1, 0]);
    /// # Ok::<(), aco_simd::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a matrix has fixed edges, which a shorter path would replace.
    pub fn with_revisits(self) -> Result<Self, Error> {
        let Geometry::Matrix { cities, symmetric, .. } = self.geometry else { return Ok(self) };
        if self.graph.is_some() {
            return Ok(self);
        }
        if !self.fixed_edges.is_empty() {
            return Err(Error::setting("revisit", "does not go with the instance's fixed edges"));
        }
        // Sums of integers are exact, where sums of decimal fractions are not.
        let scale = if self.units.is_exact() { self.units.scale() } else { 1.0 };
        let graph = Graph::new(cities, |from, to| match self.units.is_exact() {
            _ if !self.has_edge(from, to) => None,
            true => Some(self.geometry.distance(from, to) as f64),
            false => Some(self.weight(from, to)),
        });
        let mut weights = Vec::with_capacity(cities * cities);
        for from in 0..cities {
            for (to, distance) in graph.distances(from).into_iter().enumerate() {
                let is_known = symmetric && to < from;
                weights.push(if is_known { weights[to * cities + from] } else { distance / scale });
            }
        }
        let mut instance = self.reweighted(weights);
        instance.graph = Some(Arc::new(graph));
        instance.description += ", shortest paths between the cities";
        Ok(instance)
    }

    /// Every city that a tour comes to, in order: with those that it passes under
    /// [`Instance::with_revisits`], and with the start again at the end unless it is `open`.
    ///
    /// # Errors
    /// As [`Instance::measure`].
    pub fn walk(&self, tour: &[usize], open: bool) -> Result<Vec<usize>, Error> {
        self.check_edges(tour, open)?;
        Ok(self.walk_along(tour, open))
    }

    /// As [`Instance::walk`], for a tour that has been checked.
    pub(crate) fn walk_along(&self, tour: &[usize], open: bool) -> Vec<usize> {
        let onward = legs(tour, open).flat_map(|leg| self.passed(leg).into_iter().chain([leg[1]]));
        [tour[0]].into_iter().chain(onward).collect()
    }

    /// Whether a tour of this length, in integer units, joins two cities that have no edge. Early in
    /// a run, [`Progress::length`](crate::Progress::length) can be that of such a tour.
    pub fn needs_missing_edge(&self, length: i64) -> bool {
        self.penalty.is_some_and(|penalty| length >= penalty)
    }

    /// The cities that a leg passes between its ends.
    pub(crate) fn passed(&self, [from, to]: [usize; 2]) -> Vec<usize> {
        self.graph.as_ref().map_or(Vec::new(), |graph| graph.between(from, to))
    }

    pub(crate) fn allows_revisits(&self) -> bool {
        self.graph.is_some()
    }

    pub(crate) fn has_missing_edges(&self) -> bool {
        self.penalty.is_some()
    }

    fn has_edge(&self, from: usize, to: usize) -> bool {
        self.penalty.is_none_or(|penalty| self.geometry.distance(from, to) < penalty)
    }

    /// Keeps only the given edges, which go both ways if `two_way`. An
    /// edge without a weight of its own keeps the instance's.
    pub(crate) fn restricted_to(
        self,
        edges: &[([usize; 2], Option<f64>)],
        two_way: bool,
    ) -> Result<Self, String> {
        let cities = self.cities();
        check_matrix_size(cities)?;
        let mut weights = without_edges(cities);
        for &([a, b], weight) in edges.iter().filter(|([a, b], _)| a != b) {
            for (from, to) in [(a, b), (b, a)].into_iter().take(if two_way { 2 } else { 1 }) {
                let cell = &mut weights[from * cities + to];
                *cell = cell.min(weight.unwrap_or_else(|| self.weight(from, to)));
            }
        }
        Ok(self.reweighted(weights))
    }

    /// The same cities with other distances.
    fn reweighted(mut self, weights: Vec<f64>) -> Self {
        let weighted = Self::weighted(self.cities(), weights);
        if let Geometry::Points { points, .. } = self.geometry {
            self.coordinates.get_or_insert(points);
        }
        let is_new = |warning: &String| !self.warnings.contains(warning);
        let warnings: Vec<_> = weighted.warnings.into_iter().filter(is_new).collect();
        self.warnings.extend(warnings);
        Self {
            geometry: weighted.geometry,
            units: weighted.units,
            penalty: weighted.penalty,
            ..self
        }
    }

    /// Refuses a list that is no tour, or that needs a missing edge.
    pub(crate) fn check_edges(&self, tour: &[usize], open: bool) -> Result<(), Error> {
        self.check_tour(tour)?;
        match self.missing_leg(tour, open) {
            Some(leg) => Err(Error::Invalid(format!("the tour needs {leg}"))),
            None => Ok(()),
        }
    }

    /// Refuses the result of a search that found no tour along the edges.
    pub(crate) fn check_result(&self, tour: &[usize], open: bool) -> Result<(), Error> {
        match self.missing_leg(tour, open) {
            Some(leg) => Err(Error::NoTour(format!(
                "found no route along the given edges, though a longer search may: the best needs {leg}"
            ))),
            None => Ok(()),
        }
    }

    /// The first missing edge of a tour, as a message ends on it.
    fn missing_leg(&self, tour: &[usize], open: bool) -> Option<String> {
        let leg = legs(tour, open).find(|&[from, to]| !self.has_edge(from, to))?;
        let [from, to] = leg.map(|city| self.label(city));
        Some(match self.graph {
            Some(_) => format!("a way from {from} to {to}, and there is none even with --revisit"),
            None => format!("an edge from {from} to {to}, and there is none; {OFFER}"),
        })
    }

    /// Refuses, before any search, a route that the edges plainly do not allow.
    pub(crate) fn check_connections(&self, route: Route) -> Result<(), Error> {
        if !self.has_missing_edges() {
            return Ok(());
        }
        let cause = self.unreachable_pair(route).or_else(|| self.dead_end(route));
        cause.map_or(Ok(()), |cause| Err(Error::NoTour(cause)))
    }

    fn unreachable_pair(&self, route: Route) -> Option<String> {
        let (start, end) = if route.open { (route.start, route.end) } else { (Some(0), Some(0)) };
        let leads = |from, to| self.has_edge(from, to);
        let from_start = || Some([start?, self.first_unreached(start?, leads)?]);
        let to_end = || Some([self.first_unreached(end?, |a, b| leads(b, a))?, end?]);
        let apart = || Some([0, self.first_unreached(0, |a, b| leads(a, b) || leads(b, a))?]);
        let [from, to] = from_start().or_else(to_end).or_else(apart)?.map(|city| self.label(city));
        Some(format!("no edges lead from {from} to {to}, so there is no route even with --revisit"))
    }

    fn first_unreached(&self, start: usize, leads: impl Fn(usize, usize) -> bool) -> Option<usize> {
        let mut unreached: Vec<_> = (0..self.cities()).filter(|&city| city != start).collect();
        let mut frontier = vec![start];
        while let Some(from) = frontier.pop() {
            frontier.extend(unreached.extract_if(.., |&mut to| leads(from, to)));
        }
        unreached.first().copied()
    }

    /// A city with one neighbour can only be an end of an open path.
    fn dead_end(&self, route: Route) -> Option<String> {
        let cities = self.cities();
        let only_neighbour = |city: usize| {
            let is_next = |&to: &usize| self.has_edge(city, to) || self.has_edge(to, city);
            let mut neighbours = (0..cities).filter(|&to| to != city).filter(is_next);
            neighbours.next().filter(|_| cities > 2 && neighbours.next().is_none())
        };
        let ends = if route.open { &[route.start, route.end][..] } else { &[] };
        let free_ends = ends.iter().filter(|end| end.is_none()).count();
        let inner = (0..cities).filter(|&city| !ends.contains(&Some(city)));
        let pair = inner.filter_map(|city| Some([city, only_neighbour(city)?])).nth(free_ends)?;
        let [city, neighbour] = pair.map(|city| self.label(city));
        Some(format!(
            "{city} is joined to {neighbour} alone, so no route visits each city just once; {OFFER}"
        ))
    }
}

/// A full matrix of weights in which no pair has an edge yet.
pub(crate) fn without_edges(cities: usize) -> Vec<f64> {
    let mut weights = vec![NO_EDGE; cities * cities];
    weights.iter_mut().step_by(cities + 1).for_each(|diagonal| *diagonal = 0.0);
    weights
}
