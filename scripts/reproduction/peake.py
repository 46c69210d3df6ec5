"""Peake, Amos, Yiapanis and Lloyd (2019): MMAS on the restricted matrix, on the art instances."""

from statistics import mean

from reproduction.lab import Lab, Part, Run, Setup, mean_gap, table
from reproduction.plots import Panel, draw

ITERATIONS = 1000

# The other instances get a part of the paper's iterations.
SHORT_ITERATIONS = 200

# Mean gaps in per cent, and hours on 40 threads.
FALLBACKS = {"heuristic": (1.698, 1.07), "pheromone-map": (1.700, 5.15)}
OTHERS = {
    "vangogh120K": (1.8, 1.92),
    "venus140K": (1.8, 2.63),
    "pareja160K": (1.9, 3.45),
    "courbet180K": (1.9, 4.5),
    "earring200K": (2.0, 6.0),
}


def compare(
    lab: Lab, published: dict[str, tuple[float, float]], runs: dict[str, list[Run]], iterations: int
) -> str:
    def row(name: str) -> list[str]:
        gap, hours = published[name]
        ours = mean(run.seconds for run in runs[name]) / 3600
        return [name, f"{gap:g}%", f"{mean_gap(runs[name]):.3f}%", f"{hours:g} h", f"{ours:.3f} h"]

    titles = ["", "Gap, published", "Gap, ours", "Time, published", "Time, ours"]
    return (
        f"Published: {ITERATIONS:,} iterations on 40 threads. Ours: {iterations:,} on {lab.cores}. "
        f"Seeds: {lab.seeds}.\n\n{table(titles, map(row, published))}"
    )


def fallbacks(lab: Lab) -> str:
    iterations = lab.scaled(ITERATIONS)
    flags = f"--algorithm mmas --iterations {iterations} --fallback"
    setups = {name: Setup("mona-lisa100K", f"{flags} {name}", traced=True) for name in FALLBACKS}
    runs = lab.run(setups, shared=True)
    panels = [Panel("mona-lisa100K", "iteration", key, runs) for key in ("gap", "store_entries")]
    return f"{compare(lab, FALLBACKS, runs, iterations)}\n\n{draw(lab, 'peake-table2', panels)}"


def others(lab: Lab) -> str:
    iterations = lab.scaled(SHORT_ITERATIONS)
    flags = f"--algorithm mmas --iterations {iterations}"
    runs = lab.run({name: Setup(name, flags, traced=True) for name in OTHERS}, shared=True)
    picture = draw(lab, "peake-art", [Panel("Art instances", "iteration", "gap", runs)])
    return f"{compare(lab, OTHERS, runs, iterations)}\n\n{picture}"


PARTS = {
    "peake-table2": Part("Peake, table 2: the two fallbacks on mona-lisa100K", 1, fallbacks),
    "peake-art": Part("Peake, figures 4 and 5: the other art instances", 1, others),
}
