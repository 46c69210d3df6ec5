//! Edges that every tour must hold.

use super::city::City;

const NONE: City = City::MAX;

/// Fixed edges, which form paths or one whole tour. A city without any is a path by itself.
pub(crate) struct FixedEdges {
    /// Each city's fixed neighbours, `NONE` last. Empty if no edge is fixed.
    partners: Vec<[City; 2]>,
    count: usize,
    directed: bool,
}

impl FixedEdges {
    /// `None` if no tour can hold all of the edges.
    pub fn new(cities: usize, edges: &[[City; 2]], directed: bool) -> Option<Self> {
        let mut partners = vec![[NONE; 2]; if edges.is_empty() { 0 } else { cities }];
        for &[a, b] in edges {
            for (from, to) in [(a, b), (b, a)] {
                *partners[from as usize].iter_mut().find(|slot| **slot == NONE)? = to;
            }
        }
        let fixed = Self { partners, count: edges.len(), directed };
        (edges.is_empty() || fixed.arrange(0..cities as City).len() == cities).then_some(fixed)
    }

    pub fn len(&self) -> usize {
        self.count
    }

    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    #[inline(always)]
    pub fn contains(&self, a: City, b: City) -> bool {
        self.partners.get(a as usize).is_some_and(|partners| partners.contains(&b))
    }

    /// A city's fixed neighbours.
    pub fn partners(&self, city: City) -> impl Iterator<Item = City> {
        self.partners
            .get(city as usize)
            .into_iter()
            .flatten()
            .copied()
            .filter(|&other| other != NONE)
    }

    /// Whether both edges of a city are fixed.
    pub fn is_interior(&self, city: City) -> bool {
        self.partners(city).count() == 2
    }

    /// Whether a tour can come to this city by a free edge.
    pub fn is_entry(&self, city: City) -> bool {
        let is_departure = self.directed && city % 2 == 1;
        !self.is_interior(city) && !is_departure
    }

    /// The cities from `first` along fixed edges, as far as they lead.
    pub fn path(&self, first: City) -> impl Iterator<Item = City> {
        let step = move |&(before, city): &(City, City)| {
            let next = self.partners(city).find(|&next| next != before && next != first)?;
            Some((city, next))
        };
        std::iter::successors(Some((NONE, first)), step).map(|(_, city)| city)
    }

    /// All `cities` in their order, but with each fixed path whole, where its first entry stands.
    pub fn arrange(&self, cities: impl Iterator<Item = City>) -> Vec<City> {
        if self.is_empty() {
            return cities.collect();
        }
        let mut placed = vec![false; self.partners.len()];
        let mut order = Vec::with_capacity(placed.len());
        for city in cities {
            if self.is_entry(city) && !placed[city as usize] {
                for city in self.path(city) {
                    placed[city as usize] = true;
                    order.push(city);
                }
            }
        }
        if order.is_empty() { self.path(0).collect() } else { order }
    }
}
