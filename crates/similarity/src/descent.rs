//! Iterative closest point: pair, move to where those pairs are cheapest, repeat.

use shiftmatch_assignment::sparse::UNPAIRED;
use shiftmatch_search::Counter;

use crate::bowl::{Bottom, Bowl};
use crate::pairing::Posed;
use crate::place::{Place, Pose, Step};
use crate::plane::{Complex, length};
use crate::problem::Problem;
use crate::region::Room;
use crate::sector::Sector;
use crate::{Fit, Pair, Partners};

/// Pairs are measured again from their lowest point until that is within this share of the value
/// where they were measured. The difference then loses no digits.
const SETTLED: f64 = 1e-3;

/// Each time gains about 15 digits.
const MOST_SETTLINGS: usize = 4;

/// A step that moves the points by more than this share of their cost, and gains no more than
/// rounding error, runs along a level valley.
const LONG_STEP: f64 = 1e-6;

/// A step off a tie moves the points by this share of their rms distance.
const NUDGE: f64 = 1e-9;

/// Partners for all terms, at the place where they are cheapest.
#[derive(Clone, Debug)]
pub(crate) struct Landing<const D: usize> {
    pub(crate) pose: Pose<D>,
    pub(crate) cost: f64,
    paired_cost: f64,
    partners: Vec<u32>,
}

impl<const D: usize> Landing<D> {
    pub(crate) fn has_pairs(&self) -> bool {
        self.partners.iter().any(|&slot| slot != UNPAIRED)
    }
}

/// The bottom of `bowl`. In a level valley it keeps the angle and the scale, which would otherwise
/// be chosen by rounding error.
fn nearest_bottom<const D: usize>(bowl: &Bowl, room: &Room<D>) -> Bottom {
    let free = bowl.bottom(room);
    let sag = bowl.sag((length(free.step.turn), 0.0));
    if sag <= LONG_STEP * bowl.squares {
        return free;
    }
    let still = bowl.bottom_in(&Sector::STILL, &room.shifts);
    let noise = 64.0 * f64::EPSILON * (bowl.squares + sag);
    if still.squares <= free.squares + noise { still } else { free }
}

impl<const D: usize> Problem<'_, D> {
    fn posed(&self, pose: &Pose<D>) -> Posed<'_, D> {
        Posed::new(self, pose, 0..self.terms())
    }

    /// One round under `rule`. The partners are the best at `from` unless they reach `ceiling`.
    pub(crate) fn land(&self, from: &Place<D>, rule: Partners, ceiling: f64) -> Landing<D> {
        self.land_beside(Pose::new(*from), &Step::default(), rule, ceiling)
    }

    fn land_beside(&self, pose: Pose<D>, step: &Step, rule: Partners, ceiling: f64) -> Landing<D> {
        self.count(Counter::Iterations, 1);
        let posed = self.posed(&pose);
        let partners = posed.pair(step, rule, ceiling).partners;
        let mut bowl = posed.bowl(&partners);
        let mut landing = Landing { pose, cost: f64::INFINITY, paired_cost: 0.0, partners };
        for _ in 0..MOST_SETTLINGS {
            let room = self.range(pose.place.mirrored).room_around(&landing.pose);
            let bottom = nearest_bottom(&bowl, &room);
            landing.pose = Pose::new(room.place_after(&bottom.step));
            // A far pair can keep the rounded pose from ever settling. The cost must not then pass
            // for lower than it is.
            let is_settled = bowl.squares - bottom.squares <= SETTLED * bottom.squares;
            let doubt = if is_settled { 0.0 } else { self.rounding() * bowl.squares };
            (landing.cost, landing.paired_cost) = (bottom.value + doubt, bottom.squares + doubt);
            if is_settled {
                break;
            }
            bowl = self.posed(&landing.pose).bowl(&landing.partners);
        }
        landing
    }

    /// The next landing, if it has other partners and is lower.
    fn next(&self, landing: &Landing<D>, step: &Step, rule: Partners) -> Option<Landing<D>> {
        if landing.cost == 0.0 || self.monitor.should_stop() {
            return None;
        }
        let next = self.land_beside(landing.pose, step, rule, f64::INFINITY);
        (next.cost < landing.cost && next.partners != landing.partners).then_some(next)
    }

    /// Goes on for up to `rounds` rounds, while the cost falls. It may stall on a tie.
    pub(crate) fn descend(
        &self,
        mut landing: Landing<D>,
        rule: Partners,
        rounds: usize,
    ) -> Landing<D> {
        for _ in 0..rounds {
            let Some(next) = self.next(&landing, &Step::default(), rule) else { break };
            landing = next;
        }
        landing
    }

    /// Descends from `start` to a local minimum, unless time is up first.
    ///
    /// Partners that tie at a landing and are cheapest elsewhere fall along one of the axes, so a
    /// nudge along that finds them, or others that fall faster.
    pub(crate) fn descend_fully(&self, start: &Place<D>) -> Landing<D> {
        let mut landing = self.land(start, self.partners, f64::INFINITY);
        loop {
            landing = self.descend(landing, self.partners, usize::MAX);
            let mut nudges = self.nudges(&landing);
            match nudges.find_map(|nudge| self.next(&landing, &nudge, self.partners)) {
                Some(lower) => landing = lower,
                None => return landing,
            }
        }
    }

    fn nudges(&self, landing: &Landing<D>) -> impl Iterator<Item = Step> + use<D> {
        let shift = NUDGE * (landing.cost / self.terms() as f64).sqrt();
        let turn = shift / (landing.pose.place.scale * self.radius(self.terms()));
        let units = [Complex::new(1.0, 0.0), Complex::new(0.0, 1.0)];
        let shifts = units.map(|unit| Step { shift: unit * shift, ..Step::default() });
        let turns = units.map(|unit| Step { turn: unit * turn, ..Step::default() });
        let turns = turns.into_iter().take(if turn.is_finite() { D } else { 0 });
        shifts
            .into_iter()
            .take(D)
            .chain(turns)
            .flat_map(|step| [step, Step::default().minus(&step)])
    }

    pub(crate) fn fit(&self, landing: &Landing<D>) -> Fit {
        let (pattern, scene) = (self.input.pattern.tree::<D>().indices(), self.scene.indices());
        let pair = |(&index, &slot): (&u32, &u32)| {
            Some(Pair { pattern: index as usize, scene: *scene.get(slot as usize)? as usize })
        };
        let mut pairs: Vec<_> = pattern.iter().zip(&landing.partners).filter_map(pair).collect();
        pairs.sort_unstable();
        let transform = self.transform_of(&landing.pose.place);
        Fit::new(transform.translation(), landing.cost, landing.paired_cost, pairs, None)
            .with_transform(transform)
    }
}
