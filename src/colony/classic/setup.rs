//! Putting a colony together from its recipe.

use aco_simd_kernels::Rule;

use super::Colony;
use crate::candidates::{Index, Lists, Nearness, Rounds, SearchGraph, lower_bound};
use crate::colony::construction::nearest_neighbour_tour;
use crate::colony::recipe::Method;
use crate::colony::rules::{self, Yardsticks, bound_heuristic};
use crate::colony::storage::Storage;
use crate::colony::track::Track;
use crate::colony::trails::{LEAST_DISTANCE, Trails};
use crate::colony::{Recipe, Start};
use crate::instance::{Link, Problem};
use crate::local_search::Moves;
use crate::pheromone::{Dense, Disassembled, Restricted, Sparse, Store, TOP_HEURISTIC, Triplets};
use crate::settings::Selection;
use crate::tour::Measured;
use crate::workers::{Interrupt, both};

/// Neighbours that local search tries, as in the book of Dorigo and Stützle.
const SEARCH_NEIGHBOURS: usize = 20;

/// Neighbours for Lin-Kernighan chains, whose work grows with their fourth power.
const CHAIN_NEIGHBOURS: usize = 6;

/// Offers `best` the nearest-neighbour tour on the way. `None` if interrupted.
pub(super) fn colony<'a>(
    Start { index, parameters, interrupt, .. }: Start<'a, '_>,
    recipe: &Recipe,
    is_measured: bool,
    best: &mut Measured,
) -> Option<Colony<'a>> {
    let (problem, cities) = (index.problem, index.problem.cities());
    let width = parameters.width(cities);
    let is_chain = Moves::of(parameters.local_search).is_some_and(|moves| moves.depth > 1);
    let neighbours = if is_chain { CHAIN_NEIGHBOURS } else { SEARCH_NEIGHBOURS };
    let (order, lists) = both(
        || nearest_neighbour_tour(index, parameters.seed, interrupt),
        || index.nearest_lists(width.max(neighbours), interrupt),
    );
    let order = order?;
    let reference = problem.length(&order);
    best.offer(reference, &order);
    let lists = lists?;
    let graph = SearchGraph::nearest(problem, &lists, neighbours, interrupt)?;
    let (rows, bound) = match recipe.method {
        Method::TreeSearch { zeta, .. } => {
            drop(lists);
            (rows_by_bound(index, width, zeta, interrupt)?, lower_bound(index, interrupt)?)
        }
        _ => (rows_by_distance(index, lists, width, parameters.beta), 0),
    };

    let rules = rules::new(recipe, &parameters, problem, Yardsticks { reference, bound });
    let mut trails = Trails::new(index, parameters, rows, rules.floor());
    trails.backing = store(recipe, problem).or(trails.backing);
    trails.rule =
        Rule { proportional: recipe.selection == Selection::Roulette, greed: recipe.q0 as f32 };
    trails.one_way = recipe.one_way;
    trails.reset(rules.start());
    let Recipe { ants, deposit, wake, .. } = *recipe;
    let settled = Track::default();
    Some(Colony {
        parameters,
        ants,
        deposit,
        wake,
        settled,
        is_measured,
        index,
        graph,
        rules,
        trails,
        interrupt,
    })
}

/// Rows of the nearest cities, with η = 1 / distance.
fn rows_by_distance(index: &Index, lists: Lists, width: usize, beta: f64) -> Restricted {
    Restricted::new(index.backend, index.problem.cities(), lists, width, |nearest, link| {
        let distance = |link: Link| (link.cost() as f64).max(LEAST_DISTANCE);
        (TOP_HEURISTIC * (distance(nearest) / distance(link)).powf(beta)) as f32
    })
}

/// Rows of the edges that raise the Held-Karp bound least, with the weights of equation 3.13.
fn rows_by_bound(
    index: &Index,
    width: usize,
    zeta: f64,
    interrupt: &Interrupt,
) -> Option<Restricted> {
    let (problem, cities) = (index.problem, index.problem.cities());
    let nearness = Nearness::new(index, Rounds::AtMost(usize::MAX), interrupt)?;
    let width = width.min(nearness.lists.width());
    let lists = Lists::new(cities, width, interrupt, |from, list| {
        list.extend(nearness.lists.of(from).filter(|link| problem.allows(from, link.target())));
    })?;
    let mut rows = Restricted::new(index.backend, cities, lists, width, |_, link| {
        bound_heuristic(link.cost() as f64 / f64::from(Nearness::ALPHA_UNITS))
    });
    rows.blend = Some(zeta as f32);
    Some(rows)
}

/// The store that fills the rows, unless they hold the trails themselves.
fn store(recipe: &Recipe, problem: &Problem) -> Option<Store> {
    let cities = problem.cities();
    Some(match recipe.storage {
        Storage::Restricted => return None,
        Storage::Dense => Store::Dense(Dense::new(cities)),
        Storage::Sparse => Store::Sparse(Sparse::new(cities, 1.0)),
        Storage::Disassembled(retention) => {
            Store::Disassembled(Disassembled::new(cities, retention))
        }
        Storage::Triplets { capacity, conflicts, victim } => {
            let slots = ((capacity * cities as f64) as usize).max(1);
            Store::Triplets(Triplets::new(cities, slots, conflicts, victim, !recipe.one_way))
        }
    })
}
