"""Run the SAT solver so that a time limit and Ctrl-C stop it."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from itertools import count, dropwhile, islice
from typing import NamedTuple

from rectvis.model.formulas.clauses import Clause
from rectvis.model.options import Progress

TICK = 0.1
"""Seconds between two looks at the clock."""

BATCH = 20_000
"""Clauses that are built between two looks at the clock."""

BATCHES_PER_TURN, CONFLICTS_PER_TURN = 50, 5_000
"""The solver's work before the rival's first turn. Its nth turn has n times the conflicts."""


class Answer(NamedTuple):
    satisfiable: bool | None  #: None if the solver gave up
    true: set[int]  #: the literals of a solution
    drat: bytes | None = None  #: the proof that there is none, if it was asked for


class OutOfTime(Exception):
    """The time limit has passed."""


class Clock:
    def __init__(self, time_limit: float | None, progress: Progress | None) -> None:
        self._started, self._limit, self._progress = time.monotonic(), time_limit, progress

    def left(self) -> float | None:
        return None if self._limit is None else self._started + self._limit - time.monotonic()

    def tick(self, note: str) -> None:
        """Report progress, or raise `OutOfTime`."""
        left = self.left()
        if left is not None and left <= 0:
            raise OutOfTime
        if self._progress:
            self._progress(1 - left / self._limit if left and self._limit else 0.0, note)


def solve(
    clauses: Iterator[Clause],
    clock: Clock,
    conflicts: int | None = None,
    proof: bool = False,
    rival: Callable[[], bool] = lambda: False,
) -> Answer:
    """Give up after so many `conflicts`, or once the `rival`, which takes turns, gives True."""
    from pysat.solvers import Glucose42

    # The solver runs in a thread of its own, as Python hears of Ctrl-C in the main thread only.
    with Glucose42(with_proof=proof) as solver, ThreadPoolExecutor(1) as thread:
        for number, batch in enumerate(iter(lambda: list(islice(clauses, BATCH)), []), 1):
            clock.tick("building the formula")
            solver.append_formula(batch)
            if number % BATCHES_PER_TURN == 0 and rival():
                return Answer(None, set())
        for turn in count(1):
            solver.conf_budget(conflicts or turn * CONFLICTS_PER_TURN)
            running = thread.submit(solver.solve_limited, expect_interrupt=True)
            try:
                while not wait([running], TICK).done:
                    clock.tick("trying all drawings")
            except BaseException:
                solver.interrupt()
                raise
            if running.result() is not None or conflicts or rival():
                break
        if running.result() is False and proof:
            return Answer(False, set(), _drat(solver.get_proof()))
        return Answer(running.result(), set(solver.get_model() or ()))


def _drat(log: list[str]) -> bytes:
    # Deletions before the first new clause are of no use to a checker, and can be many.
    steps = list(dropwhile(lambda step: step.startswith("d"), log))
    # The solver omits the empty clause where the formula is contradictory as it is read.
    steps += ["0"] * (steps[-1:] != ["0"])
    return "\n".join([*steps, ""]).encode()
