//! The tables for people, printed row by row.

use std::fmt::Display;

use super::results::{Results, Row, Span, Table, Varies};
use super::workload::Purpose;
use crate::cli::console;
use crate::cli::report::counted;
use crate::cli::runs::failure::Failure;

/// The settings under a table's title wrap at this many characters.
const WIDTH: usize = 100;

pub struct Printer {
    /// Standard output then holds the JSON alone, and the tables go to standard error.
    is_json: bool,
}

impl Printer {
    pub fn new(is_json: bool) -> Self {
        Self { is_json }
    }

    /// Prints the newest row, after the titles that it is the first to need.
    pub fn last_row(&self, results: &Results) -> Result<(), Failure> {
        let Some(table) = results.tables.last() else { return Ok(()) };
        if table.rows.len() == 1 {
            if results.tables.len() == 1 {
                self.print(results.title())?;
            }
            self.print(format_args!("\n{}", title(&results.name, table)))?;
            let flags = table.in_force.flags();
            let previous = results.tables.iter().nth_back(1);
            if previous.is_none_or(|previous| previous.in_force.flags() != flags) {
                self.print(wrap(flags, WIDTH).join("\n"))?;
            }
            self.print(format_args!("\n{}", column_titles(table)))?;
        }
        table.rows.last().map_or(Ok(()), |row| self.print(line(table, row)))
    }

    pub fn end_of_table(&self, results: &Results) -> Result<(), Failure> {
        let Some(table) = results.tables.last() else { return Ok(()) };
        let projected = table.projected().iter();
        let projected: Vec<_> =
            projected.map(|one| format!("{:.1}x on {}", one.speedup, one.threads)).collect();
        if !projected.is_empty() {
            let projected = projected.join(", ");
            self.print(format_args!("projection, ignoring memory bandwidth: {projected}"))?;
        }
        match table.varies {
            Varies::BackEnd => self.print("\nAll back ends gave the same tour."),
            Varies::Threads => Ok(()),
        }
    }

    pub fn conclusion(&self, results: &Results) -> Result<(), Failure> {
        if !results.is_complete {
            console::note("\nStopped by a signal. The runs that had ended are kept.");
        } else if results.tables(Varies::Threads).next().is_some() {
            self.print("\nAll thread counts gave the same tour.")?;
        }
        Ok(())
    }

    fn print(&self, line: impl Display) -> Result<(), Failure> {
        if self.is_json {
            console::note(line);
            return Ok(());
        }
        console::print(line)
    }
}

/// Joins the items into lines of at most `width` characters, and splits none of them.
pub fn wrap(items: impl IntoIterator<Item = String>, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for item in items {
        match lines.last_mut() {
            Some(line) if line.len() + item.len() < width => *line += &format!(" {item}"),
            _ => lines.push(item),
        }
    }
    lines
}

fn title(name: &str, table: &Table) -> String {
    let mut title = format!("{name}, {} cities, {}", table.cities, table.label());
    if let Some(run) = table.rows[0].fastest() {
        title += &format!(", {}", counted(run.iterations, "iteration", "iterations"));
    }
    title
}

fn column_titles(table: &Table) -> String {
    let columns = match (table.varies, table.purpose) {
        (Varies::BackEnd, Purpose::Kernels) => {
            "back end    ns a step  speed-up  spread  ms an iteration  speed-up"
        }
        (Varies::BackEnd, _) => "back end      seconds  of them set-up  speed-up",
        (Varies::Threads, _) => "threads    seconds  of them set-up  speed-up  efficiency",
    };
    format!("{columns}  spread  runs")
}

fn line(table: &Table, row: &Row) -> String {
    let Row { simd, threads, .. } = *row;
    let Some(run) = row.fastest() else { return format!("{simd:<9} skipped: this CPU lacks it") };
    let cell = |value: Option<f64>, decimals: usize, unit: &str| {
        value.map_or("-".into(), |value| format!("{value:.decimals$}{unit}"))
    };
    let speedup = |span| cell(table.speedup(row, span), 2, "x");
    let spread = |span| cell(row.spread(span), 1, "%");
    let (seconds, setup) = (run.seconds, run.setup_seconds);
    let whole = format!("{setup:>15.3} {:>9}", speedup(Span::Whole));
    let (cells, span) = match (table.varies, table.purpose) {
        (Varies::BackEnd, Purpose::Kernels) => {
            let step = cell(row.best(Span::Step).map(|seconds| seconds * 1e9), 1, "");
            let step = format!("{step:>11} {:>9} {:>7}", speedup(Span::Step), spread(Span::Step));
            let iteration = cell(row.best(Span::Iteration).map(|seconds| seconds * 1e3), 2, "");
            let speedup = speedup(Span::Iteration);
            (format!("{simd:<9} {step} {iteration:>16} {speedup:>9}"), Span::Iteration)
        }
        (Varies::BackEnd, _) => (format!("{simd:<9} {seconds:>11.3} {whole}"), Span::Whole),
        (Varies::Threads, _) => {
            let efficiency = cell(table.efficiency(row).map(|share| 100.0 * share), 0, "%");
            (format!("{threads:>7} {seconds:>10.3} {whole} {efficiency:>11}"), Span::Whole)
        }
    };
    format!("{cells} {:>7} {:>5}", spread(span), row.runs.len())
}
