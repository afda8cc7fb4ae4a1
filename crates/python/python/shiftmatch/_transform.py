"""Transforms, and moving points with them."""

import os
from collections.abc import Callable

import numpy as np

from . import _native
from ._options import Columns, Vector
from ._points import Points
from ._record import Fields, Floats, Record
from ._source import Data, source

Plane = tuple[float, float] | None


class Transform(Record):
    """A mirror, a rotation, a scale and a translation, in that order:
    `scene ≈ scale · R(rotation) · mirrored(pattern) + translation`.

    >>> from shiftmatch import Transform
    >>> Transform((10, 0), rotation=90, scale=2).apply([(1, 0), (0, 1)]).tolist()
    [[10.0, 2.0], [8.0, 0.0]]

    Attributes:
        translation: Where the origin goes: an array of 1, 2 or 3 numbers.
        rotation: Degrees from the x axis towards the y axis, above -180 and up to 180.
        scale: A length in the scene over that in the pattern. On a line, the rate of a clock.
        mirrored: Whether x is negated first.
        matrix: The homogeneous matrix, as scikit-image takes it for points (x, y).
    """

    translation: Floats
    rotation: float
    scale: float
    mirrored: bool
    matrix: Floats
    # The centre of the tangent plane for the points that go in and for those that come out, if
    # they are angles on the sky.
    _planes: tuple[Plane, Plane] = (None, None)

    def __init__(
        self, translation: Vector, rotation: float = 0.0, scale: float = 1.0, mirrored: bool = False
    ) -> None:
        components = np.atleast_1d(translation).tolist()
        vars(self).update(_native.transform(components, rotation, scale, mirrored))

    @staticmethod
    def _between(fields: Fields, first: Plane, second: Plane) -> "Transform":
        return Transform._of(fields | {"_planes": (first, second)} if first or second else fields)

    def apply(self, points: Data, *, columns: Columns | None = None) -> Floats:
        """Moves points from the pattern's coordinates to the scene's.

        A set that was searched on the sky has its coordinates in degrees, coming in or going out.

        Args:
            points: Whatever `read` takes, or one point.
            columns: The coordinates of a table or a file. A result takes those of its pattern
                where that makes sense. Otherwise they are told by name.

        Returns:
            An array of floats. It has the shape of an array, and a row for each row of a table,
            with NaN for those that `read` would skip. For a file it has a row for each point.
        """
        dimension = len(self.translation)
        shape = _shape(points) if columns is None else None
        if shape is not None and 0 in shape:
            return np.empty(shape)
        if shape == () or (shape == (dimension,) and dimension > 1):
            return self.apply(np.asanyarray(points).reshape(1, -1)).reshape(shape)
        is_rows = shape is not None and (shape[1:] or (1,)) == (dimension,)
        if is_rows and self._planes == (None, None):
            array = np.asanyarray(points)
            if type(array) is np.ndarray and array.dtype.kind in "fiu":
                return self._move(array.astype(np.float64).reshape(-1, dimension)).reshape(
                    array.shape
                )
        rows = self._moved(points, columns, lambda read: self._move(read.coordinates))
        return rows.reshape(shape or rows.shape)

    def _moved(
        self, points: Data, columns: Columns | None, move: Callable[[Points], Floats]
    ) -> Floats:
        """Reads points as the pattern was read, and puts what `move` makes of them in rows."""
        start, end = self._planes
        names, is_from_file = self._origin()
        is_file = isinstance(points, str | os.PathLike)
        if columns is None and names and (is_from_file if is_file else _has_columns(points, names)):
            columns = names
        given = source(points, "points", {"columns": columns, "sky": start is not None})
        if isinstance(given[1], list) and given[1] and len(given[1][0][2]) == 0:
            return np.empty((0, len(self.translation)))
        read = Points._lazy(_native.read(given, {}).projected(start), None)
        if len(read.columns) != len(self.translation):
            raise ValueError(
                f"the points are {len(read.columns)}-dimensional, but the transform is "
                f"{len(self.translation)}-dimensional"
            )
        moved = move(read)
        if end is not None:
            moved = _native.to_sky(np.ascontiguousarray(moved), end)
        if isinstance(given[1], str):
            return moved
        rows = np.full((len(given[1][0][2]), moved.shape[1]), np.nan)
        rows[read.indices] = moved
        return rows

    def _origin(self) -> tuple[tuple[str, ...], bool]:
        """The columns of the pattern, if there was one, and whether they are those of a file."""
        return (), False

    def _move(self, coordinates: Floats) -> Floats:
        return coordinates @ self.matrix[:-1, :-1].T + self.translation

    def inverse(self) -> "Transform":
        """The transform that undoes this one: it takes the scene onto the pattern."""
        return self._between(_native.inverse(self), self._planes[1], self._planes[0])

    def then(self, other: "Transform") -> "Transform":
        """This transform followed by `other`."""
        if not isinstance(other, Transform):
            raise TypeError(f"then() takes a Transform or a result, not {type(other).__name__}")
        if self._planes[1] != other._planes[0]:
            raise ValueError("the two transforms do not meet on the same tangent plane")
        return self._between(_native.compose(self, other), self._planes[0], other._planes[1])

    def __repr__(self) -> str:
        return self._call(self._parts())

    def _parts(self) -> list[tuple[str, str]]:
        """The translation, and the other parts that do something."""
        parts = [("translation", f"[{', '.join(map(_brief, self.translation))}]")]
        if self.rotation != 0:
            parts.append(("rotation", _brief(self.rotation)))
        if self.scale != 1:
            parts.append(("scale", f"{self.scale:.10g}"))
        if self.mirrored:
            parts.append(("mirrored", "True"))
        return parts


def _brief(value: float) -> str:
    """Seven digits, and the milliseconds of a time since 1970."""
    return f"{value:.3f}" if 1e4 <= abs(value) < 1e13 else f"{value:.7g}"


def _has_columns(points: object, names: tuple[str, ...]) -> bool:
    fields = getattr(getattr(points, "dtype", None), "names", None)
    labels = fields or getattr(points, "columns", points if isinstance(points, dict) else ())
    return not isinstance(points, Points) and all(name in labels for name in names)


def _shape(points: object) -> tuple[int, ...] | None:
    """That of a plain array, a list or a number."""
    if isinstance(points, np.ndarray):
        return None if points.dtype.names else points.shape
    try:
        return np.shape(points) if isinstance(points, list | tuple | int | float) else None
    except ValueError:
        return None
