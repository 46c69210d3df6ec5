"""SACS: Ant Colony System on a hash table of triplets, against the full matrix."""

from collections.abc import Mapping
from statistics import mean

from reproduction.lab import Lab, Part, Run, Setup, keep, table
from reproduction.stats import interval

# The paper's list of instances is lost.
INSTANCES = ("lin318", "pcb442", "rat783", "pcb1173", "pr2392")
STORES = ["sacs-max", "sacs-min", "sacs-rand"]
CAPACITIES = (1.0, 1.2, 1.4, 1.6, 1.8, 2.0)
ITERATIONS = 100

# By the number of ants: how much longer each store's tours are than the matrix's, in per cent.
PUBLISHED = {20: (1.0, 0.7, 0.6), 50: (1.7, 1.4, 1.2), 100: (2.2, 2.0, 1.8)}


def runs(lab: Lab, ants: int, flags: str) -> dict[str, list[Run]]:
    flags = f"--preset sacs --iterations {lab.scaled(ITERATIONS)} --ants {ants} {flags}"
    return lab.run({instance: Setup(instance, flags) for instance in lab.among(INSTANCES)})


def loss(lab: Lab, ants: int, store: str, capacity: float, flags: str = "") -> str:
    """How much longer the tours are than the matrix's. A seed's mean over the instances is a sample."""
    ours = runs(lab, ants, f"--pheromone {store} --capacity {capacity} {flags}")
    # It has the very trails of the full matrix.
    matrix = runs(lab, ants, "--pheromone sparse")
    excess = (
        mean(100 * (ours[i][seed].length / matrix[i][seed].length - 1) for i in ours)
        for seed in range(lab.seeds)
    )
    return interval(excess, unit="%")


def note(lab: Lab) -> str:
    return (
        f"Length above ACS on the full matrix, after {lab.scaled(ITERATIONS)} iterations on "
        f"{', '.join(lab.among(INSTANCES))}. Seeds: {lab.seeds}."
    )


def policies(lab: Lab) -> str:
    rows = (
        [str(ants), store, f"{published}%", loss(lab, ants, store, 2.0)]
        for ants, figures in PUBLISHED.items()
        for store, published in zip(STORES, figures, strict=True)
        if store in keep("lines", lab.lines, STORES)
    )
    return f"{note(lab)}\n\n{table(['Ants', 'Store', 'Published', 'Ours'], rows)}"


def sweep(lab: Lab) -> str:
    stores = keep("lines", lab.lines, STORES)

    def row(capacity: float) -> list[str]:
        replacing = loss(lab, 20, "sacs-min", capacity, "--discard false")
        return [f"{capacity} n", *(loss(lab, 20, store, capacity) for store in stores), replacing]

    titles = ["Triplets", *stores, "sacs-min, never discarding"]
    return f"{note(lab)} There are 20 ants.\n\n{table(titles, map(row, CAPACITIES))}"


def memory(lab: Lab) -> str:
    def row(instance: str, held: Mapping[str, list[Run]]) -> list[str]:
        dense, triplets = (held[store][0].trace()[-1]["store_bytes"] for store in stores)
        cities = lab.cities(instance)
        # A triplet has 12 bytes, and a cell of the matrix 4.
        alone = 2 * cities * 12 / (4 * cities**2)
        sizes = (f"{size / 1000:,.0f} kB" for size in (dense, triplets))
        return [instance, f"{alone:.2%}", *sizes, f"{triplets / dense:.1%}"]

    stores = ("dense", "sacs-max")
    flags = f"--preset sacs --iterations {lab.scaled(5)} --pheromone"
    rows = (
        row(i, lab.run({store: Setup(i, f"{flags} {store}", traced=True) for store in stores}))
        for i in lab.among(INSTANCES)
    )
    titles = ["Instance", "Triplets / matrix", "dense, with rows", "sacs, with rows", "Share"]
    return table(titles, rows)


PARTS = {
    "sacs": Part("SACS, figure 1: triplets against the matrix", 10, policies),
    "sacs-sweep": Part("SACS: from 1.0 n to 2.0 n triplets", 10, sweep),
    "sacs-memory": Part("SACS: the memory that it saves", 1, memory),
}
