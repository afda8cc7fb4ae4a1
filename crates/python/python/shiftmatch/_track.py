"""Registering a series of frames."""

import os
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, Literal, Unpack, overload

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._options import Column, Columns, Problem, TrackOptions, checked, takes
from ._points import Points
from ._record import Fields, Floats, Indices, Record
from ._results import Status, Uncertainty, Verdict
from ._source import Data, Source, source
from ._transform import Transform
from ._warnings import ShiftmatchWarning, in_keywords, issue, of_reading, of_search


class Frame(Transform):
    """The Transform that takes a frame to the first, or to the reference. Drift is the inverse.

    The attributes from `matched` to `uncertainty` are those of the frame's own registration, as in
    a Registration. They are None for a bridged frame, and for one that is the reference.

    Attributes:
        number: Its place from 0, its value in the column `by`, or the start of its block.
        verdict: The worst on the way to the first frame. An empty or failed frame is "poor", and
            one that was stopped has None.
        bridged: Whether the transform is taken from the frames around it, for want of its own.
        points: How many points it has.
        indices: With `by`, the rows of the table that it consists of.
        matched, rms, cost, status, lower_bound, cap, problem, uncertainty: See above.
        rival: The other Transform that makes it ambiguous.
        advice: The next step, for a person, if it is in doubt.
        warnings: What there is to know about this frame.
    """

    number: float
    verdict: Verdict | None
    bridged: bool
    points: int
    indices: Indices | None
    matched: int | None
    rms: float | None
    cost: float | None
    status: Status | None
    lower_bound: float | None
    cap: float | None
    problem: Problem | None
    uncertainty: Uncertainty | None
    rival: Transform | None
    advice: str | None
    warnings: tuple[ShiftmatchWarning, ...]
    _columns: tuple[str, ...]
    _is_from_file: bool

    def _origin(self) -> tuple[tuple[str, ...], bool]:
        return self._columns, self._is_from_file

    def _parts(self) -> list[tuple[str, str]]:
        parts = [("number", f"{self.number:.15g}"), *super()._parts()]
        parts.append(("verdict", repr(self.verdict)))
        return [*parts, ("bridged", "True")] if self.bridged else parts


class Track(Record):
    """A sequence with a Frame for each frame, in order. A notebook shows it as a picture.

    Attributes:
        frames: The same, as a tuple.
        warnings: What was passed to the module `warnings`: the first of each kind.
    """

    frames: tuple[Frame, ...]
    warnings: tuple[ShiftmatchWarning, ...]
    _svg: str

    @property
    def numbers(self) -> Floats:
        """The number of each frame."""
        return np.array([frame.number for frame in self])

    @property
    def translations(self) -> Floats:
        """An array with the translation of each frame."""
        return np.array([frame.translation for frame in self])

    @property
    def matrices(self) -> Floats:
        """An array with the matrix of each frame."""
        return np.array([frame.matrix for frame in self])

    @property
    def clear(self) -> NDArray[np.bool_]:
        """Whether the verdict of each frame is "clear"."""
        return np.array([frame.verdict == "clear" for frame in self])

    def apply(self, table: Data, *, columns: Columns | None = None) -> Floats:
        """Moves each row of the table that was tracked with `by`, by the transform of its frame.

        A row that is in no frame becomes NaN. Otherwise this is as `Transform.apply`.
        """

        def move(read: Points) -> Floats:
            moved = np.full(read.coordinates.shape, np.nan)
            for frame in self:
                if frame.indices is None:
                    raise ValueError("these frames are not of one table: apply each by itself")
                at = read._places(frame.indices, "this is not the table that was tracked")
                moved[at] = frame._move(read.coordinates[at])
            return moved

        return self[0]._moved(table, columns, move)

    def svg(self) -> str:
        """A picture of the transforms against the numbers of the frames."""
        return self._svg

    def _repr_svg_(self) -> str:
        return self._svg

    def __len__(self) -> int:
        return len(self.frames)

    def __iter__(self) -> Iterator[Frame]:
        return iter(self.frames)

    @overload
    def __getitem__(self, index: int) -> Frame: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[Frame, ...]: ...
    def __getitem__(self, index: int | slice) -> Frame | tuple[Frame, ...]:
        return self.frames[index]

    def __repr__(self) -> str:
        bridged = sum(frame.bridged for frame in self)
        return f"<Track: {len(self)} frames, {self.clear.sum()} clear, {bridged} bridged>"


