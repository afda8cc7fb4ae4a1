//! For a region in which few matchings can be below the threshold: try them all.

use shiftmatch_geometry::index::{Cuboid, Spot};
use shiftmatch_search::engine::ShiftBox;
use smallvec::SmallVec;

use super::{Shortlists, Survey};
use crate::Partners;
use crate::bowl::Bowl;
use crate::plane::{Complex, array, complex, squared_range};
use crate::problem::Problem;
use crate::region::Room;

/// The most terms, distinct scene points and steps of the search that are worth trying.
const MOST_TERMS: usize = 64;
const MOST_SEATS: usize = 16;
const MOST_STEPS: usize = 2048;

/// A sparse room has at most so many terms, with so many scene points each.
const FEW_TERMS: usize = 12;
const FEW_SLOTS: usize = 8;

struct Term<const D: usize> {
    spot: Spot<D>,
    arm: Complex,
    /// The seats that it can take somewhere in the region, in order.
    seats: SmallVec<[usize; 4]>,
}

struct Matchings<'a, const D: usize> {
    problem: &'a Problem<'a, D>,
    room: &'a Room<D>,
    threshold: f64,
    excuses: &'a mut dyn FnMut(&Bowl) -> bool,
    /// Each distinct scene point, and how many of its copies are free.
    seats: Vec<([f64; D], usize)>,
    steps: usize,
}

/// Whether few terms can pair, in a room that moves them by more than the cap. Their matchings are
/// then quicker to try than the room is to halve down to the cap.
pub(crate) fn are_sparse<const D: usize>(
    problem: &Problem<D>,
    room: &Room<D>,
    survey: &Survey,
) -> bool {
    let ((turn, shift), lists) = (room.reach().lengths(), &survey.lists);
    lists.len() <= FEW_TERMS
        && (turn * room.pose.place.scale * survey.radius + shift).powi(2) > problem.limit
        && (0..lists.len()).all(|row| (1..=FEW_SLOTS).contains(&lists.row(row).1.len()))
}

/// Whether every matching of the listed terms is shown to cost at least `threshold` in the room, or
/// is one that the caller `excuses`.
pub(crate) fn all_reach<const D: usize>(
    problem: &Problem<D>,
    room: &Room<D>,
    lists: &Shortlists,
    threshold: f64,
    excuses: &mut dyn FnMut(&Bowl) -> bool,
) -> bool {
    if lists.len() > MOST_TERMS || threshold.is_infinite() {
        return false;
    }
    let mut matchings =
        Matchings { problem, room, threshold, excuses, seats: Vec::new(), steps: 0 };
    let mut arms: Vec<_> = lists.terms().map(|term| problem.arms[term]).collect();
    arms.sort_by(|a, b| a.high.partial_cmp(&b.high).unwrap_or(std::cmp::Ordering::Equal));
    let terms: Option<Vec<_>> = arms.iter().map(|arm| matchings.term(arm)).collect();
    let unpaired = Bowl::constant(problem.unpaired_cost(lists.unpaired));
    terms.is_some_and(|terms| matchings.reach(&terms, 0, unpaired))
}

impl<const D: usize> Matchings<'_, D> {
    /// The term with this arm, unless it brings too many seats.
    fn term(&mut self, arm: &Spot<D>) -> Option<Term<D>> {
        let (scene, margin) = (self.problem.scene, 1.0 + self.problem.rounding());
        let (spot, arm) = self.room.pose.put(arm);
        let half = self.room.reach().of(arm);
        // No pair is longer than the cap, or costs the threshold alone, or passes a nearer point by.
        let mut limit = self.problem.limit.min(self.threshold * margin);
        if self.problem.partners == Partners::Nearest
            && let Some(hit) = scene.nearest(&spot, limit)
        {
            let residual = complex(spot.offset_from(&scene.points()[hit.slot as usize]));
            limit = limit.min((squared_range(residual, half).1 * margin).next_up());
        }
        let sweep = Cuboid { min: array(-half), max: array(half) };
        let near = sweep.grown(limit.sqrt() * margin);
        let mut seats = SmallVec::new();
        scene.for_each_in(&ShiftBox { min: spot, max: spot }.sweep(&near), |point, _| {
            if self.seats.len() > MOST_SEATS
                || squared_range(complex(spot.offset_from(point)), half).0 >= limit
            {
                return;
            }
            seats.push(self.seats.iter().position(|seat| seat.0 == *point).unwrap_or_else(|| {
                let copies = match self.problem.partners {
                    Partners::OneToOne => scene.census(&Cuboid::at(*point)).count,
                    Partners::Nearest => MOST_TERMS,
                };
                self.seats.push((*point, copies));
                self.seats.len() - 1
            }));
        });
        seats.sort_unstable();
        seats.dedup();
        (self.seats.len() <= MOST_SEATS).then_some(Term { spot, arm, seats })
    }

    /// Whether `paid` and any choice for `terms` reach the threshold. Equal terms choose in order,
    /// with no seat last, so the first takes none before its choice number `first`.
    fn reach(&mut self, terms: &[Term<D>], first: usize, paid: Bowl) -> bool {
        let rounding = self.problem.rounding();
        self.steps += 1;
        // The terms that are still to choose add nothing negative.
        if paid.fixed * (1.0 - rounding) >= self.threshold
            || paid.weight > 1.0 && paid.bound(self.room, rounding) >= self.threshold
        {
            return true;
        }
        let Some((term, rest)) = terms.split_first() else {
            return paid.weight <= 1.0 && paid.bound(self.room, rounding) >= self.threshold
                || (self.excuses)(&paid);
        };
        let has_twin =
            rest.first().is_some_and(|next| next.spot == term.spot && next.arm == term.arm);
        (first..=term.seats.len()).all(|choice| {
            let (mut paid, first) = (paid, if has_twin { choice } else { 0 });
            match term.seats.get(choice) {
                _ if self.steps > MOST_STEPS => false,
                Some(&seat) if self.seats[seat].1 == 0 => true,
                Some(&seat) => {
                    paid.add_term(
                        1.0,
                        term.arm,
                        complex(term.spot.offset_from(&self.seats[seat].0)),
                    );
                    self.seats[seat].1 -= 1;
                    let reached = self.reach(rest, first, paid);
                    self.seats[seat].1 += 1;
                    reached
                }
                None => self.reach(rest, first, paid + Bowl::constant(self.problem.limit)),
            }
        })
    }
}
