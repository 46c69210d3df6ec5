//! A keyword's value, and the types that it can be taken as.

use std::ffi::OsString;
use std::path::PathBuf;
use std::str::FromStr;

use aco_simd::{Error, Message};
use pyo3::prelude::*;

/// A value as `_keywords.py` hands it over. Text may stand for any other kind, as it does in the pickles
/// of earlier releases.
#[derive(FromPyObject)]
pub enum Value {
    Switch(bool),
    Whole(i128),
    Real(f64),
    Text(OsString),
    List(Vec<Value>),
}

/// The taken value, or why it is refused.
pub type Taken<T> = Result<T, Message>;

impl Value {
    pub fn switch(&self) -> Taken<bool> {
        match self {
            Self::Switch(is_on) => Ok(*is_on),
            _ => self.text().parse().map_err(|_| "must be True or False".into()),
        }
    }

    pub fn count<T: TryFrom<i128>>(&self) -> Taken<T> {
        let number = match self {
            Self::Whole(number) => Some(*number),
            _ => self.text().parse().ok(),
        };
        let count = number.and_then(|number| number.try_into().ok());
        count.ok_or_else(|| self.refusal("a whole number, 0 or more"))
    }

    pub fn real(&self) -> Taken<f64> {
        match self {
            Self::Real(number) => Ok(*number),
            Self::Whole(number) => Ok(*number as f64),
            _ => self.text().parse().map_err(|_| self.refusal("a number")),
        }
    }

    pub fn non_negative(&self) -> Taken<f64> {
        let number = self.real().ok().filter(|number| (0.0..f64::INFINITY).contains(number));
        number.ok_or_else(|| self.refusal("a number, 0 or more"))
    }

    /// One of the library's choices, or another type that it reads from a word.
    pub fn named<T: FromStr<Err = Error>>(&self) -> Taken<T> {
        self.text().parse().map_err(|error: Error| error.message())
    }

    pub fn path(&self) -> Taken<PathBuf> {
        match self {
            Self::Text(path) if path.is_empty() => Err(self.refusal("a path")),
            Self::Text(path) => Ok(path.into()),
            _ => Ok(self.text().into()),
        }
    }

    pub fn text(&self) -> String {
        match self {
            Self::Switch(is_on) => is_on.to_string(),
            Self::Whole(number) => number.to_string(),
            Self::Real(number) => format!("{number:?}"),
            Self::Text(text) => text.to_string_lossy().into_owned(),
            Self::List(items) => Vec::from_iter(items.iter().map(Self::text)).join(","),
        }
    }

    /// The items of a list, or else the value itself.
    pub fn items(&self) -> &[Self] {
        match self {
            Self::List(items) => items,
            _ => std::slice::from_ref(self),
        }
    }

    /// Takes each of the items, where text may hold several with commas between them.
    pub fn list<T>(&self, take: impl Fn(&Self) -> Taken<T>) -> Taken<Vec<T>> {
        let take_all = |item: &Self| match item {
            Self::Text(_) => {
                item.text().split(',').map(|it| take(&Self::Text(it.into()))).collect()
            }
            _ => vec![take(item)],
        };
        self.items().iter().flat_map(take_all).collect()
    }

    pub fn refusal(&self, expected: &str) -> Message {
        const MAX_SHOWN: usize = 40;
        let text = self.text();
        let shown: String = text.chars().take(MAX_SHOWN).collect();
        let more = if shown.len() < text.len() { "..." } else { "" };
        format!("{shown:?}{more} is refused: expected {expected}").into()
    }
}
