//! Where the cities lie, as the user gave it.

use super::Instance;
use super::geometry::Geometry;
use super::units::TrueDistances;

impl Instance {
    /// A city's coordinates or its vector, unscaled, or `None` if the instance has only distances. All
    /// cities have equally many. On a sphere they are the latitude and then the longitude, which
    /// [`Metric::Geo`](crate::Metric::Geo) has in degrees and minutes.
    ///
    /// ```
    /// use aco_simd::{Instance, Metric};
    ///
    /// let instance = Instance::from_points_unrounded(&[[0.5, 1.0], [2.0, 3.0]], Metric::Euclidean)?;
    /// assert_eq!(instance.coordinates(1), Some(vec![2.0, 3.0]));
    /// # Ok::<(), aco_simd::Error>(())
    /// ```
    ///
    /// # Panics
    /// If there is no city with that index.
    pub fn coordinates(&self, city: usize) -> Option<Vec<f64>> {
        self.assert_city(city);
        if let TrueDistances::Vectors { list, .. } = &self.units.true_distances {
            let mut vector = vec![0.0; list.dimensions];
            list.values.copy(city * list.dimensions, &mut vector);
            return Some(vector);
        }
        Some(self.user_points()?[city][..self.axes].to_vec())
    }

    /// The coordinates as the user gave them, if there are any.
    pub(crate) fn user_points(&self) -> Option<&[[f64; 3]]> {
        match (&self.coordinates, &self.geometry) {
            (Some(points), _) | (None, Geometry::Points { points, .. }) => Some(points),
            (None, _) => None,
        }
    }
}
