//! The dual simplex method, with steepest-edge pricing and a ratio test that flips bounds (Koberstein 2005).

use aco_simd_kernels::Term;

use super::program::{Basic, Program};
use crate::workers::Interrupt;

/// How far a basic variable may lie beyond a bound, and a reduced cost on the wrong side of zero.
const PRIMAL_TOLERANCE: f64 = 1e-7;
const DUAL_TOLERANCE: f64 = 1e-10;

/// A tableau entry below this is never used as a pivot.
const LEAST_PIVOT: f64 = 1e-7;

/// The pivot is computed both from its row and from its column. If the two differ by this share,
/// the inverse has become too inaccurate.
const PIVOT_MISMATCH: f64 = 1e-6;

/// A solve gives up after `PIVOTS_PER_VARIABLE` pivots for each variable, or after recomputing the
/// inverse `MAX_INVERSIONS` times.
const PIVOTS_PER_VARIABLE: usize = 20;
const MAX_INVERSIONS: usize = 4;

/// The interrupt is checked after this many pivots.
const POLL_INTERVAL: usize = 64;

/// How a solve ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    Optimal,
    /// No solution is as cheap as the cutoff, or there is none at all.
    CutOff,
    /// It stopped early. The objective and the duals still give a lower bound.
    Unfinished,
    /// It stopped early because rounding errors have grown too large. The duals still give a lower
    /// bound.
    Decayed,
}

/// A variable whose reduced cost reaches zero as the duals move.
#[derive(Clone, Copy)]
struct Breakpoint {
    variable: usize,
    /// The size of its number in the pivot row, and how far the duals can move before it changes sign.
    size: f64,
    ratio: f64,
}

/// The vectors of one pivot.
#[derive(Default)]
struct Pivot {
    inverse_row: Vec<Term>,
    row: Vec<f64>,
    column: Vec<f64>,
    breakpoints: Vec<Breakpoint>,
    /// The variables that go to their other bounds, with their steps.
    flips: Vec<(usize, f64)>,
}

impl Program {
    /// Solves the program, unless its objective passes `cutoff` first.
    pub fn solve(&mut self, cutoff: f64, interrupt: &Interrupt) -> Status {
        let (mut pivots, mut inversions) = (0, 0);
        loop {
            let mut status = self.iterate(cutoff, POLL_INTERVAL);
            pivots += POLL_INTERVAL;
            if status != Status::Unfinished && self.has_drifted() {
                status = Status::Decayed;
            }
            match status {
                Status::Decayed if inversions < MAX_INVERSIONS => {
                    inversions += 1;
                    self.reinvert();
                }
                Status::Unfinished
                    if pivots < PIVOTS_PER_VARIABLE * self.vertex.variables.len()
                        && !interrupt.is_due() => {}
                _ => return status,
            }
        }
    }

    /// Tries other `bounds` on one variable for at most `pivots` pivots, and returns the objective,
    /// capped at `cutoff`. It then restores everything but the duals.
    pub fn probe(&mut self, variable: usize, bounds: [f64; 2], cutoff: f64, pivots: usize) -> f64 {
        let (vertex, norms) = (self.vertex.clone(), self.inverse.norms.clone());
        self.inverse.mark();
        self.set_bounds(&[(variable, bounds)]);
        let is_cut_off = self.iterate(cutoff, pivots) == Status::CutOff;
        let objective = if is_cut_off { cutoff } else { self.vertex.objective };
        self.inverse.undo();
        (self.vertex, self.inverse.norms) = (vertex, norms);
        objective
    }

    fn iterate(&mut self, cutoff: f64, pivots: usize) -> Status {
        let (mut pivot, mut ray) = (Pivot::default(), 0.0);
        let mut step = || {
            if self.vertex.objective > cutoff {
                return Some(Status::CutOff);
            }
            let Some(place) = self.leaving() else { return Some(Status::Optimal) };
            let Basic { value, bounds: [lower, upper], .. } = self.vertex.basis[place];
            let excess = value - value.clamp(lower, upper);
            self.fill_row(place, &mut pivot);
            match self.entering(excess, cutoff, &mut pivot) {
                Ok(entering) => self.exchange(place, entering, excess > 0.0, &mut pivot).err(),
                Err(distance) => {
                    ray = distance.copysign(excess);
                    Some(Status::CutOff)
                }
            }
        };
        let status = (0..pivots).find_map(|_| step()).unwrap_or(Status::Unfinished);
        self.vertex.reduced[self.columns.len()..].clone_into(&mut self.duals);
        for (row, by) in pivot.inverse_row {
            self.duals[row as usize] += ray * by;
        }
        status
    }

