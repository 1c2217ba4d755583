"""How long it takes to write and read graphs, in seconds of CPU with warm kernels.

python benchmarks/formats.py --embedding 1000000 --others 100000
"""

import argparse
import tempfile
import time
from pathlib import Path

from rectvis.families import generate
from rectvis.formats import graph_bytes, read_graphs

PLAIN_FORMATS = ("dot", "graphml", "node-link", "edgelist", "csv", "sparse6")


def row(file: Path, format: str, vertices: int, copies: int = 1) -> str:
    graph = generate("delaunay", vertices, 1)
    start = time.process_time()
    data = graph_bytes(graph, format) * copies
    writing = f"{time.process_time() - start:.2f}" if copies == 1 else ""
    file.write_bytes(data)
    start = time.process_time()
    edges = sum(len(again.ends) for again in read_graphs(file, format))
    reading = time.process_time() - start
    assert edges == copies * len(graph.ends)
    cells = format, f"{copies:,}", f"{vertices:,}", f"{len(data) / 1e6:.1f}", writing
    return f"| {' | '.join(cells)} | {reading:.2f} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--embedding", type=int, default=1_000_000, help="vertices")
    parser.add_argument("--others", type=int, default=100_000, help="vertices")
    parser.add_argument("--small", type=int, default=10_000, help="graphs in one stream")
    sizes = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "graph")
        row(file, "embedding", 12)
        print("| format | graphs | vertices | MB | write, s | read, s |")
        print("| --- | ---: | ---: | ---: | ---: | ---: |")
        print(row(file, "embedding", sizes.embedding))
        for format in PLAIN_FORMATS:
            print(row(file, format, sizes.others))
        for format in "embedding", "graph6":
            print(row(file, format, 12, sizes.small))


if __name__ == "__main__":
    main()
