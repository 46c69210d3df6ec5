//! Cells, regions, the archive, the plan and saved states.

use std::time::Duration;

use aco_simd_kernels::Backend;
use proptest::collection::vec;

use super::Focused;
use super::executor::{Executor, Worker};
use super::plan::{Plan, Stage};
use super::populations::{Breeder, BreedingPlan, Founders};
use super::regions::{Cells, ContractedTour};
use crate::candidates::Index;
use crate::checkpoint::Notes;
use crate::engine::{Parameters, Start};
use crate::instance::{City, Duplicates, Instance, Metric, Problem};
use crate::settings::{Route, Settings};
use crate::testing::{Case, Random, check, edge_set, orders};
use crate::tour::{ArrayTour, Edit, IndexedTour};
use crate::workers::{Interrupt, Ranks, pool};

/// Runs a `test` on one worker, with what an engine for this problem is set up from.
fn with_start(problem: &Problem, test: impl FnOnce(Start) + Send) {
    pool(1, false).unwrap().install(|| {
        let (index, ranks) = (&Index::new(problem, Backend::best()), &Ranks::new(None));
        let (parameters, interrupt) =
            (Parameters::new(&Settings::default()).unwrap(), &Interrupt::default());
        test(Start { index, parameters, initial: None, interrupt, pacing_deadline: None, ranks });
    });
}

#[test]
fn cells_share_out_the_cities_and_margins_lie_in_the_cells_that_are_done() {
    with_start(&Random::new(1).problem(1000, 50, Metric::Euclidean), |start| {
        let rows = Focused::new(start, &mut |_| {}).unwrap().shared.rows;
        for count in [1, 2, 3, 7, 12] {
            let cells = Cells::new(start.index, count, count as u64);
            // Only the cells of over 256 cities are cut by a sample.
            let error = if 1000 / count < 256 { 2 } else { 20 };
            assert!((0..count).all(|cell| cells.cell(cell).len().abs_diff(1000 / count) <= error));
            let mut all: Vec<City> =
                (0..count).flat_map(|cell| cells.cell(cell)).copied().collect();
            all.sort_unstable();
            assert!(all.into_iter().eq(0..1000));

            let (wave, done) = ((1..count).step_by(3), (0..count).step_by(3));
            let widened = cells.with_margins(wave.clone(), done.clone(), &rows);
            let mut on_offer: Vec<City> = done.flat_map(|cell| cells.cell(cell)).copied().collect();
            let offered = on_offer.len();
            for (cities, cell) in widened.iter().zip(wave) {
                for city in cities.strip_prefix(cells.cell(cell)).unwrap() {
                    on_offer.swap_remove(on_offer.iter().position(|other| other == city).unwrap());
                }
            }
            assert_eq!(on_offer.len() < offered, count > 1);
        }
    });
}

#[test]
fn cells_from_a_sample_hold_every_city_once_and_are_about_equal() {
    // On the smaller grid many cities share a coordinate.
    for side in [300, 100_000] {
        let problem = Random::new(2).problem(20_000, side, Metric::Euclidean);
        with_start(&problem, |start| {
            for count in [4, 10, 33] {
                let (cells, mean) = (Cells::new(start.index, count, 7), problem.cities() / count);
                assert!((0..count).all(|cell| cells.cell(cell).len().abs_diff(mean) < mean / 8));
                let mut all: Vec<City> =
                    (0..count).flat_map(|cell| cells.cell(cell)).copied().collect();
                all.sort_unstable();
                assert!(all.into_iter().eq(0..problem.cities() as City));
            }
        });
    }
}

