//! Splitting lines into cells, and finding out what separates them.
//!
//! The csv crate does not serve here: it knows no runs of spaces, and it takes an unclosed quote
//! for one long cell, which would drop the remaining cities without a word.

use std::borrow::Cow;

use crate::formats::fault::Fault;
use crate::formats::number::is_number;
use crate::formats::text::{Line, Lines};
use crate::instance::Rows;

/// How many lines and bytes decide the separator.
const SAMPLE_LINES: usize = 200;
const SAMPLE_BYTES: usize = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Separator {
    Char(char),
    /// Any run of white space.
    Spaces,
}

impl Separator {
    /// In order of preference: a cell is likelier to hold the later ones than the earlier.
    const ALL: [Self; 5] =
        [Self::Char('\t'), Self::Char(';'), Self::Char('|'), Self::Char(','), Self::Spaces];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Char('\t') => "tabs",
            Self::Char(';') => "semicolons",
            Self::Char(',') => "commas",
            Self::Char(_) => "bars",
            Self::Spaces => "spaces",
        }
    }

    /// The separator that Excel's `sep=;` line declares.
    pub(super) fn declared(line: &str) -> Option<Self> {
        let declared = line.trim_matches([' ', '"']).strip_prefix("sep=")?.chars().next()?;
        Self::ALL.into_iter().find(|&separator| separator == Self::Char(declared))
    }

    /// The likeliest separator of a line, where no numbers tell.
    pub(super) fn first_in(line: &str) -> Self {
        Self::ALL
            .into_iter()
            .find(|separator| separator.cut(line).1.is_some())
            .unwrap_or(Self::Spaces)
    }

    /// The separator that makes rows of numbers of the most lines.
    pub(super) fn detect<'a>(lines: impl Iterator<Item = Line<'a>>) -> Option<Self> {
        let sample = sample(lines);
        let scores = Self::ALL.map(|separator| separator.score(&sample));
        let most = scores.iter().map(|&(rows, _)| rows).max().filter(|&rows| rows > 0)?;
        // A title or two may hold numbers between spaces, whatever separates the cells.
        let fits = |index: usize| 2 * scores[index].0 > most && scores[index].0 + 2 >= most;
        // `1,5 2,5` has two numbers either way, but only spaces leave no digit in a text cell.
        let (commas, spaces) = (3, 4);
        let beaten =
            |index: usize| index == commas && fits(spaces) && scores[spaces].1 > scores[index].1;
        (0..Self::ALL.len()).find(|&index| fits(index) && !beaten(index)).map(|i| Self::ALL[i])
    }

    /// The lines with two numbers or more, and the digits of those numbers.
    fn score(self, sample: &[Line<'_>]) -> (usize, usize) {
        let (mut rows, mut digits) = (0, 0);
        for &line in sample {
            let row = self.split_alone(line);
            let numbers = row.row(0).filter(|cell| is_number(cell));
            if numbers.clone().count() >= 2 {
                rows += 1;
                digits += numbers.flat_map(str::bytes).filter(u8::is_ascii_digit).count();
            }
        }
        (rows, digits)
    }

    /// The cells of one line as row 0, or no row if it is blank or a quote stays open.
    pub(super) fn split_alone(self, line: Line<'_>) -> Rows {
        let mut rows = Rows::default();
        match self.split(line, &mut Lines::new(""), &mut rows) {
            Ok(_) => rows,
            Err(_) => Rows::default(),
        }
    }

    /// Adds the row that starts on `line`, without its trailing empty cells. A quoted cell may go on
    /// in `more`. Returns whether there was a row.
    pub(super) fn split<'a>(
        self,
        line: Line<'a>,
        more: &mut Lines<'a>,
        rows: &mut Rows,
    ) -> Result<bool, Fault> {
        let (mut rest, mut empty_cells, mut filled) = (Some(line.text), 0, false);
        while let Some(text) = rest {
            let text =
                text.trim_start_matches(|c: char| c.is_whitespace() && self != Self::Char(c));
            if self == Self::Spaces && filled && (text == "#" || text.starts_with("# ")) {
                break;
            }
            let unquoted;
            let cell = if let Some(text) = text.strip_prefix('"') {
                (unquoted, rest) = self.unquote(Line { text, ..line }, more)?;
                unquoted.trim()
            } else {
                let cell;
                (cell, rest) = self.cut(text);
                cell.trim_end()
            };
            if cell.is_empty() {
                empty_cells += 1;
            } else {
                (0..std::mem::take(&mut empty_cells)).for_each(|_| rows.push_cell(""));
                rows.push_cell(cell);
                filled = true;
            }
        }
        if filled {
            rows.end_row();
        }
        Ok(filled)
    }

    /// The text before the next separator, and that after it if there is one.
    fn cut(self, text: &str) -> (&str, Option<&str>) {
        let parts = match self {
            Self::Char(separator) => text.split_once(separator),
            Self::Spaces => text.split_once(char::is_whitespace),
        };
        parts.map_or((text, None), |(cell, rest)| (cell, Some(rest)))
    }

    /// Reads a cell from just after its opening quote. Returns it and what follows its separator.
    fn unquote<'a>(
        self,
        start: Line<'a>,
        more: &mut Lines<'a>,
    ) -> Result<(Cow<'a, str>, Option<&'a str>), Fault> {
        let unclosed = || start.fault("a quote opens here and is never closed");
        let (mut cell, mut text, mut spans_lines) = (Cow::Borrowed(""), start.text, false);
        loop {
            let Some((inside, after)) = text.split_once('"') else {
                cell.to_mut().extend([text, "\n"]);
                (text, spans_lines) = (more.next().ok_or_else(unclosed)?.text, true);
                continue;
            };
            cell += inside;
            if let Some(after) = after.strip_prefix('"') {
                cell += "\"";
                text = after;
                continue;
            }
            let (tail, rest) = self.cut(after);
            // Such a quote opens a cell of a later row; it does not close this one.
            if spans_lines && !tail.trim().is_empty() {
                return Err(unclosed());
            }
            cell += tail;
            return Ok((cell, rest));
        }
    }
}

/// The first lines, as many as decide what a table looks like.
pub(super) fn sample<'a>(lines: impl Iterator<Item = Line<'a>>) -> Vec<Line<'a>> {
    let mut bytes = 0;
    let within = |line: &Line<'_>| {
        let before = bytes;
        bytes += line.text.len();
        before < SAMPLE_BYTES
    };
    lines.take(SAMPLE_LINES).take_while(within).collect()
}
