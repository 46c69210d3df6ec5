//! The first good tour: take the best edges that fit, then link the paths that they form.

use aco_simd_kernels::Walker;
use rayon::prelude::*;

use crate::candidates::{Index, Nearness, Sets};
use crate::colony::construction::build_tour;
use crate::instance::{City, FixedEdges};
use crate::workers::{Interrupt, in_parallel};

/// Edges of a worse rank than this are left to the linking.
const RANKS: usize = 6;

/// `None` if interrupted.
pub(super) fn greedy_tour(
    index: &Index,
    nearness: &Nearness,
    interrupt: &Interrupt,
) -> Option<Vec<City>> {
    let (problem, cities) = (index.problem, index.problem.cities());
    let offers = (0..cities as City).into_par_iter().flat_map_iter(|from| {
        let free = nearness.lists.of(from).take(RANKS).map(|link| link.target());
        let edges = free
            .filter(move |&to| Some(from.max(to)) != problem.gate())
            .chain(problem.fixed.partners(from));
        edges.map(move |to| (nearness.costs.in_tour(from, to), [from.min(to), from.max(to)]))
    });
    let mut ranked: Vec<(i64, [City; 2])> = in_parallel(|| offers.collect());
    in_parallel(|| ranked.par_sort_unstable());
    let (mut sets, mut degrees) = (Sets::new(cities), vec![0u8; cities]);
    let mut fits = |&[a, b]: &[City; 2]| {
        let fits = degrees[a as usize] < 2 && degrees[b as usize] < 2 && sets.join(a, b);
        [a, b].into_iter().for_each(|city| degrees[city as usize] += u8::from(fits));
        fits
    };
    let edges: Vec<[City; 2]> = ranked.into_iter().map(|edge| edge.1).filter(&mut fits).collect();
    let paths =
        FixedEdges::new(cities, &edges, problem.is_directed()).expect("paths fit in a tour");
    let mut walker = Walker::new(cities, cities);
    build_tour(problem, &paths, &mut walker, interrupt, |walker, city| {
        index.nearest_unvisited(city, &mut walker.unvisited)
    })?;
    Some(walker.path)
}
