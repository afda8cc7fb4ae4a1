"""From what a user passes to what the native module reads."""

import numbers
import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Protocol, TypeAlias, Unpack

from numpy.typing import ArrayLike

from . import _columns, _native
from ._columns import Column
from ._options import PairReading, Reading, checked, takes
from ._points import Points
from ._record import Fields, Floats
from ._warnings import issue


class Table(Protocol):
    """Anything with columns, such as a DataFrame."""

    @property
    def columns(self) -> object: ...


Data: TypeAlias = ArrayLike | Table | Mapping[str, ArrayLike] | Points | os.PathLike[str] | str
# A name for messages, a path or columns, and the keywords for reading them.
Source: TypeAlias = tuple[str, str | list[Column] | Floats, Fields]

_BY_POSITION = ["1", "2", "3"]
_FOR_READING = frozenset([*Reading.__annotations__, "by"])
_FOR_ANY_READING = _FOR_READING.union(PairReading.__annotations__)


@takes(Reading)
def read(data: Data, **options: Unpack[Reading]) -> Points:
    """Reads points, as every function here reads its pattern and its scene.

    Rows with a NaN, NaT, None or masked coordinate are skipped with a warning. Dates become
    seconds since 1970, and durations seconds. Where a column is asked for, give its name or its
    index from 0. A number within a string counts from 1, as on the command line.

    Functions with two inputs apply these keywords to both. All but `brightest` and `decimal` also
    have forms for one input alone, such as `pattern_columns` and `scene_where`.

    Args:
        data: An array or a list of shape (n,) or (n, d), with d up to 3; a DataFrame, an astropy
            table, a structured array or a dict of columns; a SkyCoord; the path of a file in any
            format that the command line reads; or Points.
        columns: The coordinates, such as ["X", "Y"] or "X,Y". By default they are told by name.
        where: Keeps the rows that meet a condition such as "mag<18", or all in a list.
        brightest: Keeps this many rows: those of lowest magnitude, or of highest flux.
        brightness: The column with the magnitude or the flux. For data in memory it can also be
            an array, in which greater is brighter.
        sky: Whether the coordinates are RA and Dec, or longitude and latitude. Searches then work
            in arcseconds, x east, on the tangent plane at the scene's centre.
        table: The sheet of a workbook or the extension of a FITS file.
        decimal: "point" or "comma", for a file that leaves the decimal mark in doubt.

    Raises:
        ValueError: It is not clear which numbers are points, or one of them is bad.
        TypeError: The data or an option is of the wrong kind.
        OSError: The file cannot be read.
    """
    given = source(data, "points", checked("read", options, Reading))
    given[2]["finds_brightness"] = True
    points = Points._lazy(_native.read(given, {}), data, given[2].get("sky"))
    issue(points.warnings)
    return points


def source(
    data: object, name: str, options: Fields, *, role: str = "", registers: bool = False
) -> Source:
    """The input called `name`, with the `options` for its `role`, which by default is its name."""
    keywords = {} if _FOR_ANY_READING.isdisjoint(options) else _own(role or name, options)
    is_plain = not keywords and _columns.is_plain(data)
    if registers:
        keywords["registers"] = True
    if is_plain:
        # The usual case takes a short cut, since a small search is over in microseconds.
        return name, _columns.of_plain(data), keywords
    if isinstance(data, str | bytes | os.PathLike):
        _name_columns(keywords, [])
        path = os.fsdecode(data)
        # To the reader that is standard input.
        return name, "./-" if path == "-" else path, keywords

    labels: Sequence[object]
    if isinstance(data, Points):
        columns = _of_points(data, keywords)
        labels, axes = [column[0] for column in columns], len(data.columns)
    elif (table := _columns.of_table(data)) is not None:
        labels, columns, axes = [label for label, _ in table], [column for _, column in table], 0
    else:
        columns, shape = _columns.of_array(data, f"the {name}")
        labels, axes = (), len(columns)
        if "by" in keywords and "columns" not in keywords:
            raise ValueError("with by=, choose the coordinates of an array with columns=")
        if axes > 3 and "columns" not in keywords:
            raise ValueError(
                f"the {name} has the shape {shape}, but a point has 1, 2 or 3 coordinates: "
                "transpose it, or choose some with columns="
            )
    if keywords:
        _add_brightness(keywords, columns, name)
        _name_columns(keywords, labels)
    if 0 < axes <= 3:
        keywords.setdefault("columns", _BY_POSITION[:axes])
    return name, columns, keywords


def _own(role: str, options: Fields) -> Fields:
    """The keywords for reading one input. Its own replace those for both, and add conditions."""
    both: Fields = {}
    own: Fields = {}
    for key, value in options.items():
        if value is None:
            continue
        if key in _FOR_READING:
            both[key] = value
        elif key.startswith(role):
            own[key.removeprefix(f"{role}_")] = value
    if "where" in both and "where" in own:
        own["where"] = [*_listed(both["where"]), *_listed(own["where"])]
    return both | own


def _listed(value: Any) -> list[Any]:
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def _of_points(points: Points, keywords: Fields) -> list[Column]:
    """The table that reads as `points` again."""
    columns: list[Column] = []
    for axis, name in enumerate(points.columns):
        unit = "".join(points._units[axis : axis + 1]) or points.unit or ""
        columns.append(("" if name.isdigit() else name, unit, points.coordinates[:, axis].copy()))
    if points.brightness is not None:
        columns.append(("flux", "", points.brightness))
    if points._sky is not None:
        keywords.setdefault("sky", points._sky)
    return columns


def _add_brightness(keywords: Fields, columns: list[Column], name: str) -> None:
    """Makes a column of a brightness that is given as an array."""
    brightness = keywords.get("brightness")
    if brightness is None or isinstance(brightness, str | numbers.Integral):
        return
    flux, shape = _columns.of_array(brightness, "the brightness")
    rows = len(columns[0][2]) if columns else 0
    if shape != (rows,):
        raise ValueError(f"the {name} has {rows} rows, but the brightness has the shape {shape}")
    columns.append(("flux", "", flux[0][2]))
    keywords["brightness"] = str(len(columns))


def _name_columns(keywords: Fields, labels: Sequence[object]) -> None:
    """Rewrites the keywords that choose columns as the reader takes them."""
    for key in ("brightness", "by", "table"):
        if key in keywords:
            keywords[key] = _column(key, keywords[key], () if key == "table" else labels)
    if "columns" in keywords:
        wanted = keywords["columns"]
        if isinstance(wanted, str) and wanted not in labels:
            keywords["columns"] = wanted.split(",")
        else:
            keywords["columns"] = [_column("columns", one, labels) for one in _listed(wanted)]


def _column(key: str, wanted: object, labels: Sequence[object]) -> str:
    """A name, or a number from 1. A table's own labels come first, even if they are numbers."""
    if isinstance(wanted, bool) or not isinstance(wanted, str | numbers.Integral):
        raise TypeError(f"{key} takes names, or indices from 0, not {type(wanted).__name__}")
    if labels.count(wanted) == 1:
        return str(labels.index(wanted) + 1)
    if isinstance(wanted, str):
        return wanted
    if int(wanted) < 0:
        raise ValueError(f"{key} takes names, or indices from 0, not {wanted}")
    return str(int(wanted) + 1)
