//! The candidates as releases 0.1 and 0.2 chose them. Their checkpoints hold trails by lane, and only
//! these lists tell which edges those are on. No search uses them, so they must never change.
//!
//! The choice of neighbours, the rule for ties and the schedule of the ascent are repeated here, so that
//! the search is free to change its own. The box tree, the neighbours of vectors and the ascent's rounds
//! are shared. `checkpoint/tests.rs` pins what comes out.

use super::alpha::{Alphas, Nearness};
use super::ascent::{Ascent, StepSchedule};
use super::forest::Forest;
use super::pricing::{add_cheapest, add_tree, connected};
use super::sparse::SparseGraph;
use crate::candidates::index::Closest;
use crate::candidates::{Index, Lists};
use crate::instance::{City, Link};
use crate::workers::{Interrupt, Interrupted, Ranks};

/// Longer lists came from a scan, and not from the box tree.
const MAX_SEARCHED: usize = 128;

/// The edges of a city in the ascent's graph.
const NEAREST: usize = 8;
const NEAREST_IN_MATRIX: usize = 20;
const PER_QUADRANT: usize = 2;

const SCHEDULE: StepSchedule = StepSchedule { rounds: 250, first_step: 0.3, last_step: 0.004 };

/// The candidates that a city kept.
const WIDTH: usize = 16;

/// Each city's `count` nearest cities, nearest first.
pub(crate) fn released_nearest(
    index: &Index,
    count: usize,
    interrupt: &Interrupt,
) -> Result<Lists, Interrupted> {
    Lists::new(index.problem.cities(), count, interrupt, |from, list| {
        nearest(index, from, count, list)
    })
}

/// The candidates by α-nearness.
pub(crate) fn released_nearness(
    index: &Index,
    most_rounds: usize,
    interrupt: &Interrupt,
) -> Result<Nearness, Interrupted> {
    let count = if index.tree.is_some() { NEAREST } else { NEAREST_IN_MATRIX };
    let width = count + 4 * PER_QUADRANT;
    let lists = Lists::new(index.problem.cities(), width, interrupt, |from, list| {
        nearest(index, from, count, list);
        index.add_quadrant_neighbours(from, PER_QUADRANT, list);
    })?;
    let mut graph = connected(index, SparseGraph::of_lists(index, lists), interrupt)?;
    let (mut forest, alone) = (Forest::new(&graph), &Ranks::new(None));
    let mut ascent = Ascent::new(&graph, &mut forest);
    let schedule = StepSchedule { rounds: SCHEDULE.rounds.min(most_rounds), ..SCHEDULE };
    ascent.climb(&graph, &mut forest, schedule, alone, interrupt)?;
    if index.scans_pairs() {
        add_tree(index, &mut graph, &ascent.penalties, interrupt)?;
        add_cheapest(index, &mut graph, &ascent.penalties, interrupt)?;
        forest = Forest::new(&graph);
        let schedule = StepSchedule { first_step: schedule.first_step / 2.0, ..schedule };
        ascent.climb(&graph, &mut forest, schedule, alone, interrupt)?;
    }
    let alphas = Alphas::new(&graph, forest, ascent.penalties);
    Nearness::rank(index.problem, graph, alphas, WIDTH, interrupt)
}

fn nearest(index: &Index, from: City, count: usize, list: &mut Vec<Link>) {
    let problem = index.problem;
    if Some(from) == problem.gate() {
        return;
    }
    let usable =
        |&to: &City| to != from && Some(to) != problem.gate() && !problem.fixed.contains(from, to);
    let link = |to: City| Link::new(problem.distance(from, to), to);
    if let Some(tree) = index.tree.as_ref().filter(|_| count <= MAX_SEARCHED) {
        let wanted = count + 1 + problem.fixed.partners(from).count();
        let mut found = [(f64::INFINITY, 0); MAX_SEARCHED + 3];
        let mut probe = Closest { found: &mut found[..wanted], len: 0 };
        tree.search(index.backend, from, &mut probe);
        list.extend(probe.cities().filter(usable).take(count).map(link));
        return list.sort_by_key(|link| link.cost());
    }
    match index.neighbours.as_ref().filter(|lists| count <= lists.width()) {
        Some(lists) => list.extend(lists.of(from).filter(|near| usable(&near.target()))),
        None => list.extend(problem.reach(from).filter(usable).map(link)),
    }
    list.sort_unstable_by_key(|link| (link.cost(), link.target().wrapping_sub(from)));
    list.truncate(count);
}
