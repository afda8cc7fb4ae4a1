from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from skimage.feature import peak_local_max
from skimage.transform import AffineTransform, warp

import shiftmatch
from scenes import PATTERN, SAMPLES, SCENE, SHIFT, matrix
from shiftmatch import Transform


def test_scikit_image_takes_the_matrix_as_it_is():
    random = np.random.default_rng(3)
    grid = np.mgrid[50:160:16, 70:200:16].reshape(2, -1).T
    spots = (grid + random.uniform(-4, 4, grid.shape))[random.random(len(grid)) < 0.6][:, ::-1]
    rows, columns = np.mgrid[:220, :260]

    def image(spots):
        return sum(np.exp(-((columns - x) ** 2 + (rows - y) ** 2) / 8) for x, y in spots)

    def peaks(image):
        return peak_local_max(image, threshold_abs=0.5)[:, ::-1]

    fixed, moving = image(spots), image(AffineTransform(matrix(12, 1, (25, -30))).inverse(spots))
    result = shiftmatch.register(peaks(moving), peaks(fixed))
    assert result.verdict == "clear"
    assert abs(moving - fixed).max() > 0.9
    assert abs(warp(moving, AffineTransform(result.matrix).inverse) - fixed).max() < 0.15
    assert abs(warp(fixed, result.matrix) - moving).max() < 0.15
    assert AffineTransform(result.matrix)(spots) == pytest.approx(result.apply(spots))


@pytest.mark.parametrize("mirrored", [False, True])
def test_inverses_and_products_are_those_of_the_matrices(mirrored):
    first, second = Transform((3, -4), 200, 2.5, mirrored), Transform((1, 1), 30, 0.5, True)
    assert first.matrix == pytest.approx(matrix(200, 2.5, (3, -4), mirrored))
    assert first.rotation == -160
    assert first.inverse().matrix == pytest.approx(np.linalg.inv(first.matrix))
    assert first.then(second).matrix == pytest.approx(second.matrix @ first.matrix)
    assert first.inverse().apply(first.apply(SCENE)) == pytest.approx(SCENE)


def test_apply_keeps_the_shape():
    line, plane = Transform(10, scale=2), Transform((1, 2))
    assert line.apply([1, 2, 3]).tolist() == [12, 14, 16]
    assert line.apply([[1], [2]]).tolist() == [[12], [14]]
    assert line.apply(1).tolist() == 12
    assert line.apply(np.array([5], "datetime64[s]")).tolist() == [20]
    assert plane.apply((1, 1)).tolist() == [2, 3]
    assert plane.apply(np.empty((0, 2))).shape == (0, 2)
    assert plane.apply(pd.DataFrame({"x": [], "y": []})).shape == (0, 2)
    assert np.isnan(line.apply([np.nan])).all()
    assert np.isnan(plane.apply([[np.nan, 1]])).all()
    with pytest.raises(ValueError, match="3-dimensional, but the transform is 2-dimensional"):
        plane.apply(np.ones((4, 3)))


def test_apply_reads_the_columns_that_were_aligned():
    table = pd.DataFrame({"x": 0.0, "y": 0.0, "u": PATTERN[:, 0], "v": PATTERN[:, 1]})
    fit = shiftmatch.distance(table, SCENE, at=SHIFT, pattern_columns="u,v")
    assert fit.apply(table).tolist() == SCENE[1:4].tolist()


@pytest.mark.parametrize("parts", [[()], [np.nan], [1, 90], [(1, 2), 0, -1], [(1, 2, 3, 4)]])
def test_what_is_no_transform_is_refused(parts):
    with pytest.raises(ValueError, match=r"no transform|1, 2 or 3"):
        Transform(*parts)


def test_pairs_that_were_changed_in_place_are_not_drawn():
    fit = shiftmatch.distance(PATTERN, SCENE)
    fit.pairs[:] += 1
    with pytest.raises(ValueError, match="have been changed"):
        fit.svg()


def test_a_result_shows_itself():
    result = shiftmatch.align(*SAMPLES, cap=3)
    assert repr(result).splitlines() == [
        "Alignment(",
        "    translation=[212.3272, 137.8842],",
        "    matched=50 of 60,",
        "    rms=0.622,",
        "    cost=109.347,",
        "    status='optimal',",
        "    verdict='clear',",
        ")",
    ]
    words = set(ElementTree.fromstring(result._repr_svg_()).itertext())
    assert {"pattern.csv aligned with scene.csv", "pair (50)", "scene, unpaired (100)"} <= words
    assert repr(Transform((1, 2), 90)) == "Transform(translation=[1, 2], rotation=90)"
