"""An embedding and a shape that honour a diagram's structure: docs/internals/structure.md."""

from __future__ import annotations

from collections.abc import Mapping
from random import Random

from rectvis.embed.structured import tuning
from rectvis.embed.structured.layering import layering_of
from rectvis.embed.structured.mesh import tables
from rectvis.embed.structured.mesh.anneal import anneal, complete
from rectvis.embed.structured.mesh.tables import NONE, Mesh, Notes, Rules, new_notes
from rectvis.embed.structured.ordering import Ordering
from rectvis.embed.structured.planarize import Sweep
from rectvis.embed.structured.readout import Framework, framework_of
from rectvis.embed.structured.rules import Pricing
from rectvis.embed.structured.scaffold import Scaffold
from rectvis.model.layout import Cells

Attempt = tuple[Rules, Mesh, Notes]


def embed_scaffold(scaffold: Scaffold, cells: Mapping[int, Cells], seed: int) -> Framework:
    """Draw it in layers and anneal that. While faults remain, other layer orders compete."""
    layering = layering_of(scaffold)
    pricing = Pricing(scaffold, layering, cells)
    orderings = [Ordering(scaffold, layering, group, pricing.offsets) for group in layering.groups]
    random, edges = Random(seed), len(scaffold.ends)
    attempts = max(1, min(tuning.ATTEMPTS, tuning.ATTEMPTS * tuning.SMALL // (edges + 1)))
    most_steps = max(tuning.MOST_STEPS, tuning.STEPS_PER_EDGE * edges) // attempts
    heat = min(tuning.HEAT, tuning.HEAT * tuning.SMALL // (edges + 1))
    best = None
    for number in range(attempts):
        sweep = Sweep(scaffold)
        for group, ordering in zip(layering.groups, orderings, strict=True):
            sweep.add(group, ordering, ordering.ordered(random if number or seed else None))
        attempt = _completed(sweep, pricing.rules(sweep.ends), random.getrandbits(30))
        if faults := _faults(attempt):
            anneal(*attempt, min(tuning.STEPS_PER_FAULT * faults, most_steps), heat)
        if best is None or _price(attempt) < _price(best):
            best = attempt
        if number >= _faults(best):
            break
    assert best is not None
    hosts = [
        (
            group.layers[0][0] if group.layers else scaffold.first_corner + group.clusters[0],
            group.host,
        )
        for group in layering.groups
        if group.host != NONE
    ]
    return framework_of(scaffold, *best, hosts)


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
