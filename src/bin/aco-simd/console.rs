//! Printing that survives a closed pipe or a full disk, where `println!` would panic.

use std::fmt::Display;
use std::io::{self, Write};

use crate::failure::Failure;

/// Prints a line of results on standard output.
pub fn print(line: impl Display) -> Result<(), Failure> {
    let mut out = io::stdout().lock();
    writeln!(out, "{line}").and_then(|()| out.flush()).map_err(stdout_failure)
}

pub fn stdout_failure(cause: io::Error) -> Failure {
    Failure::unwritable("to standard output".as_ref(), cause)
}

/// Prints a line on standard error. If that fails there is nowhere to say so, and the work goes on.
pub fn note(line: impl Display) {
    let _ = writeln!(io::stderr(), "{line}");
}

pub fn warn(line: impl Display) {
    note(format_args!("warning: {line}"));
}
