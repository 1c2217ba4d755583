"""The embedding that each value of the `embedding` option leads to."""

from __future__ import annotations

import time
from contextlib import suppress
from typing import NamedTuple

from rectvis.embed.bound import is_within
from rectvis.embed.outer import any_outside_witness, outside_with_rvr
from rectvis.model.embedding import Embedding
from rectvis.model.errors import LimitError, OptionError
from rectvis.model.graph import Graph
from rectvis.model.options import Freedom, Options
from rectvis.model.witness import Witness
from rectvis.shape.flow import corner_flow


class Choice(NamedTuple):
    #: The best that was found. None beside a refusal, or if none was within the bound on crossings.
    embedding: Embedding | None
    refusal: Witness | None = None  #: proof that no embedding within the freedom has an RVR
    warnings: tuple[str, ...] = ()


def freedom_of(graph: Graph, options: Options) -> Freedom:
    if options.embedding != "auto":
        return options.embedding
    if graph.embedding is None and graph.sketch is None:
        return "search"
    if options.crossings_per_edge is not None:
        raise OptionError(
            f"{graph.name or 'the graph'} has an embedding, which is kept by default, but "
            "crossings_per_edge goes with embedding 'search' or 'exact'; name one of them"
        )
    return "keep"


def with_embedding(graph: Graph) -> Graph:
    """The graph, with the embedding of its sketch if it has one."""
    if graph.embedding is not None or graph.sketch is None:
        return graph
    from rectvis.embed.sketch import embed_sketch

    return embed_sketch(graph)


def choose(graph: Graph, freedom: Freedom, options: Options) -> Choice:
    if freedom == "search":
        return _searched_within(graph, options, time_limit=options.time_limit)
    if freedom == "exact":
        return _exact(graph, options)
    if graph.embedding is None:
        raise OptionError(
            f"embedding {freedom!r} starts from a drawing, but {graph.name or 'the graph'} has "
            "no positions and no embedding; 'search' finds one"
        )
    if freedom == "reroute":
        from rectvis.embed.reroute import reroute

        return Choice(reroute(graph))
    if freedom == "keep":
        return Choice(graph.embedding)
    turned = outside_with_rvr(graph.embedding)
    if turned is None:
        return Choice(graph.embedding, any_outside_witness(graph, graph.embedding))
    return Choice(turned)


def searched(
    graph: Graph,
    options: Options,
    time_limit: float | None = None,
    cap: float | None = None,
    families: list[str] | None = None,
) -> Embedding:
    """The search's best, or the input's own embedding where only that has an RVR.

    Given `families`, it may use constructions, and lists there those that it used.
    """
    from rectvis.embed.search import search

    try:
        found = search(
            graph,
            seed=int(options.seed),
            time_limit=time_limit,
            cap=cap,
            progress=options.progress,
            crossings_per_edge=options.crossings_per_edge,
            first_found=options.first_found,
            use_arrows=options.direction != "none",
            on_construction=None if families is None else families.append,
            at_any_cost=options.relax == "none" or options.embedding == "exact",
        )
    except LimitError as error:
        from rectvis.embed.density import dense_part

        if dense := dense_part(graph):
            raise LimitError(f"{error}. It has no straight drawing: {dense.message}") from None
        raise
    if (graph.sketch or graph.embedding) and (
        families or not (_within(found, options) and corner_flow(found))
    ):
        with suppress(LimitError):  # A sketch with too many crossings is no candidate.
            if own := _within(with_embedding(graph).embedding, options):
                turned = outside_with_rvr(own)
                if families and (turned or not _within(found, options)):
                    families.clear()
                return turned or _within(found, options) or own
    return found


def _searched_within(
    graph: Graph, options: Options, time_limit: float | None = None, cap: float | None = None
) -> Choice:
    families: list[str] = []
    found = _within(searched(graph, options, time_limit, cap, families), options)
    warnings = (
        "the search found no straight drawing, so a construction was used: that for graphs of "
        f"{family}. It may have many more crossings than are needed"
        for family in dict.fromkeys(families)
    )
    return Choice(found, warnings=tuple(warnings) if found else ())


def _within(embedding: Embedding | None, options: Options) -> Embedding | None:
    return embedding if embedding and is_within(embedding, options.crossings_per_edge) else None


def _exact(graph: Graph, options: Options) -> Choice:
    from rectvis.embed.density import dense_part
    from rectvis.embed.exact import decide
    from rectvis.embed.search.parts import cores_of

    started, limit = time.monotonic(), options.time_limit
    if refusal := dense_part(graph):
        return Choice(None, refusal)
    found = None
    if options.crossings_per_edge != 0 or not cores_of(graph.ends):  # Else it is not planar.
        choice = _searched_within(graph, options, cap=None if limit is None else limit / 2)
        if (found := choice.embedding) and corner_flow(found):
            return choice
    left = None if limit is None else max(0.0, started + limit - time.monotonic())
    answer = decide(
        graph,
        seed=int(options.seed),
        time_limit=left,
        progress=options.progress,
        crossings_per_edge=options.crossings_per_edge,
        proof=bool(options.proof),
    )
    return Choice(answer) if isinstance(answer, Embedding) else Choice(found, answer)
