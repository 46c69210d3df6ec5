//! The state of a linear program: its coefficients, its basis and its present solution.

use aco_simd_kernels::{Backend, Term};

use super::inverse::Inverse;

/// The place of a variable that is not basic.
pub(super) const NO_PLACE: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(super) struct Variable {
    pub cost: f64,
    pub bounds: [f64; 2],
    /// Its value, unless it is basic.
    pub value: f64,
    pub place: u32,
}

/// The variable at a place of the basis.
#[derive(Clone, Copy)]
pub(super) struct Basic {
    pub variable: usize,
    pub value: f64,
    pub bounds: [f64; 2],
}

/// Everything that a pivot changes, apart from the inverse.
#[derive(Clone, Default)]
pub(super) struct Vertex {
    /// The columns' variables, and then each row's slack.
    pub variables: Vec<Variable>,
    /// Each variable's reduced cost. That of a slack is its row's dual.
    pub reduced: Vec<f64>,
    /// The way that each variable can move: 1 up, -1 down, and 0 if it is basic or fixed.
    pub directions: Vec<f64>,
    pub basis: Vec<Basic>,
    pub objective: f64,
}

pub(crate) struct Program {
    /// The coefficients twice: each row's by column, and each column's by row.
    pub(super) rows: Vec<Vec<Term>>,
    pub(super) columns: Vec<Vec<Term>>,
    pub(super) vertex: Vertex,
    pub(super) inverse: Inverse,
    /// The duals of the last solve.
    pub(super) duals: Vec<f64>,
    pub(super) work: u64,
}

impl Program {
    pub fn new(backend: Backend) -> Self {
        let (rows, columns, vertex, duals) = Default::default();
        Self { rows, columns, vertex, inverse: Inverse::new(backend), duals, work: 0 }
    }

    pub fn objective(&self) -> f64 {
        self.vertex.objective
    }

    /// A variable's value. The columns come first, then the slacks, each of which equals its row's
    /// sum.
    pub fn value(&self, variable: usize) -> f64 {
        let Variable { value, place, .. } = self.vertex.variables[variable];
        self.vertex.basis.get(place as usize).map_or(value, |basic| basic.value)
    }

    pub fn is_basic(&self, variable: usize) -> bool {
        self.vertex.variables[variable].place != NO_PLACE
    }

    /// The variable that is a row's slack.
    pub fn slack(&self, row: usize) -> usize {
        self.columns.len() + row
    }

    /// Each row's dual, as the last solve left it. If that found no solution, they lie so far along a ray
    /// that their bound is beyond the cutoff.
    pub fn duals(&self) -> &[f64] {
        &self.duals
    }

    /// The work since the last call, in units of about a nanosecond. The count is the same on every
    /// machine.
    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work) + std::mem::take(&mut self.inverse.work)
    }

    /// Sets `product` to the inverse times a variable's coefficients.
    pub(super) fn tableau_column(&mut self, variable: usize, product: &mut Vec<f64>) {
        let slack = [(variable.wrapping_sub(self.columns.len()) as u32, -1.0)];
        self.inverse.times(self.columns.get(variable).map_or(&slack, Vec::as_slice), product);
    }

    /// Moves each of these variables, unless it is basic, to the bound that its reduced cost
    /// prefers. Then updates the basic variables.
    pub(super) fn settle(&mut self, variables: impl IntoIterator<Item = usize>) {
        let mut steps = Vec::new();
        for index in variables {
            let Variable { bounds: [lower, upper], value, place, .. } =
                self.vertex.variables[index];
            if place == NO_PLACE {
                let reduced = self.vertex.reduced[index];
                let is_up = reduced < 0.0 || (reduced == 0.0 && value == upper);
                self.vertex.set_nonbasic(index, is_up);
                steps.push((index, if is_up { upper } else { lower } - value));
            }
        }
        self.follow(&steps);
    }

    /// Updates the basic variables and the objective, after other variables have made these steps.
    pub(super) fn follow(&mut self, steps: &[(usize, f64)]) {
        let mut sums = vec![0.0; self.rows.len()];
        for &(variable, step) in steps.iter().filter(|step| step.1 != 0.0) {
            self.vertex.objective += step * self.vertex.reduced[variable];
            match self.columns.get(variable) {
                Some(terms) => terms.iter().for_each(|&(row, by)| sums[row as usize] += by * step),
                None => sums[variable - self.columns.len()] -= step,
            }
        }
        let terms: Vec<Term> =
            (0..).zip(sums.iter().copied()).filter(|term| term.1 != 0.0).collect();
        self.inverse.times(&terms, &mut sums);
        self.vertex.basis.iter_mut().zip(sums).for_each(|(basic, change)| basic.value -= change);
    }
}

impl Vertex {
    /// Puts a variable at one of its bounds.
    pub fn set_nonbasic(&mut self, index: usize, is_up: bool) {
        let variable = &mut self.variables[index];
        (variable.value, variable.place) = (variable.bounds[usize::from(is_up)], NO_PLACE);
        let is_fixed = variable.bounds[0] == variable.bounds[1];
        self.directions[index] = match (is_fixed, is_up) {
            (true, _) => 0.0,
            (false, true) => -1.0,
            (false, false) => 1.0,
        };
    }

    pub fn set_basic(&mut self, index: usize, place: usize, value: f64) {
        self.variables[index].place = place as u32;
        (self.reduced[index], self.directions[index]) = (0.0, 0.0);
        self.basis[place] = Basic { variable: index, value, bounds: self.variables[index].bounds };
    }

    /// Updates the variable numbers in the basis, after the variables have been renumbered.
    pub fn renumber(&mut self) {
        for (index, variable) in self.variables.iter().enumerate() {
            if let Some(basic) = self.basis.get_mut(variable.place as usize) {
                basic.variable = index;
            }
        }
    }
}