@takes(TrackOptions)
def track(
    frames: Iterable[Data] | Data,
    *,
    to: Literal["first", "previous"] | Data = "first",
    by: Column | None = None,
    block: float | None = None,
    **options: Unpack[TrackOptions],
) -> Track:
    """Registers each frame of a series. An empty or failed frame is marked and bridged.

    Args:
        frames: A list or another iterable of frames, each in any form that `read` takes, and with
            its keywords; or with `by`, one table. Few files are held at a time.
        to: What each frame is registered with: the "first", the "previous", or a reference in any
            form that `read` takes. The result always leads to the first frame or the reference.
            Keywords such as `pattern_columns` are for the frames, and `scene_columns` for that.
        by: The numeric column that numbers the frames of one table.
        block: With `by`, pools this many numbers into one frame, counted from the lowest.
        cap, metric, rotation, scale, mirror, window, max_shift: As for `register`, for each
            registration. A range that is given is fitted in every frame.
        time_limit: Seconds for the whole series. The frames that are left have no verdict.
        threads, progress: As for `align`. The steps of the progress are frames.
    """
    given = checked("track", options, TrackOptions)
    ours = _sources(frames, given | {"by": by}, block)
    is_named = isinstance(to, str) and to in ("first", "previous")
    if is_named and any(key.startswith("scene_") and given[key] is not None for key in given):
        raise ValueError("the keywords for the scene are for a reference that is given with to=")
    reference = None if is_named else source(to, "scene", given, registers=True)
    chains = is_named and to == "previous"
    fields = _native.track(ours, reference, given | {"chains": chains, "by": by, "block": block})
    fields["frames"] = tuple(_frame(one) for one in fields["frames"])
    fields["warnings"] = _first_of_each(of_reading(fields["warnings"]), fields["frames"])
    issue(fields["warnings"])
    return Track._of(fields)


def _sources(frames: Any, options: Fields, block: float | None) -> list[Source]:
    if options["by"] is not None:
        return [source(frames, "table", options, role="pattern", registers=True)]
    if block is not None:
        raise ValueError("block= needs by=, the column that numbers the frames")
    is_one = isinstance(frames, str | bytes | os.PathLike | Mapping) or hasattr(frames, "columns")
    if is_one or not isinstance(frames, Iterable):
        raise TypeError(
            f"track() takes a list of frames, or one table with by=, not {type(frames).__name__}"
        )
    if isinstance(frames, np.ndarray) and frames.ndim == 2 and frames.shape[1] <= 4:
        raise ValueError(
            f"an array of shape {frames.shape} looks like one table: pass by=, or a list of frames"
        )
    sources = [
        source(frame, f"frame {at}", options, role="pattern", registers=True)
        for at, frame in enumerate(frames)
    ]
    if not sources:
        raise ValueError("there are no frames")
    return sources


def _frame(fields: Fields) -> Frame:
    fields["warnings"] = of_search(fields["warnings"])
    if fields["advice"]:
        fields["advice"] = in_keywords(fields["advice"])
    if fields["uncertainty"]:
        fields["uncertainty"] = Uncertainty._of(fields["uncertainty"])
    if fields["rival"]:
        fields["rival"] = Transform._between(fields["rival"], *fields["_planes"])
    return Frame._of(fields)


def _first_of_each(
    of_files: Iterable[ShiftmatchWarning], frames: Iterable[Frame]
) -> tuple[ShiftmatchWarning, ...]:
    """One warning for each code, since a thousand frames may have the same."""
    messages: dict[str, list[str]] = {}
    for notice in of_files:
        messages.setdefault(notice.code, []).append(str(notice))
    for frame in frames:
        for notice in frame.warnings:
            messages.setdefault(notice.code, []).append(f"frame {frame.number:.15g}: {notice}")
    return tuple(
        ShiftmatchWarning(first + (f" (and {len(more)} more like it)" if more else ""), code)
        for code, (first, *more) in messages.items()
    )
