"""The keywords of all functions. `None` is the same as leaving one out."""

import inspect
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, TypedDict, TypeVar

from numpy.typing import ArrayLike

from ._record import Fields, Floats, Record

if TYPE_CHECKING:
    from ._transform import Transform

Metric: TypeAlias = Literal["partial", "hausdorff", "hausdorff-sum", "hausdorff-max"]
Method: TypeAlias = Literal["global", "exhaustive", "slab", "icp"]
Vector: TypeAlias = float | Sequence[float] | Floats
Window: TypeAlias = Sequence[Vector] | Floats
Column: TypeAlias = str | int
Columns: TypeAlias = Column | Sequence[Column]
Conditions: TypeAlias = str | Sequence[str]
Function = TypeVar("Function", bound=Callable[..., object])


class Progress(Record):
    """How far a search has come. What a method cannot know is None.

    Attributes:
        stage: What `register` is trying, such as "rotation" or "proof".
        steps: The boxes, regions, iterations or frames done so far.
        fraction: An estimate of the share of the work that is done, from 0 to 1.
        cost: The lowest cost found so far.
        lower_bound: A cost that no transform goes below.
    """

    stage: str | None
    steps: int
    fraction: float | None
    cost: float | None
    lower_bound: float | None


class Reading(TypedDict, total=False):
    columns: Columns | None
    where: Conditions | None
    brightest: int | None
    brightness: Column | ArrayLike | None
    sky: bool | None
    table: Column | None
    decimal: Literal["point", "comma"] | None


class PairReading(Reading, total=False):
    pattern_columns: Columns | None
    pattern_where: Conditions | None
    pattern_brightness: Column | ArrayLike | None
    pattern_sky: bool | None
    pattern_table: Column | None
    scene_columns: Columns | None
    scene_where: Conditions | None
    scene_brightness: Column | ArrayLike | None
    scene_sky: bool | None
    scene_table: Column | None


class Control(TypedDict, total=False):
    time_limit: float | None
    threads: int | None
    progress: Callable[[Progress], object] | None


class Cost(TypedDict, total=False):
    cap: float | None
    metric: Metric | None
    rotation: Vector | Literal["any"] | None
    scale: Vector | None
    mirror: bool | None


class Problem(Cost, total=False):
    window: Window | None
    max_shift: float | None


class Search(Problem, Control, total=False):
    method: Method | None
    verdict: bool | None
    top: int | None
    separation: float | None
    hint: "Transform | Vector | None"
    start: Vector | None
    region_limit: int | None


class AlignOptions(Search, PairReading, total=False):
    pass


class RegisterOptions(Problem, Control, PairReading, total=False):
    hint: "Transform | Vector | None"
    second_alignment: bool | None


class DistanceOptions(Cost, Control, PairReading, total=False):
    pass


class DiagramOptions(Control, PairReading, total=False):
    region_limit: int | None


class TrackOptions(Problem, Control, PairReading, total=False):
    pass


def takes(kind: type) -> Callable[[Function], Function]:
    """Makes `help` and completion list the keywords of `kind` in place of `**options`."""

    def decorate(function: Function) -> Function:
        *named, options = inspect.signature(function).parameters.values()
        plain = [one.replace(annotation=one.empty) for one in named]
        for name in kind.__annotations__:
            plain.append(inspect.Parameter(name, options.KEYWORD_ONLY, default=None))
        vars(function)["__signature__"] = inspect.Signature(plain)
        function.__module__ = "shiftmatch"
        return function

    return decorate


def checked(function: str, options: Any, kind: type) -> Fields:
    """The options for the native module, if they are all keywords of `kind`."""
    given: Fields = options
    for name in given:
        if name not in kind.__annotations__:
            raise TypeError(f"{function}() got an unexpected keyword argument {name!r}")
    callback = given.get("progress")
    if callback is None:
        return given
    if not callable(callback):
        raise TypeError(f"progress must be a function that takes a Progress, not {callback!r}")
    return {**given, "progress": lambda fields: callback(Progress._of(fields))}
