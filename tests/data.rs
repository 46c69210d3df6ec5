//! The command on public instances, from the folder that `ACO_SIMD_DATA` names.

mod common;

use std::collections::HashMap;
use std::fs;
use std::path::PathBuf;

use common::Folder;

fn data(path: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("ACO_SIMD_DATA").expect("ACO_SIMD_DATA is not set")).join(path)
}

/// The files of a set whose names end so, with that end cut off.
fn names(set: &str, end: &str) -> Vec<String> {
    let files = fs::read_dir(data(set)).unwrap().map(|entry| entry.unwrap().file_name());
    let names: Vec<_> =
        files.filter_map(|file| Some(file.to_str()?.strip_suffix(end)?.to_owned())).collect();
    assert!(!names.is_empty(), "no {end} in {set}");
    names
}

fn best_known() -> HashMap<String, i64> {
    let table = fs::read_to_string(data("best-known.tsv")).unwrap();
    let rows = table.lines().skip(1).map(|line| line.split('\t').collect::<Vec<_>>());
    rows.map(|row| (row[0].into(), row[1].parse().unwrap())).collect()
}

#[test]
#[cfg_attr(not(has_data), ignore = "needs ACO_SIMD_DATA")]
fn every_optimal_tour_has_its_published_length() {
    let (folder, best) = (Folder::new(), best_known());
    for name in names("tsplib", ".opt.tour") {
        folder.copy(data(&format!("tsplib/{name}.tsp")), "in");
        folder.copy(data(&format!("tsplib/{name}.opt.tour")), "tour");
        assert_eq!(folder.json("eval in tour")["length"], best[&name], "{name}");
    }
}

/// One ant on each instance of the sets: a valid tour, near the best known and not below it.
fn solve_each(sets: &[&str], end: &str) {
    let (folder, best) = (Folder::new(), best_known());
    for (set, name) in
        sets.iter().flat_map(|set| names(set, end).into_iter().map(move |name| (set, name)))
    {
        folder.copy(data(&format!("{set}/{name}{end}")), "in");
        let report =
            folder.json("in --algorithm mmas --ants 1 --iterations 1 --candidates 8 -o out.tour");
        assert_eq!(report["warnings"], serde_json::json!([]), "{name}");
        assert_eq!(folder.json("eval in out.tour")["length"], report["length"], "{name}");
        let length = report["length"].as_i64().unwrap();
        assert!((best[&name]..3 * best[&name]).contains(&length), "{name}: {length}");
    }
}

#[test]
#[cfg_attr(not(has_data), ignore = "needs ACO_SIMD_DATA")]
fn every_tsplib_instance_solves() {
    solve_each(&["tsplib"], ".tsp");
    solve_each(&["atsp"], ".atsp");
}

#[test]
#[cfg_attr(not(has_data), ignore = "needs ACO_SIMD_DATA")]
fn every_instance_of_the_other_sets_solves() {
    solve_each(&["art", "national", "vlsi", "dimacs"], ".tsp");
}

#[test]
#[cfg_attr(not(has_data), ignore = "needs ACO_SIMD_DATA")]
fn every_file_from_the_wild_solves_without_flags() {
    // Each file's cities, and the length of its rows in file order by an independent calculation.
    let expected = [
        ("bare_distance_matrix.csv", 48, 157553.0),
        ("bare_xy.txt", 45, 1139.651127),
        ("belgium-n50.tsp", 50, 57.0),
        ("belgium-road-km-n50.tsp", 50, 5206.091),
        ("coursera_tsp_574_1", 574, 40219.367336),
        ("fuel_single.tsp", 12, 2758.0),
        ("msg_distance_matrix.csv", 21, 8247.6),
        ("numpy_unit_square.csv", 100, 48.216720444),
        ("smileyface-1024-stipple.tsp", 1024, 19509.0),
        ("step_input_5.csv", 512, 347392.97006),
        ("stipple_pandas.csv", 6569, 38.301534927),
        ("us_state_capitals.tsv", 50, 1058.4349663),
    ];
    assert_eq!(names("wild", "").len(), expected.len());
    let folder = Folder::new();
    for (name, cities, in_file_order) in expected {
        folder.copy(data(&format!("wild/{name}")), "in");
        let indices: String = (0..cities).map(|index| format!("{index}\n")).collect();
        fs::write(folder.path("rows"), indices).unwrap();
        let length = |line| folder.json(line)["length"].as_f64().unwrap();
        assert!((length("eval in rows") / in_file_order - 1.0).abs() < 1e-9, "{name}");
        let found = length("in --iterations 1 -o out.csv");
        assert!(found <= in_file_order, "{name}");
        assert_eq!(length("eval in out.csv"), found, "{name}");
    }
}
