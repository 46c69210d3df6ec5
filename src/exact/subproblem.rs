//! Working on one node of the search tree: solve, cut and price until that stalls, and then split.

use std::sync::Arc;

use aco_simd_kernels::Backend;

use super::branching::{Choice, choose};
use super::cuts::{Cut, Separator};
use super::graph::Tour;
use super::relaxation::{Relaxation, Scale, Snapshot};
use super::split::{Side, Split};
use crate::lp::Status;
use crate::workers::Interrupt;

/// Cutting ends once the last `rounds` rounds have closed less than this `share` of the gap to the
/// goal.
#[derive(Clone, Copy)]
struct Patience {
    rounds: usize,
    share: f64,
}

/// The root's cuts serve the whole tree, so they are worth more.
const AT_ROOT: Patience = Patience { rounds: 6, share: 0.03 };
const BELOW_ROOT: Patience = Patience { rounds: 3, share: 0.05 };

/// The edges that are not columns are priced after this many rounds of cuts.
const ROUNDS_PER_PRICING: u32 = 4;

/// A cut leaves the relaxation after this many solves in which it was not tight.
const MAX_AGE: u32 = 2;

/// The tours that have some edges and lack others.
#[derive(Clone)]
pub(super) struct Subproblem {
    pub parent: Arc<Snapshot>,
    /// What the parent was split on, and the side that this is.
    pub split: Option<(Split, Side)>,
    /// A lower bound on its tours.
    pub bound: i64,
    pub depth: u32,
    /// If it has paused, its objective before each round of cuts so far.
    pub objectives: Vec<f64>,
}

/// What all subproblems of a round read.
#[derive(Clone, Copy)]
pub(super) struct Round<'a> {
    pub backend: Backend,
    pub cities: usize,
    pub scale: Scale,
    /// Only tours up to this cost are sought.
    pub goal: i64,
    /// After a tour is found, the goal is this much below its cost.
    pub tolerance: i64,
    pub pool: &'a [Arc<Cut>],
    /// The work after which a subproblem pauses.
    pub work: u64,
    pub interrupt: &'a Interrupt,
}

#[derive(Default)]
pub(super) struct Findings {
    /// The subproblems that hold whatever tours are still sought.
    pub children: Vec<Subproblem>,
    pub tour: Option<Tour>,
    /// New cuts that have been of use.
    pub cuts: Vec<Arc<Cut>>,
    pub work: u64,
}

struct Node<'a> {
    round: Round<'a>,
    relaxation: Relaxation,
    bound: i64,
    separator: Separator<'a>,
    patience: Patience,
    objectives: Vec<f64>,
    findings: Findings,
}

enum End {
    Pruned,
    Split(Split),
    /// Its work is spent, or the interrupt is due.
    Paused,
}

impl Subproblem {
    pub fn explore(&self, round: Round, seed: u64) -> Findings {
        let mut relaxation =
            Relaxation::new(round.backend, round.cities, round.scale, &self.parent);
        if let Some((split, side)) = self.split {
            relaxation.take(split, side);
        }
        let mut node = Node {
            round,
            relaxation,
            separator: Separator::new(round.cities, round.pool, seed),
            bound: self.bound,
            patience: if self.depth == 0 { AT_ROOT } else { BELOW_ROOT },
            objectives: self.objectives.clone(),
            findings: Findings::default(),
        };
        let end = node.run();
        let Node { mut relaxation, bound, objectives, mut findings, .. } = node;
        findings.work += relaxation.take_work();
        let parent = Arc::new(relaxation.snapshot());
        findings.cuts.extend(parent.cuts.iter().map(|row| row.cut.clone()));
        let rest = Self { parent, split: None, bound, depth: self.depth, objectives: Vec::new() };
        findings.children = match end {
            End::Pruned => Vec::new(),
            End::Paused => vec![Self { objectives, ..rest }],
            End::Split(split) => [Side::High, Side::Low]
                .map(|side| Self {
                    split: Some((split, side)),
                    depth: self.depth + 1,
                    ..rest.clone()
                })
                .into(),
        };
        findings
    }
}

impl Node<'_> {
    fn run(&mut self) -> End {
        let (interrupt, mut unpriced, mut is_first) = (self.round.interrupt, 0, true);
        loop {
            let status = self.relaxation.solve(self.round.goal, interrupt);
            self.findings.work += self.relaxation.take_work() + self.separator.take_work();
            if let Some(tour) = self.relaxation.tour().filter(|tour| tour.cost <= self.round.goal) {
                self.round.goal = tour.cost - self.round.tolerance;
                self.findings.tour = Some(tour);
                continue;
            }
            // The first pass only repeats where the last pause left off. Pausing there would make
            // no progress.
            let is_spent = !std::mem::take(&mut is_first) && self.findings.work > self.round.work;
            let must_pause = is_spent || interrupt.is_due();
            let is_solved = status == Status::Optimal && !must_pause;
            if is_solved && unpriced < ROUNDS_PER_PRICING && self.cut() {
                unpriced += 1;
                continue;
            }
            let (bound, goal) = (self.relaxation.bound(), self.round.goal);
            self.bound = self.bound.max(bound.least_cost());
            if self.bound > goal {
                return End::Pruned;
            }
            let was_cutting = std::mem::take(&mut unpriced) == ROUNDS_PER_PRICING;
            let has_new_columns = self.relaxation.price(&bound, goal);
            if must_pause {
                return End::Paused;
            } else if has_new_columns || (is_solved && was_cutting) {
                continue;
            }
            self.separator.keep(self.relaxation.drop_cuts(1));
            let choice =
                if is_solved { choose(&mut self.relaxation, goal, interrupt) } else { None };
            match choice {
                Some(Choice::Split(split)) => return End::Split(split),
                Some(Choice::Take(split, side)) => {
                    self.relaxation.take(split, side);
                    self.objectives.clear();
                }
                None => match self.relaxation.any_free_column() {
                    Some(column) => return End::Split(Split::Edge(column)),
                    // The settled edges may be a tour, which the next pass takes.
                    None if self.relaxation.tour().is_some_and(|tour| tour.cost <= goal) => {}
                    None => return End::Pruned,
                },
            }
        }
    }

    /// Adds violated cuts, unless the last rounds of cuts have gained too little. Returns whether
    /// it added any.
    fn cut(&mut self) -> bool {
        let (support, objective) = (self.relaxation.support(), self.relaxation.objective());
        let mut cuts = self.separator.subtours(&support);
        if cuts.is_empty() {
            let least_gain = self.patience.share * (self.round.goal as f64 + 1.0 - objective);
            let earlier = self.objectives.iter().nth_back(self.patience.rounds - 1);
            if earlier.is_some_and(|earlier| objective - earlier <= least_gain) {
                return false;
            }
            self.objectives.push(objective);
            cuts = self.separator.others(&support);
        }
        if cuts.is_empty() {
            return false;
        }
        self.separator.keep(self.relaxation.drop_cuts(MAX_AGE));
        self.relaxation.add_cuts(cuts);
        true
    }
}
