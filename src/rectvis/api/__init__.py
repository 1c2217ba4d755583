"""The public functions. Each turns its arguments into the model's terms and calls one stage."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

from rectvis import formats, pipeline
from rectvis.api.inputs import GraphLike, as_graph, graphs_in, only_graph_in
from rectvis.api.outputs import store
from rectvis.api.results import Drawing, NotRepresentable, Verdict, Witness, drawing_of
from rectvis.embed.choose import with_embedding
from rectvis.formats.files import Path, read_json, require_path
from rectvis.model.errors import InputError, OptionError
from rectvis.model.graph import Graph
from rectvis.model.options import (
    CompactionOption,
    DirectionOption,
    EmbeddingOption,
    EngineOption,
    Options,
    RelaxOption,
)

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from rectvis.verifier import Report

__all__ = [
    "Drawing",
    "Graph",
    "NotRepresentable",
    "Verdict",
    "Witness",
    "check",
    "draw",
    "from_arrays",
    "generate",
    "read",
    "read_all",
    "verify",
    "write",
]


def read(
    path: Path,
    format: str | None = None,
    *,
    encoding: str | None = None,
    delimiter: str | None = None,
    header: bool | None = None,
) -> Graph:
    """The one graph in a file, with its embedding if the file holds one or a drawing.

    The format is told from the extension or the content. `encoding`, and for edge lists
    `delimiter` and `header`, settle what a file leaves open.

    >>> read("example:sketch").embedding is not None
    True
    """
    graph = only_graph_in(path, format, encoding=encoding, delimiter=delimiter, header=header)
    return with_embedding(graph)


def read_all(
    path: Path,
    format: str | None = None,
    *,
    encoding: str | None = None,
    delimiter: str | None = None,
    header: bool | None = None,
) -> Iterator[Graph]:
    """Each graph in a file in turn, as `read` would give it."""
    graphs = graphs_in(path, format, encoding=encoding, delimiter=delimiter, header=header)
    return map(with_embedding, graphs)


def from_arrays(edges: ArrayLike, pos: ArrayLike | None = None, directed: bool = False) -> Graph:
    """A graph on the vertices 0 to n - 1, from an (m, 2) array of integers.

    With `pos`, an (n, 2) array, it has the embedding of that straight-line drawing. Without, n is
    one more than the highest vertex.

    >>> from_arrays([[0, 1], [1, 2]], pos=[[0, 0], [1, 0], [1, 1]])
    <Graph: 3 vertices, 2 edges, 0 crossings>
    """
    from rectvis.formats import arrays

    return with_embedding(arrays.from_arrays(edges, pos, directed))


def write(graph: GraphLike, path: Path, format: str | None = None) -> None:
    """Store a graph; as JSON it keeps its embedding. `Drawing.save` stores drawings."""
    require_path(path, OptionError)
    given = with_embedding(as_graph(graph))
    store(given, path, formats.graph_bytes(given, format or formats.graph_format_for(path)))


def check(
    graph: GraphLike,
    *,
    pos: Mapping[Hashable, Any] | None = None,
    embedding: EmbeddingOption = "auto",
    engine: EngineOption = "auto",
    compaction: CompactionOption = "auto",
    labels: bool = True,
    seed: int = 0,
    time_limit: float | None = None,
    crossings_per_edge: int | None = None,
    proof: bool = False,
) -> Verdict:
    """Whether a graph has a rectangle visibility representation, with a witness if it has none.

    This is Theorems 1 to 3 of "On Visibility Representations of Non-planar Graphs". The options
    are those of `draw`; `compaction` and `labels` matter only to a picture of the verdict.

    >>> verdict = check(generate("b", 4))
    >>> verdict.representable, verdict.witness.kind
    (False, 'B')
    """
    options = Options(
        embedding, "bends", engine, compaction, labels, seed, time_limit,
        crossings_per_edge=crossings_per_edge, proof=proof,
    )  # fmt: skip
    return Verdict(pipeline.check(as_graph(graph, pos), options), options)


def draw(
    graph: GraphLike,
    *,
    pos: Mapping[Hashable, Any] | None = None,
    embedding: EmbeddingOption = "auto",
    relax: RelaxOption = "bends",
    engine: EngineOption = "auto",
    compaction: CompactionOption = "auto",
    labels: bool = True,
    seed: int = 0,
    time_limit: float | None = None,
    structure: bool = True,
    direction: DirectionOption = "auto",
    crossings_per_edge: int | None = None,
    proof: bool = False,
) -> Drawing:
    """Draw a graph as rectangles and straight lines, or as near to that as it allows.

    graph: a `Graph`, a path, a NetworkX graph or a `networkx.PlanarEmbedding`.
    pos: positions that make a NetworkX graph a straight-line drawing.
    embedding: "keep" the input's; keep all but the "outer" face; "reroute" a 1-plane input;
        "search" for any; decide it, "exact". "auto" keeps one if there is one, else searches.
    relax: where there is no RVR, use "bends" or "polygons", or "drop" edges; with "none",
        raise `NotRepresentable`.
    engine: "linear" takes simple 1-plane input only, "flow" any.
    compaction: "fast" takes linear time, "tight" looks better.
    labels: whether boxes grow to hold text and the sizes in the input.
    seed: another one gives another picture.
    time_limit: how many seconds "search" and "exact" may take.
    structure: whether the input's clusters, rows, order, ports and direction are honoured.
    direction: where arrows point: "down", "up", "left" or "right"; "auto" as the input says, or
        else rather down; with "none" they have no bearing on the layout.
    crossings_per_edge: for "search" and "exact", the most crossings on one edge.
    proof: whether a no from "exact" carries a proof that `verify` checks.

    >>> draw(generate("b", 4)).to_dict()["stats"]["bends"]
    1
    """
    options = Options(
        embedding, relax, engine, compaction, labels, seed, time_limit,
        structure=structure, direction=direction, crossings_per_edge=crossings_per_edge,
        proof=proof,
    )  # fmt: skip
    return drawing_of(as_graph(graph, pos), options)


def verify(
    result: Drawing | Verdict | Witness | Mapping[str, Any] | Path,
    against: GraphLike | None = None,
    *,
    pos: Mapping[Hashable, Any] | None = None,
) -> Report:
    """Check a drawing or a witness from its data alone, and against its input if that is given.

    The result may also be its `to_dict()` or a JSON file. The report is true if all is sound.

    >>> graph = generate("delaunay", 20)
    >>> bool(verify(draw(graph), against=graph))
    True
    """
    from rectvis.formats.result import from_dict
    from rectvis.formats.result.proof import attach_proof
    from rectvis.pipeline.refuting import refutation
    from rectvis.verifier import verify_result

    if isinstance(result, Drawing | Verdict | Witness):
        data = result._result
    elif isinstance(result, str | os.PathLike):
        data = attach_proof(from_dict(read_json(result)), result)
    elif isinstance(result, Mapping):
        data = attach_proof(from_dict(result), None)
    else:
        raise InputError(
            f"cannot verify a {type(result).__name__}: give a drawing, a verdict, "
            "the to_dict() of either, or the path of a result"
        )
    graph = None if against is None else as_graph(against, pos)
    if graph is not None and data.freedom not in ("search", "exact"):
        graph = with_embedding(graph)
    report = verify_result(data, graph)
    refuted = refutation(data) if report else None
    return report if refuted is None else refuted


def generate(family: str, n: int, seed: int = 0) -> Graph:
    """An embedded graph from a named family; `rectvis generate --help` lists them.

    >>> len(generate("delaunay", 100).vertices)
    100
    """
    from rectvis import families

    return families.generate(family, n, seed)
