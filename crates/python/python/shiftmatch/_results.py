"""The results of `distance`, `align` and `register`."""

from typing import Literal, Self, TypeAlias

import numpy as np

from . import _native
from ._options import Method, Metric, Problem
from ._points import Points
from ._record import Fields, Floats, Indices, Record
from ._transform import Transform
from ._warnings import ShiftmatchWarning, in_keywords, issue, of_reading, of_search

Status: TypeAlias = Literal["optimal", "local-minimum", "stopped"]
Verdict: TypeAlias = Literal["clear", "ambiguous", "poor"]


class Fit(Transform):
    """A Transform with its cost and its pairs. A notebook shows it as a picture.

    Attributes:
        cost: The sum of squared distances, with the square of the cap for each unpaired point.
        rms: The root-mean-square length of the pairs, or None if there are none.
        matched: How many pattern points have a partner.
        pairs: An integer array with a row [pattern, scene] for each pair. These are positions in
            what you passed, as `iloc` takes them, whichever rows were left out.
        reverse_pairs: For the two-way metrics, the same for each scene point's partner.
        metric: How points were paired.
        pattern: The Points that were searched for. On the sky, they are on the tangent plane.
        scene: The Points that were searched.
        warnings: All that was passed to the module `warnings`.
    """

    cost: float
    rms: float | None
    matched: int
    pairs: Indices
    reverse_pairs: Indices | None
    metric: Metric
    pattern: Points
    scene: Points
    warnings: tuple[ShiftmatchWarning, ...] = ()

    @classmethod
    def _found(cls, answer: tuple[Fields, Fields], pattern: object, scene: object) -> Self:
        """The result for these arguments, whose warnings are issued."""
        inputs, fields = answer
        read, found = inputs.pop("warnings"), fields.get("warnings", ())
        notices = of_reading(read) + of_search(found) if read or found else ()
        inputs["pattern"] = Points._lazy(inputs["pattern"], pattern)
        inputs["scene"] = Points._lazy(inputs["scene"], scene)
        inputs["metric"], fields["warnings"] = fields["metric"], notices
        result = cls._with(fields, inputs, (pattern, scene))
        if notices:
            issue(notices)
        return result

    @classmethod
    def _with(cls, fields: Fields, inputs: Fields, given: tuple[object, object]) -> Self:
        for side, origin in enumerate(given):
            if isinstance(origin, Points):
                for pairs in (fields["pairs"], fields["reverse_pairs"]):
                    if pairs is not None:
                        pairs[:, side] = origin.indices[pairs[:, side]]
        fields.update(inputs)
        return cls._of(fields)

    @property
    def transform(self) -> Transform:
        """The transform alone, which is small to send or to store."""
        parts = ("translation", "rotation", "scale", "mirrored", "matrix")
        return self._between({name: getattr(self, name) for name in parts}, *self._planes)

    @property
    def sky_centre(self) -> tuple[float, float] | None:
        """The origin of the scene's tangent plane in degrees, if it was searched on the sky."""
        return self._planes[1]

    @property
    def residuals(self) -> Floats:
        """For each pair, the scene point less the moved pattern point."""
        pattern, scene = self._positions(self.pairs).T
        moved = self._move(self.pattern.coordinates[pattern])
        residuals: Floats = self.scene.coordinates[scene] - moved
        return residuals

    def _origin(self) -> tuple[tuple[str, ...], bool]:
        return self.pattern.columns, self.pattern.format != "table"

    def svg(self) -> str:
        """A picture of the scene, the moved pattern, the pairs and the residuals."""
        pairs, reverse = self._positions(self.pairs).tolist(), None
        if self.reverse_pairs is not None:
            reverse = self._positions(self.reverse_pairs).tolist()
        paired_cost = (self.rms or 0.0) ** 2 * (len(pairs) + len(reverse or ()))
        caption = "; ".join(f"{name} {text}".replace("'", "") for name, text in self._parts())
        sets = (self.pattern, self.scene)
        return _native.picture(sets, self, (pairs, reverse), paired_cost, caption)

    def _repr_svg_(self) -> str:
        return self.svg()

    def _positions(self, pairs: Indices) -> Indices:
        """From the caller's rows to places among the points that were kept."""
        sides = zip((self.pattern, self.scene), pairs.T, strict=True)
        return np.column_stack(
            [points._places(rows, "the pairs have been changed") for points, rows in sides]
        )

    def _parts(self) -> list[tuple[str, str]]:
        rms = [] if self.rms is None else [("rms", f"{self.rms:.3g}")]
        matched = ("matched", f"{self.matched} of {len(self.pattern)}")
        return [*super()._parts(), matched, *rms, ("cost", f"{self.cost:.6g}")]


