//! Improving one tour by optimal recombination with many donors.
//!
//! The tour meets all donors at once. Its children that are shorter then meet in pairs, and so do
//! theirs, until one is left. So the steps that must follow each other are few.

use super::mating::mate;
use crate::ants::stream;
use crate::focused::executor::Executor;
use crate::instance::Problem;
use crate::tour::{Edit, Member};
use crate::workers::Interrupted;

/// A tour, and the edits that have made it of the first.
pub(super) type Descendant = (Member, Vec<Edit>);

/// What the `best` tour becomes with the parts of these `donors`. `None` if they shorten nothing.
pub(super) fn tournament(
    problem: &Problem,
    best: &Member,
    donors: &[Member],
    seed: u64,
    executor: Executor,
) -> Result<Option<Descendant>, Interrupted> {
    let mut tours: Vec<Descendant> = vec![(best.clone(), Vec::new()); donors.len()];
    let (mut donors, mut level) = (donors.to_vec(), 0);
    while !donors.is_empty() {
        let receivers = Vec::from_iter(tours[..donors.len()].iter().map(|tour| &tour.0));
        let offspring = mate(problem, &receivers, executor, |crossover, at| {
            let (donor, seed) = (&donors[at].tour, stream(seed, level, at));
            crossover.recombine(problem, receivers[at], donor, seed, executor.interrupt)
        })?;
        for ((tour, edits), mut child) in tours.iter_mut().zip(offspring) {
            edits.append(&mut child.replace(tour));
        }
        tours.retain(|tour| !tour.1.is_empty());
        tours.sort_by_key(|tour| tour.0.tour.length);
        donors = tours.drain(tours.len().div_ceil(2)..).map(|tour| tour.0).collect();
        level += 1;
    }
    Ok(tours.pop())
}
