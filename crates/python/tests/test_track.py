import pickle

import numpy as np
import pandas as pd
import pytest

import shiftmatch
from scenes import SCENE

random = np.random.default_rng(5)
SPOTS = random.uniform(0, 500, (80, 2))
DRIFT = np.cumsum(random.normal(0, 3, (6, 2)), axis=0)
DRIFT -= DRIFT[0]
FRAMES = [SPOTS + drift + random.normal(0, 0.02, SPOTS.shape) for drift in DRIFT]


@pytest.mark.parametrize("to", ["first", "previous", SPOTS], ids=["first", "previous", "array"])
def test_each_frame_is_taken_to_the_first(to):
    seen = []
    track = shiftmatch.track(iter(FRAMES), to=to, progress=seen.append)
    assert track.clear.tolist() == [True] * 6
    assert track.translations == pytest.approx(-DRIFT, abs=0.03)
    assert track[3].apply(FRAMES[3]) == pytest.approx(SPOTS, abs=0.15)
    assert (track[-1].matched, track.matrices.shape) == (80, (6, 3, 3))
    assert seen[-1].steps == 6
    assert pickle.loads(pickle.dumps(track)) == track


def test_files_and_a_stack_are_frames_too(tmp_path):
    paths = [tmp_path / f"{number}.npy" for number in range(6)]
    for path, frame in zip(paths, FRAMES, strict=True):
        np.save(path, frame)
    stack = shiftmatch.track(np.stack(FRAMES))
    assert shiftmatch.track(paths).matrices.tolist() == stack.matrices.tolist()
    assert repr(stack) == "<Track: 6 frames, 6 clear, 0 bridged>"
    assert stack._repr_svg_().startswith("<svg")


def test_an_empty_frame_is_marked_and_bridged():
    with pytest.warns(shiftmatch.ShiftmatchWarning) as caught:
        track = shiftmatch.track([*FRAMES[:2], [], *FRAMES[3:]])
    assert {"bridged", "empty-frame"} == {warning.message.code for warning in caught}
    assert (track[2].verdict, track[2].bridged, track[2].cost) == ("poor", True, None)
    assert track[2].translation == pytest.approx(-(DRIFT[1] + DRIFT[3]) / 2, abs=0.03)


def test_the_frames_of_one_table_in_any_order():
    table = pd.DataFrame(np.vstack(FRAMES), columns=["u", "v"])
    table = table.assign(t=np.repeat(np.arange(10, 70, 10), 80)).sample(frac=1, random_state=0)
    track = shiftmatch.track(table, by="t", columns=["u", "v"])
    assert track.numbers.tolist() == [10, 20, 30, 40, 50, 60]
    assert table.iloc[track[1].indices].t.tolist() == [20] * 80
    assert track.apply(table) == pytest.approx(SPOTS[table.index % 80], abs=0.15)
    with pytest.raises(ValueError, match="not the table"):
        track.apply(table[:100])
    halves = table.assign(t=table.t + table.index % 2)
    blocks = shiftmatch.track(halves.to_numpy(), by=2, block=10, columns=(0, 1))
    assert blocks.matrices.tolist() == track.matrices.tolist()


@pytest.mark.parametrize(
    ("frames", "options", "kind", "message"),
    [
        ([], {}, ValueError, "no frames"),
        ("frames.csv", {}, TypeError, "one table with by="),
        (pd.DataFrame(SCENE), {}, TypeError, "one table with by="),
        (SCENE, {}, ValueError, "looks like one table"),
        (FRAMES, {"block": 2}, ValueError, "needs by="),
        ([SCENE, [1, 2, 3]], {}, ValueError, "frame 1"),
        (FRAMES, {"scene_columns": "x,y"}, ValueError, "given with to="),
        ([SCENE, None], {}, TypeError, "frame 1"),
        (FRAMES, {"to": "last"}, FileNotFoundError, "last"),
    ],
)
def test_bad_input_names_its_cause(frames, options, kind, message):
    with pytest.raises(kind, match=message):
        shiftmatch.track(frames, **options)
