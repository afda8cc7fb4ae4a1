//! The exact cost of one matching as a function of the translation.

use std::cmp::Ordering;

use shiftmatch_geometry::exact::{Exact, Number};

use super::{Line, Ratio, Xy};

/// The function `count·|t|² − 2·t·sum + squares`, where `sum` adds up the vectors from the pattern
/// points to their partners, and `squares` their squared lengths.
#[derive(Clone, Debug)]
pub(crate) struct Paraboloid {
    count: f64,
    sum: [Exact; 2],
    squares: Exact,
}

fn dot(p: &[Exact], q: &[Exact]) -> Exact {
    &p[0] * &q[0] + &p[1] * &q[1]
}

impl Paraboloid {
    pub(super) fn new(pairs: impl Iterator<Item = (Xy, Xy)>) -> Self {
        let mut total = Self { count: 0.0, sum: [Exact::ZERO; 2], squares: Exact::ZERO };
        for (from, to) in pairs {
            total.count += 1.0;
            for axis in 0..2 {
                let gap = Exact::difference(to[axis], from[axis]);
                total.squares += &(&gap * &gap);
                total.sum[axis] += &gap;
            }
        }
        total
    }

    pub(crate) fn cost_at(&self, translation: Xy) -> Exact {
        let t = translation.map(Exact::from);
        dot(&t, &t) * Exact::from(self.count) - dot(&t, &self.sum).scaled(1) + &self.squares
    }

    /// One coordinate of the lowest point.
    pub(crate) fn exact_apex(&self, axis: usize) -> Ratio {
        Ratio::new(self.sum[axis].clone(), self.count.into())
    }

    pub(crate) fn apex(&self) -> Xy {
        [0, 1].map(|axis| self.exact_apex(axis).to_f64())
    }

    /// Orders apexes by x and then y. No two regions share one: their costs would differ by a
    /// constant.
    pub(crate) fn compare_apexes(&self, other: &Self) -> Ordering {
        self.sum.cmp(&other.sum)
    }

    /// The cost at the apex.
    pub(crate) fn height(&self) -> Ratio {
        let count = Exact::from(self.count);
        Ratio::new(&self.squares * &count - dot(&self.sum, &self.sum), count)
    }

    /// The line on which the two cost the same, with this one the cheaper on its left.
    pub(crate) fn bisector(&self, other: &Self) -> Line {
        let [a, b] = [0, 1].map(|axis| &self.sum[axis] - &other.sum[axis]);
        Line([a, b, (&other.squares - &self.squares).scaled(-1)])
    }

    /// The one point where three cost the same. Their apexes are not collinear.
    pub(crate) fn meeting_point(&self, second: &Self, third: &Self) -> Xy {
        let (Line([a, b, c]), Line([d, e, f])) = (self.bisector(second), self.bisector(third));
        let divisor = &a * &e - &b * &d;
        [&b * &f - &c * &e, &c * &d - &a * &f].map(|scaled| scaled.quotient(&divisor))
    }

    /// The value of `line` at the apex, times `count`. It is positive on the left.
    pub(crate) fn apex_offset(&self, Line(line): &Line) -> Exact {
        dot(line, &self.sum) + &line[2] * Exact::from(self.count)
    }

    /// The point of `line` that is nearest to the apex, and so has the least cost.
    pub(crate) fn foot(&self, line: &Line) -> Xy {
        let (offset, norm) = (self.apex_offset(line), dot(&line.0, &line.0));
        let divisor = &norm * Exact::from(self.count);
        [0, 1].map(|axis| (&self.sum[axis] * &norm - &line.0[axis] * &offset).quotient(&divisor))
    }

    /// The cost at the foot: the height, and `count` times the squared distance from the apex.
    pub(crate) fn least_on(&self, line: &Line) -> Ratio {
        let (height, norm) = (self.height(), dot(&line.0, &line.0));
        let numerator = height.numerator * &norm + self.apex_offset(line).square();
        Ratio::new(numerator, height.denominator * norm)
    }
}
