use aco_simd::Metric;

use crate::*;

/// A file whose nodes start on line 5.
fn file(metric: &str, cities: usize, nodes: &str) -> String {
    format!(
        "TYPE : TSP\nDIMENSION : {cities}\nEDGE_WEIGHT_TYPE : {metric}\nNODE_COORD_SECTION\n{nodes}"
    )
}

/// A file whose weights start on line 6.
fn explicit(layout: &str, cities: usize, weights: &str) -> String {
    format!(
        "TYPE: TSP\nDIMENSION: {cities}\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\n\
         EDGE_WEIGHT_SECTION\n{weights}\n"
    )
}

#[test]
fn each_metric_rounds_as_specified() {
    let cases = [
        ("EUC_2D", "0 0", "2.5 0", 3),
        ("EUC_2D", "0 0", "2.49 0", 2),
        ("EUC_3D", "0 0 0", "2 3 6", 7),
        ("MAN_2D", "0 0", "1.3 2.3", 4),
        ("MAN_3D", "0 0 0", "1 2 -4", 7),
        ("MAX_2D", "0 0", "3 -8.5", 9),
        ("MAX_3D", "0 0 0", "1 2 5", 5),
        ("CEIL_2D", "0 0", "1 1", 2),
        ("CEIL_2D", "0 0", "3 4", 5),
        ("ATT", "0 0", "10 0", 4),
        // A degree and a half of the equator is 166.99 km.
        ("GEO", "0 0", "0 1.30", 167),
        ("GEOM", "0 0", "0 1.5", 166_986),
        ("EUC_2D", "-1e10 0", "1e10 0", 20_000_000_000_i64),
    ];
    for (metric, a, b, distance) in cases {
        let instance = read(file(metric, 2, &format!("1 {a}\n2 {b}\nEOF\n")));
        assert_eq!(instance.tour_length(&[0, 1]).unwrap(), 2 * distance, "{metric} {b}");
    }
}

#[test]
fn all_nine_layouts_give_one_matrix() {
    let layouts = [
        ("FULL_MATRIX", "9 1 2 4 1 9 8 16 2 8 9 32 4 16 32 9"),
        ("UPPER_ROW", "1 2 4\n8 16\n32"),
        ("LOWER_ROW", "1\n2 8\n4 16 32"),
        ("UPPER_DIAG_ROW", "0 1 2 4 0 8 16 0 32 0"),
        ("LOWER_DIAG_ROW", "0 1 0 2 8 0 4 16 32 0"),
        ("UPPER_COL", "1 2 8 4 16 32"),
        ("LOWER_COL", "1 2 4 8 16 32"),
        ("UPPER_DIAG_COL", "0 1 0 2 8 0 4 16 32 0"),
        ("LOWER_DIAG_COL", "0 1 2 4 0 8 16 0 32 0"),
    ];
    for (layout, weights) in layouts {
        let instance = read(explicit(layout, 4, weights));
        // The weights are powers of two, so a path's length names its edges.
        let paths = [[0, 1, 2, 3], [1, 3, 0, 2], [2, 0, 1, 3]];
        let lengths = paths.map(|path| instance.measure(&path, true).unwrap().to_string());
        assert_eq!(lengths, ["41", "22", "19"], "{layout}");
        assert!(instance.is_symmetric());
    }
}

#[test]
fn other_programs_dialects_are_read() {
    let nodes = "1 0 0\n2 30 0\n3 30 40\n";
    let dialects = [
        format!(
            "name=t\ntype = tsp\ndimension 3\nedge_weight_type:euc_2d\nnode_coord_section:\n{nodes}eof"
        ),
        format!(
            "TYPE: TSP (by hand)\nDIMENSION: 3 cities\nUNIT: km\nEDGE_WEIGHT_TYPE: EUC_2D # flat\nNODE_COORD_SECTION\n{nodes}"
        ),
        format!("EDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n{nodes}"),
        format!("NODE_COORD_SECTION\n{nodes}EDGE_WEIGHT_TYPE: EUC_2D\nDIMENSION: 3\n"),
        file(
            "EUC_2D",
            3,
            "\n  1\t0\t0\n# a comment\n\n2 3.0e1 0 # here\n3 30 40\n-1\nEOF\nthanks\n",
        ),
        file("EUC_2D", 3, "1.0, 0.0, 0.0\n2.0, 30.0, 0.0\n3.0, 30.0, 40.0\n"),
        file("EUC_2D", 3, "1 0,5 0\n2 30,5 0\n3 30,5 40\n"),
    ];
    for text in dialects {
        let instance = read(&text);
        assert_eq!((length(&instance), ids(&instance)), ("120".into(), vec![1, 2, 3]), "{text}");
        assert!(instance.warnings().is_empty(), "{text}");
    }
}

