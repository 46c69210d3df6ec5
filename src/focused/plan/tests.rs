//! The plan, against made-up costs and gains.

use super::{Action, Plan, Refiner, TickBudget};
use crate::checkpoint::Notes;
use crate::focused::ticks::{Spent, cache_factor};

const CITIES: usize = 100_000;
const FIRST_LENGTH: i64 = 1_000_000_000;

/// A made-up instance.
#[derive(Clone, Copy)]
struct World {
    cities: usize,
    /// How many times as many ticks as on uniform points a round takes: for founders, and for matings.
    dearness: [f64; 2],
    /// What a first sweep of foragers gains for a tick, against the round before.
    foragers_worth: f64,
    /// How many slices of the ascent raise its bound.
    rising_slices: usize,
    cut_share: f64,
    /// Whether the plan is saved and resumed after every wave.
    is_broken: bool,
}

const UNIFORM: World = World {
    cities: CITIES,
    dearness: [1.0; 2],
    foragers_worth: 0.0,
    rising_slices: 1,
    cut_share: 0.04,
    is_broken: false,
};

/// A sweep as it began, and the ticks when it ended.
#[derive(Debug, PartialEq)]
struct Done {
    action: Action,
    cells: usize,
    ended: u64,
}

impl World {
    /// The sweeps of a run with this many ticks, or of the default budget.
    fn run(self, budget: Option<f64>) -> Vec<Done> {
        let (mut plan, mut length) = (Plan::new(self.cities, true, FIRST_LENGTH), FIRST_LENGTH);
        let (mut done, mut slices) = (Vec::<Done>::new(), 0);
        let left = |ticks: u64| budget.map(|all| TickBudget::nominal((all - ticks as f64) as u64));
        while budget.map_or(!plan.has_spent_default(), |all| (plan.ticks as f64) < all) {
            let (sweep, share) = (plan.sweep, plan.default_share());
            assert!((0.0..=1.0).contains(&share));
            if sweep.wave == 0 {
                done.push(Done { action: sweep.action, cells: sweep.cells, ended: 0 });
            }
            let repeats = done.iter().rev().take_while(|it| it.action == sweep.action).count();
            let [ticks, matings, gain] =
                self.sweep(&plan, repeats as i32).map(|it| it * sweep.shares()[0]);
            slices += usize::from(matches!(sweep.action, Action::Ascend { .. }));
            let rise = if slices <= self.rising_slices { 1e7 } else { 0.0 };
            length -= gain as i64;
            let spent = Spent { all: ticks as u64, matings: matings as u64 };
            plan.count(spent, left(plan.ticks + spent.all));
            plan.end_wave(length, rise, || self.cut_share);
            done.last_mut().unwrap().ended = plan.ticks;
            if self.is_broken {
                let notes = plan.notes();
                plan = Plan::new(self.cities, true, length);
                plan.resume(&notes, None);
                plan.count(Spent::default(), left(plan.ticks));
            }
        }
        done
    }

    /// The ticks of the plan's sweep, those of its matings, and its gain. It has had this many `repeats` in a row.
    fn sweep(self, plan: &Plan, repeats: i32) -> [f64; 3] {
        let (cities, before) = (self.cities as f64, plan.rounds.members as f64);
        let dearness = self.dearness[1] * cache_factor(self.cities / plan.sweep.cells);
        let breeding = |members: f64| dearness * cities * 400.0 * members.powf(1.2);
        let refining = |ticks: f64, worth: f64| {
            [ticks, 0.0, ticks * worth * plan.rounds.latest_rate * 0.4f64.powi(repeats - 1)]
        };
        match plan.sweep.action {
            Action::Refine(Refiner::Descent) => [2500.0 * cities, 0.0, 1e8 * 0.1f64.powi(repeats)],
            Action::Refine(Refiner::DeepDescent) => {
                [9000.0 * cities, 0.0, 1e6 * 0.1f64.powi(repeats)]
            }
            Action::Refine(Refiner::Foragers) => refining(3000.0 * cities, self.foragers_worth),
            Action::Ascend { rounds } => [45.0 * cities * (rounds + 25) as f64, 0.0, 0.0],
            Action::Breed { members, is_last } => {
                let (members, patience) = (members as f64, if is_last { 2.0 } else { 1.0 });
                let founding = self.dearness[0] * cities * 3000.0 * (members - before).max(0.0);
                [
                    founding + patience * breeding(members),
                    patience * breeding(members),
                    1e7 * (1.0 / (before + 1.0) - 1.0 / members).max(0.0),
                ]
            }
        }
    }
}

fn rounds(done: &[Done]) -> Vec<usize> {
    done.iter().filter_map(|sweep| sweep.action.members()).collect()
}

fn count(done: &[Done], refiner: Refiner) -> usize {
    done.iter().filter(|sweep| sweep.action == Action::Refine(refiner)).count()
}

/// The share of the `budget` that is spent when the last round ends.
fn end_of_last_round(done: &[Done], budget: f64) -> f64 {
    let is_last = |sweep: &&Done| matches!(sweep.action, Action::Breed { is_last: true, .. });
    done.iter().find(is_last).unwrap().ended as f64 / budget
}

