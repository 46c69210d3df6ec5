//! The cities whose don't-look bit is clear, oldest first.

use std::collections::VecDeque;
use std::ops::Range;

use crate::instance::City;

/// A search from all cities queues this many at a time, and finishes with them before it takes
/// more, so that their data stays in the cache.
const PATCH: usize = 1024;

pub(super) struct ActiveQueue {
    cities: VecDeque<City>,
    /// The cities that a search from all cities has yet to reach. They count as queued.
    ahead: Range<City>,
    queued: Vec<bool>,
}

impl ActiveQueue {
    pub fn new(cities: usize) -> Self {
        Self { cities: VecDeque::new(), ahead: 0..0, queued: vec![false; cities] }
    }

    /// Makes an empty queue fit this many cities.
    pub fn resize(&mut self, cities: usize) {
        self.queued.resize(cities, false);
    }

    #[inline]
    pub fn push(&mut self, city: City) {
        if !std::mem::replace(&mut self.queued[city as usize], true) {
            self.cities.push_back(city);
        }
    }

    /// Fills an empty queue with every city.
    pub fn push_all(&mut self) {
        self.queued.fill(true);
        self.ahead = 0..self.queued.len() as City;
    }

    #[inline]
    pub fn pop(&mut self) -> Option<City> {
        if self.cities.is_empty() {
            self.cities.extend(self.ahead.by_ref().take(PATCH));
        }
        let city = self.cities.pop_front()?;
        self.queued[city as usize] = false;
        Some(city)
    }
}
