//! From the bytes of a [`SearchState`] to plain types, and back.

use xxhash_rust::xxh64::xxh64;

use super::released::version1::decode_version1;
use super::released::version2::decode_version2;
use super::released::{Decoded, LaneTrails};
use super::version3::Checkpoint;
use crate::state::{SearchState, encode};

/// A checkpoint of any version, in the file's own numbers and units.
pub(crate) struct Stored {
    pub checkpoint: Checkpoint,
    /// Whether it is of version 1 or 2, and so does not list its cities.
    pub(super) is_released: bool,
    pub(super) by_lane: Option<LaneTrails>,
    /// A hash of its bytes.
    pub digest: u64,
}

impl Stored {
    /// `None` if the state is damaged.
    pub fn decode(SearchState { version, bytes }: &SearchState) -> Option<Self> {
        let Decoded { checkpoint, by_lane } = match version {
            1 => decode_version1(bytes)?,
            2 => decode_version2(bytes)?,
            _ => Decoded { checkpoint: postcard::from_bytes(bytes).ok()?, by_lane: None },
        };
        Some(Self { checkpoint, is_released: *version <= 2, by_lane, digest: xxh64(bytes, 0) })
    }

    pub fn seal(checkpoint: &Checkpoint) -> SearchState {
        SearchState { version: SearchState::VERSION, bytes: encode(checkpoint) }
    }

    pub(super) fn flag(&self, name: &str) -> Option<&str> {
        self.checkpoint.flags.iter().find(|flag| flag.0 == name).map(|flag| flag.1.as_str())
    }
}
