"""Do the two engines agree, and does the verifier accept every drawing and witness they give?

    python benchmarks/agreement.py --nodes 9 --random 100000 --planted 10000 --four-connected 5000

is the long run; the defaults take about a minute. It needs the extra `test`, prints a Markdown
table, lists every fault on standard error, and exits with 1 if there is one. Parts are
of equal weight and spread over all rows; their tables add up to the whole.
"""

import argparse
import multiprocessing
import os
import sys
import time
from collections import Counter, defaultdict
from functools import partial
from itertools import chain
from typing import NamedTuple

import agreement_cases as cases
import numpy as np
from rich.console import Console
from rich.progress import track

from rectvis import pipeline
from rectvis.families.mesh import as_graph
from rectvis.model.embedding import Embedding
from rectvis.model.options import Options
from rectvis.model.result import Result
from rectvis.model.shape import Angles
from rectvis.pipeline.placing import place
from rectvis.shape.engines import assign_corners, choose_engine, obstruction
from rectvis.shape.flow import corner_flow
from rectvis.support.arrays import ints, starts_of
from rectvis.verifier import verify_result

COLUMNS = ("cases", "RVR", "B", "W", "T", "flow witnesses", "one edge dropped", "faults", "seconds")
BATCH = 200

_DART_FIELDS = ("origin", "next_around", "first_piece")
_accepted = set()


class Task(NamedTuple):
    row: str  #: of the table
    check: object  #: (graphs, tally) -> faults
    make: object  #: items -> graphs
    items: object


def compare_engines(graphs, tally, flow_witnesses=1):
    """The linear test sorts the graphs. Each no is checked alone, and every yes in one union."""
    faults, drawable = [], []
    for graph in graphs:
        tally["cases"] += 1
        try:
            embedding = graph.embedding
            witness = embedding.crossing_count and obstruction(graph, embedding, "linear")
            if witness:
                _verify_witness(graph, witness)
                assert corner_flow(embedding) is None, "only the flow finds an RVR"
                if tally[witness.kind] % flow_witnesses == 0:
                    _verify_witness(graph, obstruction(graph, embedding, "flow"))
                    tally["flow witnesses"] += 1
            else:
                drawable.append(graph)
            tally[witness.kind if witness else "RVR"] += 1
        except Exception as error:
            faults.append(f"{graph.name}: {error!r}")
    return faults + _drawing_faults(drawable)


def _verify(result):
    report = verify_result(result, result.graph)
    assert report, report.problems


def _verify_witness(graph, witness):
    """The same few small witnesses come up again and again; the verifier hears each one once."""
    claim = _claim(graph.embedding, witness)
    if claim not in _accepted:
        _verify(Result(graph, False, crossings=graph.embedding.crossing_count, witness=witness))
        _accepted.add(claim)


def _claim(embedding, witness):
    """All that the verifier judges, in a numbering that leaves out the rest of the graph.

    That is what the witness says, and how its edges lie in the input: their ends and crossings,
    their order round each node, and which of their darts see the outer face.
    """
    origin, after, first = (getattr(embedding, f).tolist() for f in _DART_FIELDS)
    edges, part = witness.edges.tolist(), witness.part
    darts = [dart for edge in edges for dart in range(2 * first[edge], 2 * first[edge + 1])]
    place = {dart: number for number, dart in enumerate(darts)}
    nodes = sorted({origin[dart] for dart in darts})

    def next_of_witness(dart):
        while (dart := after[dart]) not in place:
            pass
        return place[dart]

    outside, todo = set(), [int(embedding.outer[embedding.component[nodes[0]]])]
    while todo:
        if (dart := todo.pop()) not in outside:
            outside.add(dart)
            todo += [after[dart ^ 1]] if dart in place else [after[dart ^ 1], dart ^ 1]
    lies = [(nodes.index(origin[d]), next_of_witness(d), d in outside) for d in darts]
    says = [
        *(np.asarray(field).tobytes() for field in (*part.embedding, *witness.counts)),
        tuple(map(nodes.index, (*witness.vertices, *part.vertices.tolist()))),
        tuple(map(edges.index, (*chain(*witness.crossings), *part.edges.tolist()))),
    ]
    pieces = [first[edge + 1] - first[edge] for edge in edges]
    return witness.kind, witness.any_outer_face, *says, *pieces, *lies


def _drawing_faults(graphs):
    """Graphs side by side have an RVR if each has, and one call is far quicker than many.

    Halving finds the graph at fault.
    """
    if not graphs:
        return []
    engine = None
    try:
        union = as_graph(_side_by_side([graph.embedding for graph in graphs]))
        embedding = union.embedding
        for engine in ("linear", "flow"):
            shape = assign_corners(union, embedding, choose_engine(union, embedding, engine))
            assert isinstance(shape, Angles), "no RVR"
            layout = place(embedding, shape)
            _verify(Result(union, True, crossings=embedding.crossing_count, layout=layout))
    except Exception as error:
        half = len(graphs) // 2
        narrowed = half and _drawing_faults(graphs[:half]) + _drawing_faults(graphs[half:])
        return narrowed or [f"{graphs[0].name} (first of {len(graphs)}), {engine}: {error!r}"]
    return []


