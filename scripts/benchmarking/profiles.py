"""Where the time goes, from the samples of `perf record`.

A vector kernel's symbol is only that of the wrapper that enables its instruction set. So each
sample's address is looked up in the binary's line tables, and its source file decides its part.
"""

import re
import subprocess
from collections import Counter
from pathlib import Path

from harness.process import Output
from harness.solvers import AcoSimd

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


class Profiled(AcoSimd):
    RECORDING = "perf.data"

    def command(self, folder: Path, file: str, limit: str, seed: str) -> list[str]:
        perf = ["perf", "record", "--quiet", "--no-buildid-cache"]
        perf += ["--output", str(folder / self.RECORDING)]
        perf += ["--event", "cpu-clock", "--count", str(10**9 // SAMPLES_A_SECOND)]
        return [*perf, *super().command(folder, file, limit, seed)]

    def figures(self, folder: Path, output: Output) -> dict[str, float]:
        parts = samples_by_part(str(self.binary), folder / self.RECORDING)
        return {part: count / SAMPLES_A_SECOND for part, count in parts.items()}
