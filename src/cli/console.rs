//! Printing that survives a closed pipe or a full disk, where `println!` would panic.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::cli::runs::failure::Failure;

static IS_MUTED: AtomicBool = AtomicBool::new(false);

/// Prints nothing from now on.
pub fn mute() {
    IS_MUTED.store(true, Ordering::Relaxed);
}

pub fn is_muted() -> bool {
    IS_MUTED.load(Ordering::Relaxed)
}

/// Prints a line of results on standard output.
pub fn print(line: impl Display) -> Result<(), Failure> {
    if is_muted() {
        return Ok(());
    }
    let mut out = io::stdout().lock();
    writeln!(out, "{line}").and_then(|()| out.flush()).map_err(stdout_failure)
}

pub fn stdout_failure(cause: io::Error) -> Failure {
    Failure::unwritable("to standard output".as_ref(), cause)
}

/// Prints a line on standard error. If that fails there is nowhere to say so, and the work goes on.
pub fn note(line: impl Display) {
    if !is_muted() {
        let _ = writeln!(io::stderr(), "{line}");
    }
}

pub fn warn(line: impl Display) {
    note(format_args!("warning: {line}"));
}

/// Shows a failure, and gives its exit code.
pub fn fail(failure: Failure) -> ExitCode {
    note(format_args!("error: {failure}"));
    ExitCode::from(failure.kind as u8)
}
