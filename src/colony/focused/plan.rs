//! What each iteration does.
//!
//! After a first descent the search runs in *rounds*. A round founds a population, breeds it until
//! its members have nothing left to teach each other, and then sends ants over the best tour until
//! they find little. Each round has a larger population than the one before.
//!
//! Under an iteration budget the plan follows from the instance and the results alone, whatever
//! the budget. When only the clock limits the run, the last round is sized to end with it.

use std::time::Duration;

use serde::{Deserialize, Serialize};

/// Iterations of ants before the first round, for a good tour early on.
const WARM_UP: usize = 3;

/// The first round's population has a member for every so many cities, within these limits. The
/// larger one gives a task to each worker of a large server.
const CITIES_PER_MEMBER: usize = 8;
const FIRST_SIZES: (usize, usize) = (32, 128);

/// Members × cities in the first round: most of a minute on two cores.
const FIRST_ROUND_CITIES: usize = 12_800_000;

/// Members × cities in any round: about 300 MB.
const MAX_ROUND_CITIES: usize = 200_000_000;

/// Larger populations gain nothing that another round would not.
const MAX_SIZE: usize = 2000;

/// With fewer members, the ants alone do better in the same time.
const MIN_SIZE: usize = 12;

/// Iterations of ants before the first round, where that exceeds `FIRST_ROUND_CITIES`.
const LONG_WARM_UP: usize = 256;

/// Each round's population against the last one's, so that earlier rounds cost little in all.
const GROWTH: usize = 3;

/// A round whose planned founding takes less than this share of the time left is not the last.
const EARLY_ROUND_SHARE: f64 = 0.03;

/// The last round's founding takes at most this share of its time. Breeding takes somewhat more, and
/// the ants get the rest.
const FOUNDING_SHARE: f64 = 0.3;

/// The same once it has a first round's members. From there on, thorough breeding buys more than
/// further members do.
const AMPLE_FOUNDING_SHARE: f64 = 0.1;

/// Past this share of a round's time, breeding gives way to the ants.
const BREEDING_SHARE: f64 = 0.85;

/// About how many founders run in the time of the first descent.
const FOUNDERS_PER_DESCENT: u32 = 6;

/// Breeding ends after this many generations in a row in which few members changed.
const BREEDING_PATIENCE: u32 = 3;

/// Ants stop after this many iterations in a row without a gain.
const FORAGING_PATIENCE: u32 = 30;

/// The same in the last round of a time limit, after which there is time only for a poor one.
const LAST_PATIENCE: u32 = 120;

/// Under the clock, a population grows by at most one part in so many at a time, so that its founding
/// ends near the time planned.
const FOUNDING_STEPS: usize = 8;

/// The default budget in cities × iterations, and the limits on its iterations. The first round on
/// 100,000 cities takes about 100.
const DEFAULT_WORK: u64 = 15_000_000;
const DEFAULT_ITERATIONS: (u64, u64) = (100, 400);

/// Above a million cities the default budget is this work instead, but no fewer iterations than take
/// the worst faults out of the first descent.
const MAX_DEFAULT_WORK: u64 = 100_000_000;
const FEWEST_ITERATIONS: u64 = 20;

