"""What a small call costs from Python, beyond the search itself. Install the package first.

A call from Rust also hands the search to another thread and reviews the result. Both count here,
so this is an upper bound on what Python adds.
"""

import statistics
import time
from collections.abc import Callable

import numpy as np

import shiftmatch

CALLS = 5000


def main() -> None:
    scene = np.random.default_rng(0).uniform(0, 100, (20, 2))
    pattern = scene[:5] + 7
    aligner = shiftmatch.Aligner(scene, verdict=False)
    calls: dict[str, Callable[[], shiftmatch.Alignment]] = {
        "align": lambda: shiftmatch.align(pattern, scene, verdict=False),
        "Aligner.align": lambda: aligner.align(pattern),
    }
    for name, call in calls.items():
        totals, extras = [], []
        for _ in range(CALLS):
            began = time.perf_counter()
            searched = call().stats["seconds"]
            totals.append(time.perf_counter() - began)
            extras.append(totals[-1] - searched)
        total, extra = (1e6 * statistics.median(times) for times in (totals, extras))
        print(f"{name}: {total:.0f} µs, of which {extra:.0f} µs outside the search")


if __name__ == "__main__":
    main()
