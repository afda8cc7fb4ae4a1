use std::cmp::Ordering;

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
