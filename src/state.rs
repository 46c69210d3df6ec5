//! A search frozen between two iterations.

/// Everything a run needs to go on: its settings, its tours and its trails.
#[derive(Clone, PartialEq, Eq)]
pub struct SearchState(Vec<u8>);

impl SearchState {
    pub(crate) fn from_bytes(bytes: Vec<u8>) -> Self {
        Self(bytes)
    }

    pub(crate) fn as_bytes(&self) -> &[u8] {
        &self.0
    }
}

impl std::fmt::Debug for SearchState {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "SearchState({} bytes)", self.0.len())
    }
}

/// The bytes of a part of a state, or of a message between ranks.
pub(crate) fn encode(value: &impl serde::Serialize) -> Vec<u8> {
    postcard::to_stdvec(value).expect("plain data serialises")
}
