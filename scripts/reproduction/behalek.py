"""Běhálek, Šurkovský, Meca and Böhm (2015): MMAS on stores that need no matrix."""

from functools import partial
from statistics import mean
from typing import NamedTuple

from reproduction.lab import Lab, Part, Run, Setup, gaps, table
from reproduction.plots import Panel, draw
from reproduction.stats import interval

MMAS = "--preset behalek"
RHO = 0.2
ITERATIONS = 2000
INSTANCES = ("rat783", "pcb1173", "pr2392")


class Store(NamedTuple):
    name: str
    # The share of its first deposit, in per cent, at which a tour is dropped; or a queue's length.
    limit: float = 0
    reduction: bool = False
    # Flags that depart from the paper.
    others: str = ""

    def label(self) -> str:
        if self.others:
            return f"{self._replace(others='').label()}, `{self.others}`"
        if self.name == "dpm-fixed":
            return f"{self.name}, {self.limit:g} tours"
        share = f"{self.limit:f}".rstrip("0").rstrip(".")
        return self.name + f", {share}%" * bool(self.limit) + ", τmax reduction" * self.reduction

    def flags(self, lab: Lab, instance: str) -> str:
        flags = (
            f"{MMAS} --iterations {lab.scaled(ITERATIONS)} --pheromone {self.name} {self.others}"
        )
        if self.name == "dpm-fixed":
            return f"{flags} --queue-length {self.limit:g}"
        if not self.limit:
            return flags
        # A deposit is about ρ τmax, which is 2 n ρ τmin.
        share = self.limit / 100 * 2 * lab.cities(instance) * RHO
        return f"{flags} --drop-limit {share:g} --max-reduction {str(self.reduction).lower()}"


# The mean and the most that each store holds on pr2392.
TABLE_1 = {
    Store("dpm-improved", 0.00001): (17.49, 64),
    Store("dpm-improved", 0.01): (11.33, 38),
    Store("dpm-improved", 1): (6.00, 21),
    Store("dpm-improved", 10): (3.71, 11),
    Store("dpm-dynamic", 0.00001): (23.45, 63),
    Store("dpm-dynamic", 0.01): (14.27, 38),
    Store("dpm-dynamic", 1): (6.08, 21),
    Store("dpm-dynamic", 10): (3.94, 11),
    Store("sparse"): (3031, 5440),
}

# The paper's restart rule, and the book's.
RESTARTS = {
    Store("dpm-dynamic", 0.01, others=others): TABLE_1[Store("dpm-dynamic", 0.01)]
    for others in ("", "--restart branching")
}

# Mean lengths on the three instances: one row for each store, and then the rest.
TABLE_2: dict[Store, tuple[int, ...]] = {
    Store("dense"): (8811, 56927, 379122),
    Store("sparse"): (8807, 56934, 379178),
    Store("dpm-fixed", 25): (8807, 56925, 378966),
    Store("dpm-dynamic", 0.01, reduction=True): (8807, 56911, 378785),
    Store("dpm-improved", 0.01, reduction=True): (8809, 56919, 378595),
    Store("sparse", others="--local-search 3-opt --wake changed"): (),
}
TABLE_2_REST: dict[Store, tuple[int, ...]] = {
    Store("dpm-fixed", 50): (8807, 56949, 379507),
    Store("dpm-fixed", 10): (8810, 56966, 379032),
    Store("dpm-fixed", 5): (8810, 56949, 379184),
    Store("dpm-improved", 0.00001): (8810, 56915, 378981),
    Store("dpm-improved", 0.01): (8808, 56922, 379093),
    Store("dpm-improved", 1): (8809, 56947, 378974),
    Store("dpm-improved", 10): (8809, 56934, 378938),
    Store("dpm-dynamic", 0.00001): (8808, 56927, 379203),
    Store("dpm-dynamic", 0.01): (8808, 56899, 378842),
    Store("dpm-dynamic", 1): (8809, 56907, 378942),
    Store("dpm-dynamic", 10): (8807, 56945, 379000),
    Store("dpm-improved", 0.00001, reduction=True): (8807, 56931, 379127),
    Store("dpm-improved", 1, reduction=True): (8809, 56928, 378869),
    Store("dpm-improved", 10, reduction=True): (8810, 56919, 378795),
    Store("dpm-dynamic", 0.00001, reduction=True): (8810, 56897, 379035),
    Store("dpm-dynamic", 1, reduction=True): (8811, 56932, 379172),
    Store("dpm-dynamic", 10, reduction=True): (8806, 56973, 378791),
}