class Alignment(Fit):
    """The Fit that a search has found, with what there is to say about trusting it.

    Attributes:
        status: "optimal" if no transform in the ranges costs less, "local-minimum" from a local
            method, or "stopped" for the best so far.
        verdict: "clear" if the pairs beat chance and there is no rival, "ambiguous" if there is
            one, and "poor" if the fit is not to be trusted. None unless the status is "optimal".
        lower_bound: A cost that no transform goes below, or None from a local method.
        rival: The best other Fit, if the verdict is "ambiguous".
        alternatives: The runners-up that `top` asked for, best first.
        suggested_cap: A cap to try, if the verdict is "poor" and another cap might help.
        advice: The next step, for a person, if the result is in doubt.
        method: How the search was done.
        stats: The "seconds" of the search, and counters whose names may change.
    """

    status: Status
    verdict: Verdict | None
    lower_bound: float | None
    rival: Fit | None
    alternatives: tuple[Fit, ...]
    suggested_cap: float | None
    advice: str | None
    method: Method
    stats: dict[str, float]

    @classmethod
    def _with(cls, fields: Fields, inputs: Fields, given: tuple[object, object]) -> Self:
        if fields["rival"]:
            fields["rival"] = Fit._with(fields["rival"], inputs, given)
        if fields["advice"]:
            fields["advice"] = in_keywords(fields["advice"])
        others = fields["alternatives"]
        fields["alternatives"] = tuple(others and [Fit._with(one, inputs, given) for one in others])
        return super()._with(fields, inputs, given)

    def _parts(self) -> list[tuple[str, str]]:
        words = [("status", self.status), ("verdict", self.verdict)]
        return [*super()._parts(), *[(name, repr(word)) for name, word in words if word]]

    def __repr__(self) -> str:
        return self._call(self._parts() + ([("advice", repr(self.advice))] if self.advice else []))


class Uncertainty(Record):
    """The standard errors of a transform, if its pairs are right and their errors independent.

    Attributes:
        position: That of each coordinate of a moved point, at the centroid of the pairs.
        farthest: The same at the pattern point that is farthest from there.
        rotation: That of the rotation in degrees, or 0 if it was not fitted.
        scale: That of the scale, or 0 if it was not fitted.
    """

    position: float
    farthest: float
    rotation: float
    scale: float


class Registration(Alignment):
    """The Alignment for a problem that was chosen for the data. The proof is for that alone.

    Attributes:
        cap: The distance from which points stay unpaired.
        problem: The keywords with which `align` has the same optimum.
        uncertainty: The standard errors, or None if the fit is poor or has too few pairs.
        tried: What was explored, such as "rotation". Exploration can miss an alignment.
        second_alignment: The Transform under which the points left over align as well, if any.
    """

    cap: float
    problem: Problem
    uncertainty: Uncertainty | None
    tried: tuple[str, ...]
    second_alignment: Transform | None

    @classmethod
    def _with(cls, fields: Fields, inputs: Fields, given: tuple[object, object]) -> Self:
        if fields["uncertainty"]:
            fields["uncertainty"] = Uncertainty._of(fields["uncertainty"])
        if second := fields["second_alignment"]:
            fields["second_alignment"] = cls._between(second, *inputs["_planes"])
        return super()._with(fields, inputs, given)
