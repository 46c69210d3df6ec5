use aco_simd::{DecimalMark, Format, Metric};

use crate::*;

fn kilometres(instance: &Instance) -> f64 {
    assert_eq!(instance.unit(), Some("km"));
    length(instance).parse().unwrap()
}

#[test]
fn every_form_of_one_table_reads_alike() {
    // A rectangle of 1.5 by 2.
    let forms = [
        "0,0\n1.5,0\n1.5,2\n0,2\n",
        "0 0\n  1.5   0\n1.5\t2\n0 2",
        "0\t0\n1.5\t0\n1.5\t2\n0\t2\n",
        "0;0\n1,5;0\n1,5;2\n0;2\n",
        "0;0\n1.5;0\n1.5;2\n0;2\n",
        "0 0\n1,5 0\n1,5 2\n0 2\n",
        "0,0 0,0\n1,5 0,0\n1,5 2,0\n0,0 2,0\n",
        "0|0\n1.5|0\n1.5|2\n0|2\n",
        "0, 0\n1.5, 0\n1.5, 2\n0, 2\n",
        "\"0\",\"0\"\n\"1,5\",\"0\"\n\"1,5\",\"2\"\n\"0\",\"2\"\n",
        "sep=;\nx;y\n0;0\n1,5;0\n1,5;2\n0;2\n",
        "4\n0 0\n1.5 0\n1.5 2\n0 2\n",
        "x y\n4\n0 0\n1.5 0\n1.5 2\n0 2\nEOF\n",
        "1 0 0\n2 1.5 0\n3 1.5 2\n4 0 2\n",
        "X,Y\n0,0\n1.5,0\n1.5,2\n0,2\n",
        "east,north\n0,0\n1.5,0\n1.5,2\n0,2\n",
        "Y (mm),weight,X (mm)\n0,7,0\n0,8,1.5\n2,,1.5\n2,1,0\n",
        "name,posX,posY,note\nA,0,0\nB,1.5,0,\"two\nlines\"\n\"C, \"\"the\"\" third\",1.5,2\nD,0,2,,\n",
        "Stops for 2031, week 12\n\nx,y\n0,0\n,\n1.5,0\n\n1.5,2\n# late\n0,2\n,,\n",
        "```\n### Week 12\n0,0\n1.5,0\n1.5,2\n0,2\n```\n",
        "Stops\n0,0\n1.5,0\n1.5,2\n0,2\n",
        "Drill run 7 of 12\nx y\n0 0\n1.5 0\n1.5 2\n0 2\n",
        "# y,w,x\n0,5,0\n0,5,1.5\n2,5,1.5\n2,5,0\n",
        "x,y\n0,0\n1.5,0\nx,y\n1.5,2\n0,2\n",
        ",,\n,x,y\n,0,0\n,1.5,0\n,1.5,2\n,0,2\n",
        "\"x\" \"y\"\n\"1\" 0 0\n\"2\" 1.5 0\n\"3\" 1.5 2\n\"4\" 0 2\n",
        "New York 0 0\nRome 1.5 0\nRio de Janeiro 1.5 2\nOslo 0 2\n",
        "0 0 # home\n1.5 0\n1.5 2\n0 2\n",
        "x;y\n1.000;0\n1.001,5;0\n1.001,5;2\n1.000;2\n",
        "x,y\n\"1,000.0\",0\n\"1,001.5\",0\n\"1,001.5\",2\n\"1,000.0\",2\n",
        "x,y\n1e10,1e10\n10000000001.5,1e10\n10000000001.5,10000000002\n1e10,10000000002\n",
        "x,y\n0mm,0mm\n1.5mm,0mm\n1.5 mm,2 mm\n0mm,2mm\n",
        "0 mm;0 mm\n1,5 mm;0 mm\n1,5 mm;0,2 cm\n0 mm;2 mm\n",
        "hole,x,y\n,[mm],[cm]\nA,0,0\nB,1.5,0\nC,1.5,0.2\nD,0,0.2\n",
        "A,0,0,5 min\nB,1.5,0,7 min\nC,1.5,2,9 min\nD,0,2,4 min\n",
        "0,1\n0.0,0.0\n1.5,0.0\n1.5,2.0\n0.0,2.0\n",
        "0,1,2\nA,0,0\nB,1.5,0\nC,1.5,2\nD,0,2\n",
        "x,y,z_order\n0,0,9\n1.5,0,3\n1.5,2,7\n0,2,1\n",
        "id,x,y\n1,0,0\n2,1.5,0\n3,1.5,2\n4,0,2\nTotal,3,4\nMean,0.75,1\n",
        "name,x,y,load\nSum,3,4,20\nA,0,0,5\nB,1.5,0,5\nC,1.5,2,5\nD,0,2,5\n",
        "name,x,y,load\nA,0,0,5\nB,1.5,0,5\nC,1.5,2,5\nD,0,2,5\nTotal,,,20\n",
        "x,y\n0,0\n1.5,0\n1.5,2\n0,2\n\nSource: the survey of May\n",
        "name,x,y\n\"A\n1 2\",0,0\n\"B\n\n# 3 4\",1.5,0\n\"C\n5 6\",1.5,2\n\"D\n7 8\",0,2\n",
        "| x | y |\n|---|---|\n| 0 | 0 |\n| 1.5 | 0 |\n| 1.5 | 2 |\n| 0 | 2 |\n",
        "(0, 0)\n(1.5, 0)\n(1.5, 2)\n(0, 2)\n",
        "name;xy\nA;0 0\nB;1.5 0\nC;1.5 2\nD;0 2\n",
        "geometry\nPOINT (0 0)\nPOINT (1.5 0)\nPOINT (1.5 2)\nPOINT (0 2)\n",
        "name,demand,a,b\nA,7,0,0\nB,3,1.5,0\nC,9,1.5,2\nD,1,0,2\n",
        "x,y,side,facing\n0,0,N,E\n1.5,0,S,W\n1.5,2,N,W\n0,2,S,E\n",
        "name,x,y\n,-,-\nA,0,0\nB,1.5,0\nC,1.5,2\nD,0,2\nSumme,3,4\nTotal,6,8\n",
        "x,y\n0\",0\"\n1.5\",0\"\n1.5\",2\"\n0\",2\"\n",
        "\"0.0, 0\"\n\"1.5, 0\"\n\"1.5, 2\"\n\"0.0, 2\"\n",
        "id,x,y\n1,1,1\n2,2.5,1\n3,2.5,3\n4,1,3\n,7,8\n",
        "x,y,start,end\n0,0,1,2\n1.5,0,2,3\n1.5,2,3,4\n0,2,4,1\n",
    ];
    assert_all(&forms, |instance| length(instance) == "7" && ids(instance) == [1, 2, 3, 4]);
}