#[test]
fn any_tour_of_a_region_expands_to_a_tour_that_is_shorter_by_as_much() {
    let (in_cell, mut expanded) = (vec(proptest::bool::weighted(0.75), 45), 0);
    let inputs = (Case::any(5..45, 1000), 0..3usize, proptest::bool::ANY, in_cell, orders(50));
    check(300, inputs, |(case, fixed, open, is_in_cell, other)| {
        let cities = case.points.len();
        let instance = Instance::from_points(&case.points, Metric::Euclidean).unwrap();
        let instance = instance.with_fixed_edges(&[[0, 1], [1, 2]][..fixed]).unwrap();
        let route = Route { open, ..Route::default() };
        let problem = Problem::new(&instance, route, Duplicates::Keep).unwrap();
        let gate = (cities..problem.cities()).map(|gate| gate as City);
        let order = problem.fixed.arrange(case.order.into_iter().chain(gate));
        let length = problem.length(&order);
        let mut tour = IndexedTour::new(Backend::best(), ArrayTour { order, length });
        let cell: Vec<City> =
            (0..cities as City).filter(|&city| is_in_cell[city as usize]).collect();
        let Some(contracted) = ContractedTour::new(&problem, &tour, &cell) else { return };
        let [order, ends] = [&contracted.order[..], contracted.fixed.as_flattened()]
            .map(|local| Vec::from_iter(contracted.global(local)));
        let restored = ContractedTour::restored(&problem, &order, &ends).unwrap();
        assert_eq!((&restored.order, &restored.fixed), (&contracted.order, &contracted.fixed));

        let part = problem.part(&contracted.cities, &contracted.fixed).unwrap();
        let other = other.into_iter().filter(|&city| (city as usize) < part.cities());
        let other = part.fixed.arrange(other);
        let gain = part.length(&contracted.order) - part.length(&other);
        let mut edit = Edit::between(&contracted.order, &other, gain);
        edit.renumber(|city| contracted.cities[city as usize]);
        tour.apply([&edit].into_iter());
        assert!(problem.admits(&tour.tour().order));
        assert_eq!([problem.length(&tour.tour().order), tour.tour().length], [length - gain; 2]);
        expanded += usize::from(gain != 0);
    });
    assert!(expanded > 200);
}

/// Breeds a population of the whole instance, and applies its result.
fn breed_once(engine: &mut Focused, members: usize) -> Breeder {
    let Focused { shared, workers, interrupt, .. } = engine;
    let breeding = BreedingPlan { members, archived: 0, is_short: true, lateness: None };
    let cells = Cells::new(shared.index, 1, 0);
    let mut breeder = Breeder::new(shared, cells.cell(0), 1, breeding, interrupt).unwrap().unwrap();
    let result = breeder.advance(shared, Executor { workers, ranks: None, interrupt }, usize::MAX);
    shared.apply(&result);
    breeder
}

#[test]
fn founders_lay_their_trails_and_come_back_from_the_archive() {
    with_start(&Random::new(3).problem(400, 100_000, Metric::Euclidean), |start| {
        let mut engine = Focused::new(start, &mut |_| {}).unwrap();
        let breeder = breed_once(&mut engine, 10);
        let (region, (founders, counts)) = (breeder.region(), breeder.population.founders());
        let full = 1.0 - 0.98f32.powi(10);
        for ([a, b], count) in counts.edges() {
            let lane = engine.shared.rows.of(a).find(|lane| lane.to == b).unwrap();
            assert!((lane.trail() - full * f32::from(count) / 10.0).abs() < 1e-4);
        }

        let mut worker = Worker::new(Backend::best());
        let builders = Founders::new(&engine.shared, region);
        for (layer, founder) in founders.iter().rev().enumerate() {
            let rebuilt = builders.rebuild(&mut worker, layer, start.interrupt).unwrap();
            assert_eq!(
                edge_set(&rebuilt.order(region.backend)),
                edge_set(&founder.order(region.backend))
            );
        }
    });
}

/// The members of each round of a run on 100,000 uniform cities, the cells of the last, and the time that
/// is left after it. A sweep of foragers takes a second, and one of breeding 0.2 s for each member.
fn rounds(limit: Option<f64>) -> (Vec<usize>, usize, f64) {
    let (mut plan, mut left) = (Plan::for_cities(100_000, true), limit.unwrap_or(0.0));
    let (mut rounds, mut cells, mut after_last) = (Vec::new(), 0, 0.0);
    let mut round = u64::MAX;
    while if limit.is_some() { left > 0.0 } else { !plan.has_spent_default() } {
        let (sweep, members) = (plan.sweep, plan.breeding().map(|breeding| breeding.members));
        let share = sweep.wave_cells().len() as f64 / sweep.cells as f64;
        left -= share * members.map_or(1.0, |members| 0.2 * (members as f64).powf(1.25));
        if let Some(members) = members {
            rounds
                .extend((std::mem::replace(&mut round, sweep.number) != round).then_some(members));
            (cells, after_last) = (sweep.cells, left);
        }
        if limit.is_some() {
            plan.set_time_left(Duration::from_secs_f64(left.max(0.0)));
        }
        plan.end_wave(1, || 1.3);
        assert!((0.0..=1.0).contains(&plan.default_share()));
    }
    (rounds, cells, after_last)
}

