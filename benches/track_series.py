"""Times `shiftmatch track` on drifting files of 1,000 points: track_series.py BINARY [FRAMES]."""

import csv
import io
import math
import random
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path


def write_series(folder: Path, count: int) -> list[tuple[float, float]]:
    """Writes the frames, and returns the translation that corrects each."""
    rng = random.Random(1)
    world = [(1000 * rng.random(), 1000 * rng.random()) for _ in range(1111)]
    shifts, u, v = [], 0.0, 0.0
    for frame in range(count):
        seen = rng.sample(world, 1000)
        rows = (f"{rng.gauss(x - u, 0.4):.3f},{rng.gauss(y - v, 0.4):.3f}\n" for x, y in seen)
        (folder / f"{frame:06}.csv").write_text("x,y\n" + "".join(rows))
        shifts.append((u, v))
        u, v = rng.gauss(u + 0.05, 0.3), rng.gauss(v + 0.05, 0.3)
    return shifts


def main() -> None:
    count = int(sys.argv[2]) if len(sys.argv) > 2 else 1000
    with tempfile.TemporaryDirectory() as name:
        shifts = write_series(Path(name), count)
        command = [sys.argv[1], "track", *sorted(map(str, Path(name).iterdir()))]
        began = time.perf_counter()
        table = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout
        seconds = time.perf_counter() - began
    rows = csv.DictReader(io.StringIO(table))
    found = [(float(row["translation_x"]), float(row["translation_y"])) for row in rows]
    error = max(math.dist(a, b) for a, b in zip(found, shifts, strict=True))
    megabytes = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
    print(f"{count} frames, all clear: {seconds:.1f} s, {megabytes:.0f} MB, error {error:.3f}")


if __name__ == "__main__":
    main()
