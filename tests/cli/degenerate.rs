//! Instances whose best tour is plain to see, and that trip solvers up.

use crate::*;

#[track_caller]
fn assert_solves(instance: &str, length: i64) {
    let folder = Folder::with("in", instance);
    let length = length.to_string();
    for flags in ENGINES.into_iter().chain(["", "--algorithm mmas --iterations 5 --candidates 0"]) {
        assert_eq!(folder.run(&format!("in {flags} --quiet --output out.tour")), length, "{flags}");
        assert_eq!(folder.run("eval in out.tour --quiet"), length, "{flags}");
    }
}

#[test]
fn one_to_four_cities() {
    let corners = [[0, 0], [30, 40], [30, 0], [0, 40]];
    for (cities, length) in [(1, 0), (2, 100), (3, 120), (4, 140)] {
        assert_solves(&tsplib(corners[..cities].to_vec()), length);
    }
}

#[test]
fn points_on_a_line_around_the_lane_counts() {
    for cities in [5, 8, 15, 16, 17, 31, 32, 33, 34, 65] {
        // 37 is coprime to each count, so the places are a shuffle.
        let points = (0..cities).map(|city| city * 37 % cities).map(|place| [3 * place, 4 * place]);
        assert_solves(&tsplib(points), 10 * (cities - 1));
    }
}

#[test]
fn all_points_equal() {
    assert_solves(&tsplib([[7, 7]; 100]), 0);
    assert_solves(&"7.5,7.5\n".repeat(100), 0);
}

#[test]
fn more_duplicates_than_lanes() {
    assert_solves(&tsplib([[0, 0], [30, 40], [30, 0], [0, 40]].repeat(40)), 140);
}

#[test]
fn coordinates_near_ten_billion() {
    const FAR: i64 = 10_000_000_000;
    let ring = [[0, 0], [2, 2], [1, 0], [0, 2], [2, 0], [1, 2], [0, 1], [2, 1]];
    assert_solves(&tsplib(ring.map(|point| point.map(|step| FAR + 10 * step))), 80);
    assert_solves(&tsplib(ring.map(|point| point.map(|step| FAR * (step - 1)))), 8 * FAR);
}

#[test]
fn a_matrix_of_one_way_streets() {
    let row = |from| {
        (0..7).map(move |to| {
            if to == (from + 3) % 7 {
                "1 "
            } else if to == from {
                "0 "
            } else {
                "50 "
            }
        })
    };
    let matrix: String = (0..7).flat_map(|from| row(from).chain(["\n"])).collect();
    let folder = Folder::with("in", &matrix);
    for flags in ENGINES {
        assert_eq!(folder.run(&format!("in {flags} --start 1 --quiet --output out.tour")), "7");
        assert_eq!(folder.tour("out.tour"), [1, 4, 7, 3, 6, 2, 5]);
    }
}
