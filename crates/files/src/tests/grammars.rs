//! The text formats that are more than a table, each with what could pass for a point in it.

use super::*;

const SPACE: [[f64; 3]; 2] = [[1.5, -2.0, 7.0], [30.0, 4.25, 8.0]];

/// Each holds [`SPACE`], in the format that is named.
pub(super) const SOLIDS: &[(&str, &str)] = &[
    (
        "Wavefront OBJ",
        "vn 0 0 1\nv 1.5 -2 7 1\nvt .5 .5\nvp 1 2 3\nv 30 4.25 \\\n8 .1 .1 .1\np 1 2\nl 1 2\n",
    ),
    (
        "XYZ",
        "2\nLattice=\"1 0 0\" Properties=id:I:1:v:R:2:pos:R:3\n1 9 9 1.5 -2 7\n2 9 9 30 4.25 8\n",
    ),
    ("OFF", "OFF\n2 1 0\n1.5 -2 7\n30 4.25 8\n2 0 1\n"),
    ("PCD", "FIELDS h x y z\nCOUNT 2 1 1 1\nPOINTS 2\nDATA ascii\n9 9 1.5 -2 7\n9 9 30 4.25 8\n"),
    (
        "PLY",
        "ply\nformat ascii 1.0\nelement camera 1\nproperty float x\nelement vertex 2\n\
         property list uchar int n\nproperty float x\nproperty float y\nproperty float z\n\
         element face 1\nproperty list uchar int v\nend_header\n9\n2 9 9 1.5 -2 7\n0 30 4.25 8\n2 0 1\n",
    ),
    (
        "PDB",
        "ATOM      1  N   MET A   1       1.500  -2.000   7.000  1.00\nTER\n\
         HETATM    2  O   HOH     2      30.000   4.250   8.000  1.00\nCONECT    1    2\n",
    ),
];

#[test]
fn only_vertices_and_atoms_are_points() {
    for (format, text) in SOLIDS {
        assert_reads(text, &SPACE);
        assert_reads(text.replace('\n', "\r\n"), &SPACE);
        assert_eq!(read(text).format, *format);
    }
    assert_reads("u 1.5 -2 7\nv 30 4.25 8\n", &SPACE);
    assert_refused("v 1 2 3\nv 1 2\nv 4 5 6\n", "line 2: this vertex has too few");
    assert_refused("OFF\n3 0 0\n1 2 3\n", "announces 3 points");
    assert_refused("1\nProperties=species:S:1:force:R:3\nC 1 2 3\n", "no pos:R:3");
}

#[test]
fn a_trajectory_has_frames() {
    let frames = "1\na\nC 1.5 -2 7\n1\nb\nC 30 4.25 8\n";
    assert_warns(frames, &SPACE, &["mixed-rows"]);
    assert_eq!(read_as(frames, &Request::new().group_by("frame")).groups(), Some(&[0.0, 1.0][..]));
}

#[test]
fn ipac_rows_keep_between_the_bars() {
    let header =
        "\\k = 1\n|name |   x|   y|\n|char |real|real|\n|     |    |    |\n|     |-999|null|\n";
    let rows = " a b    1.5   -2\n       -999    1\n         30 4.25\n";
    assert_warns(format!("{header}{rows}"), &POINTS, &["skipped-rows"]);
    assert_refused(format!("{header} a long name 1 2\n"), "line 6: this row does not keep");
}

#[test]
fn regions_are_their_centres() {
    let shapes = "image\npolygon(1,2,3,4,5,6)\nbox(1.5,-2,9,9,0) # text={a;b}\n-circle(7,7,7)\n\
                  # vector(1,1,5,0)\nx point 30 4.25\n";
    assert_warns(shapes, &POINTS, &["skipped-shapes"]);
    assert_eq!(read_as(shapes, &with_condition("text=a;b")).points.len(), 1);
    assert_reads("fk5;circle(0:06:00,-2:00:00,3\")\nfk5;point(30d,4.25)\n", &POINTS);
    assert_reads("galactic\ncircle(1:30:00,-2:00:00,3')\npoint(30,4d15m0s)\n", &POINTS);
    assert_refused("image\npoint(1,2)\nfk5\npoint(1,2)\n", "line 4: the regions are in different");
    assert_refused("image\npoint(1,2)\nblob(1,2)\n", "line 3: this is no DS9 region");
}

