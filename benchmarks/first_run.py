"""What a newcomer waits for: whole processes, each the first run after installing.

    python benchmarks/first_run.py

Installs the checkout into a new virtual environment. Before each run the kernel cache is empty.
"""

import argparse
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import networkx as nx

ROOT = Path(__file__).parents[1]


def write_inputs(folder):
    """By description: the arguments of the command."""
    drawn = nx.convert_node_labels_to_integers(nx.grid_2d_graph(5, 6), label_attribute="cell")
    drawn.add_edges_from(edge for v in (0, 8, 15, 22) for edge in [(v, v + 7), (v + 1, v + 6)])
    for _, node in drawn.nodes(data=True):
        node["x"], node["y"] = node.pop("cell")
    graphs = {
        "a drawing of 30 vertices": drawn,
        "a plain graph of 30 vertices and 42 edges": nx.gnm_random_graph(30, 42, seed=0),
        "a plain graph of 50 vertices and 75 edges": nx.gnm_random_graph(50, 75, seed=0),
        "a plain graph of 50 vertices and 150 edges": nx.gnm_random_graph(50, 150, seed=0),
    }
    commands = {"`--help`": ["--help"]}
    for number, (description, graph) in enumerate(graphs.items()):
        nx.write_graphml(graph, folder / f"{number}.graphml")
        commands[f"`draw`, {description}"] = ["draw", f"{number}.graphml", "-o", "out.svg"]
    return commands


def main():
    argparse.ArgumentParser(description=__doc__).parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        subprocess.run([sys.executable, "-m", "venv", folder / "venv"], check=True)
        subprocess.run([folder / "venv/bin/pip", "install", "--quiet", ROOT], check=True)
        print("| `rectvis` | seconds |\n| --- | ---: |")
        for number, (description, arguments) in enumerate(write_inputs(folder).items()):
            start = time.perf_counter()
            subprocess.run(
                [folder / "venv/bin/rectvis", *arguments],
                cwd=folder,
                env={"NUMBA_CACHE_DIR": str(folder / f"cache{number}")},
                capture_output=True,
                check=True,
            )
            print(f"| {description} | {time.perf_counter() - start:.2f} |")


if __name__ == "__main__":
    main()
