use crate::*;

fn read_tour(instance: &Instance, text: impl AsRef<[u8]>) -> Result<Vec<usize>, Error> {
    instance.read_tour_from(text.as_ref(), "in.txt")
}

const SQUARE: &str = "0 0\n0 1\n1 1\n1 0\n";

#[test]
fn every_form_of_one_tour_reads_alike() {
    let forms = [
        "NAME : t\nTYPE : TOUR\nDIMENSION : 4\nTOUR_SECTION\n2\n4\n1\n3\n-1\nEOF\n",
        "TOUR_SECTION\n2 4 1 3 -1\n1 2 3 4 -1\n-1\n",
        "tour_section\r\n2 4\r\n1 3",
        "2\n4\n1\n3\n",
        "# best so far\n[2, 4, 1, 3, 2]",
        "1 3 0 2",
        "Name;CITY_ID\nb;2\nd;4\na;1\nc;3\n",
        "4\n1 3 0 2\n",
        "4\n2 4 1 3\n",
        "Path\n1\n3\n0\n2\n1\n",
        "\"stop id\"\n2\n4\n1\n3\n",
    ];
    for text in forms {
        assert_eq!(read_tour(&read(SQUARE), text).unwrap(), [1, 3, 0, 2], "{text}");
    }
}

#[test]
fn written_tours_read_back() {
    let instances = [
        "id;city_id;x;y\n70;a;0,5;0\n0;b;1;1\n9;c;2;0\n",
        "0 1 2\n1 0 3\n2 3 0\n",
        // Fuzzing found these kinds: names that start as comments do, and a title of two lines.
        "name,x,y\n\"% a\",0,0\n\"# b\",1,1\n\"```\",2,0\n",
        "\"two\nlines\",x,y\nA,0,0\n\"B\n# C\",1,1\nEOF,2,0\n",
        "NAME: a,city_id\nEDGE_WEIGHT_TYPE: ATT\nNODE_COORD_SECTION\n1 0 0 //\n2 9 9\n3 20 0\n",
    ];
    for instance in instances.map(read) {
        for format in [TourFormat::Tour, TourFormat::Csv] {
            let mut bytes = Vec::new();
            instance.write_tour(&mut bytes, format, &[2, 0, 1], false).unwrap();
            assert_eq!(read_tour(&instance, bytes).unwrap(), [2, 0, 1]);
        }
    }
}

#[test]
fn a_list_that_is_no_tour_is_refused_with_its_line() {
    let cases = [
        ("TOUR_SECTION\n1\n2\n2\n4\n", 4, "already visited on line 3"),
        ("TOUR_SECTION\n1\n2\n4\n-1\n", 4, "without city 3"),
        ("TOUR_SECTION\n1\n2\n3\n5\n", 5, "no city with the id \"5\""),
        ("TOUR_SECTION\n0\n1\n2\n3\n", 2, "no city with the id \"0\""),
        ("DIMENSION: 5\nTOUR_SECTION\n1 2 3 4\n", 1, "DIMENSION is 5"),
        ("TYPE: TOUR\n", 1, "no TOUR_SECTION"),
        ("1 2\n3 four\n", 2, "\"four\""),
        ("1 2 3 4\n1 1\n", 2, "already visited"),
        ("a;city_id\r\nx;1\r\n\r\ny;1\r\n", 4, "already visited on line 2"),
        ("5 5\n0 1 7\n", 1, "of 5 cities, but the instance has 4"),
        ("4 4\n0 1 7\n1 2 7\n", 3, "after 2 of 4 edges"),
        ("4 4\n0 1 7\n1 4 7\n", 3, "no index from 0 to 3"),
        ("4 4\n0 1 7\n0 2 7\n0 3 7\n", 4, "a third edge"),
        ("4 4\n0 1 7\n1 0 7\n2 3 7\n3 2 7\n", 1, "a cycle after 2 of 4"),
        ("", 1, "0 of 4"),
    ];
    for (text, line, cause) in cases {
        assert_names(read_tour(&read(SQUARE), text), line, cause);
    }
}

#[test]
fn a_list_of_edges_is_followed_in_its_direction() {
    for text in ["4 4\n1 3 9\n3 0 9\n0 2 9\n2 1 9\n", "4 4\n0 2 9\n0 3 9\n1 2 9\n1 3 9\n"] {
        assert_eq!(read_tour(&read(SQUARE), text).unwrap(), [0, 2, 1, 3], "{text}");
    }
}

#[test]
fn a_route_must_have_the_coordinates_of_its_ids() {
    let header = "TYPE: TSP\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n";
    let before_and_after_sorting = [
        ["x,y\n9,0\n0,0\n5,5\n".to_owned(), "x,y\n0,0\n5,5\n9,0\n".into()],
        ["(9.5, -1)\n(0, 0)\n(5, 5)\n".into(), "(0, 0)\n(5, 5)\n(9.5, -1)\n".into()],
        [format!("{header}1 9 0\n2 0 0\n3 5 5\n"), format!("{header}1 0 0\n2 5 5\n3 9 0\n")],
        ["C,0,1,2\nA,1,0,3\nB,2,3,0\n".into(), "A,0,3,1\nB,3,0,2\nC,1,2,0\n".into()],
    ];
    for [before, after] in before_and_after_sorting.map(|texts| texts.map(read)) {
        let mut route = Vec::new();
        before.write_tour(&mut route, TourFormat::Csv, &[2, 0, 1], false).unwrap();
        assert_eq!(read_tour(&before, &route).unwrap(), [2, 0, 1]);
        assert_names(read_tour(&after, &route), 2, "sorted or changed");
    }
    let instance = read("x,y\n1.23456,1e3\n2.5,0\n");
    let saved_by_a_spreadsheet = "x;y;city_id\n2,50;0;2\n1,235;1.000;1\n";
    assert_eq!(read_tour(&instance, saved_by_a_spreadsheet).unwrap(), [1, 0]);
}
