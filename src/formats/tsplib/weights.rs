//! The EDGE_WEIGHT_SECTION of a TSPLIB file, in its nine layouts.

use std::ops::Range;

use super::document::Section;
use crate::formats::cell::means_no_edge;
use crate::formats::fault::Fault;
use crate::formats::number::{DecimalMark, is_number};
use crate::instance::{NO_EDGE, check_weight};

/// The cells of the matrix that a file lists, row by row.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Layout {
    Full,
    Upper { diagonal: bool },
    Lower { diagonal: bool },
}

/// One triangle by columns is the other by rows, as the matrix is symmetric.
pub(super) const LAYOUTS: [(&str, Layout); 9] = [
    ("FULL_MATRIX", Layout::Full),
    ("UPPER_ROW", Layout::Upper { diagonal: false }),
    ("LOWER_ROW", Layout::Lower { diagonal: false }),
    ("UPPER_DIAG_ROW", Layout::Upper { diagonal: true }),
    ("LOWER_DIAG_ROW", Layout::Lower { diagonal: true }),
    ("UPPER_COL", Layout::Lower { diagonal: false }),
    ("LOWER_COL", Layout::Upper { diagonal: false }),
    ("UPPER_DIAG_COL", Layout::Lower { diagonal: true }),
    ("LOWER_DIAG_COL", Layout::Upper { diagonal: true }),
];

impl Layout {
    fn columns(self, row: usize, cities: usize) -> Range<usize> {
        match self {
            Self::Full => 0..cities,
            Self::Upper { diagonal } => row + usize::from(!diagonal)..cities,
            Self::Lower { diagonal } => 0..row + usize::from(diagonal),
        }
    }

    fn cells(self, cities: usize) -> impl Iterator<Item = (usize, usize)> {
        (0..cities).flat_map(move |row| self.columns(row, cities).map(move |column| (row, column)))
    }

    /// Reads the section into a full matrix with a zero diagonal.
    pub(super) fn read(
        self,
        section: &Section<'_>,
        cities: usize,
        mark: DecimalMark,
    ) -> Result<Vec<f64>, Fault> {
        let needed: usize = (0..cities).map(|row| self.columns(row, cities).len()).sum();
        let claim = format!("the {needed} weights that DIMENSION {cities} needs in this layout");
        // The list grows with the numbers found, so a false DIMENSION allocates nothing.
        let (mut listed, mut words) = (Vec::new(), section.words());
        let mut last = None;
        for ((row, column), (line, word)) in self.cells(cities).zip(words.by_ref()) {
            let weight = match mark.finite(word).and_then(check_weight) {
                _ if row == column && (is_number(word) || means_no_edge(word)) => Ok(0.0),
                Err(_) if means_no_edge(word) => Ok(NO_EDGE),
                weight => weight,
            };
            last = Some((line, word));
            listed.push(weight.map_err(|cause| Fault::at(line, cause))?);
        }
        // Some programs close a section with -1 on a line of its own, which is no missing edge.
        let is_closing = |(line, word)| {
            let lone = |text: &str| text.trim() == "-1";
            word == "-1"
                && line == section.last_line
                && section.lines().last().is_some_and(|last| lone(last.text))
                && !listed[..listed.len() - 1].contains(&NO_EDGE)
        };
        if last.is_some_and(is_closing) {
            listed.pop();
        }
        if listed.len() < needed {
            let cause = format!(
                "EDGE_WEIGHT_SECTION ends after {} of {claim}; the file is truncated, or DIMENSION \
                 or EDGE_WEIGHT_FORMAT is wrong",
                listed.len()
            );
            return Err(Fault::at(section.last_line, cause));
        }
        if let Some((line, _)) = words.find(|&(_, word)| word != "-1" && word != "EOF") {
            return Err(Fault::at(line, format!("more than {claim}")));
        }
        if self == Self::Full {
            return Ok(listed);
        }
        let mut full = vec![0.0; cities * cities];
        for ((row, column), weight) in self.cells(cities).zip(listed) {
            full[row * cities + column] = weight;
            full[column * cities + row] = weight;
        }
        Ok(full)
    }
}
