//! The formats with a front end of their own.

use super::*;

/// Each holds [`POINTS`], in the format that is named.
pub(super) const FILES: &[(&str, &str)] = &[
    ("TSPLIB", "NAME : a, b\nDIMENSION: 2\nNODE_COORD_SECTION \n1 1.5 -2\n2 3e1 4.25\nEOF\nx"),
    ("TSPLIB", "NODE_COORD_SECTION\n1 1.5 -2\n2 30 4.25\nDEMAND_SECTION\n1 0\n2 9\nEOF\n"),
    ("DAOPHOT", " NL NX NY LOWBAD\n 1 99 99 -3.9\n \n 37 1.5 -2 19.2 0.1\n 4 30 4.25 18.2 0.1\n"),
    ("DAOPHOT", " NL NX NY\n 2 9 9\n\n 1 1.5 -2 9\n 12.5 3 1 1\n\n 2 30 4.25 9\n 12.5 3 1 1\n"),
    (
        "SExtractor",
        "# 1 FLUX_APER Flux [count]\n# 3 XWIN_IMAGE x\n# 4 YWIN_IMAGE y\n# 5 X_IMAGE x [pixel]\n\
         # 6 Y_IMAGE y [pixel]\n7 7 7 7 1.5 -2\n7 7 7 7 30 4.25\n",
    ),
    (
        "KiCad",
        "### Positions ###\n## Unit = mm, Angle = deg.\n# Ref Val Package PosX PosY Rot Side\n\
         C1 100u 0603 1.5 -2 90.0 top\nR1 10 0603 30 4.25 0.0 top\n## End\n",
    ),
    ("Eagle placements", "R1 1.50 -2.00 90 10 k 0603\nC1 30.00 4.25 0 0603\n"),
    (
        "ECSV",
        "# %ECSV 1.0\n# datatype:\n# - {name: x, unit: mm}\n# - {name: y}\nx y\n1.5 -2\n30 4.25\n",
    ),
    (
        "IPAC table",
        "\\a = 1\n|  ra| dec| mag|\n|real|real|real|\n  1.5   -2   12\n   30 4.25   13\n",
    ),
    (
        "DS9 regions",
        "# Region file format: DS9\nglobal a=1\nfk5\ncircle(1.5,-2,3\")\npoint(2:0:0,4.25)\n",
    ),
    ("Excellon", "M48\nMETRIC,TZ,000.000\nT1C0.8\n%\nT1\nX1500Y-2000\nR1X28.5Y6.25\nM30\n"),
    (
        "IRAF table",
        "#N IMAGE XINIT \\\n#F %-5s %-4.1f\n#N XCENTER YCENTER\n#F %-8.2f %-6.2f\n\
         a.fit9.0 \\\n   1.5  -2 *\\\n   7    7 *\nb    9.0 \\\n   30   4.25\n",
    ),
    ("JSON", "[[1.5, -2], [30, 4.25]]"),
    ("JSON", "// made today\n[[\"1.5\", \"-2\"], [3e1, 4.25]]\n"),
    ("JSON", "[1.5, -2]\n[30, 4.25]\n"),
    ("JSON", r#"[{"Y": -2, "X": 1.5, "n": "a//\"NaN"}, {"X": 30, "m": -Infinity, "Y": 4.25}]"#),
    ("JSON", "{\"x\": 1.5, \"y\": -2}\n\n{\"x\": 30, \"y\": 4.25}\n"),
    ("JSON", r#"{"x": [1.5, 30], "y": [-2, 4.25], "flux": [7, 7], "name": "a"}"#),
    ("JSON", r#"{"data": {"x": [1.5, 30], "y": [-2, 4.25]}}"#),
    ("JSON", r#"{"size": [9, 9], "points": [[1.5, -2], [30, 4.25]]}"#),
    ("JSON", r#"{"stars": [{"pos": {"x": 1.5, "y": -2}}, {"pos": {"x": 30, "y": 4.25}}]}"#),
    ("JSON", r#"[{"id": 7, "position": [1.5, -2]}, {"id": 3, "position": [30, 4.25]}]"#),
    ("GeoJSON", r#"{"type": "MultiPoint", "coordinates": [[1.5, -2], [30, 4.25, 7]]}"#),
    (
        "GeoJSON",
        r#"{"features": [
            {"type": "Feature", "geometry": {"type": "Point", "coordinates": [1.5, -2]}},
            {"properties": {"x": 7}, "geometry": {"type": "GeometryCollection", "geometries": [
                {"type": "Point", "coordinates": [30, 4.25]}]}, "type": "Feature"}
           ], "bbox": [0, 0, 9, 9], "type": "FeatureCollection"}"#,
    ),
];

#[test]
fn each_format_is_recognised() {
    for (format, text) in FILES {
        assert_reads(text, &POINTS);
        assert_reads(
            utf16(&format!("\u{feff}{}", text.replace('\n', "\r\n")), u16::to_le_bytes),
            &POINTS,
        );
        assert_eq!(read(text).format, *format);
    }
}

#[test]
fn announced_counts_are_checked() {
    let atoms = [[0.0, 0.0, 0.1], [0.0, 0.8, -0.5]];
    assert_reads("2\nwater at 300 K\nO 0 0 0.1\nY 0 0.8 -0.5\n", &atoms);
    assert_reads("2\n\nO 0 0 0.1 7\nH 0 0.8 -0.5 7\n", &atoms);
    assert_reads("2\n0 0 0.1\n0 0.8 -0.5\n", &atoms);
    assert_refused("3\n\nO 0 0 0.1\nH 0 0.8 -0.5\n", "announces 3 points but there are 2");
    assert_refused("DIMENSION : 3\nNODE_COORD_SECTION\n1 2 3\n", "announces 3 points");
    assert_refused("DIMENSION : 2\nEDGE_WEIGHT_SECTION\n0 1\n1 0\n", "no coordinates");
}

#[test]
fn only_the_vertices_of_a_mesh_are_points() {
    let corners = [[0.5, 0.0, 0.0], [7.0, 0.0, 0.0], [0.0, 7.0, 0.0]];
    assert_reads("# mesh\no a\nv 0.5 0 0\nv 7 0 0\nv 0 7 0\nvn 0 0 1\nf 1 2 3\n", &corners);
}

#[test]
fn json_points_know_their_line() {
    assert_eq!(read("[\n [\n  1,\n  2\n ],\n\n [3, 4], [5,\n 6]\n]").lines(), [2, 7, 7]);
    assert_eq!(read("[1\n,2,\n\n3\n]").lines(), [1, 2, 4]);
}

#[test]
fn json_gaps_are_counted() {
    let skipped = ["skipped-rows"];
    assert_warns("[[NaN, 1], [1.5, -2], null, [null, 3], [30, 4.25]]", &POINTS, &skipped);
    assert_warns(r#"[{"x": 1.5, "y": -2}, {"x": 1}, {"x": 30, "y": 4.25}]"#, &POINTS, &skipped);
    let shapes = r#"[{"type": "Feature", "geometry": null},
        {"type": "LineString", "coordinates": [[7, 7], [8, 8]]},
        {"type": "Point", "coordinates": [1, 2]}]"#;
    assert_warns(shapes, &[[1.0, 2.0]], &["skipped-shapes", "skipped-rows"]);
}

#[test]
fn json_of_another_form_is_refused() {
    assert_refused("[[1, 2],\n[3]]", "line 2: this point, with 1 value,");
    assert_refused(r#"[{"x": 1}, {"x": 1, "y": 2}]"#, "does not have the form of the first");
    assert_refused("[[1, 2], [3, true]]", "line 1, column 2: \"true\" is not a number");
    assert_refused("[[1, 2, 3, 4], [5, 6, 7, 8]]", "cannot tell which columns");
    assert_refused(r#"{"x": [1, 2], "y": [3]}"#, "several lists");
    assert_refused("[[1, 2],\n[3, 4],]", "line 2, column 8: the JSON is not valid: trailing comma");
    assert_refused("[[1, 2]", "not valid");
    assert_refused("[1, 2] [3, 4]", "trailing characters");
    assert_refused("[[Infinity, 2]]", "infinite");
    assert_refused(b"[{\"caf\xe9\": 1}]", "save it as UTF-8");
    assert_refused("[]", "there are no points");
    assert_refused("[".repeat(100_000), "nested deeper than the limit");
}

#[test]
fn numpy_arrays_of_every_type_and_order() {
    let doubles = [1.5, -2.0, 30.0, 4.25].map(f64::to_le_bytes).concat();
    assert_reads(npy("'<f8'", false, "(2, 2)", &doubles), &POINTS);
    assert_reads(npy("'<f8'", false, "(4,)", &doubles), &[[1.5], [-2.0], [30.0], [4.25]]);
    let by_column = [1.5, 30.0, -2.0, 4.25].map(f32::to_be_bytes).concat();
    assert_reads(npy("'>f4'", true, "(2L, 2L)", &by_column), &POINTS);
    assert_reads(npy("'<i2'", false, "(1, 2)", &[0xfe, 0xff, 1, 1]), &[[-2.0, 257.0]]);
    assert_reads(npy("'<i8'", false, "(1,)", &(-7_i64).to_le_bytes()), &[[-7.0]]);
    assert_reads(npy("'|u1'", false, "(1, 2)", &[255, 1]), &[[255.0, 1.0]]);
    let wide = npy("'<f8'", false, "(1, 4)", &doubles);
    assert_eq!(read_as(&wide, &with_columns("4,1")).points[0], [4.25, 1.5]);

    assert_refused(&wide, "save its transpose");
    assert_refused(npy("'<f8'", false, "(3, 2)", &doubles), "cut short");
    assert_refused(npy("'<f8'", false, "(1, 2)", &doubles), "more after the array");
    assert_refused(npy("'<f8'", false, "(2, 2, 1)", &doubles), "the shape [2, 2, 1]");
    assert_refused(npy("'<f8'", false, "(999999999999, 2)", &doubles), "the limit");
    assert_refused(npy("'|O'", false, "(2,)", &doubles), "the type |O");
    assert_refused(npy("[('a', [('x', '<f8')])]", false, "(4,)", &doubles), "nested");
}
