import itertools

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

import shiftmatch
from scenes import PAIRS, PATTERN, SCENE, SHIFT, matrix, planted

lenient = pytest.mark.filterwarnings("ignore::shiftmatch.ShiftmatchWarning")


def assignment_cost(moved, scene, cap=None):
    costs = cdist(moved, scene, "sqeuclidean")
    if cap:
        costs = np.hstack([costs, np.full((len(moved), len(moved)), cap**2)])
    return costs[linear_sum_assignment(costs)].sum()


@lenient
@pytest.mark.parametrize("cap", [None, 1.5])
@pytest.mark.parametrize("dimension", [1, 2, 3])
def test_distance_is_scipys_assignment(dimension, cap):
    random = np.random.default_rng(dimension)
    for _ in range(20):
        pattern, scene = (random.uniform(0, 10, (size, dimension)) for size in (15, 25))
        at = random.normal(0, 2, dimension)
        fit = shiftmatch.distance(pattern, scene, at=at, cap=cap)
        assert fit.cost == pytest.approx(assignment_cost(pattern + at, scene, cap))
        residuals = scene[fit.pairs[:, 1]] - pattern[fit.pairs[:, 0]] - at
        assert fit.residuals == pytest.approx(residuals)
        assert fit.cost == pytest.approx(
            (residuals**2).sum() + (15 - fit.matched) * (cap or 0) ** 2
        )


def test_the_nearest_neighbour_metrics():
    pattern, scene = np.random.default_rng(0).uniform(0, 10, (2, 20, 2))
    costs = cdist(pattern, scene, "sqeuclidean")
    there, back = costs.min(axis=1).sum(), costs.min(axis=0).sum()
    known = {"hausdorff": there, "hausdorff-sum": there + back, "hausdorff-max": max(there, back)}
    for metric, cost in known.items():
        fit = shiftmatch.distance(pattern, scene, metric=metric)
        assert (fit.metric, fit.cost) == (metric, pytest.approx(cost))
    assert fit.reverse_pairs[:, 0].tolist() == costs.argmin(axis=0).tolist()


@lenient
@pytest.mark.parametrize("method", ["global", "exhaustive"])
def test_the_optimum_is_that_of_all_matchings(method):
    random = np.random.default_rng(2)
    for _ in range(10):
        pattern, scene = random.uniform(0, 10, (3, 2)), random.uniform(0, 10, (7, 2))
        shifts = [scene[list(rows)] - pattern for rows in itertools.permutations(range(7), 3)]
        result = shiftmatch.align(pattern, scene, method=method)
        assert result.cost == pytest.approx(min(3 * s.var(axis=0).sum() for s in shifts))
        assert result.cost == pytest.approx(assignment_cost(result.apply(pattern), scene))
        assert (result.status, result.method) == ("optimal", method)


@pytest.mark.parametrize(
    ("truth", "options"),
    [
        (matrix(0, 1, (30, -40)), {"max_shift": 50}),
        (matrix(0, 1, (30, -40)), {"window": [(0, -np.inf), (50, 0)], "hint": (29, -41)}),
        (matrix(25, 2, (5, 9)), {"rotation": 25, "scale": 2}),
        (matrix(-130, 1.04, (5, 9)), {"rotation": "any", "scale": (0.9, 1.1)}),
        (matrix(185, 1, (5, 9), mirrored=True), {"rotation": np.array([170, 200]), "mirror": True}),
    ],
)
def test_align_finds_a_planted_transform(truth, options):
    pattern, scene = planted(truth)
    result = shiftmatch.align(pattern, scene, cap=0.5, **options)
    assert (result.status, result.verdict) == ("optimal", "clear")
    assert result.pairs.tolist() == [[row, row] for row in range(60)]
    assert result.matrix == pytest.approx(truth, abs=0.1)
    assert result.cost == pytest.approx(assignment_cost(result.apply(pattern), scene, 0.5))
    parts = (result.rotation, result.scale, result.translation, result.mirrored)
    assert result.matrix == pytest.approx(matrix(*parts))
    assert shiftmatch.align(pattern, scene, cap=0.5, **options | {"hint": result}).cost == (
        pytest.approx(result.cost)
    )


def test_register_states_the_problem_that_it_proved():
    truth = matrix(33, 0.25, (100, -20))
    pattern, scene = planted(truth)
    result = shiftmatch.register(pattern, scene)
    assert result.verdict == "clear"
    assert result.matrix == pytest.approx(truth, abs=0.1)
    assert 0 < result.uncertainty.position < 0.05
    assert "translation" in result.tried
    again = shiftmatch.align(pattern, scene, **result.problem)
    assert again.cost == pytest.approx(result.cost)
    assert shiftmatch.register(pattern, scene, cap=0.75, hint=result).cap == 0.75