#[test]
fn rounds_grow_and_the_last_one_of_a_time_limit_ends_with_it() {
    assert_eq!(rounds(None).0, [12, 26, 58, 128]);
    for limit in [30.0, 60.0, 200.0, 1000.0, 3600.0] {
        let (rounds, _, left) = rounds(Some(limit));
        let first: &[usize] = if limit < 100.0 { &[12] } else { &[6, 12] };
        assert!(rounds.starts_with(first) && rounds.is_sorted(), "{rounds:?}");
        assert!((0.0..0.25 * limit).contains(&left), "{left} s of {limit} after {rounds:?}");
    }
}

#[test]
fn the_last_round_is_not_the_first_to_breed_a_large_instance_whole() {
    let (members, cells, _) = rounds(Some(600.0));
    assert!(
        matches!(members[..], [.., 128, last] if last > 200) && cells == 4,
        "{cells} for {members:?}"
    );
    let (members, cells, _) = rounds(Some(1500.0));
    assert!(matches!(members[..], [.., 280, _]) && cells == 1, "{cells} for {members:?}");
}

/// The stages between the rough descents and the first population, up to three. Each wave takes a
/// second of the `limit`, and gains nothing.
fn opening(mut plan: Plan, limit: Option<u64>) -> Vec<Stage> {
    let mut stages = Vec::new();
    if let Some(limit) = limit {
        plan.set_time_left(Duration::from_secs(limit));
    }
    for second in 1.. {
        if let Some(limit) = limit {
            plan.set_time_left(Duration::from_secs(limit - second));
        }
        plan.end_wave(1, || 1.3);
        match plan.sweep.stage {
            Stage::Rough { .. } => {}
            Stage::Breed { .. } | Stage::Pilot => break,
            _ if stages.len() == 3 => break,
            stage => stages.push(stage),
        }
    }
    stages
}

#[test]
fn the_opening_is_shorter_where_the_time_left_has_a_better_use() {
    use Stage::{Ascend, Deep, FirstForage, Scout};
    let [small, large] = [500, 100_000].map(|cities| Plan::for_cities(cities, true));
    assert_eq!(opening(small, None), [Ascend]);
    assert_eq!(opening(small, Some(100)), [Deep, Ascend]);
    assert_eq!(opening(small, Some(10)), [Scout { done: 0, length: 1 }; 3]);
    assert_eq!(opening(Plan::for_cities(500, false), Some(10)), [Deep]);
    let whole = [Deep, FirstForage { done: 0, length: 1 }, Ascend];
    assert_eq!(opening(large, None), whole);
    assert_eq!(opening(large, Some(20)), whole);
    assert_eq!(opening(large, Some(100)), [Deep, Ascend]);
    assert_eq!(opening(large, Some(200)), [Deep]);
    let mut solid = large;
    solid.is_solid = true;
    assert_eq!(opening(solid, None), [Ascend]);
    assert_eq!(opening(solid, Some(200)), [Ascend]);
    assert_eq!(opening(solid, Some(20)), whole);
}

#[test]
fn a_pilot_round_comes_before_the_one_ascent_and_leaves_no_archive() {
    let (mut plan, mut sweeps) = (Plan::for_cities(100_000, true), Vec::new());
    for second in 0..100 {
        plan.set_time_left(Duration::from_secs(100_000 - second));
        let size = plan.breeding().map(|breeding| (breeding.members, breeding.archived));
        if size.is_some() || plan.sweep.stage == Stage::Ascend {
            sweeps.push(size);
        }
        plan.end_wave(1, || 1.3);
    }
    sweeps.dedup();
    assert_eq!(sweeps[..4], [Some((6, 0)), None, Some((12, 0)), Some((26, 12))]);
    assert!(sweeps[4..].iter().all(Option::is_some));
}

#[test]
fn clusters_get_a_longer_ascent_if_there_is_time() {
    let mut plan = Plan::for_cities(10_000, true);
    assert_eq!([1.3, 2.4, 5.0].map(|unevenness| plan.ascent_rounds(unevenness)), [80, 80, 240]);
    assert_eq!(Plan::for_cities(500, true).ascent_rounds(5.0), 80);
    let rounds = [10, 8, 7].map(|left| {
        plan.set_time_left(Duration::from_secs(left));
        plan.ascent_rounds(5.0)
    });
    assert_eq!(rounds, [240, 240, 80]);
}

/// A plan has no use for the places of the cities.
fn line(cities: u32) -> Problem {
    let points = Vec::from_iter((0..cities).map(|x| [f64::from(x), 0.0]));
    let instance = Instance::from_points(&points, Metric::Euclidean).unwrap();
    Problem::new(&instance, Route::default(), Duplicates::Keep).unwrap()
}

