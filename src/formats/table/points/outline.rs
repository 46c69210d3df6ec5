//! Where a point table's header and data lie, and which columns hold numbers.

use super::grid::{Grid, MAX_PREAMBLE, has_numbers};
use super::split::Separator;
use super::titles::{Role, names_coordinates};
use crate::formats::fault::Fault;
use crate::formats::number::{is_number, whole};

/// How many rows decide the shape of the data.
const SAMPLE_ROWS: usize = 500;

pub(super) struct Outline {
    /// Empty if the table has no header.
    pub(super) header: Vec<String>,
    /// The number of rows above the data.
    pub(super) preamble: usize,
    /// The row of each city.
    pub(super) data: Vec<usize>,
    /// The number of columns. A row may have more only if they hold text.
    pub(super) width: usize,
    /// The columns that hold mostly numbers, and mostly text.
    pub(super) numeric: Vec<usize>,
    pub(super) textual: Vec<usize>,
}

impl Outline {
    /// `wanted` are the titles that the user asked for, if any.
    pub(super) fn find(grid: &Grid<'_>, wanted: &[&str]) -> Result<Self, Fault> {
        let titled = titled_row(grid, wanted);
        let below = titled.map_or(0, |row| row + 1);
        let mut outline = Self::from_sample(grid, below)?;
        let is_data = |&row: &usize| {
            let cells: Vec<_> = grid.row(row).collect();
            has_numbers(outline.numeric.iter().filter_map(|&column| cells.get(column).copied()))
        };
        let first_data = (below..grid.len()).find(is_data).unwrap_or(below);
        // Of several rows of text as wide as the data, all but the first are cities without numbers.
        let headers = || (0..first_data).filter(|&row| outline.titles(grid, row));
        let header_row = titled
            .or_else(|| headers().find(|&row| grid.width(row) == outline.width))
            .or_else(|| headers().next_back());
        outline.preamble = match header_row {
            Some(row) => {
                row + 1 + usize::from(row + 1 < first_data && grid.count(row + 1).is_some())
            }
            // A row with one number of two is a damaged city, and must not pass for a title.
            None => {
                (0..first_data).find(|&row| outline.is_damaged(grid, row)).unwrap_or(first_data)
            }
        };
        let repeats_header = |row| header_row.is_some_and(|top| grid.row(top).eq(grid.row(row)));
        outline.data = (outline.preamble..grid.len()).filter(|&row| !repeats_header(row)).collect();
        let comment = grid.top_comment.map(|line| grid.separator.split_alone(line));
        let header: Vec<_> = match (header_row, &comment) {
            (Some(row), _) => grid.row(row).map(String::from).collect(),
            (None, Some(comment)) if is_titled(comment.row(0), wanted) => {
                Some(comment.row(0).map(String::from).collect::<Vec<_>>())
                    .filter(|titles| titles.len() == outline.width)
                    .unwrap_or_default()
            }
            _ => Vec::new(),
        };
        outline.set_header(grid, header);
        Ok(outline)
    }

    /// The shape of the first rows of numbers from `below` on.
    fn from_sample(grid: &Grid<'_>, below: usize) -> Result<Self, Fault> {
        let rows = (below..grid.len()).filter(|&row| has_numbers(grid.row(row)));
        let (mut widths, mut votes) = (Vec::new(), Vec::new());
        for row in rows.take(SAMPLE_ROWS) {
            widths.push(grid.width(row));
            votes.resize(votes.len().max(grid.width(row)), [0; 2]);
            for (vote, cell) in votes.iter_mut().zip(grid.row(row)).filter(|(_, c)| !c.is_empty()) {
                vote[usize::from(is_number(cell))] += 1;
            }
        }
        if widths.is_empty() {
            return Err(match (below..grid.len()).find(|&row| grid.row(row).any(is_number)) {
                None if below == grid.len() => Fault::new("there are no cities"),
                row => grid.fault(row.unwrap_or(below), "no row holds two numbers for coordinates"),
            });
        }
        widths.sort_unstable();
        let width = widths[widths.len() / 2];
        let filled = (0..width).filter(|&column| votes[column] != [0, 0]);
        let (numeric, textual) = filled.partition(|&column| votes[column][1] >= votes[column][0]);
        Ok(Self { header: Vec::new(), preamble: 0, data: Vec::new(), width, numeric, textual })
    }

    /// Whether a row has text over the numbers. An index column may lack a title.
    fn titles(&self, grid: &Grid<'_>, row: usize) -> bool {
        let cells: Vec<_> = grid.row(row).collect();
        let over = || self.numeric.iter().filter_map(|&column| cells.get(column).copied());
        over().filter(|cell| !cell.is_empty()).count() >= 2 && !over().any(is_number)
    }

    fn is_damaged(&self, grid: &Grid<'_>, row: usize) -> bool {
        let is_title = grid.separator == Separator::Spaces && grid.width(row) > self.width;
        let mut cells = grid.row(row).enumerate();
        let has_number =
            cells.any(|(c, cell)| is_number(cell) && self.numeric.binary_search(&c).is_ok());
        has_number && !is_title && grid.count(row).is_none()
    }

    fn set_header(&mut self, grid: &Grid<'_>, mut header: Vec<String>) {
        // R writes no title over its row names.
        if header.len() + 1 == self.width && header.len() >= 2 {
            let is_axis =
                [Role::X, Role::Latitude, Role::Longitude].iter().any(|r| r.fits(&header[0]));
            if (is_axis && self.textual.contains(&0))
                || self.counts_rows(grid, 0) && !Role::Id.fits(&header[0])
            {
                header.insert(0, String::new());
            }
        }
        // Between spaces, a title of two words would shift the titles after it.
        let aligned = grid.separator != Separator::Spaces || header.len() == self.width;
        if aligned && !header.is_empty() {
            self.width = header.len();
            self.header = header;
        }
    }

    /// Whether a column numbers the rows from 0 or 1, in any order.
    pub(super) fn counts_rows(&self, grid: &Grid<'_>, column: usize) -> bool {
        let rows = self.data.len();
        let mut seen = vec![false; rows + 1];
        let distinct = self.data.iter().all(|&row| {
            let slot = whole(grid.cell(row, column)).and_then(|id| seen.get_mut(id as usize));
            slot.is_some_and(|seen| !std::mem::replace(seen, true))
        });
        distinct && !(seen[0] && seen[rows])
    }
}

/// The row near the top that names the coordinates, or holds the column numbers of pandas.
fn titled_row(grid: &Grid<'_>, wanted: &[&str]) -> Option<usize> {
    if grid.len() > 1 && grid.cell(0, 0).is_empty() && grid.width(0) > 2 {
        let mut numbers = grid.row(0).skip(1).zip(0u32..);
        if numbers.all(|(cell, count)| cell.parse() == Ok(count)) {
            return Some(0);
        }
    }
    // Rows as wide as the last that hold numbers are cities, and end the search.
    let width = grid.width(grid.len().saturating_sub(1));
    let is_city = |row| grid.width(row) == width && has_numbers(grid.row(row));
    let top = (0..grid.len().min(MAX_PREAMBLE)).take_while(|&row| !is_city(row));
    top.filter(|&row| !has_numbers(grid.row(row)) && is_titled(grid.row(row), wanted)).last()
}

fn is_titled<'a>(row: impl Iterator<Item = &'a str> + Clone, wanted: &[&str]) -> bool {
    let has = |title: &&str| row.clone().any(|cell| cell.to_lowercase() == title.to_lowercase());
    (!wanted.is_empty() && wanted.iter().all(has)) || names_coordinates(row)
}
