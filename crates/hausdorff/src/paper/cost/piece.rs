//! Exact pieces and their lowest points.

use std::cmp::Ordering;

use crate::paper::number::{Ratio, Surd};
use crate::paper::problem::Xy;

type Vector = [Ratio; 2];

fn minus(a: &Vector, b: &Vector) -> Vector {
    [&a[0] - &b[0], &a[1] - &b[1]]
}

fn dot(a: &Vector, b: &Vector) -> Ratio {
    &a[0] * &b[0] + &a[1] * &b[1]
}

fn squared_distance(a: &Vector, b: &Vector) -> Ratio {
    let gap = minus(a, b);
    dot(&gap, &gap)
}

/// The line of translations `origin + position · direction`.
#[derive(Clone, Debug)]
pub(crate) struct Track {
    origin: Vector,
    direction: Vector,
    rough_origin: Xy,
    unit: Xy,
}

impl Track {
    /// `direction` must not be zero.
    pub(crate) fn new(origin: Vector, direction: Xy) -> Self {
        let length = direction[0].hypot(direction[1]);
        Self {
            rough_origin: origin.each_ref().map(Ratio::to_f64),
            unit: direction.map(|x| x / length),
            direction: direction.map(Ratio::from),
            origin,
        }
    }

    /// The translations with this x, going up.
    pub(crate) fn vertical(x: Ratio) -> Self {
        Self::new([x, Ratio::from(0.0)], [0.0, 1.0])
    }

    /// The rounded origin, and the direction scaled to length 1.
    #[inline]
    pub(super) fn rough(&self) -> (Xy, Xy) {
        (self.rough_origin, self.unit)
    }

    pub(crate) fn origin(&self) -> &Vector {
        &self.origin
    }

    pub(crate) fn direction(&self) -> Xy {
        self.direction.each_ref().map(Ratio::to_f64)
    }

    /// The position of the point of the track that is nearest to `point`.
    pub(crate) fn position(&self, point: &Vector) -> Ratio {
        dot(&minus(point, &self.origin), &self.direction) / dot(&self.direction, &self.direction)
    }

    /// Positive for a point to the right of the track, and negative for one to its left.
    pub(crate) fn to_the_right(&self, point: &Vector) -> Ratio {
        let [x, y] = minus(point, &self.origin);
        x * &self.direction[1] - y * &self.direction[0]
    }
}

/// The function `count·|t − apex|² + height`.
#[derive(Clone, Debug)]
pub(crate) struct Bowl {
    pub(crate) count: Ratio,
    pub(crate) apex: Vector,
    pub(crate) height: Ratio,
}

impl Bowl {
    fn at(&self, translation: &Vector) -> Ratio {
        &self.count * squared_distance(translation, &self.apex) + &self.height
    }

    /// The bowl that agrees with this one on `track`, and has its apex there.
    fn on(&self, track: &Track) -> Self {
        let position = track.position(&self.apex);
        let apex = [0, 1].map(|axis| &track.origin[axis] + &position * &track.direction[axis]);
        Self { count: self.count.clone(), height: self.at(&apex), apex }
    }
}

/// One bowl, or the larger of two.
#[derive(Clone, Debug)]
pub(crate) struct Piece {
    first: Bowl,
    second: Option<Bowl>,
}

impl Piece {
    pub(super) fn new(first: Bowl, second: Option<Bowl>) -> Self {
        Self { first, second }
    }

    pub(crate) fn bowls(&self) -> impl Iterator<Item = &Bowl> {
        [&self.first].into_iter().chain(&self.second)
    }

    /// The piece that agrees with this one on `track`, and has its bottom there.
    pub(crate) fn on(&self, track: &Track) -> Self {
        Self::new(self.first.on(track), self.second.as_ref().map(|bowl| bowl.on(track)))
    }

    pub(crate) fn bottom(&self) -> Bottom {
        let Some(second) = &self.second else {
            return Bottom::at_apex(&self.first, Ratio::from(0.0));
        };
        for (upper, lower) in [(&self.first, second), (second, &self.first)] {
            let below = lower.at(&upper.apex);
            if below <= upper.height {
                return Bottom::at_apex(upper, below);
            }
        }
        Bottom::at_crossing(&self.first, second)
    }
}

/// The lowest point of a piece. It lies `share` of the way from one apex to another.
#[derive(Clone, Debug)]
pub(crate) struct Bottom {
    pub(crate) cost: Surd,
    /// The sum of all terms, which is more than the cost if the piece has two bowls.
    pub(crate) total: Surd,
    ends: [Vector; 2],
    share: Surd,
}

impl Bottom {
    /// The apex of `bowl`, where any other bowl has the value `other`.
    fn at_apex(bowl: &Bowl, other: Ratio) -> Self {
        Self {
            cost: bowl.height.clone().into(),
            total: (other + &bowl.height).into(),
            ends: [bowl.apex.clone(), bowl.apex.clone()],
            share: Ratio::from(0.0).into(),
        }
    }

    /// Each bowl is the lower one at its own apex, so they cross once between the two apexes. There
    /// their gradients are opposite, and no direction lowers both.
    fn at_crossing(a: &Bowl, b: &Bowl) -> Self {
        let gap = squared_distance(&a.apex, &b.apex);
        // a.count·s² + a.height/gap = b.count·(1 − s)² + b.height/gap for the share s, or
        // excess·s² + 2·b.count·s = lead.
        let excess = &a.count - &b.count;
        let lead = (&b.height - &a.height) / &gap + &b.count;
        let (rise, twice) = (&a.count * gap, &b.count * Ratio::from(2.0));
        let (share, cost): (Surd, Surd) = if excess.sign().is_eq() {
            let share = lead / twice;
            (share.clone().into(), (rise * share.square() + &a.height).into())
        } else {
            let share = Surd::sqrt(b.count.square() + &excess * &lead)
                .affine(&(Ratio::from(1.0) / &excess), &-(&b.count / &excess));
            // The equation turns the square of the share into a linear expression.
            let factor = rise / excess;
            let cost = share.affine(&-(&factor * twice), &(factor * lead + &a.height));
            (share, cost)
        };
        let total = cost.affine(&Ratio::from(2.0), &Ratio::from(0.0));
        Self { cost, total, ends: [a.apex.clone(), b.apex.clone()], share }
    }

    /// The value of an affine function of the translation.
    pub(crate) fn measure(&self, function: impl Fn(&Vector) -> Ratio) -> Surd {
        let [from, to] = self.ends.each_ref().map(function);
        self.share.affine(&(to - &from), &from)
    }

    pub(crate) fn component(&self, axis: usize) -> Surd {
        self.measure(|translation| translation[axis].clone())
    }

    /// A number that the root of the cost does not exceed.
    pub(crate) fn ceiling(&self) -> f64 {
        self.cost.to_f64().sqrt() * (1.0 + 4.0 * f64::EPSILON)
    }

    /// By cost, then by x, then by y.
    pub(crate) fn cmp_place(&self, other: &Self) -> Ordering {
        let along = |axis| self.component(axis).cmp(&other.component(axis));
        self.cost.cmp(&other.cost).then_with(|| along(0)).then_with(|| along(1))
    }

    /// At one translation the least total wins, because only it pairs the terms of the lower bowl
    /// with their nearest sites too.
    pub(crate) fn beats(&self, other: &Self) -> bool {
        self.cmp_place(other).then_with(|| self.total.cmp(&other.total)).is_lt()
    }
}
