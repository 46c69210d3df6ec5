//! The greedy edge heuristic: take the cheapest edges that close no cycle and give no city a third
//! edge. A nearest-neighbour walk then links the paths that they form.

use aco_simd_kernels::Walker;
use rayon::prelude::*;

use crate::ants::build_tour;
use crate::candidates::{Edge, Index, Nearness, Sets, ordered};
use crate::instance::{City, FixedEdges};
use crate::workers::{Interrupt, Interrupted, map_tasks};

/// One task collects the edges of this many items.
const BATCH: usize = 2048;

/// Edges are sorted by the leading bits of their cost alone, in one pass.
const BUCKET_BITS: u32 = 16;

/// The greedy tour of the edges that `offer` gives. `offer` is called with each item number below
/// `count`, and passes that item's edges and their costs to its second argument.
pub(crate) fn greedy_tour(
    index: &Index,
    count: usize,
    offer: impl Fn(usize, &mut dyn FnMut([City; 2], f32)) + Sync,
    interrupt: &Interrupt,
) -> Result<Vec<City>, Interrupted> {
    let (problem, cities) = (index.problem, index.problem.cities());
    let offers = map_tasks((0..count).into_par_iter().step_by(BATCH), |first| {
        let mut edges = Vec::new();
        for item in first..count.min(first + BATCH) {
            offer(item, &mut |[a, b], cost| {
                if Some(a.max(b)) != problem.gate() && !problem.fixed.contains(a, b) {
                    edges.push((ordered(cost) >> (32 - BUCKET_BITS), [a, b]));
                }
            });
        }
        edges
    });
    let ranked = by_bucket(offers);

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
    Ok(walker.path)
}

/// The greedy tour by the lengths of those `edges` that are `wanted`.
pub(crate) fn greedy_by_lengths(
    index: &Index,
    edges: &[Edge],
    wanted: impl Fn(&Edge) -> bool + Sync,
    interrupt: &Interrupt,
) -> Result<Vec<City>, Interrupted> {
    let offer = |at: usize, push: &mut dyn FnMut([City; 2], f32)| {
        if wanted(&edges[at]) {
            push(edges[at].cities, edges[at].length);
        }
    };
    greedy_tour(index, edges.len(), offer, interrupt)
}

/// The edges of all tasks, sorted by bucket. Within a bucket they keep their order. This counting
/// sort copies them once, where `sort_by_word` would hold two more copies of the set-up's longest list.
fn by_bucket(offers: Vec<Vec<(u32, [City; 2])>>) -> Vec<[City; 2]> {
    let buckets = || offers.iter().flatten().map(|edge| edge.0 as usize);
    let (least, most) =
        buckets().fold((usize::MAX, 0), |(least, most), at| (least.min(at), most.max(at)));
    let mut starts = vec![0u32; most.saturating_sub(least) + 2];
    buckets().for_each(|bucket| starts[bucket - least + 1] += 1);
    (1..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
    let mut ranked = vec![[0; 2]; starts[starts.len() - 1] as usize];
    for (bucket, edge) in offers.into_iter().flatten() {
        let start = &mut starts[bucket as usize - least];
        ranked[*start as usize] = edge;
        *start += 1;
    }
    ranked
}

/// The greedy tour by penalties considers this many of each city's first candidates.
const GREEDY_RANKS: usize = 6;

/// The greedy tour by distances considers edges up to this many times a city's local edge length.
pub(super) const GREEDY_REACH: f32 = 1.5;

pub(crate) fn greedy_by_penalties(
    index: &Index,
    nearness: &Nearness,
    interrupt: &Interrupt,
) -> Result<Vec<City>, Interrupted> {
    let Nearness { lists, penalties, .. } = nearness;
    let best_edges = |from: usize, push: &mut dyn FnMut([City; 2], f32)| {
        for to in lists.of(from as City).take(GREEDY_RANKS).map(|link| link.target()) {
            let length = index.problem.distance(from as City, to) as f32;
            push([from as City, to], length + (penalties[from] + penalties[to as usize]));
        }
    };
    greedy_tour(index, penalties.len(), best_edges, interrupt)
}