/// The most iterations of ants in a round, for each member that it had.
const FORAGING_PER_MEMBER: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Phase {
    Descend,
    /// Founding a population.
    Found,
    /// Breeding it without the leader, whose good parts would crowd out the others'.
    Breed,
    /// Breeding it with the leader as a member.
    Absorb,
    Forage,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct Plan {
    pub phase: Phase,
    cities: usize,
    /// Rounds begun.
    rounds: u32,
    /// Iterations in this phase.
    age: u32,
    /// Iterations in a row that achieved nothing.
    idle: u32,
    #[serde(skip)]
    clock: Option<Clock>,
}

/// The time of a run that has no iteration budget. It is told the time and never reads it, so that
/// all ranks plan alike.
#[derive(Clone, Copy)]
struct Clock {
    left: Duration,
    /// What was left when the round began.
    round_left: Duration,
    /// What was left when the ants set out, or last gained.
    gain_left: Duration,
    /// How long a founder takes.
    founder: Duration,
    is_last_round: bool,
}

impl Clock {
    fn round_time(&self) -> Duration {
        self.round_left.saturating_sub(self.left)
    }

    /// The time since the round began, as a share of what was left then.
    fn round_share(&self) -> f64 {
        self.round_time().div_duration_f64(self.round_left)
    }

    /// Whether half of the round has gone by since its last gain. Where distances tie, a few idle
    /// iterations of ants cost as much as a whole population.
    fn is_stale(&self) -> bool {
        2 * self.gain_left.saturating_sub(self.left) > self.round_time()
    }
}

/// The default budget: enough for the first round and some ants, or on millions of cities for a few
/// ants alone.
pub(crate) fn default_iterations(cities: usize) -> u64 {
    let cities = cities as u64;
    (DEFAULT_WORK / cities)
        .clamp(DEFAULT_ITERATIONS.0, DEFAULT_ITERATIONS.1)
        .min(MAX_DEFAULT_WORK / cities)
        .max(FEWEST_ITERATIONS)
}

impl Plan {
    pub fn new(cities: usize) -> Self {
        Self { phase: Phase::Descend, cities, rounds: 0, age: 0, idle: 0, clock: None }
    }

    pub fn fits(&self, cities: usize, members: usize) -> bool {
        self.cities == cities
            && (members > 0 || !matches!(self.phase, Phase::Breed | Phase::Absorb))
    }

    /// Goes on where a saved plan stood, by this one's clock.
    pub fn take_over(&mut self, saved: Self) {
        *self = Self { clock: self.clock, ..saved };
    }

    /// From now on, sizes rounds to end with the time that is `left`, if that is limited.
    pub fn aim_at(&mut self, left: Option<Duration>) {
        self.clock = left.map(|left| Clock {
            left,
            round_left: left,
            gain_left: left,
            founder: Duration::ZERO,
            is_last_round: false,
        });
    }

    fn max_size(&self) -> usize {
        MAX_SIZE.min(MAX_ROUND_CITIES / self.cities)
    }

    /// The population of a round, counted from 1, that the clock does not cut or stretch.
    fn planned_size(&self, round: u32) -> usize {
        let first = (self.cities / CITIES_PER_MEMBER)
            .clamp(FIRST_SIZES.0, FIRST_SIZES.1)
            .min(FIRST_ROUND_CITIES / self.cities)
            .max(MIN_SIZE);
        first.saturating_mul(GROWTH.saturating_pow(round.saturating_sub(1))).min(self.max_size())
    }

    /// How many founders the next iteration sends out.
    pub fn founders(&self, members: usize, workers: usize) -> usize {
        match self.clock {
            Some(_) => (members / FOUNDING_STEPS)
                .max(1)
                .next_multiple_of(workers)
                .min(self.max_size().saturating_sub(members)),
            None => (FIRST_ROUND_CITIES / self.cities)
                .max(MIN_SIZE)
                .min(self.planned_size(self.rounds).saturating_sub(members)),
        }
        .max(1)
    }

    /// Whether no round has begun.
    pub fn is_warming_up(&self) -> bool {
        self.rounds == 0
    }

    /// Whether this generation is to be thorough. That takes several times as long as the rest of a
    /// round, so a first round is not, nor one that the clock leaves time to outdo.
    pub fn is_thorough(&self) -> bool {
        self.phase == Phase::Absorb
            && self.clock.map_or(self.rounds > 1, |clock| clock.is_last_round)
    }

    /// Whether a whole round is done and the ants find nothing more.
    pub fn is_stagnant(&self) -> bool {
        self.phase == Phase::Found && self.age == 0 && self.rounds > 1
    }

    /// Moves on after an iteration that left so many `members`, and that did or did not achieve
    /// anything.
    pub fn advance(&mut self, members: usize, achieved: bool, left: Option<Duration>) {
        if let (Some(clock), Some(left)) = (&mut self.clock, left) {
            clock.left = left;
            if achieved || self.phase != Phase::Forage {
                clock.gain_left = left;
            }
        }
        (self.age, self.idle) =
            (self.age.saturating_add(1), if achieved { 0 } else { self.idle.saturating_add(1) });
        if let (Some(clock), Phase::Descend) = (&mut self.clock, self.phase) {
            clock.founder = clock.round_time() / FOUNDERS_PER_DESCENT;
        }
        let is_late = self.clock.is_some_and(|clock| clock.round_share() > BREEDING_SHARE);
        let phase = self.phase;
        let next = match phase {
            Phase::Descend => Phase::Forage,
            Phase::Found if self.is_founded(members) => Phase::Breed,
            Phase::Breed | Phase::Absorb if is_late => Phase::Forage,
            Phase::Breed if self.idle >= BREEDING_PATIENCE => Phase::Absorb,
            Phase::Absorb if self.idle >= BREEDING_PATIENCE => Phase::Forage,
            Phase::Forage if self.is_foraged() => Phase::Found,
            _ => return,
        };
        (self.phase, self.age, self.idle) = (next, 0, 0);
        self.rounds = self.rounds.saturating_add(u32::from(next == Phase::Found));
        match (&mut self.clock, next) {
            (Some(clock), Phase::Found) => {
                *clock = Clock { round_left: clock.left, is_last_round: false, ..*clock }
            }
            (Some(clock), Phase::Breed) => clock.founder = clock.round_time() / members as u32,
            _ => {}
        }
    }

    fn is_founded(&mut self, members: usize) -> bool {
        let (is_planned, is_full) =
            (members >= self.planned_size(self.rounds), members >= self.max_size());
        let is_ample = members >= self.planned_size(1);
        let Some(clock) = &mut self.clock else { return is_planned };
        let share = if is_ample { AMPLE_FOUNDING_SHARE } else { FOUNDING_SHARE };
        clock.is_last_round = clock.round_share() > EARLY_ROUND_SHARE;
        is_full || clock.round_share() > share || (is_planned && !clock.is_last_round)
    }

    fn is_foraged(&self) -> bool {
        let quota = match self.rounds {
            0 => WARM_UP,
            rounds => FORAGING_PER_MEMBER * self.planned_size(rounds),
        };
        let (is_idle, is_spent) = (self.idle >= FORAGING_PATIENCE, self.age as usize >= quota);
        let Some(clock) = self.clock else {
            // On the largest instances even a small population costs more than the default budget.
            let is_affordable =
                MIN_SIZE * self.cities <= FIRST_ROUND_CITIES || self.age as usize >= LONG_WARM_UP;
            return self.max_size() >= MIN_SIZE && (is_idle || (is_spent && is_affordable));
        };
        let founders = FOUNDING_SHARE * clock.left.div_duration_f64(clock.founder);
        let is_done =
            if clock.is_last_round { self.idle >= LAST_PATIENCE } else { is_idle || is_spent };
        self.max_size().min(founders as usize) >= MIN_SIZE && (is_done || clock.is_stale())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The members, and whether breeding became thorough, of each round of a run on 100,000 cities in
    /// which nothing is achieved. A founder takes a fifth of a second, and any other iteration one.
    fn rounds(seconds: Option<u64>) -> Vec<(usize, bool)> {
        let (mut plan, mut left) = (Plan::new(100_000), seconds.map(Duration::from_secs));
        plan.aim_at(left);
        let (mut rounds, mut members) = (Vec::new(), 0);
        while rounds.len() < 2 && left != Some(Duration::ZERO) {
            let founders = if plan.phase == Phase::Found { plan.founders(members, 2) } else { 0 };
            let time =
                Duration::from_millis(if founders > 0 { 200 * founders as u64 } else { 1000 });
            left = left.map(|left| left.saturating_sub(time));
            members = if plan.phase == Phase::Forage { 0 } else { members + founders };
            assert!(plan.phase == Phase::Absorb || !plan.is_thorough());
            if plan.phase == Phase::Absorb && plan.age == 0 {
                rounds.push((members, plan.is_thorough()));
            }
            plan.advance(members, false, left);
        }
        rounds
    }

    #[test]
    fn idle_ants_get_no_more_time_than_their_round_has_had() {
        let (mut plan, mut left) = (Plan::new(500), Duration::from_secs(1000));
        plan.aim_at(Some(left));
        let mut step = |plan: &mut Plan, members, achieved| {
            left -= Duration::from_secs(1);
            plan.advance(members, achieved, Some(left));
        };
        while plan.rounds == 0 || plan.phase != Phase::Forage {
            step(&mut plan, 100, false);
        }
        // The round has had 7 s, and now three more in which the ants gain.
        (0..3).for_each(|_| step(&mut plan, 0, true));
        let mut idle = 0;
        while plan.phase == Phase::Forage {
            step(&mut plan, 0, false);
            idle += 1;
        }
        assert_eq!(idle, 11);
    }

    #[test]
    fn spare_time_goes_to_thorough_breeding_before_it_goes_to_members() {
        assert_eq!(rounds(None), [(128, false), (384, true)]);
        let (members, is_thorough) = rounds(Some(60))[0];
        assert!((80..100).contains(&members) && is_thorough, "{members} in a minute");
        let long = rounds(Some(1800));
        assert!(long[0].0 < 150 && !long[0].1, "{long:?}");
        assert!((800..1000).contains(&long[1].0) && long[1].1, "{long:?}");
    }
}
