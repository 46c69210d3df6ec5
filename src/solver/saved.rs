//! The contents of a [`SearchState`].

use serde::{Deserialize, Serialize};

use crate::error::Error;
use crate::instance::City;

#[derive(Serialize, Deserialize)]
pub(super) struct SavedRun {
    /// The flags that shape the search, with their values.
    pub flags: Vec<(String, String)>,
    pub iterations: u64,
    /// The iterations since the last better tour.
    pub idle: u64,
    pub best: Vec<City>,
    pub engine: Vec<u8>,
    /// The version of the format, which only the focused engine's bytes depend on.
    #[serde(skip)]
    pub version: u32,
}

pub(super) fn unusable() -> Error {
    Error::setting("resume", "the saved search does not fit this instance")
}