#[test]
fn the_rounds_of_the_default_budget_grow_to_a_size_that_suits_the_cities() {
    let of = |cities: usize| rounds(&World { cities, ..UNIFORM }.run(None));
    assert_eq!(of(CITIES), [6, 13, 28, 60, 128]);
    assert_eq!(of(2000), [50, 128]);
    assert_eq!([of(20), of(300)], [[8], [100]]);
    assert_eq!(of(2_000_000), [6, 13, 32]);
    assert_eq!(of(20_000_000), [6]);
}

#[test]
fn only_the_final_round_of_the_default_budget_is_bred_as_the_last() {
    let is_last = |sweep: &Done| match sweep.action {
        Action::Breed { is_last, .. } => Some(is_last),
        _ => None,
    };
    let lasts = Vec::from_iter(UNIFORM.run(None).iter().filter_map(is_last));
    assert_eq!(lasts, [false, false, false, false, true]);
}

#[test]
fn the_last_round_ends_with_the_budget_however_dear_the_instance() {
    for dearness in [[0.5; 2], [1.0; 2], [4.0; 2], [4.0, 0.25], [0.25, 4.0]] {
        for budget in [6e10, 1.2e11, 4e11, 8e11] {
            let done = World { dearness, ..UNIFORM }.run(Some(budget));
            let end = end_of_last_round(&done, budget);
            assert!((0.88..1.05).contains(&end), "{end} of {budget} at {dearness:?}");
        }
    }
}

#[test]
fn a_budget_without_room_for_a_round_goes_to_the_refiners() {
    let done = UNIFORM.run(Some(2.4e9));
    assert!(rounds(&done).is_empty());
    assert!(count(&done, Refiner::DeepDescent) > 0 && count(&done, Refiner::Foragers) > 0);
    assert_eq!(count(&UNIFORM.run(None), Refiner::DeepDescent), 0);
}

#[test]
fn a_refiner_goes_on_while_it_pays_and_waits_the_longer_the_worse_it_failed() {
    let sweeps = |foragers_worth: f64| {
        count(&World { foragers_worth, ..UNIFORM }.run(None), Refiner::Foragers)
    };
    // There are five rounds, and one sweep comes before the first.
    assert_eq!([0.0, 0.13, 0.25, 0.6, 3.0].map(sweeps), [2, 3, 4, 6, 11]);
}

#[test]
fn the_ascent_has_slices_until_one_does_not_raise_its_bound() {
    let slices = |rising_slices: usize| {
        let done = World { rising_slices, ..UNIFORM }.run(None);
        done.iter().filter(|sweep| matches!(sweep.action, Action::Ascend { .. })).count()
    };
    assert_eq!([0, 1, 2].map(slices), [1, 2, 3]);
}

#[test]
fn cells_grow_with_the_members_and_with_what_their_borders_cut() {
    let cells = |cut_share: f64| {
        let done = World { cut_share, ..UNIFORM }.run(None);
        Vec::from_iter(done.iter().filter(|it| it.action.members().is_some()).map(|it| it.cells))
    };
    assert_eq!(cells(0.04), [13, 6, 4, 1, 1]);
    assert_eq!(cells(0.11), [4, 1, 1, 1, 1]);
    assert_eq!(cells(0.5), [1; 5]);
}

#[test]
fn a_plan_that_is_saved_after_every_wave_goes_as_an_unbroken_one() {
    let world = World { foragers_worth: 0.25, rising_slices: 2, ..UNIFORM };
    for budget in [None, Some(1.2e11)] {
        assert_eq!(World { is_broken: true, ..world }.run(budget), world.run(budget));
    }
}

#[test]
fn notes_that_the_plan_does_not_know_become_its_nearest_place() {
    let mut notes = Notes::default();
    let resumed = |notes: &Notes, members| {
        let mut plan = Plan::new(1000, true, FIRST_LENGTH);
        plan.resume(notes, members);
        plan.sweep
    };
    notes.put_word("stage", "anneal");
    notes.put_real("gain", 0.5);
    assert_eq!(resumed(&notes, None).action, Action::Refine(Refiner::Descent));
    assert_eq!(resumed(&notes, Some(30)).action.members(), Some(30));
    notes.put_count("largest-round", 26);
    assert_eq!(resumed(&notes, None).action, Action::Refine(Refiner::Foragers));
    notes.put_word("stage", "breed");
    for name in ["members", "cells", "waves", "wave", "ticks", "ticks.wave-began"] {
        notes.put_count(name, u64::MAX);
    }
    let sweep = resumed(&notes, None);
    assert_eq!((sweep.action.members(), sweep.cells, sweep.wave), (Some(2000), 15, 14));
}

#[test]
fn a_saved_round_gives_way_if_no_wave_of_it_fits_the_new_budget() {
    let mut notes = Notes::default();
    notes.put_word("stage", "breed");
    for (name, count) in [("members", 128), ("largest-round", 60), ("cells", 4), ("waves", 2)] {
        notes.put_count(name, count);
    }
    let resumed = |left: u64| {
        let mut plan = Plan::new(CITIES, true, FIRST_LENGTH);
        plan.count(Spent::default(), Some(TickBudget::nominal(left)));
        plan.resume(&notes, None);
        plan.sweep.action.members()
    };
    assert_eq!([1_000_000_000, 100_000_000_000].map(resumed), [None, Some(128)]);
}
