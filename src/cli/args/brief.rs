//! The help of `-h`: one screen, with the flags that most people need.

use std::ffi::OsString;

use clap::error::ErrorKind;
use clap::{Arg, ArgAction, Command};

/// An argument's id, and a description that fits one line of 80 columns.
type Line = (&'static str, &'static str);

const JSON: Line = ("json", "Print the result as one JSON object");
const OUTPUT: Line = ("output", "Write .tour .csv .svg .png .geojson .gpx or .kml");
const QUIET: Line = ("quiet", "Print only the length");

/// The arguments that each command shows, in order.
pub(super) fn lines(command: &str) -> &'static [Line] {
    match command {
        "aco-simd" => &[
            ("instance", "A table of points or distances, a map or TSPLIB; - for stdin"),
            OUTPUT,
            ("time_limit", "Search for this long [default: it ends by itself]"),
            ("iterations", "Search for this many iterations, repeatably"),
            ("threads", "Worker threads [default: the cores available]"),
            ("seed", "The seed of the random choices"),
            ("open", "Find a path that does not return to its start"),
            ("start", "The first city, by id or name"),
            ("end", "The last city of an open path"),
            ("exact", "Go on until the tour is proved the shortest"),
            ("lower_bound", "Prove how far from optimal the tour can be"),
            JSON,
            QUIET,
        ],
        "eval" => &[
            ("instance", "The instance; - for standard input"),
            ("tour", "A TSPLIB tour, a list of ids, or a .csv that --output wrote"),
            ("open", "Leave out the leg back to the start"),
            ("optimum", "A known best length, to show the gap to"),
            OUTPUT,
            JSON,
            QUIET,
        ],
        "generate" => &[
            ("distribution", "uniform, or clustered in groups of about 100"),
            ("cities", "The number of cities"),
            ("seed", "The same seed gives the same instance"),
            ("output", "A table if it ends in .csv, or else TSPLIB"),
        ],
        "bench" => &[
            ("instance", "The instance [default: 2,000 uniform cities a thread]"),
            ("threads", "Thread counts, like 1,8,40 [default: up to all]"),
            ("simd", "The back ends, like scalar,avx2 [default: all]"),
            ("repeats", "The runs of each row [default: up to 3]"),
            ("preset", "Time a paper's settings, such as peake"),
            ("algorithm", "Time this search method"),
            ("iterations", "Give each run this many iterations"),
            ("output", "Write the runs as .csv, a chart as .svg or .png"),
            JSON,
        ],
        "completions" => &[("shell", "bash, zsh, fish, elvish or powershell")],
        _ => &[],
    }
}

/// The short help, if these words ask for it: by `-h`, or by giving no argument.
///
/// The parser that is used here knows neither `--help` nor `help`, so those keep the full text.
pub(super) fn help(full: Command, words: &[OsString]) -> Option<clap::Error> {
    let names: Vec<_> = full.get_subcommands().map(Command::get_name).collect();
    let ending = format!(
        "Example: aco-simd stops.csv --start Depot -o route.csv -o route.png\n\
         Other commands, each with its own -h: {}\n\
         `aco-simd --help` lists all flags, and the exit codes.",
        names.join(", ")
    );
    let subcommand = |command: Command| {
        let ending = format!("`aco-simd {} --help` has the full description.", command.get_name());
        shortened(command).after_help(ending).hide(true)
    };
    let flag = Arg::new("help").short('h').action(ArgAction::HelpShort).global(true).hide(true);
    let command = shortened(full).mut_subcommands(subcommand).after_help(ending).arg(flag);
    let command = command.disable_help_flag(true).disable_help_subcommand(true);
    command.disable_version_flag(true).try_get_matches_from(words).err().filter(is_help)
}

pub(super) fn is_help(error: &clap::Error) -> bool {
    use ErrorKind::{DisplayHelp, DisplayHelpOnMissingArgumentOrSubcommand};
    matches!(error.kind(), DisplayHelp | DisplayHelpOnMissingArgumentOrSubcommand)
}

/// Hides every argument that has no line, and puts the others under one heading.
fn shortened(command: Command) -> Command {
    let lines = lines(command.get_name());
    command.mut_args(|argument| {
        let Some(at) = lines.iter().position(|line| argument.get_id() == line.0) else {
            return argument.hide(true);
        };
        let has_values = argument.get_action().takes_values();
        let argument = argument.help(lines[at].1).hide_possible_values(has_values);
        argument.help_heading(None).display_order(at)
    })
}
