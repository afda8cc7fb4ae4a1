//! Point sets: what is refused, and the index against a scan.

use fastrand::Rng;
use shiftmatch_geometry::{Error, MAX_COORDINATE, MIN_COORDINATE, Neighbour, PointSet};

/// Uniform, gridded, collinear, clustered, piled, exponentially spread or far-out points.
fn awkward(rng: &mut Rng, kind: usize, dimension: usize, len: usize) -> PointSet {
    let mut coordinates = Vec::new();
    for _ in 0..len {
        let (along, cluster) = (rng.f64(), f64::from(rng.i32(0..4)));
        coordinates.extend((0..dimension).map(|_| match kind {
            0 => rng.f64(),
            1 => f64::from(rng.i32(0..6)),
            2 => along,
            3 => cluster * 1e6 + rng.f64() * 1e-3,
            4 => cluster,
            5 => 2f64.powi(rng.i32(-100..100)),
            _ => 1e12 + rng.f64(),
        }));
    }
    PointSet::from_coordinates(dimension, coordinates).unwrap()
}

fn scan(set: &PointSet, query: &[f64]) -> Vec<(f64, usize)> {
    let square = |point: &[f64]| point.iter().zip(query).map(|(a, b)| (a - b) * (a - b)).sum();
    let mut all: Vec<(f64, usize)> = set.iter().map(square).zip(0..).collect();
    all.sort_by(|a, b| a.partial_cmp(b).unwrap());
    all
}

fn plain(found: &[Neighbour]) -> Vec<(f64, usize)> {
    found.iter().map(|neighbour| (neighbour.squared_distance(), neighbour.index())).collect()
}

#[test]
fn queries_agree_with_a_scan() {
    let mut rng = Rng::with_seed(1);
    for case in 0..210 {
        let (kind, dimension) = (case % 7, case % 3 + 1);
        let len = if case < 21 { 30_000 } else { rng.usize(1..400) };
        let set = awkward(&mut rng, kind, dimension, len);
        for _ in 0..4 {
            let near = &set[rng.usize(..len)];
            let query: Vec<f64> =
                near.iter().map(|x| x + 0.5 * f64::from(rng.i32(-1..2))).collect();
            let all = scan(&set, &query);
            assert_eq!(plain(&[set.nearest(&query).unwrap()]), all[..1]);
            let count = rng.usize(0..60);
            assert_eq!(plain(&set.k_nearest(&query, count).unwrap()), all[..count.min(len)]);
            let inside = all.partition_point(|&(square, _)| square <= 0.25);
            assert_eq!(plain(&set.within(&query, 0.5).unwrap()), all[..inside]);
        }
    }
}

#[test]
fn spacing_is_the_median_distance_to_another_position() {
    assert_eq!(PointSet::new(&[0.0, 0.0, 1.0, 4.0, 10.0]).unwrap().spacing(), Some(1.0));
    assert_eq!(PointSet::new(&[0.0, 1.0, 4.0, 10.0]).unwrap().spacing(), Some(2.0));
    assert_eq!(PointSet::new(&[[2.0, 3.0]; 40]).unwrap().spacing(), None);
}

#[test]
fn bad_points_are_refused_by_cause() {
    assert_eq!(PointSet::new(&[0.0; 0]), Err(Error::Empty));
    assert_eq!(PointSet::new(&[[0.0; 4]]), Err(Error::UnsupportedDimension(4)));
    assert_eq!(
        PointSet::new(&[vec![0.0, 1.0], vec![2.0]]),
        Err(Error::MixedDimensions { point: 1, expected: 2, found: 1 })
    );
    assert!(matches!(PointSet::new(&[1.0, f64::NAN]), Err(Error::NotFinite { point: 1, .. })));
    for value in [MAX_COORDINATE.next_up(), -MIN_COORDINATE.next_down()] {
        assert_eq!(PointSet::new(&[value]), Err(Error::OutOfRange { point: 0, value }));
    }
    let set = PointSet::new(&[MAX_COORDINATE, -MIN_COORDINATE, 0.0]).unwrap();
    assert!(set.nearest(&[1.0, 2.0]).is_err() && set.nearest(&[1e300]).is_err());
}

#[test]
fn every_kind_of_point_reads_alike() {
    let arrays = PointSet::new(&[[1.0, 2.0], [3.0, 4.0]]).unwrap();
    let points = [nalgebra::Point2::new(1.0, 2.0), nalgebra::Point2::new(3.0, 4.0)];
    assert_eq!(PointSet::new(&points).unwrap(), arrays);
    assert_eq!(PointSet::new(&vec![(1.0, 2.0), (3.0, 4.0)]).unwrap(), arrays);
    assert_eq!(PointSet::from_coordinates(2, vec![1.0, 2.0, 3.0, 4.0]).unwrap(), arrays);
}
