//! The cities whose don't-look bit is clear, oldest first.

use std::collections::VecDeque;

use crate::instance::City;

pub(super) struct Queue {
    cities: VecDeque<City>,
    queued: Vec<bool>,
}

impl Queue {
    pub fn new(cities: usize) -> Self {
        Self { cities: VecDeque::new(), queued: vec![false; cities] }
    }

    #[inline]
    pub fn push(&mut self, city: City) {
        if !std::mem::replace(&mut self.queued[city as usize], true) {
            self.cities.push_back(city);
        }
    }

    #[inline]
    pub fn pop(&mut self) -> Option<City> {
        self.cities.pop_front().inspect(|&city| self.queued[city as usize] = false)
    }
}
