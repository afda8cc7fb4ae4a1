from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias, final

import numpy as np
from numpy.typing import NDArray

from ._points import Points
from ._transform import Transform

__all__ = [
    "VERSION",
    "File",
    "Subdivision",
    "align",
    "command",
    "compose",
    "diagram",
    "distance",
    "inverse",
    "picture",
    "read",
    "register",
    "to_sky",
    "track",
    "transform",
]

_Fields: TypeAlias = dict[str, Any]
_Keywords: TypeAlias = Mapping[str, object]
_Source: TypeAlias = File | tuple[str, object, _Keywords]
_Pairs: TypeAlias = Sequence[Sequence[int]]

VERSION: str

@final
class File:
    def fields(self) -> _Fields: ...
    def projected(self, centre: tuple[float, float] | None) -> File: ...

@final
class Subdivision:
    def locate(self, keywords: _Keywords) -> list[int]: ...
    def clipped(self, keywords: _Keywords) -> list[NDArray[np.float64]]: ...
    def picture(self, sets: tuple[Points, Points], caption: str) -> str: ...

def command(arguments: Sequence[str]) -> int: ...
def read(source: _Source, keywords: _Keywords) -> File: ...
def align(pattern: _Source, scene: _Source, keywords: _Keywords) -> tuple[_Fields, _Fields]: ...
def register(pattern: _Source, scene: _Source, keywords: _Keywords) -> tuple[_Fields, _Fields]: ...
def distance(pattern: _Source, scene: _Source, keywords: _Keywords) -> tuple[_Fields, _Fields]: ...
def diagram(pattern: _Source, scene: _Source, keywords: _Keywords) -> tuple[_Fields, _Fields]: ...
def track(
    sources: Sequence[_Source], reference: _Source | None, keywords: _Keywords
) -> _Fields: ...
def picture(
    sets: tuple[Points, Points],
    transform: Transform,
    pairs: tuple[_Pairs, _Pairs | None],
    paired_cost: float,
    caption: str,
) -> str: ...
def transform(
    translation: Sequence[float], rotation: float, scale: float, mirrored: bool
) -> _Fields: ...
def inverse(transform: Transform) -> _Fields: ...
def compose(first: Transform, second: Transform) -> _Fields: ...
def to_sky(points: NDArray[np.float64], centre: tuple[float, float]) -> NDArray[np.float64]: ...
