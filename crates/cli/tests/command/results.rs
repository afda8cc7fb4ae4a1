//! What `align`, `distance` and `inspect` print.

use std::fs::File;

use insta::assert_snapshot;
use serde_json::json;

use super::{Folder, json_of, number, text, uniform};

#[test]
fn readable_alignments() {
    let folder = Folder::new();
    folder.write("ticks.txt", "0\n1\n3.5\n");
    folder.write("twice.txt", "100\n101.1\n103.5\n150\n200\n201\n203.625\n");
    assert_snapshot!(folder.transcript(&[
        "align pattern.csv scene.csv --cap 3",
        "align pattern.csv scene.csv",
        "align pattern.csv scene.csv --cap 3 --metric hausdorff-sum --no-verdict",
        "align pattern.csv scene.csv --cap 3 --method icp --start 212,137",
        "align pattern.csv scene.csv --cap 3 --window 200,130:212,150 --no-verdict",
        "align ticks.txt twice.txt --top 2",
    ]));
}

#[test]
fn readable_distances_and_inspections() {
    let folder = Folder::new();
    folder.write("mm.csv", "Part;Mid X;Mid Y\nC1;1,5mm;2mm\nC2;;\nC3;-3mm;4,25mm\n");
    folder.write("mil.csv", "x [mil],y [mil]\n1.5,2\n-3,4.25\n");
    assert_snapshot!(folder.transcript(&[
        "distance p.csv s.csv --at 10,-20",
        "distance p.csv s.csv --cap 1",
        "distance p.csv s.csv --at 10,-20 --metric hausdorff-max --cap 2 --json",
        "distance mm.csv mil.csv --json",
        "inspect mm.csv",
        "inspect mm.csv --json",
    ]));
}

#[test]
fn help() {
    assert_snapshot!(Folder::new().transcript(&["--help", "align --help", "distance -h"]));
}

#[test]
fn the_json_of_an_alignment() {
    let mut found = Folder::new().json("align p.csv s.csv --no-verdict");
    let fields = found.as_object_mut().unwrap();
    assert!(number(&fields.remove("stats").unwrap()["seconds"]) >= 0.0);
    let mut take = |key| fields.remove(key).unwrap();
    let translation = take("translation");
    for (value, expected) in [
        (&translation[0], 10.0),
        (&translation[1], -20.0),
        (&take("cost"), 0.125),
        (&take("lower_bound"), 0.125),
        (&take("rms"), (0.125_f64 / 3.0).sqrt()),
    ] {
        assert!((number(value) - expected).abs() < 1e-9, "{value} is not {expected}");
    }
    let rest = json!({
        "metric": "partial", "matched": 3, "pairs": [[0, 1], [1, 2], [2, 4]], "method": "global",
        "status": "optimal", "verdict": null, "rival": null, "suggested_cap": null,
        "alternatives": [], "warnings": [], "rotation": 0.0, "scale": 1.0, "mirrored": false,
        "matrix": [[1.0, 0.0, 10.0], [0.0, 1.0, -20.0], [0.0, 0.0, 1.0]],
    });
    assert_eq!(found, rest);
}

#[test]
fn every_metric_and_method_is_reachable() {
    let folder = Folder::new();
    for metric in ["partial", "hausdorff", "hausdorff-sum", "hausdorff-max"] {
        let found = folder.json(&format!("align p.csv s.csv --metric {metric}"));
        assert_eq!([&found["metric"], &found["status"]], [metric, "optimal"]);
        assert_eq!(found["reverse_pairs"].is_array(), metric.contains('-'));
    }
    for method in ["exhaustive", "slab --start 9,-19", "icp --start 9,-19"] {
        let found = folder.json(&format!("align p.csv s.csv --method {method}"));
        let is_local = method.contains("--start");
        assert!(method.starts_with(found["method"].as_str().unwrap()));
        assert_eq!(found["status"], if is_local { "local-minimum" } else { "optimal" });
        assert!(found["lower_bound"].is_null() == is_local && found["verdict"].is_null());
        assert!((number(&found["cost"]) - 0.125).abs() < 1e-9, "{found}");
    }
}

#[test]
fn negative_numbers_are_values() {
    let folder = Folder::new();
    assert_eq!(
        folder.json("distance p.csv s.csv --at -1e1,-.5")["translation"],
        json!([-10.0, -0.5])
    );
    for options in ["--window -inf,-30:20,-10", "--method icp --start -1,-20"] {
        let found = folder.json(&format!("align p.csv s.csv {options}"));
        assert!(number(&found["translation"][1]) < -10.0, "{found}");
    }
}

#[test]
fn either_file_may_be_standard_input() {
    let folder = Folder::new();
    for (files, piped) in [("- s.csv", "p.csv"), ("p.csv -", "s.csv")] {
        let mut command = folder.command(&format!("distance {files} --at 10,-20 --json"));
        let output = command.stdin(File::open(folder.path(piped)).unwrap()).output().unwrap();
        assert_eq!(json_of(&output)["cost"], 0.125);
    }
}

#[test]
fn each_file_may_have_columns_of_its_own() {
    let folder = Folder::new();
    folder.write("q.csv", "a,b,c,d\n7,0,7,0\n7,0,7,8\n7,6,7,0\n");
    for options in ["--pattern-columns d,2", "--columns 4,b --scene-columns X,Y"] {
        assert_eq!(
            folder.json(&format!("distance q.csv s.csv --at 10,-20 {options}"))["cost"],
            0.125
        );
    }
}

#[test]
fn digits_follow_the_scale_of_the_data() {
    let folder = Folder::new();
    for (scale, shift, shown) in [
        (64.0, [1e12 + 0.25, -3.5], "translation  1000000000000.25, -3.5\n"),
        (1e-9, [1.25e-9, -3e-10], "translation  1.25e-9, -3e-10\n"),
    ] {
        let points = || uniform(1, 20).map(|p| p.map(|x| (x * 1024.0).round() / 64.0 * scale));
        folder.write_points("a.csv", points());
        folder.write_points("b.csv", points().map(|[x, y]| [x + shift[0], y + shift[1]]));
        let output = folder.run("align a.csv b.csv");
        assert!(text(&output.stdout).contains(shown), "{output:?}");
    }
}

#[test]
fn completions_know_the_options_and_their_values() {
    let output = Folder::new().run("completions bash");
    assert!(
        ["--max-shift", "hausdorff-sum"].iter().all(|word| text(&output.stdout).contains(word))
    );
}
