//! The record of how the best length fell, and how a classic colony converged.

use std::fs;
use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;

use aco_simd::{Instance, Measures, Progress};

/// Measured iterations are those whose number has at most four significant digits, so that the
/// file stays small however long the run.
const EVERY_ITERATION_BELOW: u64 = 10_000;

/// The columns of every trace, and those that a classic colony adds.
const TITLES: &str = "seconds,iteration,length";
const MEASURES: &str =
    ",branching,entropy,tour_distance,variation,store_entries,store_bytes,stagnation";

pub struct Trace {
    /// The lines of the run that this one continues, and the time of its last.
    earlier: Vec<String>,
    earlier_seconds: f64,
    rows: Vec<TraceRow>,
    /// Whether the algorithm has measures.
    is_measured: bool,
}

struct TraceRow {
    elapsed: Duration,
    iteration: u64,
    length: i64,
    measures: Option<Measures>,
}

impl Trace {
    pub fn new(is_measured: bool) -> Self {
        Self { earlier: Vec::new(), earlier_seconds: 0.0, rows: Vec::new(), is_measured }
    }

    /// Goes on from the rows and the clock of the trace at `path`, if there is one.
    pub fn continue_from(&mut self, path: &Path) -> io::Result<()> {
        // Reading a pipe would wait for its other end.
        let bytes = if path.is_file() { fs::read(path)? } else { Vec::new() };
        let text = String::from_utf8_lossy(&bytes);
        let mut lines = text.trim_start_matches('\u{feff}').lines();
        if lines.next().is_none_or(|titles| !titles.starts_with(TITLES)) {
            return Ok(());
        }
        let commas = TITLES.matches(',').count() + self.measure_titles().matches(',').count();
        for line in lines.filter(|line| !line.is_empty()) {
            let seconds = line.split(',').next().and_then(|cell| cell.parse::<f64>().ok());
            self.earlier_seconds =
                seconds.filter(|it| it.is_finite()).unwrap_or(self.earlier_seconds);
            // An earlier release may have had fewer columns.
            let blanks = ",".repeat(commas.saturating_sub(line.matches(',').count()));
            self.earlier.push(line.to_owned() + &blanks);
        }
        Ok(())
    }

    fn measure_titles(&self) -> &'static str {
        if self.is_measured { MEASURES } else { "" }
    }

    /// Keeps a row if its tour is better than the last, or its iteration is one to measure.
    pub fn observe(&mut self, elapsed: Duration, progress: &Progress) {
        let (iteration, length) = (progress.iteration(), progress.length());
        let stride = (iteration / EVERY_ITERATION_BELOW)
            .checked_ilog10()
            .map_or(1, |digits| 10u64.pow(digits + 1));
        let is_due = |last: &TraceRow| {
            self.is_measured && iteration > last.iteration && iteration.is_multiple_of(stride)
        };
        if self.rows.last().is_none_or(|last| length < last.length || is_due(last)) {
            self.rows.push(TraceRow { elapsed, iteration, length, measures: progress.measures() });
        }
    }

    /// Keeps the run's last row, better or not.
    pub fn close(&mut self, elapsed: Duration, iteration: u64, length: i64) {
        let last = self.rows.last().filter(|last| last.iteration == iteration);
        let measures = last.and_then(|last| last.measures);
        self.rows.push(TraceRow { elapsed, iteration, length, measures });
    }

    pub fn write(&self, out: &mut dyn Write, instance: &Instance) -> io::Result<()> {
        let blanks = ",".repeat(self.measure_titles().matches(',').count());
        writeln!(out, "{TITLES}{}", self.measure_titles())?;
        self.earlier.iter().try_for_each(|line| writeln!(out, "{line}"))?;
        self.rows.iter().try_for_each(|row| {
            let (seconds, length) = (
                self.earlier_seconds + row.elapsed.as_secs_f64(),
                instance.to_user_units(row.length),
            );
            write!(out, "{seconds:.4},{},{length}", row.iteration)?;
            let Some(measures) = row.measures else { return writeln!(out, "{blanks}") };
            let Measures { branching, entropy, tour_distance, variation, .. } = measures;
            write!(out, ",{branching:.5},{entropy:.5},{tour_distance:.2},{variation:.6}")?;
            let Measures { store_entries, store_bytes, stagnation, .. } = measures;
            writeln!(out, ",{store_entries},{store_bytes},{stagnation:.4e}")
        })
    }
}
