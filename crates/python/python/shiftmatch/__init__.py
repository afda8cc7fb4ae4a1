"""Aligns a point pattern with a scene, and proves that no alignment is better.

>>> import shiftmatch
>>> result = shiftmatch.align([(0, 0), (1, 3), (5, 1)], [(0, 0), (7, 1), (8, 4), (12, 2)])
>>> result.translation.tolist(), result.cost, result.status
([7.0, 1.0], 0.0, 'optimal')

`register` needs no options, `track` registers a series of frames, and `align` solves the problem
that you state. All take arrays, lists, tables and paths, as `read` describes.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from ._native import VERSION

__version__: str = VERSION

__all__ = [
    "Aligner",
    "Alignment",
    "Diagram",
    "Fit",
    "Frame",
    "Points",
    "Progress",
    "Registration",
    "ShiftmatchWarning",
    "Track",
    "Transform",
    "Uncertainty",
    "align",
    "diagram",
    "distance",
    "read",
    "register",
    "track",
]

if TYPE_CHECKING:
    from ._public import *  # noqa: F403
else:
    # The names are loaded on first use, so that the command line does not wait for NumPy.
    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return globals().setdefault(name, getattr(import_module("._public", __name__), name))

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