    /// The place whose variable lies furthest beyond a bound, relative to the norm of its row.
    fn leaving(&self) -> Option<usize> {
        let (mut best, mut most) = (None, 0.0);
        for (place, (basic, &norm)) in self.vertex.basis.iter().zip(&self.inverse.norms).enumerate()
        {
            let (below, above) = (basic.bounds[0] - basic.value, basic.value - basic.bounds[1]);
            let excess = if below > above { below } else { above };
            if (excess > PRIMAL_TOLERANCE) & (excess * excess > most * norm) {
                (best, most) = (Some(place), excess * excess / norm);
            }
        }
        best
    }

    /// Works out the tableau's row at a place.
    fn fill_row(&mut self, place: usize, Pivot { inverse_row, row, .. }: &mut Pivot) {
        self.inverse.row(place, inverse_row);
        row.clear();
        row.resize(self.vertex.variables.len(), 0.0);
        for &(constraint, factor) in &*inverse_row {
            let terms = &self.rows[constraint as usize];
            terms.iter().for_each(|&(column, by)| row[column as usize] += factor * by);
            row[self.columns.len() + constraint as usize] = -factor;
            self.work += terms.len() as u64;
        }
        self.work += 4 * row.len() as u64;
    }

    /// The ratio test, for a leaving variable with this `excess` over its bounds. If no variable can take
    /// the excess up, the error says how far the duals must move to pass `cutoff`.
    fn entering(&self, excess: f64, cutoff: f64, pivot: &mut Pivot) -> Result<usize, f64> {
        let (Pivot { row, breakpoints, flips, .. }, vertex) = (pivot, &self.vertex);
        let (sign, mut slope) = (excess.signum(), excess.abs());
        breakpoints.clear();
        flips.clear();
        for (variable, (&number, &direction)) in row.iter().zip(&vertex.directions).enumerate() {
            let size = sign * direction * number;
            if size > LEAST_PIVOT {
                let ratio = direction * vertex.reduced[variable] / size;
                breakpoints.push(Breakpoint { variable, size, ratio });
            }
        }
        let range = |variable: usize| {
            let [lower, upper] = vertex.variables[variable].bounds;
            upper - lower
        };
        let mut reach = 0.0;
        // Breakpoints within the tolerance of the nearest form one group. The one with the largest
        // pivot is taken.
        while let Some(nearest) = breakpoints
            .iter()
            .map(|point| point.ratio + DUAL_TOLERANCE / point.size)
            .reduce(f64::min)
        {
            reach = nearest;
            let group = || breakpoints.iter().filter(|point| point.ratio <= reach);
            slope -= group().map(|point| point.size * range(point.variable)).sum::<f64>();
            let Some(largest) = group().max_by(|a, b| a.size.total_cmp(&b.size)) else { break };
            if slope <= PRIMAL_TOLERANCE {
                return Ok(largest.variable);
            }
            let step = |variable: usize| (variable, vertex.directions[variable] * range(variable));
            flips.extend(group().map(|point| step(point.variable)));
            breakpoints.retain(|point| point.ratio > reach);
        }
        Err(reach + 2.0 * (cutoff - vertex.objective + 1.0) / slope)
    }

    /// Puts the `entering` variable at `place`, whose variable goes to its upper bound if `is_above`.
    fn exchange(
        &mut self,
        place: usize,
        entering: usize,
        is_above: bool,
        pivot: &mut Pivot,
    ) -> Result<(), Status> {
        let Pivot { inverse_row, row, column, flips, .. } = pivot;
        self.tableau_column(entering, column);
        if (column[place] / row[entering] - 1.0).abs() > PIVOT_MISMATCH {
            return Err(Status::Decayed);
        }
        if !flips.is_empty() {
            flips
                .iter()
                .for_each(|&(variable, step)| self.vertex.set_nonbasic(variable, step > 0.0));
            self.follow(flips);
        }
        let vertex = &mut self.vertex;
        let mut reduced = vertex.reduced[entering];
        // Within the tolerance, the reduced cost may have the wrong sign. Shifting the variable's
        // cost to zero it keeps the objective from falling.
        if reduced * vertex.directions[entering] < 0.0 {
            vertex.variables[entering].cost -= reduced;
            reduced = 0.0;
        }
        let leaving = vertex.basis[place];
        let step = (leaving.value - leaving.bounds[usize::from(is_above)]) / column[place];
        vertex.basis.iter_mut().zip(&*column).for_each(|(basic, by)| basic.value -= step * by);
        vertex.objective += step * reduced;
        let dual_step = reduced / row[entering];
        vertex.reduced.iter_mut().zip(&*row).for_each(|(reduced, by)| *reduced -= dual_step * by);
        vertex.set_nonbasic(leaving.variable, is_above);
        vertex.set_basic(entering, place, vertex.variables[entering].value + step);
        self.inverse.pivot(place, inverse_row, column);
        Ok(())
    }
}
