//! Finding the edges of the trails that versions 1 and 2 hold by lane.

use aco_simd_kernels::Backend;

use super::released::{LaneOrder, LaneTrails};
use super::version3::{Candidate, Candidates, Search, Trails};
use crate::candidates::{Index, Nearness, released_nearest, released_nearness};
use crate::instance::{City, Link, Problem};
use crate::workers::{Interrupt, Interrupted};

/// The `search` with its trails `by_lane` added by pairs of cities. `problem` is the one that the release
/// searched. `None` if the trails do not fit it.
pub(super) fn with_lane_trails(
    mut search: Search,
    by_lane: &LaneTrails,
    problem: &Problem,
    backend: Backend,
    interrupt: &Interrupt,
) -> Result<Option<Search>, Interrupted> {
    let LaneTrails { ref trails, order, candidates } = *by_lane;
    let (cities, stride) = (problem.cities(), trails.len() / problem.cities());
    if stride == 0 || stride * cities != trails.len() {
        return Ok(None);
    }
    let width = if candidates == 0 { cities - 1 } else { candidates.min(cities - 1) };
    let row = |from: City| trails[from as usize * stride..][..stride].iter().copied().take(width);
    let index = &Index::new(problem, backend).with_neighbours(candidates, interrupt);
    match (&mut search, order) {
        (Search::Classic(search), LaneOrder::Nearest { least }) => {
            let lists = released_nearest(index, width.max(least), interrupt)?;
            let edges = |from| lists.of(from).map(Link::target).zip(row(from));
            search.candidates = Some(Trails::new(cities as u32, edges));
        }
        (Search::Classic(search), LaneOrder::Alpha { rounds }) => {
            let lists = released_nearness(index, rounds, interrupt)?.lists;
            let edges = |from| {
                let targets = lists.of(from).map(Link::target);
                targets.filter(move |&to| problem.allows(from, to)).zip(row(from))
            };
            search.candidates = Some(Trails::new(cities as u32, edges));
        }
        (Search::Focused(search), LaneOrder::Alpha { rounds }) => {
            let Nearness { penalties, local, lists } = released_nearness(index, rounds, interrupt)?;
            let edges = (0..cities as City).map(|from| {
                let shares = row(from).chain(std::iter::repeat(0.0));
                lists.of(from).zip(shares).map(|(link, share)| {
                    let alpha =
                        link.cost() as f32 * (Candidate::ALPHA_UNITS / Nearness::ALPHA_UNITS);
                    let trail = (share * f32::from(u16::MAX)) as u16;
                    (link.target(), Candidate { alpha: alpha as u16, trail })
                })
            });
            let (width, edges) = (lists.width() as u32, edges.collect());
            search.candidates = Candidates { width, edges, penalties, local };
        }
        (Search::Focused(_), LaneOrder::Nearest { .. }) => return Ok(None),
    }
    Ok(Some(search))
}
