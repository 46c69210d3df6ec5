//! The best tour, which ants read side by side and which takes their edits in ant order.

use aco_simd_kernels::Backend;

use super::ant::{LIGHT_MOVES, Report};
use super::crew::Crew;
use super::ground::Ground;
use super::scouts::Excess;
use crate::colony::stream;
use crate::instance::City;
use crate::local_search::Moves;
use crate::tour::{Edit, Editor, Measured, Tour, fill_neighbours};

/// Cities for each ant of an iteration. An ant touches a few hundred, so edits seldom collide.
const CITIES_PER_ANT: usize = 300;

/// Keeps the workers busy on small instances.
const MIN_ANTS: usize = 16;

/// Cities in one task of a descent.
const PATCH: usize = 256;

/// Merges in one pass of a descent. More of them drop fewer edits, and each costs O(n).
const WAVES: usize = 8;

pub(super) struct Leader {
    pub best: Measured,
    /// Each city's neighbours in `best`, as last published.
    pub neighbours: Vec<[City; 2]>,
    tour: Tour,
    editor: Editor,
}

impl Leader {
    pub fn new(backend: Backend, best: Measured) -> Self {
        Self { best, neighbours: Vec::new(), tour: Tour::new(backend), editor: Editor::default() }
    }

    /// Has the workers read the tour again before their next ant.
    pub fn publish(&mut self, crew: &mut Crew) {
        fill_neighbours(&self.best.order, &mut self.neighbours);
        crew.ants.iter_mut().for_each(|ant| ant.in_step = false);
    }

    /// Tells the edges of the published tour. No chain starts by breaking one, since they have been
    /// searched from before.
    pub fn edges(&self) -> impl Fn(City, City) -> bool {
        |a, b| self.neighbours[a as usize].contains(&b)
    }

    /// Applies each edit that still fits, and passes the others to `dropped`.
    fn merge<'e>(&mut self, edits: impl Iterator<Item = &'e Edit>, mut dropped: impl FnMut(&Edit)) {
        self.tour.load(&self.best.order, |_, _| 0);
        for edit in edits {
            if self.editor.apply(&mut self.tour, edit) {
                self.best.length -= edit.gain;
            } else {
                dropped(edit);
            }
        }
        self.tour.store(&mut self.best.order);
    }

    /// Local search from every city. Workers take patches of cities, in a few waves so that most
    /// edits meet the tour that they were found in. `None` if interrupted.
    pub fn descend(&mut self, ground: &Ground, crew: &mut Crew, moves: Moves) -> Option<()> {
        let mut awake: Vec<City> = (0..self.best.order.len() as City).collect();
        while !awake.is_empty() {
            let patches: Vec<&[City]> = awake.chunks(PATCH).collect();
            let waves = WAVES.min(patches.len().div_ceil(4));
            let (mut again, before) = (Vec::new(), self.best.length);
            for wave in 0..waves {
                self.publish(crew);
                let patch = |task: usize| patches[task * waves + wave];
                let edits = crew.map((patches.len() - wave).div_ceil(waves), |ant, task| {
                    ant.descend(ground, self, patch(task), moves)
                })?;
                for (task, edits) in edits.iter().enumerate() {
                    let touched = edits.iter().flat_map(|edit| edit.removed.as_flattened());
                    again.extend(touched.filter(|city| !span(patch(task)).contains(city)));
                }
                self.merge(edits.iter().flatten(), |edit| {
                    again.extend(edit.removed.as_flattened())
                });
                crew.finished()?;
            }
            again.sort_unstable();
            again.dedup();
            // Edits that gain nothing could go on for ever.
            awake = if self.best.length < before { again } else { Vec::new() };
        }
        Some(())
    }

    /// Sends out one iteration's ants, spread evenly over the cities. `with_scouts`, every second
    /// one goes for the long edges instead. `None` if interrupted.
    pub fn forage(
        &mut self,
        ground: &Ground,
        crew: &mut Crew,
        iteration: u64,
        with_scouts: bool,
    ) -> Option<Vec<Report>> {
        self.publish(crew);
        let cities = self.best.order.len();
        let ants = ground.parameters.ants.unwrap_or((cities / CITIES_PER_ANT).max(MIN_ANTS));
        let excess = with_scouts.then(|| Excess::of(&ground.graph, &self.neighbours));
        let reports = crew.map(ants, |ant, number| {
            let seed = stream(ground.parameters.seed, iteration, number);
            let start = (number * cities + (seed % cities as u64) as usize) / ants;
            let (start, moves) = match excess.as_ref().filter(|_| number % 2 == 1) {
                Some(excess) => (excess.skew(start), ground.moves.within(LIGHT_MOVES)),
                None => (start, ground.moves),
            };
            if ground.interrupt.is_due() {
                Report::default()
            } else {
                ant.forage(ground, self, start as City, moves, seed)
            }
        })?;
        self.merge(reports.iter().flat_map(|report| &report.edits), |_| {});
        crew.finished().map(|()| reports)
    }
}

/// From the first to the last of some sorted cities.
pub(super) fn span(patch: &[City]) -> std::ops::RangeInclusive<City> {
    patch[0]..=patch[patch.len() - 1]
}
