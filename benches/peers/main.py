"""Time the peers of one contest on one workload, for `cargo xtask bench --peers`.

Arrays come as files of native doubles. Each peer prints a line of JSON with its name, its time
without reading, and its score: a cost or a number of regions.
"""

import argparse
import json
import statistics
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TypeVar

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.spatial import cKDTree

import alignment
import diagram
import similarity

T = TypeVar("T")

RUNS = 5
PATIENCE = 1.5


def timed(job: Callable[[], T]) -> tuple[T, float]:
    """The result and median seconds of RUNS runs, or of as many as begin in PATIENCE seconds."""
    seconds: list[float] = []
    while True:
        began = time.perf_counter()
        result = job()
        seconds.append(time.perf_counter() - began)
        if len(seconds) == RUNS or sum(seconds) > PATIENCE:
            return result, statistics.median(seconds)


def report(name: str, seconds: float, score: float, *, is_finished: bool = True) -> None:
    """Print one peer's line."""
    line = {"name": name, "seconds": seconds, "score": score, "is_finished": is_finished}
    print(json.dumps(line), flush=True)


def main() -> None:
    """Run the contest that the arguments name."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("contest", choices=["alignment", "similarity", "diagram", "assignment"])
    parser.add_argument("files", type=Path, nargs="+", help="a pattern and a scene, or a matrix")
    parser.add_argument("--columns", type=int, default=2)
    parser.add_argument("--cap", type=float, default=np.inf)
    parser.add_argument("--time-limit", type=float, default=np.inf)
    args = parser.parse_args()
    arrays = [np.fromfile(path).reshape(-1, args.columns) for path in args.files]

    if args.contest == "alignment":
        problem = alignment.Problem(arrays[0], arrays[1], args.cap, args.time_limit)
        tree = cKDTree(problem.scene)
        for name, peer in alignment.PEERS.items():
            answer, seconds = timed(partial(peer, problem))
            cost = alignment.cost(tree, problem, answer.translation)
            report(name, seconds, cost, is_finished=answer.is_finished)
    elif args.contest == "similarity":
        moved, seconds = timed(partial(similarity.triangles, *arrays))
        report("astroalign", seconds, similarity.cost(moved, arrays[1], args.cap))
    elif args.contest == "diagram":
        regions, seconds = timed(partial(diagram.count_regions, *arrays))
        report("SciPy + Qhull", seconds, regions)
    else:
        pairs, seconds = timed(partial(linear_sum_assignment, arrays[0]))
        report("SciPy", seconds, float(arrays[0][pairs].sum()))


if __name__ == "__main__":
    main()
