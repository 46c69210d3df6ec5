//! The passes of edge assembly against plain loops.

use super::*;

/// Sizes around the lane boundaries, and around the batches.
const SIZES: [usize; 12] = [4, 7, 8, 9, 15, 16, 17, 33, 128, 129, 257, 1500];

/// The numbers below `count`, with some stretches of at most `reach` reversed.
fn tour(random: &mut Random, count: usize, reach: usize) -> Vec<u32> {
    let mut order: Vec<u32> = (0..count as u32).collect();
    for _ in 0..count / 4 {
        let first = random.below(count);
        order[first..count.min(first + random.below(reach))].reverse();
    }
    order.rotate_left(random.below(count));
    order
}

pub fn steps_are_the_differences_and_unpack_to_the_numbers(backend: Backend) {
    let (mut random, mut unpacked) = (Random::new(7), vec![7]);
    let mut lists = vec![vec![], vec![0], vec![0, 127, 255, 383, 255, 126, 126, 1 << 25, 0]];
    for (count, reach) in SIZES.into_iter().flat_map(|count| [(count, 3), (count, count)]) {
        lists.push(tour(&mut random, count, reach));
    }
    for numbers in lists {
        let step = |(&last, &next): (&u32, &u32)| {
            i8::try_from(i64::from(next) - i64::from(last)).unwrap_or(0)
        };
        let steps: Vec<i8> = [0].iter().chain(&numbers).zip(&numbers).map(step).collect();
        let jumps = numbers.iter().zip(&steps).filter(|pair| *pair.1 == 0).map(|pair| *pair.0);
        let jumps: Vec<u32> = jumps.collect();
        unpack_steps(backend, &steps, &jumps, &mut unpacked);
        assert_eq!(unpacked, numbers);
        // A damaged file may lack jumps.
        unpack_steps(backend, &steps, &[], &mut unpacked);
        assert!(unpacked.iter().zip(&steps).all(|(&number, &step)| step != 0 || number == 0));
        assert_eq!(pack_steps(backend, &numbers), (steps, jumps));
    }
}

pub fn ranks_count_the_smaller_keys(backend: Backend) {
    let (mut random, mut ranks) = (Random::new(8), Vec::new());
    for count in SIZES {
        let expected = tour(&mut random, count, count);
        let keys: Vec<u32> = expected.iter().map(|rank| rank * 2_000_003).collect();
        let mut given = keys.clone();
        rank_keys(backend, &mut given, &mut ranks);
        assert_eq!((given, &ranks), (keys, &expected));
    }
}

pub fn sites_find_the_breaks_and_the_rim(backend: Backend) {
    let (mut random, mut table, mut outcomes) = (Random::new(9), PositionTable::default(), [0; 2]);
    for cities in SIZES {
        let (order, other) = (tour(&mut random, cities, 9), tour(&mut random, cities, 5));
        // Lengths below 1,000 have exact codes.
        let mut longest: Vec<i64> = (0..cities).map(|_| random.below(400) as i64).collect();
        table.load(
            &order,
            &longest.iter().map(|&length| PositionTable::code(cities, length)).collect::<Vec<_>>(),
        );
        for (city, length) in [(1, 0), (2, 450)] {
            table.lengthen(city as u32, PositionTable::code(cities, length));
            longest[city] = longest[city].max(length);
        }
        let position = |city: u32| order.iter().position(|&other| other == city).unwrap() as u32;

        let positions: Vec<u32> = other.iter().map(|&city| position(city)).collect();
        let is_break = |&at: &u32| {
            ![1, cities as u32 - 1]
                .contains(&positions[at as usize].abs_diff(positions[at as usize + 1]))
        };
        let expected: Vec<u32> = (0..cities as u32 - 1).filter(is_break).collect();
        let (mut path, mut breaks) = (other.clone(), vec![3]);
        table.compare(backend, &mut path, &mut breaks);
        assert_eq!((&path, breaks), (&positions, expected));

        let mut list = |city: usize| -> Vec<(u32, i64)> {
            (0..BRIDGES - city % 3)
                .map(|_| (random.below(cities) as u32, random.below(500) as i64))
                .collect()
        };
        let lists: Vec<_> = (0..cities).map(&mut list).collect();
        let rows: Vec<_> = lists.iter().map(|list| BridgeRow::new(list.iter().copied())).collect();
        let (piece, limit) = (cities as u32 / 4..cities as u32 / 2, 30);
        let mut pairs = Vec::new();
        table.bridge_candidates(backend, &rows, &order, piece.clone(), limit as f32, &mut pairs);
        let mut pairs = pairs.into_iter().peekable();
        for &from in &order {
            for &(to, length) in
                lists[from as usize].iter().filter(|to| !piece.contains(&position(to.0)))
            {
                let room = limit + longest[from as usize] + longest[to as usize] - 2 * length;
                // A code stands for a little more than its length.
                let is_listed = room > -4 && pairs.next_if_eq(&[from, to]).is_some();
                assert!(is_listed || room < 0);
                outcomes[usize::from(is_listed)] += 1;
            }
        }
        assert_eq!(pairs.next(), None);
    }
    assert!(outcomes.iter().all(|&count| count > 1000));
}
