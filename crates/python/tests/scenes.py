"""Seeded inputs with known answers."""

from pathlib import Path

import numpy as np

ROOT = Path(__file__).parents[3]
SAMPLES = [ROOT / "crates/cli/samples" / name for name in ("pattern.csv", "scene.csv")]

# Small whole numbers, which every dtype holds. The pattern is rows 1 to 3 of the scene, less SHIFT.
SCENE = np.array([[0, 0], [7, 1], [8, 4], [12, 2], [3, 90], [100, 60]])
PATTERN = np.array([[0, 0], [1, 3], [5, 1]])
SHIFT = [7, 1]
PAIRS = [[0, 1], [1, 2], [2, 3]]


def matrix(degrees=0.0, scale=1.0, shift=(0, 0), mirrored=False):
    cos, sin = scale * np.cos(np.radians(degrees)), scale * np.sin(np.radians(degrees))
    turn = np.array([[cos, -sin, shift[0]], [sin, cos, shift[1]], [0, 0, 1]])
    return turn @ np.diag([-1 if mirrored else 1, 1, 1])


def planted(truth, seed=0, shared=60, size=100, noise=0.05):
    """A pattern that the matrix `truth` takes to the first rows of a scene, and that scene."""
    random = np.random.default_rng(seed)
    scene = random.uniform(0, 500, (size, 2))
    seen = scene[:shared] + random.normal(0, noise, (shared, 2))
    return (seen - truth[:2, 2]) @ np.linalg.inv(truth[:2, :2]).T, scene


def endless():
    """The arguments of a search that would take hours: nothing fits, at any angle or scale."""
    pattern, scene = np.random.default_rng(0).uniform(0, 40, (2, 1500, 2))
    options = {"cap": 0.3, "rotation": "any", "scale": (0.5, 2), "threads": 1}
    return pattern, scene, options
