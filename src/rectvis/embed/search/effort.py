"""How much the search may do. The default is a count of steps, so that results repeat."""

from __future__ import annotations

import math
import time
from contextlib import AbstractContextManager, nullcontext
from typing import NamedTuple

from rectvis.model.options import Progress
from rectvis.support.kernel import LARGE, without_compiling


class _Ceiling(NamedTuple):
    """The steps that a search may take."""

    small: int  #: for a small graph: a second at most uncompiled, so that it waits for no compiler
    per_edge: int
    most: int


_TANGLED = _Ceiling(3_000_000, 600_000, 1_500_000_000)
_HOPEFUL = _Ceiling(5_000_000, 5_000_000, 3_000_000_000)
"""Where so few bends remain that more steps may remove them all."""

_SMALL_GRAPH = 50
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
        self._steps, self._hopeful_steps = (
            small if vertices <= _SMALL_GRAPH else min(per_edge * core_edges, most)
            for small, per_edge, most in (_TANGLED, _HOPEFUL)
        )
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
