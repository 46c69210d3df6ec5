//! Each update rule against numbers worked out from its equation.
//!
//! There are five cities and two ants, ρ is 0.5, the nearest-neighbour tour measures 100 and the
//! lower bound is 50.

use aco_simd_kernels::Backend;

use super::*;
use crate::candidates::Index;
use crate::instance::Metric;
use crate::pheromone::Restricted;
use crate::settings::{Algorithm, LocalSearch, Preset, Schedule, Settings, Symmetry};
use crate::testing::Random;
use crate::workers::Interrupt;

type Tour = ([City; 5], i64);

const FIRST: Tour = ([0, 1, 2, 3, 4], 100);
const SECOND: Tour = ([0, 2, 1, 3, 4], 200);
const BEST: Tour = ([0, 1, 3, 2, 4], 50);

/// The edges that are checked, by the tours that hold them: the first and the best, the second,
/// both ants', the best, all three, and none.
const EDGES: [[City; 2]; 6] = [[0, 1], [0, 2], [3, 4], [2, 4], [4, 0], [0, 3]];

struct Bench<'a> {
    problem: &'a Problem,
    rules: Box<dyn Rules>,
    trails: Trails<'a>,
    /// The equations' τ₀.
    start: f64,
}

fn on_bench(algorithm: Algorithm, start: f64, change: fn(&mut Settings), test: fn(Bench)) {
    let mut settings = Settings { algorithm, ants: Some(2), ..Settings::default() };
    change(&mut settings);
    let parameters = Parameters { rho: 0.5, ..Parameters::new(&settings).unwrap() };
    let recipe = Recipe::new(&settings, &parameters, 5, false).unwrap().unwrap();
    let problem = &Random::new(1).problem(5, 100, Metric::Euclidean);
    let index = Index::new(problem, Backend::best());
    let lists = index.nearest_lists(4, &Interrupt::default()).unwrap();
    let mut rows = Restricted::new(index.backend, 5, lists, 4, |_, _| 0.2);
    rows.blend = settings.research.zeta.map(|zeta| zeta as f32);
    let rules = new(&recipe, &parameters, problem, Yardsticks { reference: 100, bound: 50 });
    let mut trails = Trails::new(&index, parameters, rows, rules.floor());
    trails.one_way = recipe.one_way;
    trails.reset(rules.start());
    test(Bench { problem, rules, trails, start });
}

impl Bench<'_> {
    fn update(&mut self, tours: &[Tour], best: Tour) -> &mut Self {
        let track = |(ant, (order, length)): (usize, &Tour)| {
            let mut track = Track { length: *length, ant, ..Track::default() };
            track.trace(self.problem, order, self.trails.one_way);
            track
        };
        let tracks: Vec<Track> = tours.iter().enumerate().map(track).collect();
        let best = &track((0, &best));
        self.rules.update(Round { tracks: &tracks, best }, &mut self.trails);
        self
    }

    fn usual_update(&mut self) -> &mut Self {
        self.update(&[FIRST, SECOND], BEST)
    }

    fn cross(&mut self, edge: [City; 2]) -> &mut Self {
        let mut walker = Walker::new(5, 5);
        edge.into_iter().for_each(|city| walker.visit(city));
        self.rules.local().unwrap().cross(edge, &mut walker, &mut self.trails);
        self
    }

    fn trail(&self, [from, to]: [City; 2]) -> f64 {
        f64::from(self.trails.store.trail(from, to).unwrap() / self.rules.start()) * self.start
    }

    #[track_caller]
    fn expect(&mut self, trails: [f64; 6]) {
        for ([a, b], expected) in EDGES.into_iter().zip(trails) {
            let found = self.trail([a, b]);
            assert!((found / expected - 1.0).abs() < 1e-5, "{a}-{b}: {found} for {expected}");
            assert!(self.trails.one_way || found == self.trail([b, a]));
        }
    }
}

#[test]
fn ant_system_follows_equation_3_4() {
    on_bench(
        Algorithm::As,
        0.02,
        |_| {},
        |mut bench| {
            bench.usual_update().expect([0.02, 0.015, 0.025, 0.01, 0.025, 0.01]);
        },
    );
}

#[test]
fn asymmetric_trails_get_a_deposit_in_one_direction() {
    let one_way = |settings: &mut Settings| settings.research.trails = Some(Symmetry::Asymmetric);
    on_bench(Algorithm::As, 0.02, one_way, |mut bench| {
        bench.usual_update().expect([0.02, 0.015, 0.025, 0.01, 0.025, 0.01]);
        assert!(EDGES.iter().all(|&[a, b]| bench.trail([b, a]) == bench.trail([0, 3])));
    });
}

#[test]
fn the_elitist_rule_follows_equation_3_6() {
    let weight = |settings: &mut Settings| settings.research.elitist_weight = Some(3.0);
    on_bench(Algorithm::Eas, 0.1, weight, |mut bench| {
        bench.usual_update().expect([0.12, 0.055, 0.065, 0.11, 0.125, 0.05]);
    });
}

#[test]
fn the_ranked_rule_follows_equation_3_8() {
    on_bench(
        Algorithm::Ras,
        0.06,
        |settings| settings.research.ranks = Some(3),
        |mut bench| {
            bench.usual_update().expect([0.11, 0.035, 0.055, 0.09, 0.115, 0.03]);
        },
    );
}

#[test]
fn the_hyper_cube_follows_equation_3_16() {
    on_bench(
        Algorithm::Hcf,
        0.5,
        |_| {},
        |mut bench| {
            bench.usual_update().expect([7.0 / 12.0, 5.0 / 12.0, 0.75, 0.25, 0.75, 0.25]);
        },
    );
}

