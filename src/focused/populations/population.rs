//! A population of tours of one region, bred by edge assembly crossover (EAX; Nagata and Kobayashi
//! 2013).
//!
//! In each generation the members form a random ring, and each takes edges from the next. The
//! region's best tour takes edges from one member too. [`Phase`] lists the steps from the founding to
//! the end.

use std::sync::Arc;

use aco_simd_kernels::{Backend, BridgeRow, Walker};
use rayon::prelude::*;

use super::founder::Founders;
use super::mating::{Offspring, mate};
use super::sizing::MAX_MEMBERS;
use super::tournament::tournament;
use crate::ants::stream;
use crate::checkpoint::{self, Notes, Numbers};
use crate::focused::eax::{CountChanges, EdgeCounts, EditChoice};
use crate::focused::executor::Executor;
use crate::focused::regions::Region;
use crate::instance::Problem;
use crate::tour::{Edit, Member, PackedTour};
use crate::tuning::tuning;
use crate::workers::{Interrupted, map_tasks};

/// One task replaces this many members by their children.
const BATCH: usize = 8;

/// Crossover becomes thorough after one idle generation. After this many more in a row, breeding ends.
const PATIENCE: u32 = 2;

/// The members meet the best tour in this many groups, each after the tour has gained from the last.
const GROUPS: u64 = 4;

/// Once a wave has used the first of these shares of its ticks, the members take more and more in a generation.
/// At the second they stop breeding, and at the third the best tour stops taking their parts.
const HURRY: f64 = 0.7;
const LATE: f64 = 0.92;
const OVERDUE: f64 = 1.08;

/// An edge's count has 16 bits, so no search can have saved more members than this.
const MAX_COUNTED: usize = i16::MAX as usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    Founding,
    /// Breeding with the AB-cycles that gain.
    Quick,
    /// Breeding that also tries AB-cycles which lose a little. A copy of the best tour is now a member, and
    /// brings the long edges that scouts have found. In the last round it stays out, since over many
    /// generations its good parts would crowd out the others'.
    Thorough,
    /// The members still differ, by large changes that no E-set finds. The best tour takes those by optimal
    /// recombination. It meets each group once, and then again for as long as each meeting gains.
    Recombining,
    Converged,
}

/// A copy shares the tours, and so costs little more than copying the edge counts.
#[derive(Clone)]
pub(crate) struct Population {
    phase: Phase,
    /// How many founders the population is to have.
    pub size: usize,
    /// How many of them come from the archive.
    archived: usize,
    seed: u64,
    /// The generations so far. Once breeding has ended, the groups that the best tour has met.
    generation: u64,
    /// Idle generations in a row.
    idle: u32,
    /// Whether it is of the last round, which breeds for longer and without the best tour.
    is_last: bool,
    /// The share of its ticks that the wave has used. It is 0 unless the wave must end with a time limit.
    used: f64,
    founders: Vec<Arc<PackedTour>>,
    members: Vec<Member>,
    /// The region's best tour. It takes what it can from one member in each generation.
    best: Member,
    counts: EdgeCounts,
    founders_counts: Arc<EdgeCounts>,
}

impl Population {
    /// It is to have `size` founders, and this many of them are `archived`.
    pub fn new(region: &Region, size: usize, archived: usize, seed: u64) -> Self {
        let order = &region.contracted.order;
        let (founders, members, counts, founders_counts) = Default::default();
        Self {
            phase: Phase::Founding,
            size,
            archived,
            seed,
            generation: 0,
            idle: 0,
            is_last: false,
            used: 0.0,
            founders,
            members,
            best: Member::new(Arc::new(PackedTour::new(
                region.backend,
                order,
                region.problem().length(order),
            ))),
            counts,
            founders_counts,
        }
    }

    pub fn saved(&self, Region { contracted, backend, .. }: &Region) -> checkpoint::Population {
        let phase = match self.phase {
            Phase::Founding => "founding",
            Phase::Quick => "quick",
            Phase::Thorough => "thorough",
            Phase::Recombining | Phase::Converged => "recombining",
        };
        let mut progress = Notes::default();
        progress.put_word("phase", phase);
        progress.put_count("size", self.size as u64);
        progress.put_count("archived", self.archived as u64);
        progress.put_count("seed", self.seed);
        progress.put_count("generation", self.generation);
        progress.put_count("idle", self.idle.into());
        let saved = |tour: &PackedTour| contracted.global(&tour.order(*backend)).collect();
        checkpoint::Population {
            progress,
            start: contracted.global(&contracted.order).collect(),
            fixed: Some(contracted.global(contracted.fixed.as_flattened()).collect()),
            best: saved(&self.best.tour),
            founders: map_tasks(self.founders.par_iter(), |founder| saved(founder)),
            members: map_tasks(self.members.par_iter(), |member| saved(&member.tour)),
        }
    }

