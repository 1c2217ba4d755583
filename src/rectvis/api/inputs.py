"""Everything that may be passed as a graph."""

from __future__ import annotations

import os
import sys
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import replace
from itertools import islice
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from rectvis import formats
from rectvis.formats.files import Path, name_of, require_path
from rectvis.model.errors import InputError, OptionError
from rectvis.model.graph import Graph

if TYPE_CHECKING:
    import networkx

GraphLike: TypeAlias = "Graph | Path | networkx.Graph[Any]"

_EXAMPLE = "example:"


def as_graph(graph: GraphLike, pos: Mapping[Hashable, Any] | None = None) -> Graph:
    """A sketch is left as it is: not every option needs its embedding."""
    # Whoever holds a NetworkX graph has imported NetworkX already.
    if "networkx" in sys.modules and isinstance(graph, sys.modules["networkx"].Graph):
        from rectvis.formats.networkx import from_networkx

        return from_networkx(graph, pos)
    if pos is not None:
        raise OptionError("pos= goes with a NetworkX graph only")
    if isinstance(graph, Graph):
        return graph
    if isinstance(graph, str | os.PathLike):
        return only_graph_in(graph)
    raise InputError(
        f"a {type(graph).__name__} is no graph: give a rectvis.Graph, a path or a NetworkX graph"
        + "; rectvis.from_arrays takes an array of edges" * isinstance(graph, list | np.ndarray)
    )


def located(path: Path) -> Path:
    """The path itself, or the file that `example:NAME` stands for."""
    if isinstance(path, str) and path.startswith(_EXAMPLE) and not os.path.exists(path):
        from rectvis.examples import example_path

        return example_path(path.removeprefix(_EXAMPLE))
    return path


def graphs_in(path: Path, format: str | None = None, **reading: Any) -> Iterator[Graph]:
    require_path(path, InputError)
    file = located(path)
    changes: dict[str, Any] = {} if file == path else {"name": path}
    changes["file"] = None if file == "-" else os.path.abspath(file)
    return (replace(graph, **changes) for graph in formats.read_graphs(file, format, **reading))


def only_graph_in(path: Path, format: str | None = None, **reading: Any) -> Graph:
    graphs = list(islice(graphs_in(path, format, **reading), 2))
    name = name_of(path)
    if not graphs:
        raise InputError(f"{name} holds no graph")
    if len(graphs) > 1:
        raise InputError(
            f"{name} holds more than one graph; `rectvis batch` and rectvis.read_all take them all"
        )
    return graphs[0]
