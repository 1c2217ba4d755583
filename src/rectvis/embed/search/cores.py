"""Embed each core by the search, or where that leaves bends, by a construction."""

from __future__ import annotations

from collections.abc import Callable

from rectvis.embed.search.attempt import Attempt
from rectvis.embed.search.blocks import subgraph_at
from rectvis.embed.search.bundles import Bundles
from rectvis.embed.search.chains import core_of, with_joints
from rectvis.embed.search.effort import Effort
from rectvis.embed.search.mesh.start import mesh_of
from rectvis.embed.search.mesh.state import UNBOUNDED, Core
from rectvis.embed.search.outside import outside_of_core
from rectvis.embed.search.parts import PartTree
from rectvis.embed.search.plane_map import PlaneMap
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


def embed_cores(
    tree: PartTree,
    bundles: Bundles,
    crossings_per_edge: int | None,
    effort: Effort,
    at_any_cost: bool,
    on_construction: Callable[[str], None] | None,
) -> list[PlaneMap]:
    """Each with its outer face chosen. The arguments are as for `search`."""
    bound = UNBOUNDED if crossings_per_edge is None else min(int(crossings_per_edge), UNBOUNDED)
    parts = [subgraph_at(tree.parts, number) for number in range(tree.core_count)]
    cores = [core_of(part, bundles, tree.weight, bound) for part in parts]
    effort.share_among(sum(len(core.weight) for core, _ in cores))
    embedded = []
    for part, (core, chains) in zip(parts, cores, strict=True):
        if on_construction is None:
            best = best_attempt(core, effort)
        else:
            best = _searched_or_constructed(core, effort, at_any_cost, on_construction)
        plane_map = with_joints(best.mesh, chains, part)
        if not best.is_enough and best.rank[2] <= MOST_CROSSINGS:
            plane_map.outer[0] = outside_of_core(plane_map, tree.weight[part.vertices])
        embedded.append(plane_map)
    return embedded


def _searched_or_constructed(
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