#[test]
fn the_books_mmas_evaporates_first_and_keeps_the_limits_of_box_3_3() {
    let book = |settings: &mut Settings| {
        settings.research.preset = Some(Preset::Book);
        settings.research.schedule = Some(Schedule::BestSoFar);
    };
    on_bench(Algorithm::Mmas, 0.02, book, |mut bench| {
        bench.usual_update().expect([0.03, 0.01, 0.01, 0.03, 0.03, 0.01]);
        bench.usual_update().usual_update().expect([0.0375, 0.004, 0.004, 0.0375, 0.0375, 0.004]);
        // A best length of 200 would allow 0.01 at most.
        bench.update(&[SECOND], SECOND).expect([0.01, 0.007, 0.007, 0.01, 0.01, 0.002]);
    });
}

#[test]
fn the_papers_mmas_deposits_first() {
    on_bench(
        Algorithm::Mmas,
        0.02,
        |_| {},
        |mut bench| {
            // With five cities, τmin = 0.328226 τmax.
            let min = 0.04 * 0.328_226;
            bench.usual_update().expect([0.015, min, 0.015, min, 0.015, min]);
        },
    );
}

#[test]
fn the_lower_limits_follow_equation_5_and_box_3_1() {
    let spread = |book, cities, candidates| {
        mmas::Edition::new(book, LocalSearch::None).spread(cities, candidates)
    };
    assert!((spread(false, 100_000, 32) / 1.815_623e-6 - 1.0).abs() < 1e-5);
    assert!((spread(true, 100, 20) / 3.201_111e-3 - 1.0).abs() < 1e-5);
}

#[test]
fn acs_follows_equations_3_11_and_3_12() {
    on_bench(
        Algorithm::Acs,
        0.002,
        |_| {},
        |mut bench| {
            bench.usual_update().expect([0.011, 0.002, 0.002, 0.011, 0.011, 0.002]);
            bench.cross([1, 0]).cross([0, 2]).expect([0.0101, 0.002, 0.002, 0.011, 0.011, 0.002]);
        },
    );
}

#[test]
fn ant_q_aims_at_the_strongest_open_trail() {
    on_bench(
        Algorithm::AntQ,
        0.002,
        |_| {},
        |mut bench| {
            bench.usual_update().cross([4, 0]).expect([0.011, 0.002, 0.002, 0.011, 0.01023, 0.002]);
            bench.cross([0, 3]).expect([0.011, 0.002, 0.002, 0.011, 0.01023, 0.00213]);
        },
    );
}

#[test]
fn tree_search_follows_equations_3_13_to_3_15() {
    let own = |settings: &mut Settings| {
        (settings.research.theta, settings.research.zeta) = (Some(0.03), Some(0.75));
        settings.research.window = Some(2);
    };
    on_bench(Algorithm::Ants, 0.01, own, |mut bench| {
        bench.usual_update().expect([0.025, 1e-4, 0.01, 0.01, 0.01, 0.01]);
        let lane = bench.trails.store.lanes(0).find(|lane| lane.to == 1).unwrap();
        assert!((lane.weight - 0.06875).abs() < 1e-7);
        // The window now holds 200 and 50.
        bench.update(&[BEST], BEST).expect([0.055, 1e-4, 0.01, 0.04, 0.04, 0.01]);
    });
}

#[test]
fn the_worst_tour_evaporates_twice_and_agreement_resets_the_trails() {
    on_bench(
        Algorithm::Bwas,
        0.02,
        |settings| settings.research.mutation = Some(0.0),
        |mut bench| {
            bench.usual_update().expect([0.03, 0.005, 0.005, 0.03, 0.03, 0.01]);
            bench.update(&[BEST], BEST).expect([0.02; 6]);
        },
    );
}

#[test]
fn mutation_moves_trails_by_a_share_of_the_best_tours_level() {
    on_bench(
        Algorithm::Bwas,
        0.02,
        |settings| settings.research.mutation = Some(1.0),
        |mut bench| {
            bench.usual_update();
            let plain = EDGES.into_iter().zip([0.03, 0.005, 0.005, 0.03, 0.03, 0.01]);
            let steps: Vec<f64> =
                plain.map(|(edge, plain)| (bench.trail(edge) - plain) / (0.04 / 101.0)).collect();
            assert!(steps.iter().all(|step| (step - step.round()).abs() < 1e-3), "{steps:?}");
            assert!(steps.iter().any(|step| step.abs() > 0.5), "{steps:?}");
        },
    );
}

#[test]
fn a_population_forgets_its_oldest_tour() {
    on_bench(
        Algorithm::PAco,
        0.25,
        |settings| settings.research.population = Some(2),
        |mut bench| {
            bench.usual_update().expect([0.625, 0.25, 0.625, 0.25, 0.625, 0.25]);
            bench.update(&[SECOND], BEST).expect([0.625, 0.625, 1.0, 0.25, 1.0, 0.25]);
            bench.update(&[SECOND], BEST).expect([0.25, 1.0, 1.0, 0.25, 1.0, 0.25]);
        },
    );
}

#[test]
fn partial_ants_remember_their_own_best_tours() {
    on_bench(
        Algorithm::PartialAco,
        0.25,
        |_| {},
        |mut bench| {
            bench
                .update(&[FIRST, SECOND], FIRST)
                .expect([0.625, 0.4375, 0.8125, 0.25, 0.8125, 0.25]);
            bench.update(&[SECOND, BEST], BEST).expect([0.8125, 0.25, 0.4375, 0.625, 0.8125, 0.25]);
            assert_eq!([0, 1].map(|ant| bench.rules.memory(ant).unwrap().0.length), [100, 50]);
        },
    );
}
