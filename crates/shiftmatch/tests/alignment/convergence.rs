//! Inputs on which a bound can freeze: corners that were cut short lie beside exact ones.

use std::path::Path;

use shiftmatch::{Aligner, Cancel, Metric, Status};

use crate::brute::{Cloud, assert_close};

/// Several times the boxes that any of these searches needs.
const BUDGET: u64 = 1_000_000;

fn read(name: &str, role: &str) -> Cloud {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/convergence");
    let text = std::fs::read_to_string(folder.join(format!("{name}.{role}.csv"))).unwrap();
    text.lines().skip(1).map(|row| row.split(',').map(|x| x.parse().unwrap()).collect()).collect()
}

fn assert_proven(name: &str, cost: f64, configure: impl Fn(Aligner) -> Aligner) {
    let switch = Cancel::new();
    let aligner = Aligner::new(&read(name, "scene")).unwrap().metric(Metric::Partial);
    let aligner = configure(aligner).cancel(&switch).progress(move |progress| {
        if progress.steps() > BUDGET {
            switch.cancel();
        }
    });
    let best = aligner.align(&read(name, "pattern")).unwrap();
    assert_eq!(best.status(), Status::Optimal);
    assert_close(best.cost(), cost, &name);
    assert!(best.lower_bound().unwrap() >= cost * (1.0 - 1e-9));
}

#[test]
fn a_cap_near_the_spacing_is_proven() {
    assert_proven("stall-662", 28.16583714335277, |aligner| aligner.cap(0.6));
}

#[test]
fn a_cap_above_the_spacing_is_proven() {
    assert_proven("stall-118", 40.1357128499253, |aligner| aligner.cap(1.5));
}

#[test]
fn a_small_cap_in_a_window_is_proven() {
    let min = [-8.202183485031128, -11.014944314956665, -5.132325172424316];
    let max = [20.154179334640503, 13.046376705169678, 13.883110046386719];
    assert_proven("stall-28", 0.7040054843094021, |aligner| aligner.cap(0.15).window(min, max));
}

#[test]
fn piles_in_the_pattern_leave_no_gap() {
    assert_proven("open-gap", 0.2704682682448609, |aligner| aligner.cap(0.3));
}
