//! The tuned numbers of the default engine, in one table.
//!
//! A developer can override any of them without a rebuild, as in
//! `ACO_SIMD_TUNING=growth=3,founder_depth=30`. The names are no promise to users, and may change.

use std::fmt::Debug;
use std::ops::RangeInclusive;
use std::str::FromStr;
use std::sync::LazyLock;

const VARIABLE: &str = "ACO_SIMD_TUNING";

/// Declares each number with its type, its default and the values that the engine can take.
macro_rules! table {
    ($($(#[$doc:meta])* $name:ident: $kind:ty = $default:expr, in $range:expr;)*) => {
        #[derive(Clone, Debug, PartialEq)]
        pub(crate) struct Tuning {
            $($(#[$doc])* pub $name: $kind,)*
        }

        impl Tuning {
            const DEFAULT: Self = Self { $($name: $default,)* };

            fn set(&mut self, name: &str, value: &str) -> Result<(), String> {
                match name {
                    $(stringify!($name) => self.$name = within(name, value, $range)?,)*
                    _ => {
                        let names = [$(stringify!($name)),*].join(", ");
                        return Err(format!("there is no `{name}`; the names are {names}"));
                    }
                }
                Ok(())
            }
        }
    };
}

table! {
    // The schedule.

    /// If it is not 0, a run without a budget gets this many ticks, as if from a time limit. Such a run
    /// is the same on any machine, however busy.
    budget_ticks: u64 = 0, in 0..=u64::MAX;
    /// A refiner goes on while it gains this many times as much for a tick as the latest round did. The
    /// next round gains at about a fifth of that rate, but would find most of what the refiner finds.
    refining_bar: f64 = 0.4, in 0.0..=1e9;
    /// The share of the tour's length that the first round is expected to gain.
    first_gain: f64 = 0.02, in 0.0..=1.0;
    /// Members × cities in the first round. On a small instance one large round does more than several.
    first_round: usize = 100_000, in 0..=usize::MAX;
    /// Descents and foragers do more in the same time than fewer members than this.
    min_members: usize = 6, in 2..=128;
    /// Each round has this many times the members of the one before.
    growth: f64 = 2.15, in 1.2..=100.0;
    /// A round that would take more than this share of the ticks left is the last, and takes them all:
    /// the next would not be large enough to outdo it.
    early_round_share: f64 = 0.27, in 0.0..=1.0;
    /// The default budget ends with a round of this many members.
    default_members: usize = 128, in 8..=2000;
    /// The default budget of a small instance has one member for this many cities.
    cities_per_member: usize = 3, in 1..=1000;
    /// The ascent's share of all ticks, up to the end of the next round.
    ascent_share: f64 = 0.07, in 0.0..=1.0;
    /// The ascent ends once a slice raises its bound by less than this share of the tour's length.
    ascent_rise: f64 = 0.0007, in 0.0..=1.0;
    /// The borders of a population's cells may cut this share of the contested edges, divided by its
    /// members. Those edges cannot change, so a better tour needs fewer borders.
    border_share: f64 = 0.13, in 0.001..=100.0;
    /// The fewest cities in a cell. Only the first descents have smaller ones.
    min_cell: usize = 8000, in 256..=1 << 18;
    /// The members of all regions of a wave. So many keep a large server busy.
    wave_members: usize = 512, in 1..=100_000;

    // Trails.

    /// The limits of a trail when it is turned into a weight. The upper one is low on purpose: ants that
    /// favoured the commonest edges would build tours too alike to breed.
    min_trail: f64 = 0.05, in 0.001..=1.0;
    max_trail: f64 = 0.2, in 0.001..=1.0;
    /// The α, in local edge lengths, at which an edge's heuristic is half that of a tree edge.
    half_alpha: f64 = 0.6, in 0.01..=100.0;
    /// No founder starts a chain at an edge that more than this share of the earlier ones have held.
    settled: f32 = 0.9, in 0.01..=2.0;
    /// A cell has at most this many times the members of its wave's average, if its edges are much
    /// contested, and at least the inverse.
    member_spread: f64 = 1.5, in 1.0..=4.0;
    /// The fewest lanes of a point's row. A small instance has more.
    lanes: usize = 12, in 5..=15;
    /// One city in this many counts as lying at a wide gap, and one in this many of those at a wider one.
    cities_per_gap: usize = 3, in 2..=usize::MAX;
    /// An edge is *far* if it is this many times the local edge length at one of its cities.
    far: f32 = 48.0, in 1.0..=1e9;

    // Local search and ants.

    /// The candidates that chains try, with moves of three edges and with moves of four.
    short_move_neighbours: usize = 7, in 2..=12;
    long_move_neighbours: usize = 5, in 2..=12;
    /// The most moves in a chain of a rough descent, and of a scout.
    rough_depth: usize = 10, in 1..=50;
    scout_depth: usize = 30, in 1..=50;
    /// The most moves in a founder's chain, where there are no trails.
    founder_depth: usize = 20, in 1..=50;
    /// The same at an edge that no earlier founder has held, and at one that is nearly settled.
    rare_depth: usize = 35, in 1..=50;
    common_depth: usize = 10, in 1..=50;
    /// All founders are plain if there is one for every so many cities, and otherwise a share in proportion.
    plain_cities: f64 = 4.0, in 0.0..=1e9;
    /// A sweep has a forager for every so many cities, and one forager in so many is a scout.
    cities_per_forager: usize = 400, in 1..=usize::MAX;
    foragers_per_scout: usize = 2, in 1..=usize::MAX;
    /// The new edges of a forager's average walk. Local search undoes most shorter walks, and after
    /// longer ones the good and bad changes overlap, so that GPX cannot separate them.
    walk: usize = 60, in 2..=1000;

    // Breeding.

    /// The share of its AB-cycles that a member may take in a generation. With a fifth,
    /// populations on grid-like instances converge to clearly worse tours.
    cycle_share: f32 = 0.08, in 0.001..=1.0;
    /// A generation is *idle* if the members gain less than one part in this many of all that they have
    /// gained since they were founders: under quick crossover, and under thorough crossover.
    quick_parts: i64 = 100, in 1..=i64::MAX;
    thorough_parts: i64 = 200, in 1..=i64::MAX;
    /// `thorough_parts` in the last round of any budget, and how many times the usual matings that round is
    /// expected to take. It gains more from long breeding than from more members. An earlier round is
    /// kept short, since the next will outdo it.
    last_parts: i64 = 3000, in 1..=i64::MAX;
    last_matings: f64 = 2.0, in 0.1..=100.0;
    /// What a thorough crossover may lose on its way, as a multiple of the median AB-cycle's gain or loss.
    slack: f64 = 2.0, in 0.0..=100.0;
    /// At most this many AB-cycles are tried for joining one subtour, best first. Most cycles that reach
    /// out of a subtour do join it to another.
    e_set_tries: usize = 12, in 0..=1000;
    /// Only cycles of at most this many joins are added to an E-set. Hardly any larger one leaves fewer
    /// subtours, and trying them takes nine times as long as the rest.
    max_joins: usize = 32, in 2..=10_000;
    /// A cycle is *long* if it has an edge of this many times the longest of the median cycle. Such
    /// cycles choose between the ways from cluster to cluster. They are few, and large.
    long_cycle: f32 = 3.0, in 1.0..=1e9;
    /// `max_joins`, for a long cycle that is added to another.
    max_long_joins: usize = 400, in 2..=10_000;
    /// Bridges are sought among this many cities at either end of a piece. A whole piece can be most of
    /// the tour, and searching further finds no better tours.
    bridge_reach: u32 = 120, in 1..=1 << 20;
    /// The most nodes that the branch and cut of an optimal recombination explores.
    recombination_nodes: usize = 200, in 0..=1_000_000;
}

fn within<T: FromStr + PartialOrd + Debug>(
    name: &str,
    value: &str,
    range: RangeInclusive<T>,
) -> Result<T, String> {
    let number = value.parse().ok().filter(|number| range.contains(number));
    let (least, most) = range.into_inner();
    number.ok_or_else(|| format!("`{name}` must be from {least:?} to {most:?}, not `{value}`"))
}

impl Tuning {
    /// The defaults, with the `overrides` of a list such as `a=1,b=2`.
    fn with(overrides: &str) -> Result<Self, String> {
        let mut tuning = Self::DEFAULT;
        for pair in overrides.split(',').filter(|pair| !pair.trim().is_empty()) {
            let (name, value) = pair.split_once('=').unwrap_or((pair, ""));
            tuning.set(name.trim(), value.trim())?;
        }
        Ok(tuning)
    }
}

static OVERRIDES: LazyLock<String> =
    LazyLock::new(|| std::env::var_os(VARIABLE).unwrap_or_default().to_string_lossy().into());
static TUNING: LazyLock<Result<Tuning, String>> = LazyLock::new(|| Tuning::with(&OVERRIDES));

/// The numbers in force. A solver refuses to start with faulty overrides.
#[inline]
pub(crate) fn tuning() -> &'static Tuning {
    TUNING.as_ref().unwrap_or(&Tuning::DEFAULT)
}

/// The overrides as they were given, if there are any. Fails with the cause if they are faulty.
pub(crate) fn overrides() -> Result<Option<&'static str>, String> {
    TUNING.as_ref().map_err(|cause| format!("{VARIABLE}: {cause}"))?;
    Ok(Some(OVERRIDES.as_str()).filter(|overrides| !overrides.is_empty()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn overrides_change_what_they_name_and_faulty_ones_name_their_cause() {
        let changed = Tuning { growth: 3.0, walk: 7, ..Tuning::DEFAULT };
        assert_eq!(Tuning::with(" growth = 3, walk=7,"), Ok(changed));
        assert_eq!(Tuning::with(""), Ok(Tuning::DEFAULT));
        let cause = |overrides| Tuning::with(overrides).unwrap_err();
        assert_eq!(cause("walk=1"), "`walk` must be from 2 to 1000, not `1`");
        assert_eq!(cause("walk"), "`walk` must be from 2 to 1000, not ``");
        assert!(cause("growth=NaN").contains("`growth` must be"));
        assert!(cause("wlak=9").starts_with("there is no `wlak`; the names are budget_ticks, "));
    }
}
