//! Strokes that keep their directions, as an asymmetric path.
//!
//! The engines take asymmetric distances only as a matrix, which most drawings are too large for. So
//! the order comes from a descent by the one 3-opt move that reverses nothing: two adjacent segments
//! change places (Kanellakis and Papadimitriou 1980). The engine then improves a small drawing.

use std::collections::VecDeque;
use std::time::Instant;

use super::budget::{has_budget, path_settings};
use super::drawing::{Drawing, Pass, Point, distance};
use super::nearest::EntryIndex;
use crate::error::Error;
use crate::instance::Instance;
use crate::settings::Settings;
use crate::solver::Solver;
use crate::workers::Interrupt;

/// The most strokes that go to the engine: by default, and when the settings give a budget.
const MAX_DEFAULT_MATRIX: usize = 100;
const MAX_MATRIX: usize = 3000;

/// A move must gain this share of the edges that it removes, so that rounding cannot make moves cycle.
const MIN_GAIN: f64 = 1e-9;

/// The best order that the search finds for the passes of `plot`.
pub(super) fn shortest(
    drawing: &Drawing,
    plot: Vec<Pass>,
    settings: &Settings,
) -> Result<Vec<Pass>, Error> {
    let start = Instant::now();
    let cancel = drawing.options.cancel.clone();
    let deadline = settings.time_limit.and_then(|limit| start.checked_add(limit));
    let mut cycle = StrokeTour::new(drawing, &plot);
    cycle.descend(&Interrupt { cancel: cancel.clone(), deadline })?;
    let gate = plot.len();
    let mut order = cycle.order.clone();
    order.rotate_left(cycle.places[gate]);
    if plot.len() <= if has_budget(settings) { MAX_MATRIX } else { MAX_DEFAULT_MATRIX } {
        let row = |from| (0..=gate).map(|to| cycle.cost(from, to)).collect::<Vec<_>>();
        let instance = Instance::from_matrix(&(0..=gate).map(row).collect::<Vec<_>>())?;
        let mut settings = path_settings(drawing, order, settings);
        (settings.route.open, settings.route.start) = (false, Some(gate));
        settings.time_limit =
            settings.time_limit.map(|limit| limit.saturating_sub(start.elapsed()));
        order = Solver::new(&instance, &settings)?.cancel_with(cancel).solve()?.tour;
    }
    Ok(order[1..].iter().map(|&city| plot[city]).collect())
}

/// The path as a closed tour. Its cities are the passes and, last, a gate that stands for the origin.
struct StrokeTour {
    downs: Vec<Point>,
    /// It includes the origin, if there is one.
    ups: Vec<Point>,
    order: Vec<usize>,
    /// Each city's place in `order`.
    places: Vec<usize>,
}

impl StrokeTour {
    fn new(drawing: &Drawing, plot: &[Pass]) -> Self {
        let (downs, mut ups): (Vec<_>, Vec<_>) =
            plot.iter().map(|&pass| drawing.ends(pass).into()).unzip();
        ups.extend(drawing.options.origin);
        let order: Vec<usize> = (0..=plot.len()).collect();
        Self { downs, ups, places: order.clone(), order }
    }

    fn cost(&self, from: usize, to: usize) -> f64 {
        self.ups.get(from).zip(self.downs.get(to)).map_or(0.0, |(&up, &down)| distance(up, down))
    }

    /// The city that comes this many places after another.
    fn after(&self, city: usize, steps: usize) -> usize {
        self.order[(self.places[city] + steps) % self.order.len()]
    }

    fn before(&self, city: usize) -> usize {
        self.after(city, self.order.len() - 1)
    }

    /// The steps that lead from one city to another.
    fn steps(&self, from: usize, to: usize) -> usize {
        (self.places[to] + self.order.len() - self.places[from]) % self.order.len()
    }

    /// Makes moves until none gains.
    fn descend(&mut self, interrupt: &Interrupt) -> Result<(), Error> {
        let (index, gate) = (EntryIndex::new(&self.downs, &self.ups)?, self.downs.len());
        // The step to the gate is free, so it heads every list.
        let mut lists = vec![vec![gate]; gate + 1];
        for (city, list) in lists.iter_mut().enumerate().take(self.ups.len()) {
            if interrupt.is_due() {
                return Ok(());
            }
            list.extend(index.neighbours(city));
        }
        let (mut queue, mut is_queued) = (VecDeque::from(self.order.clone()), vec![true; gate + 1]);
        while let Some(city) = queue.pop_front().filter(|_| !interrupt.is_due()) {
            is_queued[city] = false;
            let Some(tails) = self.best_move(city, &lists) else { continue };
            self.exchange(tails);
            for city in tails.into_iter().flat_map(|tail| [tail, self.after(tail, 1)]) {
                if !std::mem::replace(&mut is_queued[city], true) {
                    queue.push_back(city);
                }
            }
        }
        Ok(())
    }

    /// The cities after which the best move that begins at `a` cuts the tour, in tour order.
    fn best_move(&self, a: usize, lists: &[Vec<usize>]) -> Option<[usize; 3]> {
        let a_next = self.after(a, 1);
        let (removed, mut best, mut most) = (self.cost(a, a_next), None, 0.0);
        for &b_next in lists[a].iter().take_while(|&&to| self.cost(a, to) < removed) {
            let b = self.before(b_next);
            let removed = removed + self.cost(b, b_next);
            let gain = removed - self.cost(a, b_next);
            for &c_next in lists[b].iter().take_while(|&&to| self.cost(b, to) < gain) {
                let c = self.before(c_next);
                if self.steps(a, b) < self.steps(a, c) {
                    let last = self.cost(c, c_next);
                    let gain = gain + last - self.cost(b, c_next) - self.cost(c, a_next);
                    if gain > most && gain > MIN_GAIN * (removed + last) {
                        (best, most) = (Some([a, b, c]), gain);
                    }
                }
            }
        }
        best
    }

    /// Swaps two of the three segments that end at these cities. Any two give the same tour, so the
    /// longest stays where it is.
    fn exchange(&mut self, mut tails: [usize; 3]) {
        let longest = (0..3).max_by_key(|&at| self.steps(tails[(at + 2) % 3], tails[at]));
        tails.rotate_left(longest.unwrap_or(0));
        let [a, b, c] = tails;
        let mut moved: Vec<_> = (1..=self.steps(a, c)).map(|step| self.after(a, step)).collect();
        moved.rotate_left(self.steps(a, b));
        let mut place = self.places[a];
        for city in moved {
            place = if place + 1 == self.order.len() { 0 } else { place + 1 };
            (self.order[place], self.places[city]) = (city, place);
        }
    }
}