#[test]
fn lengths_are_true_at_any_scale() {
    assert_eq!(length(&read("0,0\n0,0.1\n0.1,0.1\n0.1,0\n")), "0.4");
    assert_eq!(length(&read("0,0\n1,1\n")), "2.82842712475");
    assert_eq!(length(&read("0,0\n3e-12,4e-12\n")), "0.00000000001");
    assert_eq!(length(&read("0,0\n3e15,4e15\n")), "10000000000000000");
    assert_eq!(length(&read("x,y,z\n0,0,0\n2,3,6\n")), "14");
    assert_eq!(length(&read("5,7\n")), "0");
    assert_eq!(length(&read("star_x,star_y,star_z\n0,0,0\n2,3,6\n")), "14");
    assert_eq!(length(&read("x;y\n1.200;0\n900;400\n")), "1000");
    assert_eq!(length(&read("x,y\n1.200,0\n1.200,400\n")), "800");
    let manhattan = options(|o| o.metric = Some(Metric::Manhattan));
    assert_eq!(length(&read_with("0,0\n0.3,0.4\n", &manhattan)), "1.4");
}

#[test]
fn ids_come_from_an_id_column() {
    assert_eq!(ids(&read(",x,y\n0,1,1\n1,2,5\n")), [0, 1]);
    assert_eq!(ids(&read(",0,1\n0,1.5,1\n1,2,5\n2,4,4\n")), [0, 1, 2]);
    assert_eq!(ids(&read(",x,y,Stop ID\n0,1,1,70\n1,2,5,9\n")), [70, 9]);
    assert_eq!(ids(&read("2 1.5 1\n3 2 5\n1 4 4\n4 8 9\n")), [2, 3, 1, 4]);
    assert_eq!(ids(&read("demand,x,y\n70,1,1\n9,2,5\n")), [1, 2]);
    assert_eq!(ids(&read("x,,y\n1,70,1\n2,9,5\n")), [1, 2]);
    assert_eq!(ids(&read("3 5 5\n4 7 6\n7 6 6\n12 1 3\n19 8 4\n")), [3, 4, 7, 12, 19]);
    assert_eq!(ids(&read("70 1.5 1\n9 2 5.5\n")), [70, 9]);
    let repeated = read("id,x,y\n7,1,1\n7,2,5\n");
    assert_eq!(ids(&repeated), [1, 2]);
    assert_warns(&repeated, "line 3: the id \"7\" is used twice");
}

