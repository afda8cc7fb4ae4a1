//! Where a line meets the bisectors, in exact order.
//!
//! Every [`Line`] is moved to its right by an infinitesimal distance. It then passes through no
//! vertex and runs along no edge, so degenerate input needs no cases of its own.

use std::cell::OnceCell;
use std::cmp::Ordering;

use shiftmatch_geometry::exact::{Exact, Filtered, Number, sign};

use crate::paper::cost::Track;
use crate::paper::number::{Ratio, ordered_by_cmp};
use crate::paper::problem::{Layer, Term, Xy};

#[inline]
fn dot<T: Number>([x, y]: &[T; 2], other: &[T; 2]) -> T {
    x.clone() * &other[0] + y.clone() * &other[1]
}

/// The translations at which two sites are equally near for a term.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bisector<'a> {
    pub(super) layer: &'a Layer,
    pub(super) term: Term,
    pub(super) from: u32,
    pub(super) to: u32,
}

impl Bisector<'_> {
    pub(super) fn reversed(self) -> Self {
        Self { from: self.to, to: self.from, ..self }
    }

    /// The normal, which points to the side of `to`.
    #[inline]
    fn normal<T: Number>(&self) -> [T; 2] {
        let (from, to) = (self.layer.site(self.from), self.layer.site(self.to));
        [T::difference(to[0], from[0]), T::difference(to[1], from[1])]
    }

    /// Twice the translation that takes the query to the midpoint of the sites.
    #[inline]
    fn doubled_middle<T: Number>(&self) -> [T; 2] {
        let (from, to) = (self.layer.site(self.from), self.layer.site(self.to));
        let query = self.layer.query(self.term.query);
        let along = |i: usize| T::difference(from[i], query[i]) + T::difference(to[i], query[i]);
        [along(0), along(1)]
    }

    /// Whether the side of `to` is the upper one or, if the bisector is vertical, the right one.
    pub(super) fn faces_up(&self) -> bool {
        let (from, to) = (self.layer.site(self.from), self.layer.site(self.to));
        (to[1], to[0]) > (from[1], from[0])
    }

    /// The cross product of the normals.
    fn turn<T: Number>(&self, other: &Self) -> T {
        let ([x, y], [other_x, other_y]) = (self.normal::<T>(), other.normal::<T>());
        x * other_y - y * other_x
    }

    /// The x at which this meets a bisector that is not parallel to it.
    pub(super) fn meets_at(&self, other: &Self) -> Ratio {
        let (first, second) = (self.normal::<Exact>(), other.normal::<Exact>());
        let numerator = dot(&first, &self.doubled_middle()) * &second[1]
            - dot(&second, &other.doubled_middle()) * &first[1];
        Ratio::new(numerator, self.turn::<Exact>(other).scaled(1))
    }
}

/// A directed line of translations, moved infinitesimally to its right.
#[derive(Debug)]
pub(crate) struct Line {
    /// Twice a point on the line is `doubled / weight`, with a positive weight.
    doubled: [Exact; 2],
    weight: Exact,
    direction: [Exact; 2],
    rough_doubled: [Filtered; 2],
    rough_direction: [Filtered; 2],
}

impl Line {
    pub(crate) fn along(track: &Track) -> Self {
        let [(x, under_x), (y, under_y)] = track.origin().each_ref().map(Ratio::parts);
        Self {
            doubled: [(x * under_y).scaled(1), (y * under_x).scaled(1)],
            weight: under_x * under_y,
            direction: track.direction().map(Exact::from),
            rough_doubled: track.origin().each_ref().map(|x| x.to_filtered() + x.to_filtered()),
            rough_direction: track.direction().map(Filtered::from),
        }
    }

    /// The line along `bisector` that has the side of `to` on its right.
    pub(super) fn beside(bisector: &Bisector<'_>) -> Self {
        fn turned<T: Number>([x, y]: [T; 2]) -> [T; 2] {
            [-y, x]
        }
        Self {
            doubled: bisector.doubled_middle(),
            weight: Exact::from(1.0),
            direction: turned(bisector.normal()),
            rough_doubled: bisector.doubled_middle(),
            rough_direction: turned(bisector.normal()),
        }
    }

