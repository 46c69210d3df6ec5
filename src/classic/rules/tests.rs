//! Each update rule against numbers worked out from its equation.
//!
//! There are five cities and two ants, ρ is 0.5, and the nearest-neighbour tour measures 100.

use aco_simd_kernels::{Backend, Walker};

use super::constants::ColonyConstants;
use super::traits::{IterationTours, Rules};
use super::{mmas, stepwise_bound, tree_search};
use crate::candidates::Index;
use crate::classic::config::ClassicConfig;
use crate::classic::pheromone::Restricted;
use crate::classic::tour_builder::TourBuilder;
use crate::classic::tour_edges::TourEdges;
use crate::classic::trails::Trails;
use crate::engine::Parameters;
use crate::instance::{City, Metric, Problem};
use crate::settings::{Algorithm, Preset, Restart, Schedule, Settings, Symmetry};
use crate::testing::Random;
use crate::workers::Interrupt;

type Tour = ([City; 5], i64);

const FIRST: Tour = ([0, 1, 2, 3, 4], 100);
const SECOND: Tour = ([0, 2, 1, 3, 4], 200);
const BEST: Tour = ([0, 1, 3, 2, 4], 50);

/// The edges that are checked, by the tours that hold them: the first and the best, the second,
/// both ants', the best, all three, and none.
const EDGES: [[City; 2]; 6] = [[0, 1], [0, 2], [3, 4], [2, 4], [4, 0], [0, 3]];

struct Fixture<'a> {
    problem: &'a Problem,
    rules: Box<dyn Rules>,
    trails: Trails<'a>,
    /// The equations' τ₀.
    start: f64,
}

fn with_fixture(algorithm: Algorithm, start: f64, change: fn(&mut Settings), test: fn(Fixture)) {
    let mut settings = Settings { algorithm, ants: Some(2), ..Settings::default() };
    change(&mut settings);
    let parameters = Parameters { rho: 0.5, ..Parameters::new(&settings).unwrap() };
    let config = ClassicConfig::new(&settings, &parameters, 5, false).unwrap().unwrap();
    let problem = &Random::new(1).problem(5, 100, Metric::Euclidean);
    let index = Index::new(problem, Backend::best());
    let lists = index.nearest_lists(4, &Interrupt::default()).unwrap();
    let mut rows = Restricted::new(index.backend, 5, lists, 4, |_, _| 0.2);
    rows.blend = settings.research.zeta.map(|zeta| zeta as f32);
    let rules =
        (config.factory.rules)(ColonyConstants::new(&parameters, problem, config.ants, 100));
    let mut trails = Trails::new(&index, parameters, rows, rules.floor());
    trails.one_way = config.one_way;
    trails.reset(rules.start());
    test(Fixture { problem, rules, trails, start });
}

impl Fixture<'_> {
    fn update(&mut self, tours: &[Tour], best: Tour) -> &mut Self {
        let edges_of_tour = |(ant, (order, length)): (usize, &Tour)| {
            let mut tour = TourEdges { length: *length, ant, ..TourEdges::default() };
            tour.set_order(self.problem, order, self.trails.one_way);
            tour
        };
        let tours: Vec<TourEdges> = tours.iter().enumerate().map(edges_of_tour).collect();
        let best = &edges_of_tour((0, &best));
        self.rules.update(IterationTours { tours: &tours, best }, &mut self.trails);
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
    with_fixture(
        Algorithm::As,
        0.02,
        |_| {},
        |mut fixture| {
            fixture.usual_update().expect([0.02, 0.015, 0.025, 0.01, 0.025, 0.01]);
        },
    );
}

#[test]
fn asymmetric_trails_get_a_deposit_in_one_direction() {
    let one_way = |settings: &mut Settings| settings.research.trails = Some(Symmetry::Asymmetric);
    with_fixture(Algorithm::As, 0.02, one_way, |mut fixture| {
        fixture.usual_update().expect([0.02, 0.015, 0.025, 0.01, 0.025, 0.01]);
        assert!(EDGES.iter().all(|&[a, b]| fixture.trail([b, a]) == fixture.trail([0, 3])));
    });
}

#[test]
fn the_elitist_rule_follows_equation_3_6() {
    let weight = |settings: &mut Settings| settings.research.elitist_weight = Some(3.0);
    with_fixture(Algorithm::Eas, 0.1, weight, |mut fixture| {
        fixture.usual_update().expect([0.12, 0.055, 0.065, 0.11, 0.125, 0.05]);
    });
}