#[test]
fn cities_are_found_by_any_text_but_never_by_a_coordinate() {
    let instance = read("code,name,x,y\nA1,Ely,7,7\nB2,Ayr,8,9\nC3,Ayr,1,4\n");
    assert_eq!(instance.city_name(0), Some("Ely"));
    assert_eq!(["ELY", "B2", "3"].map(|key| instance.find_city(key).unwrap()), [0, 1, 2]);
    assert!(instance.find_city("Ayr").unwrap_err().to_string().contains("2 or 3"));
    assert!(instance.find_city("7").is_err());
}

#[test]
fn great_circles_hold_across_the_date_line_and_the_pole() {
    let degree = 6371.0088 * std::f64::consts::PI / 180.0;
    let haversine = options(|o| o.metric = Some(Metric::Haversine));
    let cases = [
        (read("lat,lon\n0,179.5\n0,-179.5\n"), 1.0),
        (read("Longitude;Latitude\n0;89,5\n180;89,5\n"), 1.0),
        (read("stop_lat,stop_lng\n10,350\n12,-10\n"), 2.0),
        (read("long_name,stop_lat,stop_lon\nA,0,0\nB,0,3\n"), 3.0),
        (read("LAT,LONG\n0,0\n0,180\n"), 180.0),
        (read_with("60,0\n60,180\n", &haversine), 60.0),
        (read_with("x,y\n0,60\n180,60\n", &haversine), 60.0),
        (read_with("lon,lat\n0,60\n180,60\n", &columns(&["lon", "lat"])), 60.0),
    ];
    for (instance, degrees) in cases {
        let (found, how) = (kilometres(&instance), instance.description());
        assert!((found - 2.0 * degrees * degree).abs() < 1e-6, "{found} km as {how}");
    }
    let flat = options(|o| o.metric = Some(Metric::Euclidean));
    assert_eq!(length(&read_with("lat,lon\n0,0\n3,4\n", &flat)), "10");
    assert_refused("lat,lon\n0,0\n95,4\n", 3, "latitude 95");
    assert_warns(&read("Oslo\t59.9\t10.7\nRome\t41.9\t12.5\n"), "--metric haversine");
}

#[test]
fn each_ambiguity_names_the_flag_that_settles_it() {
    let three = "5,0,0\n9,3,4\n";
    assert_refused(three, 1, "--columns");
    assert_eq!(length(&read_with(three, &columns(&["2", "3"]))), "10");

    let trips = "from_lat,from_lon,to_lat,to_lon\n0,0,0,0\n0,1,0,0\n";
    assert_refused(trips, 1, "--columns");
    assert_eq!(kilometres(&read_with(trips, &columns(&["TO_LAT", "to_lon"]))), 0.0);
    assert_refused("x,y,lat,lon\n0,0,0,0\n", 1, "--columns");
    assert_names(try_read(trips, &columns(&["to_lat", "5"])), 1, "no column \"5\"");
    assert_names(try_read(trips, &columns(&["1", "1"])), 1, "different");

    let square = "0,5\n5,0\n";
    assert_refused(square, 1, "--format");
    assert_eq!(length(&read_with(square, &options(|o| o.format = Some(Format::Matrix)))), "10");
    let points = options(|o| o.format = Some(Format::Points));
    assert_eq!(length(&read_with(square, &points)), "14.1421356237");

    let commas = "0\t0\n1,250\t0\n";
    assert_refused(commas, 2, "--decimal-mark");
    for (mark, expected) in [(DecimalMark::Point, "2500"), (DecimalMark::Comma, "2.5")] {
        assert_eq!(length(&read_with(commas, &options(|o| o.decimal_mark = Some(mark)))), expected);
    }
}