    /// `Greater` if the line leads to the side of `to`, and `Equal` if it is parallel.
    #[inline]
    pub(super) fn heading(&self, bisector: &Bisector<'_>) -> Ordering {
        let rough = dot(&bisector.normal(), &self.rough_direction);
        rough.sign().unwrap_or_else(|| dot(&bisector.normal(), &self.direction).sign())
    }

    /// How much farther `to` is than `from` at the line's own point, in squared distance.
    #[inline]
    fn rough_margin(&self, bisector: &Bisector<'_>) -> Filtered {
        let ([x, y], [origin_x, origin_y]) =
            (bisector.doubled_middle::<Filtered>(), self.rough_doubled);
        dot(&bisector.normal(), &[x - origin_x, y - origin_y])
    }

    /// The same times the weight.
    fn margin(&self, bisector: &Bisector<'_>) -> Exact {
        let normal = bisector.normal();
        dot(&normal, &bisector.doubled_middle()) * &self.weight - dot(&normal, &self.doubled)
    }

    /// Where a parallel line runs before it is moved: `Greater` on the side of `from`, `Equal` on
    /// the bisector.
    pub(super) fn clearance(&self, bisector: &Bisector<'_>) -> Ordering {
        self.rough_margin(bisector).sign().unwrap_or_else(|| self.margin(bisector).sign())
    }

    /// Whether the side of `to` of a parallel bisector is its right side, seen along the line.
    pub(super) fn leans_across(&self, bisector: &Bisector<'_>) -> bool {
        let [x, y] = bisector.normal::<Exact>();
        x * &self.direction[1] > y * &self.direction[0]
    }

    /// The heading must be `Greater`.
    #[inline]
    pub(super) fn crossing<'a>(&'a self, bisector: Bisector<'a>) -> Crossing<'a> {
        let rate = dot(&bisector.normal(), &self.rough_direction);
        let rough = self.rough_margin(&bisector).quotient(rate);
        Crossing { line: self, bisector, rough, exact: OnceCell::new() }
    }
}

/// The place on a line where a term changes its site. Crossings are ordered along the moved line,
/// so two are equal only if their bisectors coincide.
#[derive(Clone, Debug)]
pub(crate) struct Crossing<'a> {
    line: &'a Line,
    pub(super) bisector: Bisector<'a>,
    /// Twice the position.
    rough: Filtered,
    /// Twice the position, times the weight of the line.
    exact: OnceCell<Box<Ratio>>,
}

impl Crossing<'_> {
    fn exact(&self) -> &Ratio {
        self.exact.get_or_init(|| {
            let rate = dot(&self.bisector.normal(), &self.line.direction);
            Box::new(Ratio::new(self.line.margin(&self.bisector), rate))
        })
    }

    /// The position on the line, in units of its direction.
    pub(crate) fn position(&self) -> f64 {
        (self.exact() / Ratio::from(self.line.weight.clone().scaled(1))).to_f64()
    }

    /// Roughly the translation at the crossing.
    pub(super) fn rough_place(&self) -> Xy {
        let Line { rough_doubled, rough_direction, .. } = self.line;
        [0, 1].map(|axis| (rough_doubled[axis] + self.rough * rough_direction[axis]).value() / 2.0)
    }

    /// The order along the line before it is moved.
    #[inline]
    pub(crate) fn cmp_position(&self, other: &Self) -> Ordering {
        (self.rough - other.rough).sign().unwrap_or_else(|| self.exact().cmp(other.exact()))
    }
}

impl Ord for Crossing<'_> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        // To the right of a common point, the bisector whose normal is turned further to the right
        // is met first.
        self.cmp_position(other).then_with(|| sign!(T => other.bisector.turn::<T>(&self.bisector)))
    }
}

ordered_by_cmp!(Crossing<'_>);
