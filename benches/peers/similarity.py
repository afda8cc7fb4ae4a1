"""What astronomers run for a rotation and a scale. It uses 50 points, and proves nothing."""

import astroalign
import numpy as np
from scipy.spatial import cKDTree

from alignment import Array

# It expects pixels, of which there are this many to a spacing.
PIXELS = 50


def triangles(pattern: Array, scene: Array) -> Array:
    """The pattern after astroalign's transform, or as it is if that finds none."""
    try:
        transform, _ = astroalign.find_transform(PIXELS * pattern, PIXELS * scene)
    except astroalign.MaxIterError:
        return pattern
    return np.asarray(transform(PIXELS * pattern) / PIXELS)


def cost(moved: Array, scene: Array, cap: float) -> float:
    """The capped squared distances to the nearest scene points."""
    distances, _ = cKDTree(scene).query(moved)
    return float((np.minimum(distances, cap) ** 2).sum())
