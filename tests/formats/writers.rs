use serde_json::{Value, json};

use crate::*;

fn bytes(instance: &Instance, format: TourFormat, tour: &[usize], open: bool) -> Vec<u8> {
    let mut bytes = Vec::new();
    instance.write_tour(&mut bytes, format, tour, open).unwrap();
    bytes
}

fn text(instance: &Instance, format: TourFormat, tour: &[usize], open: bool) -> String {
    String::from_utf8(bytes(instance, format, tour, open)).unwrap()
}

/// The commands of a drawing's one path.
fn path(svg: &str) -> Vec<&str> {
    assert_eq!(svg.matches("<path").count(), 1);
    svg.split(" d=\"").nth(1).unwrap().split('"').next().unwrap().lines().collect()
}

#[test]
fn a_tour_file_has_the_users_ids_and_no_line_of_theirs() {
    let name = "a\nTYPE : TSP.csv";
    let table = &b"id,x,y\n70,0,0\n0,3,4\n"[..];
    let instance = Instance::read_from(table, name, &ReadOptions::default()).unwrap();
    assert_eq!(
        text(&instance, TourFormat::Tour, &[1, 0], false),
        "NAME : a TYPE : TSP\nCOMMENT : Length = 10\nTYPE : TOUR\nDIMENSION : 2\nTOUR_SECTION\n0\n70\n-1\nEOF\n"
    );
}

#[test]
fn a_table_has_the_users_rows_with_legs_and_totals() {
    let instance = read("Name,X,Y,Note\nA,0,0\n\"B, Ltd\",0.30,0,late\nC,0.3,0.4\n");
    let rows = "Name,X,Y,Note,city_id,leg_to_next,running_total\nC,0.3,0.4,,3,0.4,0.4\n\"B, Ltd\",0.30,0,late,2,0.3,0.7\n";
    assert_eq!(
        text(&instance, TourFormat::Csv, &[2, 1, 0], false),
        format!("{rows}A,0,0,,1,0.5,1.2\n")
    );
    assert_eq!(
        text(&instance, TourFormat::Csv, &[2, 1, 0], true),
        format!("{rows}A,0,0,,1,0,0.7\n")
    );
}

#[test]
fn a_table_keeps_the_habits_of_the_users_spreadsheet() {
    assert_eq!(
        text(&read("\u{feff}0;0\n1,5;0\n"), TourFormat::Csv, &[0, 1], false),
        "\u{feff}x;y;city_id;leg_to_next;running_total\n0;0;1;1,5;1,5\n1,5;0;2;1,5;3\n"
    );
}

#[test]
fn no_cell_becomes_a_formula() {
    let instance = read("=a,x,y\n=1+1,-1,0\n@b,+2,0\n-c,3,0\n\" +d\",4,0\n");
    let table = text(&instance, TourFormat::Csv, &[0, 1, 2, 3], true);
    let starts: Vec<_> =
        table.lines().map(|line| line.split(',').take(2).collect::<Vec<_>>().join(" ")).collect();
    assert_eq!(starts, ["'=a x", "'=1+1 -1", "'@b +2", "'-c 3", "'+d 4"]);
}

