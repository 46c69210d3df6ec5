"""How each solver is called, and how its progress and its tour are read."""

import hashlib
import re
from abc import ABC, abstractmethod
from pathlib import Path

from comparison import tsplib
from comparison.process import Output

# Seconds since the start, and a length.
Progress = list[tuple[float, int]]

# The files of a run, in its working folder.
TOUR = "out.tour"
TRACE = "trace.csv"


class Solver(ABC):
    name: str
    is_peer = True
    # Matches an output line that tells a length.
    length_pattern: str

    def __init__(self, binary: Path, settings: list[str]) -> None:
        self.binary = str(binary)
        self.settings = settings
        # A saved run counts only for the same program and settings.
        self.fingerprint = hashlib.sha256(binary.read_bytes() + repr(settings).encode()).hexdigest()

    @abstractmethod
    def prepare(self, folder: Path, file: str, limit: str, seed: str) -> list[str]:
        """The command that solves `file`, which is in the working folder."""

    def obstacle(self, instance: tsplib.Instance) -> str | None:
        """Why the solver is not run on the instance."""
        return None

    def progress(self, folder: Path, output: Output) -> Progress:
        found = ((seconds, re.match(self.length_pattern, line)) for seconds, line in output.lines)
        return [(seconds, int(match[1])) for seconds, match in found if match]

    def tour(self, folder: Path) -> list[int] | None:
        """The cities, counted from 0, unless the solver cannot write tours."""
        return tsplib.read_tour(folder / TOUR)


class AcoSimd(Solver):
    is_peer = False

    def __init__(self, binary: Path, threads: int, flags: list[str]) -> None:
        super().__init__(binary, ["--threads", str(threads), *flags])
        self.name = f"aco-simd, {threads} thread{'' if threads == 1 else 's'}"

    def prepare(self, folder: Path, file: str, limit: str, seed: str) -> list[str]:
        files = ["--quiet", "--output", TOUR, "--trace", TRACE]
        return [self.binary, file, "--time-limit", limit, "--seed", seed, *files, *self.settings]

    def progress(self, folder: Path, output: Output) -> Progress:
        rows = (line.split(",") for line in (folder / TRACE).read_text().splitlines()[1:])
        return [(float(seconds), int(length)) for seconds, _, length in rows]


class Linkern(Solver):
    name = "linkern"
    length_pattern = r"(?:Starting Cycle|\d+ Steps\s+Best|Final Cycle):\s*(\d+)"

    def __init__(self, binary: Path) -> None:
        # So many kicks that only the clock ends the run.
        super().__init__(binary, ["-R", "1000000000"])

    def obstacle(self, instance: tsplib.Instance) -> str | None:
        return None if instance.is_symmetric else "asymmetric"

    def prepare(self, folder: Path, file: str, limit: str, seed: str) -> list[str]:
        return [self.binary, "-s", seed, "-t", limit, *self.settings, "-o", TOUR, file]

    def tour(self, folder: Path) -> list[int]:
        # Two counts, then each edge in order: from, to, length.
        return [int(word) for word in (folder / TOUR).read_text().split()[2::3]]


class Lkh(Solver):
    name = "LKH"
    length_pattern = r"(?:\*|Run) \d+: Cost = (\d+)"

    def __init__(self, binary: Path) -> None:
        # The default candidates take quadratic time.
        settings = ["CANDIDATE_SET_TYPE = POPMUSIC", "INITIAL_PERIOD = 100", "RUNS = 1"]
        super().__init__(binary, settings)

    def prepare(self, folder: Path, file: str, limit: str, seed: str) -> list[str]:
        lines = [f"PROBLEM_FILE = {file}", f"TOUR_FILE = {TOUR}", f"TIME_LIMIT = {limit}"]
        (folder / "run.par").write_text("\n".join([*lines, f"SEED = {seed}", *self.settings, ""]))
        return [self.binary, "run.par"]


class Acotsp(Solver):
    name = "ACOTSP"
    length_pattern = r"(?:best|Best Solution in try \d+ is) (\d+)"
    # Its reader aborts on more.
    MAX_CITIES = 5999

    def __init__(self, binary: Path) -> None:
        settings = ["--mmas", "--ants", "25", "--rho", "0.2", "--localsearch", "3", "--tries", "1"]
        super().__init__(binary, [*settings, "--quiet"])

    def obstacle(self, instance: tsplib.Instance) -> str | None:
        if instance.cities > self.MAX_CITIES:
            return f"over {self.MAX_CITIES:,} cities"
        return None if instance.has_coordinates else "no coordinates"

    def prepare(self, folder: Path, file: str, limit: str, seed: str) -> list[str]:
        return [self.binary, "-i", file, "--time", limit, "--seed", seed, *self.settings]

    def tour(self, folder: Path) -> None:
        return None
