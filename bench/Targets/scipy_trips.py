"""Times scipy's Dijkstra from each candidate on the reversed roads, and counts the trips within a limit.

Usage: scipy_trips.py FOLDER LIMIT, where RoadSpeed.cs has written the folder.
"""

import json
import sys
import time

import numpy
import scipy
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra

# Each call checks the whole graph, so it is given as many candidates as fit in half a gigabyte.
MOST_DISTANCES = 64_000_000


def main(folder: str, limit: float) -> None:
    start, end, forward, backward = numpy.fromfile(f"{folder}/segments").reshape(-1, 4).T
    candidates, demand = (numpy.fromfile(f"{folder}/{name}").reshape(-1, 2) for name in ("candidates", "demand"))
    tails, heads, costs = numpy.r_[end, start].astype(numpy.int32), numpy.r_[start, end].astype(numpy.int32), numpy.r_[forward, backward]
    is_open = numpy.isfinite(costs)
    size = int(tails.max()) + 1
    graph = csr_matrix((costs[is_open], (tails[is_open], heads[is_open])), shape=(size, size))
    seconds, pairs = 0.0, 0
    for batch in numpy.array_split(candidates, 1 + len(candidates) * size // MOST_DISTANCES):
        began = time.perf_counter()
        found = dijkstra(graph, indices=batch[:, 0].astype(int), limit=limit)
        seconds += time.perf_counter() - began
        pairs += int(((found[:, demand[:, 0].astype(int)] + demand[:, 1] + batch[:, 1:]).round(6) <= limit).sum())
    print(json.dumps({"version": scipy.__version__, "seconds": seconds, "pairs": pairs}))


main(sys.argv[1], float(sys.argv[2]))
