//! Nearest-neighbour and range queries on the tree.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::cuboid::lesser;
use super::{Cuboid, Node, Spot, Tree};

/// A point that a query found.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hit {
    /// The squared distance from the query.
    pub squared_distance: f64,
    /// The slot of the point.
    pub slot: u32,
    /// How many equal points, in consecutive slots, the hit stands for. Equal points that are
    /// few enough to share a leaf are separate hits.
    pub copies: u32,
}

/// How many points lie in a box, and their bounding box.
#[derive(Clone, Copy, Debug)]
pub struct Census<const D: usize> {
    /// The number of points.
    pub count: usize,
    /// Their bounding box.
    pub bounds: Cuboid<D>,
}

impl<const D: usize> Tree<D> {
    /// Calls `leaf` on the leaves whose `gap` is at most `limit`, nearer ones first.
    /// `leaf` returns the limit from then on.
    #[inline]
    pub(super) fn search(
        &self,
        mut limit: f64,
        gap: impl Fn(&Cuboid<D>) -> f64,
        mut leaf: impl FnMut(&Node<D>) -> f64,
    ) {
        let mut pending = smallvec::SmallVec::<[(usize, f64); 40]>::new();
        let mut at = 0;
        loop {
            let node = &self.nodes[at];
            if node.skip == 0 {
                limit = leaf(node);
            } else {
                let (first, second) = (at + 1, at + node.skip as usize);
                let first = (first, gap(&self.nodes[first].bounds));
                let second = (second, gap(&self.nodes[second].bounds));
                let (near, far) =
                    if first.1 <= second.1 { (first, second) } else { (second, first) };
                if far.1 <= limit {
                    pending.push(far);
                }
                if near.1 <= limit {
                    at = near.0;
                    continue;
                }
            }
            at = loop {
                match pending.pop() {
                    Some((node, gap)) if gap <= limit => break node,
                    Some(_) => {}
                    None => return,
                }
            };
        }
    }

    /// The nearest point whose squared distance is below `limit`. Ties go to the lowest index.
    #[inline]
    pub fn nearest(&self, spot: &Spot<D>, limit: f64) -> Option<Hit> {
        let mut best = Hit { squared_distance: limit, slot: 0, copies: 0 };
        self.search(
            limit,
            |bounds| spot.squared_gap(bounds),
            |leaf| {
                // Without branches: which point is nearest is not predictable.
                let (slots, copies) = leaf.sites();
                let (mut least, mut nearest, mut tied) =
                    (best.squared_distance, best.slot as usize, false);
                for (slot, point) in slots.clone().zip(&self.points[slots.clone()]) {
                    let distance = spot.squared_distance(point);
                    tied |= distance == least;
                    nearest = select_unpredictable(distance < least, slot, nearest);
                    least = lesser(distance, least);
                }
                if least < best.squared_distance {
                    best = Hit { squared_distance: least, slot: nearest as u32, copies };
                }
                if tied && best.copies > 0 {
                    for slot in
                        slots.filter(|&slot| spot.squared_distance(&self.points[slot]) == least)
                    {
                        if self.indices[slot] < self.indices[best.slot as usize] {
                            best = Hit { squared_distance: least, slot: slot as u32, copies };
                        }
                    }
                }
                least
            },
        );
        (best.copies > 0).then_some(best)
    }

    /// A point of the first leaf that a search comes to, if its squared distance is below `limit`.
    /// This is quick even where the nearest point is hard to find.
    pub fn nearby(&self, spot: &Spot<D>, limit: f64) -> Option<Hit> {
        let mut found = None;
        self.search(
            limit,
            |bounds| spot.squared_gap(bounds),
            |leaf| {
                let (slots, copies) = leaf.sites();
                let hit = |slot: usize| Hit {
                    squared_distance: spot.squared_distance(&self.points[slot]),
                    slot: slot as u32,
                    copies,
                };
                found =
                    slots.map(hit).min_by(|a, b| a.squared_distance.total_cmp(&b.squared_distance));
                -1.0
            },
        );
        found.filter(|hit| hit.squared_distance < limit)
    }

    /// Replaces `hits` by the `count` nearest whose squared distance is below `limit`, in order of
    /// distance and then index. `count` is at least 1.
    pub fn nearest_few(&self, spot: &Spot<D>, count: usize, limit: f64, hits: &mut Vec<Hit>) {
        let order = |a: &Hit, b: &Hit| {
            let index = |hit: &Hit| self.indices[hit.slot as usize];
            a.squared_distance.total_cmp(&b.squared_distance).then_with(|| index(a).cmp(&index(b)))
        };
        hits.clear();
        let (mut reach, mut trim_at) = (limit.next_down(), count);
        self.search(
            reach,
            |bounds| spot.squared_gap(bounds),
            |leaf| {
                let (slots, copies) = leaf.sites();
                for (slot, point) in slots.clone().zip(&self.points[slots]) {
                    let squared_distance = spot.squared_distance(point);
                    if squared_distance <= reach {
                        hits.push(Hit { squared_distance, slot: slot as u32, copies });
                    }
                }
                if hits.len() >= trim_at {
                    reach = hits.select_nth_unstable_by(count - 1, order).1.squared_distance;
                    hits.truncate(count);
                    trim_at = count + count.div_ceil(2);
                }
                reach
            },
        );
        hits.sort_unstable_by(order);
        hits.truncate(count);
    }

