//! Correlations against sums of integers.

use fastrand::Rng;

use super::{Torus, Workspace};

/// Correlates a dense image with a few weighted points, and checks every entry.
fn check(rng: &mut Rng, least: [usize; 3], largest: u32, weight: u32, work: &mut Workspace) {
    let torus = Torus::new(least);
    let ([width, height, depth], len) = (torus.shape(), torus.entries());
    assert!((0..3).all(|k| (least[k]..=least[k] * 5 / 4 + 1).contains(&torus.shape()[k])));
    let fixed: Vec<u32> = (0..len).map(|_| rng.u32(0..=largest)).collect();
    let places: Vec<usize> = (0..6).map(|_| rng.usize(..len)).collect();
    let mut image = vec![0; len];
    places.iter().for_each(|&place| image[place] += weight);
    assert!(torus.correlate(&torus.spectrum(&fixed), &mut image, work));
    let sum = |a: usize, b: usize| {
        let (y, z) = (a / width + b / width, a / (width * height) + b / (width * height));
        (a + b) % width + width * (y % height + height * (z % depth))
    };
    for (shift, &found) in image.iter().enumerate() {
        let expected: u32 = places.iter().map(|&place| weight * fixed[sum(place, shift)]).sum();
        assert_eq!(found, expected, "at {shift} of {least:?}");
    }
}

#[test]
fn every_shape_gives_the_true_sums() {
    let (mut rng, mut work) = (Rng::with_seed(0), Workspace::default());
    for _ in 0..200 {
        let least = [0; 3].map(|_| if rng.u8(0..3) == 0 { 1 } else { rng.usize(1..24) });
        check(&mut rng, least, 255, 3, &mut work);
    }
}

#[test]
fn large_images_near_the_capacity_are_exact() {
    let (mut rng, mut work) = (Rng::with_seed(1), Workspace::default());
    for least in [[270_000, 1, 1], [540, 480, 1], [60, 72, 64]] {
        check(&mut rng, least, 65_535, 10_000, &mut work);
    }
}

#[test]
fn images_that_could_go_wrong_are_refused() {
    let mut work = Workspace::default();
    // The first would overflow, and the second is past the capacity.
    for (len, value, weight) in [(2, 65_536, 65_536), (1 << 20, 65_535, 65_535)] {
        let (torus, mut image) = (Torus::new([len, 1, 1]), vec![0; len]);
        image[1] = weight;
        assert!(!torus.correlate(&torus.spectrum::<u32>(&vec![value; len]), &mut image, &mut work));
        assert_eq!(image[1], weight);
    }
}
