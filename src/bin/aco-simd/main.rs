//! The `aco-simd` command.

mod args;
mod bench;
mod console;
mod destination;
mod eval;
mod failure;
mod generate;
mod input;
mod monitor;
mod outputs;
mod report;
mod research;
mod saver;
mod signals;
mod solve;
mod trace;
mod tries;

use std::process::ExitCode;
use std::time::Instant;

use clap::Parser;

use args::{Cli, Command};
use failure::Failure;

fn main() -> ExitCode {
    let start = Instant::now();
    let cli = Cli::parse();
    signals::survive_file_size_limit();
    let done = |()| ExitCode::SUCCESS;
    let outcome = match &cli.command {
        None => solve::run(&cli.solve, start),
        Some(Command::Eval(args)) => eval::run(args).map(done),
        Some(Command::Generate(args)) => generate::run(args).map(done),
        Some(Command::Bench(args)) => bench::run(args).map(done),
    };
    outcome.unwrap_or_else(Failure::exit)
}
