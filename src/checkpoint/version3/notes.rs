//! Small facts by name, so that an engine can change what it keeps without a new version.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// A reader ignores the names that it does not know. A name never gets another meaning.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Notes(BTreeMap<String, Note>);

#[derive(Clone, Serialize, Deserialize)]
enum Note {
    Count(u64),
    Real(f64),
    Word(String),
}

impl Notes {
    pub fn put_count(&mut self, name: &str, count: u64) {
        self.0.insert(name.into(), Note::Count(count));
    }

    pub fn put_real(&mut self, name: &str, real: f64) {
        self.0.insert(name.into(), Note::Real(real));
    }

    pub fn put_word(&mut self, name: &str, word: &str) {
        self.0.insert(name.into(), Note::Word(word.into()));
    }

    pub fn count(&self, name: &str) -> Option<u64> {
        if let Note::Count(count) = self.0.get(name)? { Some(*count) } else { None }
    }

    /// A count, or `most` if that is less.
    pub fn count_up_to(&self, name: &str, most: usize) -> Option<usize> {
        Some(self.count(name)?.min(most as u64) as usize)
    }

    /// `None` also if it is not finite.
    pub fn real(&self, name: &str) -> Option<f64> {
        match self.0.get(name)? {
            Note::Real(real) if real.is_finite() => Some(*real),
            _ => None,
        }
    }

    pub fn word(&self, name: &str) -> Option<&str> {
        if let Note::Word(word) = self.0.get(name)? { Some(word) } else { None }
    }
}
