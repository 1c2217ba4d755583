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
from typing import NamedTuple

import agreement_cases as cases
import numpy as np
from rich.console import Console
from rich.progress import track

from rectvis import pipeline
from rectvis.families.mesh import as_graph
from rectvis.model.arrays import ints, starts_of
from rectvis.model.embedding import Embedding
from rectvis.model.kernel import kernels
from rectvis.model.options import Options
from rectvis.model.result import Result
from rectvis.model.shape import Shape, straight
from rectvis.place import place
from rectvis.shape.engines import assign_corners, choose_engine, obstruction
from rectvis.verifier import verify_result

ENGINES = ("linear", "flow")
COLUMNS = ("cases", "RVR", "B", "W", "T", "one edge dropped", "faults", "seconds")
BATCH = 200


class Task(NamedTuple):
    row: str  #: of the table
    check: object  #: (graphs, tally) -> faults
    make: object  #: items -> graphs
    items: object


def compare_engines(graphs, tally):
    """Each engine judges each graph alone. The drawings are then made and verified together."""
    faults, shaped = [], {engine: [] for engine in ENGINES}
    for graph in graphs:
        tally["cases"] += 1
        try:
            answers = _answers(graph)
        except Exception as error:
            faults.append(f"{graph.name}: {error!r}")
            continue
        is_shape = isinstance(answers[0], Shape)
        tally["RVR" if is_shape else answers[0].kind] += 1
        for engine, answer in zip(ENGINES, answers, strict=True) if is_shape else ():
            shaped[engine].append((graph, answer))
    return faults + [
        f"{engine}: {f}" for engine in ENGINES for f in _drawing_faults(shaped[engine])
    ]


def _answers(graph):
    """Two shapes or two verified witnesses."""
    embedding = graph.embedding
    answers = [assign_corners(graph, embedding, engine) for engine in ENGINES]
    verdicts = [isinstance(answer, Shape) for answer in answers]
    verdicts.append(
        obstruction(graph, embedding, choose_engine(graph, embedding, "linear")) is None
    )
    assert len(set(verdicts)) == 1, f"1PRVDrawer, the flow and the linear test say {verdicts}"
    for witness in () if verdicts[0] else answers:
        _verify(Result(graph, False, crossings=embedding.crossing_count, witness=witness))
    return answers


def _verify(result):
    report = verify_result(result, result.graph)
    assert report, report.problems


def _drawing_faults(shaped):
    """One call for many small graphs is far quicker than a call for each. Halving finds a fault."""
    if not shaped:
        return []
    try:
        graph = as_graph(_side_by_side([graph.embedding for graph, _ in shaped]))
        layout = place(graph.embedding, straight(np.concatenate([s.corners for _, s in shaped])))
        _verify(Result(graph, True, crossings=graph.embedding.crossing_count, layout=layout))
    except Exception as error:
        half = len(shaped) // 2
        narrowed = half and _drawing_faults(shaped[:half]) + _drawing_faults(shaped[half:])
        return narrowed or [f"{shaped[0][0].name} (first of {len(shaped)}): {error!r}"]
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


def tasks(nodes, random, planted, four_connected):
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
        work.append(Task(row, compare_engines, cases.one_plane_graphs, cases.plane_graphs(size)))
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


def run_compiled(task):
    with kernels("compiled"):
        return run(task)


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("--nodes", type=int, default=7, help="every graph up to this many nodes")
    parser.add_argument("--random", type=int, default=2000, help="how many random graphs")
    parser.add_argument("--planted", type=int, default=1000, help="how many with a W or T only")
    parser.add_argument("--four-connected", type=int, default=1000, help="how many to reroute")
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
        done = pool.imap(run_compiled, work)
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
