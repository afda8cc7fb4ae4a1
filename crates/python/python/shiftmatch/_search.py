"""The searches for one pattern in one scene."""

from typing import Unpack

from . import _native
from ._options import AlignOptions, DistanceOptions, RegisterOptions, Search, Vector, checked, takes
from ._points import Points
from ._record import Fields
from ._results import Alignment, Fit, Registration
from ._source import Data, source


@takes(RegisterOptions)
def register(pattern: Data, scene: Data, **options: Unpack[RegisterOptions]) -> Registration:
    """Aligns the pattern with the scene without being told how.

    It finds the cap and the simplest transform that the points demand, and proves the optimum
    near that. It uses a column of brightness if there is one, and takes columns named as RA and
    Dec to be on the sky. If nothing fits, the verdict is "poor" after about ten seconds.

    Args:
        pattern: The points to move, in any form that `read` takes, and with its keywords.
        scene: The points that stay.
        cap, metric, rotation, scale, mirror, window, max_shift: As for `align`. One that is given
            fixes that choice, so `mirror=False` rules a mirror out.
        hint: A Transform to try first. If it fits well, nothing else is explored.
        second_alignment: False skips the search among the points left over.
        time_limit, threads, progress: As for `align`.
    """
    given = checked("register", options, RegisterOptions)
    ours = source(pattern, "pattern", given, registers=True)
    theirs = source(scene, "scene", given, registers=True)
    return Registration._found(_native.register(ours, theirs, given), pattern, scene)


@takes(AlignOptions)
def align(pattern: Data, scene: Data, **options: Unpack[AlignOptions]) -> Alignment:
    """Finds the transform of lowest cost in the ranges that you state, and proves it.

    Without `rotation`, `scale` or `mirror` that is a translation. The search releases the GIL, and
    Ctrl-C ends it with KeyboardInterrupt.

    Args:
        pattern: The points to move, in any form that `read` takes, and with its keywords.
        scene: The points that stay.
        cap: Lets a point stay unpaired at the cost cap², so that no pair is longer. Use it whenever
            some points have no partner: a few times the position error is a good value.
        metric: "partial" (the default) gives each pattern point a scene point of its own, and
            "hausdorff" its nearest. "hausdorff-sum" and "hausdorff-max" go both ways.
        rotation: Counter-clockwise degrees: a known value, a range (min, max), or "any".
        scale: A known factor, or a range (min, max). On a line, the rate of a clock.
        mirror: Whether the pattern is also tried with x negated.
        window: The lowest and the highest corner of the translations to search. With a rotation or
            a scale, it bounds how far the pattern's centroid moves.
        max_shift: Bounds each component of that movement.
        method: "global" (the default) or "exhaustive" for the optimum; "slab" or "icp" for a local
            minimum.
        verdict: False skips the search for a rival, which takes about as long again.
        top: Asks for this many local minima, of which all but the best are `alternatives`.
        separation: How far apart minima must be to count as two.
        hint: A Transform, a result or a translation to try first. It changes only the time.
        start: The translation at which "icp" begins, and around which "slab" looks first.
        region_limit: Refuses an exact search of more regions.
        time_limit: Seconds after which the best so far is returned, with the status "stopped".
        threads: How many to use. By default there is one for each core.
        progress: A function that is called with a Progress up to 20 times a second, on the calling
            thread. If it raises StopIteration, the best so far is returned.

    Raises:
        ValueError: The points or an option make no sense, or do not go together.
        TypeError: One is of the wrong kind.
        OSError: A file cannot be read.
    """
    given = checked("align", options, AlignOptions)
    ours, theirs = source(pattern, "pattern", given), source(scene, "scene", given)
    return Alignment._found(_native.align(ours, theirs, given), pattern, scene)


@takes(DistanceOptions)
def distance(
    pattern: Data, scene: Data, *, at: Vector | None = None, **options: Unpack[DistanceOptions]
) -> Fit:
    """Gives the cost and the pairs at one transform.

    Args:
        pattern: The points to move, in any form that `read` takes, and with its keywords.
        scene: The points that stay.
        at: The translation. By default it is zero.
        rotation, scale: Known values, which are applied first.
        mirror: Whether x is negated before those.
        cap, metric, threads, progress: As for `align`.
        time_limit: Seconds after which TimeoutError is raised.
    """
    given = checked("distance", options, DistanceOptions)
    ours, theirs = source(pattern, "pattern", given), source(scene, "scene", given)
    answer = _native.distance(ours, theirs, given | {"at": at})
    if answer[1]["matched"] == 0:
        answer[1]["warnings"] = [("nothing-matched", "no point has a partner within the cap")]
    return Fit._found(answer, pattern, scene)


class Aligner:
    """A scene that is read and indexed once, and how to search it.

    It can be used from many threads at once. A pickle holds the points and the options.

    >>> from shiftmatch import Aligner
    >>> aligner = Aligner([3, 17, 22, 41, 75, 83, 120, 151, 200], cap=0.2)
    >>> aligner.align([117, 122, 141, 157.5, 175, 183]).translation.tolist()
    [-100.0]
    """

    __module__ = "shiftmatch"

    @takes(AlignOptions)
    def __init__(self, scene: Data, **options: Unpack[AlignOptions]) -> None:
        """Takes the scene and the keywords of `align`."""
        given = checked("Aligner", options, AlignOptions)
        theirs = source(scene, "scene", given)
        file = _native.read(theirs, {"threads": given.get("threads")})
        self._scene = Points._lazy(file, scene, theirs[2].get("sky"))
        self._origin = scene if isinstance(scene, Points) else None
        self._file = file.projected(None)
        self._options: Fields = dict(options)

    @property
    def scene(self) -> Points:
        """The scene, as it was read."""
        return self._scene

    @takes(Search)
    def align(self, pattern: Data, **options: Unpack[Search]) -> Alignment:
        """As the function `align`. Keywords that are given here replace the aligner's."""
        checked("align", options, Search)
        given = checked("align", self._options | options, AlignOptions)
        answer = _native.align(source(pattern, "pattern", given), self._file, given)
        return Alignment._found(answer, pattern, self._origin)

    def __getstate__(self) -> Fields:
        return {"scene": self._scene, "options": self._options}

    def __setstate__(self, state: Fields) -> None:
        # The options for reading have had their effect on the scene.
        self._scene = self._origin = state["scene"]
        self._file = _native.read(source(self._scene, "scene", {}), {}).projected(None)
        self._options = state["options"]

    def __repr__(self) -> str:
        options = "".join(f", {name}={value!r}" for name, value in self._options.items())
        return f"Aligner({self._scene!r}{options})"
