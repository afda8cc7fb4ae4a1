"""Pickles that a release has written. They stay as they are: a new release adds a file."""

import pickle
from pathlib import Path

import pytest

from scenes import PAIRS, PATTERN, SHIFT


def test_the_pickles_of_0_1_open_whole():
    stored = pickle.loads((Path(__file__).parent / "stored/0.1.pickle").read_bytes())
    for fit in (stored["fit"], stored["aligner"].align(PATTERN), stored["alignment"]):
        assert (fit.translation.tolist(), fit.pairs.tolist(), fit.cost) == (SHIFT, PAIRS, 0)
        assert fit.inverse().apply(fit.scene)[1:4].tolist() == PATTERN.tolist()
        assert not fit.residuals.any()
    registration, track = stored["registration"], stored["track"]
    assert (registration.verdict, registration.rotation) == ("clear", pytest.approx(30, abs=0.1))
    assert registration.problem["cap"] == registration.cap > registration.uncertainty.position
    assert [frame.bridged for frame in track] == [False, True, False]
    assert {warning.code for warning in track[1].warnings} == {"bridged", "empty-frame"}
    diagram = stored["diagram"]
    assert diagram.matchings[diagram.locate(SHIFT)].tolist() == [[1, 2, 3]]
    assert stored["points"].columns == ("x", "y")
    assert stored["transform"].apply((1, 0)).tolist() == [10, 2]
    for thing in stored.values():
        assert type(thing).__name__ in repr(thing)
        assert not hasattr(thing, "svg") or thing.svg().startswith("<svg")
