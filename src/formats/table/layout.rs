//! Where the parts of a table lie, and what its columns mean. The reader needs to know no more.

use std::cmp::Ordering;
use std::ops::Range;

use super::Grid;
use crate::error::Message;
use crate::formats::cell::{Position, Unit};
use crate::formats::choice::list_labels;
use crate::formats::fault::{Fault, quoted};
use crate::instance::Metric;

pub(super) struct Layout {
    pub table: Table,
    pub roles: Roles,
    /// What the user should hear of how the layout was found.
    pub warnings: Vec<Message>,
}

/// The rows of a grid that make a table. All others are left out.
#[derive(Default)]
pub(super) struct Table {
    /// The title of each column; empty if there are none.
    pub header: Vec<String>,
    /// The row that the header is, if it is no comment.
    pub header_row: Option<usize>,
    /// A row above the data that says how much follows.
    pub count_row: Option<usize>,
    /// The row of each city or pair, in rising order.
    pub data: Vec<usize>,
    /// The rows that are left out for a known reason, each with what it is taken as.
    pub left_out: Vec<(usize, &'static str)>,
    /// The number of columns. A row may have more only if they hold text.
    pub width: usize,
}

impl Table {
    /// A column's title, or nothing.
    pub fn title(&self, column: usize) -> &str {
        self.header.get(column).map_or("", String::as_str)
    }

    pub fn titles_of_all(&self) -> Vec<String> {
        (0..self.width).map(|column| self.title(column).into()).collect()
    }

    /// Columns as messages name them: by title, or else by number.
    pub fn labels(&self, columns: &[usize]) -> String {
        list_labels(columns.iter().map(|&column| match self.title(column) {
            "" => (column + 1).to_string(),
            title => quoted(title),
        }))
    }

    /// The line that a fault of the whole table is reported on.
    pub fn line(&self, grid: &Grid<'_>) -> usize {
        grid.line(self.header_row.or(self.data.first().copied()).unwrap_or(0))
    }

    pub fn repeats_header(&self, grid: &Grid<'_>, row: usize) -> bool {
        self.header_row.is_some_and(|top| grid.row(top).eq(grid.row(row)))
    }

    pub fn cell_fault(&self, grid: &Grid<'_>, [row, column]: [usize; 2], cause: &str) -> Fault {
        grid.fault(row, format!("column {}: {cause}", self.labels(&[column])))
    }
}

pub(super) enum Roles {
    Coordinates(Coordinates),
    /// The columns of the two cities, and that of the weights unless each pair counts 1.
    Pairs([usize; 2], Option<usize>),
    Matrix(Distances),
}

pub(super) struct Coordinates {
    /// x, y and perhaps z; latitude and longitude; or those of a vector.
    pub axes: Vec<Axis>,
    pub metric: Metric,
    pub are_vectors: bool,
    pub id: Option<usize>,
    pub name: Option<usize>,
    /// A row with fewer cells has lost one, which shifts the others.
    pub least_width: usize,
    /// Whether the points, once read, call for a warning that they may be degrees.
    pub may_be_degrees: fn(&[[f64; 3]]) -> bool,
}

/// Where one coordinate of each city is written.
#[derive(Default)]
pub(super) struct Axis {
    pub column: usize,
    /// Its place within a cell that holds a whole position.
    pub part: Option<usize>,
    /// The columns of its minutes and seconds.
    pub fractions: Vec<usize>,
    /// The column of its hemisphere.
    pub hemisphere: Option<usize>,
    pub unit: Option<&'static Unit>,
}

impl Axis {
    /// The coordinate's text within its cell.
    pub fn text<'a>(&self, cell: &'a str) -> Option<&'a str> {
        match self.part {
            Some(part) if !cell.is_empty() => Position::parse(cell)?.parts.get(part).copied(),
            _ => Some(cell),
        }
    }
}

#[derive(Default)]
pub(super) struct Distances {
    pub columns: Range<usize>,
    /// The row that each column of the full matrix stands for.
    pub city_of_column: Vec<usize>,
    /// How the column compares to the row in the triangle that holds the distances, if just one does.
    pub triangle: Option<Ordering>,
    /// The other triangle has no cells.
    pub is_ragged: bool,
    pub has_diagonal: bool,
    /// One for each city, or none.
    pub names: Vec<String>,
    /// The columns beside the distances that go to the output, each with its title.
    pub notes: Vec<(usize, String)>,
    /// Which of the file's matrices this is, from 1, and their number.
    pub rank: [usize; 2],
}