#[test]
fn the_ranked_rule_follows_equation_3_8() {
    with_fixture(
        Algorithm::Ras,
        0.06,
        |settings| settings.research.ranks = Some(3),
        |mut fixture| {
            fixture.usual_update().expect([0.11, 0.035, 0.055, 0.09, 0.115, 0.03]);
        },
    );
}

#[test]
fn the_hyper_cube_follows_equation_3_16() {
    with_fixture(
        Algorithm::Hcf,
        0.5,
        |_| {},
        |mut fixture| {
            fixture.usual_update().expect([7.0 / 12.0, 5.0 / 12.0, 0.75, 0.25, 0.75, 0.25]);
        },
    );
}

#[test]
fn the_books_mmas_evaporates_first_and_keeps_the_limits_of_box_3_3() {
    let book = |settings: &mut Settings| {
        settings.research.preset = Some(Preset::Book);
        settings.research.schedule = Some(Schedule::BestSoFar);
    };
    with_fixture(Algorithm::Mmas, 0.02, book, |mut fixture| {
        fixture.usual_update().expect([0.03, 0.01, 0.01, 0.03, 0.03, 0.01]);
        fixture.usual_update().usual_update().expect([0.0375, 0.004, 0.004, 0.0375, 0.0375, 0.004]);
        // A best length of 200 would allow 0.01 at most.
        fixture.update(&[SECOND], SECOND).expect([0.01, 0.007, 0.007, 0.01, 0.01, 0.002]);
    });
}

#[test]
fn the_papers_mmas_deposits_first() {
    with_fixture(
        Algorithm::Mmas,
        0.02,
        |_| {},
        |mut fixture| {
            // With five cities, τmin = 0.328226 τmax.
            let min = 0.04 * 0.328_226;
            fixture.usual_update().expect([0.015, min, 0.015, min, 0.015, min]);
        },
    );
}

#[test]
fn the_lower_limits_follow_equation_5_and_box_3_1() {
    assert!((mmas::Edition::Paper.spread(100_000, 32) / 1.815_623e-6 - 1.0).abs() < 1e-5);
    assert!((mmas::Edition::Book.spread(100, 20) / 3.201_111e-3 - 1.0).abs() < 1e-5);
}

#[test]
fn acs_follows_equations_3_11_and_3_12() {
    with_fixture(
        Algorithm::Acs,
        0.002,
        |_| {},
        |mut fixture| {
            fixture.usual_update().expect([0.011, 0.002, 0.002, 0.011, 0.011, 0.002]);
            fixture.cross([1, 0]).cross([0, 2]).expect([0.0101, 0.002, 0.002, 0.011, 0.011, 0.002]);
        },
    );
}

#[test]
fn ant_q_aims_at_the_strongest_open_trail() {
    with_fixture(
        Algorithm::AntQ,
        0.002,
        |_| {},
        |mut fixture| {
            fixture
                .usual_update()
                .cross([4, 0])
                .expect([0.011, 0.002, 0.002, 0.011, 0.01023, 0.002]);
            fixture.cross([0, 3]).expect([0.011, 0.002, 0.002, 0.011, 0.01023, 0.00213]);
        },
    );
}

#[test]
fn tree_search_follows_equations_3_13_to_3_15() {
    let own = |settings: &mut Settings| settings.research.zeta = Some(0.75);
    with_fixture(Algorithm::Ants, 0.01, own, |mut fixture| {
        let rules =
            tree_search::TreeSearch { theta: 0.03, window: 2, bound: 50, ..Default::default() };
        fixture.rules = Box::new(rules);
        fixture.usual_update().expect([0.025, 1e-4, 0.01, 0.01, 0.01, 0.01]);
        let lane = fixture.trails.store.lanes(0).find(|lane| lane.to == 1).unwrap();
        assert!((lane.weight - 0.06875).abs() < 1e-7);
        // The window now holds 200 and 50.
        fixture.update(&[BEST], BEST).expect([0.055, 1e-4, 0.01, 0.04, 0.04, 0.01]);
    });
}

#[test]
fn the_worst_tour_evaporates_twice_and_agreement_resets_the_trails() {
    with_fixture(
        Algorithm::Bwas,
        0.02,
        |settings| settings.research.mutation = Some(0.0),
        |mut fixture| {
            fixture.usual_update().expect([0.03, 0.005, 0.005, 0.03, 0.03, 0.01]);
            fixture.update(&[BEST], BEST).expect([0.02; 6]);
        },
    );
}

