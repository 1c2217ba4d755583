"""Choose the outer face of a drawing on the sphere.

With every face counted as inner, a component has eight corners to spare, and a face can go outside
exactly if it can draw in all eight. A face that cannot names a whole set of faces that cannot.
"""

from __future__ import annotations

import numpy as np

from rectvis.model.embedding import Embedding, Faces, faces_of, next_in_face, twin
from rectvis.model.graph import Graph
from rectvis.model.regions import Regions, regions_of, with_outside
from rectvis.model.shape import inner_needs, straight
from rectvis.model.witness import Witness
from rectvis.shape.network import Network, corner_network, maximum_flow
from rectvis.shape.overload import describe, failing_count
from rectvis.shape.relax import fewest_bends
from rectvis.shape.repair import Repair, add_surplus, balanced, rigid_flow, settle
from rectvis.shape.witness import small_part
from rectvis.support.arrays import Flags, Ints, ints, starts_of
from rectvis.support.kernel import kernel

_DARTS_TO_RANK = 400_000


def outside_with_rvr(embedding: Embedding) -> Embedding | None:
    """The embedding itself if it has an RVR, else with the longest face outside that gives one."""
    found = _choose(embedding)
    return found if isinstance(found, Embedding) else None


def any_outside_witness(graph: Graph, embedding: Embedding) -> Witness:
    """The witness for an embedding that has no RVR whichever face is outside."""
    part = small_part(embedding, _blame)
    counts = _choose(part.embedding)
    assert isinstance(counts, list)
    message = (
        f"{describe(graph, part, failing_count(part.embedding))}; "
        "with any other face outside, the corners of these edges' boxes do not add up either"
    )
    return Witness("overload", message, part.edges, part, tuple(counts), any_outer_face=True)


def outsides_by_bends(embedding: Embedding, most: int) -> tuple[list[Embedding], bool]:
    """The `most` choices of outer face that need the fewest bends, and whether all were tried.

    Each costs a minimum-cost flow, so in a large drawing only the longest faces are.
    """
    faces = faces_of(embedding)
    darts = faces.dart[_preferred_faces(faces, regions_of(embedding, faces))]
    tried = darts[: max(4, _DARTS_TO_RANK // len(embedding.origin))]
    bends = [abs(fewest_bends(with_outside(embedding, dart)).bends).sum() for dart in tried]
    best = tried[np.argsort(bends, kind="stable")[:most]]
    return [with_outside(embedding, dart) for dart in best], len(tried) == len(darts)


def _preferred_faces(faces: Faces, regions: Regions) -> Ints:
    """A face for each region: the unbounded one, then the others from the longest down."""
    region = regions.of_dart[faces.dart]
    length = np.bincount(regions.of_dart)
    _, first = np.unique(region, return_index=True)
    return ints(first[np.lexsort((-length[region[first]], region[first] != regions.unbounded))])


def _blame(embedding: Embedding) -> Flags | None:
    counts = _choose(embedding)
    if isinstance(counts, Embedding):
        return None
    face = faces_of(embedding).of_dart
    sizes = starts_of([len(count) for count in counts])
    on_boundary = _boundaries(embedding.next_around, face, sizes, np.concatenate(counts))
    return np.logical_or.reduceat(on_boundary, embedding.first_piece[:-1])


@kernel
def _boundaries(next_around: Ints, face: Ints, starts: Ints, counts: Ints) -> Flags:
    """By piece: whether some count has the face on just one of its sides."""
    on_boundary = np.zeros(len(face) // 2, np.bool_)
    in_count = np.full(len(face), -1, np.int32)
    for count in range(len(starts) - 1):
        for first in counts[starts[count] : starts[count + 1]]:
            in_count[face[first]] = count
        for first in counts[starts[count] : starts[count + 1]]:
            dart = first
            while True:
                on_boundary[dart >> 1] |= in_count[face[twin(dart)]] != count
                dart = next_in_face(next_around, dart)
                if dart == first:
                    break
    return on_boundary


def _choose(embedding: Embedding) -> Embedding | list[Ints]:
    """An embedding with an RVR, or counts of which one fails for every choice of outside."""
    if not embedding.edge_count:
        return embedding
    network = corner_network(embedding)
    n, faces = embedding.vertex_count, network.faces
    inner = inner_needs(embedding, faces)
    supply = np.concatenate([network.supply[:n], -np.maximum(inner, 0)])
    start = maximum_flow(supply, network.corner_arcs)
    if start.short.any():
        component = embedding.component[embedding.origin[faces.dart]]
        short = start.short[n:] & (inner > 0)
        return [faces.dart[short & (component == component[short.argmax()])]]

    repair = _with_corners_to_spare(network, start.flows[0])
    # A face whose own vertices have too few corners is barred without a search.
    barred = inner + 8 > 4 * np.bincount(faces.of_dart[network.angles], minlength=len(inner))
    counts: list[Ints] = list(faces.dart[barred, None])

    def can_go_outside(face: int) -> bool:
        if not barred[face]:
            reached = repair.reached[: _try_outside(repair, face, 8 + min(0, int(inner[face])))]
            if len(reached):
                counts.append(faces.dart[reached])
                barred[reached] = True
        return not barred[face]

    # A component that is not beside the outside turns one of its shared faces towards it.
    regions = regions_of(embedding, faces)
    region = regions.of_dart[faces.dart]
    for face in np.flatnonzero(np.bincount(region)[region] > 1).tolist():
        can_go_outside(face)
    obstacles = _obstacles(embedding, faces, regions, barred)
    candidates = _preferred_faces(faces, regions)
    for face in candidates[obstacles[region[candidates]] == 0]:
        if can_go_outside(face):
            is_outside = region[face] == regions.unbounded
            return embedding if is_outside else with_outside(embedding, faces.dart[face])
    return counts


def _with_corners_to_spare(network: Network, given: Ints) -> Repair:
    """`given` is by angle. Each vertex puts its other corners in its last angle, as a surplus."""
    embedding, faces, count = network.embedding, network.faces, network.embedding.vertex_count
    vertices, last = embedding.origin[network.angles], np.full(count, -1, np.int32)
    last[vertices] = network.angles
    spare = ints(4 - np.bincount(vertices, given, count))
    givers = np.flatnonzero((spare > 0) & (last >= 0))
    corners = network.by_dart(given)
    corners[last[givers]] += spare[givers]
    repair = balanced(rigid_flow(embedding, straight(corners)), faces, count)
    repair.surplus[:] = np.bincount(faces.of_dart[last[givers]], spare[givers], len(faces.dart))
    repair.can_spare[:] = repair.surplus[faces.of_dart] > 0
    return repair


@kernel
def _try_outside(repair: Repair, face: int, more: int) -> int:
    """Draw more corners into a face, which then has them to spare. Answers as `settle`."""
    add_surplus(repair, face, -more)
    cut = settle(repair, face)
    add_surplus(repair, face, more)
    return cut


def _obstacles(embedding: Embedding, faces: Faces, regions: Regions, barred: Flags) -> Ints:
    """By region: how many components would have a barred face outside, were it the unbounded one.

    A step from a region into an inner face changes the outer face of that one component.
    """
    component = embedding.component[embedding.origin[faces.dart]]
    outer_faces = faces.of_dart[embedding.outer]
    change = np.append(barred.astype(np.int32) - barred[outer_faces[component]], 0)
    above = np.append(regions.of_component[component], regions.unbounded)
    while (above != regions.unbounded).any():
        change, above = change + change[above], above[above]
    return change + barred[outer_faces[embedding.outer >= 0]].sum()
