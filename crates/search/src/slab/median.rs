use std::cmp::Ordering;

/// With even weights, a quantile of so many items is off by 3% once in ten thousand times.
const SAMPLE: usize = 4096;

/// Coordinates are never NaN, so their partial order is total.
pub(super) fn order<X: PartialOrd>(a: &X, b: &X) -> Ordering {
    a.partial_cmp(b).unwrap_or(Ordering::Equal)
}

/// The lowest coordinate that has at least half of all weight at or below it, or `None` if there
/// are no `items`. Reorders them, in linear time.
///
/// If each item is the median of a list and weighs the list's length, a decision at the weighted
/// median removes at least a quarter of all lists' entries from the slab.
pub fn weighted_median<X: PartialOrd>(mut items: &mut [(X, u64)]) -> Option<&X> {
    let weight = |items: &[(X, u64)]| items.iter().map(|item| item.1).sum::<u64>();
    let mut wanted = weight(items).div_ceil(2);
    while !items.is_empty() {
        let middle = items.len() / 2;
        let (lower, pivot, upper) = items.select_nth_unstable_by(middle, |a, b| order(&a.0, &b.0));
        let below = weight(lower);
        if wanted <= below && !lower.is_empty() {
            items = lower;
        } else if wanted <= below + pivot.1 {
            return Some(&pivot.0);
        } else {
            wanted -= below + pivot.1;
            items = upper;
        }
    }
    None
}

/// The [`weighted_median`] of the coordinate and weight that `key` gives each item.
///
/// A sample of a long list brackets the median, as in Floyd and Rivest's selection, so that one
/// pass sets most items aside without storing them.
pub fn weighted_median_by<T, X: PartialOrd + Clone>(
    items: &[T],
    key: impl Fn(&T) -> (X, u64),
) -> Option<X> {
    let all = || weighted_median(&mut items.iter().map(&key).collect::<Vec<_>>()).cloned();
    if items.len() < 4 * SAMPLE {
        return all();
    }
    let mut sample: Vec<_> = items.iter().step_by(items.len() / SAMPLE).map(&key).collect();
    sample.sort_unstable_by(|a, b| order(&a.0, &b.0));
    let sampled: u64 = sample.iter().map(|item| item.1).sum();
    let quantile = |share: f64| {
        let mut seen = 0;
        let reaches = |item: &&(X, u64)| {
            seen += item.1;
            seen as f64 >= share * sampled as f64
        };
        sample.iter().find(reaches).map(|item| item.0.clone())
    };
    let (low, high) = (quantile(0.47)?, quantile(0.53)?);
    let (mut below, mut above, mut total, mut between) = (0, 0, 0, Vec::new());
    for (x, weight) in items.iter().map(&key) {
        let (is_below, is_above) = (x < low, x > high);
        below += weight * u64::from(is_below);
        above += weight * u64::from(is_above);
        total += weight;
        if is_below == is_above {
            between.push((x, weight));
        }
    }
    if 2 * below >= total || 2 * above > total {
        return all();
    }
    // The median is inside the bracket, so moving the other weights to its ends does not shift it.
    between.extend([(low, below), (high, above)]);
    weighted_median(&mut between).cloned()
}
