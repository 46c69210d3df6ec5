//! Edge assembly crossover (EAX): a receiver takes the best AB-cycles of a donor, each by itself.

use std::collections::BinaryHeap;

use super::census::Census;
use crate::candidates::Lists;
use crate::instance::{City, Link, Problem};
use crate::tour::{
    AlternatingCycles, Assembly, Blocks, Edit, Editor, End, Packed, Receiver, Tour, city_of,
    fill_neighbours,
};

/// Stands in for a loss of entropy where there is none.
const LEAST_LOSS: f32 = 1e-3;

/// One worker's memory for crossover.
#[derive(Default)]
pub(super) struct Crossover {
    /// The tour that was unpacked last.
    order: Vec<City>,
    donor: Vec<[City; 2]>,
    cycles: AlternatingCycles,
    blocks: Blocks,
    assembly: Assembly,
    editor: Editor,
    /// The cycles, by merit.
    ranking: BinaryHeap<(u32, usize)>,
    /// The cycles' edits, once assembled.
    edits: Vec<Option<Edit>>,
}

/// Which of the donor's improvements to take.
#[derive(Clone, Copy)]
pub(super) struct Selection<'a> {
    /// With a census, at most this share of the cycles: those that gain most for the diversity that
    /// they cost the population. Taking all would make its tours equal before the best parts have been
    /// found.
    pub share: Option<(f32, &'a Census)>,
    /// Whether to mend cycles that lose a little too, since a bridge can gain. That takes twice as long,
    /// but brings edges that no member has.
    pub is_thorough: bool,
}

impl Crossover {
    /// The edits for the receiver, in an order in which they apply. Overwrites `tour`.
    pub fn cross(
        &mut self,
        (problem, near): (&Problem, &Lists),
        tour: &mut Tour,
        [receiver, donor]: [&Packed; 2],
        selection: Selection,
        coin: impl FnMut() -> bool,
    ) -> Vec<Edit> {
        donor.unpack(&mut self.order);
        fill_neighbours(&self.order, &mut self.donor);
        receiver.unpack(&mut self.order);
        tour.load(&self.order, |a, b| {
            if problem.fixed.contains(a, b) { Link::FIXED } else { problem.distance(a, b) }
        });

        self.cycles.trace(tour, &self.donor, coin);
        let view = Receiver { problem, tour, order: &self.order, near };
        self.blocks.survey(view, &self.cycles);
        let cycles = self.cycles.len();
        let slack = if selection.is_thorough { slack_for(self.blocks.gains()) } else { 0 };
        let merit = |gain: i64, loss: f32| (gain as f32 / loss.max(LEAST_LOSS)).to_bits();
        let (census, wanted) = match selection.share {
            None => (None, cycles),
            Some((share, census)) => (Some(census), (share * cycles as f32).ceil() as usize),
        };

        // Mending costs much more than ranking, and nearly always lowers a cycle's merit. So a cycle
        // is mended only when it comes first unmended, and taken when it comes first mended.
        self.ranking.clear();
        self.edits.clear();
        self.edits.resize(cycles, None);
        let hopeful = self.blocks.gains().iter().enumerate().filter(|&(_, gain)| gain + slack > 0);
        self.ranking.extend(hopeful.map(|(cycle, &gain)| {
            let joins = self.cycles.joins(cycle);
            let removed =
                joins.iter().map(|join| [join[0], tour.link(join[0]).target()].map(city_of));
            let added = joins.iter().map(|join: &[End; 2]| join.map(city_of));
            let census = census.filter(|_| gain > 0);
            let loss = census.map_or(1.0, |census| census.entropy_loss(removed, added));
            (merit(gain.max(0), loss), cycle)
        }));
        let mut edits = Vec::new();

        while let Some((_, cycle)) = self.ranking.pop().filter(|_| edits.len() < wanted) {
            if let Some(edit) = self.edits[cycle].take() {
                edits.push(edit);
                continue;
            }
            let (joins, gain) = self.blocks.gather(view, &self.cycles, cycle, slack);
            let Some(edit) = self.assembly.assemble(view, joins, gain, slack) else { continue };
            let loss = census.map_or(1.0, |census| {
                census.entropy_loss(edit.removed.iter().copied(), edit.added.iter().copied())
            });
            // An edit that gains nothing is worth taking for the diversity that it adds.
            if edit.gain > 0 || loss < 0.0 {
                self.ranking.push((merit(edit.gain, loss), cycle));
                self.edits[cycle] = Some(edit);
            }
        }
        edits.retain(|edit| self.editor.apply(tour, edit));
        edits
    }

    /// Loads the receiver into `tour`, and applies the edits that another rank has found for it.
    pub fn replay(&mut self, tour: &mut Tour, receiver: &Packed, edits: &[Edit]) {
        receiver.unpack(&mut self.order);
        tour.load(&self.order, |_, _| 0);
        edits.iter().for_each(|edit| _ = self.editor.apply(tour, edit));
    }

    /// The receiver after its `edits`, as `cross` or `replay` has left it in `tour`.
    pub fn child(&mut self, tour: &Tour, receiver: &Packed, edits: &[Edit]) -> Packed {
        tour.store(&mut self.order);
        Packed::new(&self.order, receiver.length - edits.iter().map(|edit| edit.gain).sum::<i64>())
    }
}

/// How much a thorough crossover may lose on its way: just more than the median cycle gains or loses.
fn slack_for(gains: &[i64]) -> i64 {
    let mut sizes: Vec<i64> = gains.iter().map(|gain| gain.abs()).collect();
    let middle = sizes.len() / 2;
    if sizes.is_empty() { 0 } else { *sizes.select_nth_unstable(middle).1 + 1 }
}
