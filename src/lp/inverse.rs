//! The inverse of a simplex basis, held explicitly.
//!
//! Its rows belong to the *places* of the basis, and its columns to the constraints. A pivot
//! changes only the cache lines where both the pivot row and the pivot column are non-zero. In
//! these programs there are few of those.

use aco_simd_kernels::{Backend, DenseMatrix, Term};

/// Rounding must not take a row's squared norm to zero.
const LEAST_NORM: f64 = 1e-4;

pub(super) struct Inverse {
    backend: Backend,
    matrix: DenseMatrix,
    /// The squared norm of each row: the weights of dual steepest edge (Forrest and Goldfarb 1992).
    pub norms: Vec<f64>,
    products: Vec<f64>,
    /// The columns that have changed since [`Self::mark`], and their old numbers.
    saved_columns: Vec<usize>,
    saved_numbers: Vec<f64>,
    /// Whether each column has been saved. Empty while there is no mark.
    is_saved: Vec<bool>,
    /// The work so far, estimated from the count of numbers that it has processed.
    pub work: u64,
}

impl Inverse {
    pub fn new(backend: Backend) -> Self {
        let (matrix, norms, products, saved_columns, saved_numbers, is_saved) = Default::default();
        Self { backend, matrix, norms, products, saved_columns, saved_numbers, is_saved, work: 0 }
    }

    /// Becomes the inverse of the basis of all slacks.
    pub fn reset(&mut self) {
        let size = self.matrix.size();
        self.matrix.resize(0);
        self.norms.clear();
        self.add_rows(&vec![Vec::new(); size]);
    }

    /// Adds constraints whose slacks are basic. Each is given by its coefficients at the places of the basis.
    pub fn add_rows(&mut self, rows: &[Vec<Term>]) {
        let old = self.matrix.size();
        self.matrix.resize(old + rows.len());
        self.norms.resize(old + rows.len(), 1.0);
        for column in 0..old {
            let (known, new) = self.matrix.column_mut(column).split_at_mut(old);
            for ((row, new), norm) in rows.iter().zip(new).zip(&mut self.norms[old..]) {
                let sum: f64 = row.iter().map(|&(place, by)| by * known[place as usize]).sum();
                *new = if sum.abs() < aco_simd_kernels::NOISE { 0.0 } else { sum };
                *norm += sum * sum;
            }
        }
        for new in old..old + rows.len() {
            self.matrix.column_mut(new)[new] = -1.0;
        }
        self.work += (old * rows.iter().map(Vec::len).sum::<usize>()) as u64;
    }

    /// Removes constraints together with the `places` of their basic slacks. Both lists must be in
    /// descending order. The last column or row moves into each gap.
    pub fn remove(&mut self, rows: &[usize], places: &[usize]) {
        let size = self.matrix.size();
        for (&row, last) in rows.iter().zip((0..size).rev()) {
            self.matrix.copy_column(last, row);
        }
        for column in 0..size - rows.len() {
            let column = self.matrix.column_mut(column);
            for (&place, last) in places.iter().zip((0..size).rev()) {
                column[place] = column[last];
            }
        }
        for &place in places {
            self.norms.swap_remove(place);
        }
        self.matrix.resize(size - rows.len());
    }

    /// Sets `terms` to the row at a place.
    pub fn row(&self, place: usize, terms: &mut Vec<Term>) {
        self.matrix.row(place, terms);
    }

    /// Sets `product` to the inverse times a sparse vector.
    pub fn times(&mut self, vector: &[Term], product: &mut Vec<f64>) {
        self.matrix.combine(self.backend, vector, product);
        self.work += (vector.len() * product.len() / 4) as u64;
    }

    /// A vector over the places, times the inverse's column of one constraint.
    pub fn dot(&self, vector: &[f64], row: usize) -> f64 {
        vector.iter().zip(self.matrix.column(row)).map(|(a, b)| a * b).sum()
    }

    /// Puts a variable at `place`. `row` is the inverse's row there, and `column` the inverse times
    /// the variable's coefficients. `column` is overwritten.
    pub fn pivot(&mut self, place: usize, row: &[Term], column: &mut [f64]) {
        for &(changed, _) in row {
            if let Some(is_saved @ false) = self.is_saved.get_mut(changed as usize) {
                *is_saved = true;
                self.saved_columns.push(changed as usize);
                self.saved_numbers.extend_from_slice(self.matrix.column(changed as usize));
            }
        }
        let scale = 1.0 / column[place];
        column.iter_mut().for_each(|number| *number *= scale);
        column[place] = 1.0 - scale;
        self.products.resize(column.len(), 0.0);
        self.matrix.subtract(self.backend, row, column, &mut self.products);
        let norm: f64 = row.iter().map(|term| term.1 * term.1).sum();
        for ((old, &by), &product) in self.norms.iter_mut().zip(&*column).zip(&self.products) {
            let new = *old + by * (by * norm - 2.0 * product);
            *old = if new > LEAST_NORM { new } else { LEAST_NORM };
        }
        self.norms[place] = (norm * scale * scale).max(LEAST_NORM);
        self.work += (row.len() * column.len() / 8) as u64;
    }

    /// Remembers the present matrix, without the norms, for [`Self::undo`].
    pub fn mark(&mut self) {
        self.is_saved.resize(self.matrix.size(), false);
    }

    pub fn undo(&mut self) {
        let saved = self.saved_numbers.chunks(self.matrix.size());
        for (column, numbers) in self.saved_columns.drain(..).zip(saved) {
            self.matrix.column_mut(column).copy_from_slice(numbers);
        }
        self.saved_numbers.clear();
        self.is_saved.clear();
    }
}
