"""The regions of translations on which one matching is optimal."""

from typing import Unpack

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._options import DiagramOptions, Vector, Window, checked, takes
from ._points import Points
from ._record import Fields, Floats, Indices, Record
from ._source import Data, source
from ._warnings import ShiftmatchWarning, issue, of_reading


class Diagram(Record):
    """All translations, divided into convex regions with one optimal one-to-one matching each.

    Regions, edges and vertices are the rows of its arrays. With m pattern points, the matching of
    region r costs `costs[r] + m * |t - apexes[r]|²` at the translation t. A notebook shows the
    diagram as a picture.

    Attributes:
        apexes: The translation at which each region's matching costs least. It may lie outside.
        costs: The cost there.
        matchings: For each region, the scene index of the partner of each of `pattern.indices`.
        bounded: Whether each region fits in a box.
        local_minima: The regions whose apex lies strictly inside, best first.
        vertices: The position of each vertex.
        edge_regions: The regions to the left and the right of each edge. On a line, the lower and
            the higher.
        edge_vertices: The start and the end of each edge, with -1 for one that it lacks.
        edge_points: A point of each edge: its first vertex, if it has any.
        edge_directions: The way from there to its other vertex, or else a unit vector along it.
            On a line, where an edge is a point, it is zero.
        pattern: The Points that are moved.
        scene: The Points that stay.
        warnings: All that was passed to the module `warnings`.
        stats: The "seconds" of the build, and counters whose names may change.
    """

    apexes: Floats
    costs: Floats
    matchings: Indices
    bounded: NDArray[np.bool_]
    local_minima: Indices
    vertices: Floats
    edge_regions: Indices
    edge_vertices: Indices
    edge_points: Floats
    edge_directions: Floats
    pattern: Points
    scene: Points
    warnings: tuple[ShiftmatchWarning, ...]
    stats: dict[str, float]

    def locate(self, translation: Vector) -> Indices:
        """The regions that hold a translation, exactly: one, or all around an edge or a vertex."""
        return np.array(self._exact().locate({"at": translation}), np.int64)

    def polygons(self, window: Window) -> list[Floats]:
        """The corners of each region within a box, counter-clockwise, and none if it is outside.

        Args:
            window: The lowest and the highest corner of the box.
        """
        return self._exact().clipped({"window": window})

    def svg(self) -> str:
        """A picture of the regions around the apexes, shaded by cost."""
        return self._exact().picture((self.pattern, self.scene), f"{len(self)} regions")

    def _repr_svg_(self) -> str:
        return self.svg()

    def _exact(self) -> _native.Subdivision:
        """The native diagram, which is built again after pickling."""
        if "_subdivision" not in vars(self):
            sets = [
                source(points.coordinates, "points", {}) for points in (self.pattern, self.scene)
            ]
            _, fields = _native.diagram(sets[0], sets[1], {"region_limit": len(self)})
            vars(self)["_subdivision"] = fields["_subdivision"]
        subdivision: _native.Subdivision = vars(self)["_subdivision"]
        return subdivision

    def __getstate__(self) -> Fields:
        return {name: value for name, value in vars(self).items() if name != "_subdivision"}

    def __len__(self) -> int:
        return len(self.costs)

    def __repr__(self) -> str:
        best = self.local_minima[0]
        return (
            f"<Diagram: {len(self)} regions, {len(self.edge_regions)} edges, "
            f"{len(self.vertices)} vertices; cost {self.costs[best]:.6g} at {self.apexes[best]}>"
        )


@takes(DiagramOptions)
def diagram(pattern: Data, scene: Data, **options: Unpack[DiagramOptions]) -> Diagram:
    """Divides all translations into the regions on which one matching is optimal, exactly.

    It takes points on a line or in the plane. A pattern of m points in a scene of n has about
    n·m²/2 regions, so keep the pattern small.

    Args:
        pattern: The points to move, in any form that `read` takes, and with its keywords.
        scene: The points that stay.
        region_limit: Refuses a diagram with more regions.
        time_limit: Seconds after which TimeoutError is raised.
        threads, progress: As for `align`.
    """
    given = checked("diagram", options, DiagramOptions)
    ours, theirs = source(pattern, "pattern", given), source(scene, "scene", given)
    inputs, fields = _native.diagram(ours, theirs, given)
    if isinstance(scene, Points):
        fields["matchings"] = scene.indices[fields["matchings"]]
    fields["pattern"] = Points._lazy(inputs["pattern"], pattern)
    fields["scene"] = Points._lazy(inputs["scene"], scene)
    fields["warnings"] = of_reading(inputs["warnings"])
    issue(fields["warnings"])
    return Diagram._of(fields)
