//! What has been measured: tables of rows of runs, and the speed-ups that follow from them.

use aco_simd::{Algorithm, Length, Projection, Simd};
use sysinfo::{CpuRefreshKind, System};

use super::workload::{Purpose, Workload};
use crate::cli::in_force::{InForce, VERSION};
use crate::cli::report::counted;

pub struct Results {
    pub cpu: String,
    /// The instance's name.
    pub name: String,
    /// The cities and the settings on which the back ends are compared.
    pub cities: usize,
    pub in_force: InForce,
    /// Each has at least one row.
    pub tables: Vec<Table>,
    /// Whether every row was measured.
    pub is_complete: bool,
}

/// What differs between the rows of a table.
#[derive(Clone, Copy, PartialEq)]
pub enum Varies {
    BackEnd,
    Threads,
}

pub struct Table {
    pub varies: Varies,
    pub purpose: Purpose,
    pub algorithm: Algorithm,
    pub cities: usize,
    pub in_force: InForce,
    pub rows: Vec<Row>,
}

#[derive(Clone)]
pub struct Row {
    pub simd: Simd,
    pub threads: usize,
    /// Empty if this CPU lacks the back end.
    pub runs: Vec<Run>,
}

#[derive(Clone)]
pub struct Run {
    /// By the wall clock, set-up included.
    pub seconds: f64,
    pub setup_seconds: f64,
    /// Only the standard comparison of the back ends times a step.
    pub step_seconds: Option<f64>,
    pub iterations: u64,
    pub length: Length,
    pub projected: Vec<Projection>,
}

/// The part of a run that a time is of.
#[derive(Clone, Copy)]
pub enum Span {
    Whole,
    Iteration,
    Step,
}

impl Results {
    pub fn new(name: &str, cities: usize, in_force: InForce) -> Self {
        let (cpu, name) = (cpu_name(), name.into());
        Self { cpu, name, cities, in_force, tables: Vec::new(), is_complete: false }
    }

    pub fn title(&self) -> String {
        format!("aco-simd {VERSION} on {}", self.cpu)
    }

    pub fn tables(&self, varies: Varies) -> impl Iterator<Item = &Table> {
        self.tables.iter().filter(move |table| table.varies == varies)
    }

    /// The row of this back end and thread count, in the tables from the `first` on.
    pub fn find_row(&self, first: usize, simd: Simd, threads: usize) -> Option<&Row> {
        let mut rows = self.tables[first..].iter().flat_map(|table| &table.rows);
        rows.find(|row| (row.simd, row.threads) == (simd, threads))
    }
}

impl Table {
    pub fn new(varies: Varies, workload: &Workload) -> Self {
        Self {
            varies,
            purpose: workload.purpose,
            algorithm: workload.algorithm(),
            cities: workload.cities(),
            in_force: workload.in_force().clone(),
            rows: Vec::new(),
        }
    }

    /// The first row that ran. Speed-ups are over it.
    pub fn baseline(&self) -> Option<&Row> {
        self.rows.iter().find(|row| !row.runs.is_empty())
    }

    /// The preset, or else the algorithm, and what all rows have in common.
    pub fn label(&self) -> String {
        let method = self.in_force.preset().map_or(self.algorithm.to_string(), |preset| {
            format!("{} with preset {preset}", self.algorithm)
        });
        match self.varies {
            Varies::BackEnd => {
                format!("{method}, {}", counted(self.rows[0].threads as u64, "thread", "threads"))
            }
            Varies::Threads => format!("{method}, {}", self.rows[0].simd),
        }
    }

    /// The baseline's best time over these `seconds`.
    pub fn speedup_of(&self, seconds: f64, span: Span) -> Option<f64> {
        Some(self.baseline()?.best(span)? / seconds).filter(|speedup| speedup.is_finite())
    }

    pub fn speedup(&self, row: &Row, span: Span) -> Option<f64> {
        self.speedup_of(row.best(span)?, span)
    }

    /// The speed-up, as a share of the growth in threads.
    pub fn efficiency(&self, row: &Row) -> Option<f64> {
        Some(self.speedup(row, Span::Whole)? * self.baseline()?.threads as f64 / row.threads as f64)
    }

    /// From the fastest run on one thread, if that recorded its tasks.
    pub fn projected(&self) -> &[Projection] {
        self.baseline().and_then(Row::fastest).map_or(&[], |run| &run.projected)
    }
}

impl Row {
    pub fn fastest(&self) -> Option<&Run> {
        self.runs.iter().min_by(|a, b| a.seconds.total_cmp(&b.seconds))
    }

    pub fn best(&self, span: Span) -> Option<f64> {
        self.runs.iter().filter_map(|run| run.time(span)).reduce(f64::min)
    }

    pub fn worst(&self, span: Span) -> Option<f64> {
        self.runs.iter().filter_map(|run| run.time(span)).reduce(f64::max)
    }

    /// How much longer the slowest run took than the fastest, in per cent. One run has no spread.
    pub fn spread(&self, span: Span) -> Option<f64> {
        let spread = 100.0 * (self.worst(span)? / self.best(span)? - 1.0);
        (self.runs.len() > 1 && spread.is_finite()).then_some(spread)
    }
}

impl Run {
    /// In seconds.
    pub fn time(&self, span: Span) -> Option<f64> {
        match span {
            Span::Whole => Some(self.seconds),
            Span::Iteration => (self.iterations > 0)
                .then(|| (self.seconds - self.setup_seconds).max(0.0) / self.iterations as f64),
            Span::Step => self.step_seconds,
        }
    }
}

/// The CPU's model, or only its architecture where the system does not tell.
fn cpu_name() -> String {
    let mut system = System::new();
    system.refresh_cpu_list(CpuRefreshKind::nothing());
    let brand = system.cpus().first().map(|cpu| cpu.brand().trim().to_owned());
    brand.filter(|brand| !brand.is_empty()).unwrap_or_else(|| std::env::consts::ARCH.into())
}
