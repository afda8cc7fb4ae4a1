import pickle

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

import shiftmatch
from scenes import PATTERN, SCENE


@pytest.mark.parametrize("dimension", [1, 2])
def test_each_region_has_scipys_matching(dimension):
    random = np.random.default_rng(dimension)
    pattern, scene = random.uniform(0, 10, (4, dimension)), random.uniform(0, 10, (9, dimension))
    built = shiftmatch.diagram(pattern, scene)
    for diagram in (built, pickle.loads(pickle.dumps(built))):
        for at in random.uniform(-12, 12, (50, dimension)):
            costs = cdist(pattern + at, scene, "sqeuclidean")
            rows, partners = linear_sum_assignment(costs)
            (region,) = diagram.locate(at)
            assert diagram.matchings[region].tolist() == partners.tolist()
            cost = diagram.costs[region] + 4 * ((at - diagram.apexes[region]) ** 2).sum()
            assert cost == pytest.approx(costs[rows, partners].sum())
        assert diagram.costs[diagram.local_minima[0]] == diagram.costs.min()
        assert diagram._repr_svg_().startswith("<svg")


def test_the_regions_tile_the_plane():
    diagram = shiftmatch.diagram(PATTERN, SCENE)
    areas = [
        (x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2
        for x, y in (corners.T for corners in diagram.polygons([(-5, -5), (5, 5)]))
    ]
    assert (len(areas), sum(areas)) == (len(diagram), pytest.approx(100))
    assert len(diagram.vertices) - len(diagram.edge_regions) + len(diagram) == 1
    assert (~diagram.bounded).sum() == (diagram.edge_vertices == -1).sum()
    # The two matchings cost the same all along an edge.
    along = diagram.edge_points + diagram.edge_directions / 2
    left, right = (
        diagram.costs[side] + 3 * ((along - diagram.apexes[side]) ** 2).sum(axis=1)
        for side in diagram.edge_regions.T
    )
    assert left == pytest.approx(right)


def test_matchings_index_the_callers_rows():
    with pytest.warns(shiftmatch.ShiftmatchWarning, match="skipped"):
        diagram = shiftmatch.diagram([0], [np.nan, 0, 2])
    assert diagram.matchings.tolist() == [[1], [2]]
    assert diagram.locate(1).tolist() == [0, 1]


def test_refusals_say_what_to_change():
    with pytest.raises(ValueError, match="region_limit="):
        shiftmatch.diagram(SCENE[:3], SCENE, region_limit=2)
    with pytest.raises(ValueError, match=r"swap the two$"):
        shiftmatch.diagram(SCENE, SCENE[:3])
    with pytest.raises(TimeoutError):
        shiftmatch.diagram(SCENE[:3], SCENE, time_limit=0)
