//! The library's one error type.

use std::io;
use std::path::{Path, PathBuf};

/// Why a call failed.
///
/// Its message names settings and options by their fields, as in `max_gap`. [`Error::with_flags`] and
/// the variants' own texts name them by the command's flags.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The cities, distances or tour handed over make no valid problem.
    #[error("{}", in_fields(.0))]
    Invalid(String),

    /// Some pairs of cities have no edge, and no route without them exists or was found.
    #[error("{}", in_fields(.0))]
    NoTour(String),

    /// A setting is out of range, or does not fit the instance or this machine.
    #[error("{}: {}", name.replace('-', "_"), in_fields(cause))]
    #[non_exhaustive]
    Setting {
        /// The setting, spelled as its command-line flag without the dashes.
        name: &'static str,
        /// What is wrong with it.
        cause: String,
    },

    /// A file's content is not what it should be.
    #[error("{}{}", place(path, *line), in_fields(cause))]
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
    /// The message for users of a command that has the flags of `aco-simd`.
    pub fn with_flags(&self) -> String {
        match self {
            Self::Invalid(cause) | Self::NoTour(cause) => cause.clone(),
            Self::Setting { name, cause } => format!("--{name}: {cause}"),
            Self::Content { path, line, cause } => place(path, *line) + cause,
            Self::Read { .. } | Self::Write(_) => self.to_string(),
        }
    }

    pub(crate) fn setting(name: &'static str, cause: impl Into<String>) -> Self {
        Self::Setting { name, cause: cause.into() }
    }
}

fn place(path: &Path, line: Option<usize>) -> String {
    format!("{}: {}", path.display(), line.map_or(String::new(), |line| format!("line {line}: ")))
}

/// A text with the field of each flag in its place. Quoted text is the user's own, and stays.
fn in_fields(text: &str) -> String {
    let mut is_quoted = false;
    let translate = |word: &str| {
        let field = (!is_quoted).then(|| field_of(word)).flatten();
        let quotes = word.replace("\\\\", "").replace("\\\"", "").matches('"').count();
        is_quoted ^= quotes % 2 == 1;
        field.unwrap_or_else(|| word.into())
    };
    text.split(' ').map(translate).collect::<Vec<_>>().join(" ")
}

/// The field for a word that is one of the command's flags, with any punctuation after it.
fn field_of(word: &str) -> Option<String> {
    let flag = word.strip_prefix("--")?.trim_end_matches([',', '.', ':', ';']);
    let is_name = flag.starts_with(|first: char| first.is_ascii_lowercase())
        && flag.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'-'));
    let field = match flag {
        // This one is Cargo's.
        "features" => return None,
        "revisit" => "with_revisits".into(),
        _ => flag.replace('-', "_"),
    };
    is_name.then(|| format!("`{field}`{}", &word[2 + flag.len()..]))
}
