//! Optimal recombination: the AB-cycles that gain most together, of all choices that leave one tour.
//!
//! Two good tours differ by a few connected changes of hundreds of edges. Such a change splits the receiver into
//! many subtours, and pays only with the cheapest cycles that join them again, which may lie anywhere.
//! Growing an E-set cycle by cycle seldom finds those, but branch and cut does.
//!
//! The linear program has a variable from 0 to 1 for each cycle, and at first no constraints. Its
//! solution is rounded, and each subtour of the result adds a constraint: at least one of the cycles
//! that could join it to the rest must be chosen the other way. Floats only guide the search, since
//! each rounded choice is checked to be a tour, and its gain is summed in integers.

use aco_simd_kernels::Term;

use super::pieces::Pieces;
use super::{AbCycles, Receiver};
use crate::lp::{Column, Program, Row, Status};
use crate::tour::Edit;
use crate::tuning::tuning;
use crate::workers::Interrupt;

/// The search ends beyond this many constraints. The inverse of the basis then takes 18 MB.
const MAX_ROWS: usize = 1500;

/// A value or a sum within this distance of a whole number counts as whole.
const TOLERANCE: f64 = 1e-6;

/// The work, in about nanoseconds, of rounding a solution and finding its subtours: for each join of
/// the cycles, and for each cycle.
const JOIN_WORK: u64 = 8;
const CYCLE_WORK: u64 = 60;

/// The edit to the shortest tour that whole `cycles` can make of the `receiver`, or to the shortest that a
/// limited search has found. `None` if that is no shorter. Also returns the work, in about nanoseconds.
pub(crate) fn optimal_edit(
    receiver: &Receiver,
    cycles: &AbCycles,
    interrupt: &Interrupt,
) -> (Option<Edit>, u64) {
    if cycles.gains().iter().all(|&gain| gain <= 0) {
        return (None, 0);
    }
    let mut search = Search::new(receiver, cycles, interrupt);
    search.explore();
    let mut edit = Edit { gain: search.gain, ..Edit::default() };
    for &join in search.best.iter().flat_map(|&cycle| cycles.joins(cycle)) {
        let [removed, added] = receiver.exchange(join);
        edit.removed.push(removed);
        edit.added.push(added);
    }
    ((edit.gain > 0).then_some(edit), search.work + search.program.take_work())
}

struct Search<'a> {
    cycles: &'a AbCycles,
    pieces: Pieces,
    program: Program,
    /// The gain that is 1 in the program's objective.
    unit: f64,
    /// The cycles of the shortest tour so far, and their gain.
    best: Vec<usize>,
    gain: i64,
    nodes: usize,
    rows: usize,
    work: u64,
    interrupt: &'a Interrupt,
}

impl<'a> Search<'a> {
    fn new(receiver: &Receiver, cycles: &'a AbCycles, interrupt: &'a Interrupt) -> Self {
        // A cycle that loses more than all others gain is never taken. Its loss is capped, so that the
        // penalty of a missing edge cannot drown the other costs.
        let most: f64 = cycles.gains().iter().map(|&gain| gain.max(0) as f64).sum();
        let costs = cycles.gains().iter().map(|&gain| most.min(-gain as f64));
        let unit = costs.clone().map(f64::abs).fold(1.0, f64::max);
        // Each cycle costs a little more, so that ties go to the receiver. These surcharges add up to less
        // than half a unit of length. They differ, and so also break ties between cycles.
        let surcharge = |cycle: usize| (8 + cycle % 7) as f64 / (64 * cycles.len()) as f64;
        let column = |(cycle, cost): (usize, f64)| Column {
            terms: Vec::new(),
            bounds: [0.0, 1.0],
            cost: (cost + surcharge(cycle)) / unit,
        };
        let mut program = Program::new(receiver.backend);
        program.add_columns(costs.enumerate().map(column).collect());
        let (pieces, best) = (Pieces::new(receiver, cycles), Vec::new());
        Self { cycles, pieces, program, unit, best, gain: 0, nodes: 0, rows: 0, work: 0, interrupt }
    }

    /// Searches depth first, under the present bounds. It branches on large cycles, which decide most.
    fn explore(&mut self) {
        self.nodes += 1;
        let Some(values) = self.relax() else { return };
        let doubt = |cycle: usize| values[cycle].min(1.0 - values[cycle]);
        let weight = |cycle: usize| doubt(cycle) * self.cycles.joins(cycle).len() as f64;
        let fractional = (0..values.len()).filter(|&cycle| doubt(cycle) > TOLERANCE);
        let Some(cycle) = fractional.max_by(|&a, &b| weight(a).total_cmp(&weight(b))) else {
            return;
        };
        let nearer = f64::from(values[cycle] > 0.5 + TOLERANCE);
        for value in [nearer, 1.0 - nearer] {
            self.program.set_bounds(&[(cycle, [value; 2])]);
            self.explore();
        }
        self.program.set_bounds(&[(cycle, [0.0, 1.0])]);
    }

    /// Solves the program, and adds constraints until rounding shows no more that are violated. `None` if
    /// no tour within the bounds can be shorter than the best, or if the search has reached a limit.
    fn relax(&mut self) -> Option<Vec<f64>> {
        while self.nodes <= tuning().recombination_nodes && self.rows <= MAX_ROWS {
            let cutoff = -(self.gain as f64 + 0.5) / self.unit;
            if self.program.solve(cutoff, self.interrupt) != Status::Optimal {
                break;
            }
            let values = Vec::from_iter((0..self.cycles.len()).map(|at| self.program.value(at)));
            // Halves are common, so they are rounded down and then up.
            let roundings = [0.5 + TOLERANCE, 0.5 - TOLERANCE].into_iter();
            let mut rows = roundings.map(|threshold| self.round(&values, threshold));
            let Some(rows) = rows.find(|rows| !rows.is_empty()) else { return Some(values) };
            self.rows += rows.len();
            if self.rows <= MAX_ROWS {
                self.program.add_rows(rows);
            }
        }
        None
    }

    /// Takes the cycles whose `values` exceed a `threshold`, and keeps them if they make the best tour so
    /// far. Returns the constraints of their subtours that the values violate.
    fn round(&mut self, values: &[f64], threshold: f64) -> Vec<Row> {
        self.work += JOIN_WORK * self.cycles.all_joins() as u64 + CYCLE_WORK * values.len() as u64;
        let is_taken = Vec::from_iter(values.iter().map(|&value| value > threshold));
        let exits = self.pieces.exits(&is_taken);
        let taken = (0..values.len()).filter(|&cycle| is_taken[cycle]);
        let gain = taken.clone().map(|cycle| self.cycles.gains()[cycle]).sum();
        if exits.is_empty() && gain > self.gain {
            (self.best, self.gain) = (taken.collect(), gain);
        }
        // A taken cycle counts as 1 minus its variable.
        let violated = |cycles: Vec<u32>| {
            let sign = |cycle: u32| if is_taken[cycle as usize] { -1.0 } else { 1.0 };
            let terms: Vec<Term> = cycles.into_iter().map(|cycle| (cycle, sign(cycle))).collect();
            let ones = terms.iter().filter(|term| term.1 < 0.0).count() as f64;
            let sum: f64 = terms.iter().map(|&(cycle, by)| by * values[cycle as usize]).sum();
            let bounds = [1.0 - ones, terms.len() as f64 - ones];
            (sum < bounds[0] - 100.0 * TOLERANCE).then_some(Row { terms, bounds })
        };
        exits.into_iter().filter_map(violated).collect()
    }
}
