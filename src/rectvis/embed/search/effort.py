"""How much the search may do. The default is a count of steps, so that results repeat."""

from __future__ import annotations

import math
import time
from collections.abc import Callable

from rectvis.embed.search.tuning import (
    BRIEF_STEPS_PER_EDGE,
    HOPEFUL_STEPS_PER_EDGE,
    MOST_HOPEFUL_STEPS,
    MOST_STEPS,
    STEPS_PER_EDGE,
)
from rectvis.model.options import Progress


class Effort:
    """The steps, the time and the random seeds of one search, handed out core by core."""

    def __init__(
        self,
        seed: int = 0,
        time_limit: float | None = None,
        cap: float | None = None,
        progress: Progress | None = None,
        first_found: bool = False,
        brief: bool = False,
    ) -> None:
        self.first_found, self._brief = first_found, brief
        self.buys_more = time_limit is not None
        self._seed, self._progress = seed, progress
        self._started = time.monotonic()
        seconds = min(math.inf if limit is None else limit for limit in (time_limit, cap))
        self._end = self._core_end = self._started + seconds
        self._spent = self._spent_before_core = self._core_edges = 0
        self.share_among(0)

    def share_among(self, edges: int) -> None:
        """Set the ceilings by the edges of all cores."""
        self._edges = self._edges_left = edges
        self.ceiling = min(STEPS_PER_EDGE * edges, MOST_STEPS)
        self._hopeful_steps = min(HOPEFUL_STEPS_PER_EDGE * edges, MOST_HOPEFUL_STEPS)
        if self._brief:
            self.ceiling = self._hopeful_steps = min(BRIEF_STEPS_PER_EDGE * edges, MOST_STEPS)

    def begin_core(self, edges: int) -> None:
        """Give the next core its share, by size, of the steps and of the time that is left."""
        now = time.monotonic()
        self._core_end = now + (self._end - now) * edges / self._edges_left
        self._edges_left -= edges
        self._spent_before_core, self._core_edges = self._spent, edges

    def steps_left(self, *, hopeful: bool) -> int:
        steps = self._hopeful_steps if hopeful else self.ceiling
        return self._spent_before_core + steps * self._core_edges // self._edges - self._spent

    def is_late(self) -> bool:
        return time.monotonic() >= self._core_end

    def new_seed(self) -> int:
        """By Knuth's linear congruential generator, which is far quicker to seed than Python's."""
        self._seed = (6364136223846793005 * self._seed + 1442695040888963407) % 2**64
        return self._seed >> 33

    def spend(self, steps: int, note: Callable[[], str]) -> None:
        self._spent += steps
        if self._progress:
            by_time = (time.monotonic() - self._started) / max(self._end - self._started, 1e-9)
            by_steps = 0 if self.buys_more else self._spent / self._hopeful_steps
            self._progress(min(1.0, max(by_time, by_steps)), note())
