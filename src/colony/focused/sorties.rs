//! Sending workers over the leader, and merging what they bring back.

use super::ant::{LIGHT_MOVES, Report, span};
use super::crew::Crew;
use super::ground::Ground;
use super::leader::Leader;
use super::scouts::Excess;
use crate::colony::stream;
use crate::instance::City;
use crate::local_search::Moves;

/// Cities for each ant of an iteration. An ant touches a few hundred, so edits seldom collide.
const CITIES_PER_ANT: usize = 300;

/// Keeps the workers busy on small instances.
const MIN_ANTS: usize = 16;

/// Cities in one task of a descent.
const PATCH: usize = 256;

/// Merges in one pass of a descent. More of them drop fewer edits, and each costs O(n).
const WAVES: usize = 8;

/// The fewest patches in a wave, which keep a small machine's workers busy.
const MIN_WAVE: usize = 4;

/// Local search from every city. Workers take patches of cities, in a few waves so that most
/// edits meet the tour that they were found in. `None` if interrupted.
pub(super) fn descend(
    leader: &mut Leader,
    ground: &Ground,
    crew: &mut Crew,
    moves: Moves,
) -> Option<()> {
    let mut awake: Vec<City> = (0..leader.best.order.len() as City).collect();
    while !awake.is_empty() {
        let patches: Vec<&[City]> = awake.chunks(PATCH).collect();
        let waves = WAVES.min(patches.len().div_ceil(MIN_WAVE));
        let (mut again, before) = (Vec::new(), leader.best.length);
        for wave in 0..waves {
            crew.publish(leader);
            let patch = |task: usize| patches[task * waves + wave];
            let edits = crew.map((patches.len() - wave).div_ceil(waves), |ant, task| {
                ant.descend(ground, leader, patch(task), moves)
            })?;
            for (task, edits) in edits.iter().enumerate() {
                let touched = edits.iter().flat_map(|edit| edit.removed.as_flattened());
                again.extend(touched.filter(|city| !span(patch(task)).contains(city)));
            }
            leader.merge(edits.iter().flatten(), |edit| again.extend(edit.removed.as_flattened()));
            crew.finished()?;
        }
        again.sort_unstable();
        again.dedup();
        // Edits that gain nothing could go on for ever.
        awake = if leader.best.length < before { again } else { Vec::new() };
    }
    Some(())
}

/// Sends out one iteration's ants, spread evenly over the cities. `with_scouts`, every second
/// one goes for the long edges instead. `None` if interrupted.
pub(super) fn forage(
    leader: &mut Leader,
    ground: &Ground,
    crew: &mut Crew,
    iteration: u64,
    with_scouts: bool,
) -> Option<Vec<Report>> {
    crew.publish(leader);
    let cities = leader.best.order.len();
    let ants = ground.parameters.ants.unwrap_or((cities / CITIES_PER_ANT).max(MIN_ANTS));
    let excess = with_scouts.then(|| Excess::of(&ground.graph, &leader.neighbours));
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
            ant.forage(ground, leader, start as City, moves, seed)
        }
    })?;
    leader.merge(reports.iter().flat_map(|report| &report.edits), |_| {});
    crew.finished().map(|()| reports)
}
