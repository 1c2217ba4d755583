"""Find the minimal graphs on so many vertices that have no RVR, each with a checked proof.

    python benchmarks/census.py 9 10 --folder census

The census starts from the complete graph and removes one edge at a time. Subgraphs of a graph with
an RVR need no test. Every yes is a verified drawing, and every minimal no a verified result in the
folder. A run that is stopped goes on where it was; a longer time limit retries what was undecided.
"""

import argparse
import sys
import time
from collections import Counter, defaultdict
from itertools import combinations
from pathlib import Path

import networkx as nx

import rectvis

YES, NO, UNDECIDED = "yes", "no", "undecided"


class Classes:
    """Graphs up to isomorphism. Each class is known by its first member's edges."""

    def __init__(self):
        self._alike = defaultdict(list)
        self.members = []

    def find(self, edges, add=False):
        graph = nx.Graph(sorted(edges))
        degrees = (sorted(graph.degree[other] for other in graph[vertex]) for vertex in graph)
        alike = self._alike[tuple(sorted(map(tuple, degrees)))]
        for first, other in alike:
            if nx.is_isomorphic(graph, other):
                return first
        if not add:
            return None
        alike.append((edges, graph))
        self.members.append(edges)
        return edges


class Census:
    """A graph is given by its *gaps*: the set of pairs of vertices that are not adjacent."""

    def __init__(self, vertex_count, folder, time_limit, crossings_per_edge=None):
        self.vertex_count, self.time_limit = vertex_count, time_limit
        self.pairs = list(combinations(range(vertex_count), 2))
        self.options = {"embedding": "exact", "crossings_per_edge": crossings_per_edge}
        bound = "" if crossings_per_edge is None else f"-k{crossings_per_edge}"
        self.folder = Path(folder) / f"n{vertex_count}{bound}"
        self.folder.mkdir(parents=True, exist_ok=True)
        self.log = self.folder / "answers.tsv"
        self.log.touch()
        rows = (line.split("\t") for line in self.log.read_text().split("\n"))
        #: By graph6 code: the last answer and the time limit that it had.
        self.known = {row[0]: (row[1], float(row[2])) for row in rows if row[-1] == "end"}

    def run(self):
        """Gives the graphs with no RVR that are minimal or may be, and the undecided ones."""
        minimal, doubtful, undecided = [], [], []
        level = self._tested([frozenset()])
        while level:
            below = Classes()
            children = {
                gaps: [below.find(gaps | {pair}, True) for pair in self.pairs if pair not in gaps]
                for gaps in level
            }
            above = Classes()
            for gaps in level:
                above.find(gaps, add=True)
            # A graph that one more edge turns into a yes is a yes itself.
            open_ = [g for g in below.members if all(above.find(g - {p}) is not None for p in g)]
            answers = self._tested(open_)
            for gaps, answer in level.items():
                smaller = {answers.get(child, YES) for child in children[gaps]}
                if NO in smaller:
                    continue
                if answer == UNDECIDED:
                    undecided.append(gaps)
                else:
                    (doubtful if UNDECIDED in smaller else minimal).append(gaps)
            level = answers
        return minimal, doubtful, undecided

    def _tested(self, graphs):
        """The answers for those of the graphs that are not a yes."""
        answers = {gaps: self._answer(gaps) for gaps in graphs}
        if graphs:
            tally = Counter(answers.values())
            counts = ", ".join(f"{tally[answer]} {answer}" for answer in (YES, NO, UNDECIDED))
            edges = len(self.pairs) - len(graphs[0])
            print(f"{self.vertex_count} vertices, {edges} edges: {counts}", file=sys.stderr)
        return {gaps: answer for gaps, answer in answers.items() if answer != YES}

    def _answer(self, gaps):
        code, graph = self.code(gaps), self.graph(gaps)
        answer, limit = self.known.get(code, (UNDECIDED, -1))
        if answer != UNDECIDED or limit >= self.time_limit:
            return answer
        started = time.process_time()
        quickly = {"relax": "none", "compaction": "fast", "labels": False}
        try:
            drawing = rectvis.draw(graph, time_limit=self.time_limit, **quickly, **self.options)
        except rectvis.NotRepresentable as refusal:
            answer = NO if refusal.verdict.representable is False else UNDECIDED
        else:
            answer = YES
            if not (report := rectvis.verify(drawing, against=graph)):
                sys.exit(f"{code}: {report}")
        seconds = time.process_time() - started
        with self.log.open("a") as log:
            # A line that was cut short stays by itself, and is not read.
            log.write(f"\n{code}\t{answer}\t{self.time_limit}\t{seconds:.2f}\tend")
        return answer

    def prove(self, gaps):
        """Store the graph and its no, unless they are there. Gives the result's checked claim."""
        name = "no-" + "_".join(f"{u}.{v}" for u, v in sorted(gaps))
        given, result = self.folder / f"{name}.g6", self.folder / f"{name}.json"
        if not result.exists():
            given.write_text(self.code(gaps) + "\n")
            rectvis.check(given, proof=True, **self.options).save(result)
        report = rectvis.verify(result, against=given)
        if not report or report.notes:
            sys.exit(f"{result}: {report}")
        return report.checked[-1]

    def graph(self, gaps):
        graph = nx.complete_graph(self.vertex_count)
        graph.remove_edges_from(gaps)
        return graph

    def code(self, gaps):
        return nx.to_graph6_bytes(self.graph(gaps), header=False).decode().strip()

    def describe(self, gaps):
        missing = " ".join(f"{u}-{v}" for u, v in sorted(gaps)) or "nothing"
        return f"{self.code(gaps)}  {len(self.pairs) - len(gaps)} edges, lacks {missing}"


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("vertices", type=int, nargs="+")
    parser.add_argument("--folder", default="census", help="where answers and proofs are kept")
    parser.add_argument("--time-limit", type=float, default=600, help="seconds for one graph")
    parser.add_argument("--crossings-per-edge", type=int)
    given = parser.parse_args()
    for count in given.vertices:
        census = Census(count, given.folder, given.time_limit, given.crossings_per_edge)
        minimal, doubtful, undecided = census.run()
        # A graph with an isolated vertex belongs to the census of fewer vertices.
        minimal = [gaps for gaps in minimal if not nx.number_of_isolates(census.graph(gaps))]
        for title, graphs in ("minimal with no RVR", minimal), ("no RVR, maybe minimal", doubtful):
            print(f"{count} vertices, {title}: {len(graphs)}")
            for gaps in graphs:
                print(f"  {census.describe(gaps)}\n    {census.prove(gaps)}", flush=True)
        print(f"{count} vertices, undecided: {len(undecided)}")
        for gaps in undecided:
            print(f"  {census.describe(gaps)}")


if __name__ == "__main__":
    main()
