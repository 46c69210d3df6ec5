//! A search frozen between two iterations.

/// Everything a run needs to go on: its settings, its tours and its trails.
#[derive(Clone, PartialEq, Eq)]
pub struct SearchState {
    /// The version of the checkpoint format that the bytes are in.
    pub(crate) version: u32,
    pub(crate) bytes: Vec<u8>,
}

impl SearchState {
    /// The version that is written. Every one from 1 on is read.
    pub(crate) const VERSION: u32 = 3;
}

impl std::fmt::Debug for SearchState {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "SearchState({} bytes)", self.bytes.len())
    }
}

/// The bytes of a state, or of a message between ranks.
pub(crate) fn encode(value: &impl serde::Serialize) -> Vec<u8> {
    postcard::to_stdvec(value).expect("plain data serialises")
}
