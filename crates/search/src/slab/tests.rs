use super::*;
use crate::{Cancel, Options};

/// The decision procedure of a cost whose only minimum is `minimum`.
fn bowl(minimum: f64) -> impl FnMut(&f64) -> Decision<f64> {
    move |x| if *x == minimum { Decision::Found(*x) } else { Decision::towards(&minimum, x) }
}

#[test]
fn pruning_ends_between_neighbouring_candidates() {
    let monitor = Monitor::start(&Options::new());
    let mut candidates: Vec<f64> = (0..3000).map(|i| f64::from(i / 3)).collect();
    fastrand::Rng::with_seed(1).shuffle(&mut candidates);
    for (minimum, left, right) in
        [(-5.0, None, Some(&0.0)), (417.5, Some(&417.0), Some(&418.0)), (2e3, Some(&999.0), None)]
    {
        let mut slab = Slab::new(&monitor);
        assert_eq!(slab.prune(candidates.clone(), &mut bowl(minimum)), Ok(()));
        assert_eq!((slab.left(), slab.right()), (left, right));
        assert!(slab.decisions() <= 12);
    }
    assert_eq!(Slab::new(&monitor).prune(candidates, &mut bowl(7.0)), Err(Halt::Found(7.0)));
}

#[test]
fn looking_near_a_start_doubles_its_steps() {
    let monitor = Monitor::start(&Options::new());
    for (minimum, left, right, decisions) in [(10.5, 10.0, 11.0, 2), (-90.0, -118.0, -54.0, 9)] {
        let mut slab = Slab::new(&monitor);
        assert_eq!(slab.look_near(10.0, 1.0, |x| x, &mut bowl(minimum)), Ok(()));
        assert_eq!((slab.left(), slab.right()), (Some(&left), Some(&right)));
        assert_eq!(slab.decisions(), decisions);
    }
}

#[test]
fn a_cancelled_search_decides_nothing() {
    let cancel = Cancel::new();
    cancel.cancel();
    let monitor = Monitor::start(&Options::new().cancel(&cancel));
    let mut slab = Slab::new(&monitor);
    assert_eq!(slab.narrow(1.0, &mut bowl(0.0)), Err(Halt::Stopped));
    assert_eq!(slab.decisions(), 0);
}

#[test]
fn the_weighted_median_is_the_median_of_the_repeated_items() {
    let mut rng = fastrand::Rng::with_seed(2);
    for len in 0..200 {
        let mut items: Vec<_> = (0..len).map(|_| (rng.i32(0..30), rng.u64(1..20))).collect();
        let mut all: Vec<_> = items.iter().flat_map(|&(x, n)| (0..n).map(move |_| x)).collect();
        all.sort_unstable();
        assert_eq!(weighted_median(&mut items), all.get(all.len().saturating_sub(1) / 2));
    }
}

#[test]
fn sampling_does_not_change_the_weighted_median() {
    let mut rng = fastrand::Rng::with_seed(3);
    for (values, outlier) in [(3, 1), (1 << 30, 1), (1 << 30, 50_000), (1 << 30, 1 << 40)].repeat(3)
    {
        let mut items: Vec<_> = (0..20_000).map(|_| (rng.u32(..values), rng.u64(1..20))).collect();
        // The sample misses this item, and may then miss the median.
        items[1].1 = outlier;
        assert_eq!(weighted_median_by(&items, |item| *item), weighted_median(&mut items).copied());
    }
}
