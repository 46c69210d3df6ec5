use aco_simd::{Direction, Format};

use crate::*;

/// The six pairs of the test matrix, a line each, with the cities called so.
fn list(cities: [&str; 4], line: impl Fn(&str, &str, &str) -> String) -> String {
    let pairs = [(0, 1, "1.5"), (0, 2, "2"), (0, 3, "4"), (1, 2, "8"), (1, 3, "16"), (2, 3, "32")];
    pairs.map(|(a, b, weight)| line(cities[a], cities[b], weight) + "\n").concat()
}

const NAMES: [&str; 4] = ["A", "B", "C", "D"];
const NUMBERS: [&str; 4] = ["1", "2", "3", "4"];

#[test]
fn every_form_of_one_list_reads_alike() {
    let plain = |cities| list(cities, |a, b, w| format!("{a},{b},{w}"));
    let forms = [
        plain(NAMES),
        plain(NUMBERS),
        plain(["W", "X", "Y", "Z"]),
        plain(["X", "Y", "Z", "W"]),
        plain(["Stop 1", "Stop 2", "Stop 3", "Stop 4"]),
        plain(["Stop 1", "Stop 2", "Stop 3", "Stop 4"]).replace(',', "\t"),
        plain(["Stop 1", "Stop 2", "Stop 3", "Stop 4"]).replace(',', ", "),
        plain(NAMES).replace(',', " "),
        plain(NAMES).replace(',', ";").replace('.', ","),
        format!("4 6\n{}", plain(["0", "1", "2", "3"]).replace(',', " ")),
        format!("Roads\nfrom,to,distance\n{}Total,,63.5\n", plain(NAMES)),
        format!("Von;Nach;Entfernung\n{}", plain(NUMBERS).replace(',', ";")),
        format!("city1,city2,km\n{}", plain(["10", "20", "35", "47"])),
        format!("from,to,length\n-,-,km\n{}", plain(NUMBERS)),
        plain(["É", "B", "C", "D"]).replacen('É', "E\u{301}", 1),
        format!("i,j,d\n{}", plain(NUMBERS)),
        format!("0,1,2\n{}", plain(NAMES)),
        format!("# from to km\n{}", plain(NUMBERS).replace(',', " ")),
        format!("a,b,c\nA,A,0\n{}", list(NAMES, |a, b, w| format!("{a},{b},{w}\n{b},{a},{w}"))),
        format!("cost,origin,destination\n{}", list(NAMES, |a, b, w| format!("{w},{a},{b}"))),
        format!("from,to,road,length\n{}", list(NAMES, |a, b, w| format!("{a},{b},lane,{w} km"))),
        format!(
            ",u,v,w\n{}",
            (plain(NAMES).lines().zip(0..)).map(|(l, i)| format!("{i},{l}\n")).collect::<String>()
        ),
        format!(
            "from_id,from_lat,from_lon,to_id,to_lat,to_lon,km\n{}",
            list(NUMBERS, |a, b, w| format!("{a},{a},0,{b},{b},0,{w}"))
        ),
    ];
    assert_all(&forms, |instance| {
        instance.cities() == 4 && paths(instance) == PATHS && instance.is_symmetric()
    });
}

#[test]
fn cities_keep_their_names_or_ids() {
    assert_eq!(names(&read("from,to,km\nEly,Ayr,5\nAyr,Rye,6\n")), ["Ely", "Ayr", "Rye"]);
    let numbered = read("from,to,km\n70,9,5\n9.0,12,6\n");
    assert_eq!(
        (ids(&numbered), numbered.measure(&[1, 0, 2], true).unwrap().to_f64()),
        (vec![9, 12, 70], 11.0)
    );
    assert_warns(&read("from,to,km\nEly,Ayr,5\nayr,Rye,6\n"), "two cities");
}

#[test]
fn a_pair_listed_once_goes_both_ways_unless_others_are_directed() {
    let back = |instance: Instance| instance.tour_length(&[2, 1, 0]).ok();
    let direction = |direction| options(|o| o.direction = Some(direction));
    let ring = "from,to,km\nA,B,1\nB,C,2\nC,A,4\n";
    assert_eq!(back(read(ring)), Some(7));
    assert_eq!(back(read_with(ring, &direction(Direction::OneWay))), None);
    let mixed = format!("{ring}B,A,10\n");
    assert_warns(&read(&mixed), "--direction two-way");
    assert_eq!(back(read(&mixed)), None);
    assert_eq!(back(read_with(&mixed, &direction(Direction::TwoWay))), Some(16));
    assert_warns(&read(format!("{ring}B,A,1\n")), "--direction one-way");
}

#[test]
fn each_ambiguity_names_the_flag_that_settles_it() {
    let two = format!("a,b,metres,seconds\n{}", list(NUMBERS, |a, b, w| format!("{a},{b},7,{w}")));
    assert_refused(&two, 1, "--weight");
    for key in ["Seconds", "4"] {
        let chosen = read_with(&two, &options(|o| o.weight = Some(key.into())));
        assert_eq!(paths(&chosen), PATHS);
        assert_warns(&chosen, "\"metres\"");
    }
    assert_names(try_read(&two, &options(|o| o.weight = Some("km".into()))), 1, "no column \"km\"");

    let sparse = "1 2 5\n1 3 6\n2 4 7\n3 4 8\n";
    assert_refused(sparse, 1, "--format points or --format pairs");
    let pairs = read_with(sparse, &options(|o| o.format = Some(Format::Pairs)));
    assert_eq!(pairs.tour_length(&[0, 1, 3, 2]).unwrap(), 26);

    let mut late = columns(&["3", "2"]);
    late.format = Some(Format::Pairs);
    assert_eq!(paths(&read_with(list(NAMES, |a, b, w| format!("{w},{b},{a}")), &late)), PATHS);
}

#[test]
fn points_are_not_taken_for_pairs() {
    let forms = [
        "1 2 5\n2 3 7\n3 1 9\n",
        "Madrid,Madrid,40.4,-3.7\nGetafe,Madrid,40.3,-3.7\nParla,Madrid,40.2,-3.8\n",
        "source,target,lat,lon\nsurvey,A,40.4,-3.7\nmap,B,40.3,-3.7\nmap,C,40.2,-3.8\n",
        "x,y,weight\n0,1,5\n0,2,6\n1,2,7\n",
    ];
    assert_all(&forms, |instance| {
        instance.cities() == 3 && instance.description().starts_with("point")
    });
}

#[test]
fn no_row_is_dropped_silently() {
    let with = |row: &str| format!("from,to,km\nA,B,1\nB,C,2\nC,A,4\n{row}\n");
    assert_warns(&read(with("A,A,9")), "line 5: a pair of a city with itself");
    assert_warns(&read(with("A,D,")), "line 5: a pair without a weight");
    let again = read(with("C,A,3"));
    assert_eq!(length(&again), "6");
    assert_warns(&again, "line 5: a pair is listed again");
    assert_refused(with("A,,9"), 5, "a city is missing");
    assert_refused("from,to,km\n1,2,5\nNaN,3,6\n3,1,7\n", 3, "a city is missing");
    assert_refused(with("A,D,far"), 5, "not a number");
    assert_refused(with("A,D,-2"), 5, "negative");
    assert_refused(with("A,D,1,5"), 5, "4 cells in a table of 3");
    assert_refused("from,to\n1,2\n2,3\n3,1\n", 1, "no column of weights");
    assert_refused("3 4\nA B 1\nB C 2\nC A 4\n", 1, "truncated");
}
