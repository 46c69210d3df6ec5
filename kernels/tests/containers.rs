//! The containers that are the same on every back end.

use aco_simd_kernels::*;

#[test]
fn the_next_unvisited_city_is_found_round_the_end() {
    for (cities, left) in [(1, &[][..]), (70, &[3, 32, 69]), (300, &[31]), (600, &[0, 63, 64, 512])]
    {
        let mut unvisited = Unvisited::new(cities as usize);
        (0..cities).filter(|city| !left.contains(city)).for_each(|city| unvisited.visit(city));
        for first in 0..cities {
            let expected = left.iter().find(|&&city| city >= first).or(left.first());
            assert_eq!(unvisited.next_from(first), expected.copied());
        }
    }
}

#[test]
fn a_tally_counts_its_first_eight_small_keys() {
    let mut tally = KeyCounts::default();
    assert_eq!(
        (tally.count(5), tally.count(70_000), tally.change(65_541, 1)),
        (Some(0), None, false)
    );
    assert!([5, 65_535, 5, 1, 2, 3, 4, 6, 7].into_iter().all(|key| tally.change(key, 2)));
    assert!(tally.change(1, -2) && !tally.change(8, 1));
    assert_eq!([5, 1, 7, 8].map(|key| tally.count(key)), [Some(4), Some(0), Some(2), None]);
    assert!(tally.entries().take(3).eq([(5, 4), (65_535, 2), (1, 0)]));
}

#[test]
#[should_panic(expected = "rows.len()")]
fn a_neighbour_without_a_row_is_refused() {
    NeighbourRows::new(vec![NeighbourRow::new([(1, 1.0)].into_iter())]);
}
