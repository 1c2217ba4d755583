"""The linear engine's speed: beside a maximum flow, at ten times the size, and from file to file.

    python benchmarks/linear.py --vertices 1000000

is the full run, of which the maximum flow takes minutes. Times in memory are the best of a few
runs with warm kernels. Each measurement has a process of its own, so peak memory is its own too.
"""

import argparse
import multiprocessing
import os
import pickle
import resource
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import rectvis

FAMILIES = (
    "delaunay", "kite-grid", "low-connectivity", "nested-triangles", "two-hubs", "separating-pair",
    "random-1-plane", "planted-w", "planted-t", "optimal", "g-k",
)  # fmt: skip
CALLS = {
    "check": lambda graph: rectvis.check(graph, engine="linear"),
    "draw, no labels": lambda graph: rectvis.draw(
        graph, engine="linear", compaction="fast", labels=False
    ),
    "draw": lambda graph: rectvis.draw(graph, engine="linear", compaction="fast"),
}
CLOCKS = {"wall": time.perf_counter, "cpu": time.process_time}
WARM_UP = 20_000
"""Vertices of a first run, which loads the modules and kernels that large work needs."""


def apart(function, *arguments):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def generate(family, vertices):
    return rectvis.generate(family, vertices // 6 if family == "g-k" else vertices)


def best_time(call, graph, repeats, clock):
    times = []
    for _ in range(repeats):
        started = CLOCKS[clock]()
        call(graph)
        times.append(CLOCKS[clock]() - started)
    return min(times)


def best_in_turns(call, graphs, options):
    """By graph. They take turns, as a shared machine's speed drifts from minute to minute.

    A turn is two calls, so that the second finds the caches as the same graph left them.
    """
    turns = [[best_time(call, g, 2, options.clock) for g in graphs] for _ in range(options.repeats)]
    return [min(times) for times in zip(*turns, strict=True)]


def gigabytes(usage):
    return usage.ru_maxrss / (1e9 if sys.platform == "darwin" else 1e9 / 1024)


def store_delaunay(vertices, path):
    graph = generate("delaunay", vertices)
    path.write_bytes(pickle.dumps(graph))
    return repr(graph).strip("<>").removeprefix("Graph: ")


def time_call(name, path, options):
    """Seconds, and the peak memory of the whole process."""
    CALLS[name](generate("delaunay", WARM_UP))
    seconds = best_time(
        CALLS[name], pickle.loads(path.read_bytes()), options.repeats, options.clock
    )
    return seconds, gigabytes(resource.getrusage(resource.RUSAGE_SELF))


def time_solver(path, options):
    """Only the call to `solve` counts: neither building the network nor reading the flow."""
    import numpy as np
    from ortools.graph.python.max_flow import SimpleMaxFlow

    from rectvis.shape.network import corner_network

    network = corner_network(pickle.loads(path.read_bytes()).embedding)
    arcs, supply, solver = network.corner_arcs, network.supply, SimpleMaxFlow()
    nodes, source, sink = np.flatnonzero(supply), len(supply), len(supply) + 1
    gives = supply[nodes] > 0
    solver.add_arcs_with_capacity(arcs.tails, arcs.heads, np.full(len(arcs.tails), arcs.capacity))
    solver.add_arcs_with_capacity(
        np.where(gives, source, nodes), np.where(gives, nodes, sink), abs(supply[nodes])
    )
    seconds = best_time(lambda _: solver.solve(source, sink), None, 1, options.clock)
    assert solver.optimal_flow() == supply[supply > 0].sum()
    return seconds, gigabytes(resource.getrusage(resource.RUSAGE_SELF))


def beside_solver(options, folder):
    path = folder / "delaunay.pickle"
    print(f"In memory, delaunay: {apart(store_delaunay, options.vertices, path)}.\n")
    rows = {name: apart(time_call, name, path, options) for name in CALLS}
    solver = None if options.no_solver else apart(time_solver, path, options)
    header("call", "seconds", "share of the solver's time", "peak GB")
    if solver:
        row("OR-Tools' maximum flow", f"{solver[0]:.2f}", "1", f"{solver[1]:.2f}")
    for name, (seconds, memory) in rows.items():
        share = f"1/{solver[0] / seconds:.0f}" if solver else ""
        row(name, f"{seconds:.2f}", share, f"{memory:.2f}")


def time_family(family, options):
    """How many times larger the large graph is; and by call, its seconds on each of the two."""
    graphs = [generate(family, options.vertices // divisor) for divisor in (10, 1)]
    calls = [CALLS["check"]]
    if all(rectvis.check(graph).representable for graph in graphs):
        calls.append(CALLS["draw, no labels"])
        calls[1](graphs[0])
    small, large = (graph.embedding.node_count + len(graph.ends) for graph in graphs)
    return large / small, [best_in_turns(call, graphs, options) for call in calls]


def scaling(options, _):
    sizes = [f"{options.vertices // 10:,}", f"{options.vertices:,}", "ratio"]
    print(
        "Seconds by the number of vertices. A family with no RVR is only checked. The size ratio\n"
        "counts vertices, edges and crossings.\n"
    )
    header("family", "size ratio", *(f"{call} {x}" for call in ("check", "draw") for x in sizes))
    for family in options.families:
        growth, times = apart(time_family, family, options)
        cells = []
        for small, large in times:
            cells += [f"{small:.3f}", f"{large:.3f}", f"{large / small:.1f}"]
        row(family, f"{growth:.1f}", *cells, *[""] * (6 - len(cells)))


def command(*words, folder):
    """Wall seconds and peak memory of one run of the command."""
    started = time.perf_counter()
    process = subprocess.Popen(
        [sys.executable, "-m", "rectvis", *words],
        cwd=folder,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
    )
    said = process.stderr.read().decode()
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(said)
    return time.perf_counter() - started, gigabytes(usage)


def commands(vertices):
    draw = ["draw", "in.json", "--compaction", "fast", "--no-labels", "-o"]
    generation = ["generate", "delaunay", str(vertices), "-o", "in.json"]
    return [generation, ["check", "in.json"], [*draw, "out.json"], [*draw, "out.svg"]]


def files(options, folder):
    for words in commands(WARM_UP):
        command(*words, folder=folder)
    print("File to file, as whole processes.\n")
    header("command", "seconds", "peak GB", "MB written")
    for words in commands(options.vertices):
        seconds, memory = command(*words, folder=folder)
        written = f"{(folder / words[-1]).stat().st_size / 1e6:,.0f}" if "-o" in words else ""
        row(f"`{' '.join(words)}`", f"{seconds:.1f}", f"{memory:.2f}", written)


def header(*titles):
    row(*titles)
    row("---", *["---:"] * (len(titles) - 1))


def row(*cells):
    print("|", " | ".join(cells), "|", flush=True)


SECTIONS = {"memory": beside_solver, "scaling": scaling, "files": files}


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--vertices", type=int, default=200_000)
    parser.add_argument("--sections", nargs="+", choices=SECTIONS, default=list(SECTIONS))
    parser.add_argument("--families", nargs="+", choices=FAMILIES, default=FAMILIES)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--clock", choices=CLOCKS, default="wall", help="for times in memory")
    parser.add_argument("--no-solver", action="store_true", help="leave out the maximum flow")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for section in options.sections:
            SECTIONS[section](options, Path(folder))
            print()


if __name__ == "__main__":
    main()
