//! A first tour for an asymmetric problem: the cheapest assignment of a successor to every place,
//! with its cycles patched into one (Karp 1979).
//!
//! Where many arcs cost the same, as in scheduling, no short candidate list holds the right ones.
//! There the assignment is nearly a tour already.

use crate::candidates::Sets;
use crate::instance::{City, Problem};
use crate::workers::Interrupt;

/// The work is cubic at worst, which up to here is no more than the rest of the set-up.
const MAX_PLACES: usize = 1500;

const NONE: usize = usize::MAX;

pub(super) fn suits(problem: &Problem) -> bool {
    problem.is_directed() && problem.cities() <= 2 * MAX_PLACES
}

/// `None` if interrupted.
pub(super) fn patched_assignment(problem: &Problem, interrupt: &Interrupt) -> Option<Vec<City>> {
    let places = problem.cities() / 2;
    let (departure, arrival) = (|place| 2 * place as City + 1, |place| 2 * place as City);
    // More than any tour is long, so that no loop is taken and every fixed arc is.
    let huge = (problem.longest_distance() + 1) * places as i64;
    let cost = |from: usize, to: usize| match (departure(from), arrival(to)) {
        _ if from == to => huge,
        (from, to) if problem.fixed.contains(from, to) => -huge,
        (from, to) => problem.distance(from, to),
    };
    let mut before = cheapest_assignment(places, cost, interrupt)?;
    patch(&mut before, cost, interrupt)?;
    let backwards = std::iter::successors(Some(0), |&place| Some(before[place])).take(places);
    Some(backwards.flat_map(|place| [departure(place), arrival(place)]).collect())
}

/// Each column's row, by shortest augmenting paths.
fn cheapest_assignment(
    size: usize,
    cost: impl Fn(usize, usize) -> i64,
    interrupt: &Interrupt,
) -> Option<Vec<usize>> {
    let (mut row_of, mut prices) = (vec![NONE; size], vec![0; size]);
    for new_row in 0..size {
        (!interrupt.is_due()).then_some(())?;
        // For each column, the cheapest alternating path to it, and the column before it there.
        let mut paths: Vec<_> =
            (0..size).map(|to| (cost(new_row, to) - prices[to], NONE)).collect();
        let (mut open, mut closed): (Vec<_>, _) = ((0..size).collect(), Vec::new());
        let mut column = loop {
            let rank = |&at: &usize| (paths[open[at]].0, row_of[open[at]] != NONE);
            let column = open.swap_remove((0..open.len()).min_by_key(rank)?);
            let row = row_of[column];
            if row == NONE {
                break column;
            }
            let reached = paths[column].0 - (cost(row, column) - prices[column]);
            for &to in &open {
                let length = reached + cost(row, to) - prices[to];
                if length < paths[to].0 {
                    paths[to] = (length, column);
                }
            }
            closed.push(column);
        };
        closed.iter().for_each(|&other| prices[other] += paths[other].0 - paths[column].0);
        while column != NONE {
            let earlier = paths[column].1;
            row_of[column] = if earlier == NONE { new_row } else { row_of[earlier] };
            column = earlier;
        }
    }
    Some(row_of)
}

/// Joins each cycle, the smallest first, to another by the cheapest exchange of two predecessors.
fn patch(
    before: &mut [usize],
    cost: impl Fn(usize, usize) -> i64,
    interrupt: &Interrupt,
) -> Option<()> {
    let places = before.len();
    let mut cycles = Sets::new(places);
    (0..places).for_each(|place| _ = cycles.join(place as City, before[place] as City));
    loop {
        (!interrupt.is_due()).then_some(())?;
        let names: Vec<City> = (0..places as City).map(|place| cycles.find(place)).collect();
        let mut sizes = vec![0; places];
        names.iter().for_each(|&name| sizes[name as usize] += 1);
        let smallest = names.iter().min_by_key(|&&name| sizes[name as usize])?;
        let (inside, outside): (Vec<_>, Vec<_>) =
            (0..places).partition(|&at| names[at] == *smallest);
        let pairs = inside.iter().flat_map(|&a| outside.iter().map(move |&b| (a, b)));
        let change = |&(a, b): &(usize, usize)| {
            cost(before[a], b) + cost(before[b], a) - cost(before[a], a) - cost(before[b], b)
        };
        let Some((a, b)) = pairs.min_by_key(change) else { return Some(()) };
        before.swap(a, b);
        cycles.join(a as City, b as City);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Random;

    fn least_total(cells: &[Vec<i64>], taken: u32) -> i64 {
        let Some((row, rest)) = cells.split_first() else { return 0 };
        let free = (0..row.len()).filter(|column| taken >> column & 1 == 0);
        free.map(|column| row[column] + least_total(rest, taken | 1 << column)).min().unwrap()
    }

    #[test]
    fn the_assignment_is_the_cheapest_and_patches_into_one_cycle() {
        let (mut random, interrupt) = (Random::new(1), Interrupt::default());
        for size in (1..=7).cycle().take(140) {
            let mut row = |_| (0..size).map(|_| random.below(9) as i64 - 2).collect::<Vec<_>>();
            let cells: Vec<_> = (0..size).map(&mut row).collect();
            let cost = |row: usize, column: usize| cells[row][column];
            let mut rows = cheapest_assignment(size, cost, &interrupt).unwrap();
            let total: i64 = (0..size).map(|column| cost(rows[column], column)).sum();
            assert_eq!(total, least_total(&cells, 0));
            patch(&mut rows, cost, &interrupt).unwrap();
            let next = |&place: &usize| Some(rows[place]).filter(|&place| place != 0);
            assert_eq!(std::iter::successors(Some(0), next).count(), size);
        }
    }
}
