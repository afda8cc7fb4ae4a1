"""The number of regions of the partial-matching diagram, with SciPy and Qhull.

It works in floating point, needs generic input, and sees no farther than REACH. So it is a
baseline for speed, not an oracle.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment
from scipy.spatial import HalfspaceIntersection
from scipy.spatial.distance import cdist

Array = NDArray[np.float64]

REACH = 1e5
WALLS = [
    [1, 0, 0, -REACH],
    [-1, 0, 0, -REACH],
    [0, 1, 0, -REACH],
    [0, -1, 0, -REACH],
    [0, 0, -1, -1e10],
]


def count_regions(pattern: Array, scene: Array) -> int:
    """Grow the lower envelope of the matchings' planes until no corner reveals a new one."""
    pattern, scene = pattern - pattern.mean(0), scene - scene.mean(0)

    def plane(translation: Array) -> tuple[tuple[int, ...], list[float]]:
        partners = linear_sum_assignment(cdist(pattern + translation, scene, "sqeuclidean"))[1]
        gaps = pattern - scene[partners]
        return tuple(sorted(partners)), [*(-2 * gaps.sum(0)), 1, -(gaps * gaps).sum()]

    planes = dict([plane(np.zeros(2))])
    probed: set[tuple[float, ...]] = set()
    known = 0
    while known < len(planes):
        known = len(planes)
        halfspaces = np.array([*planes.values(), *WALLS], float)
        envelope = HalfspaceIntersection(halfspaces, np.array([0, 0, -1e3]))
        for corner in envelope.intersections[:, :2]:
            key = tuple(corner.round(6))
            if key not in probed:
                probed.add(key)
                planes.setdefault(*plane(corner))
    return known
