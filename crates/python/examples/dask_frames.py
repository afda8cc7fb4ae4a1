"""Aligns frames as independent jobs on a Dask cluster. This one runs on this machine alone."""

import numpy as np
from distributed import Client, LocalCluster
from numpy.typing import NDArray

import shiftmatch


def drift_of(frame: NDArray[np.float64], aligner: shiftmatch.Aligner) -> shiftmatch.Transform:
    result = aligner.align(frame)
    if result.verdict != "clear":
        raise RuntimeError(f"a frame is in doubt: {result}")
    # The whole result would carry both point sets back.
    return result.transform


def main() -> None:
    random = np.random.default_rng(1)
    scene = random.uniform(0, 1000, (500, 2))
    drifts = np.cumsum(random.normal(0, 5, (12, 2)), axis=0)
    frames = [scene[:400] + drift + random.normal(0, 0.1, (400, 2)) for drift in drifts]

    # The cluster keeps the cores busy, so each search takes one thread.
    aligner = shiftmatch.Aligner(scene, cap=0.5, threads=1)
    with (
        LocalCluster(n_workers=2, host="127.0.0.1", dashboard_address="127.0.0.1:0") as cluster,
        Client(cluster) as client,
    ):
        # Each worker receives the scene, and indexes it, once.
        shared = client.scatter(aligner, broadcast=True)
        transforms = client.gather(client.map(drift_of, frames, aligner=shared))

    error = np.abs([transform.translation for transform in transforms] + drifts).max()
    print(f"{len(transforms)} frames, to within {error:.3f}")


if __name__ == "__main__":
    main()
