"""Large inputs from end to end, each beside its reference, in seconds on the clock.

    python benchmarks/arrays.py [--vertices N] [--parts points file]

`points` goes from Delaunay points and edges to boxes, against SciPy's triangulation of the points.
`file` runs `rectvis draw` from an embedding to a result, against `orjson.loads` of that embedding,
which includes freeing its value.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from scipy.spatial import Delaunay

import rectvis

_LOADS = """
import gc, orjson, sys, time
gc.disable()  # As in timeit. The collector would make this several times as slow.
text = open(sys.argv[1], "rb").read()
start = time.perf_counter(), time.process_time()
orjson.loads(text)
print(time.perf_counter() - start[0], time.process_time() - start[1])
"""


def timed(work, *arguments, **options):
    """The value, and the seconds on the clock and of CPU."""
    start = np.array([time.perf_counter(), time.process_time()])
    value = work(*arguments, **options)
    return value, np.array([time.perf_counter(), time.process_time()]) - start


def edges_of(triangulation):
    start, neighbours = triangulation.vertex_neighbor_vertices
    edges = np.column_stack((np.repeat(np.arange(len(start) - 1), np.diff(start)), neighbours))
    return edges[edges[:, 0] < edges[:, 1]]


def points(count, _):
    places = np.random.default_rng(0).random((count, 2))
    triangulation, reference = timed(Delaunay, places)
    edges = edges_of(triangulation)
    del triangulation
    graph, reading = timed(rectvis.from_arrays, edges, places)
    arrays, drawing = timed(
        lambda: rectvis.draw(graph, compaction="fast", labels=False).to_arrays()
    )
    assert arrays.boxes.shape == (count, 4) and len(arrays.points) == 2 * len(edges)
    return "points and edges to boxes", reading + drawing, reference, f"{reading[0]:.1f} s to embed"


def file(count, folder):
    source, target = Path(folder, "graph.json"), Path(folder, "result.json")
    command = [sys.executable, "-m", "rectvis"]
    subprocess.run([*command, "generate", "delaunay", str(count), "-o", source], check=True)
    reference = np.array(
        subprocess.check_output([sys.executable, "-c", _LOADS, source]).split(), float
    )
    start = time.perf_counter()
    process = subprocess.Popen([*command, "draw", source, "-o", target], stderr=subprocess.DEVNULL)
    _, process.returncode, usage = os.wait4(process.pid, 0)
    seconds = np.array([time.perf_counter() - start, usage.ru_utime + usage.ru_stime])
    assert process.returncode == 0
    sizes = " to ".join(f"{path.stat().st_size / 1e6:.0f} MB" for path in (source, target))
    return (
        "JSON to JSON, whole process",
        seconds,
        reference,
        f"{sizes}, {usage.ru_maxrss / 1e6:.1f} GB",
    )


PARTS = {"file": file, "points": points}


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--vertices", type=int, default=1_000_000)
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=list(PARTS))
    options = parser.parse_args()
    print(f"| {options.vertices:,} vertices | rectvis, s | reference, s | ratio | ratio of CPU | |")
    print("| --- | ---: | ---: | ---: | ---: | --- |")
    with tempfile.TemporaryDirectory() as folder:
        for part in options.parts:
            PARTS[part](60_000, folder)  # A checkout compiles its kernels when they are first used.
            work, ours, theirs, note = PARTS[part](options.vertices, folder)
            figures = " | ".join(f"{x:.2f}" for x in (ours[0], theirs[0], *(ours / theirs)))
            print(f"| {work} | {figures} | {note} |", flush=True)


if __name__ == "__main__":
    main()
