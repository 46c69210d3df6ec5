//! What a run may have to tell about its result.

pub(super) const LIMIT_PASSED: &str = "--time-limit: it passed before the search began, so the tour \
    is only a first guess; a longer limit gives a shorter one";

pub(super) const INITIAL_TOUR_REPLACED: &str = "--initial-tour: the set-up built a shorter tour, and \
    the search began from that one";

pub(super) const LARGE_WEIGHT_USED: &str = "the tour needs a distance that dwarfs the others, and the \
    search tells such distances apart only roughly";

pub(super) const PATHS_UNKNOWN: &str = "--revisit: the graph is too large for the search to know all \
    shortest paths, and the route may be much longer than the best";