def sizes(stores: dict[Store, tuple[float, int]], lab: Lab) -> str:
    runs = lab.run({s: Setup("pr2392", s.flags(lab, "pr2392"), traced=True) for s in stores})
    rows = []
    for store, (average, most) in stores.items():
        # The sparse store has an entry for each direction of an edge.
        ways = 2 if store.name == "sparse" else 1
        counts = [[row["store_entries"] / ways for row in run.trace()] for run in runs[store]]
        ours = [interval(map(mean, counts), 1), interval(map(max, counts), 0)]
        restarts = interval((its.count(0) for its in counts), 1)
        rows.append([store.label(), f"{average:g}", ours[0], f"{most}", ours[1], restarts])
    titles = ["Store", "Mean, published", "Mean, ours", "Most, published", "Most, ours", "Restarts"]
    return (
        f"Tours stored, or for `sparse` edges, over {lab.scaled(ITERATIONS):,} iterations on "
        f"pr2392. Seeds: {lab.seeds}.\n\n" + table(titles, rows)
    )


def lengths(stores: dict[Store, tuple[int, ...]], lab: Lab) -> str:
    def cells(store: Store, at: int, runs: list[Run]) -> list[str]:
        length = mean(run.length for run in runs)
        excess = 100 * (length / TABLE_2[Store("dense")][at] - 1)
        published = str(stores[store][at]) if stores[store] else "none"
        seconds = mean(run.seconds for run in runs)
        ours = interval((run.length for run in runs), 0)
        return [published, ours, f"{excess:+.3f}%", f"{seconds:.1f} s"]

    instances = lab.among(INSTANCES)
    runs = lab.run({(i, s): Setup(i, s.flags(lab, i)) for i in instances for s in stores})
    rows = (
        [instance, store.label(), *cells(store, INSTANCES.index(instance), its_runs)]
        for (instance, store), its_runs in runs.items()
    )
    titles = ["Instance", "Store", "Published", "Ours", "Above the published matrix", "Our time"]
    note = f"Mean lengths after {lab.scaled(ITERATIONS):,} iterations. Seeds: {lab.seeds}."
    return f"{note}\n\n{table(titles, rows)}"


def progress(instance: str, iterations: int, hours: dict[str, float], lab: Lab) -> str:
    """`hours` has the published time of each store. The gaps are published in a plot only."""
    flags = f"{MMAS} --iterations {lab.scaled(iterations)} --pheromone"
    runs = lab.run({store: Setup(instance, f"{flags} {store}", traced=True) for store in hours})

    def row(store: str) -> list[str]:
        ours = mean(run.seconds / run.iterations for run in runs[store])
        published = 3600 * hours[store] / iterations
        return [store, gaps(runs[store]), f"{published:.1f} s", f"{ours:.3f} s"]

    picture = draw(lab, f"behalek-{instance}", [Panel(instance, "iteration", "gap", runs)])
    titles = ["Store", "Gap", "An iteration, published", "An iteration, ours"]
    note = (
        f"{lab.scaled(iterations):,} of the paper's {iterations:,} iterations. Seeds: {lab.seeds}."
    )
    return f"{note}\n\n{table(titles, map(row, hours))}\n\n{picture}"


FIGURE_1 = {"dense": 11.50, "dpm-dynamic": 9.07, "dpm-improved": 9.64}

PARTS = {
    "behalek-table1": Part("Běhálek, table I: what the stores hold", 10, partial(sizes, TABLE_1)),
    "behalek-restarts": Part("Běhálek, table I: by restart rule", 10, partial(sizes, RESTARTS)),
    "behalek-table2": Part("Běhálek, table II: each store", 10, partial(lengths, TABLE_2)),
    "behalek-table2-rest": Part(
        "Běhálek, table II: the other limits", 10, partial(lengths, TABLE_2_REST)
    ),
    "behalek-usa13509": Part(
        "Běhálek, figure 1: usa13509", 1, partial(progress, "usa13509", 10_000, FIGURE_1)
    ),
    "behalek-pla85900": Part(
        "Běhálek, figure 2: pla85900", 1, partial(progress, "pla85900", 3000, {"dpm-dynamic": 30.0})
    ),
}