    /// A `saved` population with this `best` tour, and this `seed` if it has none. Its tours are measured
    /// and their edges counted again. `None` if it is damaged.
    pub fn restored(
        region: &Region,
        saved: &checkpoint::Population,
        best: &Numbers,
        seed: u64,
    ) -> Option<Self> {
        let (problem, backend, progress) = (region.problem(), region.backend, &saved.progress);
        let restored = |tour: &Numbers| {
            let order = Some(region.nearest_tour(tour.iter())).filter(|it| problem.admits(it))?;
            Some(Arc::new(PackedTour::new(backend, &order, problem.length(&order))))
        };
        let all = |tours: &[Numbers]| -> Option<Vec<_>> {
            map_tasks(tours.par_iter(), restored).into_iter().collect()
        };
        let (founders, members) = (all(&saved.founders)?, all(&saved.members)?);
        let phase = match progress.word("phase") {
            Some("founding") if founders.len() == members.len() => Phase::Founding,
            _ if founders.is_empty() || members.is_empty() => return None,
            Some("recombining") => Phase::Recombining,
            // The second word comes from checkpoints of versions 1 and 2.
            Some("thorough" | "with-best") => Phase::Thorough,
            _ => Phase::Quick,
        };
        if founders.len().max(members.len()) > MAX_COUNTED {
            return None;
        }
        Some(Self {
            phase,
            size: progress.count_up_to("size", MAX_MEMBERS).unwrap_or(0).max(founders.len()).max(1),
            archived: progress.count_up_to("archived", MAX_MEMBERS).unwrap_or(0),
            seed: progress.count("seed").unwrap_or(seed),
            generation: progress.count("generation").unwrap_or(0),
            idle: progress.count_up_to("idle", PATIENCE as usize).unwrap_or(0) as u32,
            is_last: false,
            used: 0.0,
            best: Member::new(restored(best)?),
            counts: EdgeCounts::of(backend, &members),
            founders_counts: Arc::new(EdgeCounts::of(backend, &founders)),
            founders,
            members: members.into_iter().map(Member::new).collect(),
        })
    }

    pub fn is_founding(&self) -> bool {
        self.phase == Phase::Founding
    }

    pub fn has_converged(&self) -> bool {
        self.phase == Phase::Converged
    }

    /// Whether it has anything to add to the trails and the archive.
    pub fn has_new_founders(&self) -> bool {
        self.size > self.archived
    }

    pub fn founders(&self) -> (&[Arc<PackedTour>], &EdgeCounts) {
        (&self.founders, &self.founders_counts)
    }

    /// Says whether the round `is_last`, and what share of its wave's ticks is `used`, if they are limited.
    /// The population then converges when they end.
    pub fn pace(&mut self, is_last: bool, used: Option<f64>) {
        (self.is_last, self.used) = (is_last, used.unwrap_or(0.0));
        match (used, self.phase) {
            (Some(LATE..), Phase::Quick | Phase::Thorough) => self.end_breeding(),
            (Some(OVERDUE..), Phase::Recombining) => self.phase = Phase::Converged,
            _ => {}
        }
    }

    fn end_breeding(&mut self) {
        (self.phase, self.generation) = (Phase::Recombining, 0);
    }

    /// Adds up to `most` founders. If it is interrupted, nothing has changed.
    pub fn found(
        &mut self,
        founders: &Founders,
        executor: Executor,
        most: usize,
    ) -> Result<(), Interrupted> {
        let first = self.founders.len();
        // Archived founders are quick, so they come last and fill the workers' gaps.
        let count = most.min(self.size - first);
        let batch = executor.fork(count, |worker, task| match self.size - 1 - (first + task) {
            layer if layer < self.archived => founders.rebuild(worker, layer, executor.interrupt),
            number => {
                founders.build(worker, number, stream(self.seed, 0, number), executor.interrupt)
            }
        });
        self.add_founders(founders.region.backend, batch.all()?);
        if self.founders.len() == self.size {
            self.phase = Phase::Quick;
        }
        Ok(())
    }

    fn add_founders(&mut self, backend: Backend, founders: Vec<PackedTour>) {
        let founders: Vec<_> = founders.into_iter().map(Arc::new).collect();
        self.counts.add(backend, &founders);
        self.members.extend(founders.iter().cloned().map(Member::new));
        self.founders.extend(founders);
        self.founders_counts = Arc::new(self.counts.clone());
    }

