"""What users would run to align two point sets in the plane. None of it proves an optimum."""

import time
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import fft
from scipy.spatial import cKDTree

Array = NDArray[np.float64]

ICP_ROUNDS = 100
# The pixel of the images, in point spacings.
PIXEL = 0.25
# The first descent from a peak uses about this many points, and moves at most this many pixels.
ROUGH_POINTS = 2000
MARGIN = 8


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


def icp(tree: cKDTree, pattern: Array, start: Array, cap: float, deadline: float) -> Answer:
    """Pair with the nearest points and move to their mean, until that changes nothing."""
    translation = start
    for _ in range(ICP_ROUNDS):
        if time.perf_counter() > deadline:
            return Answer(translation, is_finished=False)
        distances, partners = tree.query(pattern + translation, distance_upper_bound=cap)
        paired = np.isfinite(distances)
        if not paired.any():
            break
        moved = (tree.data[partners[paired]] - pattern[paired]).mean(0)
        if np.array_equal(moved, translation):
            break
        translation = moved
    return Answer(translation)


def icp_from_centroids(problem: Problem) -> Answer:
    """One descent, from the translation that makes the centroids meet."""
    deadline = time.perf_counter() + problem.time_limit
    start = problem.scene.mean(0) - problem.pattern.mean(0)
    return icp(cKDTree(problem.scene), problem.pattern, start, problem.cap, deadline)


def correlation_peak(pattern: Array, scene: Array, pixel: float) -> Array:
    """The translation at which images of the sets overlap most, by FFT in single precision."""
    corners = [pattern.min(0), scene.min(0)]
    moved = ((pattern - corners[0]) / pixel).astype(np.intp)
    fixed = ((scene - corners[1]) / pixel).astype(np.intp)
    last = moved.max(0)
    shape = [fft.next_fast_len(int(length), real=True) for length in fixed.max(0) + last + 1]

    def transform(pixels: NDArray[np.intp]) -> NDArray[np.complex64]:
        image = np.zeros(pixels.max(0) + 1, np.float32)
        image[pixels[:, 0], pixels[:, 1]] = 1
        result: NDArray[np.complex64] = fft.rfft2(image, shape, workers=-1)
        return result

    # A convolution with the pattern turned around is a correlation.
    spectrum = transform(fixed)
    spectrum *= transform(last - moved)
    overlaps = fft.irfft2(spectrum, shape, overwrite_x=True, workers=-1)
    peak = np.array(divmod(int(overlaps.argmax()), shape[1]))
    translation: Array = corners[1] - corners[0] + pixel * (peak - last)
    return translation


def correlation_then_icp(problem: Problem) -> Answer:
    """Correlate on all cores, index only the scene under the highest peak, and descend there."""
    deadline = time.perf_counter() + problem.time_limit
    pattern, scene, cap = problem.pattern, problem.scene, problem.cap
    pixel = PIXEL * float(np.sqrt(np.ptp(scene, axis=0).prod() / len(scene)))
    peak = correlation_peak(pattern, scene, pixel)
    low, high = pattern.min(0) + peak - MARGIN * pixel, pattern.max(0) + peak + MARGIN * pixel
    tree = cKDTree(scene[((low < scene) & (scene < high)).all(1)], balanced_tree=False)
    # A peak is only good to a pixel, so the first descent needs a cap of at least that.
    few = pattern[:: max(1, len(pattern) // ROUGH_POINTS)]
    rough = icp(tree, few, peak, max(cap, pixel), deadline)
    return icp(tree, pattern, rough.translation, cap, deadline)


PEERS: dict[str, Callable[[Problem], Answer]] = {
    "FFT + ICP": correlation_then_icp,
    "ICP from centroids": icp_from_centroids,
}
