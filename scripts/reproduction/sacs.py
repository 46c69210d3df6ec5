"""SACS: Ant Colony System on a hash table of 2 n triplets, against the full matrix."""

from statistics import mean

from reproduction.lab import Lab, Part, Setup, table

# The paper's list of instances is lost.
INSTANCES = ("lin318", "pcb442", "rat783", "pcb1173", "pr2392")
STORES = ("sacs-max", "sacs-min", "sacs-rand")

# By the number of ants: how much longer each store's tours are than the matrix's, in per cent.
PUBLISHED = {20: (1.0, 0.7, 0.6), 50: (1.7, 1.4, 1.2), 100: (2.2, 2.0, 1.8)}


def report(lab: Lab) -> str:
    iterations = lab.scaled(100)
    cities = {instance: lab.cities(instance) for instance in INSTANCES}

    def setup(instance: str, ants: int, store: str) -> Setup:
        flags = f"--algorithm acs --ants {ants} --pheromone {store} --iterations {iterations} "
        flags += f"--q0 {1 - 20 / cities[instance]:g} --beta 3 --rho 0.2 --xi 0.01 --candidates 32"
        return Setup(instance, flags, traced=True)

    keys = [(i, ants, s) for i in INSTANCES for ants in PUBLISHED for s in ("dense", *STORES)]
    runs = lab.run({key: setup(*key) for key in keys})
    length = {key: mean(run.length for run in runs[key]) for key in keys}
    size = {key: max(run.trace()[-1]["store_bytes"] for run in runs[key]) for key in keys}
    rows = []
    for ants, figures in PUBLISHED.items():
        for store, published in zip(STORES, figures, strict=True):
            excess = [
                100 * (length[i, ants, store] / length[i, ants, "dense"] - 1) for i in INSTANCES
            ]
            shares = [100 * size[i, ants, store] / size[i, ants, "dense"] for i in INSTANCES]
            ours = [f"{mean(excess):+.2f}%", f"{max(excess):+.2f}%", f"{max(shares):.2f}%"]
            rows.append([str(ants), store, f"{published:+.1f}%", *ours])
    titles = ["Ants", "Store", "Published", "Ours", "Ours, worst instance", "Memory, at most"]
    return (
        f"Length above ACS on the full matrix, and the store's share of that matrix's memory, after "
        f"{iterations} iterations on {', '.join(INSTANCES)}. Seeds: {lab.seeds}.\n\n"
        + table(titles, rows)
    )


PARTS = {"sacs": Part("SACS, figure 1: triplets against the matrix", 3, report)}