/// The waves take their times as in `rounds`.
#[test]
fn a_timed_plan_that_is_saved_after_every_wave_goes_as_an_unbroken_one() {
    let problem = line(30_000);
    let waves = |is_broken: bool| {
        let (mut plan, mut left, mut waves) = (Plan::new(&problem), 300.0, Vec::new());
        plan.set_time_left(Duration::from_secs_f64(left));
        while left > 0.0 {
            let (sweep, members) = (plan.sweep, plan.sweep.stage.members());
            let share = sweep.wave_cells().len() as f64 / sweep.cells as f64;
            let time = share * members.map_or(1.0, |members| 0.2 * (members as f64).powf(1.25));
            for part in [0.9, 0.1] {
                left = f64::max(left - part * time, 0.0);
                plan.set_time_left(Duration::from_secs_f64(left));
                if is_broken {
                    let notes = plan.notes();
                    plan = Plan::resumed(&problem, &notes, None);
                    plan.set_time_left(Duration::from_secs_f64(left));
                    plan.resume_clock(&notes);
                }
                let lateness = plan.breeding().and_then(|breeding| breeding.lateness);
                waves.push((plan.sweep.stage, plan.sweep.cells, plan.sweep.wave, lateness));
            }
            plan.end_wave(1, || 1.3);
        }
        waves
    };
    let unbroken = waves(false);
    assert!(unbroken.iter().any(|wave| wave.0.is_last_round()));
    assert_eq!(waves(true), unbroken);
}

#[test]
fn notes_that_the_plan_does_not_know_become_its_nearest_place() {
    let (problem, mut notes) = (line(1000), Notes::default());
    let stage = |notes: &Notes, members| Plan::resumed(&problem, notes, members).sweep.stage;
    notes.put_word("stage", "anneal");
    notes.put_real("gain", 0.5);
    assert_eq!(stage(&notes, None), Stage::Rough { done: 0 });
    assert_eq!(stage(&notes, Some(30)).members(), Some(30));
    notes.put_count("largest-round", 26);
    assert_eq!(stage(&notes, None), Stage::Forage { left: 0 });
    notes.put_word("stage", "breed");
    for name in ["members", "cells", "waves", "wave"] {
        notes.put_count(name, u64::MAX);
    }
    let sweep = Plan::resumed(&problem, &notes, None).sweep;
    assert_eq!((sweep.stage.members(), sweep.cells, sweep.wave), (Some(2000), 15, 14));
}

/// A region is cut again when a file has other cities than the problem. Other regions may have
/// reconnected the stretches outside it since it was first cut.
#[test]
fn a_population_in_a_cell_that_is_cut_again_keeps_its_members_and_breeds_on() {
    with_start(&Random::new(6).problem(400, 100_000, Metric::Euclidean), |start| {
        let mut engine = Focused::new(start, &mut |_| {}).unwrap();
        let breeding = BreedingPlan { members: 8, archived: 0, is_short: false, lateness: None };
        let (cells, interrupt) = (Cells::new(start.index, 2, 0), start.interrupt);
        let mut breeder =
            Breeder::new(&engine.shared, cells.cell(0), 1, breeding, interrupt).unwrap().unwrap();
        breeder.found(
            &engine.shared,
            Executor { workers: &engine.workers, ranks: None, interrupt },
            8,
        );
        let mut saved = breeder.saved();
        saved.fixed = None;
        let edges = |saved: &crate::checkpoint::Population| {
            Vec::from_iter(saved.members.iter().map(|member| edge_set(&member.to_vec())))
        };
        let restored = Breeder::restored(&engine.shared, &saved, interrupt).unwrap().unwrap();
        assert_eq!(edges(&restored.saved()), edges(&saved));

        breed_once(&mut engine, 8);
        let mut restored = Breeder::restored(&engine.shared, &saved, interrupt).unwrap().unwrap();
        let mended = edges(&restored.saved());
        assert!(mended.len() == 8 && mended != edges(&saved));
        let executor = Executor { workers: &engine.workers, ranks: None, interrupt };
        let result = restored.advance(&engine.shared, executor, usize::MAX);
        engine.shared.apply(&result);
        let (problem, tour) = (start.index.problem, engine.shared.tour.tour());
        assert!(problem.admits(&tour.order) && problem.length(&tour.order) == tour.length);
    });
}
