"""CPU seconds to generate each family, and to reroute those that have no RVR. Kernels are warm."""

import argparse
import time

from rectvis.embed.reroute import reroute
from rectvis.families import FAMILIES, generate


def timed(function, *arguments):
    start = time.process_time()
    return function(*arguments), time.process_time() - start


def row(family, vertices):
    graph, generating = timed(generate, family, vertices // 6 if family == "g-k" else vertices)
    embedding, rerouting = timed(reroute, graph)
    sizes = len(graph.vertices), len(graph.ends), graph.embedding.crossing_count
    changed = "" if embedding is graph.embedding else f"{rerouting:.2f}"
    return f"| {family} | {' | '.join(f'{s:,}' for s in sizes)} | {generating:.2f} | {changed} |"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("vertices", type=int, nargs="*", default=[100_000, 1_000_000])
    sizes = parser.parse_args().vertices
    print("| family | vertices | edges | crossings | generate | reroute |")
    print("| --- | ---: | ---: | ---: | ---: | ---: |")
    for family in FAMILIES:
        if len(generate(family, 200).vertices) > 100:
            row(family, 1_000)
            for vertices in sizes:
                print(row(family, vertices), flush=True)


if __name__ == "__main__":
    main()