#[test]
fn no_row_is_dropped_or_shifted_silently() {
    let cases = [
        ("x,y\n0,0\n1,\n2,2\n", 3, "missing"),
        ("x,y\n0,0\n1,NaN\n2,2\n", 3, "not a finite number"),
        ("x,y\n0,0\n1,1e200\n", 3, "1e200"),
        ("name,x,y\nA,,\nB,1,1\nC,2,2\n", 2, "missing"),
        ("name,x,y\nA,n/a,n/a\nB,1,1\nC,2,2\n", 2, "not a number"),
        ("name,a,b\nA,n/a,n/a\nB,1,1\nC,2,2\n", 2, "not a number"),
        ("#DIV/0!,1\n2,2\n3,3\n", 1, "not a number"),
        ("x;y\n2;2\n#N/A;#N/A\n3;3\n", 3, "not a number"),
        ("x,y\n2,2\n#####,1\n3,3\n", 3, "not a number"),
        ("1,oops\n2,2\n3,3\n", 1, "not a number"),
        ("x,y\n1,5,2,5\n3,5,4,5\n", 2, "4 cells in a table of 2"),
        ("name,x,y\nA,1,1\nUnit,7,2,2\n", 3, "4 cells in a table of 3"),
        ("id x y w\n1 1 1 5\n2 2 5\n3 4 4 5\n", 3, "3 cells in a table of 4"),
        ("x,y,name\n0,0,\"A\n1,1,B\n2,2,C\n", 2, "never closed"),
        ("x,y,name\n0,0,\"A\n1,1,B\n2,2,\"C\"\n", 2, "never closed"),
        ("x;y\n1,5;2\n2.5;3\n", 3, "decimal comma"),
        ("5\n0 0\n1 1\n", 1, "count is 5, but 2 rows"),
        ("id,x\n1,5\n2,7\n", 1, "no two columns"),
        ("x,y\n1 mm,2 cm\n3,4\n", 3, "different units"),
        ("name,place\nA,\"1.5, 2.5\"\nB,soon\nC,\"3.5, 4.5\"\n", 3, "no position"),
        ("name,city_id,leg_to_next,running_total\nA,1,5,5\nB,2,5,10\n", 1, "no two columns"),
        ("just\nwords\n", 1, "two numbers"),
    ];
    for (text, line, cause) in cases {
        assert_refused(text, line, cause);
    }
    for text in ["", " \n", "x,y\n", "# nothing\n"] {
        assert!(try_read(text, &ReadOptions::default()).is_err(), "{text:?}");
    }
}

#[test]
fn doubtful_rows_get_a_warning() {
    let hashed = read("name,x,y\n#1 Depot,0,0\n# closed,9,9\nShop,3,4\n");
    assert_eq!(length(&hashed), "10");
    assert_warns(&hashed, "line 2 is taken as a city");
    let station = read("name,x,y\nA,1,1\nB,2,2\nTotal,7,5\n");
    assert_eq!(station.cities(), 3);
    assert_warns(&station, "line 4: the row is taken as a city");
    for label in ["Yhteensä", ""] {
        let summed = read(format!("n,x,y\nA,1,2\nB,2,3\nC,3,1\nD,4,5\nE,5,4\n{label},15,15\n"));
        assert_eq!(summed.cities(), 5);
        assert_warns(&summed, "line 7: the row is taken as a total");
    }
    assert_warns(&read("Mill,,\nQuay,1,1\nForge,2,2\n"), "line 1: the row \"Mill\" is ignored");
    assert_warns(&read("x,y,z_order\n0,0,9\n3,4,1\n"), "\"z_order\" is not taken as a height");
    assert_warns(&read("0,1\n20,30\n40,50\n70,10\n90,80\n"), "line 1: the row is taken as a city");
    assert_warns(&read("0,1\n0.1,0.2\n0.3,0.4\n0.5,0.6\n0.7,0.8\n"), "a header");
    assert_warns(&read("0,0\n0,1\n1,1\n1,0\n0,2\n2,2\n2,0\n1e15,0\n"), "mistyped");
}
