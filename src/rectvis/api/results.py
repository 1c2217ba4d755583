"""What `check` and `draw` give back: views of a `Result` that show and store themselves."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from rectvis import pipeline, render
from rectvis.api.outputs import PROOF_FORMATS, proof_bytes, result_format, store, store_json
from rectvis.formats.files import Path, require_path
from rectvis.model.errors import OptionError, RectvisError
from rectvis.model.graph import Graph
from rectvis.model.options import Options
from rectvis.model.result import Result
from rectvis.model.witness import within_bound
from rectvis.pipeline.summary import summary

if TYPE_CHECKING:
    import networkx
    from matplotlib.axes import Axes

    from rectvis.formats.arrays import Arrays

ANSWERS = {True: "yes", False: "no", None: "undecided"}

_SHOWN_UP_TO = 5_000
"""A notebook shows a picture for at most this many vertices and edges, and text beyond."""


class Witness:
    """Edges of the input that have no RVR by themselves. `str` gives the reason in words."""

    def __init__(self, result: Result) -> None:
        assert result.witness is not None
        self._result, self._witness = result, result.witness

    @property
    def kind(self) -> str:
        """One of B, W, T, overload, density and exhausted."""
        return self._witness.kind

    @property
    def message(self) -> str:
        return self._witness.message

    @property
    def edges(self) -> list[tuple[Hashable, Hashable]]:
        """Each edge's source and target. `to_dict` also has their places in the input."""
        graph = self._result.graph
        ends = graph.ends[self._witness.edges].tolist()
        return [(graph.vertices[a], graph.vertices[b]) for a, b in ends]

    def to_dict(self) -> dict[str, Any]:
        from rectvis.formats.result import witness_dict

        return witness_dict(self._result.graph, self._witness)

    def __str__(self) -> str:
        return self.message

    def __repr__(self) -> str:
        return f"<Witness {self.kind}: {self.message}>"


class _Shown:
    """What a verdict and a drawing share."""

    _marks_witness: bool

    def __init__(self, result: Result, options: Options) -> None:
        self._result, self._options = result, replace(options, progress=None)

    @property
    def _pictured(self) -> Result:
        return self._result

    @property
    def warnings(self) -> tuple[str, ...]:
        """What was ignored in the input, and how an untidy drawing was read."""
        return self._result.warnings

    def to_dict(self) -> dict[str, Any]:
        """The result in the format of docs/manual/results.md."""
        from rectvis.formats.result import to_dict

        return to_dict(self._result)

    def save(self, path: Path, format: str | None = None) -> None:
        """Write JSON, a picture, or a proof (.drat) or its formula (.cnf).

        The extension picks the format, unless one is named.
        """
        require_path(path, OptionError)
        if (format := result_format(path, format)) == "json":
            store_json(self._result, path)
        else:
            store(self._result.graph, path, self._bytes(format))

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw on Matplotlib axes; without any, on those of a new figure."""
        return render.plot(self._pictured, ax, mark_witness=self._marks_witness)

    def _bytes(self, format: str) -> bytes:
        if format == "json":
            from rectvis.formats.result import to_json

            return to_json(self._result)
        if format in PROOF_FORMATS:
            return proof_bytes(self._result, format)
        return render.picture(self._pictured, format, mark_witness=self._marks_witness)

    def _repr_svg_(self) -> str | None:
        graph = self._result.graph
        small = len(graph.vertices) + len(graph.ends) <= _SHOWN_UP_TO
        return self._bytes("svg").decode() if small else None

    def __str__(self) -> str:
        return summary(self._result)


class Verdict(_Shown):
    """Whether a graph has an RVR. It is true for a yes alone; its picture marks the witness."""

    _marks_witness = True

    @property
    def representable(self) -> bool | None:
        """True, False, or None for undecided."""
        return self._result.representable

    @property
    def witness(self) -> Witness | None:
        return Witness(self._result) if self._result.witness else None

    @cached_property
    def _pictured(self) -> Result:
        """The input as it was sketched, where the verdict is about that; else a drawing of it."""
        result = self._result
        if result.graph.sketch and result.freedom in ("keep", "outer"):
            return result
        # Where no embedding is within the bound, the witness is still worth showing.
        bound = self._options.crossings_per_edge if result.embedding else None
        options = replace(self._options, relax="bends", crossings_per_edge=bound)
        return pipeline.lay_out(result, options)

    def __bool__(self) -> bool:
        return self.representable is True

    def __repr__(self) -> str:
        answer = ANSWERS[self.representable]
        return f"<Verdict: {answer}{f', {self.witness.kind}' if self.witness else ''}>"


class Drawing(_Shown):
    """Coordinates for a graph: an RVR, or the relaxed drawing that its verdict explains."""

    _marks_witness = False

    @cached_property
    def verdict(self) -> Verdict:
        judged = self._result.embedding
        result = replace(
            self._result,
            layout=None,
            relaxed=None,
            proven_least=None,
            style="boxes",
            crossings=judged.crossing_count if judged else None,
        )
        return Verdict(result, self._options)

    def to_networkx(self) -> networkx.Graph[Any]:
        """The graph, with the coordinates as attributes of its nodes and edges."""
        from rectvis.formats.networkx import to_networkx

        return to_networkx(self._result)

    def to_arrays(self) -> Arrays:
        """The `boxes` of the vertices, the `points` of all edges, and each edge's `first_point`."""
        from rectvis.formats.arrays import to_arrays

        assert self._result.layout is not None
        return to_arrays(self._result.layout)

    def to_rac(self) -> Drawing:
        """The same embedding with points for vertices and two bends an edge at most.

        Every crossing is a right angle, as in the paper's closing remark. A drawing with structure
        is first drawn anew without it, since points have no ports and clusters no place among them.
        """
        from rectvis.compact.rac import to_rac

        result = self._result
        if result.structure:
            bare = replace(self._options, structure=False, direction="auto")
            result = pipeline.draw(result.graph, bare)
        return Drawing(to_rac(result), self._options)

    def __repr__(self) -> str:
        result = self._result
        assert result.layout is not None
        width, height = result.layout.size
        relaxed = f", relaxed by {result.relaxed}" if result.relaxed else ""
        return f"<Drawing: {len(result.graph.vertices)} vertices, {width} by {height}{relaxed}>"


class NotRepresentable(RectvisError):
    """`relax` allows no drawing of this graph. The reason is in `verdict`."""

    def __init__(self, message: str, verdict: Verdict) -> None:
        super().__init__(message, verdict)
        self.verdict = verdict

    def __str__(self) -> str:
        return str(self.args[0])


def drawing_of(graph: Graph, options: Options) -> Drawing:
    result = pipeline.draw(graph, options)
    if result.layout is not None:
        return Drawing(result, options)
    message = summary(result)
    if options.relax != "none" and result.embedding is None:
        message += (
            f"\nNothing was drawn, as not even a relaxed drawing"
            f"{within_bound(options.crossings_per_edge)} was found."
        )
    elif options.relax == "polygons":
        message += f"\nAlso, {result.warnings[-1]}. --relax bends always gives a drawing."
    raise NotRepresentable(message, Verdict(result, options))