#[test]
fn a_drawing_is_one_upright_path_with_its_title_escaped() {
    let instance =
        read("NAME: <b>&\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 20 0\n3 0 10\n");
    let svg = text(&instance, TourFormat::Svg, &[0, 1, 2], false);
    assert!(
        svg.contains("<title>&lt;b&gt;&amp;</title>") && svg.contains(r#"viewBox="0 0 1000 520""#)
    );
    let stops = ["M20.000 500.000", "L980.000 500.000", "L20.000 20.000"];
    assert_eq!(path(&svg), [&stops[..], &["Z"]].concat());
    assert_eq!(path(&text(&instance, TourFormat::Svg, &[0, 1, 2], true)), stops);
}

#[test]
fn a_map_has_north_up_and_no_seam_at_the_date_line() {
    let svg = text(&read("lat,lon\n-1,179\n1,-179\n"), TourFormat::Svg, &[0, 1], true);
    assert_eq!(path(&svg), ["M20.000 980.000", "L980.000 20.000"]);
    let round_the_world = read("lat,lon\n0,0\n0,110\n0,-110\n");
    let svg = text(&round_the_world, TourFormat::Svg, &[0, 1, 2], false);
    assert_eq!(path(&svg).iter().filter(|command| command.starts_with('M')).count(), 2);
}

#[test]
fn a_picture_is_inked_along_the_tour() {
    let png = bytes(&read("0 0\n20 0\n0 10\n"), TourFormat::Png, &[2, 0, 1], true);
    let mut reader = png::Decoder::new(std::io::Cursor::new(png)).read_info().unwrap();
    let mut grey = vec![0; reader.output_buffer_size().unwrap()];
    let frame = reader.next_frame(&mut grey).unwrap();
    assert_eq!((frame.width, frame.height), (1000, 520));
    // The bottom edge, the left edge, the top edge, and the closing leg that an open path lacks.
    let shades = [(500, 500), (20, 260), (500, 20), (500, 260)].map(|(x, y)| grey[y * 1000 + x]);
    assert_eq!(shades, [0, 0, 255, 255]);
}

#[test]
fn geojson_has_longitude_first_and_is_cut_at_the_date_line() {
    let instance = read("name,lat,lon\n\"A \"\"1\"\"\\\",0,179\nB,10,181\n");
    let map: Value =
        serde_json::from_slice(&bytes(&instance, TourFormat::GeoJson, &[0, 1], true)).unwrap();
    let lines = json!([[[179.0, 0.0], [180.0, 5.0]], [[-180.0, 5.0], [-179.0, 10.0]]]);
    assert_eq!(
        map["features"][0]["geometry"],
        json!({"type": "MultiLineString", "coordinates": lines})
    );
    assert_eq!(map["features"][1]["properties"], json!({"order": 1, "id": 1, "name": "A \"1\"\\"}));
    assert_eq!(map["features"][2]["geometry"]["coordinates"], json!([-179.0, 10.0]));
}

#[test]
fn one_place_can_be_written_in_every_format() {
    let instance = read("lat,lon\n90,0\n");
    for &format in TourFormat::ALL {
        for open in [false, true] {
            let written = bytes(&instance, format, &[0], open);
            assert!(!written.is_empty() && !String::from_utf8_lossy(&written).contains("NaN"));
        }
    }
}

#[test]
fn a_format_needs_its_coordinates() {
    let refusal = |format: TourFormat, text| format.check(&read(text)).unwrap_err().with_flags();
    assert!(refusal(TourFormat::Png, "0 1 2\n1 0 3\n2 3 0\n").contains("only distances"));
    assert!(refusal(TourFormat::GeoJson, "0 0\n1 1\n").contains("--metric haversine"));
}

#[test]
fn no_formula_starts_at_another_separator() {
    let instance =
        read("n,x,y\na;=1+1;,0,0\n\"b\t@c\",1,0\n\"d, -e\",2,0\n\"f;\"\"+g\",3,0\nh;-4,4,0\n");
    let table = text(&instance, TourFormat::Csv, &[0, 1, 2, 3, 4], true);
    assert_eq!(names(&read(table)), ["a;'=1+1;", "b\t'@c", "d, '-e", "f;\"'+g", "h;-4"]);
}

#[test]
fn a_table_that_is_solved_again_keeps_its_columns() {
    let instances = [
        "name,x,y\nA,0,0\nB,3,0\nC,3,4\n",
        "city_id,x,y\n7,0,0\n8,3,0\n9,3,4\n",
        "name,location\nA,\"-10.25, -30.5\"\nB,\"60.25, -20.5\"\nC,\"5.25, 1.5\"\n",
        "lat,lon\n-10°15′,-30°30′\n60°15′,-20°30′\n5°15′,1°30′\n",
        "x,y\n-1mm,0mm\n3mm,0mm\n3mm,4mm\n",
    ];
    for instance in instances.map(read) {
        let first = text(&instance, TourFormat::Csv, &[2, 0, 1], false);
        assert_eq!(text(&read(&first), TourFormat::Csv, &[0, 1, 2], false), first);
    }
}

#[test]
fn a_huge_drawing_is_split_into_paths_that_join_up() {
    let points: Vec<_> = (0..500_001).map(|i| [f64::from(i % 1000), f64::from(i / 1000)]).collect();
    let instance = Instance::from_points(&points, aco_simd::Metric::Euclidean).unwrap();
    let svg = text(&instance, TourFormat::Svg, &(0..points.len()).collect::<Vec<_>>(), false);
    let paths: Vec<_> = svg.split(" d=\"").skip(1).map(|d| d.split('"').next().unwrap()).collect();
    assert!(paths.iter().all(|path| path.len() < 100_000));
    assert_eq!(paths.iter().map(|path| path.matches('L').count()).sum::<usize>(), points.len());
    for (path, next) in paths.iter().zip(paths.iter().cycle().skip(1)) {
        assert_eq!(path.lines().last().unwrap()[1..], next.lines().next().unwrap()[1..]);
    }
}

#[test]
fn maps_read_back_and_hold_the_route() {
    let instance = read("name,lat,lon\n<A&B>,60,339.5\nC,-10.25,30\n");
    for format in [TourFormat::GeoJson, TourFormat::Gpx, TourFormat::Kml] {
        let again = read(bytes(&instance, format, &[0, 1], false));
        assert!(is_two_places(&again) && names(&again) == ["<A&B>", "C"], "{format:?}");
    }
    let route = options(|o| o.sheet = Some("route".into()));
    let gpx = read_with(bytes(&instance, TourFormat::Gpx, &[1, 0], false), &route);
    assert_eq!(names(&gpx), ["C", "<A&B>", "C"]);
    let kml = text(&instance, TourFormat::Kml, &[1, 0], true);
    assert!(kml.contains("<coordinates>\n30,-10.25\n-20.5,60\n</coordinates>"), "{kml}");
}

#[test]
fn no_map_gets_a_latitude_beyond_a_pole() {
    let instance = read("EDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 10 20\n2 120.30 20\n");
    for format in [TourFormat::GeoJson, TourFormat::Gpx, TourFormat::Kml] {
        let error = instance.write_tour(Vec::new(), format, &[0, 1], false).unwrap_err();
        assert!(error.to_string().contains("±90 degrees, and that of city 2"), "{error}");
    }
}