def test_rivals_and_runners_up_are_fits():
    scene = np.vstack([planted(matrix())[1][:20] + shift for shift in (0, 1000)])
    with pytest.warns(shiftmatch.ShiftmatchWarning, match="window=") as caught:
        result = shiftmatch.align(scene[:20], scene, cap=1, top=2)
    assert [warning.message.code for warning in caught] == ["ambiguous"]
    assert caught[0].filename == __file__
    assert result.warnings == (caught[0].message,)
    assert result.verdict == "ambiguous"
    assert "--" not in result.advice
    for other in (result.rival, *result.alternatives):
        assert abs(other.translation - result.translation) == pytest.approx([1000, 1000])
        assert sorted([other.pairs[0, 1], result.pairs[0, 1]]) == [0, 20]


def test_advice_can_be_pasted():
    from shiftmatch._warnings import in_keywords

    known = {
        "try --cap 0.3 --top 2": "try cap=0.3, top=2",
        "add --window=-1:2 --rotation=3:4": "add window=(-1, 2), rotation=(3, 4)",
        "try --to previous; --to FILE": 'try to="previous"; to=FILE',
        "try --mirror --rotation any": 'try mirror=True, rotation="any"',
        "with --scale 0.9:1e3, or --time-limit 20.": "with scale=(0.9, 1e3), or time_limit=20.",
        "--window -1,2.5:3,4 or --max-shift": "window=((-1, 2.5), (3, 4)) or max_shift=",
    }
    assert {flags: in_keywords(flags) for flags in known} == known


@lenient
def test_a_local_method_begins_at_its_start():
    result = shiftmatch.align(PATTERN, SCENE, method="icp", start=(6.5, 1.5))
    assert (result.status, result.lower_bound, result.verdict) == ("local-minimum", None, None)
    assert result.translation.tolist() == SHIFT


def test_an_aligner_is_align_with_a_scene():
    pattern, scene = planted(matrix(shift=(3, 4)))
    aligner = shiftmatch.Aligner(scene, cap=0.5)
    assert aligner.align(pattern) == shiftmatch.align(pattern, scene, cap=0.5)
    assert aligner.align(pattern, cap=0.1) == shiftmatch.align(pattern, scene, cap=0.1)
    assert aligner.align(pattern, cap=0.1) != aligner.align(pattern)
    assert aligner.align(pattern, verdict=False).verdict is None


def test_a_result_does_not_follow_later_changes_to_its_input():
    pattern = PATTERN.astype(float)
    fit = shiftmatch.distance(pattern, SCENE, at=SHIFT)
    pattern[:] = 0
    assert fit.pattern.coordinates.tolist() == PATTERN.tolist()
    assert (fit.pairs.tolist(), fit.pairs.dtype) == (PAIRS, np.int64)
    with pytest.raises(AttributeError):
        fit.cost = 1


def test_no_pairs_are_an_empty_table_and_a_warning():
    with pytest.warns(shiftmatch.ShiftmatchWarning, match="no point has a partner"):
        fit = shiftmatch.distance(PATTERN, SCENE, at=(500, 500), cap=1)
    assert (fit.pairs.shape, fit.rms, fit.cost) == ((0, 2), None, 3)
    assert fit.svg().startswith("<svg")


@pytest.mark.parametrize(
    ("options", "kind", "message"),
    [
        ({"cap": -1}, ValueError, "cap must be"),
        ({"cap": np.nan}, ValueError, "cap must be"),
        ({"cap": "3"}, TypeError, "cap must be a number, not '3'"),
        ({"caps": 3}, TypeError, "unexpected keyword argument 'caps'"),
        ({"metric": "best"}, ValueError, "metric must be 'partial'"),
        ({"method": "slab", "cap": 1}, ValueError, "does not support a cap"),
        ({"rotation": True}, TypeError, "rotation must be"),
        ({"rotation": "all"}, ValueError, "rotation must be"),
        ({"rotation": (1, 2, 3)}, ValueError, "rotation must be"),
        ({"scale": (2, 1)}, ValueError, "scale must run"),
        ({"mirror": "no"}, TypeError, "mirror must be"),
        ({"window": (0, 1)}, ValueError, "window"),
        ({"window": [(0, 0, 0, 0), (1, 1, 1, 1)]}, ValueError, "window must be"),
        ({"hint": (1, 2, 3)}, ValueError, "hint"),
        ({"top": 0}, ValueError, "top must be"),
        ({"top": 1.5}, TypeError, "top must be"),
        ({"threads": 10**6}, ValueError, "threads must be at most"),
        ({"time_limit": np.nan}, ValueError, "time_limit must be"),
        ({"progress": True}, TypeError, "progress must be"),
        ({"where": "x"}, ValueError, "where="),
        ({"decimal": ","}, ValueError, "decimal must be"),
        ({"columns": [0, 0]}, ValueError, "given twice"),
        ({"columns": [0.5]}, TypeError, "columns takes"),
    ],
)
def test_a_bad_option_is_named(options, kind, message):
    with pytest.raises(kind, match=message):
        shiftmatch.align(PATTERN, SCENE, **options)
