"""Warnings, and advice in the words of Python."""

import re
import sys
import warnings
from collections.abc import Iterable
from types import FrameType

_WORDS = ("any", "global", "previous")
_NUMBERS = r"-?(?:\d|inf)(?:[\w.,:+-]*\w)?"
# An option's name, its value if it has one, and the space before another option.
_FLAG = re.compile(rf"--([a-z][a-z-]*)(?:[ =]({'|'.join(_WORDS)}|FILE|{_NUMBERS}))?( (?=--))?")


class ShiftmatchWarning(UserWarning):
    """Something to know about the input or the result. The wording may change.

    Attributes:
        code: A name for programs, such as "skipped-rows", as in the command line's JSON.
    """

    __module__ = "shiftmatch"

    def __init__(self, message: str, code: str = "") -> None:
        super().__init__(message)
        self.code = code

    def __repr__(self) -> str:
        return f"{type(self).__name__}({str(self)!r}, code={self.code!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, type(self)) and (self.args, self.code) == (other.args, other.code)

    def __hash__(self) -> int:
        return hash((self.args, self.code))


def of_reading(notices: Iterable[tuple[str, str]]) -> tuple[ShiftmatchWarning, ...]:
    """The warnings of the reader, which spells keywords itself and quotes the user's text."""
    return tuple([ShiftmatchWarning(message, code) for code, message in notices])


def of_search(notices: Iterable[tuple[str, str]]) -> tuple[ShiftmatchWarning, ...]:
    """The warnings of a search."""
    return tuple([ShiftmatchWarning(in_keywords(message), code) for code, message in notices])


def issue(notices: Iterable[ShiftmatchWarning]) -> None:
    """Passes warnings to the module `warnings`, in the name of the caller outside this package."""
    for notice in notices:
        level = 1
        frame: FrameType | None = sys._getframe()
        while frame and frame.f_globals.get("__package__") == __package__:
            frame, level = frame.f_back, level + 1
        # A filter may raise it, which would tie a traceback to the one that the result holds.
        warnings.warn(ShiftmatchWarning(str(notice), notice.code), stacklevel=level)


def in_keywords(advice: str) -> str:
    """Rewrites the options of the command line: `--scale 1:2` becomes `scale=(1, 2)`."""
    advice = _FLAG.sub(lambda flag: _keyword(flag) + (", " if flag[3] else ""), advice)
    return advice.replace("shiftmatch register", "shiftmatch.register")


def _keyword(flag: re.Match[str]) -> str:
    name, value = flag[1].replace("-", "_"), flag[2]
    if value is None:
        return {"mirror": "mirror=True", "no_mirror": "mirror=False"}.get(name, f"{name}=")
    if value in _WORDS:
        return f'{name}="{value}"'
    ends = [f"({end.replace(',', ', ')})" if "," in end else end for end in value.split(":")]
    return f"{name}=({', '.join(ends)})" if len(ends) > 1 else f"{name}={ends[0]}"
