//! Vectors of any dimension, as the user gave them.

use super::limits::{check_cities, check_coordinates};
use super::metric::Metric;
use super::narrow::NarrowVec;

/// Refuses a vector that has no cosine distance to others.
pub(super) fn check_direction(vector: &[f64]) -> Result<(), String> {
    match vector.iter().all(|&value| value == 0.0) {
        true => Err("a vector of zeros has no direction, so it has no cosine distance".into()),
        false => Ok(()),
    }
}

/// The user's vectors.
#[derive(Debug)]
pub(crate) struct VectorList {
    pub(super) cities: usize,
    pub(super) dimensions: usize,
    pub(super) metric: Metric,
    pub(super) values: NarrowVec,
}

impl VectorList {
    /// An empty list that is to have this many `cities`.
    pub fn new(cities: usize, dimensions: usize, metric: Metric) -> Result<Self, String> {
        use Metric::{Cosine, Euclidean, Manhattan, Maximum};
        if !matches!(metric, Euclidean | Manhattan | Maximum | Cosine) {
            return Err(format!(
                "vectors take the metric euclidean, manhattan, maximum or cosine, not {metric}"
            ));
        }
        check_cities(cities)?;
        if dimensions == 0 {
            return Err("the vectors have no coordinates".into());
        }
        Ok(Self { cities, dimensions, metric, values: NarrowVec::default() })
    }

    pub fn push(&mut self, vector: &[f64]) -> Result<(), String> {
        if vector.len() != self.dimensions {
            let (found, wanted) = (vector.len(), self.dimensions);
            return Err(format!("{found} coordinates, where the first vector has {wanted}"));
        }
        check_coordinates(vector)?;
        if self.metric == Metric::Cosine {
            check_direction(vector)?;
        }
        let total = self.cities.saturating_mul(self.dimensions);
        self.values.extend(vector, total).map_err(|cause| format!("the list is too large: {cause}"))
    }

    /// A city's vector; under the cosine metric, of length 1.
    pub(super) fn place(&self, city: usize, place: &mut [f64]) {
        self.values.copy(city * self.dimensions, place);
        if self.metric == Metric::Cosine {
            // Dividing by the largest first keeps the squares from vanishing.
            let largest = place.iter().fold(0.0, |largest, x| x.abs().max(largest));
            place.iter_mut().for_each(|x| *x /= largest);
            let length = place.iter().map(|x| x * x).sum::<f64>().sqrt();
            place.iter_mut().for_each(|x| *x /= length);
        }
    }

    /// The distance between two places that are these `steps` apart along the axes.
    pub(super) fn length(&self, steps: impl Iterator<Item = f64>) -> f64 {
        match self.metric {
            Metric::Manhattan => steps.map(f64::abs).sum(),
            Metric::Maximum => steps.map(f64::abs).fold(0.0, f64::max),
            Metric::Cosine => steps.map(|step| step * step).sum::<f64>() / 2.0,
            _ => steps.map(|step| step * step).sum::<f64>().sqrt(),
        }
    }

    /// The true distance between two cities.
    pub(super) fn distance(&self, from: usize, to: usize) -> f64 {
        let mut places = vec![0.0; 2 * self.dimensions];
        let (a, b) = places.split_at_mut(self.dimensions);
        self.place(from, a);
        self.place(to, b);
        self.length(a.iter().zip(b).map(|(a, b)| a - *b))
    }
}
