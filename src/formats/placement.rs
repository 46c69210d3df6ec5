//! Places in a table as a spreadsheet names them: a range of cells, and the row of the header.

use std::ops::Range;
use std::str::FromStr;

use crate::error::Error;

/// A block of a table's cells, such as `A1:F9`. `B:D` is whole columns, `3:20` whole rows, and `B3:D`
/// runs to the last row. In a text file, a row's number is that of its line.
///
/// ```
/// # #[cfg(feature = "formats")] {
/// use aco_simd::{Instance, ReadOptions};
///
/// let mut options = ReadOptions::default();
/// options.range = Some("B1:C2".parse()?);
/// let instance = Instance::read_from("7,0,0\n9,3,4\n5,8,8\n".as_bytes(), "stops", &options)?;
/// assert_eq!(instance.measure(&[0, 1], true)?.to_f64(), 5.0);
/// # }
/// # Ok::<(), aco_simd::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CellRange {
    /// From 1.
    pub(super) rows: Range<usize>,
    /// From 0.
    pub(super) columns: Range<usize>,
}

impl Default for CellRange {
    /// All cells.
    fn default() -> Self {
        Self { rows: 1..usize::MAX, columns: 0..usize::MAX }
    }
}

impl FromStr for CellRange {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let parse = || {
            let plain = text.replace(['$', ' '], "").to_ascii_uppercase();
            let (first, last) = plain.split_once(':')?;
            let ([left, top], [right, bottom]) = (corner(first)?, corner(last)?);
            let rows = top.unwrap_or(1)..bottom.map_or(usize::MAX, |last| last.saturating_add(1));
            let columns = left.unwrap_or(1) - 1..right.unwrap_or(usize::MAX);
            (!rows.is_empty() && !columns.is_empty()).then_some(Self { rows, columns })
        };
        let cause = "expected the top left and the bottom right cell, as in A1:F9";
        parse().ok_or_else(|| Error::Invalid(cause.into()))
    }
}

/// The column and the row of a cell like `F9`, each from 1. Either may be left out.
fn corner(text: &str) -> Option<[Option<usize>; 2]> {
    let digits = text.trim_start_matches(|c: char| c.is_ascii_uppercase());
    let mut letters = text[..text.len() - digits.len()].bytes();
    let column = letters.try_fold(0usize, |sum, letter| {
        sum.checked_mul(26)?.checked_add(usize::from(letter - b'A') + 1)
    })?;
    let row =
        if digits.is_empty() { None } else { Some(digits.parse().ok().filter(|&row| row > 0)?) };
    Some([Some(column).filter(|&column| column > 0), row])
}

/// The letters of a column that counts from 0.
pub(super) fn column_name(column: usize) -> String {
    let last = char::from(b'A' + (column % 26) as u8);
    format!("{}{last}", (column / 26).checked_sub(1).map(column_name).unwrap_or_default())
}

/// Where the titles of a table's columns stand. It parses from a row's number or `none`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Header {
    /// Nowhere: the first row is data.
    None,
    /// In this row, from 1. The rows above it are left out.
    Row(usize),
}

impl Header {
    pub(super) fn row(self) -> Option<usize> {
        match self {
            Self::None => None,
            Self::Row(row) => Some(row),
        }
    }
}

impl FromStr for Header {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text.parse() {
            Ok(row @ 1..) => Ok(Self::Row(row)),
            _ if text.eq_ignore_ascii_case("none") => Ok(Self::None),
            _ => Err(Error::Invalid("expected the number of a row, from 1, or none".into())),
        }
    }
}