    /// The squared distance from `point` to the nearest point that differs from it.
    pub fn squared_distance_to_other(&self, point: [f64; D]) -> f64 {
        let (spot, mut best) = (Spot::new(point), f64::INFINITY);
        self.search(
            best,
            |bounds| spot.squared_gap(bounds),
            |leaf| {
                let others = self.points[leaf.sites().0].iter().filter(|&&other| other != point);
                best = others.map(|other| spot.squared_distance(other)).fold(best, f64::min);
                best
            },
        );
        best
    }

    /// Calls `visit` on the leaves that meet `region`, and on no descendant of a node for which
    /// it returns true. Its second argument says whether the node lies within the region.
    #[inline]
    fn walk(&self, region: &Cuboid<D>, mut visit: impl FnMut(&Node<D>, bool) -> bool) {
        let mut pending = smallvec::SmallVec::<[usize; 40]>::from_slice(&[0]);
        while let Some(at) = pending.pop() {
            let node = &self.nodes[at];
            if !region.intersection(&node.bounds).is_empty()
                && !visit(node, region.contains(&node.bounds))
                && node.skip > 0
            {
                pending.push(at + node.skip as usize);
                pending.push(at + 1);
            }
        }
    }

    /// Calls `visit` on each point in `region`, in order, with its slot and those of the equal
    /// points that it stands for.
    #[inline]
    pub fn for_each_in(&self, region: &Cuboid<D>, mut visit: impl FnMut(&[f64; D], Range<u32>)) {
        self.walk(region, |node, inside| {
            if node.skip == 0 {
                let (slots, copies) = node.sites();
                for (slot, point) in (node.start..).zip(&self.points[slots]) {
                    if inside || region.contains(&Cuboid::at(*point)) {
                        visit(point, slot..slot + copies);
                    }
                }
            }
            false
        });
    }

    /// Calls `visit` on runs of points that between them hold all in `region`, in order. Each is a
    /// leaf, or the largest node whose number of points and bounding box `fits` accepts.
    #[inline]
    pub fn for_each_patch<'a>(
        &'a self,
        region: &Cuboid<D>,
        fits: impl Fn(usize, &Cuboid<D>) -> bool,
        mut visit: impl FnMut(&'a [[f64; D]]),
    ) {
        self.walk(region, |node, _| {
            let is_patch = node.skip == 0 || fits(node.len as usize, &node.bounds);
            if is_patch {
                visit(&self.points[node.start as usize..][..node.len as usize]);
            }
            is_patch
        });
    }

    /// Shows `accept` the first slot and the points of each leaf that meets `region`, with a pile
    /// as one point, until it returns false. Returns whether it accepted all.
    #[inline]
    pub fn all_leaves_in(
        &self,
        region: &Cuboid<D>,
        mut accept: impl FnMut(u32, &[[f64; D]]) -> bool,
    ) -> bool {
        let mut all = true;
        self.walk(region, |node, _| {
            all = all && (node.skip > 0 || accept(node.start, &self.points[node.sites().0]));
            !all
        });
        all
    }

    /// Counts the points in `region` without visiting them all.
    pub fn census(&self, region: &Cuboid<D>) -> Census<D> {
        self.rough_census(region, 0.0)
    }

    /// The same, but a node on the edge counts half if it is shorter than this share of each side.
    pub fn rough_census(&self, region: &Cuboid<D>, share: f64) -> Census<D> {
        let grain = region.sides().map(|side| share * side);
        let mut census = Census { count: 0, bounds: Cuboid::EMPTY };
        let mut add = |count: usize, bounds: &Cuboid<D>| {
            census = Census { count: census.count + count, bounds: census.bounds.union(bounds) };
        };
        self.walk(region, |node, inside| {
            if inside {
                add(node.len as usize, &node.bounds);
            } else if (0..D).all(|k| node.bounds.sides()[k] < grain[k]) {
                add((node.len as usize).div_ceil(2), &node.bounds.intersection(region));
                return true;
            } else if node.skip == 0 {
                // Without branches: which points of a leaf on the edge are inside is not predictable.
                for point in self.points[node.sites().0].iter().map(|&point| Cuboid::at(point)) {
                    let is_inside = region.contains(&point);
                    add(
                        usize::from(is_inside),
                        select_unpredictable(is_inside, &point, &Cuboid::EMPTY),
                    );
                }
            }
            inside
        });
        census
    }
}
