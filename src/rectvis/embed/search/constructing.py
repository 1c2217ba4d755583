"""Where the search leaves bends in a core, turn to a construction that a theorem promises."""

from __future__ import annotations

from collections.abc import Callable

from rectvis.embed.search.attempt import Attempt
from rectvis.embed.search.effort import Effort
from rectvis.embed.search.mesh.start import mesh_of
from rectvis.embed.search.mesh.state import Core
from rectvis.embed.search.rounds import best_attempt
from rectvis.embed.search.tuning import (
    CROSSINGS_PER_BEND_SAVED,
    MOST_CONSTRUCTED_CROSSINGS,
    MOST_CROSSINGS,
    UNTANGLING,
    UNTANGLING_STEPS_PER_EDGE,
)
from rectvis.model.errors import LimitError
from rectvis.support.arrays import ints


def searched_or_constructed(
    core: Core, effort: Effort, at_any_cost: bool, on_construction: Callable[[str], None]
) -> Attempt:
    """A construction wins `at_any_cost`, or else if it adds few crossings for the bends it saves.

    `on_construction` then hears of its family.
    """
    try:
        found = best_attempt(core, effort)
    except LimitError:
        if not (at_any_cost and (built := _constructed(core, effort, MOST_CONSTRUCTED_CROSSINGS))):
            raise
    else:
        most = MOST_CONSTRUCTED_CROSSINGS if at_any_cost else MOST_CROSSINGS
        if not (found.faults and (built := _constructed(core, effort, most))):
            return found
        added = built[1].rank[2] - found.rank[2]
        if not at_any_cost and added > CROSSINGS_PER_BEND_SAVED * found.faults:
            return found
    on_construction(built[0])
    return built[1]


def _constructed(core: Core, effort: Effort, most_crossings: int) -> tuple[str, Attempt] | None:
    """The family, and its RVR with as many crossings annealed away as a short round can."""
    from rectvis.embed.constructions import construct

    built = construct(len(core.is_cut), ints(core.end.reshape(-1, 2)), most_crossings)
    if built is None:
        return None
    attempt = Attempt(core, effort, mesh_of(core, built.embedding, built.angles))
    if attempt.rank[2] <= MOST_CROSSINGS:
        steps = min(UNTANGLING_STEPS_PER_EDGE * len(core.weight), effort.ceiling)
        attempt.anneal(steps, UNTANGLING)
    return None if attempt.faults else (built.family, attempt)
