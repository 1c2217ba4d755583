"""One page that steps through the linear engine's own data for a small graph."""

from __future__ import annotations

from collections.abc import Iterator

from rectvis.model.errors import LimitError, OptionError
from rectvis.model.graph import Graph
from rectvis.render.backends.html import filled_page
from rectvis.render.explain.names import key_to_tags
from rectvis.render.explain.stage import Step
from rectvis.render.explain.steps import steps_for
from rectvis.shape.oneplane import objection
from rectvis.text.escaping import escape
from rectvis.text.lines import printable

MOST_NODES = 100
"""Vertices and crossings together. Past this, nobody could read the pictures."""


def require_small(graph: Graph) -> None:
    """This may be asked before the graph has an embedding."""
    nodes = graph.embedding.node_count if graph.embedding else len(graph.vertices)
    if nodes > MOST_NODES:
        raise LimitError(
            f"explain shows at most {MOST_NODES} vertices and crossings together, but "
            f"{graph.name or 'the graph'} has {nodes:,}; check and draw take it as it is"
        )


def explain_page(graph: Graph) -> bytes:
    """The graph must have an embedding."""
    assert graph.embedding is not None
    require_small(graph)
    if reason := objection(graph, graph.embedding):
        raise OptionError(
            f"explain shows the algorithm for simple graphs with at most one crossing per edge, "
            f"but in this embedding {reason}; check and draw take any graph"
        )
    steps = steps_for(graph, graph.embedding)
    return filled_page(
        __name__,
        graph,
        links="".join(f'<a href="#step-{i}">{step.title}</a>' for i, step in enumerate(steps, 1)),
        steps="\n".join(_sections(steps)),
        key=key_to_tags(graph),
    )


def _sections(steps: list[Step]) -> Iterator[str]:
    for number, step in enumerate(steps, 1):
        yield f'<section id="step-{number}"><div class="words"><h2>{step.title}</h2>'
        yield from (f"<p>{escape(printable(paragraph))}</p>" for paragraph in step.paragraphs)
        yield '</div><div class="figures">'
        for caption, svg in step.figures:
            yield f"<figure>{svg}<figcaption>{escape(caption)}</figcaption></figure>"
        yield "</div></section>"
