//! A tour in about a third of an array's memory, for the members of a population.

use serde::{Deserialize, Serialize};

use crate::instance::City;

/// The step that stands for the next of the jumps.
const JUMP: i8 = 0;

/// Neighbours have close numbers, so most cities are one byte's step from the one before.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Packed {
    steps: Vec<i8>,
    /// The cities that no step reaches.
    jumps: Vec<City>,
    pub length: i64,
}

impl Packed {
    pub fn new(order: &[City], length: i64) -> Self {
        let mut last: City = 0;
        let mut step = |&city: &City| {
            let difference = city.wrapping_sub(std::mem::replace(&mut last, city));
            i8::try_from(difference as i32).unwrap_or(JUMP)
        };
        let steps: Vec<i8> = order.iter().map(&mut step).collect();
        let mut jumps = vec![0; steps.iter().filter(|&&step| step == JUMP).count() + 1];
        // Every city is written and only a jump is kept, since a branch would often be mispredicted.
        let mut kept = 0;
        for (&step, &city) in steps.iter().zip(order) {
            jumps[kept] = city;
            kept += usize::from(step == JUMP);
        }
        Self { steps, jumps, length }
    }

    /// Writes the cities in tour order.
    pub fn unpack(&self, order: &mut Vec<City>) {
        let (mut city, mut used): (City, _) = (0, 0);
        order.clear();
        order.extend(self.steps.iter().map(move |&step| {
            let jump = self.jumps.get(used).copied().unwrap_or(0);
            city = std::hint::select_unpredictable(
                step == JUMP,
                jump,
                city.wrapping_add(step as City),
            );
            used += usize::from(step == JUMP);
            city
        }));
    }

    /// The cities in tour order.
    pub fn order(&self) -> Vec<City> {
        let mut order = Vec::new();
        self.unpack(&mut order);
        order
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Random;

    #[test]
    fn any_order_comes_back() {
        let (mut random, mut unpacked) = (Random::new(1), vec![7]);
        let borders = vec![0, 127, 255, 383, 255, 126, 1 << 25];
        for order in
            [1, 2, 100, 300, 5000].map(|cities| random.order(cities)).into_iter().chain([borders])
        {
            Packed::new(&order, 0).unpack(&mut unpacked);
            assert_eq!(unpacked, order);
        }
    }
}
