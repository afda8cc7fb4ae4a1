//! Bad arguments are typed errors that name the cause.

use shiftmatch::{Aligner, Error, Method, Metric, Role, align, geometry};

#[test]
fn bad_sets_are_blamed_by_role() {
    let good = [0.0, 1.0];
    assert_eq!(
        align(&[0.0; 0], &good),
        Err(Error::Points { role: Role::Pattern, cause: geometry::Error::Empty })
    );
    for bad in [f64::NAN, f64::INFINITY, 1e61, 1e-43] {
        assert!(matches!(align(&good, &[0.0, bad]), Err(Error::Points { role: Role::Scene, .. })));
    }
    assert_eq!(align(&good, &[[0.0, 1.0]]), Err(Error::DimensionMismatch { pattern: 1, scene: 2 }));
    assert_eq!(align(&good, &[0.0]), Err(Error::PatternTooLarge { pattern: 2, scene: 1 }));
}

#[test]
fn messages_say_what_to_change() {
    let aligner = || Aligner::new(&[[0.0, 0.0], [1.0, 2.0]]).unwrap();
    let refused = [
        aligner().cap(0.0),
        aligner().cap(f64::NAN),
        aligner().cap(f64::INFINITY),
        aligner().max_shift(-1.0),
        aligner().window(0.0, 1.0),
        aligner().window([0.0, 2.0], [1.0, 1.0]),
        aligner().window([5.0, 5.0], [6.0, 6.0]).max_shift(1.0),
        aligner().top(0),
        aligner().separation(f64::NAN),
        aligner().start([0.0, 0.0]),
        aligner().method(Method::Icp).start([0.0, f64::NAN]),
        aligner().method(Method::Icp).top(2),
        aligner().metric(Metric::HausdorffMax).top(2),
    ];
    let mut errors: Vec<Error> =
        refused.iter().map(|aligner| aligner.align(&[[0.0, 0.0]]).unwrap_err()).collect();
    errors.push(aligner().align(&[[0.0, 0.0]; 3]).unwrap_err());
    errors.push(aligner().distance(&[[0.0, 0.0]], 1.0).unwrap_err());
    errors.push("chamfer".parse::<Metric>().unwrap_err());
    insta::assert_snapshot!(errors.iter().map(|error| format!("{error}\n")).collect::<String>());
}
