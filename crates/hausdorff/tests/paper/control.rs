//! Refusals, cancellation and progress.

use std::time::Duration;

use shiftmatch_hausdorff::{
    Cancel, Counter, Error, Options, Status, Variant, exhaustive, profile, slab,
};

use crate::families::{Case, Family, VARIANTS};

fn large_cases() -> impl Iterator<Item = Case> {
    let mut rng = fastrand::Rng::with_seed(1);
    [1, 2].into_iter().flat_map(|d| VARIANTS.map(|v| (d, v))).map(move |(dimension, variant)| {
        let family = Family::Uniform;
        let [pattern, scene] = [40, 200].map(|len| family.set(&mut rng, dimension, len));
        Case { family, pattern, scene, variant }
    })
}

/// Cancels the search when it first reports `steps` or more.
fn cancel_after(steps: u64) -> Options {
    let cancel = Cancel::new();
    Options::new().cancel(&cancel).progress(move |progress| {
        assert!(progress.fraction().is_none_or(|fraction| (0.0..=1.0).contains(&fraction)));
        if progress.steps() >= steps {
            cancel.cancel();
        }
    })
}

#[test]
fn a_stopped_slab_search_returns_a_true_fit() {
    for case in large_cases() {
        for (options, decisions) in
            [(Options::new().time_limit(Duration::ZERO), 0), (cancel_after(3), 3)]
        {
            let found = slab(&case.pattern, &case.scene, case.variant, &options).unwrap();
            assert_eq!((found.status(), found.lower_bound()), (Status::Stopped, None));
            assert_eq!(found.stats().count(Counter::Decisions), decisions);
            case.check_fit(found.fit());
        }
    }
}

#[test]
fn a_stopped_exhaustive_search_returns_a_true_fit_and_bound() {
    for case in large_cases() {
        for options in [Options::new().time_limit(Duration::ZERO), cancel_after(2000)] {
            let found = exhaustive(&case.pattern, &case.scene, case.variant, &options).unwrap();
            assert_eq!((found.status(), found.lower_bound()), (Status::Stopped, Some(0.0)));
            case.check_fit(found.fit());
        }
    }
}

#[test]
fn a_stopped_profile_is_an_error() {
    let Case { pattern, scene, variant, .. } = large_cases().next().unwrap();
    let options = Options::new().time_limit(Duration::ZERO);
    assert_eq!(profile(&pattern, &scene, variant, 0.0, 1.0, &options), Err(Error::Stopped));
}

#[test]
fn what_a_method_cannot_do_is_refused_by_name() {
    let (line, space, variant) = ([0.0], [[0.0; 3]], Variant::Sum);
    let refusals = [
        slab(&space, &space, variant, &Options::new()),
        slab(&line, &line, variant, &Options::new().cap(1.0)),
        exhaustive(&space, &space, variant, &Options::new()),
        exhaustive(&line, &line, variant, &Options::new().start(1.0)),
    ];
    assert_eq!(
        refusals.map(|refusal| refusal.unwrap_err().to_string()),
        [
            "the slab method does not support 3-dimensional points",
            "the slab method does not support a cap",
            "the exhaustive method does not support 3-dimensional points",
            "the exhaustive method does not support a start",
        ]
    );
}

#[test]
fn a_slab_with_too_many_regions_is_refused() {
    let column: Vec<_> = (0..10).map(|i| [0.0, f64::from(i * i)]).collect();
    let run = |limit| slab(&column, &column, Variant::OneWay, &Options::new().region_limit(limit));
    assert_eq!(run(91).map(|found| found.cost()), Ok(0.0));
    assert_eq!(run(90), Err(Error::TooManyRegions { limit: 90 }));
}
