"""The options of `check` and `draw`. Light to import, for the command's help reads it."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Literal, get_args

from rectvis.model.errors import OptionError

Freedom = Literal["keep", "outer", "reroute", "search", "exact"]
EmbeddingOption = Literal["auto", Freedom]
Relaxation = Literal["bends", "polygons", "drop"]
RelaxOption = Literal[Relaxation, "none"]
Engine = Literal["linear", "flow"]
EngineOption = Literal["auto", Engine]
CompactionOption = Literal["auto", "fast", "tight"]
Direction = Literal["down", "up", "left", "right"]
DirectionOption = Literal["auto", Direction, "none"]

CHOICES: dict[str, tuple[str, ...]] = {
    "embedding": get_args(EmbeddingOption),
    "relax": get_args(RelaxOption),
    "engine": get_args(EngineOption),
    "compaction": get_args(CompactionOption),
    "direction": get_args(DirectionOption),
}

Progress = Callable[[float, str], None]
"""Hears the fraction of a long search that is done, and a note on how it stands."""


@dataclass(frozen=True)
class Options:
    embedding: EmbeddingOption = "auto"
    relax: RelaxOption = "bends"
    engine: EngineOption = "auto"
    compaction: CompactionOption = "auto"
    labels: bool = True
    seed: int = 0
    time_limit: float | None = None
    progress: Progress | None = None
    structure: bool = True
    direction: DirectionOption = "auto"
    crossings_per_edge: int | None = None
    proof: bool = False
    #: Not public: stop searching at the first embedding with an RVR, where no picture is wanted.
    first_found: bool = False

    def __post_init__(self) -> None:
        for name, choices in CHOICES.items():
            if getattr(self, name) not in choices:
                raise OptionError(
                    f"{name} must be one of {', '.join(choices)}, not {getattr(self, name)!r}"
                )
        for name in ("labels", "structure", "proof"):
            if getattr(self, name) not in (True, False):
                raise OptionError(f"{name} must be True or False, not {getattr(self, name)!r}")
        if not isinstance(self.seed, Integral) or self.seed < 0:
            raise OptionError(f"the seed must be a whole number from 0 up, not {self.seed!r}")
        limit = self.time_limit
        if limit is not None and not (isinstance(limit, Real) and 0 <= float(limit) < math.inf):
            raise OptionError(f"the time limit must be a number of seconds, not {limit!r}")
        if (bound := self.crossings_per_edge) is not None:
            if isinstance(bound, bool) or not isinstance(bound, Integral) or bound < 0:
                raise OptionError(
                    f"crossings_per_edge must be a whole number from 0 up, not {bound!r}"
                )
            object.__setattr__(self, "crossings_per_edge", int(bound))
            if self.embedding not in ("auto", "search", "exact"):
                raise OptionError(
                    "crossings_per_edge goes with embedding 'search' or 'exact', "
                    f"not with {self.embedding!r}"
                )
