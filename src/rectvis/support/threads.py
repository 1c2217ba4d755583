"""Use a second core for large work. Compiled kernels and NumPy release Python's lock."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

A = TypeVar("A")
B = TypeVar("B")

WORTH_A_THREAD = 500_000
"""A size of work, in darts or the like."""


def side_by_side(size: int, first: Callable[[], A], second: Callable[[], B]) -> tuple[A, B]:
    """The results of two calls, of which neither changes what the other uses."""
    if size < WORTH_A_THREAD:
        return first(), second()
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(1) as pool:
        later = pool.submit(second)
        return first(), later.result()
