//! Instances as tables: points or distances, as spreadsheets and scripts save them.

mod columns;
mod frame;
mod grid;
mod matrix;
mod outline;
mod points;
mod split;
mod titles;

use frame::Frame;
use grid::Grid;
use outline::Outline;
use split::Separator;
use titles::names_coordinates;

use super::fault::Fault;
use super::options::{Format, ReadOptions};
use super::text::Lines;
use crate::instance::Instance;

pub(super) fn read(lines: Lines<'_>, options: &ReadOptions) -> Result<Instance, Fault> {
    let grid = Grid::read(lines)?;
    let is_titled = || (0..grid.len().min(3)).any(|row| is_coordinate_header(&grid, row));
    let frame = match options.format {
        Some(Format::Matrix) => Some(Frame::assume(&grid)?),
        None if options.columns.is_none() && !is_titled() => Frame::detect(&grid)?,
        _ => None,
    };
    let (mut instance, preamble) = match frame {
        Some(frame) => (matrix::read(&grid, frame, options)?, frame.top),
        None => {
            let keys = options.columns.iter().flatten().map(|key| key.trim());
            let titles: Vec<_> = keys.filter(|key| key.parse::<usize>().is_err()).collect();
            let outline = Outline::find(&grid, &titles)?;
            (points::read(&grid, &outline, options)?, outline.preamble)
        }
    };
    instance.description +=
        &format!(", from line {}, {}", grid.line(preamble), grid.separator.name());
    if instance.sheet.decimal_comma {
        instance.description += " and decimal commas";
    }
    instance.sheet.semicolons = grid.separator == Separator::Char(';');
    instance.warnings.extend(grid.doubtful_line.map(|line| {
        format!("line {line} is taken as a city; to make it a comment, put a space after its mark")
    }));
    Ok(instance)
}

/// Whether a row titles coordinates. A matrix may have cities called X and Y, but then has rows
/// of those names too.
fn is_coordinate_header(grid: &Grid<'_>, row: usize) -> bool {
    let next_label = grid.cell(row + 1, 0);
    names_coordinates(grid.row(row)) && !grid.row(row).any(|title| title == next_label)
}
