//! `shiftmatch track`.

use std::fmt::Write;

use serde_json::Value;

use crate::{Folder, assert_fails, number, text, uniform};

/// Frame `k` of a series that drifts by (0.25, −0.5) a frame.
fn frame(k: u8) -> impl Iterator<Item = [f64; 2]> {
    let (shift, noise) = (f64::from(k), uniform(10 + u64::from(k), 60));
    let points = uniform(1, 60).zip(noise);
    points.map(move |([x, y], [u, v])| {
        [10.0 * x + 0.01 * u + 0.25 * shift, 10.0 * y + 0.01 * v - 0.5 * shift]
    })
}

fn rows(csv: &str) -> Vec<Vec<&str>> {
    csv.lines().map(|line| line.split(',').collect()).collect()
}

#[track_caller]
fn assert_near(cell: &str, expected: f64) {
    assert!((cell.parse::<f64>().unwrap() - expected).abs() < 0.01, "{cell} is not {expected}");
}

#[test]
fn files_give_a_row_each_and_an_empty_one_is_bridged() {
    let folder = Folder::new();
    (0..4).for_each(|k| folder.write_points(&format!("f{k}.csv"), frame(k)));
    folder.write("f2.csv", "x,y\n");
    let output = folder.run("track f0.csv f1.csv f2.csv f3.csv --moved m.csv --plot d.svg");
    assert_fails(&output, 3, "frame 2 (f2.csv): the frame has no points");
    let table = rows(text(&output.stdout));
    assert_eq!(
        table[0].join(","),
        "frame,translation_x,translation_y,rotation,scale,mirrored,verdict,bridged,points,\
         matched,rms,cap,uncertainty,warnings,file"
    );
    for (k, row) in (0..4).zip(&table[1..]) {
        assert_near(row[1], -0.25 * f64::from(k));
        assert_near(row[2], 0.5 * f64::from(k));
        assert_eq!(row[6..8], if k == 2 { ["poor", "true"] } else { ["clear", "false"] });
    }
    let moved = folder.read("m.csv");
    let moved = rows(&moved);
    assert_eq!((moved.len(), moved[0].join(",")), (181, "x,y,index,line,frame,verdict".into()));
    assert_near(moved[121][0], moved[1][0].parse().unwrap());
    assert_eq!(moved[121][2..], ["0", "2", "3", "clear"]);
    assert!(folder.read("d.svg").contains("bridged (1)"));
}

#[test]
fn a_table_is_split_by_a_column_and_led_to_any_target() {
    let (folder, mut table) = (Folder::new(), "t,x,y\n".to_owned());
    for k in [2, 0, 1] {
        for (row, [x, y]) in (0..).zip(frame(k)) {
            writeln!(table, "{},{x},{y}", 5 + 10 * k + row % 10).unwrap();
        }
    }
    folder.write("all.csv", &table);
    folder.write_points("middle.csv", frame(1));
    for (target, expected) in [("first", 1.0), ("previous", 1.0), ("middle.csv", 0.5)] {
        let json = folder.json(&format!("track all.csv --by t --block 10 --to {target}"));
        let frames = json["frames"].as_array().unwrap();
        assert_eq!(Vec::from_iter(frames.iter().map(|f| &f["frame"])), ["5", "15", "25"]);
        assert!((number(&frames[2]["matrix"][1][2]) - expected).abs() < 0.01, "{json}");
        assert_eq!((&frames[2]["matched"], &frames[2]["pairs"]), (&60.into(), &Value::Null));
    }
}

#[test]
fn a_series_that_makes_no_sense_is_refused_and_leaves_nothing() {
    let folder = Folder::new();
    folder.write("line.csv", "x\n1\n2\n4\n");
    folder.write("none.csv", "x,y\n");
    for (arguments, status, cause) in [
        ("p.csv", 2, "--by"),
        ("p.csv s.csv --by x", 2, "one table"),
        ("p.csv s.csv --block 3", 2, "--by"),
        ("p.csv s.csv --plot s.csv", 2, "would overwrite"),
        ("p.csv line.csv", 1, "line.csv"),
        ("p.csv s.csv absent.csv", 1, "absent.csv"),
        ("none.csv none.csv", 1, "none of the files"),
    ] {
        let output = folder.run(&format!("track {arguments} --moved m.csv"));
        assert_fails(&output, status, cause);
        assert!(output.stdout.is_empty() && !folder.path("m.csv").exists());
    }
}
