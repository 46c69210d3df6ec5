//! Choosing what a member takes from another in edge assembly crossover (EAX; Nagata and Kobayashi
//! 2013).
//!
//! The paper builds many children and keeps one. Here each AB-cycle is grown into an E-set and
//! judged by itself, and the receiver takes the best of the resulting edits together. An edit's
//! *merit* is its gain divided by the edge entropy that it costs the population. [`crate::tour`]
//! has the steps themselves, with an example, and the optimal recombination that ends a breeding.

use std::collections::BinaryHeap;

use aco_simd_kernels::{Backend, BridgeRow};

use super::edge_counts::EdgeCounts;
use crate::focused::ticks::{E_SET, JOIN, MATED_CITY, cache_factor};
use crate::instance::Problem;
use crate::tour::{AbCycles, Bridges, ESets, Edit, Member, PackedTour, Receiver, optimal_edit};
use crate::tuning::tuning;
use crate::workers::Interrupt;

/// The divisor of a merit when an edit loses less entropy than this, or none.
const LEAST_LOSS: f32 = 1e-3;

/// One worker's memory for crossover.
pub(crate) struct Eax {
    pub receiver: Receiver,
    /// The work of the crossovers so far.
    pub ticks: u64,
    cycles: AbCycles,
    e_sets: ESets,
    bridges: Bridges,
    /// A heap of AB-cycles: the bits of a cycle's merit, and the cycle's number.
    ranking: BinaryHeap<(u32, u32)>,
    /// For each AB-cycle, the edit that it became once its subtours were joined. `None` until then.
    edits: Vec<Option<Edit>>,
}

/// Which of the donor's improvements to take.
#[derive(Clone, Copy)]
pub(crate) struct EditChoice<'a> {
    /// With `Some`, the receiver takes at most this share of the AB-cycles, by their merit under
    /// these edge counts. Taking all would make the members equal before the best parts have been
    /// found. With `None`, it takes every gain.
    pub share: Option<(f32, &'a EdgeCounts)>,
    /// Whether to mend AB-cycles that lose a little too, since a bridge can win that back. This
    /// takes twice as long, but brings in edges that no member has.
    pub is_thorough: bool,
}

impl Eax {
    pub fn new(backend: Backend) -> Self {
        let (ticks, cycles, e_sets, bridges, ranking, edits) = Default::default();
        Self { receiver: Receiver::new(backend), ticks, cycles, e_sets, bridges, ranking, edits }
    }

    fn trace(&mut self, problem: &Problem, member: &Member, donor: &PackedTour, seed: u64) {
        self.receiver.load(problem, member);
        self.cycles.trace(problem, &mut self.receiver, donor, seed);
        let ticks = MATED_CITY * problem.cities() as u64 + JOIN * self.cycles.all_joins() as u64;
        self.ticks += (cache_factor(problem.cities()) * ticks as f64) as u64;
    }

    /// The edit by which `member` gains most from `donor`, if any gains. It adds no edge that both lack.
    pub fn recombine(
        &mut self,
        problem: &Problem,
        member: &Member,
        donor: &PackedTour,
        seed: u64,
        interrupt: &Interrupt,
    ) -> Vec<Edit> {
        self.trace(problem, member, donor, seed);
        let (edit, work) = optimal_edit(&self.receiver, &self.cycles, interrupt);
        self.ticks += work;
        Vec::from_iter(edit)
    }

    /// The edits that `member` should take from `donor`, best first. Each alone leaves a whole
    /// tour.
    pub fn cross(
        &mut self,
        problem: &Problem,
        rows: &[BridgeRow],
        member: &Member,
        donor: &PackedTour,
        choice: EditChoice,
        seed: u64,
    ) -> Vec<Edit> {
        self.trace(problem, member, donor, seed);
        let Self { receiver, ticks, cycles, e_sets, bridges, ranking, edits } = self;
        e_sets.survey(receiver, cycles);
        let slack = if choice.is_thorough { slack_for(cycles.gains()) } else { 0 };
        let merit = |gain: i64, loss: f32| (gain as f32 / loss.max(LEAST_LOSS)).to_bits();
        let (counts, wanted) = match choice.share {
            None => (None, cycles.len()),
            Some((share, counts)) => (Some(counts), (share * cycles.len() as f32).ceil() as usize),
        };

        // Mending a cycle costs much more than ranking it, and nearly always lowers its merit. So
        // the heap is lazy: a cycle that reaches the top unmended is mended and pushed back with
        // its true merit, and a cycle that reaches the top mended is taken.
        ranking.clear();
        edits.clear();
        edits.resize(cycles.len(), None);
        let hopeful = cycles.gains().iter().enumerate().filter(|&(_, gain)| gain + slack > 0);
        ranking.extend(hopeful.map(|(cycle, &gain)| {
            let exchanges = cycles.joins(cycle).iter().map(|&join| receiver.exchange(join));
            let loss =
                counts.filter(|_| gain > 0).map_or(1.0, |counts| counts.entropy_loss(exchanges));
            (merit(gain.max(0), loss), cycle as u32)
        }));
        let e_set_ticks = (cache_factor(problem.cities()) * E_SET as f64) as u64;
        let mut chosen = Vec::new();
        while let Some((_, cycle)) = ranking.pop().filter(|_| chosen.len() < wanted) {
            let cycle = cycle as usize;
            if let Some(edit) = edits[cycle].take() {
                chosen.push(edit);
                continue;
            }
            *ticks += e_set_ticks;
            let e_set = e_sets.gather(receiver, cycles, cycle, slack);
            let Some(edit) = bridges.mend(problem, rows, receiver, e_set, slack) else {
                continue;
            };
            let exchanges = edit.removed.iter().zip(&edit.added).map(|(&old, &new)| [old, new]);
            let loss = counts.map_or(1.0, |counts| counts.entropy_loss(exchanges));
            // An edit that gains nothing is worth taking for the diversity that it adds.
            if edit.gain > 0 || loss < 0.0 {
                ranking.push((merit(edit.gain, loss), cycle as u32));
                edits[cycle] = Some(edit);
            }
        }
        chosen
    }
}

/// The length that a thorough crossover may add before its bridges win it back. It is proportional
/// to the median size of the AB-cycles' `gains`, and at least 1.
fn slack_for(gains: &[i64]) -> i64 {
    let mut sizes: Vec<i64> = gains.iter().map(|gain| gain.abs()).collect();
    let middle = sizes.len() / 2;
    let median = if sizes.is_empty() { 0 } else { *sizes.select_nth_unstable(middle).1 };
    (median as f64 * tuning().slack) as i64 + 1
}
