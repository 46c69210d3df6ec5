//! The library's one error type.

use std::io;
use std::path::PathBuf;

/// Why a call failed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The cities, distances or tour handed over make no valid problem.
    #[error("{0}")]
    Invalid(String),

    /// Some pairs of cities have no edge, and no route without them exists or was found.
    #[error("{0}")]
    NoTour(String),

    /// A setting is out of range, or does not fit the instance or this machine.
    #[error("--{name}: {cause}")]
    #[non_exhaustive]
    Setting {
        /// The setting, spelled as its command-line flag without the dashes.
        name: &'static str,
        /// What is wrong with it.
        cause: String,
    },

    /// A file's content is not what it should be.
    #[error("{}: {}{cause}", path.display(), line.map_or(String::new(), |n| format!("line {n}: ")))]
    #[non_exhaustive]
    Content {
        /// The file.
        path: PathBuf,
        /// The line at fault, from 1, if there is one.
        line: Option<usize>,
        /// What is wrong with it.
        cause: String,
    },

    /// A file could not be read.
    #[error("cannot read {}: {cause}", path.display())]
    #[non_exhaustive]
    Read {
        /// The file.
        path: PathBuf,
        /// What the system reported.
        cause: io::Error,
    },

    /// The writer handed over failed.
    #[error(transparent)]
    Write(io::Error),
}

impl Error {
    pub(crate) fn setting(name: &'static str, cause: impl Into<String>) -> Self {
        Self::Setting { name, cause: cause.into() }
    }
}
