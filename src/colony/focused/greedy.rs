//! The greedy tour: take the cheapest edges that fit, then link the paths that they form.

use aco_simd_kernels::Walker;
use rayon::prelude::*;

use crate::candidates::{Index, Sets};
use crate::colony::construction::build_tour;
use crate::instance::{City, FixedEdges};
use crate::workers::{Interrupt, map_tasks};

/// The tasks that collect the edges.
const TASKS: usize = 256;

/// Edges are sorted by the leading bits of their cost alone, in one pass.
const BUCKET_BITS: u32 = 16;

/// `offer` gets each number below `count`, and pushes some edges with their costs. `None` if
/// interrupted.
pub(super) fn greedy_tour(
    index: &Index,
    count: usize,
    offer: impl Fn(usize, &mut dyn FnMut([City; 2], f32)) + Sync,
    interrupt: &Interrupt,
) -> Option<Vec<City>> {
    let (problem, cities) = (index.problem, index.problem.cities());
    let offers = map_tasks((0..TASKS).into_par_iter(), |task| {
        let mut edges = Vec::new();
        for item in task * count / TASKS..(task + 1) * count / TASKS {
            offer(item, &mut |[a, b], cost| {
                if Some(a.max(b)) != problem.gate() && !problem.fixed.contains(a, b) {
                    edges.push((bucket(cost), [a, b]));
                }
            });
        }
        edges
    });
    let mut starts = vec![0; (1 << BUCKET_BITS) + 1];
    offers.iter().flatten().for_each(|edge| starts[edge.0 + 1] += 1);
    (1..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
    let mut ranked = vec![[0; 2]; starts[1 << BUCKET_BITS]];
    for (bucket, edge) in offers.into_iter().flatten() {
        ranked[starts[bucket]] = edge;
        starts[bucket] += 1;
    }

    let (mut sets, mut degrees) = (Sets::new(cities), vec![0u8; cities]);
    let fits = |&[a, b]: &[City; 2]| {
        let fits = degrees[a as usize] < 2 && degrees[b as usize] < 2 && sets.join(a, b);
        [a, b].into_iter().for_each(|city| degrees[city as usize] += u8::from(fits));
        fits
    };
    let fixed = (0..cities as City).flat_map(|a| problem.fixed.partners(a).map(move |b| [a, b]));
    let edges: Vec<[City; 2]> = fixed.chain(ranked).filter(fits).collect();
    let paths =
        FixedEdges::new(cities, &edges, problem.is_directed()).expect("paths fit in a tour");
    let mut walker = Walker::new(cities, cities);
    build_tour(problem, &paths, &mut walker, interrupt, |walker, city| {
        index.nearest_unvisited(city, &mut walker.unvisited)
    })?;
    Some(walker.path)
}

/// The leading bits of a float, as an integer of the same order.
fn bucket(cost: f32) -> usize {
    let bits = cost.to_bits();
    ((bits ^ ((bits as i32 >> 31) as u32 | 1 << 31)) >> (32 - BUCKET_BITS)) as usize
}
