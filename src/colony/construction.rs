//! Ants that build whole tours.

use aco_simd_kernels::{Unvisited, Walker};

use super::trails::Trails;
use crate::candidates::Index;
use crate::instance::{City, FixedEdges, Problem};
use crate::workers::Interrupt;

/// Steps between two looks at the interrupt.
const POLL_INTERVAL: usize = 1024;

const CITY_LEFT: &str = "an unfinished tour has a city left";

/// Has each of the restarted `walkers` build a tour. `None` if interrupted.
pub(super) fn build_tours(
    problem: &Problem,
    trails: &Trails,
    walkers: &mut [Walker],
    interrupt: &Interrupt,
) -> Option<()> {
    let wheel = trails.store.wheel();
    if !problem.fixed.is_empty() || problem.gate().is_some() {
        return walkers.iter_mut().try_for_each(|walker| {
            build_tour(problem, &problem.fixed, walker, interrupt, |walker, city| {
                wheel.choose(walker, city).or_else(|| trails.fallback(city, &mut walker.unvisited))
            })
        });
    }
    let fallback =
        |from, unvisited: &mut Unvisited| trails.fallback(from, unvisited).expect(CITY_LEFT);
    for walker in walkers.iter_mut() {
        let start = walker.below(problem.cities());
        walker.visit(start as City);
    }
    (1..problem.cities()).step_by(POLL_INTERVAL).try_for_each(|done| {
        wheel.walk(walkers, POLL_INTERVAL.min(problem.cities() - done), &fallback);
        (!interrupt.is_due()).then_some(())
    })
}

/// Has a restarted `walker` build a tour that holds the `fixed` edges, with `choose` for the free
/// ones. `None` if interrupted.
pub(super) fn build_tour(
    problem: &Problem,
    fixed: &FixedEdges,
    walker: &mut Walker,
    interrupt: &Interrupt,
    mut choose: impl FnMut(&mut Walker, City) -> Option<City>,
) -> Option<()> {
    let cities = problem.cities() as City;
    let random_entry = |walker: &mut Walker| {
        let first = walker.below(cities as usize) as City;
        (first..cities)
            .chain(0..first)
            .find(|&city| fixed.is_entry(city) && walker.unvisited.contains(city))
    };
    // A fixed path is entered at an end, so the cities within it are never on offer.
    (0..cities)
        .filter(|&city| fixed.is_interior(city))
        .for_each(|city| walker.unvisited.visit(city));
    // No search finds the gate, so the tour starts with the gate's own path.
    let mut next = match problem.gate() {
        Some(gate) if fixed.is_interior(gate) => fixed.path(gate).last(),
        Some(gate) => Some(gate),
        None => random_entry(walker),
    };
    for step in 1.. {
        fixed.path(next.unwrap_or(0)).for_each(|city| walker.visit(city));
        let city = walker.path[walker.path.len() - 1];
        if walker.path.len() == cities as usize {
            break;
        }
        if step % POLL_INTERVAL == 0 && interrupt.is_due() {
            return None;
        }
        next = if Some(city) == problem.gate() {
            random_entry(walker)
        } else {
            Some(choose(walker, city).expect(CITY_LEFT))
        };
    }
    Some(())
}

/// The tour that always goes to the nearest unvisited city. `None` if interrupted.
pub(super) fn nearest_neighbour_tour(
    index: &Index,
    seed: u64,
    interrupt: &Interrupt,
) -> Option<Vec<City>> {
    let mut walker = Walker::new(index.problem.cities(), index.problem.cities());
    walker.restart(seed);
    build_tour(index.problem, &index.problem.fixed, &mut walker, interrupt, |walker, city| {
        index.nearest_unvisited(city, &mut walker.unvisited)
    })?;
    Some(walker.path)
}
