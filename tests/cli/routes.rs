//! Open paths, chosen ends, fixed edges and initial tours.

use crate::*;

const LINE: &str = "id,name,x,y\n12,C,2,0\n10,A,0,0\n14,E,4,0\n11,B,1,0\n13,D,3,0\n";

#[test]
fn a_path_keeps_the_ends_it_is_given() {
    let cases = [
        ("--open", "4", None, None),
        ("--open --start 14", "4", Some(14), Some(10)),
        ("--open --end E", "4", Some(10), Some(14)),
        ("--open --start c", "6", Some(12), None),
        ("--open --start B --end 12", "7", Some(11), Some(12)),
        ("--start D", "8", Some(13), None),
    ];
    let folder = Folder::with("in.csv", LINE);
    for (engine, (flags, length, first, last)) in
        ENGINES.into_iter().flat_map(|e| cases.map(|c| (e, c)))
    {
        assert_eq!(
            folder.run(&format!("in.csv {engine} {flags} -q -o out.tour -o out.csv")),
            length,
            "{flags}"
        );
        let tour = folder.tour("out.tour");
        assert!(
            first.is_none_or(|id| id == tour[0]) && last.is_none_or(|id| id == tour[4]),
            "{flags}: {tour:?}"
        );
        let open = if flags.contains("--open") { "--open" } else { "" };
        assert_eq!(folder.run(&format!("eval in.csv out.csv {open} -q")), length);
        assert!(folder.read("out.csv").ends_with(&format!(",{length}\n")));
    }
}

#[test]
fn ends_that_make_no_path_are_refused() {
    let folder = Folder::with("in.csv", LINE);
    folder.assert_fails("in.csv --start 1", 2, "--start: no city has the id or name \"1\"");
    folder.assert_fails("in.csv --end 10", 2, "--open");
    folder.assert_fails("in.csv --open --start A --end 10", 2, "--end");
}

#[test]
fn fixed_edges_are_kept_and_checked() {
    let square = tsplib([[0, 0], [30, 0], [30, 40], [0, 40]]);
    let folder = Folder::with("in.tsp", &format!("{square}FIXED_EDGES_SECTION\n1 3\n-1\n"));
    for engine in ENGINES {
        assert_eq!(folder.run(&format!("in.tsp {engine} -q")), "160");
    }
    folder.write("rim.tour", "1 2 3 4");
    folder.assert_fails("eval in.tsp rim.tour", 3, "rim.tour: the tour lacks the fixed edge 1 3");
}

#[test]
fn an_initial_tour_is_never_lengthened_and_always_written() {
    let folder = Folder::with_cities(150);
    let length = |line: &str| folder.json(line)["length"].as_i64().unwrap();
    let good = length("in.tsp --algorithm mmas --iterations 3 -o good.tour");
    let poor = "in.tsp --algorithm mmas --local-search none --ants 1 --iterations 1";
    assert!(length(poor) > good);
    assert_eq!(length(&format!("{poor} --initial-tour good.tour -o same.tour")), good);
    assert_eq!(length("eval in.tsp same.tour"), good);
    let better = length("in.tsp --iterations 1 --initial-tour good.tour -o good.tour");
    assert!(better <= good);
    assert_eq!(length("eval in.tsp good.tour"), better);
}
