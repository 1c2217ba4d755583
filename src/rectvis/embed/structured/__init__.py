"""An embedding and a shape that honour a diagram's structure: docs/internals/structure.md."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count
from random import Random

from rectvis.embed.structured import tuning
from rectvis.embed.structured.layering import layering_of
from rectvis.embed.structured.mesh import tables
from rectvis.embed.structured.mesh.anneal import anneal, complete
from rectvis.embed.structured.mesh.tables import NONE, Rules, new_notes
from rectvis.embed.structured.ordering import Ordering
from rectvis.embed.structured.planarize import Sweep
from rectvis.embed.structured.readout import Annealing, Framework, framework_of
from rectvis.embed.structured.rules import Pricing
from rectvis.embed.structured.scaffold import Scaffold
from rectvis.model.layout import Demands


def frameworks(scaffold: Scaffold, room: Demands, seed: int) -> Iterator[Framework]:
    """Without end: a drawing in layers, annealed. With seed 0 the first keeps to input order."""
    layering = layering_of(scaffold)
    pricing = Pricing(scaffold, layering, room)
    orderings = [Ordering(scaffold, layering, group, pricing.offsets) for group in layering.groups]
    hosts = [
        (
            group.layers[0][0] if group.layers else scaffold.first_corner + group.clusters[0],
            group.host,
        )
        for group in layering.groups
        if group.host != NONE
    ]
    random, edges = Random(seed), len(scaffold.ends)
    most_steps = max(
        tuning.MOST_STEPS, tuning.STEPS_PER_EDGE * edges // (1 + tuning.LARGE // (edges + 1))
    )
    heat = min(tuning.HEAT, tuning.HEAT * tuning.SMALL // (edges + 1))
    for number in count(seed):
        sweep = Sweep(scaffold)
        for group, ordering in zip(layering.groups, orderings, strict=True):
            is_tree = len(group.edges) < sum(map(len, group.layers)) + len(group.clusters)
            sweep.add(group, ordering, ordering.ordered(random if number and not is_tree else None))
        attempt = _completed(sweep, pricing.rules(sweep.ends), random.getrandbits(30))
        if faults := _faults(attempt):
            anneal(*attempt, min(tuning.STEPS_PER_FAULT * faults, most_steps), heat)
        yield framework_of(scaffold, pricing, attempt, hosts)


def _completed(sweep: Sweep, rules: Rules, seed: int) -> Annealing:
    room = 1
    while True:
        mesh = sweep.mesh(room, seed)
        notes = new_notes(len(mesh.cell))
        if complete(rules, mesh, notes):
            return rules, mesh, notes
        assert 8 * mesh.cell[tables.USED, tables.TALLY] > len(mesh.cell), "only room can be lacking"
        room *= 2


def _faults(attempt: Annealing) -> int:
    """Roughly the crossings by which it is dearer than a drawing could be."""
    rules, mesh, _ = attempt
    edges, vertices = len(rules.edge) // 2, len(rules.vertex) // 2
    excess = mesh.cell[:edges, tables.EDGE_PRICE] - rules.edge[:edges, tables.LEAST]
    ruled = mesh.cell[:vertices, tables.VERTEX_PRICE] // tuning.ORDER_PRICE
    halves = (2 * excess // tuning.CROSSING_PRICE).clip(0, 20)
    return int(halves.sum() + 1) // 2 + int(ruled.clip(0, 10).sum())