def _side_by_side(embeddings):
    sizes = [(e.vertex_count, e.crossing_count, len(e.origin), len(e.outer)) for e in embeddings]
    vertices, crossings, darts, components = map(starts_of, np.transpose(sizes))

    def joined(field, starts):
        arrays = [getattr(embedding, field) for embedding in embeddings]
        values, owner = np.concatenate(arrays), np.repeat(range(len(arrays)), [*map(len, arrays)])
        return ints(np.where(values < 0, -1, values + starts[owner])), owner

    # Crossings are numbered after the vertices of all.
    owner = np.repeat(range(len(sizes)), np.diff(vertices + crossings))
    is_crossing = np.arange(len(owner)) - crossings[owner] >= vertices[owner + 1]
    old_node = np.argsort(is_crossing, kind="stable")
    pieces, _ = joined("first_piece", darts // 2)
    return Embedding(
        int(vertices[-1]),
        len(owner),
        ints(np.argsort(old_node)[joined("origin", vertices + crossings)[0]]),
        joined("next_around", darts)[0],
        np.unique(pieces),
        joined("component", components)[0][old_node],
        joined("outer", darts)[0],
        joined("host", darts)[0],
    )


def drop_after_rerouting(graphs, tally):
    """Theorem 5: a 4-connected 1-plane graph loses at most one edge."""
    options = Options(embedding="reroute", relax="drop", compaction="fast", labels=False)
    faults = []
    for graph in graphs:
        tally["cases"] += 1
        try:
            result = pipeline.draw(graph, options)
            _verify(result)
            assert np.diff(result.embedding.first_piece).max() <= 2, "an edge is crossed twice"
            assert len(result.layout.dropped) <= 1, f"{len(result.layout.dropped)} edges dropped"
            tally["one edge dropped" if len(result.layout.dropped) else "RVR"] += 1
        except Exception as error:
            faults.append(f"{graph.name}: {error!r}")
    return faults


def tasks(nodes, random, planted, four_connected, flow_witnesses=1):
    work = [
        Task("random, 10 to 200 vertices", compare_engines, cases.random_graphs, range(random)),
        Task("planted W or T", compare_engines, cases.planted_graphs, range(planted)),
        Task(
            "4-connected, rerouted",
            drop_after_rerouting,
            cases.four_connected_graphs,
            range(four_connected),
        ),
    ]
    for size in range(1, nodes + 1):
        row = f"all with {size} nodes" if size > 5 else f"all with up to {min(nodes, 5)} nodes"
        compare = partial(compare_engines, flow_witnesses=flow_witnesses if size > 8 else 1)
        work.append(Task(row, compare, cases.one_plane_graphs, cases.plane_graphs(size)))
    return [
        task._replace(items=task.items[start : start + BATCH])
        for task in work
        for start in range(0, len(task.items), BATCH)
    ]


def run(task):
    tally, start = Counter(), time.process_time()
    faults = task.check(task.make(task.items), tally)
    tally.update(faults=len(faults), seconds=time.process_time() - start)
    return task.row, tally, faults


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("--nodes", type=int, default=7, help="every graph up to this many nodes")
    parser.add_argument("--random", type=int, default=2000, help="how many random graphs")
    parser.add_argument("--planted", type=int, default=1000, help="how many with a W or T only")
    parser.add_argument("--four-connected", type=int, default=1000, help="how many to reroute")
    parser.add_argument(
        "--flow-witnesses", type=int, default=1, metavar="N",
        help="from 9 nodes on, the flow gives every verdict but a witness for only one no in N",
    )  # fmt: skip
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="processes")
    parser.add_argument(
        "--part", type=int, nargs=2, default=(1, 1), metavar=("I", "N"), help="do part I of N"
    )
    options = vars(parser.parse_args())
    jobs, console, table = options.pop("jobs"), Console(stderr=True), defaultdict(Counter)
    if options["nodes"] > 2 and not cases.plantri():
        parser.error("plantri is missing: pip install passagemath-plantri")
    part, parts = options.pop("part")
    work = tasks(**options)[part - 1 :: parts]
    with multiprocessing.Pool(jobs) as pool:
        done = pool.imap(run, work)
        for row, tally, faults in track(done, "Comparing", len(work), console=console):
            if row not in table:
                console.print(f"Now: {row}")
            table[row].update(tally)
            for fault in faults:
                console.print(fault, markup=False, soft_wrap=True)
    print(f"| graphs | {' | '.join(COLUMNS)} |\n| --- |{' ---: |' * len(COLUMNS)}")
    for row, tally in table.items():
        print(f"| {row} | {' | '.join(f'{tally[column]:,.0f}' for column in COLUMNS)} |")
    return any(tally["faults"] for tally in table.values())


if __name__ == "__main__":
    sys.exit(main())
