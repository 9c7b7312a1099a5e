"""Times zftools on the graph on standard input. SIGALRM ends it at the time limit."""

import json
import signal
import sys
import time

import zftools
from sage.graphs.graph import Graph


def main() -> None:
    task = json.load(sys.stdin)
    graph = Graph(task["robots"])
    graph.add_edges(task["links"])
    # The first call pays for Sage's lazy imports.
    zftools.zero_forcing_set(Graph([(0, 1), (1, 2)]))

    signal.signal(signal.SIGALRM, signal.SIG_DFL)
    signal.alarm(task["seconds"])
    start = time.perf_counter()
    leaders = zftools.zero_forcing_set(graph)
    seconds = time.perf_counter() - start
    signal.alarm(0)
    json.dump({"size": len(leaders), "seconds": seconds}, sys.stdout)


if __name__ == "__main__":
    main()
