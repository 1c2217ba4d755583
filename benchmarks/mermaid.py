"""Compare what rectvis reads in Mermaid diagrams with what Mermaid's own parser finds.

    npm install --prefix NPM mermaid jsdom
    python benchmarks/mermaid.py NPM FILE.mmd... [--draw]

Two readings agree if they have the same vertices, edges and clusters, with the same nesting, or if
both are refusals. With --draw each diagram is also drawn and verified.
"""

import argparse
import json
import re
import subprocess
from collections import Counter
from pathlib import Path

import rectvis

ORACLE = Path(__file__).with_name("mermaid_oracle.mjs")
KINDS = ("flowchart", "state", "er")


def ours(graph):
    """By vertex or cluster, its parent; the names of the clusters; and the edges."""
    clusters, names = graph.structure.clusters, graph.vertices
    parents = dict.fromkeys(names)
    for cluster in clusters:
        parents[cluster.id] = clusters[cluster.parent].id if cluster.parent >= 0 else None
        parents |= {names[vertex]: cluster.id for vertex in cluster.vertices}
    edges = []
    for place, pair in enumerate(graph.edges):
        ends = [end.cluster for end in graph.structure.ends.get(place, ())] or [-1, -1]
        edges.append([clusters[c].id if c >= 0 else v for v, c in zip(pair, ends, strict=True)])
    return summary(parents, edges)


def theirs(found):
    """Mermaid wraps each note in a group that it does not paint, and numbers its entities."""
    nodes = [node for node in found["nodes"] if node.get("shape") != "noteGroup"]
    parents = {node["id"]: node.get("parent") for node in nodes}
    for node in nodes:
        if node.get("shape") == "note":
            parents[node["id"]] = parents[node["id"].partition("----note")[0]]
    return summary(parents, [(edge["start"], edge["end"]) for edge in found["edges"]])


def summary(parents, edges):
    """Notes and regions have no names in the file, so they go by their states."""

    def name(own):
        if own is None:
            return None
        if region := re.fullmatch(r"(divider-id-\d+|id-\w+-\d+|.* region \d+)(_start|_end)?", own):
            return f"{name(parents[region[1]])}{region[2] or ' region'}"
        return re.sub(r"(----| )note.\d+$", " note", re.sub(r"^entity-(.*)-\d+$", r"\1", own))

    return {
        "nesting": Counter((name(node), name(parent)) for node, parent in parents.items()),
        "edges": Counter((name(source), name(target)) for source, target in edges),
    }


def difference(path, found, draw):
    try:
        graph = rectvis.read(path, "mermaid")
    except rectvis.InputError as error:
        return None if "error" in found else f"refused: {error}"
    if "error" in found:
        return f"read, but Mermaid says: {found['error'].splitlines()[0]}"
    mine, other = ours(graph), theirs(found)
    for part in mine:
        if mine[part] != other[part]:
            extra, lacking = list(mine[part] - other[part]), list(other[part] - mine[part])
            return f"{part}: only ours {extra[:4]}, only Mermaid's {lacking[:4]}"
    if draw and not (report := rectvis.verify(rectvis.draw(graph), against=graph)):
        return f"its drawing is unsound: {report}"
    return None


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("npm", help="the folder that holds node_modules")
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--draw", action="store_true")
    arguments = parser.parse_args()
    texts = json.dumps([path.read_text(encoding="utf-8") for path in arguments.files])
    lines = subprocess.check_output(["node", ORACLE, arguments.npm], input=texts.encode())
    tally = Counter()
    for path, found in zip(arguments.files, map(json.loads, lines.splitlines()), strict=True):
        if "error" not in found and not found["type"].startswith(KINDS):
            tally["of other kinds"] += 1
        elif fault := difference(path, found, arguments.draw):
            tally["differ"] += 1
            print(f"{path.name}: {fault}")
        else:
            tally["agree"] += 1
    print(", ".join(f"{count} {what}" for what, count in tally.items()))


if __name__ == "__main__":
    main()
