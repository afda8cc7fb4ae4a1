//! Bad input, unsupported options and limits.

use std::time::Duration;

use shiftmatch_partial::constructions::{MAX_ROW, lower_bound_in_plane};
use shiftmatch_partial::{
    Cancel, Diagram, Error, LazyDiagram, MAX_DIAGRAM_PATTERN, Options, Points, exhaustive, slab,
};

const PATTERN: [f64; 2] = [0.0, 1.0];
const SCENE: [f64; 4] = [0.0, 2.0, 3.0, 7.0];

/// What the diagram, the exhaustive search and the slab search say.
fn messages(pattern: &impl Points, scene: &impl Points, options: &Options) -> [String; 3] {
    let errors = [
        Diagram::build_with(pattern, scene, options).err(),
        exhaustive(pattern, scene, options).err(),
        slab(pattern, scene, options).err(),
    ];
    errors.map(|error| error.map_or_else(String::new, |error| error.to_string()))
}

fn unsupported(feature: &str) -> [String; 3] {
    ["diagram", "exhaustive method", "slab method"]
        .map(|method| format!("the {method} does not support {feature}"))
}

#[test]
fn what_is_not_supported_is_named() {
    let plain = Options::new();
    assert_eq!(messages(&PATTERN, &SCENE, &Options::new().cap(1.0)), unsupported("a cap"));
    assert_eq!(messages(&[[0.0; 3]], &[[1.0; 3]], &plain), unsupported("3-dimensional points"));
    assert_eq!(messages(&PATTERN, &SCENE, &Options::new().top(2)), unsupported("runners-up (top)"));
    let large = vec![0.0; MAX_DIAGRAM_PATTERN + 1];
    assert!(
        messages(&large, &large, &plain).iter().all(|message| message.contains("at most 2000"))
    );
    assert!(messages(&SCENE, &PATTERN, &plain).iter().all(|message| message.contains("swap")));
    assert!(matches!(LazyDiagram::new(&[[0.0; 3]], &[[1.0; 3]]), Err(Error::Unsupported { .. })));
}

#[test]
fn the_region_limit_is_exact() {
    let regions = Diagram::build(&PATTERN, &SCENE).unwrap().regions().len();
    let limited = |limit| messages(&PATTERN, &SCENE, &Options::new().region_limit(limit));
    assert_eq!(limited(regions)[..2], ["", ""]);
    let refusal = Error::TooManyRegions { limit: regions - 1 }.to_string();
    assert_eq!(limited(regions - 1)[..2], [&*refusal, &*refusal]);
}

#[test]
fn a_build_can_be_stopped() {
    let switch = Cancel::new();
    let cancelled = Options::new().cancel(&switch).progress(move |_| switch.cancel());
    for options in [cancelled, Options::new().time_limit(Duration::ZERO)] {
        assert_eq!(Diagram::build_with(&PATTERN, &SCENE, &options).err(), Some(Error::Stopped));
    }
}

#[test]
fn the_first_matching_of_a_large_pattern_can_be_stopped() {
    let points: Vec<_> = (0..400).map(f64::from).collect();
    let messages = messages(&points, &points, &Options::new().time_limit(Duration::ZERO));
    assert_eq!(messages, [(); 3].map(|()| Error::Stopped.to_string()));
}

#[test]
fn bad_arguments_are_errors() {
    let name = |error| match error {
        Some(Error::InvalidOption { name, .. }) => name,
        other => panic!("{other:?}"),
    };
    let (lazy, diagram) =
        (LazyDiagram::new(&PATTERN, &SCENE).unwrap(), Diagram::build(&PATTERN, &SCENE).unwrap());
    assert_eq!(name(lazy.matching_at(f64::NAN).err()), "translation");
    assert_eq!(name(lazy.region_at([0.0, 0.0]).err()), "translation");
    assert_eq!(name(lazy.matching_beyond(0.0, -0.0).err()), "direction");
    assert_eq!(name(lazy.profile(1e300, 1.0).err()), "point");
    assert_eq!(name(diagram.locate(f64::INFINITY).err()), "translation");
    assert_eq!(name(diagram.global_minimum().clipped(0.0, f64::NAN).err()), "box");
    assert!(
        diagram.region(99).is_none() && diagram.edge(99).is_none() && diagram.vertex(0).is_none()
    );
    for (l, k) in [(0, 3), (3, 3), (2, MAX_ROW + 1)] {
        assert!(name(lower_bound_in_plane(l, k).err()).contains("row"));
    }
}
