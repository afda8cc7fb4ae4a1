import datetime

import numpy as np
import pandas as pd
import pytest
from astropy import units
from astropy.coordinates import SkyCoord
from astropy.table import MaskedColumn, QTable, Table
from astropy.time import Time
from astropy.utils.masked import Masked

import shiftmatch
from scenes import PAIRS, PATTERN, SCENE, SHIFT, matrix, planted
from shiftmatch import ShiftmatchWarning

X, Y = SCENE.T
KINDS = ["i1", "u1", ">i2", "u4", "i8", ">u8", "f2", "f4", ">f4", ">f8", "g", "O"]
FLOATS = SCENE.astype(float)


def unaligned():
    rows = np.zeros(len(SCENE), [("pad", "u1"), ("xy", "f8", 2)])
    rows["xy"] = SCENE
    return rows["xy"]


FORMS = {
    **{kind: SCENE.astype(kind) for kind in KINDS},
    "fortran": np.asfortranarray(FLOATS),
    "backwards": FLOATS[::-1, ::-1].copy()[::-1, ::-1],
    "strided": np.repeat(FLOATS, 3, axis=0)[::3],
    "unaligned": unaligned(),
    "read-only": np.broadcast_to(FLOATS, FLOATS.shape),
    "lists": SCENE.tolist(),
    "tuples": tuple(map(tuple, SCENE)),
    "dict": {"y": Y, "flux": Y + 1, "x": X},
    "structured": np.rec.fromarrays([Y, Y, X], names="mag,y,x"),
    "pandas": pd.DataFrame({"id": list("abcdef"), "Y": Y, "X": X}, index=range(50, 44, -1)),
    "pandas unnamed": pd.DataFrame(SCENE),
    "pandas nullable": pd.DataFrame({"x": X, "y": Y}, dtype="Int64"),
    "astropy": Table({"flux": Y, "ycentroid": Y, "xcentroid": X, "cutout": np.ones((6, 3, 3))}),
    "quantities": QTable({"x": X * units.pix, "y": Y * units.pix}),
    "quantity": FLOATS * units.mm,
    "points": shiftmatch.read(SCENE),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_points(form):
    fit = shiftmatch.distance(PATTERN, FORMS[form], at=SHIFT)
    assert (fit.scene.coordinates.tolist(), fit.pairs.tolist()) == (SCENE.tolist(), PAIRS)
    assert fit.apply(FORMS[form]).tolist() == (SCENE + SHIFT).tolist()


GAPPED = np.insert(FLOATS, [0, 2], [[1, np.nan], [np.nan, 2]], axis=0)
HIDDEN = np.isnan(GAPPED)
FILLED = np.nan_to_num(GAPPED)
GAPS = {
    "nan": GAPPED,
    "none": np.where(HIDDEN, None, FILLED).tolist(),
    "masked": np.ma.masked_array(FILLED, HIDDEN),
    "masked integers": np.ma.masked_array(FILLED.astype(int), HIDDEN),
    "masked records": np.ma.masked_array(
        np.rec.fromarrays(FILLED.T, names="x,y"), list(map(tuple, HIDDEN))
    ),
    "masked quantity": Masked(FILLED * units.mm, HIDDEN),
    "pandas": pd.DataFrame(GAPPED, columns=["x", "y"]).astype("Int64"),
    "astropy": Table([MaskedColumn(FILLED[:, k], "xy"[k], mask=HIDDEN[:, k]) for k in (0, 1)]),
}


@pytest.mark.parametrize("form", GAPS)
def test_pairs_index_the_callers_rows_past_gaps(form):
    with pytest.warns(ShiftmatchWarning, match="skipped 2 rows") as caught:
        fit = shiftmatch.distance(PATTERN, GAPS[form], at=SHIFT)
    assert caught[0].message.code == "skipped-rows"
    assert fit.pairs.tolist() == [[0, 2], [1, 4], [2, 5]]
    assert not fit.residuals.any()
    assert np.isnan(fit.apply(GAPS[form])).all(axis=1).tolist() == HIDDEN.any(axis=1).tolist()
    again = shiftmatch.distance(PATTERN, fit.scene, at=SHIFT)
    assert again.pairs.tolist() == fit.pairs.tolist()
    assert not again.residuals.any()


STAMPS = np.array(["2024-03-01T12:00:00.250", "2024-03-01T12:00:07"], "datetime64[ms]")
TIMES = {
    "ms": STAMPS,
    "ns": STAMPS.astype(">M8[ns]"),
    "objects": STAMPS.tolist(),
    "text": [str(stamp) for stamp in STAMPS],
    "series": pd.Series(STAMPS),
    "zoned": pd.DatetimeIndex(STAMPS, tz="UTC").tz_convert("Asia/Tokyo").to_frame(name="time"),
    "durations": STAMPS - np.datetime64(0, "s"),
    "duration objects": [stamp - datetime.datetime(1970, 1, 1) for stamp in STAMPS.tolist()],
    "astropy": Time(STAMPS),
}


@pytest.mark.parametrize("form", TIMES)
def test_times_are_seconds_since_1970(form):
    points = shiftmatch.read(TIMES[form])
    assert points.coordinates[:, 0] == pytest.approx([1709294400.25, 1709294407], rel=0, abs=1e-6)
    assert points.unit == "s"


def test_not_a_time_is_skipped():
    with pytest.warns(ShiftmatchWarning, match="skipped 1 row"):
        assert shiftmatch.read(np.insert(STAMPS, 1, "NaT")).indices.tolist() == [0, 2]


@pytest.mark.parametrize("dtype", ["i8", "u8", "O"])
def test_long_integers_are_not_rounded_in_silence(dtype):
    with pytest.warns(ShiftmatchWarning, match="more digits"):
        shiftmatch.read(np.array([2**62 + 1, 2**62 + 3], dtype))


def test_columns_are_names_or_indices_from_zero(tmp_path):
    wide = np.arange(8).reshape(2, 4)
    table = pd.DataFrame(wide, columns=list("abcd"))
    table.to_csv(tmp_path / "wide.csv", index=False)
    for data in (wide, table, tmp_path / "wide.csv"):
        for columns in [(3, 1), "4,2"] + ([] if data is wide else [["d", "b"], "d,b"]):
            assert shiftmatch.read(data, columns=columns).coordinates.tolist() == [[3, 1], [7, 5]]
    numbered = pd.DataFrame(wide, columns=[1, 2, 3, 4])
    assert shiftmatch.read(numbered, columns=[1, 2]).coordinates.tolist() == [[0, 1], [4, 5]]


def test_rows_that_are_left_out_keep_their_indices(tmp_path):
    table = pd.DataFrame({"x": X, "y": Y, "mag": [9, 1, 2, 3, 0, 8], "kind": list("aaaaba")})
    table.to_csv(tmp_path / "scene.csv", index=False)
    for scene in (table, tmp_path / "scene.csv", str(tmp_path / "scene.csv")):
        fit = shiftmatch.distance(PATTERN, scene, scene_where="kind=a", brightest=3)
        assert fit.scene.indices.tolist() == [1, 2, 3]
        assert fit.pairs.tolist() == PAIRS
    assert shiftmatch.read(SCENE, brightest=2, brightness=Y).indices.tolist() == [4, 5]
    fit = shiftmatch.distance(PATTERN, SCENE, where="y<50", scene_where=["x>0"])
    assert fit.scene.indices.tolist() == [1, 2, 3]


def test_different_units_are_a_warning():
    with pytest.warns(ShiftmatchWarning, match="in mm but the scene in cm"):
        shiftmatch.distance(PATTERN * units.mm, SCENE * units.cm)


def test_pixels_land_on_a_catalogue_across_ra_zero():
    pixels, arcseconds = planted(matrix(40, 0.5, (10, 20)), noise=0.01)
    centre = SkyCoord(359.95, 60, unit="deg")
    stars = centre.spherical_offsets_by(*(arcseconds.T * units.arcsec))
    in_hours = Table({"ra": stars.ra.hour, "dec": stars.dec.deg}, units=["hourangle", "deg"])
    for catalogue in (stars, QTable({"place": stars}), in_hours, shiftmatch.read(in_hours)):
        result = shiftmatch.register(pixels, catalogue)
        assert (result.verdict, result.scale) == ("clear", pytest.approx(0.5, rel=1e-3))
        landed = SkyCoord(result.apply(pixels), unit="deg")
        assert landed.separation(stars[:60]).arcsec.max() < 0.1
        assert SkyCoord(*result.sky_centre, unit="deg").separation(centre).deg < 0.2
        assert result.inverse().apply(catalogue)[:60] == pytest.approx(pixels, abs=0.2)


@pytest.mark.parametrize(
    ("pattern", "kind", "message"),
    [
        (None, TypeError, "the pattern must be an array, a list, a table or a path, not NoneType"),
        (3.0, TypeError, "not float"),
        ({1.0, 2.0}, TypeError, "not set"),
        ({"x": 1, "y": 2}, TypeError, "column 'x' must be a sequence"),
        ({"x": [1, 2], "y": [2]}, ValueError, "differ in length"),
        ([], ValueError, "no points"),
        (np.empty((0, 2)), ValueError, "no points"),
        (np.empty((2, 0)), ValueError, "no points"),
        (pd.DataFrame(), ValueError, "no points"),
        ([[np.nan, 1]], ValueError, "no points"),
        ([[1, 2], [3]], ValueError, "rows of the pattern differ in length"),
        ([[1, 2], [3, np.inf]], ValueError, "row with index 1, column y"),
        ([[1, 2], [3, 1e300]], ValueError, "row with index 1, column y"),
        ([[1, 2], [3, 10**400]], ValueError, "row with index 1, column y"),
        ([[1, 2], [3, "four"]], ValueError, "four"),
        (np.ones((2, 2), complex), TypeError, "complex"),
        (np.ones((2, 2), bool), TypeError, "bool"),
        (np.ones((2, 2, 2)), ValueError, r"shape \(n,\) or \(n, d\)"),
        (np.ones((2, 50)), ValueError, "transpose"),
        ([1, 2], ValueError, "1-dimensional but the scene is 2-dimensional"),
        (np.arange(20).reshape(10, 2), ValueError, "cap="),
        (pd.DataFrame(np.eye(4), columns=list("pqrs")), ValueError, "pattern_columns="),
        ("no such file.csv", FileNotFoundError, "no such file.csv"),
        ("-", FileNotFoundError, "no such file"),
    ],
)
def test_bad_input_names_its_cause(pattern, kind, message):
    with pytest.raises(kind, match=message):
        shiftmatch.align(pattern, SCENE)
