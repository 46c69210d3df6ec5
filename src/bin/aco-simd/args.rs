//! The command line.

use std::path::PathBuf;
use std::time::Duration;

use aco_simd::{
    Algorithm, DecimalMark, Exchange, Fallback, Format, LocalSearch, Metric, Settings, Simd,
};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};

use crate::research::ResearchArgs;

pub const STOPPING: &str = "Research: stop rules and tries";

const EXAMPLES: &str = "\
Examples:
  aco-simd stops.csv --output route.csv --output route.png
  aco-simd big.tsp --time-limit 60 --output best.tour
  aco-simd generate uniform 10000 --output u10k.tsp

Exit codes: 0 done, 1 internal fault, 2 bad flag, 3 bad input, 4 cannot write,
130 or 143 stopped by SIGINT or SIGTERM with the best tour written.";

/// Finds short Travelling Salesman tours by ant colony optimisation.
#[derive(Parser)]
#[command(name = "aco-simd", version, after_help = EXAMPLES, max_term_width = 100)]
#[command(arg_required_else_help = true, args_conflicts_with_subcommands = true)]
#[command(subcommand_negates_reqs = true, allow_negative_numbers = true, args_override_self = true)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub solve: SolveArgs,
}

#[derive(Subcommand)]
pub enum Command {
    /// Check a tour and print its length
    Eval(EvalArgs),
    /// Make a random instance
    Generate(GenerateArgs),
    /// Time each SIMD back end of this CPU, and more and more threads
    Bench(BenchArgs),
}

#[derive(Args)]
pub struct SolveArgs {
    /// A TSPLIB file, a table of points or a distance matrix; - for standard input
    #[arg(required = true)]
    pub instance: Option<PathBuf>,
    /// Write the tour: .tour, .csv, .svg, .png or .geojson; may be repeated
    #[arg(long, short, value_name = "FILE")]
    pub output: Vec<PathBuf>,
    /// Search for this long by the wall clock, reading and set-up included
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub time_limit: Option<Duration>,
    /// Stop after this many iterations; the same seed then gives the same tour
    #[arg(long, value_name = "N")]
    pub iterations: Option<u64>,
    /// Worker threads [default: the cores available]
    #[arg(long, value_name = "N")]
    pub threads: Option<usize>,
    /// The seed of the random choices
    #[arg(long, value_name = "N", default_value_t = Settings::default().seed)]
    pub seed: u64,
    /// A known best length: show the gap to it, and stop on reaching it
    #[arg(long, value_name = "LENGTH", value_parser = non_negative)]
    pub optimum: Option<f64>,
    /// Prove a lower bound, and so how far from optimal the tour can be
    #[arg(long)]
    pub lower_bound: bool,
    #[command(flatten)]
    pub style: StyleArgs,
    #[command(flatten, next_help_heading = "Route")]
    pub route: RouteArgs,
    #[command(flatten, next_help_heading = "Reading")]
    pub read: ReadArgs,
    #[command(flatten, next_help_heading = "Long runs")]
    pub long_run: LongRunArgs,
    #[command(flatten, next_help_heading = "Colony (defaults follow the algorithm)")]
    pub colony: ColonyArgs,
    #[command(flatten, next_help_heading = "Machine")]
    pub machine: MachineArgs,
    #[command(flatten, next_help_heading = "Clusters")]
    pub cluster: ClusterArgs,
    #[command(flatten, next_help_heading = STOPPING)]
    pub stopping: StoppingArgs,
    #[command(flatten)]
    pub research: ResearchArgs,
}

#[derive(Args)]
pub struct StyleArgs {
    /// Print the result as one JSON object
    #[arg(long)]
    pub json: bool,
    /// Print only the length, and no progress
    #[arg(long, short)]
    pub quiet: bool,
}

