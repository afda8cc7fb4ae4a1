//! Terms of which an objective has worked out all the partners that they can have in a box.
//!
//! Where terms compete, nearest neighbours say too little, and every probe is an assignment. These
//! then get smaller with the box, as more and more terms are left with one partner and settled.

use shiftmatch_geometry::index::Hit;

use super::settled::Settled;
use super::terms::{Lists, RUN};
use super::{Problem, Side, Terms};
use crate::shift_box::ShiftBox;

/// What [`Objective::restrict`](super::Objective::restrict) made of the terms of a box.
#[derive(Debug)]
pub enum Restriction<const D: usize> {
    /// These terms cost the same throughout the box.
    To(Terms<D>),
    /// The cost at the centre has reached the ceiling.
    AboveCeiling,
    /// Nothing.
    Failed,
}

impl<const D: usize> Problem<'_, D> {
    /// The forward `terms` with their `choices` in `shifts`: for each, the scene points that it can
    /// have, and whether it is fixed to the one or none that there is.
    pub fn restricted<'c>(
        &self,
        shifts: &ShiftBox<D>,
        terms: &Terms<D>,
        choices: impl Iterator<Item = (&'c [Hit], bool)>,
    ) -> Terms<D> {
        let (mut slots, mut lists, mut pairs) = (Vec::new(), Lists::default(), Vec::new());
        for (&slot, (sites, is_fixed)) in terms.of(Side::Forward).iter().zip(choices) {
            match sites {
                [] => {}
                [only] if is_fixed => pairs.push([slot, only.slot]),
                _ => {
                    slots.push(slot);
                    lists.items.extend_from_slice(sites);
                    lists.ends.push(lists.items.len());
                }
            }
        }
        let settle = |pairs| self.settle_pairs(Side::Forward, pairs, &shifts.centre());
        let before = terms.settled(Side::Forward).copied();
        let settled: Vec<_> =
            before.into_iter().chain(pairs.chunks(RUN).filter_map(settle)).collect();
        Terms::restricted(slots, lists, Settled::sum(&settled))
    }
}
