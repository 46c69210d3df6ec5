//! Tours built independently, which then trade their best parts.

use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use super::crew::Crew;
use super::crossover::Appetite;
use super::ground::Ground;
use super::leader::Leader;
use crate::colony::stream;
use crate::pheromone::Census;
use crate::tour::{Measured, Packed};

/// The share of its alternating cycles that a member may take in a generation. With twice as much,
/// populations on grid-like instances converge to clearly worse tours.
const SHARE: f32 = 0.1;

#[derive(Default)]
pub(super) struct Population {
    members: Vec<Packed>,
    pub census: Census,
}

impl Population {
    pub fn members(&self) -> &[Packed] {
        &self.members
    }

    pub fn add(&mut self, members: Vec<Packed>) {
        self.census.add_tours(&members);
        self.members.extend(members);
    }

    /// Has `count` ants each build and improve a whole tour. `None` if interrupted.
    pub fn found(
        &mut self,
        ground: &Ground,
        crew: &mut Crew,
        iteration: u64,
        count: usize,
        leader: &mut Leader,
    ) -> Option<()> {
        crew.publish(leader);
        let tours = crew.map(count, |ant, number| {
            ant.found(ground, leader, stream(ground.parameters.seed, iteration, number))
        })?;
        tours.iter().flatten().for_each(|tour| tour.challenge(&mut leader.best));
        crew.finished().map(|()| self.add(tours.into_iter().flatten().collect()))
    }

    /// One generation: in a random ring, each member learns from the next, and the leader from one
    /// of them. Returns the number of edits by which the members gained; `None` if interrupted.
    pub fn breed(
        &mut self,
        ground: &Ground,
        crew: &mut Crew,
        iteration: u64,
        is_thorough: bool,
        best: &mut Measured,
    ) -> Option<usize> {
        let (seed, size) = (ground.parameters.seed, self.members.len());
        let mut random = SplitMix64::seed_from_u64(stream(seed, iteration, size + 1));
        let mut ring: Vec<usize> = (0..size).collect();
        (1..size).for_each(|at| ring.swap(at, (random.next_u64() % (at as u64 + 1)) as usize));
        let mut donors = vec![0; size];
        (0..size).for_each(|at| donors[ring[at]] = ring[(at + 1) % size]);
        let mut leader = Packed::new(&best.order, best.length);
        let greedy = Appetite { share: None, is_thorough };
        let choosy = Appetite { share: Some((SHARE, &self.census)), is_thorough };
        let lessons = crew.map(size + 1, |ant, task| {
            let (pair, appetite) = match task.checked_sub(1) {
                None => ([&leader, &self.members[ring[0]]], greedy),
                Some(member) => ([&self.members[member], &self.members[donors[member]]], choosy),
            };
            (!ground.interrupt.is_due())
                .then(|| ant.learn(ground, pair, appetite, stream(seed, iteration, task)))
        })?;
        let lessons = lessons.into_iter().collect::<Option<Vec<_>>>()?;
        // Every tour is a donor too, so none changes until all have been read.
        let receivers = std::iter::once(&mut leader).chain(&mut self.members);
        let changed = receivers.zip(&lessons).filter(|(_, edits)| !edits.is_empty());
        crew.ants.for_each(changed, |ant, (receiver, edits)| ant.teach(edits, receiver));
        self.census.record(&lessons[1..]);
        std::iter::once(&leader)
            .chain(&self.members)
            .min_by_key(|tour| tour.length)?
            .challenge(best);
        Some(lessons[1..].iter().flatten().filter(|edit| edit.gain > 0).count())
    }
}
