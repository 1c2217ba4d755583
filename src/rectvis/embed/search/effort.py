"""How much the search may do. The default is a count of steps, so that results repeat."""

from __future__ import annotations

import math
import time
from contextlib import AbstractContextManager, nullcontext

from rectvis.model.kernel import LARGE, without_compiling
from rectvis.model.options import Progress

_SMALL_GRAPH = 50
_SMALL_STEPS = 5_000_000
"""All that a small graph gets: about a second uncompiled, so that it waits for no compiler."""

_STEPS_PER_EDGE = 600_000
_MOST_STEPS = 1_500_000_000
_HOPEFUL_STEPS_PER_EDGE = 5_000_000
_MOST_HOPEFUL_STEPS = 3_000_000_000
"""Where so few bends remain that more steps may remove them all."""

_WORTH_COMPILING = 12_000_000
_SECONDS_TO_COMPILE = 30


class Effort:
    """The steps and the time of one search, handed out core by core."""

    def __init__(
        self,
        vertices: int,
        core_edges: int,
        time_limit: float | None,
        cap: float | None,
        progress: Progress | None,
    ) -> None:
        self._steps = self._hopeful_steps = _SMALL_STEPS
        if vertices > _SMALL_GRAPH:
            self._steps = min(_STEPS_PER_EDGE * core_edges, _MOST_STEPS)
            self._hopeful_steps = min(_HOPEFUL_STEPS_PER_EDGE * core_edges, _MOST_HOPEFUL_STEPS)
        self._edges = self._edges_left = core_edges
        self._progress = progress
        self._started = time.monotonic()
        seconds = min((s for s in (time_limit, cap) if s is not None), default=math.inf)
        self._end = self._core_end = self._started + seconds
        self._spent = self._planned = self._spent_before_core = self._core_edges = 0
        self.buys_more = time_limit is not None

    def begin_core(self, edges: int) -> None:
        """Give the next core its share, by size, of the steps and of the time that is left."""
        now = time.monotonic()
        self._core_end = now + (self._end - now) * edges / self._edges_left
        self._edges_left -= edges
        self._spent_before_core, self._core_edges = self._spent, edges

    def steps_left(self, *, hopeful: bool) -> int:
        steps = self._hopeful_steps if hopeful else self._steps
        return self._spent_before_core + steps * self._core_edges // self._edges - self._spent

    @property
    def is_late(self) -> bool:
        return time.monotonic() >= self._core_end

    def plan(self, steps: int) -> None:
        self._planned = self._spent + steps

    @property
    def work(self) -> int:
        """The steps done and planned, on the scale at which the kernel decorator compiles."""
        return max(self._spent, self._planned) * LARGE // _WORTH_COMPILING

    def keeping_time(self) -> AbstractContextManager[None]:
        """For work that can be cut short: it must not wait for the compiler past the deadline."""
        has_time = self._end - time.monotonic() > _SECONDS_TO_COMPILE
        return nullcontext() if has_time else without_compiling()

    def spend(self, steps: int, note: str) -> None:
        self._spent += steps
        if self._progress:
            by_time = (time.monotonic() - self._started) / max(self._end - self._started, 1e-9)
            by_steps = 0 if self.buys_more else self._spent / self._hopeful_steps
            self._progress(min(1.0, max(by_time, by_steps)), note)
