"""Where the time goes, from the samples of `perf record`.

A vector kernel's symbol is only that of the wrapper that enables its instruction set. So each
sample's address is looked up in the binary's line tables, and its source file decides its part.
"""

import re
import subprocess
from collections import Counter
from pathlib import Path

from benchmarking import cells
from benchmarking.cells import divide, grid, with_ratio
from benchmarking.results import Sheet
from benchmarking.speed import ENGINES, VECTOR_BACK_ENDS, describe, vector_back_ends
from benchmarking.table import Columns, Programs, Subject, Table
from comparison.process import Output
from comparison.solvers import CountedAcoSimd

SAMPLES_A_SECOND = 1000

# By part, its source files. The first pattern that matches a file counts. Files that serve several
# parts are left out, and then the function into which they were inlined decides.
PARTS = {
    "The search for moves": r"kernels/src/(exchanges|three_opt)/|src/local_search/",
    "Making moves": r"src/tour/(linked|overlay|cuts|ranked\.)"
    r"|kernels/src/(link|pieces|segment_ranks|shifts)",
    "Edge assembly": r"src/tour/(eax/|packed|indexed|ranked)"
    r"|kernels/src/(key_counts|position_table|ranks|steps)"
    r"|focused/(eax/|populations/(breed|population))",
    "The ascent and α-nearness": r"held_karp/|kernels/src/boruvka",
    "Neighbour lists": r"src/candidates/(index|lists|neighbours|quadrants|sets)",
    "Ants": r"kernels/src/(box_tree|double_spin|roulette|rows|unvisited|walker|wheel)"
    r"|src/ants/|classic/(ant|local_update|tour_builder)|focused/.*/(forager|founder)",
    "Trails": r"classic/(pheromone|trails|rules)/|kernels/src/trails",
    "Regions, mending and merging": r"src/focused/|src/tour/(edit|partition|splice)",
}
OTHER = "Other"


def printed_by(command: list[str], given: str = "") -> str:
    run = subprocess.run(command, input=given, capture_output=True, text=True, check=False)
    if run.returncode != 0:
        raise ChildProcessError(f"{command[0]}: {run.stderr.strip()}")
    return run.stdout


def part_of(files: list[str]) -> str:
    """The files are those of an address's inlined functions, from the innermost outwards."""
    found = (part for file in files for part, pattern in PARTS.items() if re.search(pattern, file))
    return next(found, OTHER)


def samples_by_part(binary: str, recording: Path) -> Counter[str]:
    listing = ["perf", "script", "-i", str(recording), "-F", "ip,sym,symoff", "--no-demangle"]
    samples = printed_by(listing).splitlines()
    starts = {name: at for at, name in re.findall(r"(\w+) [tT] (\S+)", printed_by(["nm", binary]))}
    places = (line.split()[-1].partition("+") for line in samples)
    hits = Counter(int(starts[name], 16) + int(at, 16) for name, _, at in places if name in starts)
    sources = printed_by(["addr2line", "-a", "-i", "-e", binary], "\n".join(map(hex, hits)))
    # The system and the C library have no entry among the binary's symbols.
    parts = Counter({OTHER: len(samples) - hits.total()})
    for address, files in re.findall(r"(?m)^(0x\w+)\n((?:(?!0x).*\n)*)", sources):
        parts[part_of(files.splitlines())] += hits[int(address, 16)]
    if parts.keys() == {OTHER}:
        raise ValueError("no sample has a known source file; the binary needs its line tables")
    return parts


class Profiled(CountedAcoSimd):
    RECORDING = "perf.data"

    def prepare(self, folder: Path, file: str, limit: str, seed: str) -> list[str]:
        perf = ["perf", "record", "--quiet", "--no-buildid-cache", "--output", self.RECORDING]
        perf += ["--event", "cpu-clock", "--count", str(10**9 // SAMPLES_A_SECOND)]
        return [*perf, *super().prepare(folder, file, limit, seed)]

    def figures(self, folder: Path, output: Output) -> dict[str, float]:
        parts = samples_by_part(self.binary, folder / self.RECORDING)
        return {part: count / SAMPLES_A_SECOND for part, count in parts.items()}


class Profile(Table):
    name = "profile"
    title = "Where the time goes"
    about = (
        "Each part's share of the CPU time on one thread, and in brackets its speed-up over "
        "`scalar`. `perf record` takes a sample every millisecond, and its source file decides "
        "its part. Other has the system, the C library, reading, and library code such as sorts."
    )
    rows = "focused/d18512:0,mmas/d18512:10"
    kinds = ENGINES
    seeds = 1
    repeats = True
    shows_gaps = False

    def columns(self, programs: Programs, subject: Subject) -> Columns:
        flags = f"{self.kinds[subject.case.kind]} --simd"
        names = ["scalar", *vector_back_ends()]
        return {name: programs.ours(1, f"{flags} {name}", Profiled) for name in names}

    def paragraphs(self, sheet: Sheet) -> list[str]:
        names = ["scalar", *VECTOR_BACK_ENDS]
        tables = []
        for case in self.cases(sheet):
            # Of several runs, the fastest counts.
            times = {
                name: min((run.figures for run in runs), key=lambda parts: sum(parts.values()))
                for name in names
                if (runs := sheet.of(case, name))
            }
            tables.append(shares(describe(self, case), times))
        return tables


def shares(title: str, times: dict[str, dict[str, float]]) -> str:
    """`times` has each back end's seconds by part."""
    totals = {name: sum(parts.values()) for name, parts in times.items()}
    overall = sum(map(Counter, times.values()), Counter[str]())
    rows = [[part] for part, _ in overall.most_common()] + [["All"]]
    for name, parts in times.items():
        scalar = times.get("scalar", {}) if name != "scalar" else {}
        for row in rows[:-1]:
            time = parts.get(row[0], 0)
            speedup = divide(scalar.get(row[0], 0), time)
            row.append(with_ratio(f"{time / totals[name]:.1%}", speedup))
        speedup = divide(sum(scalar.values()), totals[name])
        rows[-1].append(with_ratio(cells.seconds(totals[name]), speedup))
    return grid([title, *(f"`{name}`" for name in times)], rows)
