use aco_simd::{Format, Metric};

use crate::*;

/// The lengths of three paths, which tell the six edges of the test matrix apart.
fn paths(instance: &Instance) -> [String; 3] {
    [[0, 1, 2, 3], [1, 3, 0, 2], [2, 0, 1, 3]]
        .map(|p| instance.measure(&p, true).unwrap().to_string())
}

#[test]
fn every_form_of_one_matrix_reads_alike() {
    let forms = [
        "0,1.5,2,4\n1.5,0,8,16\n2,8,0,32\n4,16,32,0\n",
        "4\n0 1.5 2 4\n1.5 0 8 16\n2 8 0 32\n4 16 32 0\n",
        "999 1.5 2 4\n1.5 999 8 16\n2 8 999 32\n4 16 32 999\n",
        "-,1.5,2,4\n1.5,-,8,16\n2,8,-,32\n4,16,32,-\n",
        ",1.5,2,4\n1.5,0,8,16\n2,8,0,32\n4,16,32,0\n",
        "inf,1.5,2,4\n1.5,inf,8,16\n2,8,inf,32\n4,16,32,inf\n",
        "Road distances\n;A;B;C;D\nA;-;1,5;2;4\nB;1,5;-;8;16\nC;2;8;-;32\nD;4;16;32;-\n",
        "from/to,W,X,Y,Z\nW,,1.5,2,4\nX,1.5,,8,16\nY,2,8,,32\nZ,4,16,32,\n",
        "A B C D\nA 0 1.5 2 4\nB 1.5 0 8 16\nC 2 8 0 32\nD 4 16 32 0\n",
        "A,B,C,D\n0,1.5,2,4\n1.5,0,8,16\n2,8,0,32\n4,16,32,0\n",
        "A,0,1.5,2,4\nB,1.5,0,8,16\nC,2,8,0,32\nD,4,16,32,0\n",
        ",0,1,2,3\n0,0,1.5,2,4\n1,1.5,0,8,16\n2,2,8,0,32\n3,4,16,32,0\n",
        "0,1,2,3\n0,1.5,2,4\n1.5,0,8,16\n2,8,0,32\n4,16,32,0\n",
        "1,0,1.5,2,4\n2,1.5,0,8,16\n3,2,8,0,32\n4,4,16,32,0\n",
        ",V1,V2,V3,V4\n1,0,1.5,2,4\n2,1.5,0,8,16\n3,2,8,0,32\n4,4,16,32,0\n",
        ",D,C,B,A\nA,4,2,1.5,0\nB,16,8,0,1.5\nC,32,0,8,2\nD,0,32,16,4\n",
        "0\n1.5,0\n2,8,0\n4,16,32,0\n",
        "0,1.5,2,4\n,0,8,16\n,,0,32\n,,,0\n",
        ",A,B,C,D\nA\nB,1.5\nC,2,8\nD,4,16,32\n",
        ",A,B,C,D\nA,,1.5,2,4\nB,,,8,16\nC,,,,32\nD\n",
    ];
    for text in forms {
        let instance = read(text);
        assert_eq!(paths(&instance), ["41.5", "22", "19.5"], "{text}");
        assert!(instance.is_symmetric(), "{text}");
    }
}

#[test]
fn labels_become_ids_or_names() {
    assert_eq!(ids(&read(",7,3,9\n7,0,1,2\n3,1,0,4\n9,2,4,0\n")), [7, 3, 9]);
    let named = read(",Ely,Ayr\nEly,0,5\nAyr,5,0\n");
    assert_eq!((named.city_name(1), length(&named).as_str()), (Some("Ayr"), "10"));
}

#[test]
fn distances_are_not_taken_for_labels() {
    assert_eq!(length(&read("-,7,3,9\n7,-,1,2\n3,1,-,4\n9,2,4,-\n")), "21");
    let blank = read(",7,3,9\n7,,1,2\n3,1,,4\n9,2,4,\n");
    assert_eq!(length(&blank), "21");
    assert_warns(&blank, "corner");
    assert_eq!(ids(&read("id,7,3,9\n7,,1,2\n3,1,,4\n9,2,4,\n")), [7, 3, 9]);
    assert_refused("oops,1.5,2,4\n1.5,0,8,16\n2,8,0,32\n4,16,32,0\n", 1, "--format matrix");
}

#[test]
fn rows_are_where_a_leg_starts() {
    let instance = read("0,1,20\n30,0,2\n3,40,0\n");
    assert_eq!([[0, 1, 2], [2, 1, 0]].map(|tour| instance.tour_length(&tour).unwrap()), [6, 90]);
    assert!(instance.description().contains("asymmetric"));
}

#[test]
fn long_fractions_and_huge_barriers_keep_the_true_length() {
    let thirds = read("0,0.333333333333333,1\n0.333333333333333,0,1\n1,1,0\n");
    assert_eq!(length(&thirds), "2.33333333333");
    let barred = read("0,1.25,1e9\n1e9,0,1.25\n1.25,1e9,0\n");
    assert_eq!((length(&barred), barred.tour_length(&[0, 1, 2]).unwrap()), ("3.75".into(), 375));
    let drowned = read("0,1,1e30\n1e30,0,1\n1,1e30,0\n");
    assert_eq!(length(&drowned), "3");
    assert_warns(&drowned, "forbidden edges");
}

#[test]
fn damage_is_refused_with_its_line() {
    let cases = [
        ("0,1,2,4\n1,0,8,16\n2,8,0,32\n", 3, "3 rows, but 4 columns"),
        ("0,1,2,4\n1,0,8\n2,8,0,32\n4,16,32,0\n", 2, "column 4: a number is missing"),
        ("0,1,2,4\n1,0,8,16,5\n2,8,0,32\n4,16,32,0\n", 2, "more distances"),
        ("0,1,2,4\n1,0,8,16\n2,8,0,-32\n4,16,32,0\n", 3, "negative"),
        ("0,1,2,4\n1,0,8,16\n2,8,0,32\n4,inf,32,0\n", 4, "not a finite number"),
        (",A,B,C\nA,0,1,2\nB,1,0,far\nC,2,3,0\n", 3, "not a number"),
        (",A,B,C,D\nA,0,1,1,1\nB,1,0,1,1\nC,1,1,0,1\nD,1,1,1,0\nSum,3,3,3,3\n", 6, "5 rows"),
        (",B,A,E,D\nA,0,1,2,4\nB,1,0,8,16\nC,2,8,0,32\nD,4,16,32,0\n", 1, "labels"),
    ];
    for (text, line, cause) in cases {
        assert_refused(text, line, cause);
    }
    let flat = options(|o| o.metric = Some(Metric::Euclidean));
    assert!(try_read("0,1,2\n1,0,3\n2,3,0\n", &flat).unwrap_err().to_string().contains("--metric"));
}

#[test]
fn a_filled_diagonal_needs_the_flag() {
    let text = "5,1.5,2,4\n1.5,6,8,16\n2,8,7,32\n4,16,32,3\n";
    assert_refused(text, 1, "--format matrix");
    let instance = read_with(text, &options(|o| o.format = Some(Format::Matrix)));
    assert_eq!(paths(&instance), ["41.5", "22", "19.5"]);
}