    /// Runs one generation, or one group's meeting with the region's best tour. Pushes the changes to that
    /// tour onto `edits`. If it is interrupted, nothing has changed.
    pub fn breed(
        &mut self,
        region: &Region,
        bridges: &[BridgeRow],
        executor: Executor,
        edits: &mut Vec<Edit>,
    ) -> Result<(), Interrupted> {
        if self.phase == Phase::Recombining {
            return self.recombine(region.problem(), executor, edits);
        }
        let mut offspring = self.mate(region.problem(), bridges, executor)?;
        // Every member is a donor too, so none changes until all have been read.
        let (of_best, of_members) = offspring.split_first_mut().expect("the best tour mates");
        edits.append(&mut of_best.replace(&mut self.best));
        let gain = of_members.iter().flat_map(|one| &one.edits).map(|edit| edit.gain).sum();
        let batches = self.members.par_chunks_mut(BATCH).zip(of_members.par_chunks_mut(BATCH));
        let changes = map_tasks(batches, |(members, offspring)| {
            let pairs = members.iter_mut().zip(offspring);
            let edits: Vec<_> = pairs.map(|(member, one)| one.replace(member)).collect();
            CountChanges::of(edits.iter().flatten())
        });
        self.counts.record(&changes);
        self.end_generation(gain, region.backend);
        Ok(())
    }

    /// Crosses each member with the next in a random ring, and the best tour with one member.
    /// Returns the offspring of the best tour, and then that of each member.
    fn mate(
        &self,
        problem: &Problem,
        bridges: &[BridgeRow],
        executor: Executor,
    ) -> Result<Vec<Offspring>, Interrupted> {
        let size = self.members.len();
        let seed_for = |task: usize| stream(self.seed, self.generation.wrapping_add(1), task);
        let (mut ring, mut random): (Vec<usize>, _) = ((0..size).collect(), Walker::new(0, 0));
        random.restart(seed_for(size + 1));
        (1..size).for_each(|at| ring.swap(at, random.below(at + 1)));
        let mut donors = vec![ring[0]; size + 1];
        (0..size).for_each(|at| donors[1 + ring[at]] = ring[(at + 1) % size]);
        let receivers: Vec<&Member> = [&self.best].into_iter().chain(&self.members).collect();

        let haste = ((1.0 - HURRY) / (1.0 - self.used.clamp(HURRY, LATE))) as f32;
        mate(problem, &receivers, executor, |crossover, task| {
            let choice = EditChoice {
                share: (task > 0).then_some((haste * tuning().cycle_share, &self.counts)),
                is_thorough: self.phase == Phase::Thorough,
            };
            let donor = &self.members[donors[task]].tour;
            crossover.cross(problem, bridges, receivers[task], donor, choice, seed_for(task))
        })
    }

    /// Counts a generation in which the members have made this `gain` in all, and changes the phase
    /// if it is time.
    fn end_generation(&mut self, gain: i64, backend: Backend) {
        let is_quick = self.phase == Phase::Quick;
        let parts = match self.is_last {
            _ if is_quick => tuning().quick_parts,
            false => tuning().thorough_parts,
            true => tuning().last_parts,
        };
        let pairs = self.founders.iter().zip(&self.members);
        let gains = pairs.map(|(founder, member)| founder.length - member.tour.length);
        let is_idle = gain <= gains.fold(0, i64::saturating_add) / parts;
        self.generation = self.generation.wrapping_add(1);
        self.idle = if is_idle { self.idle.saturating_add(1) } else { 0 };
        if is_quick && is_idle {
            (self.phase, self.idle) = (Phase::Thorough, 0);
            if !self.is_last {
                self.counts.add(backend, std::slice::from_ref(&self.best.tour));
                self.members.push(self.best.clone());
            }
        } else if self.idle >= PATIENCE {
            self.end_breeding();
        }
    }

    /// The best tour takes what it can from the next group of members.
    fn recombine(
        &mut self,
        problem: &Problem,
        executor: Executor,
        edits: &mut Vec<Edit>,
    ) -> Result<(), Interrupted> {
        let members = self.members.iter().skip((self.generation % GROUPS) as usize);
        let group = Vec::from_iter(members.step_by(GROUPS as usize).cloned());
        let seed = stream(self.seed, u64::MAX, self.generation as usize);
        let winner = tournament(problem, &self.best, &group, seed, executor)?;
        self.generation = self.generation.saturating_add(1);
        match winner {
            Some((tour, changes)) => {
                self.best = tour;
                edits.extend(changes);
            }
            None if self.generation >= GROUPS => self.phase = Phase::Converged,
            None => {}
        }
        Ok(())
    }

    /// Makes the shortest member the best tour, if it is shorter. That is one large edit, which is
    /// likelier to clash with another region's than the small ones of a generation.
    pub fn promote(&mut self, backend: Backend, edits: &mut Vec<Edit>) {
        let shortest = self.members.iter().min_by_key(|member| member.tour.length);
        if let Some(member) = shortest.filter(|member| member.tour.length < self.best.tour.length) {
            let gain = self.best.tour.length - member.tour.length;
            edits.push(Edit::between(
                &self.best.tour.order(backend),
                &member.tour.order(backend),
                gain,
            ));
            self.best = member.clone();
        }
    }
}
