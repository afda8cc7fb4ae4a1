//! Choosing rows, and bringing two files into one space.

use super::*;
use crate::{FilePair, Sky, Spelling, Table, read_table};

const STARS: &str =
    "x,y,mag,frame,kind\n0,0,12,1,a\n,0,1,1,a\n1,0,99,1,b\n2,0,9.5,2,a\n3,0,11,2,b\n";

fn indices(file: &PointFile) -> Vec<usize> {
    (0..file.points.len()).map(|position| file.index(position)).collect()
}

#[test]
fn rows_that_are_left_out_keep_their_indices() {
    for (request, expected) in [
        (with_condition("kind=b"), &[1, 3][..]),
        (with_condition("kind!=b"), &[0, 2]),
        (with_condition("frame=2.0").filter("mag>=11".parse().unwrap()), &[3]),
        (Request::new().brightest(2), &[2, 3]),
        (Request::new().brightest(1).group_by("frame"), &[0, 2]),
        (with_condition("kind=b").brightest(1), &[3]),
        (Request::new().brightest(1).brightness("x"), &[3]),
    ] {
        let file = read_as(STARS, &request);
        assert_eq!(indices(&file), expected, "{request:?}");
        assert!(file.points.iter().zip(expected).all(|(point, &index)| point[0] == index as f64));
    }
    assert_refused_as(STARS, &with_condition("kind<3"), "line 2, column kind: cannot test");
    assert_refused_as("x,y\n1,2\n3,4\n", &Request::new().brightest(1), "--brightness");
}

#[test]
fn indices_run_on_across_the_pieces_of_a_large_file() {
    let rows: String = (0..100_000).map(|row| format!("{row},0,{}\n", row % 7)).collect();
    let file = read_as(format!("x,y,n\n{rows}"), &with_condition("n=3"));
    assert_eq!(indices(&file), Vec::from_iter((3..100_000).step_by(7)));
}

#[test]
fn a_key_that_the_first_record_lacks_can_be_tested() {
    let records = r#"[{"x": 0, "y": 0}, {"x": 1, "y": 0, "Kind": "a"}]"#;
    assert_eq!(indices(&read_as(records, &with_condition("kind=a"))), [1]);
    assert_refused_as(records, &with_condition("sort!=a"), "there is no column \"sort\"");
}

#[test]
fn pooled_rows_are_named_unless_they_are_dealt_with() {
    let file = read_as(STARS, &Request::new().role("scene").spelling(Spelling::Keywords));
    assert!(file.warnings[1].message.ends_with("scene_where=\"frame=1\" keeps one"));
    for request in [with_condition("frame=2"), Request::new().group_by("frame")] {
        assert_eq!(codes(read_as(STARS, &request).warnings()), ["skipped-rows"]);
    }
}

#[test]
fn an_empty_frame_is_told_from_a_bad_file() {
    let is_empty = |text, request| attempt(text, &request).unwrap_err().is_empty();
    assert!(["", "x,y\n", "# none\n", "[]"].into_iter().all(|text| is_empty(text, Request::new())));
    assert!(is_empty(STARS, with_condition("kind=c")));
    assert!(!is_empty("Dear reader,\nthis is\na letter.\n", Request::new()));
}

#[test]
fn a_table_in_memory_counts_all_its_rows() {
    let table = Table::new()
        .integers("id", vec![7, 8, 9])
        .numbers("y", vec![-2.0, f64::NAN, 4.25])
        .texts("x", ["1.5", "2", "30"].map(str::to_owned).into())
        .numbers("flux", vec![3.0, 2.0, 1.0]);
    let file = read_table("t", &table, &Request::new().find_brightness()).unwrap();
    assert_eq!((file.points.as_arrays(), indices(&file)), (Some(&POINTS[..]), vec![0, 2]));
    assert_eq!(file.brightness(), Some(&[3.0, 1.0][..]));
}

fn pair(pattern: &str, scene: &str, sky: Sky) -> Result<FilePair, ReadError> {
    let [pattern, scene] = [pattern, scene].map(|text| read_as(text, &Request::new().sky(sky)));
    FilePair::new(pattern, scene)
}

#[test]
fn the_tangent_plane_knows_no_seam_and_no_pole() {
    let tangent = 0.1_f64.to_radians().tan().to_degrees() * 3600.0;
    let seam = pair("ra,dec\n0,0.1\n", "ra,dec\n359.9,0\n0.1,0\n", Sky::IfNamed).unwrap();
    let found = [seam.pattern(), seam.scene()].map(|file| file.points.coordinates()).concat();
    let expected = [0.0, tangent, -tangent, 0.0, tangent, 0.0];
    assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-6), "{found:?}");

    let pole = pair("45.5 89.9\n", "0 89.9\n120 89.9\n240 89.9\n", Sky::Yes).unwrap();
    let point = pole.pattern().points.as_arrays::<2>().unwrap()[0];
    let back = pole.scene().plane().unwrap().to_sky(point);
    assert!((point[0].hypot(point[1]) - tangent).abs() < 1e-6);
    assert!((back[0] - 45.5).abs() < 1e-8 && (back[1] - 89.9).abs() < 1e-10, "{back:?}");
}

#[test]
fn hours_and_radians_become_degrees_once() {
    for text in [
        "ra [h],dec\n6,0\n",
        "ra [h],dec\n06:00:00,0\n",
        "ra [rad],dec [rad]\n1.5707963267948966,0\n",
    ] {
        let plane = read_as(text, &Request::new().sky(Sky::Yes)).project().unwrap().plane();
        assert!((plane.unwrap().centre()[0] - 90.0).abs() < 1e-12, "{text}");
    }
}

#[test]
fn angles_that_cannot_be_projected_are_refused_or_announced() {
    let near = "ra,dec\n10,10\n";
    for (scene, cause) in [("ra,dec\n0,0\n90,0\n", "too wide"), ("x,y\n100,200\n", "no position")] {
        assert!(pair(near, scene, Sky::Yes).unwrap_err().to_string().contains(cause));
    }
    assert_eq!(codes(pair(near, near, Sky::No).unwrap().warnings()), ["sky-coordinates"]);
}

#[test]
fn a_constant_z_is_dropped_beside_a_plane() {
    let flat = pair("x,y,z\n1.5,-2,7\n30,4.25,7\n", "x,y\n1,2\n", Sky::No).unwrap();
    assert_eq!(flat.pattern().points.as_arrays(), Some(&POINTS[..]));
    let refusal = pair("x,y\n1,2\n", "x,y,z\n1,2,3\n1,2,4\n", Sky::No).unwrap_err();
    assert!(refusal.to_string().contains("the scene is 3-dimensional"));
}
