"""Arrays and tables as columns of floats, integers or text.

Tables are told by their attributes, so that pandas and astropy need not be installed.
"""

import datetime
import numbers
from collections.abc import Mapping
from decimal import Decimal
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._record import Floats, Indices

Values: TypeAlias = Floats | Indices | list[str]
# The name, the unit and the values. The first two may be empty.
Column: TypeAlias = tuple[str, str, Values]

_FLOAT = np.dtype(np.float64)
_EPOCH = np.datetime64(0, "s")
_SECOND = np.timedelta64(1, "s")
# Floats hold every whole number up to this size.
_EXACT = 2**53


def of_table(data: Any) -> list[tuple[object, Column]] | None:
    """The label and the column for each column of a table, or None if `data` is no table."""
    if _is_sky(data):
        return [(column[0], column) for column in _angles(data)]
    items = _items(data)
    if items is None:
        return None
    columns: list[tuple[object, Column]] = []
    for label, values in items:
        # pandas numbers the columns that have no name.
        name = "" if label is None or isinstance(label, numbers.Integral) else str(label)
        if _is_sky(values):
            columns += [(column[0], column) for column in _angles(values)]
            continue
        array, unit = _array(values, f"column {label!r}")
        if array.ndim == 1 and array.dtype.kind not in "cV":
            columns.append((label, (name, unit, _values(array))))
        elif array.ndim == 0:
            raise TypeError(f"column {label!r} must be a sequence, not {type(values).__name__}")
        else:
            # It keeps its place in the count, and is refused if it is chosen.
            columns.append((label, (name, unit, [f"({array.dtype} values)"] * len(array))))
    return columns


def of_array(data: Any, what: str) -> tuple[list[Column], tuple[int, ...]]:
    """The columns of an array of shape (n,) or (n, d), and that shape."""
    array, unit = _array(data, what)
    if array.ndim == 0:
        kinds = "an array, a list, a table or a path"
        raise TypeError(f"{what} must be {kinds}, not {type(data).__name__}")
    if array.dtype.kind in "bcV":
        raise TypeError(f"{what} must hold real numbers or times, not {array.dtype}")
    if array.ndim > 2:
        raise ValueError(f"{what} must have the shape (n,) or (n, d), not {array.shape}")
    axes = [array] if array.ndim == 1 else [array[:, axis] for axis in range(array.shape[1])]
    names = "xyz" if len(axes) <= 3 else [""] * len(axes)
    return [(names[at], unit, _values(axis)) for at, axis in enumerate(axes)], array.shape


def is_plain(data: object) -> bool:
    """Whether this is an array of floats with a row for each point."""
    return (
        type(data) is np.ndarray
        and data.dtype == _FLOAT
        and data.ndim == 2
        and 0 < data.shape[1] <= 3
    )


def of_plain(array: Any) -> Floats:
    """An array that `is_plain`, aligned and in C order."""
    rows: Floats = array if array.flags.carray else array.copy()
    return rows


def _items(data: Any) -> list[tuple[object, Any]] | None:
    if isinstance(data, np.ndarray):
        names = data.dtype.names
    elif isinstance(data, list | tuple):
        names = None
    elif isinstance(data, Mapping):
        return list(data.items())
    elif hasattr(data, "iloc") and hasattr(data, "ndim"):
        # pandas.
        return list(data.items()) if data.ndim == 2 else [(data.name, data)]
    else:
        # astropy, Arrow and Polars.
        known = (getattr(data, name, None) for name in ("colnames", "column_names", "columns"))
        names = next((names for names in known if names is not None), None)
    return None if names is None else [(name, data[name]) for name in names]


def _is_sky(data: Any) -> bool:
    return not isinstance(data, np.ndarray | list) and hasattr(data, "represent_as")


def _angles(places: Any) -> list[Column]:
    """The longitude and the latitude of an astropy SkyCoord."""
    names = ("ra", "dec") if hasattr(places, "ra") else ("longitude", "latitude")
    angles = (places.spherical.lon.deg, places.spherical.lat.deg)
    return [(name, "deg", _values(np.ravel(a))) for name, a in zip(names, angles, strict=True)]


def _array(data: Any, what: str) -> tuple[NDArray[Any], str]:
    """A plain or masked array in which times are seconds, and its unit."""
    unit, mask = "", None
    if type(data) is np.ndarray:
        array = data
    else:
        # A pandas Series would take these names for the labels of its rows.
        if not hasattr(data, "iloc"):
            unit, mask = str(getattr(data, "unit", None) or ""), getattr(data, "mask", None)
            if hasattr(data, "jd1"):
                # astropy's Time and TimeDelta.
                data, unit = data.unix if hasattr(data, "unix") else data.sec, "s"
        try:
            array = np.asarray(data)
        except ValueError as error:
            raise ValueError(f"the rows of {what} differ in length") from error
    if array.dtype.kind == "O" and array.ndim:
        array, unit = _from_objects(array, unit)
    if array.dtype.kind in "mM":
        array, unit = (array - _EPOCH if array.dtype.kind == "M" else array) / _SECOND, "s"
    if isinstance(mask, np.ndarray) and mask.dtype == bool and mask.any():
        array = np.ma.masked_array(array, mask)
    return array, unit


def _from_objects(array: NDArray[Any], unit: str) -> tuple[NDArray[Any], str]:
    """Numbers or seconds if all values are, and else text, in which a missing value is empty."""
    items = [None if _is_missing(item) else item for item in array.flat]
    kinds = {type(item) for item in items if item is not None}

    def all_are(kind: Any) -> bool:
        return all(issubclass(found, kind) and found is not bool for found in kinds)

    if kinds and all_are(datetime.timedelta):
        items, unit = [None if item is None else item.total_seconds() for item in items], "s"
    elif not all_are(numbers.Real | Decimal) or any(_is_long(item) for item in items):
        # The reader knows dates, and warns of integers that are too long for a float.
        texts = ["" if item is None else str(item) for item in items]
        return np.array(texts, dtype=object).reshape(array.shape), unit
    floats = [np.nan if item is None else float(item) for item in items]
    return np.array(floats).reshape(array.shape), unit


def _is_missing(item: Any) -> bool:
    is_marker = item is None or item is np.ma.masked or type(item).__name__ in ("NAType", "NaTType")
    return is_marker or (isinstance(item, float) and item != item)


def _is_long(item: Any) -> bool:
    return isinstance(item, numbers.Integral) and abs(int(item)) > _EXACT


def _values(column: NDArray[Any]) -> Values:
    kind = column.dtype.kind
    if type(column) is not np.ndarray:
        if kind == "f":
            return np.ma.filled(column.astype(np.float64), np.nan)
        # A masked value is listed as None.
        return ["" if item is None else _text(item) for item in column.tolist()]
    if kind == "f":
        return column.astype(np.float64)
    if kind == "i" or (kind == "u" and column.max(initial=0) < 2**63):
        return column.astype(np.int64)
    return [_text(item) for item in column.tolist()]


def _text(item: object) -> str:
    return item.decode(errors="replace") if isinstance(item, bytes) else str(item)
