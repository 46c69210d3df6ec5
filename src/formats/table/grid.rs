//! A table as rows of text cells, without its blank lines and comments.

use super::split::{Separator, sample};
use crate::formats::fault::Fault;
use crate::formats::number::{DecimalMark, is_number, whole};
use crate::formats::text::{Line, Lines};
use crate::instance::{MAX_CITIES, Rows};

/// Titles, headers and counts lie within this many rows of the top.
pub(super) const MAX_PREAMBLE: usize = 100;

/// The most cells in a row: far above a matrix's, and above a spreadsheet's.
const MAX_COLUMNS: usize = 100_000;

pub(super) struct Grid<'a> {
    pub(super) rows: Rows,
    /// The line on which each row starts.
    lines: Vec<usize>,
    pub(super) separator: Separator,
    /// The comment just above the first row, without its marker. NumPy writes its header so.
    pub(super) top_comment: Option<Line<'a>>,
    /// The first line that starts like a comment but was taken as a row.
    pub(super) doubtful_line: Option<usize>,
    has_commas_in_cells: bool,
}

impl<'a> Grid<'a> {
    pub(super) fn read(mut lines: Lines<'a>) -> Result<Self, Fault> {
        let declared = lines.clone().next().and_then(|line| Separator::declared(line.text));
        if declared.is_some() {
            lines.next();
        }
        let plain = lines.clone().filter(|line| !line.is_remark());
        let separator = declared
            .or_else(|| Separator::detect(plain.clone()))
            .or_else(|| Separator::detect(lines.clone()))
            .unwrap_or_else(|| {
                Separator::first_in(plain.clone().next().map_or("", |line| line.text))
            });
        // Where rows start with a name, `#1 Depot,3,4` is a city and no comment.
        let rows_start_with_names = sample(plain).into_iter().all(|line| {
            let row = separator.split_alone(line);
            !has_numbers(row.row(0)) || !row.row(0).next().is_some_and(is_number)
        });
        let mut grid = Self {
            rows: Rows::default(),
            lines: Vec::new(),
            separator,
            top_comment: None,
            doubtful_line: None,
            has_commas_in_cells: false,
        };
        while let Some(line) = lines.next() {
            if line.is_remark() {
                let text = line.text.trim_start().trim_start_matches(['#', '%', '/']);
                let is_row = rows_start_with_names
                    && text.starts_with(char::is_alphanumeric)
                    && has_numbers(separator.split_alone(line).row(0).skip(1));
                if !is_row {
                    if grid.len() == 0 && !text.is_empty() {
                        grid.top_comment = Some(Line { text, ..line });
                    }
                    continue;
                }
                grid.doubtful_line.get_or_insert(line.number);
            }
            if separator.split(line, &mut lines, &mut grid.rows)? {
                grid.lines.push(line.number);
                grid.check_size(line)?;
            }
        }
        grid.drop_end_marker();
        if separator == Separator::Spaces && grid.is_ragged() {
            grid.join_words();
        }
        grid.has_commas_in_cells = grid.rows.contains(',');
        Ok(grid)
    }

    fn check_size(&self, line: Line<'_>) -> Result<(), Fault> {
        if self.len() > MAX_CITIES + MAX_PREAMBLE {
            return Err(line.fault(format!("more rows than the limit of {MAX_CITIES} cities")));
        }
        if line.text.len() > MAX_COLUMNS && self.width(self.len() - 1) > MAX_COLUMNS {
            return Err(line.fault(format!("more cells than the limit of {MAX_COLUMNS} a row")));
        }
        Ok(())
    }

    fn drop_end_marker(&mut self) {
        let is_marker = |cell: &str| ["EOF", "END"].iter().any(|m| cell.eq_ignore_ascii_case(m));
        if self.len() > 0 && self.row(self.len() - 1).all(is_marker) {
            self.lines.pop();
        }
    }

    /// Whether the rows of numbers differ in length.
    fn is_ragged(&self) -> bool {
        let width = self.width(self.len().saturating_sub(1));
        (0..self.len()).any(|row| self.width(row) != width && has_numbers(self.row(row)))
    }

    /// Makes one cell of neighbouring words, as in `New York 40.7 -74.0`.
    fn join_words(&mut self) {
        let (mut joined, mut words) = (Rows::default(), Vec::new());
        for row in 0..self.len() {
            let is_data = has_numbers(self.row(row));
            let mut cells = self.row(row).peekable();
            while let Some(cell) = cells.next() {
                if !is_data || is_number(cell) {
                    joined.push_cell(cell);
                    continue;
                }
                words.push(cell);
                if cells.peek().is_none_or(|next| is_number(next)) {
                    joined.push_cell(&words.join(" "));
                    words.clear();
                }
            }
            joined.end_row();
        }
        self.rows = joined;
    }

    pub(super) fn len(&self) -> usize {
        self.lines.len()
    }

    pub(super) fn row(&self, row: usize) -> impl Iterator<Item = &str> + Clone {
        self.rows.row(row)
    }

    /// A cell, which is empty beyond the end of its row.
    pub(super) fn cell(&self, row: usize, column: usize) -> &str {
        self.row(row).nth(column).unwrap_or("")
    }

    /// The cells of a row up to its last filled one.
    pub(super) fn width(&self, row: usize) -> usize {
        self.row(row).count()
    }

    pub(super) fn line(&self, row: usize) -> usize {
        self.lines[row]
    }

    pub(super) fn fault(&self, row: usize, cause: impl Into<String>) -> Fault {
        Fault::at(self.line(row), cause)
    }

    /// The number of cities, if the row holds just that.
    pub(super) fn count(&self, row: usize) -> Option<u64> {
        whole(self.cell(row, 0)).filter(|&count| count > 0 && self.width(row) == 1)
    }

    /// Refuses a count among the first `preamble` rows that is not `cities`.
    pub(super) fn check_count(&self, preamble: usize, cities: usize) -> Result<(), Fault> {
        match (0..preamble).rev().find_map(|row| Some((row, self.count(row)?))) {
            Some((row, count)) if count != cities as u64 => Err(self.fault(
                row,
                format!(
                    "the count is {count}, but {cities} rows follow; the file is truncated or the \
                     count is wrong"
                ),
            )),
            _ => Ok(()),
        }
    }

    /// The decimal mark of `cells`, which come with their rows, unless the user chose one.
    pub(super) fn decimal_mark<'c>(
        &self,
        chosen: Option<DecimalMark>,
        cells: impl Iterator<Item = (usize, &'c str)>,
    ) -> Result<DecimalMark, Fault> {
        match chosen {
            Some(mark) => Ok(mark),
            None if !self.has_commas_in_cells => Ok(DecimalMark::Point),
            None => DecimalMark::detect(
                cells.map(|(row, cell)| (self.line(row), cell)),
                self.separator == Separator::Char(';'),
            ),
        }
    }
}

/// Whether there are numbers enough for a point.
pub(super) fn has_numbers<'a>(cells: impl Iterator<Item = &'a str>) -> bool {
    cells.filter(|cell| is_number(cell)).nth(1).is_some()
}
