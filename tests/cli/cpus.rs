//! The one binary on older CPUs, as qemu-user emulates them.
#![cfg(all(target_arch = "x86_64", target_os = "linux"))]

use crate::*;

fn check_cpu(cpu: &str, has: &[&str], lacks: &[&str]) {
    let folder = Folder::with_cities(60);
    let emulate = |line: &str| {
        let mut qemu = folder.program("qemu-x86_64");
        qemu.args(["-cpu", cpu, BINARY]).args(line.split_whitespace()).output().unwrap()
    };
    for engine in ENGINES {
        folder.run(&format!("in.tsp {engine} --ants 4 -o native.tour"));
        let report =
            succeeded(emulate(&format!("in.tsp {engine} --ants 4 --json -o old.tour -o old.png")));
        let report: serde_json::Value = serde_json::from_str(&report).unwrap();
        assert!(has.contains(&report["simd"].as_str().unwrap()), "{report}");
        assert_eq!(folder.read("old.tour"), folder.read("native.tour"));
    }
    for simd in lacks {
        assert_failed(&emulate(&format!("in.tsp --simd {simd}")), 2, &format!("lacks {simd}"));
    }
}

#[test]
#[ignore = "needs qemu-x86_64"]
fn haswell_runs_on_avx2() {
    check_cpu("Haswell", &["avx2"], &["avx512"]);
}

#[test]
#[ignore = "needs qemu-x86_64"]
fn nehalem_runs_without_avx() {
    check_cpu("Nehalem", &["portable", "scalar"], &["avx2", "avx512"]);
}
