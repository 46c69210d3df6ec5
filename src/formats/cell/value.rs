//! Whether a cell holds one quantity.

use super::angle::Angle;
use super::unit::Unit;
use crate::formats::number::is_number;

/// Whether a cell is a number, with or without a unit, or is plainly an angle.
pub(crate) fn is_value(cell: &str) -> bool {
    is_number(cell)
        || (has_digit(cell)
            && (Unit::split(cell).is_some() || Angle::parse(cell).is_some_and(|a| a.is_evident)))
}

pub(super) fn has_digit(cell: &str) -> bool {
    cell.bytes().any(|byte| byte.is_ascii_digit())
}
