//! All efficient matchings.
//!
//! In an efficient matching some pattern point has a scene point of its first tier: otherwise each
//! would rather have a free point or another's, which gives an exchange. The same holds for the
//! rest once that pair is removed. So every efficient matching arises from pattern points taking
//! turns to pick a best free point. Without ties, every outcome of such turns is efficient.
//!
//! To meet each outcome once and not once per order of turns, the search takes a pattern point and
//! splits into cases that exclude each other: it takes one of its best free points, or it waits
//! for a worse one.

use std::collections::{BTreeMap, BTreeSet};

use super::{Error, Preferences};

impl Preferences {
    /// Every efficient matching, in lexicographic order. Without ties there are at most `m!`.
    ///
    /// `limit` bounds the time and memory. It counts *candidates*: the efficient matchings, and
    /// the dead ends met on the way. Each takes time polynomial in the size of the lists.
    ///
    /// # Errors
    /// [`Error::TooManyCandidates`].
    pub fn efficient_matchings(&self, limit: usize) -> Result<Vec<Vec<usize>>, Error> {
        let mut matchings = Vec::new();
        self.visit_efficient(limit, |matching| matchings.push(matching))?;
        matchings.sort_unstable();
        Ok(matchings)
    }

    /// The distinct images of the efficient matchings, each sorted, in lexicographic order.
    ///
    /// # Errors
    /// As [`Preferences::efficient_matchings`], whose candidates `limit` counts.
    pub fn efficient_images(&self, limit: usize) -> Result<Vec<Vec<usize>>, Error> {
        let mut images = BTreeSet::new();
        self.visit_efficient(limit, |mut matching| {
            matching.sort_unstable();
            images.insert(matching);
        })?;
        Ok(images.into_iter().collect())
    }

    fn visit_efficient(
        &self,
        limit: usize,
        mut visit: impl FnMut(Vec<usize>),
    ) -> Result<(), Error> {
        let has_ties = self.has_ties();
        let mut candidates = 0;
        // Each case is stacked with the number of its subcases that are done.
        let mut stack = vec![(Case(vec![Turn::Waiting { floor: 0 }; self.len()]), 0)];
        while let Some((case, done)) = stack.pop() {
            if let Some((point, rank, free)) = case.next_turn(self) {
                if let Some(&pick) = free.get(done) {
                    let subcase = case.with(point, Turn::Holds(pick));
                    stack.extend([(case, done + 1), (subcase, 0)]);
                } else {
                    let subcase = case.with(point, Turn::Waiting { floor: rank + 1 });
                    stack.extend(subcase.may_complete(self).then_some((subcase, 0)));
                }
                continue;
            }
            if candidates == limit {
                return Err(Error::TooManyCandidates { limit });
            }
            candidates += 1;
            let matching: Vec<_> = case.held().collect();
            if matching.len() == self.len() && (!has_ties || self.is_efficient(&matching)?) {
                visit(matching);
            }
        }
        Ok(())
    }
}

#[derive(Clone, Copy)]
enum Turn {
    Holds(usize),
    /// Will take a scene point of rank `floor` or worse.
    Waiting {
        floor: usize,
    },
}

/// What is settled for each pattern point.
struct Case(Vec<Turn>);

impl Case {
    fn with(&self, point: usize, turn: Turn) -> Self {
        let mut turns = self.0.clone();
        turns[point] = turn;
        Self(turns)
    }

    fn held(&self) -> impl Iterator<Item = usize> {
        self.0.iter().filter_map(|turn| match *turn {
            Turn::Holds(scene_point) => Some(scene_point),
            Turn::Waiting { .. } => None,
        })
    }

    /// Each waiting pattern point and its floor.
    fn waiting(&self) -> impl Iterator<Item = (usize, usize)> {
        self.0.iter().enumerate().filter_map(|(point, turn)| match *turn {
            Turn::Holds(_) => None,
            Turn::Waiting { floor } => Some((point, floor)),
        })
    }

    /// The first pattern point that may pick now, the rank of its best free points, and those.
    fn next_turn(&self, preferences: &Preferences) -> Option<(usize, usize, Vec<usize>)> {
        let held: BTreeSet<_> = self.held().collect();
        let is_free = |scene_point: &usize| !held.contains(scene_point);
        self.waiting().find_map(|(point, floor)| {
            let mut tiers = preferences.lists[point].tiers().enumerate();
            let (rank, tier) = tiers.find(|(_, tier)| tier.iter().any(is_free))?;
            (rank >= floor).then(|| (point, rank, tier.iter().copied().filter(is_free).collect()))
        })
    }

    /// False only if some pattern point waits for others to take points that they never will.
    ///
    /// A pattern point *claims* the tier it has reached, unless that is above its floor, and moves
    /// down once others hold or claim all of the tier. Claims are never withdrawn, so this reaches
    /// at least as far as any real order of turns.
    fn may_complete(&self, preferences: &Preferences) -> bool {
        // The one claimant of a scene point, or `None` if it is held or has several.
        let mut claims: BTreeMap<_, _> = self.held().map(|held| (held, None)).collect();
        let mut reached = vec![0; self.0.len()];
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (point, floor) in self.waiting() {
                while let Some(tier) = preferences.lists[point].tier(reached[point]) {
                    for &wanted in tier.iter().filter(|_| reached[point] >= floor) {
                        let before = claims.get(&wanted).copied();
                        let after = before.is_none_or(|one| one == Some(point)).then_some(point);
                        changed |= claims.insert(wanted, after) != Some(after);
                    }
                    if !tier.iter().all(|s| claims.get(s).is_some_and(|one| *one != Some(point))) {
                        break;
                    }
                    reached[point] += 1;
                }
            }
        }
        self.waiting().all(|(point, floor)| {
            reached[point] >= floor && floor < preferences.lists[point].tiers().len()
        })
    }
}
