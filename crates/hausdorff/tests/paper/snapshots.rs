use std::fmt::Write;

use shiftmatch_hausdorff::{Counter, Fit, Options, Pair, PointSet, exhaustive, profile, slab};

use crate::families::VARIANTS;

fn describe(fit: &Fit) -> String {
    let list =
        |pairs: &[Pair]| pairs.iter().map(|pair| (pair.pattern, pair.scene)).collect::<Vec<_>>();
    let (pairs, reverse) = (list(fit.pairs()), fit.reverse_pairs().map(list));
    format!(
        "cost {} at {:?}\n    pairs {pairs:?}\n    reverse {reverse:?}",
        fit.cost(),
        fit.translation()
    )
}

/// Every call for every variant, with the profile along the x-axis.
fn report(dimension: usize, pattern: &[f64], scene: &[f64]) -> String {
    let [pattern, scene] =
        [pattern, scene].map(|set| PointSet::from_coordinates(dimension, set.to_vec()).unwrap());
    let [point, direction] = [[0.0, 0.0], [1.0, 0.0]]
        .map(|v| shiftmatch_hausdorff::Translation::try_from(&v[..dimension]).unwrap());
    let (options, mut text) = (Options::new(), String::new());
    for variant in VARIANTS {
        let local = slab(&pattern, &scene, variant, &options).unwrap();
        let best = exhaustive(&pattern, &scene, variant, &options).unwrap();
        let line = profile(&pattern, &scene, variant, point, direction, &options).unwrap();
        let ends: Vec<_> = line.pieces().iter().map(|piece| piece.end()).collect();
        let (decisions, regions) =
            (local.stats().count(Counter::Decisions), best.stats().count(Counter::Regions));
        writeln!(text, "{variant:?}").unwrap();
        writeln!(text, "  slab, {decisions} decisions: {}", describe(local.fit())).unwrap();
        writeln!(text, "  exhaustive, {regions} regions: {}", describe(best.fit())).unwrap();
        writeln!(text, "  profile, downhill {:?}: {}", line.downhill(), describe(line.minimum()))
            .unwrap();
        writeln!(text, "    ends {ends:?}").unwrap();
    }
    text
}

#[test]
fn line() {
    insta::assert_snapshot!(report(1, &[9.0, 0.0, 20.0], &[2.0, 16.0, 5.0, 16.0, 21.0]));
}

#[test]
fn plane() {
    let scene = [0.0, 0.0, 4.0, 0.0, 0.0, 4.0, 4.0, 4.0, 7.0, 1.0];
    insta::assert_snapshot!(report(2, &[0.0, 0.0, 6.0, 1.0, 1.0, 5.0], &scene));
}