#[test]
fn ids_and_names_are_the_users() {
    let instance = read(file("EUC_2D", 3, "70 0 0 La Roche\n0 30 0\n5 30 40 Spa\n"));
    assert_eq!(ids(&instance), [70, 0, 5]);
    assert_eq!(
        [0, 1, 2].map(|city| instance.city_name(city)),
        [Some("La Roche"), None, Some("Spa")]
    );
    assert_eq!(["0", "la roche", "5"].map(|key| instance.find_city(key).unwrap()), [1, 0, 2]);
    assert!(instance.find_city("1").is_err());
}

#[test]
fn what_is_passed_over_is_said() {
    assert_warns(&read(file("EUC_2D", 2, "1 0 0\nsecond half\n2 30 0\n")), "line 6: stray");
    assert_warns(&read(file("EUC_2D", 2, "1 0 0 7\n2 30 0 9\n")), "line 5: the metric takes 2");
    assert_warns(&read(file("EUC_2D", 2, "1 0 0\n2 30 0\nDEPOT_SECTION\n1\n")), "DEPOT_SECTION");
}

#[test]
fn a_mangled_city_is_no_stray_line() {
    assert_refused("EDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\nl2 3 4\n3 5 5\n", 4, "l2");
}

#[test]
fn decimal_weights_are_exact() {
    let instance = read(explicit("UPPER_ROW", 3, "0.1 0.2 1.125"));
    assert_eq!(
        (length(&instance), instance.tour_length(&[0, 1, 2]).unwrap()),
        ("1.425".into(), 1425)
    );
}

#[test]
fn an_asymmetric_matrix_stays_so_whatever_its_type() {
    let instance = read(explicit("FULL_MATRIX", 3, "0 1 20 30 0 2 3 40 0"));
    assert_eq!([[0, 1, 2], [2, 1, 0]].map(|tour| instance.tour_length(&tour).unwrap()), [6, 90]);
    assert_warns(&instance, "asymmetric");
}

#[test]
fn flat_rounding_names_the_flag_that_mends_it() {
    let text = file("EUC_2D", 4, "1 0 0\n2 0 0.1\n3 0.1 0.1\n4 0.1 0\n");
    let rounded = read(&text);
    assert_eq!(length(&rounded), "0");
    assert_warns(&rounded, "--metric");
    let exact = read_with(&text, &options(|o| o.metric = Some(Metric::Euclidean)));
    assert_eq!(length(&exact), "0.4");
    assert!(exact.warnings().is_empty());
}

#[test]
fn haversine_takes_geo_coordinates_as_degrees_and_minutes() {
    let haversine = options(|o| o.metric = Some(Metric::Haversine));
    let geo = read_with(file("GEO", 2, "1 0 0\n2 0 1.30\n"), &haversine);
    assert_eq!(length(&geo), length(&read("lat,lon\n0,0\n0,1.5\n")));
}

#[test]
fn damage_is_refused_with_its_line() {
    let cases = [
        (file("EUC_2D", 3, "1 0 0\n2 3 4\n"), 6, "truncated"),
        (file("EUC_2D", 3, "1 0 0\n2 3 4\n3 5"), 7, "2 coordinates"),
        (file("EUC_2D", 1, "1 0 0\n2 3 4\n"), 6, "DIMENSION of 1"),
        (file("EUC_2D", 4_000_000_000_000, "1 0 0\n"), 5, "DIMENSION"),
        (file("EUC_2D", 0, ""), 2, "DIMENSION"),
        (file("EUC_2D", 2, "1 0 0\n2 NaN 4\n"), 6, "not a finite number"),
        (file("EUC_2D", 2, "1 0 0\n2 3 1e999\n"), 6, "not a finite number"),
        (file("EUC_2D", 2, "1 0 0\n2 3 4x\n"), 6, "not a number"),
        (file("EUC_2D", 2, "1 0 0\n2.5 3 4\n"), 6, "not a whole number"),
        (file("EUC_2D", 3, "4 0 0\n2 3 4\n4 5 5\n"), 7, "already used on line 5"),
        (file("EUC_3D", 2, "1 0 0 0\n2 3 4\n"), 6, "3 coordinates"),
        (file("EUC_2D", 2, "1 0 0\n2 1e12 0\n"), 4, "--metric euclidean"),
        (file("XRAY1", 1, "1 0 0\n"), 3, "unknown EDGE_WEIGHT_TYPE"),
        (file("EUC_2D", 1, "1 0 0\nDIMENSION: 2\n"), 6, "contradicts line 2"),
        ("TYPE: CVRP\nEDGE_WEIGHT_TYPE: EUC_2D\n".into(), 1, "CVRP"),
        ("TYPE: TSP\nEDGE_WEIGHT_TYPE: EUC_2D\n".into(), 2, "no NODE_COORD_SECTION"),
        ("TYPE: TSP\nNODE_COORD_SECTION\n1 0 0\n".into(), 2, "--metric"),
        ("TYPE: TOUR\nTOUR_SECTION\n1\n".into(), 1, "a tour"),
        (explicit("UPPER_ROW", 3, "1\n2"), 7, "2 of the 3 weights"),
        (explicit("UPPER_ROW", 3, "1 2 3\n4"), 7, "more than the 3 weights"),
        (explicit("UPPER_ROW", 3, "1 2\n-3"), 7, "negative"),
        (explicit("UPPER_ROW", 3, "1 2\n-inf"), 7, "not a finite number"),
        (explicit("UPPER_ROW", 3, "1 2\n-1"), 7, "2 of the 3 weights"),
        (explicit("SPIRAL", 3, "1 2 3"), 4, "unknown EDGE_WEIGHT_FORMAT"),
        (explicit("FULL_MATRIX", 20_000, "0 1"), 6, "truncated"),
        (explicit("FULL_MATRIX", 1_000_000, "0 1"), 2, "at least 500.0 GB"),
    ];
    for (text, line, cause) in cases {
        assert_refused(text, line, cause);
    }
}

