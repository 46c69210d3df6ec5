//! Parsers for the values of flags.

use std::str::FromStr;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};

/// One value to clap, which would take a field of type `Vec` for a repeated flag.
pub type ColumnList = Vec<String>;

/// A parser for the names of these values.
pub fn named<T: Copy + FromStr<Err = aco_simd::Error> + Send + Sync + 'static>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(all.iter().copied().map(name)).try_map(|given| given.parse::<T>())
}

pub fn non_negative(text: &str) -> Result<f64, &'static str> {
    let number = text.parse().ok().filter(|number: &f64| number.is_finite() && *number >= 0.0);
    number.ok_or("expected a number, 0 or more")
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    Duration::try_from_secs_f64(non_negative(text)?).map_err(|_| "that is too long a time")
}

pub fn column_list(text: &str) -> Result<ColumnList, &'static str> {
    let columns: Vec<_> = text.split(',').map(String::from).collect();
    (!text.trim().is_empty()).then_some(columns).ok_or("expected some columns, as in 2,3 or 3-66")
}
