//! Why a run failed, and the exit code that says so.

use std::fmt::{self, Display};
use std::path::{Path, PathBuf};

use aco_simd::{Error, Message};

/// The exit codes. Scripts rely on them, so they never change.
#[derive(Clone, Copy, Debug)]
pub enum FailureKind {
    /// A fault of the program or the system.
    Other = 1,
    /// A bad flag or value. It is also the code that clap exits with.
    Usage = 2,
    Input = 3,
    Output = 4,
}

impl FailureKind {
    pub fn of(code: u8) -> Self {
        [Self::Usage, Self::Input, Self::Output]
            .into_iter()
            .find(|&kind| kind as u8 == code)
            .unwrap_or(Self::Other)
    }
}

/// A failure in parts. It prints in the command's words.
#[derive(Debug)]
pub struct Failure {
    pub kind: FailureKind,
    /// The setting at fault.
    pub setting: Option<&'static str>,
    /// The file at fault.
    pub path: Option<PathBuf>,
    pub line: Option<usize>,
    pub cause: Message,
}

impl Failure {
    pub fn new(kind: FailureKind, cause: impl Into<Message>) -> Self {
        Self { kind, setting: None, path: None, line: None, cause: cause.into() }
    }

    pub fn setting(name: &'static str, cause: impl Into<Message>) -> Self {
        Self { setting: Some(name), ..Self::new(FailureKind::Usage, cause) }
    }

    /// Bad input in the file at `path`.
    pub fn in_file(path: &Path, cause: impl Into<Message>) -> Self {
        Self { path: Some(path.into()), ..Self::new(FailureKind::Input, cause) }
    }

    pub fn unwritable(path: &Path, cause: impl Display) -> Self {
        Self::new(FailureKind::Output, format!("cannot write {}: {cause}", path.display()))
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(name) = self.setting {
            write!(f, "--{name}: ")?;
        }
        if let Some(path) = &self.path {
            write!(f, "{}: ", path.display())?;
        }
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        f.write_str(&self.cause.with_flags())
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let cause = error.message();
        if let Some(name) = error.setting_name() {
            return Self::setting(name, cause);
        }
        match error {
            Error::Content { path, line, .. } => Self { line, ..Self::in_file(&path, cause) },
            Error::Invalid(_) | Error::NoTour(_) => Self::new(FailureKind::Input, cause),
            Error::Read { .. } => Self::new(FailureKind::Input, error.to_string()),
            Error::Write(_) => Self::new(FailureKind::Output, cause),
            _ => Self::new(FailureKind::Other, cause),
        }
    }
}
