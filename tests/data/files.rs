//! Finding the public files, and making tests that depend on them.

use std::fs;
use std::path::PathBuf;

use libtest_mimic::Trial;

pub const BEST_KNOWN: &str = "best-known.tsv";

pub fn folder() -> Option<PathBuf> {
    std::env::var_os("ACO_SIMD_DATA").filter(|folder| !folder.is_empty()).map(PathBuf::from)
}

pub fn path(file: &str) -> PathBuf {
    folder().expect("ACO_SIMD_DATA is not set").join(file)
}

pub fn best_known(name: &str) -> i64 {
    let table = fs::read_to_string(path(BEST_KNOWN)).unwrap();
    let row = table.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix('\t'));
    let row = row.unwrap_or_else(|| panic!("{BEST_KNOWN} lacks {name}"));
    row.split('\t').next().unwrap().parse().unwrap()
}

/// The names of a set's files that end so, with that end cut off. A set without any gives the one
/// name `*`, so that its tests still show, as ignored.
pub fn names(set: &str, end: &str) -> Vec<String> {
    let entries = folder().and_then(|folder| fs::read_dir(folder.join(set)).ok());
    let files = entries.into_iter().flatten().map(|entry| entry.unwrap().file_name());
    let mut names: Vec<_> =
        files.filter_map(|file| Some(file.to_str()?.strip_suffix(end)?.to_owned())).collect();
    names.sort();
    if names.is_empty() {
        names.push("*".into());
    }
    names
}

/// A test that is ignored unless all its `files` are there. The first of them completes its name.
pub fn needing(name: &str, files: &[&str], check: impl FnOnce() + Send + 'static) -> Trial {
    let has_files = folder().is_some() && files.iter().all(|file| path(file).is_file());
    let trial = Trial::test(format!("{name}::{}", files[0]), move || {
        check();
        Ok(())
    });
    trial.with_ignored_flag(!has_files)
}
