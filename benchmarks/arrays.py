"""Large inputs from end to end, each beside its reference, in seconds on the clock.

    python benchmarks/arrays.py [--vertices N] [--parts points file] [--runs N]

`points` goes from Delaunay points and edges to boxes, against SciPy's triangulation of the points.
`file` runs `rectvis draw` from an embedding to a result, against `orjson.loads` of that embedding,
both without and with freeing its value. Each is run several times in turn, and the median counts.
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
value = orjson.loads(text)
print(time.perf_counter() - start[0], time.process_time() - start[1])
del value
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


def points(count, _folder, _runs):
    places = np.random.default_rng(0).random((count, 2))
    triangulation, reference = timed(Delaunay, places)
    edges = edges_of(triangulation)
    del triangulation
    graph, reading = timed(rectvis.from_arrays, edges, places)
    arrays, drawing = timed(
        lambda: rectvis.draw(graph, compaction="fast", labels=False).to_arrays()
    )
    assert arrays.boxes.shape == (count, 4) and len(arrays.points) == 2 * len(edges)
    note = f"{reading[0]:.1f} s to embed"
    return [("points and edges to boxes", reading + drawing, reference, note)]


def file(count, folder, runs):
    source, target = Path(folder, "graph.json"), Path(folder, "result.json")
    command = [sys.executable, "-m", "rectvis"]
    subprocess.run([*command, "generate", "delaunay", str(count), "-o", source], check=True)
    seconds, memory = [], 0
    for _ in range(runs):
        loads = subprocess.check_output([sys.executable, "-c", _LOADS, source]).split()
        target.unlink(missing_ok=True)
        start = time.perf_counter()
        draw = subprocess.Popen([*command, "draw", source, "-o", target], stderr=subprocess.DEVNULL)
        _, draw.returncode, usage = os.wait4(draw.pid, 0)
        assert draw.returncode == 0
        ours = time.perf_counter() - start, usage.ru_utime + usage.ru_stime
        seconds.append([*ours, *map(float, loads)])
        memory = max(memory, usage.ru_maxrss)
    ours, kept, freed = np.median(seconds, axis=0).reshape(3, 2)
    sizes = " to ".join(f"{path.stat().st_size / 1e6:.0f} MB" for path in (source, target))
    return [
        ("JSON to JSON, whole process", ours, kept, f"{sizes}, {memory / 1e6:.1f} GB"),
        ("the same, if the reference also frees its value", ours, freed, ""),
    ]


PARTS = {"file": file, "points": points}


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--vertices", type=int, default=1_000_000)
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=list(PARTS))
    parser.add_argument("--runs", type=int, default=3, help="of the part `file`")
    options = parser.parse_args()
    print(f"| {options.vertices:,} vertices | rectvis, s | reference, s | ratio | ratio of CPU | |")
    print("| --- | ---: | ---: | ---: | ---: | --- |")
    with tempfile.TemporaryDirectory() as folder:
        for part in options.parts:
            PARTS[part](60_000, folder, 1)  # A checkout compiles its kernels at their first use.
            for work, ours, theirs, note in PARTS[part](options.vertices, folder, options.runs):
                figures = " | ".join(f"{x:.2f}" for x in (ours[0], theirs[0], *(ours / theirs)))
                print(f"| {work} | {figures} | {note} |", flush=True)


if __name__ == "__main__":
    main()
