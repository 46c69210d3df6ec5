//! Computing the inverse and the solution of a given basis from scratch.

use super::program::{NO_PLACE, Program};

/// A column with no pivot above this counts as linearly dependent on those before it.
const LEAST_PIVOT: f64 = 1e-6;

/// How far the solution may miss an equation, and a reduced cost its definition.
const PRIMAL_DRIFT: f64 = 1e-7;
const DUAL_DRIFT: f64 = 1e-8;

impl Program {
    /// Makes the marked variables the basis. Where they are too few or linearly dependent, slacks
    /// fill the remaining places.
    pub fn set_basis(&mut self, is_basic: &[bool]) {
        let (first_slack, size) = (self.columns.len(), self.rows.len());
        self.inverse.reset();
        self.vertex.variables.iter_mut().for_each(|variable| variable.place = NO_PLACE);
        (0..size).for_each(|row| self.vertex.set_basic(first_slack + row, row, 0.0));
        let mut vacant: Vec<usize> = (0..size).filter(|row| !is_basic[first_slack + row]).collect();
        let mut entering: Vec<usize> =
            (0..first_slack).filter(|&column| is_basic[column]).collect();
        entering.sort_by_key(|&column| self.columns[column].len());
        let (mut column, mut row) = (Vec::new(), Vec::new());
        for variable in entering {
            self.tableau_column(variable, &mut column);
            // A large pivot in a short row keeps the inverse both accurate and sparse.
            let merit = |at: usize| column[vacant[at]].powi(2) / self.inverse.norms[vacant[at]];
            let usable = (0..vacant.len()).filter(|&at| column[vacant[at]].abs() > LEAST_PIVOT);
            if let Some(at) = usable.max_by(|&a, &b| merit(a).total_cmp(&merit(b))) {
                let place = vacant.swap_remove(at);
                self.inverse.row(place, &mut row);
                self.inverse.pivot(place, &row, &mut column);
                self.vertex.variables[first_slack + place].place = NO_PLACE;
                self.vertex.set_basic(variable, place, 0.0);
            }
        }
        self.work += 4 * (size * size) as u64;
        self.recompute_solution();
    }

    /// Recomputes the inverse of the present basis, which removes the rounding errors that have
    /// built up.
    pub(super) fn reinvert(&mut self) {
        let is_basic: Vec<bool> =
            (0..self.vertex.variables.len()).map(|at| self.is_basic(at)).collect();
        self.set_basis(&is_basic);
    }

    fn recompute_solution(&mut self) {
        let (first_slack, vertex) = (self.columns.len(), &mut self.vertex);
        let costs: Vec<f64> =
            vertex.basis.iter().map(|basic| vertex.variables[basic.variable].cost).collect();
        for row in 0..self.rows.len() {
            vertex.reduced[first_slack + row] = self.inverse.dot(&costs, row);
        }
        for variable in 0..self.vertex.variables.len() {
            let reduced = match variable {
                _ if self.is_basic(variable) => 0.0,
                column if column < first_slack => self.reduced_cost(column),
                slack => self.vertex.reduced[slack],
            };
            // Round tiny reduced costs to zero, so that noise cannot move a variable to its other
            // bound.
            self.vertex.reduced[variable] = if reduced.abs() < DUAL_DRIFT { 0.0 } else { reduced };
            self.vertex.variables[variable].value = 0.0;
        }
        self.vertex.objective = 0.0;
        self.settle(0..self.vertex.variables.len());
    }

    fn reduced_cost(&self, column: usize) -> f64 {
        let duals = &self.vertex.reduced[self.columns.len()..];
        let paid: f64 =
            self.columns[column].iter().map(|&(row, by)| by * duals[row as usize]).sum();
        self.vertex.variables[column].cost - paid
    }

    /// Whether rounding errors have added up, so that the solution no longer fits the coefficients.
    pub(super) fn has_drifted(&self) -> bool {
        let mut misses: Vec<f64> =
            (0..self.rows.len()).map(|row| self.value(self.slack(row))).collect();
        let mut is_sound = true;
        for (column, terms) in self.columns.iter().enumerate() {
            let value = self.value(column);
            if value != 0.0 {
                terms.iter().for_each(|&(row, by)| misses[row as usize] -= by * value);
                let miss = self.reduced_cost(column) - self.vertex.reduced[column];
                is_sound &= miss.abs()
                    <= 4.0 * DUAL_DRIFT * (1.0 + self.vertex.variables[column].cost.abs());
            }
        }
        !(is_sound && misses.iter().all(|miss| miss.abs() <= PRIMAL_DRIFT))
    }
}
