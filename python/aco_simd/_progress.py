"""Following a run."""

import sys
import time
from dataclasses import dataclass, field

from ._arrays import Indices

_BAR_WIDTH = 20

# The least time between two drawings of the bar, in seconds.
_BAR_PAUSE = 0.1


@dataclass(frozen=True, eq=False, slots=True)
class Progress:
    """What a callback sees of a run that is under way."""

    __module__ = "aco_simd"

    iteration: int
    seconds: float
    fraction: float
    """The share of the budget that is spent, from 0 to 1."""
    length: float
    """The best so far. It is infinite while there is no route along a graph's edges."""
    tour: Indices = field(repr=False)


class Bar:
    """A progress bar on standard error, which terminals and notebooks both draw in place."""

    def __init__(self) -> None:
        self._start = time.monotonic()
        self._next = 0.0
        self._width = 0

    def show(self, fraction: float, status: str, is_last: bool = False) -> None:
        """Draws the bar, unless it has just been drawn."""
        elapsed = time.monotonic() - self._start
        if (elapsed < self._next and not is_last) or sys.stderr is None:
            return
        self._next = elapsed + _BAR_PAUSE
        bar = "#" * round(fraction * _BAR_WIDTH)
        line = f"{elapsed:6.1f} s [{bar:<{_BAR_WIDTH}}] {fraction:4.0%} {status}".ljust(self._width)
        self._width = len(line)
        print("\r" + line, end="\n" if is_last else "", file=sys.stderr, flush=True)
