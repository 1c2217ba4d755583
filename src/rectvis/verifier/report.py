"""What the verifier finds."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from rectvis.support.arrays import Flags

MOST_SHOWN = 5
"""Breaches of one rule that are spelt out."""


@dataclass(frozen=True)
class Report:
    """The outcome of `rectvis.verify`. It is true if nothing is wrong.

    `problems` says what is wrong, `checked` what was found to hold, and `notes` what the result
    claims but could not be checked.
    """

    problems: tuple[str, ...] = ()
    checked: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return not self.problems

    def __str__(self) -> str:
        if self.problems:
            return "\n".join(["The result is wrong:", *(f"  - {line}" for line in self.problems)])
        sections = {"Verified:": self.checked, "Not checked:": self.notes}
        return "\n".join(
            "\n".join([title, *(f"  - {line}" for line in lines)])
            for title, lines in sections.items()
            if lines
        )


class Unsound(Exception):
    """Ends a check whose later steps rely on what has failed. Its arguments are the problems."""


def require(holds: object, problem: str) -> None:
    if not holds:
        raise Unsound(problem)


def forbid(wrong: Flags | np.bool_, describe: Callable[[int], str]) -> None:
    """Fail if any item is wrong, and describe the first few."""
    if wrong.any():
        items = np.flatnonzero(wrong)
        more = len(items) - MOST_SHOWN
        shown = dict.fromkeys(describe(item) for item in items[:MOST_SHOWN].tolist())
        raise Unsound(*shown, *[f"and {more:,} more like these"] * (more > 0))
