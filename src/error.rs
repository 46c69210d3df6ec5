//! The library's one error type.

/// Why a call failed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The cities, distances or tour handed over make no valid problem.
    #[error("{0}")]
    Invalid(String),

    /// A setting is out of range, or does not fit the instance or this machine.
    #[error("--{name}: {cause}")]
    #[non_exhaustive]
    Setting {
        /// The setting, spelled as its command-line flag without the dashes.
        name: &'static str,
        /// What is wrong with it.
        cause: String,
    },
}

impl Error {
    pub(crate) fn setting(name: &'static str, cause: impl Into<String>) -> Self {
        Self::Setting { name, cause: cause.into() }
    }
}