#[test]
fn fixed_edges_must_fit_one_tour() {
    let with = |edges| {
        file(
            "EUC_2D",
            4,
            &format!("1 0 0\n2 0 9\n3 9 9\n4 9 0\nFIXED_EDGES_SECTION\n{edges}\n-1\n"),
        )
    };
    let instance = read(with("1 3\n3 1"));
    assert_eq!(instance.missing_fixed_edge(&[0, 1, 2, 3], false), Some([0, 2]));
    assert_eq!(instance.missing_fixed_edge(&[0, 1, 3, 2], false), None);
    assert_eq!(instance.missing_fixed_edge(&[0, 1, 3, 2], true), Some([0, 2]));
    assert_eq!(read(with("1 2\n3 4\n2 3\n4 1")).missing_fixed_edge(&[3, 2, 1, 0], false), None);
    assert_refused(with("1 2\n2 3\n3 1"), 12, "closes a cycle");
    assert_refused(with("1 2\n1 3\n1 4"), 12, "one too many at city 1");
    assert_refused(with("2 2"), 10, "itself");
    assert_refused(with("1 9"), 10, "no city has the id");
    assert_refused(with("1 2\n3"), 11, "second city");
}

#[test]
fn only_the_listed_edges_exist() {
    let square = file("EUC_2D", 4, "1 0 0\n2 30 0\n3 30 40\n4 0 40\n");
    let graph = |format: &str, edges: &str| {
        format!("{square}EDGE_DATA_FORMAT: {format}\nEDGE_DATA_SECTION\n{edges}")
    };
    let forms = [
        graph("EDGE_LIST", "1 3\n3 2\n2 4\n4 1\n-1\n"),
        graph("ADJ_LIST", "1 3 4 -1\n2 3 4 -1\n-1\n"),
        graph("EDGE_LIST", "1 3 45\n3 2 45\n2 4 45\n4 1 45\n-1\n"),
        explicit("UPPER_ROW", 4, "-1 50 40\n40 50\nNA"),
    ];
    assert_all(&forms, |instance| {
        instance.tour_length(&[0, 2, 1, 3]).is_ok_and(|length| length == 180)
            && instance.tour_length(&[0, 1, 2, 3]).is_err()
            && instance.warnings().is_empty()
    });
    let cycle = "TYPE: HCP\nDIMENSION: 3\nEDGE_DATA_FORMAT: EDGE_LIST\nEDGE_DATA_SECTION\n1 2\n2 3\n3 1\n-1\n";
    assert_eq!(length(&read(cycle)), "3");
    assert_refused(cycle.replace("HCP", "TSP"), 8, "to measure the edges by");
    assert_refused(graph("EDGE_LIST", "1 3\n3 9\n"), 12, "no city has the id \"9\"");
    assert_refused(graph("EDGE_LIST", "1 3 2\n3 2 4\n2 4\n"), 11, "others have none");
    assert_refused(graph("ADJ_LIST", "1 3 4 -1\n2 3\n"), 12, "truncated");
}

#[test]
fn plane_coordinates_that_look_like_degrees_get_a_warning() {
    let cities = file("EUC_2D", 3, "1 40.71 -74.01\n2 34.05 -118.24\n3 47.61 -102.33\n");
    assert_warns(&read(cities), "--metric haversine");
}