#[test]
fn mutation_moves_trails_by_a_share_of_the_best_tours_level() {
    with_fixture(
        Algorithm::Bwas,
        0.02,
        |settings| settings.research.mutation = Some(1.0),
        |mut fixture| {
            fixture.usual_update();
            let plain = EDGES.into_iter().zip([0.03, 0.005, 0.005, 0.03, 0.03, 0.01]);
            let steps: Vec<f64> =
                plain.map(|(edge, plain)| (fixture.trail(edge) - plain) / (0.04 / 101.0)).collect();
            assert!(steps.iter().all(|step| (step - step.round()).abs() < 1e-3), "{steps:?}");
            assert!(steps.iter().any(|step| step.abs() > 0.5), "{steps:?}");
        },
    );
}

#[test]
fn a_population_forgets_its_oldest_tour() {
    with_fixture(
        Algorithm::PAco,
        0.25,
        |settings| settings.research.population = Some(2),
        |mut fixture| {
            fixture.usual_update().expect([0.625, 0.25, 0.625, 0.25, 0.625, 0.25]);
            fixture.update(&[SECOND], BEST).expect([0.625, 0.625, 1.0, 0.25, 1.0, 0.25]);
            fixture.update(&[SECOND], BEST).expect([0.25, 1.0, 1.0, 0.25, 1.0, 0.25]);
        },
    );
}

#[test]
fn partial_ants_remember_their_own_best_tours() {
    with_fixture(
        Algorithm::PartialAco,
        0.25,
        |_| {},
        |mut fixture| {
            fixture
                .update(&[FIRST, SECOND], FIRST)
                .expect([0.625, 0.4375, 0.8125, 0.25, 0.8125, 0.25]);
            fixture
                .update(&[SECOND, BEST], BEST)
                .expect([0.8125, 0.25, 0.4375, 0.625, 0.8125, 0.25]);
        },
    );
}

#[test]
fn acs_can_follow_the_iterations_best_tour() {
    let own = |settings: &mut Settings| settings.research.schedule = Some(Schedule::IterationBest);
    with_fixture(Algorithm::Acs, 0.002, own, |mut fixture| {
        fixture.usual_update().expect([0.006, 0.002, 0.006, 0.002, 0.006, 0.002]);
    });
}

#[test]
fn a_restart_of_the_ranked_rule_levels_the_trails_and_sets_the_best_tour_aside() {
    let own = |settings: &mut Settings| {
        (settings.research.ranks, settings.research.restart) = (Some(3), Some(Restart::Idle));
    };
    with_fixture(Algorithm::Ras, 0.06, own, |mut fixture| {
        (0..250).for_each(|_| _ = fixture.update(&[BEST], BEST));
        assert!(fixture.trail([0, 1]) > 0.19);
        fixture.update(&[BEST], BEST).expect([0.06; 6]);
        fixture.usual_update().expect([0.08, 0.035, 0.085, 0.03, 0.085, 0.03]);
    });
}

#[test]
fn ant_density_and_ant_quantity_deposit_at_each_step_whatever_the_tours_length() {
    with_fixture(
        Algorithm::AntDensity,
        0.02,
        |_| {},
        |mut fixture| {
            fixture
                .cross([1, 0])
                .cross([0, 1])
                .cross([0, 3])
                .expect([0.04, 0.02, 0.02, 0.02, 0.02, 0.03]);
            fixture.usual_update().expect([0.02, 0.01, 0.01, 0.01, 0.01, 0.015]);
        },
    );
    with_fixture(
        Algorithm::AntQuantity,
        0.02,
        |_| {},
        |mut fixture| {
            // The deposit is 1 / (n × distance), which over a tour of equal edges is Ant System's.
            let [first, last] =
                [1, 3].map(|to| 0.02 + 0.2 / fixture.problem.distance(0, to) as f64);
            fixture.cross([1, 0]).cross([0, 3]).expect([first, 0.02, 0.02, 0.02, 0.02, last]);
        },
    );
}

