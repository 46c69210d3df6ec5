//! Cells, regions, the archive, contested edges and saved states.

use aco_simd_kernels::Backend;
use proptest::collection::vec;

use super::Focused;
use super::contest::{cut_share, members_by_contest};
use super::executor::{Executor, Worker};
use super::populations::{Breeder, Founders};
use super::regions::{Cells, ContractedTour};
use super::ticks::Ticks;
use crate::candidates::Index;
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
            // Cells of over 256 cities are cut from a sample, so their sizes are less exact.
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
    let cells = Cells::new(shared.index, 1, 0);
    let mut breeder =
        Breeder::new(shared, cells.cell(0), 1, members, false, interrupt).unwrap().unwrap();
    let ticks = &Ticks::default();
    let result =
        breeder.advance(shared, Executor { workers, ranks: None, interrupt, ticks }, usize::MAX);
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

        assert_eq!(engine.shared.archive.depth(&region.contracted.cities), 10);

        // A slice of the ascent reorders the lanes, and the archive must still name the same edges.
        let lanes = engine.shared.rows.targets();
        assert!(engine.shared.ascend(80, start.ranks, start.interrupt).unwrap() > 0.0);
        assert_ne!(engine.shared.rows.targets(), lanes);
        let mut worker = Worker::new(Backend::best());
        let builders = Founders::new(&engine.shared, region, 10);
        for (layer, founder) in founders.iter().rev().enumerate() {
            let rebuilt = builders.rebuild(&mut worker, layer, start.interrupt).unwrap();
            assert_eq!(
                edge_set(&rebuilt.order(region.backend)),
                edge_set(&founder.order(region.backend))
            );
        }
    });
}

#[test]
fn recombination_beats_every_founder_and_goes_on_alike_after_a_checkpoint() {
    with_start(&Random::new(7).problem(3000, 100_000, Metric::Euclidean), |start| {
        let mut engine = Focused::new(start, &mut |_| {}).unwrap();
        let Focused { shared, workers, interrupt, .. } = &mut engine;
        let executor = Executor { workers, ranks: None, interrupt, ticks: &Ticks::default() };
        let cells = Cells::new(shared.index, 1, 0);
        let mut breeder =
            Breeder::new(shared, cells.cell(0), 1, 10, false, interrupt).unwrap().unwrap();
        // With no ticks left for breeding, the founders go straight to optimal recombination.
        breeder.found(shared, executor, 10);
        breeder.population.pace(true, Some(1.0));
        let shortest = breeder.population.founders().0.iter().map(|it| it.length).min().unwrap();
        let first = breeder.advance(shared, executor, 1);
        shared.apply(&first);
        let mut resumed = Breeder::restored(shared, &breeder.saved(), interrupt).unwrap().unwrap();
        let [rest, same] =
            [&mut breeder, &mut resumed].map(|it| it.advance(shared, executor, usize::MAX));
        let gains = |edits: &[Edit]| Vec::from_iter(edits.iter().map(|edit| edit.gain));
        assert!(!rest.edits.is_empty() && gains(&rest.edits) == gains(&same.edits));
        shared.apply(&rest);
        let (problem, tour) = (start.index.problem, shared.tour.tour());
        assert!(problem.admits(&tour.order) && problem.length(&tour.order) == tour.length);
        assert!(tour.length < shortest - shortest / 1000, "{} and {shortest}", tour.length);
    });
}

#[test]
fn the_best_tour_joins_the_members_in_every_round_but_the_last() {
    with_start(&Random::new(8).problem(500, 100_000, Metric::Euclidean), |start| {
        let mut engine = Focused::new(start, &mut |_| {}).unwrap();
        let Focused { shared, workers, interrupt, .. } = &mut engine;
        let executor = Executor { workers, ranks: None, interrupt, ticks: &Ticks::default() };
        let cells = Cells::new(shared.index, 1, 0);
        let members = [false, true].map(|is_last| {
            let mut breeder =
                Breeder::new(shared, cells.cell(0), 1, 10, false, interrupt).unwrap().unwrap();
            breeder.population.pace(is_last, None);
            breeder.advance(shared, executor, usize::MAX);
            breeder.saved().members.len()
        });
        assert_eq!(members, [11, 10]);
    });
}

/// The problem of these `points`.
fn plane(points: impl Iterator<Item = [f64; 2]>) -> Problem {
    let instance = Instance::from_points(&Vec::from_iter(points), Metric::Euclidean).unwrap();
    Problem::new(&instance, Route::default(), Duplicates::Keep).unwrap()
}

#[test]
fn borders_cut_far_more_of_the_contest_among_clusters_than_among_uniform_points() {
    let mut random = Random::new(4);
    let mut point = |side: usize| [(); 2].map(|()| random.below(side) as f64);
    let centres = [(); 50].map(|()| point(1_000_000));
    let uniform = plane((0..5000).map(|_| point(1_000_000)));
    let clusters = plane((0..5000).map(|at| {
        let (centre, step) = (centres[at % 50], point(5000));
        [centre[0] + step[0], centre[1] + step[1]]
    }));
    for (problem, range) in [(uniform, 0.01..0.12), (clusters, 0.2..1.0)] {
        with_start(&problem, |start| {
            let mut engine = Focused::new(start, &mut |_| {}).unwrap();
            breed_once(&mut engine, 4);
            let share = cut_share(&engine.shared);
            assert!(range.contains(&share), "{share}");
        });
    }
}

#[test]
fn a_cell_where_founders_agree_gives_members_to_one_where_they_do_not() {
    // The cities of a line have one good order.
    let mut random = Random::new(5);
    let line = (0..300).map(|at| [-1000.0 * f64::from(at + 1), 0.0]);
    let square = (0..300).map(|_| [(); 2].map(|()| random.below(20_000) as f64));
    with_start(&plane(line.chain(square)), |start| {
        let mut engine = Focused::new(start, &mut |_| {}).unwrap();
        breed_once(&mut engine, 8);
        let (line, square): (Vec<City>, _) =
            (0..600).partition(|&city| start.index.point(city)[0] < -20_000.0);
        let cells = [(&line[20..line.len() - 20], 0), (&square[..], 0)];
        let [few, many] = members_by_contest(&engine.shared, &cells, 30)[..] else { panic!() };
        assert!(few < 30 && many > 30, "{few} and {many}");
        engine.shared.parameters.alpha = 0.0;
        assert_eq!(members_by_contest(&engine.shared, &cells, 30), [30, 30]);
    });
}

/// A region is cut again when a file has other cities than the problem. Other regions may have
/// reconnected the stretches outside it since it was first cut.
#[test]
fn a_population_in_a_cell_that_is_cut_again_keeps_its_members_and_breeds_on() {
    with_start(&Random::new(6).problem(400, 100_000, Metric::Euclidean), |start| {
        let mut engine = Focused::new(start, &mut |_| {}).unwrap();
        let (cells, interrupt) = (Cells::new(start.index, 2, 0), start.interrupt);
        let ticks = &Ticks::default();
        let mut breeder =
            Breeder::new(&engine.shared, cells.cell(0), 1, 8, false, interrupt).unwrap().unwrap();
        breeder.found(
            &engine.shared,
            Executor { workers: &engine.workers, ranks: None, interrupt, ticks },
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
        let executor = Executor { workers: &engine.workers, ranks: None, interrupt, ticks };
        let result = restored.advance(&engine.shared, executor, usize::MAX);
        engine.shared.apply(&result);
        let (problem, tour) = (start.index.problem, engine.shared.tour.tour());
        assert!(problem.admits(&tour.order) && problem.length(&tour.order) == tour.length);
    });
}
