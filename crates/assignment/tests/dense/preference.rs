use std::collections::BTreeSet;

use fastrand::Rng;
use shiftmatch_assignment::preference::{Error, Preferences};
use shiftmatch_geometry::{PointSet, Translation};

use crate::injections;

/// Checks every answer against the definition, where a lower `score[i][j]` is better for `i`.
fn check(lists: &Preferences, score: &[Vec<i64>]) {
    let all = injections(score.len(), score[0].len());
    let scores = |matching: &Vec<usize>| -> Vec<i64> {
        score.iter().zip(matching).map(|(row, &j)| row[j]).collect()
    };
    let outcomes: BTreeSet<_> = all.iter().map(scores).collect();
    let least = outcomes.iter().map(|outcome| outcome.iter().sum::<i64>()).min();
    let mut efficient = Vec::new();
    for matching in &all {
        let own = scores(matching);
        // A better outcome is also lexicographically smaller.
        let mut smaller = outcomes.range(..own.clone());
        let is_efficient = !smaller.any(|other| other.iter().zip(&own).all(|(a, b)| a <= b));
        assert_eq!(lists.is_efficient(matching), Ok(is_efficient), "{matching:?} for {score:?}");
        assert!(is_efficient || Some(own.iter().sum()) > least, "an optimum is not efficient");
        efficient.extend(is_efficient.then(|| matching.clone()));
    }
    assert_eq!(lists.efficient_matchings(usize::MAX).unwrap(), efficient, "{score:?}");
    efficient.iter_mut().for_each(|matching| matching.sort_unstable());
    efficient.sort();
    efficient.dedup();
    assert_eq!(lists.efficient_images(usize::MAX).unwrap(), efficient);
}

#[test]
fn lists_without_ties_agree_with_the_definition() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..200 {
        let m = rng.usize(1..=5);
        let n = rng.usize(m..=6);
        let mut order: Vec<_> = (0..n).collect();
        // Lists that differ by a few swaps compete far more than independent ones.
        let mut next = |_| {
            (0..rng.usize(..4)).for_each(|_| order.swap(rng.usize(..n), rng.usize(..n)));
            order.clone()
        };
        let orders: Vec<_> = (0..m).map(&mut next).collect();
        let places = |order: &Vec<usize>| {
            (0..n).map(|j| order.iter().position(|&k| k == j).unwrap() as i64).collect()
        };
        let lists = Preferences::new(&orders).unwrap();
        check(&lists, &orders.iter().map(places).collect::<Vec<_>>());

        // The bound of Asinowski et al. on the points that can be matched at all.
        let used: BTreeSet<_> =
            lists.efficient_images(9_999).unwrap().concat().into_iter().collect();
        assert!(used.len() as f64 <= m as f64 * ((m as f64).ln() + 1.0));
    }
}

#[test]
fn lists_of_grid_points_agree_with_the_definition() {
    let mut rng = Rng::with_seed(2);
    let mut tied = 0;
    for _ in 0..400 {
        let (dimension, m) = (rng.usize(1..=3), rng.usize(1..=4));
        let n = rng.usize(m..=6);
        let mut grid = |count| -> Vec<f64> {
            (0..count * dimension).map(|_| f64::from(rng.i8(-2..=2))).collect()
        };
        let [pattern, scene] =
            [m, n].map(|k| PointSet::from_coordinates(dimension, grid(k)).unwrap());
        let shift = grid(1);
        let distance = |b: &[f64], a: &[f64]| {
            (0..dimension).map(|axis| (b[axis] + shift[axis] - a[axis]).powi(2) as i64).sum()
        };
        let score: Vec<Vec<i64>> =
            pattern.iter().map(|b| scene.iter().map(|a| distance(b, a)).collect()).collect();
        let lists =
            Preferences::at(&pattern, &scene, Translation::try_from(&shift[..]).unwrap()).unwrap();
        for (i, row) in score.iter().enumerate() {
            let mut kept: Vec<_> =
                (0..n).filter(|&j| row.iter().filter(|&&d| d < row[j]).count() < m).collect();
            kept.sort_by_key(|&j| row[j]);
            assert_eq!(lists.list(i), Some(&kept[..]));
        }
        tied += usize::from(lists.has_ties());
        check(&lists, &score);
    }
    assert!(tied > 200);
}

