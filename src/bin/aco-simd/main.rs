//! The `aco-simd` command.

mod args;
mod bench;
mod console;
mod destination;
mod eval;
mod failure;
mod generate;
mod input;
mod job;
mod manual;
mod monitor;
mod outputs;
mod report;
mod saver;
mod signals;
mod solve;
mod trace;
mod tries;

use std::process::ExitCode;
use std::time::Instant;

use clap::Parser;

use args::{Cli, Command};
use job::Job;

fn main() -> ExitCode {
    let start = Instant::now();
    let mut cli = match Cli::try_parse() {
        Ok(cli) => cli,
        Err(error) => return explain(&error),
    };
    signals::survive_file_size_limit();
    let job = if cli.solve.cluster.mpi { Job::join() } else { Ok(Job::default()) };
    let mut job = match job {
        Ok(job) => job,
        Err(failure) => return console::fail(failure),
    };
    let done = |()| ExitCode::SUCCESS;
    let outcome = match &cli.command {
        None => solve::run(&mut cli.solve, &mut job, start),
        Some(Command::Eval(args)) => eval::run(args).map(done),
        Some(Command::Generate(args)) => generate::run(args).map(done),
        Some(Command::Bench(args)) => bench::run(args).map(done),
        Some(Command::Completions { shell }) => manual::completions(*shell).map(done),
        Some(Command::Man) => manual::man().map(done),
    };
    outcome.unwrap_or_else(console::fail)
}

/// Shows the help or a usage error; under MPI, on one rank.
fn explain(error: &clap::Error) -> ExitCode {
    let _job = std::env::args_os().any(|word| word == "--mpi").then(Job::join);
    if !console::is_muted() {
        // If that fails there is nowhere to say so.
        let _ = error.print();
    }
    ExitCode::from(error.exit_code() as u8)
}
