"""What all results have in common."""

from collections.abc import Iterable
from typing import Any, NoReturn, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.int64]
Fields: TypeAlias = dict[str, Any]


class Record:
    """Attributes that cannot be assigned, and that are all there is to a pickle.

    Pickles must load in every later release. So an attribute keeps its name and holds nothing
    native, and one that is added later has a default in its class.
    """

    def __init_subclass__(cls) -> None:
        # A pickle names the module, and the private ones may change.
        if cls.__module__.startswith("shiftmatch._"):
            cls.__module__ = "shiftmatch"

    @classmethod
    def _of(cls, fields: Fields) -> Self:
        """The record that takes over this dictionary."""
        record = object.__new__(cls)
        object.__setattr__(record, "__dict__", fields)
        return record

    def __getstate__(self) -> Fields:
        return dict(vars(self))

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"a {type(self).__name__} cannot be changed")

    def __eq__(self, other: object) -> bool:
        if type(other) is not type(self):
            return NotImplemented
        ours, theirs = self.__getstate__(), other.__getstate__()
        # The time that a search took is no part of its result.
        names = (ours.keys() | theirs.keys()) - {"stats"}
        return all(_same(ours.get(name), theirs.get(name)) for name in names)

    def __repr__(self) -> str:
        return self._call((name, repr(value)) for name, value in vars(self).items())

    def _call(self, items: Iterable[tuple[str, str]]) -> str:
        """`Class(name=text, …)`, with a line for each item if one line is too long."""
        parts = [f"{name}={text}" for name, text in items]
        line = f"{type(self).__name__}({', '.join(parts)})"
        if len(line) <= 88:
            return line
        return f"{type(self).__name__}(\n" + "".join(f"    {part},\n" for part in parts) + ")"


def _same(ours: object, theirs: object) -> bool:
    if isinstance(ours, np.ndarray):
        return isinstance(theirs, np.ndarray) and np.array_equal(ours, theirs, equal_nan=True)
    return ours == theirs
