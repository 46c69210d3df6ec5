//! Adding and removing rows and columns, and changing bounds, while the basis stays.

use aco_simd_kernels::Term;

use super::program::{Basic, NO_PLACE, Program, Variable};

pub(crate) struct Row {
    /// The coefficients, by column.
    pub terms: Vec<Term>,
    pub bounds: [f64; 2],
}

pub(crate) struct Column {
    /// The coefficients, by row.
    pub terms: Vec<Term>,
    pub bounds: [f64; 2],
    pub cost: f64,
}

impl Program {
    pub fn add_rows(&mut self, rows: Vec<Row>) {
        let mut in_basis = Vec::new();
        for Row { terms, bounds } in rows {
            let value = terms.iter().map(|&(column, by)| by * self.value(column as usize)).sum();
            let (row, vertex) = (self.rows.len() as u32, &mut self.vertex);
            terms.iter().for_each(|&(column, by)| self.columns[column as usize].push((row, by)));
            let placed =
                terms.iter().map(|&(column, by)| (vertex.variables[column as usize].place, by));
            in_basis.push(placed.filter(|term| term.0 != NO_PLACE).collect());
            vertex.basis.push(Basic { variable: vertex.variables.len(), value, bounds });
            vertex.variables.push(Variable { cost: 0.0, bounds, value, place: row });
            vertex.reduced.push(0.0);
            vertex.directions.push(0.0);
            self.rows.push(terms);
        }
        self.inverse.add_rows(&in_basis);
    }

    /// Removes rows whose slacks are basic. `rows` must be in descending order. The last row moves
    /// into each gap.
    pub fn remove_rows(&mut self, rows: &[usize]) {
        let place_of = |&row: &usize| self.vertex.variables[self.slack(row)].place as usize;
        let mut places: Vec<usize> = rows.iter().map(place_of).collect();
        places.sort_unstable_by(|a, b| b.cmp(a));
        self.inverse.remove(rows, &places);
        let vertex = &mut self.vertex;
        for place in places {
            vertex.basis.swap_remove(place);
            if let Some(moved) = vertex.basis.get(place) {
                vertex.variables[moved.variable].place = place as u32;
            }
        }
        for &row in rows {
            let slack = self.columns.len() + row;
            vertex.variables.swap_remove(slack);
            vertex.reduced.swap_remove(slack);
            vertex.directions.swap_remove(slack);
            self.rows.swap_remove(row);
        }
        vertex.renumber();
        transpose(&self.rows, &mut self.columns);
    }

    pub fn add_columns(&mut self, columns: Vec<Column>) {
        let (first, count, vertex) = (self.columns.len(), columns.len(), &mut self.vertex);
        let duals = &vertex.reduced[first..];
        let paid =
            |terms: &[Term]| terms.iter().map(|&(row, by)| by * duals[row as usize]).sum::<f64>();
        let reduced: Vec<f64> =
            columns.iter().map(|column| column.cost - paid(&column.terms)).collect();
        let variables = (columns.iter()).map(|&Column { cost, bounds, .. }| Variable {
            cost,
            bounds,
            value: 0.0,
            place: NO_PLACE,
        });
        vertex.variables.splice(first..first, variables);
        vertex.reduced.splice(first..first, reduced);
        vertex.directions.splice(first..first, vec![0.0; count]);
        vertex.renumber();
        for (column, Column { terms, .. }) in (first as u32..).zip(columns) {
            terms.iter().for_each(|&(row, by)| self.rows[row as usize].push((column, by)));
            self.columns.push(terms);
        }
        self.settle(first..first + count);
    }

    /// Keeps only the marked columns, in their order. The others must be zero, and not basic.
    pub fn retain_columns(&mut self, is_kept: &[bool]) {
        fn retain<T>(items: &mut Vec<T>, is_kept: &[bool]) {
            let mut is_kept = is_kept.iter();
            items.retain(|_| is_kept.next() != Some(&false));
        }
        retain(&mut self.columns, is_kept);
        retain(&mut self.vertex.variables, is_kept);
        retain(&mut self.vertex.reduced, is_kept);
        retain(&mut self.vertex.directions, is_kept);
        self.vertex.renumber();
        transpose(&self.columns, &mut self.rows);
    }

    /// Gives each of these variables other bounds.
    pub fn set_bounds(&mut self, changes: &[(usize, [f64; 2])]) {
        for &(index, bounds) in changes {
            let variable = &mut self.vertex.variables[index];
            variable.bounds = bounds;
            if let Some(basic) = self.vertex.basis.get_mut(variable.place as usize) {
                basic.bounds = bounds;
            }
        }
        self.settle(changes.iter().map(|change| change.0));
    }
}

fn transpose(lines: &[Vec<Term>], across: &mut [Vec<Term>]) {
    across.iter_mut().for_each(Vec::clear);
    for (line, terms) in (0..).zip(lines) {
        terms.iter().for_each(|&(other, by)| across[other as usize].push((line, by)));
    }
}
