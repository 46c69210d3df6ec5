//! The files of `tests/cases`: small inputs in the shapes that users bring.
//!
//! `index.tsv` has a file, its flags, and the outcomes that count as right, with `|` between them:
//! the best length, `error:TEXT` or `warning:TEXT`.

use serde_json::Value;

use crate::*;

fn holds(outcome: &str, output: &Output) -> bool {
    let report: Value = serde_json::from_slice(&output.stdout).unwrap_or_default();
    match outcome.split_once(':') {
        Some(("error", text)) => {
            let message = String::from_utf8_lossy(&output.stderr).to_lowercase();
            matches!(output.status.code(), Some(2 | 3)) && message.contains(text)
        }
        Some((_, text)) => report["warnings"].to_string().contains(text),
        None => report["length"]
            .as_f64()
            .is_some_and(|length| (length / outcome.parse::<f64>().unwrap() - 1.0).abs() < 1e-5),
    }
}

#[test]
fn every_case_has_its_right_answer() {
    let (folder, cases) = (Folder::new(), concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases"));
    let index = fs::read_to_string(format!("{cases}/index.tsv")).unwrap();
    let failure = |line: &str| {
        let [file, flags, outcomes] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{line:?} has no three columns");
        };
        folder.copy(format!("{cases}/{file}"), "in");
        let output = folder.command(&format!("in --json --quiet {flags}")).output().unwrap();
        let is_right = outcomes.split('|').any(|outcome| holds(outcome, &output));
        (!is_right).then(|| format!("{line}: {output:?}\n"))
    };
    let failures: String = index.lines().skip(1).filter_map(failure).collect();
    assert!(index.lines().count() > 1 && failures.is_empty(), "{failures}");
}
