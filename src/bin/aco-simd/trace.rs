//! The record of how the best length fell.

use std::io::{self, Write};
use std::time::Duration;

use aco_simd::Instance;

#[derive(Default)]
pub struct Trace(Vec<Row>);

#[derive(Clone, Copy)]
pub struct Row {
    pub elapsed: Duration,
    pub iteration: u64,
    pub length: i64,
}

impl Trace {
    /// Keeps the row if its tour is better than the last.
    pub fn observe(&mut self, row: Row) {
        if self.0.last().is_none_or(|last| row.length < last.length) {
            self.0.push(row);
        }
    }

    /// Keeps the run's last row, better or not.
    pub fn close(&mut self, row: Row) {
        self.0.push(row);
    }

    pub fn write(&self, out: &mut dyn Write, instance: &Instance) -> io::Result<()> {
        writeln!(out, "seconds,iteration,length")?;
        self.0.iter().try_for_each(|row| {
            let (seconds, length) = (row.elapsed.as_secs_f64(), instance.to_user_units(row.length));
            writeln!(out, "{seconds:.4},{},{length}", row.iteration)
        })
    }
}
