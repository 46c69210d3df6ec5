//! The flags of `bench`.

use std::num::NonZeroU16;
use std::path::PathBuf;

use aco_simd::Simd;
use clap::parser::ValueSource;
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};

use super::research::{ResearchArgs, STOPPING};
use super::search::{ColonyArgs, RouteArgs, RunArgs, SearchFlags, StoppingArgs};
use super::shared::ReadArgs;
use super::values::named;

#[derive(Args)]
pub struct BenchArgs {
    /// The instance [default: 2,000 uniform cities a thread]
    pub instance: Option<PathBuf>,
    /// The thread counts, as in 1,8,40. Without a flag of the solver, a single N means 1, 2, 4, ... N [default: 1, 2, 4, ... the cores available]
    #[arg(long, value_name = "N,...", value_delimiter = ',', action = ArgAction::Set)]
    pub threads: Vec<NonZeroU16>,
    /// The back ends, each on all thread counts [default: all on the fewest threads, and the fastest on the others]
    #[arg(long, value_name = "NAME,...", value_delimiter = ',', action = ArgAction::Set)]
    #[arg(value_parser = named(Simd::ALL, Simd::name))]
    pub simd: Vec<Simd>,
    /// The runs of each row, of which the fastest counts [default: 3, or fewer if they are long]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub repeats: Option<u32>,
    /// Do not pin the workers to cores
    #[arg(long)]
    pub no_pin: bool,
    /// Write the runs as .csv, or a chart as .svg or .png; may be repeated
    #[arg(long, short, value_name = "FILE")]
    pub output: Vec<PathBuf>,
    /// Print the result as one JSON object
    #[arg(long)]
    pub json: bool,
    #[command(flatten, next_help_heading = "Reading")]
    pub read: ReadArgs,
    #[command(
        flatten,
        next_help_heading = "Solver (with any flag from here on, that run is timed)"
    )]
    pub solver: IfGiven<SolverArgs>,
}

/// The flags of the main command that say what a run does.
#[derive(Args)]
#[command(mut_args = for_each_run)]
pub struct SolverArgs {
    #[command(flatten)]
    pub run: RunArgs,
    #[command(flatten, next_help_heading = "Route")]
    pub route: RouteArgs,
    #[command(flatten, next_help_heading = "Colony (defaults follow the algorithm)")]
    pub colony: ColonyArgs,
    #[command(flatten, next_help_heading = STOPPING)]
    pub stopping: StoppingArgs,
    #[command(flatten)]
    pub research: ResearchArgs,
}

impl SolverArgs {
    pub fn search(&self) -> SearchFlags<'_> {
        let Self { run, route, colony, stopping, research } = self;
        SearchFlags { run, route, colony, stopping, research }
    }
}

/// Adapts the flags that mean something else where many runs are timed.
fn for_each_run(flag: Arg) -> Arg {
    match flag.get_id().as_str() {
        "iterations" => flag
            .help("Give each run this many iterations")
            .value_parser(clap::value_parser!(u64).range(1..)),
        "time_limit" => flag
            .help("Give each run the iterations that a trial of the first row does in this time"),
        "optimum" => flag.help("Stop each run on reaching this length"),
        "lower_bound" => flag.help("Prove a lower bound in each run"),
        _ => flag,
    }
}

/// A set of flags, or `None` if the command line has none of them. One that is given with its default
/// value counts. Clap's own `Option` of flattened flags does not see those that are nested.
pub struct IfGiven<T>(pub Option<T>);

impl<T: Args> Args for IfGiven<T> {
    fn augment_args(command: Command) -> Command {
        T::augment_args(command)
    }

    fn augment_args_for_update(command: Command) -> Command {
        T::augment_args_for_update(command)
    }
}

impl<T: Args> FromArgMatches for IfGiven<T> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let is_given = T::augment_args(Command::new("flags")).get_arguments().any(|flag| {
            matches.value_source(flag.get_id().as_str()) == Some(ValueSource::CommandLine)
        });
        is_given.then(|| T::from_arg_matches(matches)).transpose().map(Self)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|new| *self = new)
    }
}