#[test]
fn cues_are_their_starts() {
    let starts = [[1.5], [3630.0]];
    let srt =
        "1\n00:00:01,500 --> 00:00:02,000\n12\n\n2\n01:00:30,000 --> 01:00:31,000 X1:4\na --> b\n";
    assert_reads(srt, &starts);
    assert_reads("WEBVTT\n\n00:01.500 --> 00:02.000\na\n\n1:00:30.000 --> 1:00:31.000\n", &starts);
    assert_refused(srt.replace("30,000 -->", "30,000 ->"), "line 6: the times of this cue");
}

#[test]
fn drill_files_in_every_number_format() {
    for (header, holes) in [
        ("METRIC", "X1.5Y-2.0\nX30.Y4.25"),
        ("METRIC,LZ,000.000", "X0015Y-002\nX03Y00425"),
        ("INCH,LZ", "X015Y-02\nX3Y0425"),
        (";FILE_FORMAT=2:5\nINCH,TZ", "X150000Y-200000\nX3000000Y425000"),
        ("METRIC\nICI,ON", "X1.5Y-2.0\nX28.5Y6.25"),
        ("METRIC", "X1.5Y-2.0\nR1X28.5Y6.25"),
    ] {
        assert_reads(format!("M48\n{header}\nT1C0.8\n%\nG05\nT1\n{holes}\nT0\nM30\n"), &POINTS);
    }
    assert_warns("%\nM48\nM72\n%\nX15000Y-20000\nX300000Y42500\n", &POINTS, &["format-assumed"]);
    let routed =
        "M48\nMETRIC\n%\nX1.5Y-2.\nX1.Y1.G85X2.Y2.\nG00X30.Y7.\nM15\nG01Y9.\nM16\nG05\nY4.25\n";
    assert_warns(routed, &POINTS, &["skipped-shapes"]);
    assert_refused("M48\nMETRIC\n%\nM25\nX1.Y1.\nM01\nM02X5.\n", "line 4: this Excellon command");
    assert_refused("M48\nINCH\n%\nX015Y02\n", "decimal point");
}

#[test]
fn every_orient_of_pandas_at_any_length() {
    for rows in [2, 40] {
        let points: Vec<_> = (0..rows).map(|row| [f64::from(row) + 0.5, f64::from(-row)]).collect();
        let list = |item: &dyn Fn(usize, [f64; 2]) -> String| {
            points
                .iter()
                .enumerate()
                .map(|(row, &point)| item(row, point))
                .collect::<Vec<_>>()
                .join(",")
        };
        let (index, arrays) =
            (list(&|row, _| row.to_string()), list(&|_, point| format!("{point:?}")));
        let [x, y] = [0, 1].map(|axis| list(&|row, point| format!("\"{row}\": {}", point[axis])));
        let records = list(&|row, [x, y]| format!(r#"{{"index": {row}, "y": {y}, "x": {x}}}"#));
        let swapped = list(&|_, [x, y]| format!("[\"a\", {y}, {x}]"));
        for text in [
            format!(r#"{{"x": {{{x}}}, "y": {{{y}}}}}"#),
            format!("{{{}}}", list(&|row, [x, y]| format!(r#""{row}": {{"x": {x}, "y": {y}}}"#))),
            format!(r#"{{"columns": ["n", "y", "x"], "index": [{index}], "data": [{swapped}]}}"#),
            format!(r#"{{"schema": {{"fields": [{{"name": "x"}}]}}, "data": [{records}]}}"#),
            format!(r#"{{"meta": {{"n": 1}}, "result": {{"stars": [{arrays}]}}}}"#),
            format!(
                r#"{{"coordinates": [{}], "type": "MultiPoint"}}"#,
                list(&|_, [x, y]| format!("[{x}, {y}, 9]"))
            ),
        ] {
            assert_reads(text, &points);
        }
    }
    assert_warns(r#"{"size": [9], "in": {"stars": [[1, 2]]}}"#, &[[9.0]], &["columns-assumed"]);
    assert_warns(
        r#"{"x": 1.5, "y": -2, "bbox": [1, 2, 3, 4]}"#,
        &POINTS[..1],
        &["columns-assumed"],
    );
}