#[derive(Args)]
pub struct RouteArgs {
    /// Find a path that does not return to its start
    #[arg(long)]
    pub open: bool,
    /// The first city, by id or name
    #[arg(long, value_name = "ID")]
    pub start: Option<String>,
    /// The last city of an open path, by id or name
    #[arg(long, value_name = "ID")]
    pub end: Option<String>,
    /// Start from this tour; the result is never longer
    #[arg(long, value_name = "FILE")]
    pub initial_tour: Option<PathBuf>,
}

#[derive(Args)]
pub struct ReadArgs {
    /// The kind of file, where its content leaves doubt
    #[arg(long, value_parser = one_of([
        ("tsplib", Format::Tsplib),
        ("points", Format::Points),
        ("matrix", Format::Matrix),
    ]))]
    pub format: Option<Format>,
    /// Use true distances of this kind, whatever the file says; haversine is in kilometres
    #[arg(long, value_parser = one_of([
        ("euclidean", Metric::Euclidean),
        ("haversine", Metric::Haversine),
        ("manhattan", Metric::Manhattan),
        ("maximum", Metric::Maximum),
    ]))]
    pub metric: Option<Metric>,
    /// The coordinate columns, by title or by number from 1; latitude first
    #[arg(long, value_name = "A,B", value_parser = column_list)]
    pub columns: Option<ColumnList>,
    /// The decimal mark, where numbers like 1,234 leave doubt
    #[arg(long, value_name = "MARK", value_parser = one_of([
        ("point", DecimalMark::Point),
        ("comma", DecimalMark::Comma),
    ]))]
    pub decimal_mark: Option<DecimalMark>,
}

/// One value to clap, which would take a field of type `Vec` for a repeated flag.
type ColumnList = Vec<String>;

#[derive(Args)]
pub struct LongRunArgs {
    /// Save the whole search as it goes
    #[arg(long, value_name = "FILE")]
    pub checkpoint: Option<PathBuf>,
    /// Go on from a checkpoint, with the flags of the run that saved it
    #[arg(long, value_name = "FILE")]
    pub resume: Option<PathBuf>,
    /// Write the seconds, iteration and length of each better tour as CSV, with the measures of a classic colony
    #[arg(long, value_name = "FILE")]
    pub trace: Option<PathBuf>,
}

#[derive(Args)]
pub struct ColonyArgs {
    /// The search method
    #[arg(long, default_value_t = Settings::default().algorithm)]
    #[arg(value_parser = named(Algorithm::ALL, Algorithm::name))]
    pub algorithm: Algorithm,
    /// Ants an iteration
    #[arg(long, value_name = "N")]
    pub ants: Option<usize>,
    /// The exponent of the trail in an edge's weight
    #[arg(long, value_name = "X")]
    pub alpha: Option<f64>,
    /// The exponent of the heuristic in an edge's weight
    #[arg(long, value_name = "X")]
    pub beta: Option<f64>,
    /// The share of each trail that evaporates in an iteration
    #[arg(long, value_name = "X")]
    pub rho: Option<f64>,
    /// Candidates a city; 0 for all cities
    #[arg(long, value_name = "N")]
    pub candidates: Option<usize>,
    /// Where an ant goes when it has visited all candidates
    #[arg(long, value_parser = named(Fallback::ALL, Fallback::name))]
    pub fallback: Option<Fallback>,
    /// How each ant's tour is improved
    #[arg(long, value_name = "KIND", value_parser = named(LocalSearch::ALL, LocalSearch::name))]
    pub local_search: Option<LocalSearch>,
}

#[derive(Args)]
pub struct StoppingArgs {
    /// Run this many seeds from --seed on, each with the whole budget, and keep the best tour
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub tries: Option<u32>,
    /// Prove a lower bound first, and stop within this many per cent above it
    #[arg(long, value_name = "PERCENT", value_parser = non_negative)]
    pub max_gap: Option<f64>,
    /// Stop after this many iterations without a better tour
    #[arg(long, value_name = "N")]
    pub stagnation: Option<u64>,
}

#[derive(Args)]
pub struct MachineArgs {
    /// The instruction set; it changes the speed, never the tour
    #[arg(long, default_value_t = Settings::default().simd)]
    #[arg(value_parser = named(Simd::ALL, Simd::name))]
    pub simd: Simd,
    /// Do not pin the workers to cores
    #[arg(long)]
    pub no_pin: bool,
}

