//! Input that floating point cannot check: ties broken by an ulp, and scales far apart. The exact
//! answer is the same under reflections, though the searches then take quite another course.

use fastrand::Rng;
use shiftmatch_hausdorff::{Counter, Options, PointSet, Variant, exhaustive, slab};

use crate::families::{Family, cases};

fn disturbed(set: &PointSet, kind: usize, rng: &mut Rng) -> PointSet {
    let disturb = |&x: &f64| match (kind, rng.u8(..4)) {
        (0, 0) => (x + 0.25).next_up(),
        (0, _) => x + 0.25,
        (1, 0) => x * 1e-17,
        (2, 0) => x + 1e12,
        (2, _) => x * 1e-9,
        (3, 0) => x * 1e58,
        (3, 1) => x * 1e-39,
        (4, _) => x * 0.3 + 4_649_781.7,
        _ => x,
    };
    let coordinates = set.coordinates().iter().map(disturb).collect();
    PointSet::from_coordinates(set.dimension(), coordinates).unwrap()
}

/// Negates the coordinates and swaps the axes.
fn reflected(set: &PointSet) -> PointSet {
    let coordinates = set.coordinates().iter().rev().map(|x| -x).collect();
    PointSet::from_coordinates(set.dimension(), coordinates).unwrap()
}

#[test]
fn the_answers_are_consistent() {
    let (mut rng, options) = (Rng::with_seed(1), Options::new());
    for case in cases(&Family::all(), 12, [4, 6]) {
        let (kind, variant) = (rng.usize(..5), case.variant);
        let [pattern, scene] =
            [&case.pattern, &case.scene].map(|set| disturbed(set, kind, &mut rng));
        let context = format!("{variant:?} from {pattern:?} to {scene:?}");
        let summary = |pattern: &PointSet, scene: &PointSet| {
            let best = exhaustive(pattern, scene, variant, &options).unwrap();
            (best.cost(), best.stats().count(Counter::Regions))
        };
        let (least, regions) = summary(&pattern, &scene);
        assert_eq!(
            summary(&reflected(&pattern), &reflected(&scene)),
            (least, regions),
            "{context}"
        );
        assert!(
            variant == Variant::OneWay || summary(&scene, &pattern) == (least, regions),
            "{context}"
        );
        assert!(slab(&pattern, &scene, variant, &options).unwrap().cost() >= least, "{context}");
    }
}
