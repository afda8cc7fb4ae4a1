"""Points that have been read."""

from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import _native
from ._record import Fields, Floats, Indices, Record
from ._warnings import ShiftmatchWarning, of_reading


class Points(Record):
    """The points of a file or a table, and where they came from.

    NumPy takes them as their coordinates. The functions of this package also use the rest.

    Attributes:
        coordinates: An array of shape (n, d).
        indices: The index that pairs have for each point. In an array or a table that is its row,
            from 0. In a file it counts the rows that have all their coordinates.
        lines: The line of the file on which each point starts, or else its row, from 1.
        columns: The name of each coordinate's column, or its number from 1.
        unit: The unit of the coordinates, if it is known.
        brightness: Each point's brightness, if a column holds it. Greater is brighter, so a
            magnitude is negated.
        name: The path, or "pattern" or "scene".
        format: The format, for a person.
        warnings: What was left out or guessed.
    """

    coordinates: Floats
    indices: Indices
    lines: Indices
    columns: tuple[str, ...]
    unit: str | None
    brightness: Floats | None
    name: str
    format: str
    warnings: tuple[ShiftmatchWarning, ...]
    # The unit that is stated for each column, and the keyword `sky` that they were read with.
    _units: list[str]
    _sky: bool | None = None

    @classmethod
    def _lazy(cls, file: _native.File, origin: object, sky: bool | None = None) -> Self:
        """The points read from `origin`. Most callers never look, so nothing is copied yet."""
        points = object.__new__(cls)
        points.__dict__["_unread"] = (file, origin if type(origin) is Points else None, sky)
        return points

    def _load(self) -> None:
        unread = vars(self).get("_unread")
        if unread is None:
            return
        file, origin, sky = unread
        fields = file.fields()
        fields.update(warnings=of_reading(fields["warnings"]), _sky=sky)
        if origin is not None:
            rows = fields["indices"]
            fields.update(indices=origin.indices[rows], lines=origin.lines[rows])
            fields.update(name=origin.name, format=origin.format)
        vars(self).update(fields)
        vars(self).pop("_unread", None)

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> object:
            self._load()
            return object.__getattribute__(self, name)

        def __dir__(self) -> list[str]:
            self._load()
            return list(super().__dir__())

    def _places(self, rows: Indices, otherwise: str) -> Indices:
        """Where the points with these indices are. It is a ValueError if one is missing."""
        places = np.searchsorted(self.indices, rows).clip(max=len(self) - 1)
        if not np.array_equal(self.indices[places], rows):
            raise ValueError(otherwise)
        return places

    def __getstate__(self) -> Fields:
        self._load()
        return super().__getstate__()

    def __len__(self) -> int:
        return len(self.coordinates)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.coordinates, dtype) if copy else np.asarray(self.coordinates, dtype)

    def __repr__(self) -> str:
        unit = f" in {self.unit}" if self.unit else ""
        return f"<Points: {len(self)} of {self.name}, columns {', '.join(self.columns)}{unit}>"
