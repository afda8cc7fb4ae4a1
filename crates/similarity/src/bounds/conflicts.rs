//! The corner bound, for terms that want the same scene point under the one-to-one rule.
//!
//! Any set of terms may be assigned on its own while the rest take their nearest neighbours: that
//! only drops constraints. Nothing is lost if the set takes no point that one of the rest wants.

use shiftmatch_assignment::sparse::UNPAIRED;

use super::matchings::all_reach;
use super::{Shortlists, Survey, survey};
use crate::Partners;
use crate::bowl::Bowl;
use crate::pairing::{Pairing, Posed};
use crate::place::Step;
use crate::problem::Problem;
use crate::region::Room;

/// After so many attempts to close the set of terms in conflict, it is all of them.
const CLOSING_ROUNDS: usize = 3;

/// The rows of a survey's lists that are assigned together.
struct Conflicts {
    /// Each listed slot and its row, in order.
    claims: Vec<(u32, u32)>,
    is_in: Vec<bool>,
}

impl Conflicts {
    /// The rows that share a slot, or that have too many to tell.
    fn new(lists: &Shortlists) -> Self {
        let rows = 0..lists.len();
        let claims_of = |row: usize| lists.row(row).1.iter().map(move |&slot| (slot, row as u32));
        let mut claims: Vec<_> = rows.clone().flat_map(claims_of).collect();
        claims.sort_unstable();
        let mut is_in: Vec<_> = rows.map(|row| lists.row(row).1.is_empty()).collect();
        for shared in claims.chunk_by(|a, b| a.0 == b.0).filter(|claims| claims.len() > 1) {
            shared.iter().for_each(|&(_, row)| is_in[row as usize] = true);
        }
        Self { claims, is_in }
    }

    /// Takes in the rows that want a partner of `pairing`, and says whether any was new.
    fn take_in_rivals(&mut self, pairing: &Pairing) -> bool {
        let mut grew = false;
        for slot in &pairing.partners {
            if let Ok(claim) = self.claims.binary_search_by_key(slot, |claim| claim.0) {
                grew |= !std::mem::replace(&mut self.is_in[self.claims[claim].1 as usize], true);
            }
        }
        grew
    }
}

/// The result of one attempt with a set of terms.
enum Attempt {
    /// The bound reaches the threshold.
    Closed,
    /// It does not. This is the cost of the best partners at the middle, if they were found.
    Open(Option<Bowl>),
    /// The set has grown.
    Again,
}

/// Holds a survey to the one-to-one rule. Returns `None` if the bound then reaches `threshold`, and
/// otherwise the cost of the best partners at the middle, unless the search was stopped.
pub(crate) fn settle_conflicts<const D: usize>(
    problem: &Problem<D>,
    room: &Room<D>,
    survey: &mut Survey,
    threshold: f64,
) -> Option<Option<Bowl>> {
    let mut conflicts = Conflicts::new(&survey.lists);
    if !conflicts.is_in.contains(&true) {
        return Some(Some(survey.nearest));
    }
    survey.is_uniform = false;
    for round in 1.. {
        match attempt(problem, room, survey, &mut conflicts, threshold) {
            Attempt::Closed => break,
            Attempt::Open(matching) => return Some(matching),
            Attempt::Again if round >= CLOSING_ROUNDS => conflicts.is_in.fill(true),
            Attempt::Again => {}
        }
    }
    None
}

fn attempt<const D: usize>(
    problem: &Problem<D>,
    room: &Room<D>,
    whole: &mut Survey,
    conflicts: &mut Conflicts,
    threshold: f64,
) -> Attempt {
    let (lists, rounding, corners) = (&whole.lists, problem.rounding(), room.corners());
    let terms = lists.terms().zip(&conflicts.is_in).filter(|(_, is_in)| **is_in);
    let posed = Posed::new(problem, &room.pose, terms.map(|(term, _)| term));
    let Some(rest) = survey(problem, room, &lists.without(&conflicts.is_in), threshold) else {
        return Attempt::Closed;
    };

    // The root of a cost is the length of a vector of distances, so it changes by no more than the
    // root of the summed squares of the motions.
    let motion = Bowl::of_motion(posed.arms.iter().copied());
    let sag = motion.sag(room.reach().lengths());
    let farthest = corners.iter().map(|corner| motion.curve(corner)).fold(0.0, f64::max);
    let farthest = (farthest + rounding * sag).sqrt();
    let needed = ((threshold - rest.bound).sqrt() + farthest).powi(2) * (1.0 + 8.0 * rounding);
    let middle = posed.pair(&Step::default(), Partners::OneToOne, needed);
    let least = ((middle.least * (1.0 - rounding)).sqrt() - farthest).max(0.0).powi(2);
    whole.bound = whole.bound.max((rest.bound + least) * (1.0 - f64::EPSILON));
    if whole.bound >= threshold {
        return Attempt::Closed;
    }
    if !middle.is_best {
        return Attempt::Open(None);
    }
    if conflicts.take_in_rivals(&middle) {
        return Attempt::Again;
    }

    // The cost less that of these partners, and less the motion of the terms that they leave out,
    // is concave. So it is lowest at a corner.
    let matching = posed.bowl(&middle.partners);
    let left_out = posed.arms.iter().zip(&middle.partners).filter(|(_, slot)| **slot == UNPAIRED);
    let left_out = Bowl::of_motion(left_out.map(|(&arm, _)| arm));
    let model = matching + left_out;
    let lowest = (rest.floor + model).bound(room, rounding);
    let open = Attempt::Open(Some(rest.nearest + matching));
    if lowest < threshold {
        return open;
    }
    // That motion is a loss which never ends along a level valley.
    if left_out.weight > 0.0 && all_reach(problem, room, lists, threshold, &mut |_| false) {
        return Attempt::Closed;
    }
    for corner in &corners {
        let pairing = posed.pair(corner, Partners::OneToOne, f64::INFINITY);
        let margin = rounding * (pairing.least + model.fixed + model.squares + 2.0 * sag);
        if lowest + (pairing.least - model.at(corner)) - margin < threshold {
            return if conflicts.take_in_rivals(&pairing) { Attempt::Again } else { open };
        }
    }
    Attempt::Closed
}
