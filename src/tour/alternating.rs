//! The alternating cycles of two tours: an edge of the first, an edge of the second, and so on.

use super::{End, Tour, city_of, ends_of};
use crate::instance::City;

const OFF_PATH: u32 = u32::MAX;

/// Splits the edges that only one of two tours has into cycles, at random (Nagata and Kobayashi
/// 2013 call them AB-cycles).
#[derive(Default)]
pub(crate) struct AlternatingCycles {
    /// For each city, a bit for each unused edge: two of the first tour, then two of the second.
    unused: Vec<u8>,
    starts: Vec<City>,
    /// The walk so far. From an even place it goes on along the first tour, by the end given here.
    path: Vec<End>,
    /// For each city, its place on the path if even, and if odd.
    places: Vec<[u32; 2]>,
    /// All cycles, as the pairs of ends that the second tour's edges join.
    joins: Vec<[End; 2]>,
    borders: Vec<usize>,
}

impl AlternatingCycles {
    /// Finds the cycles of `tour` and the tour in which each city has the `other` neighbours.
    pub fn trace(&mut self, tour: &Tour, other: &[[City; 2]], mut coin: impl FnMut() -> bool) {
        let Self { unused, starts, path, places, joins, borders } = self;
        unused.clear();
        unused.extend((0..).zip(other).map(|(city, &[c, d])| {
            let [a, b] = tour.neighbours(city);
            let lacks =
                |city: City, pair: [City; 2]| u8::from((city != pair[0]) & (city != pair[1]));
            lacks(a, [c, d]) | lacks(b, [c, d]) << 1 | lacks(c, [a, b]) << 2 | lacks(d, [a, b]) << 3
        }));
        starts.resize(other.len(), 0);
        let mut differing = 0;
        for (city, &bits) in (0..).zip(unused.iter()) {
            starts[differing] = city;
            differing += usize::from(bits != 0);
        }
        places.resize(other.len(), [OFF_PATH; 2]);
        joins.clear();
        borders.clear();
        borders.push(0);
        for &start in &starts[..differing] {
            let mut city = start;
            while !path.is_empty() || unused[city as usize] != 0 {
                let parity = path.len() % 2;
                let choices = unused[city as usize] >> (2 * parity) & 3;
                let side = if choices == 3 { u32::from(coin()) } else { u32::from(choices >> 1) };
                let end = ends_of(city)[side as usize];
                let (next, back) = if parity == 0 {
                    let target = tour.link(end).target();
                    (city_of(target), target & 1)
                } else {
                    let next = other[city as usize][side as usize];
                    (next, u32::from(other[next as usize][1] == city))
                };
                unused[city as usize] &= !(1 << (2 * parity as u32 + side));
                unused[next as usize] &= !(1 << (2 * parity as u32 + back));
                places[city as usize][parity] = path.len() as u32;
                path.push(end);
                city = next;
                let earlier = places[city as usize][1 - parity];
                if earlier != OFF_PATH {
                    let first = earlier as usize;
                    let cut = &path[first + first % 2..];
                    let following = cut.iter().step_by(2).skip(1).chain(&cut[..1]);
                    joins.extend(
                        cut.iter()
                            .step_by(2)
                            .zip(following)
                            .map(|(&end, &next)| [tour.link(end).target(), next]),
                    );
                    borders.push(joins.len());
                    for (place, end) in (first..).zip(path.drain(first..)) {
                        places[city_of(end) as usize][place % 2] = OFF_PATH;
                    }
                }
            }
        }
    }

    pub fn len(&self) -> usize {
        self.borders.len() - 1
    }

    /// One cycle's joins. Their ends are those of the first tour's edges in the cycle.
    pub fn joins(&self, cycle: usize) -> &[[End; 2]] {
        &self.joins[self.borders[cycle]..self.borders[cycle + 1]]
    }
}
