"""What is known of one run of one solver."""

import math
from dataclasses import dataclass, field

# Seconds since the start, and a length.
Progress = list[tuple[float, int]]


@dataclass
class Run:
    instance: str
    limit: float
    solver: str
    seed: int
    fingerprint: str
    best_known: int
    # Wall clock, from the start of the process to its end.
    seconds: float = 0.0
    # Each length that was shorter than all before it. Empty if the run failed.
    progress: Progress = field(default_factory=list)
    verified: bool = False
    error: str | None = None
    cpu_seconds: float = 0.0
    megabytes: float = 0.0
    figures: dict[str, float] = field(default_factory=dict)
    # A digest of the tour, if it wrote one.
    tour: str = ""
    # Whether other runs were allowed beside it.
    shared: bool = False

    def __post_init__(self) -> None:
        self.limit, self.seconds = float(self.limit), float(self.seconds)
        self.progress = [(float(seconds), int(length)) for seconds, length in self.progress]

    def __str__(self) -> str:
        found = self.length if self.progress else "done"
        outcome = self.error or f"{found} in {self.seconds:.1f} s"
        return f"{self.instance}, seed {self.seed}, {self.solver}: {outcome}"

    @property
    def length(self) -> int:
        return self.progress[-1][1]

    def time_to(self, length: int) -> float:
        """When the run first had a tour as short as this; infinite if never."""
        return next((seconds for seconds, found in self.progress if found <= length), math.inf)

    def length_at(self, moment: float) -> float:
        """The shortest length after so many seconds; infinite if there was no tour yet."""
        return min((found for at, found in self.progress if at <= moment), default=math.inf)

    def fail(self, error: str) -> None:
        self.error, self.progress, self.figures, self.tour = error, [], {}, ""

    def confirm(self, measured: int) -> None:
        """Compare the reported length with that of the tour, as measured without the solver."""
        self.verified = measured == self.length
        if not self.verified:
            self.fail(f"it reported {self.length}, but its tour measures {measured}")


def improvements(progress: Progress) -> Progress:
    kept: Progress = []
    for seconds, length in progress:
        if not kept or length < kept[-1][1]:
            kept.append((round(seconds, 4), length))
    return kept
