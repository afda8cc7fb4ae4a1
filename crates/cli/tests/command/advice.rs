//! Each refusal, stop and poor result names a next step, and taking it helps.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use super::{Folder, text, uniform};

/// The first `option` in `advice`, with its value.
#[track_caller]
fn option_in(advice: &str, option: &str) -> String {
    let (_, rest) = advice.split_once(&format!("{option} ")).expect(advice);
    format!("{option} {}", rest.split_whitespace().next().unwrap().trim_end_matches(','))
}

#[test]
fn a_refusal_names_an_option_that_lifts_it() {
    let folder = Folder::new();
    for (command, refused, option) in [
        ("align scene.csv pattern.csv", "", "--cap"),
        ("distance scene.csv pattern.csv", "", "--cap"),
        ("align p.csv s.csv --cap 1", " --method slab", "--method"),
        ("align p.csv s.csv --top 2", " --metric hausdorff-max", "--metric"),
        ("align p.csv s.csv --start 1,2", "", "--method"),
        ("align p.csv s.csv --method exhaustive", " --region-limit 2", "--region-limit"),
        ("diagram p.csv s.csv", " --region-limit 2", "--region-limit"),
    ] {
        let output = folder.run(&format!("{command}{refused}"));
        assert!(!output.status.success(), "{command}");
        let step = option_in(text(&output.stderr), option);
        assert!(folder.run(&format!("{command} {step}")).status.success(), "{command} {step}");
    }
}

#[test]
fn the_cap_after_a_poor_result_or_a_stop_makes_it_clear() {
    let folder = Folder::new();
    for limit in ["inf", "0"] {
        let first = folder.json(&format!("align pattern.csv scene.csv --time-limit {limit}"));
        assert_ne!(first["verdict"], "clear");
        let step = option_in(first["advice"].as_str().unwrap(), "--cap");
        assert_eq!(folder.json(&format!("align pattern.csv scene.csv {step}"))["verdict"], "clear");
    }
}

#[test]
fn a_long_poor_search_without_a_cap_says_so_while_it_runs() {
    let folder = Folder::new();
    folder.write_points("a.csv", uniform(1, 200).map(|point| point.map(|x| x / 10.0)));
    folder.write_points("b.csv", uniform(2, 50_000));
    let endless = "align a.csv b.csv --top 1000000 --separation 0 --time-limit 60";
    let mut child =
        folder.command(endless).stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    let note = BufReader::new(child.stderr.take().unwrap()).lines().next();
    let is_running = child.try_wait().unwrap().is_none();
    child.kill().unwrap();
    child.wait().unwrap();
    let note = note.unwrap().unwrap();
    assert!(is_running && note.starts_with("note: ") && note.contains("--cap 0.000"), "{note}");
}
