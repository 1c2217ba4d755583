"""An embedding and a shape that honour a diagram's structure: docs/internals/structure.md."""

from __future__ import annotations

import time
from collections.abc import Mapping
from random import Random

from rectvis.embed.structured import tuning
from rectvis.embed.structured.layering import layering_of
from rectvis.embed.structured.mesh import tables
from rectvis.embed.structured.mesh.anneal import anneal, complete
from rectvis.embed.structured.mesh.tables import NONE, Rules, new_notes
from rectvis.embed.structured.ordering import Ordering
from rectvis.embed.structured.planarize import Sweep
from rectvis.embed.structured.readout import Attempt, Framework, framework_of
from rectvis.embed.structured.rules import Pricing
from rectvis.embed.structured.scaffold import Scaffold
from rectvis.model.layout import Cells
from rectvis.model.options import Options


def embed_scaffold(scaffold: Scaffold, cells: Mapping[int, Cells], options: Options) -> Framework:
    """Draw it in layers and anneal that. While faults remain, other layer orders compete."""
    layering = layering_of(scaffold)
    pricing = Pricing(scaffold, layering, cells)
    orderings = [Ordering(scaffold, layering, group, pricing.offsets) for group in layering.groups]
    random, edges, started = Random(int(options.seed)), len(scaffold.ends), time.monotonic()
    attempts = max(1, min(tuning.ATTEMPTS, tuning.ATTEMPTS * tuning.SMALL // (edges + 1)))
    most_steps = max(tuning.MOST_STEPS, tuning.STEPS_PER_EDGE * edges) // attempts
    heat = min(tuning.HEAT, tuning.HEAT * tuning.SMALL // (edges + 1))

    def attempt(shuffled: bool) -> Attempt:
        sweep = Sweep(scaffold)
        for group, ordering in zip(layering.groups, orderings, strict=True):
            is_tree = len(group.edges) < sum(map(len, group.layers)) and not group.clusters
            sweep.add(
                group, ordering, ordering.ordered(random if shuffled and not is_tree else None)
            )
        made = _completed(sweep, pricing.rules(sweep.ends), random.getrandbits(30))
        if faults := _faults(made):
            anneal(*made, min(tuning.STEPS_PER_FAULT * faults, most_steps), heat)
        return made

    best, tried, stale = attempt(bool(options.seed)), 1, 0
    while faults := _faults(best):
        if options.time_limit is None:
            if tried > min(faults, attempts - 1):
                break
        elif (spent := time.monotonic() - started) >= options.time_limit or stale > tuning.PATIENCE:
            break
        elif options.progress:
            options.progress(spent / options.time_limit, f"{tried} drawings in layers")
        other = attempt(True)
        best, stale = (other, 0) if _price(other) < _price(best) else (best, stale + 1)
        tried += 1
    hosts = [
        (
            group.layers[0][0] if group.layers else scaffold.first_corner + group.clusters[0],
            group.host,
        )
        for group in layering.groups
        if group.host != NONE
    ]
    return framework_of(scaffold, pricing, best, hosts)


def _completed(sweep: Sweep, rules: Rules, seed: int) -> Attempt:
    room = 1
    while True:
        mesh = sweep.mesh(room, seed)
        notes = new_notes(len(mesh.cell))
        if complete(rules, mesh, notes):
            return rules, mesh, notes
        room *= 2


def _price(attempt: Attempt) -> int:
    return int(attempt[1].cell[tables.TOTAL, tables.TALLY])


def _faults(attempt: Attempt) -> int:
    """Roughly the crossings that it is dearer by than a drawing could be."""
    rules, mesh, _ = attempt
    edges, vertices = len(rules.edge) // 2, len(rules.vertex) // 2
    excess = mesh.cell[:edges, tables.EDGE_PRICE] - rules.edge[:edges, tables.LEAST]
    ruled = mesh.cell[:vertices, tables.VERTEX_PRICE] // tuning.ORDER_PRICE
    halves = (2 * excess // tuning.CROSSING_PRICE).clip(0, 20)
    return int(halves.sum() + 1) // 2 + int(ruled.clip(0, 10).sum())
