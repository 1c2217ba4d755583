"""The exact decision on named graphs.

    python benchmarks/exact.py

The first time is that of the density bounds and the SAT solver alone, with no search before them.
The second is that of `check(embedding="exact")`, whose result is then verified.
"""

import argparse
import sys
import time

import networkx as nx

import rectvis
from rectvis.embed.density import dense_part
from rectvis.embed.exact import decide
from rectvis.formats.networkx import from_networkx
from rectvis.model.witness import Witness
from rectvis.shape.flow import corner_flow

GRAPHS = {
    "K8": nx.complete_graph(8),
    "K5,5": nx.complete_bipartite_graph(5, 5),
    "K4,8": nx.complete_bipartite_graph(4, 8),
    "4-cube": nx.hypercube_graph(4),
    "Paley 13": nx.Graph(nx.paley_graph(13)),
    "K6,6": nx.complete_bipartite_graph(6, 6),
    "5-cube": nx.hypercube_graph(5),
    "K9": nx.complete_graph(9),
    "K7,7": nx.complete_bipartite_graph(7, 7),
    "K5,7": nx.complete_bipartite_graph(5, 7),
    "K2,2,2,2,2": nx.complete_multipartite_graph(2, 2, 2, 2, 2),
}


def in_words(answer):
    if isinstance(answer, Witness):
        return f"no ({answer.kind})"
    if answer is None:
        return "undecided"
    return "yes" if corner_flow(answer) else sys.exit("the solver's embedding has no RVR")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--time-limit", type=float, default=30)
    parser.add_argument("--seed", type=int, default=0)
    options = vars(parser.parse_args())
    rectvis.check(nx.complete_graph(6), embedding="exact")  # Imports are not timed.
    print("| graph | vertices | edges | answer | bounds and solver, s | `check`, s |")
    print("| --- | ---: | ---: | --- | ---: | ---: |")
    for name, given in GRAPHS.items():
        graph = from_networkx(given)
        start = time.perf_counter()
        answer = dense_part(graph) or decide(graph, **options)
        middle = time.perf_counter()
        verdict = rectvis.check(graph, embedding="exact", **options)
        end = time.perf_counter()
        if not (report := rectvis.verify(verdict, against=graph)):
            sys.exit(f"{name}: {report}")
        print(
            f"| {name} | {len(given)} | {given.size()} | {in_words(answer)} "
            f"| {middle - start:.2f} | {end - middle:.2f} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
