"""What users would run to align two point sets in the plane. None of it proves an optimum."""

import time
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import signal
from scipy.spatial import cKDTree

Array = NDArray[np.float64]


@dataclass(frozen=True)
class Problem:
    """Two sets, a cap that may be infinite, and the seconds after which a peer gives up."""

    pattern: Array
    scene: Array
    cap: float
    time_limit: float


@dataclass(frozen=True)
class Answer:
    """The best translation that a peer found, and whether it did all its work."""

    translation: Array
    is_finished: bool = True


def cost(tree: cKDTree, problem: Problem, translation: Array) -> float:
    """The sum of the capped squared distances to the nearest scene points."""
    distances = tree.query(problem.pattern + translation)[0]
    return float((np.minimum(distances, problem.cap) ** 2).sum())


def icp(tree: cKDTree, pattern: Array, translation: Array, cap: float) -> Array:
    """Pair with the nearest points and move to their mean, until that changes nothing."""
    for _ in range(100):
        distances, partners = tree.query(pattern + translation, distance_upper_bound=cap)
        paired = np.isfinite(distances)
        if not paired.any():
            break
        moved = (tree.data[partners[paired]] - pattern[paired]).mean(0)
        if np.array_equal(moved, translation):
            break
        translation = moved
    return translation


def icp_from_centroids(problem: Problem) -> Answer:
    """One descent, from the translation that makes the centroids meet."""
    start = problem.scene.mean(0) - problem.pattern.mean(0)
    return Answer(icp(cKDTree(problem.scene), problem.pattern, start, problem.cap))


def icp_from_many_starts(problem: Problem) -> Answer:
    """Descents that put the first pattern point on each of 1,000 random scene points."""
    deadline = time.perf_counter() + problem.time_limit
    tree = cKDTree(problem.scene)
    count = min(1000, len(problem.scene))
    starts = np.random.default_rng(0).choice(problem.scene, count, replace=False)
    ends = []
    for start in starts - problem.pattern[0]:
        ends.append(icp(tree, problem.pattern, start, problem.cap))
        if time.perf_counter() > deadline:
            break
    return Answer(min(ends, key=lambda end: cost(tree, problem, end)), len(ends) == count)


def correlation_then_icp(problem: Problem) -> Answer:
    """Cross-correlate the two sets as images by FFT, then refine the ten highest peaks."""
    pattern, scene, cap = problem.pattern, problem.scene, problem.cap
    pixel = 0.25 * np.sqrt(np.ptp(scene, axis=0).prod() / len(scene))

    def image(points: Array) -> NDArray[np.float32]:
        cells = ((points - points.min(0)) / pixel).astype(int)
        pixels = np.zeros(cells.max(0) + 1, np.float32)
        pixels[tuple(cells.T)] = 1
        return pixels

    small = image(pattern)
    score = signal.fftconvolve(image(scene), small[::-1, ::-1])
    highest = np.argpartition(score.ravel(), -10)[-10:]
    peaks = np.column_stack(np.unravel_index(highest, score.shape))
    starts = (peaks - np.array(small.shape) + 1) * pixel + scene.min(0) - pattern.min(0)
    tree = cKDTree(scene)
    # A peak is only good to a pixel, so the first descent needs a cap of at least that.
    rough = (icp(tree, pattern, start, max(cap, 2 * pixel)) for start in starts)
    ends = (icp(tree, pattern, start, cap) for start in rough)
    return Answer(min(ends, key=lambda end: cost(tree, problem, end)))


PEERS: dict[str, Callable[[Problem], Answer]] = {
    "FFT + ICP": correlation_then_icp,
    "ICP from centroids": icp_from_centroids,
    "ICP from 1,000 starts": icp_from_many_starts,
}
