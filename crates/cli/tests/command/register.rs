//! `register`: its stated problem, its exit status and what it reads for itself.

use serde_json::{Value, json};

use super::{Folder, assert_fails, number, text, uniform};

/// Checks that `align` on the same `files` with the stated problem has the same optimum.
#[track_caller]
fn assert_reproducible(folder: &Folder, files: &str, found: &Value) {
    let options = found["problem"].as_array().unwrap().iter().map(|word| word.as_str().unwrap());
    let again = folder.json(&format!("align {files} {}", Vec::from_iter(options).join(" ")));
    assert_eq!((&again["status"], &again["pairs"]), (&json!("optimal"), &found["pairs"]));
    assert!((number(&again["cost"]) / number(&found["cost"]) - 1.0).abs() < 1e-6);
}

/// The result of a command that ends in doubt.
#[track_caller]
fn doubtful(folder: &Folder, arguments: &str) -> Value {
    let output = folder.run(&format!("{arguments} --json"));
    assert_eq!(output.status.code(), Some(3), "{}", text(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

#[test]
fn align_proves_the_stated_problem_again() {
    let folder = Folder::new();
    for files in ["pattern.csv scene.csv", "turned.csv scene.csv", "scene.csv turned.csv"] {
        assert_reproducible(&folder, files, &folder.json(&format!("register {files}")));
    }
}

#[test]
fn pixels_are_registered_with_the_sky() {
    let folder = Folder::new();
    let jitter = uniform(2, 80).map(|error| error.map(|x| 0.2 * x));
    let pixels =
        uniform(1, 80).zip(jitter).map(|([x, y], [dx, dy])| [dx - 720.0 * x, 720.0 * y + dy]);
    folder.write_points("pixels.csv", pixels);
    let rows = uniform(1, 80).map(|[x, y]| format!("{},{}\n", 150.0 + 0.02 * x, 60.0 + 0.01 * y));
    folder.write("sky.csv", &("ra,dec\n".to_owned() + &rows.collect::<String>()));
    let found = folder.json("register pixels.csv sky.csv");
    assert_eq!((&found["mirrored"], &found["matched"]), (&json!(true), &json!(80)));
    assert!((number(&found["scale"]) - 0.05).abs() < 1e-4, "{found}");
    assert_reproducible(&folder, "pixels.csv sky.csv", &found);
}

#[test]
fn options_fix_their_choices() {
    let folder = Folder::new();
    let found =
        folder.json("register turned.csv scene.csv --cap 3 --rotation 32 --scale 1 --no-mirror");
    assert_eq!(
        (&found["cap"], &found["problem"]),
        (&json!(3.0), &json!(["--cap", "3", "--rotation", "32"]))
    );
    let found =
        doubtful(&folder, "register turned.csv scene.csv --rotation 0 --scale 1 --no-mirror");
    assert_eq!((&found["verdict"], &found["tried"][0]), (&json!("poor"), &json!("translation")));
    assert_fails(&folder.run("register p.csv s.csv --mirror --no-mirror"), 2, "cannot be used");
    assert_fails(&folder.run("register p.csv s.csv --metric hausdorff-sum"), 2, "two-way");
}

#[test]
fn the_advice_leads_from_hot_pixels_to_the_stars() {
    let folder = Folder::new();
    let stars = uniform(2, 40).zip(uniform(3, 40)).map(|([x, y], [e, _])| [x + 0.1 + 1e-3 * e, y]);
    folder.write_points("a.csv", uniform(1, 150).chain(uniform(2, 40)));
    folder.write_points("b.csv", uniform(1, 150).chain(stars));
    let found = doubtful(&folder, "register a.csv b.csv");
    assert_eq!(
        (&found["matched"], &found["warnings"][0]["code"]),
        (&json!(150), &json!("second-alignment"))
    );
    let report = folder.run("register a.csv b.csv");
    let option = text(&report.stdout).split_whitespace().find(|word| word.starts_with("--window="));
    let found = folder.json(&format!("register a.csv b.csv {}", option.unwrap()));
    assert!((number(&found["translation"][0]) - 0.1005).abs() < 2e-4, "{found}");
}
