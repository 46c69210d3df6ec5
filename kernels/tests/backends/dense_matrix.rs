//! The simplex method's matrix against plain loops.

use aco_simd_kernels::{Backend, DenseMatrix, NOISE, Term};

use crate::Random;

pub fn a_dense_matrix_gives_the_bits_of_plain_loops(backend: Backend) {
    let (mut random, mut matrix) = (Random::new(9), DenseMatrix::default());
    let denoised = |number: f64| if number.abs() < NOISE { 0.0 } else { number };
    for size in [1, 7, 8, 9, 40, 17, 65] {
        let mut number =
            || if random.below(3) == 0 { random.below(2000) as f64 / 7.0 - 100.0 } else { 0.0 };
        let mut vector = || (0..size).map(|_| number()).collect::<Vec<f64>>();
        let (mut columns, factors, update) =
            ((0..size).map(|_| vector()).collect::<Vec<_>>(), vector(), vector());
        let terms: Vec<Term> = (0..).zip(factors).filter(|term| term.1 != 0.0).collect();
        let old = matrix.size();
        matrix.resize(size);
        for (at, column) in columns.iter().enumerate() {
            let new = if at < old { old.min(size) } else { 0 };
            assert!(matrix.column(at)[new..].iter().all(|&number| number == 0.0));
            matrix.column_mut(at).copy_from_slice(column);
        }
        let (mut row, mut combined, mut sums) = (Vec::new(), Vec::new(), vec![0.0; size]);
        matrix.row(size - 1, &mut row);
        let last = (0..).zip(columns.iter().map(|column| column[size - 1]));
        assert_eq!(row, last.filter(|term| term.1 != 0.0).collect::<Vec<Term>>());
        matrix.combine(backend, &terms, &mut combined);
        matrix.subtract(backend, &terms, &update, &mut sums);
        for at in 0..size {
            let sum = terms
                .iter()
                .fold(0.0, |sum, &(column, by)| sum + by * columns[column as usize][at]);
            assert_eq!(combined[at], denoised(sum));
            assert!(update[at] == 0.0 || sums[at] == sum);
            for &(column, by) in &terms {
                let number = &mut columns[column as usize][at];
                *number = denoised(*number - by * update[at]);
            }
        }
        (0..size).for_each(|at| assert_eq!(matrix.column(at), columns[at]));
    }
}
