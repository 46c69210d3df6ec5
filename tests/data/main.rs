//! Tests on public instances, in the folder that `ACO_SIMD_DATA` names and `scripts/download.py` fills.
//!
//! A test whose files are absent shows as ignored, so any part of the download will do. The built-in
//! harness cannot decide that at run time, so `#[test]` does nothing in this folder: use `needing`.

mod command;
#[path = "../common/mod.rs"]
mod common;
mod files;
mod search;

use std::process::ExitCode;

use libtest_mimic::Arguments;

fn main() -> ExitCode {
    if let Some(folder) = files::folder() {
        assert!(
            folder.join(files::BEST_KNOWN).is_file(),
            "ACO_SIMD_DATA names {}, which has no {}; scripts/download.py makes such a folder",
            folder.display(),
            files::BEST_KNOWN
        );
    }
    let mut trials = command::trials();
    trials.extend(search::trials());
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}