#[test]
fn a_translation_far_below_rounding_breaks_a_tie() {
    let list = |shift: f64| {
        let lists =
            Preferences::at(&[[1e12, 3.0]], &[[1e12 - 1.0, 0.1], [1e12 + 1.0, 0.1]], [shift, 0.3]);
        lists.unwrap().list(0).unwrap().to_vec()
    };
    assert_eq!([-1e-300, 0.0, 1e-300].map(list), [vec![0], vec![0, 1], vec![1]]);
}

#[test]
fn tied_points_share_a_rank() {
    let lists = Preferences::at(&[0.0, 0.0, 0.0], &[2.0, 1.0, -1.0, 9.0], 0.0).unwrap();
    assert_eq!([0, 1, 2, 3].map(|j| lists.rank(0, j)), [Some(1), Some(0), Some(0), None]);
}

#[test]
fn the_construction_has_a_central_binomial_number_of_images() {
    for (m, images) in [1, 1, 2, 3, 6, 10, 20, 35, 70].into_iter().enumerate() {
        let lists = Preferences::with_many_images(m).unwrap();
        assert_eq!(lists.efficient_images(100_000).unwrap().len(), images);
    }
}

#[test]
fn equal_lists_make_every_permutation_efficient() {
    let lists = Preferences::new(&[[0, 1, 2, 3, 4, 5]; 5]).unwrap();
    assert_eq!(lists.efficient_matchings(1_000).unwrap(), injections(5, 5));
    assert_eq!(lists.efficient_matchings(119), Err(Error::TooManyCandidates { limit: 119 }));
}

#[test]
fn points_that_do_not_compete_add_no_candidates() {
    let scene: Vec<_> = (0..200).map(f64::from).collect();
    let mut pattern: Vec<_> = (0..80).map(|k| f64::from(2 * k) + 0.1).collect();
    pattern.push(0.2);
    let lists = Preferences::at(&pattern, &scene, 0.0).unwrap();
    let matchings = lists.efficient_matchings(2).unwrap();
    assert_eq!(matchings.len(), 2);
    assert!(matchings.iter().all(|matching| lists.is_efficient(matching) == Ok(true)));
}

#[test]
fn bad_input_is_refused() {
    let short = Error::ListTooShort { list: 0, found: 1, lists: 2 };
    assert_eq!(Preferences::at(&[0.0, 1.0], &[0.0], 0.0), Err(short.clone()));
    assert_eq!(Preferences::new(&[[0], [1]]), Err(short));
    assert_eq!(Preferences::new(&[[3, 3]]), Err(Error::Repeated(3)));
    assert_eq!(Preferences::with_many_images(usize::MAX), Err(Error::TooManyEntries));
    assert!(matches!(Preferences::at(&[f64::NAN], &[0.0], 0.0), Err(Error::Pattern(_))));
    assert!(matches!(Preferences::at(&[0.0], &[0.0], f64::NAN), Err(Error::InvalidTranslation(_))));
    let flat = Preferences::at(&[0.0], &[0.0], [0.0, 0.0]);
    assert_eq!(flat, Err(Error::DimensionMismatch { pattern: 1, scene: 1, translation: 2 }));
    let lists = Preferences::with_many_images(2).unwrap();
    assert_eq!(lists.is_efficient(&[0]), Err(Error::MatchingLength { expected: 2, found: 1 }));
    assert_eq!(lists.is_efficient(&[0, 0]), Err(Error::Repeated(0)));
    assert_eq!(lists.is_efficient(&[0, usize::MAX]), Ok(false));
}