#[test]
fn the_fast_ant_system_resets_its_trails_on_a_better_tour_and_on_the_same() {
    with_fixture(
        Algorithm::Fant,
        1.0,
        |_| {},
        |mut fixture| {
            fixture.update(&[FIRST], FIRST).expect([8.0, 1.0, 8.0, 1.0, 8.0, 1.0]);
            fixture.update(&[SECOND], FIRST).expect([14.0, 2.0, 15.0, 1.0, 15.0, 1.0]);
            fixture.start = 2.0;
            fixture.update(&[FIRST], FIRST).expect([2.0; 6]);
            fixture.update(&[SECOND], FIRST).expect([8.0, 4.0, 10.0, 2.0, 10.0, 2.0]);
            fixture.start = 1.0;
            fixture.update(&[BEST], BEST).expect([8.0, 1.0, 1.0, 8.0, 8.0, 1.0]);
        },
    );
}

#[test]
fn a_hybrid_ant_changes_its_own_tour_in_a_few_edges_that_the_trails_choose() {
    const CITIES: usize = 400;
    let mut settings = Settings { algorithm: Algorithm::Has, ants: Some(1), ..Settings::default() };
    settings.research.set("changes", "2").unwrap();
    let (parameters, interrupt) = (Parameters::new(&settings).unwrap(), &Interrupt::default());
    let config = ClassicConfig::new(&settings, &parameters, CITIES, false).unwrap().unwrap();
    let problem = &Random::new(1).problem(CITIES, 10_000, Metric::Euclidean);
    let index = Index::new(problem, Backend::best());
    let mut rules = (config.factory.rules)(ColonyConstants::new(&parameters, problem, 1, 100));
    let rows =
        rules.rows(&index, index.nearest_lists(20, interrupt).unwrap(), &parameters, interrupt);
    let mut trails = Trails::new(&index, parameters, rows.unwrap(), None);
    let mut own = TourEdges { length: 100, ..TourEdges::default() };
    own.set_order(problem, &problem.first_tour(), false);
    rules.update(IterationTours { tours: std::slice::from_ref(&own), best: &own }, &mut trails);
    let favourites: Vec<[City; 2]> =
        (0..CITIES as City).map(|from| [from, trails.lanes(from).nth(12).unwrap().to]).collect();
    favourites.iter().for_each(|&edge| _ = trails.adjust(edge, |_| 1e4));
    let new_edges = |seed| {
        let (mut walkers, work) = ([Walker::new(CITIES, CITIES)], &mut Default::default());
        walkers[0].restart(seed);
        rules
            .walk(&mut TourBuilder { problem, trails: &trails, interrupt, work }, 0, &mut walkers)
            .unwrap();
        assert!(problem.admits(&walkers[0].path));
        let edges = crate::instance::edges_of(&walkers[0].path);
        edges.filter(|&[a, b]| !own.holds(a, b)).collect::<Vec<_>>()
    };
    let changes: Vec<_> = (0..20).map(new_edges).collect();
    assert!(changes.iter().all(|edges| (2..=25).contains(&edges.len())), "{changes:?}");
    let is_favourite =
        |&[a, b]: &[City; 2]| favourites.contains(&[a, b]) || favourites.contains(&[b, a]);
    assert!(changes.iter().filter(|edges| edges.iter().any(is_favourite)).count() >= 12);
}

#[test]
fn the_stepwise_bound_is_that_of_the_two_cheapest_open_edges() {
    const CITIES: usize = 12;
    let mut random = Random::new(2);
    let problem = &random.problem(CITIES, 1000, Metric::Euclidean);
    let nearest = Index::new(problem, Backend::best()).nearest_lists(CITIES, &Interrupt::default());
    let bound = stepwise_bound::StepwiseBound { nearest: nearest.unwrap() };
    let (order, mut walker) = (random.order(CITIES), Walker::new(CITIES, CITIES));
    for at in 0..CITIES - 3 {
        walker.visit(order[at]);
        let rest = &order[at + 1..];
        let whole = |&to: &City| {
            let cheapest = |&city: &City| {
                let others = rest.iter().chain(&order[..1]).filter(|&&other| other != city);
                let mut costs: Vec<_> =
                    others.map(|&other| problem.distance(city, other)).collect();
                costs.sort_unstable();
                costs[0] + if city == to { 0 } else { costs[1] }
            };
            problem.distance(order[at], to) as f64
                + rest.iter().map(cheapest).sum::<i64>() as f64 / 2.0
        };
        let shared = |to: &City| whole(to) - bound.after_step(problem, &walker, [order[at], *to]);
        assert!(rest.iter().all(|to| shared(to) == shared(&rest[0])));
    }
}
