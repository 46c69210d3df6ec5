//! The flags of the classic algorithms.

use aco_simd::{
    Deposit, Pheromone, Preset, Research, Restart, Schedule, Selection, Symmetry, Wake,
};
use clap::Args;

use super::values::named;

pub const STOPPING: &str = "Research: stop rules and tries";
const PARTS: &str = "Research: parts of the classic algorithms";
const RULES: &str = "Research: each algorithm's own";
const STORES: &str = "Research: each store's own";

#[derive(Args)]
pub struct ResearchArgs {
    /// The defaults of Dorigo and Stützle's book; only mmas has others
    #[arg(long, help_heading = PARTS, value_parser = named(Preset::ALL, Preset::name))]
    preset: Option<Preset>,
    /// Where trails are stored [default: restricted]
    #[arg(long, help_heading = PARTS, value_name = "STORE")]
    #[arg(value_parser = named(Pheromone::ALL, Pheromone::name))]
    pheromone: Option<Pheromone>,
    /// How an ant chooses among its candidates
    #[arg(long, help_heading = PARTS, value_name = "RULE")]
    #[arg(value_parser = named(Selection::ALL, Selection::name))]
    selection: Option<Selection>,
    /// The chance that an ant takes its heaviest candidate outright
    #[arg(long, help_heading = PARTS, value_name = "X")]
    q0: Option<f64>,
    /// Deposit on the tour after local search, or before it
    #[arg(long, help_heading = PARTS, value_name = "KIND")]
    #[arg(value_parser = named(Deposit::ALL, Deposit::name))]
    deposit: Option<Deposit>,
    /// Whether an edge's two directions share a trail
    #[arg(long, help_heading = PARTS, value_name = "KIND")]
    #[arg(value_parser = named(Symmetry::ALL, Symmetry::name))]
    trails: Option<Symmetry>,
    /// Begin local search at all cities, or where a tour differs from the last iteration's best
    #[arg(long, help_heading = PARTS, value_name = "CITIES")]
    #[arg(value_parser = named(Wake::ALL, Wake::name))]
    wake: Option<Wake>,
    /// Stop once this many tours are built
    #[arg(long, help_heading = STOPPING, value_name = "N")]
    tours: Option<u64>,
    /// eas: the weight of the best tour so far
    #[arg(long, help_heading = RULES, value_name = "X")]
    elitist_weight: Option<f64>,
    /// ras: the tours that deposit
    #[arg(long, help_heading = RULES, value_name = "N")]
    ranks: Option<usize>,
    /// mmas: which tour deposits
    #[arg(long, help_heading = RULES, value_name = "KIND")]
    #[arg(value_parser = named(Schedule::ALL, Schedule::name))]
    schedule: Option<Schedule>,
    /// mmas: when the trails are reset
    #[arg(long, help_heading = RULES, value_name = "RULE")]
    #[arg(value_parser = named(Restart::ALL, Restart::name))]
    restart: Option<Restart>,
    /// acs, ant-q: the rate of the local update
    #[arg(long, help_heading = RULES, value_name = "X")]
    xi: Option<f64>,
    /// ant-q: the discount on the next city's strongest trail
    #[arg(long, help_heading = RULES, value_name = "X")]
    gamma: Option<f64>,
    /// ants: the trail's share of a weight
    #[arg(long, help_heading = RULES, value_name = "X")]
    zeta: Option<f64>,
    /// ants: the scale of a deposit
    #[arg(long, help_heading = RULES, value_name = "X")]
    theta: Option<f64>,
    /// ants: the tours in the moving average
    #[arg(long, help_heading = RULES, value_name = "N")]
    window: Option<usize>,
    /// bwas: each city's chance of a mutated trail
    #[arg(long, help_heading = RULES, value_name = "X")]
    mutation: Option<f64>,
    /// p-aco: the tours that make up the trails
    #[arg(long, help_heading = RULES, value_name = "N")]
    population: Option<usize>,
    /// partial-aco: the largest share of its tour that an ant rebuilds
    #[arg(long, help_heading = RULES, value_name = "X")]
    rebuild: Option<f64>,
    /// dpm: the most tours stored
    #[arg(long, help_heading = STORES, value_name = "N")]
    queue_length: Option<usize>,
    /// dpm-dynamic, dpm-improved: drop a tour below this share of the lower trail limit
    #[arg(long, help_heading = STORES, value_name = "X")]
    drop_limit: Option<f64>,
    /// dpm-dynamic, dpm-improved: cut a tour's deposit to the upper trail limit
    #[arg(long, help_heading = STORES, value_name = "BOOL")]
    max_reduction: Option<bool>,
    /// sacs: triplets for each city
    #[arg(long, help_heading = STORES, value_name = "X")]
    capacity: Option<f64>,
    /// sacs: the slots probed after an edge's own
    #[arg(long, help_heading = STORES, value_name = "N")]
    conflicts: Option<usize>,
}

impl ResearchArgs {
    pub fn settings(&self) -> Research {
        let mut research = Research::default();
        // The pattern has no `..`, so a flag that is left out here does not compile.
        macro_rules! copy {
            ($($field:ident)+) => {
                let Self { $($field),+ } = *self;
                $(research.$field = $field;)+
            };
        }
        copy! {
            preset pheromone selection q0 deposit trails wake tours
            elitist_weight ranks schedule restart xi gamma zeta theta window mutation population rebuild
            queue_length drop_limit max_reduction capacity conflicts
        }
        research
    }
}
