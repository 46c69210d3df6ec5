//! Waves in which each region breeds a population.
//!
//! A short wave is one iteration, and ranks divide its regions. A long one goes on over several, so
//! that it can be watched, saved and stopped. Every rank then holds its populations, and ranks divide
//! the founders and matings.

use super::Findings;
use super::deme::Deme;
use super::knowledge::Knowledge;
use super::plan::Breeding;
use super::team::Team;
use crate::instance::City;
use crate::workers::queue_tasks;

/// Work is counted in cities × matings. A founder costs about as much as this many matings, and so
/// do a member's generations.
const FOUNDER_COST: usize = 35;

/// The most work of any iteration: half a minute on one slow core.
const MAX_WORK: usize = 320_000_000;

/// The generations of a long wave are grouped into iterations of at most this work. Workers wait for
/// each other only between iterations.
const STEP_WORK: usize = 160_000_000;

/// Below that, an iteration has a mating for so many cities of the instance, but at least `MIN_MATINGS`.
const CITIES_PER_MATING: usize = 64;
const MIN_MATINGS: usize = 128;

/// A wave that must end on time has iterations this many times shorter.
const TIMED_STEPS: usize = 6;

/// The most regions of this size and population that one iteration can see through.
pub(super) fn short_wave(cities: usize, members: usize) -> usize {
    MAX_WORK / (2 * FOUNDER_COST * cities * members)
}

/// Starts a deme in each cell, which comes with a seed. Also returns those that have yet to converge.
pub(super) fn start(
    known: &Knowledge,
    cells: &[(&[City], u64)],
    breeding: Breeding,
    team: Team,
) -> (Findings, Vec<Deme>) {
    let new = |at: usize| Deme::new(known, cells[at], breeding, team.interrupt);
    if !breeding.is_short {
        let demes: Vec<Deme> = queue_tasks(cells.len(), new).into_iter().flatten().collect();
        return go_on(known, &demes, breeding, team);
    }
    let findings = team.each_region(cells.len(), |team, at| match new(at) {
        Some(mut deme) => deme.advance(known, team, usize::MAX),
        None => Findings::cut_short_if(team.interrupt.is_due()),
    });
    (findings, Vec::new())
}

/// Advances the `demes` of a long wave by one iteration. Also returns those that have yet to converge.
pub(super) fn go_on(
    known: &Knowledge,
    demes: &[Deme],
    breeding: Breeding,
    team: Team,
) -> (Findings, Vec<Deme>) {
    if team.interrupt.is_due() {
        return (Findings::cut_short_if(true), Vec::new());
    }
    let cities: usize = demes.iter().map(|deme| deme.region().cities()).sum();
    let in_all = known.index.problem.cities();
    let step = STEP_WORK.min(in_all * (in_all / CITIES_PER_MATING).max(MIN_MATINGS));
    let step = if breeding.urgency.is_some() { step / TIMED_STEPS } else { step };
    // Each advances a copy, so that an interrupt leaves the search as it was.
    let advanced = team.in_turn(demes.len(), |team, at| {
        let mut deme = demes[at].clone();
        breeding.urgency.inspect(|&urgency| deme.population.heed(known.index.backend, urgency));
        let findings = if deme.population.is_founding() {
            deme.found(known, team, (MAX_WORK / (FOUNDER_COST * cities)).max(1))
        } else {
            deme.advance(known, team, (step / (cities * deme.population.size)).max(1))
        };
        (findings, Some(deme).filter(|deme| !deme.population.has_converged()))
    });
    let (findings, demes): (Vec<_>, Vec<_>) = advanced.into_iter().unzip();
    (findings.into_iter().collect(), demes.into_iter().flatten().collect())
}
