"""Decide which non-planar Rome graphs have an RVR with at most one crossing per edge.

    python benchmarks/one_crossing.py DATA                         up to 50 vertices
    python benchmarks/one_crossing.py DATA --most-vertices 110     all; some 20 minutes

DATA holds the folder `rome` of GraphML files. Every yes is drawn and verified. Times are CPU time.
"""

import argparse
import sys
import time
from collections import Counter
from pathlib import Path
from statistics import median

import networkx as nx

import rectvis

BAND = 10
"""Graphs are tallied in bands of so many vertices."""


def decided(graph, time_limit):
    started = time.process_time()
    verdict = rectvis.check(
        graph, embedding="exact", crossings_per_edge=1, time_limit=time_limit, compaction="fast"
    )
    seconds = time.process_time() - started
    if verdict.representable is not None:
        # The verdict's own embedding is drawn, so that the search need not find it again.
        shown = rectvis.Drawing(verdict._pictured, verdict._options) if verdict else verdict
        if not (report := rectvis.verify(shown, against=graph)):
            sys.exit(f"{graph.name}: {report}")
    return verdict.representable if seconds <= time_limit else None, seconds


def row(title, outcomes):
    tally = Counter(answer for answer, _ in outcomes)
    times = [seconds for answer, seconds in outcomes if answer is not None] or [float("nan")]
    share = 1 - tally[None] / len(outcomes)
    return (
        f"| {title} | {len(outcomes)} | {tally[True]} | {tally[False]} | {tally[None]} "
        f"| {share:.1%} | {median(times):.2f} |"
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("data", type=Path)
    parser.add_argument("--least-vertices", type=int, default=0)
    parser.add_argument("--most-vertices", type=int, default=50)
    parser.add_argument("--time-limit", type=float, default=10)
    parser.add_argument("--every", type=int, default=1, help="take a sample: every nth graph")
    given = parser.parse_args()
    graphs = [
        (place, graph)
        for place, graph in enumerate(map(rectvis.read, sorted(given.data.glob("rome/*.graphml"))))
        if given.least_vertices <= len(graph.vertices) <= given.most_vertices
        and not nx.is_planar(nx.Graph(graph.edges))
    ][:: given.every]
    decided(rectvis.generate("k6-t", 6), given.time_limit)  # Imports are not timed.
    groups = {}
    for place, graph in graphs:
        outcome = decided(graph, given.time_limit)
        print(Path(graph.name).name, outcome[0], f"{outcome[1]:.2f}", file=sys.stderr)
        top = -(-len(graph.vertices) // BAND) * BAND
        half = ("even places", "odd places")[place % 2]
        for key in (0, top, f"{top - BAND + 1} to {top} vertices"), (1, 0, half), (2, 0, "all"):
            groups.setdefault(key, []).append(outcome)
    print("| graphs | count | yes | no | undecided | decided | median s, if decided |")
    print("| --- | ---: | ---: | ---: | ---: | ---: | ---: |")
    for key, outcomes in sorted(groups.items()):
        print(row(key[-1], outcomes))


if __name__ == "__main__":
    main()
