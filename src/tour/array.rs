//! A tour as a plain array.

use crate::instance::City;

/// A tour as a plain array, with its length.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub(crate) struct ArrayTour {
    pub order: Vec<City>,
    pub length: i64,
}

impl ArrayTour {
    /// Becomes the given tour if that is shorter.
    pub fn offer(&mut self, length: i64, order: &[City]) {
        if length < self.length {
            self.length = length;
            order.clone_into(&mut self.order);
        }
    }
}

/// Sets each city's two neighbours in `order`: the one before it, then the one after.
pub(crate) fn fill_neighbours(order: &[City], neighbours: &mut Vec<[City; 2]>) {
    neighbours.resize(order.len(), [0; 2]);
    for [a, b] in crate::instance::edges_of(order) {
        neighbours[a as usize][1] = b;
        neighbours[b as usize][0] = a;
    }
}
