//! Instances made from distance matrices.

use std::sync::Arc;

use super::geometry::MAX_DISTANCE;
use super::metric::nearest;
use super::units::{SCALED_DISTANCE, Truth, Units};
use super::{Geometry, Instance, NO_EDGE, check_cities};
use crate::error::Error;

/// The most cities a matrix may have: 3.2 GB of distances.
const MAX_MATRIX_CITIES: usize = 20_000;

/// The largest weight. Any sum of them is still finite.
const MAX_WEIGHT: f64 = 1e100;

/// A typical short edge should be at least this many integer units, so that it keeps three digits.
const FINE_EDGE: f64 = 1e3;

impl Instance {
    /// Cities with the given distances: `rows[from][to]`. The diagonal is ignored. The instance is
    /// asymmetric if the matrix is. Fractions are scaled to integers by a power of ten. An infinite
    /// distance means that there is no edge.
    ///
    /// # Errors
    /// If the matrix is empty, too large or not square, or a distance is negative or NaN.
    pub fn from_matrix(rows: &[impl AsRef<[f64]>]) -> Result<Self, Error> {
        let cities = rows.len();
        check_matrix_size(cities).map_err(Error::Invalid)?;
        let mut weights = Vec::new();
        for (from, row) in rows.iter().map(AsRef::as_ref).enumerate() {
            let refuse = |cause| Error::Invalid(format!("the row at index {from}: {cause}"));
            if row.len() != cities {
                return Err(refuse(format!("{} distances for {cities} cities", row.len())));
            }
            for (to, &weight) in row.iter().enumerate() {
                weights.push(match weight {
                    _ if from == to => 0.0,
                    NO_EDGE => NO_EDGE,
                    _ => check_weight(weight).map_err(refuse)?,
                });
            }
        }
        Ok(Self::weighted(cities, weights))
    }

    /// Takes a full matrix with a zero diagonal, that has passed [`check_matrix_size`]. Its weights
    /// have passed [`check_weight`], or are [`NO_EDGE`].
    pub(crate) fn weighted(cities: usize, weights: Vec<f64>) -> Self {
        let longest_edge =
            |row: &[f64]| row.iter().copied().filter(|&w| w != NO_EDGE).fold(0.0, f64::max);
        let longest_edges: Vec<_> = weights.chunks(cities).map(longest_edge).collect();
        let longest = longest_edge(&longest_edges);
        let is_complete = !weights.contains(&NO_EDGE);
        let short = typical_short_edge(cities, &weights);
        // Huge weights often stand for forbidden edges, and must not flatten the real ones.
        let mut most = Units::decimals_within(longest, SCALED_DISTANCE);
        if most < 0 || short * 10f64.powi(most) < FINE_EDGE {
            most = Units::decimals_within(longest, MAX_DISTANCE as f64);
        }
        if !is_complete {
            // The penalty is a distance too, and each of its terms may be rounded up.
            let room = (MAX_DISTANCE - 1 - cities as i64) as f64;
            most = most.min(Units::decimals_within(longest_edges.iter().sum(), room));
        }
        let exact = (0..=most).find(|&decimals| are_whole(&weights, 10f64.powi(decimals)));
        let decimals = exact.unwrap_or(most);
        let scale = 10f64.powi(decimals);
        let rounded = |weight: f64| nearest(weight * scale).min(MAX_DISTANCE);
        // No tour is longer than the longest edges out of all cities together.
        let penalty = 1 + longest_edges.into_iter().map(rounded).sum::<i64>();
        let integer = |weight: f64| if weight == NO_EDGE { penalty } else { rounded(weight) };
        let (cells, truth): (Vec<i64>, _) = match exact {
            Some(_) => (weights.into_iter().map(integer).collect(), Truth::Integers),
            None => (weights.iter().copied().map(integer).collect(), Truth::Cells(weights.into())),
        };
        let symmetric =
            (0..cities).all(|a| (0..a).all(|b| cells[a * cities + b] == cells[b * cities + a]));
        let geometry = Geometry::Matrix { cities, cells: Arc::new(cells), symmetric };
        let mut instance = Self::new(geometry, Units { decimals, truth });
        instance.penalty = (!is_complete).then_some(penalty);
        if exact.is_none() && short * scale < FINE_EDGE / 100.0 {
            instance.warnings.push(format!(
                "the longest distance, {longest:e}, dwarfs the short ones so that the search \
                 cannot tell them apart; mark forbidden edges with inf"
            ));
        }
        instance
    }
}

/// Refuses a number of cities that no matrix may have.
pub(crate) fn check_matrix_size(cities: usize) -> Result<(), String> {
    if cities > MAX_MATRIX_CITIES {
        let gigabytes = (cities as f64).powi(2) * 8.0 / 1e9;
        return Err(format!(
            "a matrix of {cities} cities would need {gigabytes:.1} GB, and the limit is \
             {MAX_MATRIX_CITIES} cities; give coordinates instead"
        ));
    }
    check_cities(cities)
}

/// Refuses a number that is no distance.
pub(crate) fn check_weight(weight: f64) -> Result<f64, String> {
    if weight < 0.0 {
        Err(format!("the distance {weight} is negative; add one constant to all distances"))
    } else if weight <= MAX_WEIGHT {
        Ok(weight)
    } else {
        Err(format!("the distance {weight:e} is not a number up to {MAX_WEIGHT:e}"))
    }
}

/// Whether the scaled weights are integers, up to the error of binary fractions.
fn are_whole(weights: &[f64], scale: f64) -> bool {
    let is_whole = |scaled: f64| (scaled - nearest(scaled) as f64).abs() <= scaled * 1e-15;
    weights.iter().all(|&weight| weight == NO_EDGE || is_whole(weight * scale))
}

/// The median over the cities of the shortest edge that has a length.
fn typical_short_edge(cities: usize, weights: &[f64]) -> f64 {
    let shortest = |row: &[f64]| row.iter().copied().filter(|&w| w > 0.0).fold(f64::MAX, f64::min);
    let mut edges: Vec<f64> = weights.chunks(cities).map(shortest).collect();
    *edges.select_nth_unstable_by(cities / 2, f64::total_cmp).1
}