#[derive(Args)]
pub struct ClusterArgs {
    /// Share the run among the ranks of an MPI job; needs a build with the feature mpi
    #[arg(long, conflicts_with = "tries")]
    pub mpi: bool,
    /// How classic colonies pass on their best tours [default: ring]
    #[arg(long, value_name = "SCHEME", requires = "mpi")]
    #[arg(value_parser = named(Exchange::ALL, Exchange::name))]
    pub exchange: Option<Exchange>,
    /// The iterations between two exchanges [default: 25]
    #[arg(long, value_name = "N", requires = "mpi")]
    pub exchange_interval: Option<u64>,
}

#[derive(Args)]
pub struct EvalArgs {
    /// The instance; - for standard input
    pub instance: PathBuf,
    /// A TSPLIB tour, a list of ids, or a .csv that --output wrote; - for standard input
    pub tour: PathBuf,
    /// Leave out the leg back to the start
    #[arg(long)]
    pub open: bool,
    /// A known best length, to show the gap to
    #[arg(long, value_name = "LENGTH", value_parser = non_negative)]
    pub optimum: Option<f64>,
    /// Write the tour in another format; may be repeated
    #[arg(long, short, value_name = "FILE")]
    pub output: Vec<PathBuf>,
    #[command(flatten)]
    pub style: StyleArgs,
    #[command(flatten, next_help_heading = "Reading")]
    pub read: ReadArgs,
}

#[derive(Args)]
pub struct GenerateArgs {
    /// How the cities are spread over a square of side 1,000,000
    pub distribution: Distribution,
    /// The number of cities
    #[arg(value_name = "N")]
    #[arg(value_parser = clap::value_parser!(u64).range(1..=aco_simd::Instance::MAX_CITIES as u64))]
    pub cities: u64,
    /// The same seed gives the same instance
    #[arg(long, value_name = "S", default_value_t = 1)]
    pub seed: u64,
    /// A table if it ends in .csv, or else TSPLIB [default: TSPLIB on standard output]
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Distribution {
    /// Evenly
    Uniform,
    /// In clusters of about 100
    Clustered,
}

#[derive(Args)]
pub struct BenchArgs {
    /// The instance [default: 2,000 uniform cities a thread]
    pub instance: Option<PathBuf>,
    /// The most threads to try [default: the cores available]
    #[arg(long, value_name = "N")]
    pub threads: Option<std::num::NonZeroUsize>,
    /// Print the result as one JSON object
    #[arg(long)]
    pub json: bool,
    #[command(flatten, next_help_heading = "Reading")]
    pub read: ReadArgs,
}

/// A parser for the given names.
fn one_of<T: Copy + Send + Sync + 'static>(
    choices: impl IntoIterator<Item = (&'static str, T)>,
) -> impl TypedValueParser<Value = T> {
    let choices: Vec<_> = choices.into_iter().collect();
    PossibleValuesParser::new(choices.iter().map(|&(name, _)| name)).try_map(move |given| {
        choices.iter().find(|&&(name, _)| name == given).map(|&(_, value)| value).ok_or("unknown")
    })
}

pub fn named<T: Copy + Send + Sync + 'static>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    one_of(all.iter().map(move |&value| (name(value), value)))
}

fn non_negative(text: &str) -> Result<f64, &'static str> {
    let number = text.parse().ok().filter(|number: &f64| number.is_finite() && *number >= 0.0);
    number.ok_or("expected a number, 0 or more")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    Duration::try_from_secs_f64(non_negative(text)?).map_err(|_| "that is too long a time")
}

fn column_list(text: &str) -> Result<ColumnList, &'static str> {
    let columns: Vec<_> = text.split(',').map(String::from).collect();
    (2..=3)
        .contains(&columns.len())
        .then_some(columns)
        .ok_or("expected two or three columns, as in 2,3")
}
