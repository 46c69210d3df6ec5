//! The command on every public file.

use std::fs;

use libtest_mimic::Trial;

use crate::common::Folder;
use crate::files::{best_known, names, needing, path};

const SETS: [(&str, &str); 6] = [
    ("tsplib", ".tsp"),
    ("atsp", ".atsp"),
    ("art", ".tsp"),
    ("national", ".tsp"),
    ("vlsi", ".tsp"),
    ("dimacs", ".tsp"),
];

/// Files as other projects have saved them, which `scripts/download.py` does not supply. Each has its
/// cities, and the length of its rows in file order by an independent calculation.
const WILD: [(&str, usize, f64); 12] = [
    ("wild/bare_distance_matrix.csv", 48, 157553.0),
    ("wild/bare_xy.txt", 45, 1139.651127),
    ("wild/belgium-n50.tsp", 50, 57.0),
    ("wild/belgium-road-km-n50.tsp", 50, 5206.091),
    ("wild/coursera_tsp_574_1", 574, 40219.367336),
    ("wild/fuel_single.tsp", 12, 2758.0),
    ("wild/msg_distance_matrix.csv", 21, 8247.6),
    ("wild/numpy_unit_square.csv", 100, 48.216720444),
    ("wild/smileyface-1024-stipple.tsp", 1024, 19509.0),
    ("wild/step_input_5.csv", 512, 347392.97006),
    ("wild/stipple_pandas.csv", 6569, 38.301534927),
    ("wild/us_state_capitals.tsv", 50, 1058.4349663),
];

pub fn trials() -> Vec<Trial> {
    let mut trials = Vec::new();
    for name in names("tsplib", ".opt.tour") {
        trials.push(the_optimal_tour_has_its_published_length(name));
    }
    for (set, end) in SETS {
        for name in names(set, end) {
            trials.push(one_ant_finds_a_fair_tour(&format!("{set}/{name}{end}"), name));
        }
    }
    for (file, cities, in_file_order) in WILD {
        trials.push(a_file_from_the_wild_solves_without_flags(file, cities, in_file_order));
    }
    trials
}

fn the_optimal_tour_has_its_published_length(name: String) -> Trial {
    let files = [".opt.tour", ".tsp"].map(|end| format!("tsplib/{name}{end}"));
    let [tour, instance] = files.clone();
    needing("the_optimal_tour_has_its_published_length", &[&files[0], &files[1]], move || {
        let folder = Folder::new();
        folder.copy(path(&instance), "in");
        folder.copy(path(&tour), "tour");
        assert_eq!(folder.json("eval in tour")["length"], best_known(&name));
    })
}

/// The tour must be valid, near the best known and not below it.
fn one_ant_finds_a_fair_tour(file: &str, name: String) -> Trial {
    let instance = file.to_owned();
    needing("one_ant_finds_a_fair_tour", &[file], move || {
        let folder = Folder::new();
        folder.copy(path(&instance), "in");
        let report =
            folder.json("in --algorithm mmas --ants 1 --iterations 1 --candidates 8 -o out.tour");
        assert_eq!(report["warnings"], serde_json::json!([]));
        assert_eq!(folder.json("eval in out.tour")["length"], report["length"]);
        let (length, best) = (report["length"].as_i64().unwrap(), best_known(&name));
        assert!((best..3 * best).contains(&length), "{length} for {best}");
    })
}

fn a_file_from_the_wild_solves_without_flags(
    file: &'static str,
    cities: usize,
    in_file_order: f64,
) -> Trial {
    needing("a_file_from_the_wild_solves_without_flags", &[file], move || {
        let folder = Folder::new();
        folder.copy(path(file), "in");
        let indices: String = (0..cities).map(|index| format!("{index}\n")).collect();
        fs::write(folder.path("rows"), indices).unwrap();
        let length = |line| folder.json(line)["length"].as_f64().unwrap();
        assert!((length("eval in rows") / in_file_order - 1.0).abs() < 1e-9);
        let found = length("in --iterations 1 -o out.csv");
        assert!(found <= in_file_order, "{found}");
        assert_eq!(length("eval in out.csv"), found);
    })
}
