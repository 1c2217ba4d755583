"""Run the SAT solver so that a time limit and Ctrl-C stop it."""

from __future__ import annotations

import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from itertools import dropwhile, islice
from typing import NamedTuple

from rectvis.model.formulas.clauses import Clause
from rectvis.model.options import Progress

TICK = 0.1
"""Seconds between two looks at the clock."""


class Answer(NamedTuple):
    satisfiable: bool | None  #: None if the allowed number of conflicts ran out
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
    clauses: Iterator[Clause], clock: Clock, conflicts: int | None = None, proof: bool = False
) -> Answer:
    from pysat.solvers import Glucose42

    # The solver runs in a thread of its own, as Python hears of Ctrl-C in the main thread only.
    with Glucose42(with_proof=proof) as solver, ThreadPoolExecutor(1) as thread:
        while batch := list(islice(clauses, 20_000)):
            clock.tick("building the formula")
            solver.append_formula(batch)
        if conflicts is not None:
            solver.conf_budget(conflicts)
        try:
            running = thread.submit(solver.solve_limited, expect_interrupt=True)
            while not wait([running], TICK).done:
                clock.tick("trying all drawings")
        finally:
            solver.interrupt()
        satisfiable = running.result()
        if satisfiable is False and proof:
            # Deletions before the first new clause are of no use to a checker, and can be many.
            steps = list(dropwhile(lambda step: step.startswith("d"), solver.get_proof()))
            # The solver omits the empty clause where the formula is contradictory as it is read.
            steps += ["0"] * (steps[-1:] != ["0"])
            return Answer(False, set(), "\n".join([*steps, ""]).encode())
        return Answer(satisfiable, set(solver.get_model() or ()))
