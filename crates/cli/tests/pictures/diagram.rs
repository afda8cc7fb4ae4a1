use insta::assert_snapshot;
use serde_json::Value;

use crate::{Folder, shapes};

fn plane() -> Folder {
    Folder::new(&[[0.0, 0.0], [1.0, 0.0]], &[[0.0, 0.0], [4.0, 0.0], [4.0, 3.0], [5.0, 3.0]])
}

fn line() -> Folder {
    Folder::new(&[[0.0], [1.0]], &[[0.0], [2.0], [7.0], [8.0]])
}

/// The JSON without its timings and counters, with a line for each field and each item of a list.
fn json(folder: &Folder, options: &str) -> String {
    let mut report: Value =
        serde_json::from_str(&folder.output(&format!("diagram --json {options}"))).unwrap();
    let fields = report.as_object_mut().unwrap();
    assert!(fields.remove("stats").unwrap()["seconds"].is_f64());
    let field = |(name, value): (&String, &Value)| match value.as_array() {
        Some(items) => {
            items.iter().fold(format!("{name}:\n"), |list, item| format!("{list}  {item}\n"))
        }
        None => format!("{name}: {value}\n"),
    };
    fields.iter().map(field).collect()
}

fn refusal(folder: &Folder, options: &str) -> String {
    let output = folder.run(&format!("diagram --plot picture.svg {options}"));
    assert!(output.stdout.is_empty() && !folder.0.path().join("picture.svg").exists());
    format!("{:?} {}", output.status.code(), String::from_utf8(output.stderr).unwrap())
}

#[test]
fn output_in_the_plane() {
    assert_snapshot!("plane_text", plane().output("diagram"));
    assert_snapshot!("plane_json", json(&plane(), ""));
    assert_snapshot!("plane_summary_json", json(&plane(), "--summary"));
    assert_snapshot!("plane_svg", plane().picture("diagram"));
}

#[test]
fn output_on_the_line() {
    assert_snapshot!("line_summary_text", line().output("diagram --summary"));
    assert_snapshot!("line_json", json(&line(), ""));
    assert_snapshot!("line_svg", line().picture("diagram"));
}

#[test]
fn refusals_give_their_reason() {
    let refusals = [
        refusal(&plane(), "--region-limit 4"),
        refusal(&plane(), "--cap 1"),
        refusal(&plane(), "--time-limit 0"),
        refusal(&Folder::new(&[[0.0; 3]], &[[1.0; 3]]), ""),
        refusal(&Folder::new(&[[0.0], [1.0]], &[[1.0]]), ""),
    ];
    assert_snapshot!(refusals.concat());
}

#[test]
fn one_point_on_a_grid_has_a_minimum_at_every_node() {
    let grid: Vec<_> = (0..25).map(|k| [f64::from(k % 5), f64::from(k / 5)]).collect();
    let folder = Folder::new(&[[0.0, 0.0]], &grid);
    assert!(folder.output("diagram").ends_with("and 15 more, which --json lists\n"));
    // The legend has one more of each symbol.
    let svg = folder.picture("diagram");
    assert_eq!([shapes(&svg, "#1f2d3d"), shapes(&svg, "#e03600")], [24 + 1, 1 + 1]);
    assert_eq!(json(&folder, "--threads 1"), json(&folder, "--threads 3"));
}

#[test]
fn degenerate_and_extreme_diagrams_are_drawn() {
    for (scale, offset) in
        [(1.0, 0.0), (1e-9, 0.0), (1.0, 1e12), (1e59, 0.0), (1e-42, 0.0), (2.0, 1e16)]
    {
        for (pattern, scene) in [(&[1][..], &[1][..]), (&[1, 2], &[5, 5]), (&[1, 2], &[1, 2, 4, 8])]
        {
            let place = |ks: &[u8], offset: f64| -> Vec<_> {
                ks.iter().map(|&k| [f64::from(k) * scale + offset]).collect()
            };
            let (pattern, scene) = (place(pattern, 0.0), place(scene, offset));
            let upright = |set: &[[f64; 1]]| set.iter().map(|&[y]| [0.0, y]).collect::<Vec<_>>();
            for folder in
                [Folder::new(&pattern, &scene), Folder::new(&upright(&pattern), &upright(&scene))]
            {
                assert!(shapes(&folder.picture("diagram"), "#4679bd") >= 2);
            }
        }
    }
}
