//! The results as one JSON object.

use serde_json::{Value, json};

use super::results::{Results, Row, Span, Table, Varies};
use crate::cli::in_force::VERSION;

pub fn report(results: &Results) -> Value {
    let back_ends = results.tables(Varies::BackEnd);
    let back_ends = back_ends.flat_map(|table| table.rows.iter().map(|row| back_end(table, row)));
    json!({
        "name": results.name,
        "cities": results.cities,
        "version": VERSION,
        "cpu": results.cpu,
        "preset": results.in_force.preset(),
        "settings": results.in_force.to_json(),
        "complete": results.is_complete,
        "back_ends": back_ends.collect::<Value>(),
        "sweeps": results.tables(Varies::Threads).map(sweep).collect::<Value>(),
    })
}

fn back_end(table: &Table, row: &Row) -> Value {
    let mut entry = json!({
        "simd": row.simd.name(),
        "skipped": row.runs.is_empty(),
        "step_seconds": row.best(Span::Step),
        "step_speedup": table.speedup(row, Span::Step),
        "iteration_seconds": row.best(Span::Iteration),
        "iteration_speedup": table.speedup(row, Span::Iteration),
    });
    for (key, value) in whole_runs(table, row) {
        entry[key] = value;
    }
    entry
}

fn sweep(table: &Table) -> Value {
    let runs = table.rows.iter().map(|row| {
        let efficiency = ("efficiency", json!(table.efficiency(row)));
        whole_runs(table, row).into_iter().chain([efficiency]).collect::<Value>()
    });
    let projected = table.projected().iter();
    let projected = projected.map(|one| json!({ "threads": one.threads, "speedup": one.speedup }));
    json!({
        "algorithm": table.algorithm.name(),
        "simd": table.rows[0].simd.name(),
        "settings": table.in_force.to_json(),
        "cities": table.cities,
        "iterations": table.rows[0].fastest().map(|run| run.iterations),
        "runs": runs.collect::<Value>(),
        "projected": projected.collect::<Value>(),
    })
}

/// The keys that the rows of both kinds of table have.
fn whole_runs(table: &Table, row: &Row) -> [(&'static str, Value); 6] {
    [
        ("threads", json!(row.threads)),
        ("seconds", json!(row.best(Span::Whole))),
        ("setup_seconds", json!(row.fastest().map(|run| run.setup_seconds))),
        ("speedup", json!(table.speedup(row, Span::Whole))),
        ("repeats", json!(row.runs.len())),
        ("spread_percent", json!(row.spread(Span::Whole))),
    ]
}
