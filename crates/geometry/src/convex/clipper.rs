//! A convex polygon that is cut down by one half-plane after another.

use std::cell::{Cell, LazyCell, OnceCell};
use std::cmp::Ordering;

use smallvec::SmallVec;

use super::corner::{Boundary, Corner, FRAME};
use crate::exact::{Exact, Filtered};

/// Half-planes `a·x + b·y + c ≥ 0` under keys of the caller's choice, with `(a, b) ≠ (0, 0)`.
pub trait Lines {
    /// Approximates `[a, b, c]`.
    fn filtered(&self, key: usize) -> [Filtered; 3];

    /// The same numbers exactly. They are asked for only in a close call.
    fn exact(&self, key: usize) -> [Exact; 3];
}

/// What one half-plane did to the polygon.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clip {
    /// It holds the whole polygon.
    Unchanged,
    /// It cut off a part.
    Cut,
    /// It would leave no interior. The polygon stays as it was.
    Empty,
}

/// A convex polygon with an interior. Its sides run counter-clockwise, and corner `i` is where
/// side `i` starts. Where the polygon is unbounded, it is closed by sides of a frame at infinity.
#[derive(Debug)]
pub struct Clipper {
    sides: Vec<Side>,
    exact_signs: Cell<u64>,
}

#[derive(Debug)]
struct Side {
    /// `None` on the frame.
    key: Option<usize>,
    line: [Filtered; 3],
    is_shared: bool,
    start: Corner<Filtered>,
    exact_start: OnceCell<Box<Corner<Exact>>>,
}

impl Side {
    fn new(key: Option<usize>, line: [Filtered; 3], before: Boundary<Filtered>) -> Self {
        let own = Boundary { coefficients: &line, is_frame: key.is_none() };
        let start = Corner::between(before, own);
        Self { key, line, is_shared: false, start, exact_start: OnceCell::new() }
    }

    fn boundary(&self) -> Boundary<'_, Filtered> {
        Boundary { coefficients: &self.line, is_frame: self.key.is_none() }
    }
}

impl Clipper {
    /// The whole plane.
    pub fn plane() -> Self {
        let frame = FRAME.map(|line| line.map(Filtered::from));
        let mut sides = Vec::with_capacity(8);
        sides.extend((0..4).map(|side| {
            let before = Boundary { coefficients: &frame[(side + 3) % 4], is_frame: true };
            Side::new(None, frame[side], before)
        }));
        Self { sides, exact_signs: Cell::new(0) }
    }

    /// Intersects the polygon with one half-plane, in time linear in the number of sides.
    pub fn clip(&mut self, lines: &impl Lines, key: usize) -> Clip {
        let line = lines.filtered(key);
        let signs = self.corner_signs(lines, &line, || lines.exact(key));
        let count = signs.len();
        let after = |side: usize| if side + 1 == count { 0 } else { side + 1 };
        if !signs.contains(&Ordering::Less) {
            let along = (0..count).find(|&i| signs[i].is_eq() && signs[after(i)].is_eq());
            if let Some(side) = along {
                self.sides[side].is_shared = true;
            }
            return Clip::Unchanged;
        }
        // The corners strictly inside are consecutive. The sides that touch one of them stay.
        let Some(first) = (0..count).find(|&i| signs[i].is_le() && signs[after(i)].is_gt()) else {
            return Clip::Empty;
        };
        let kept = signs.iter().filter(|sign| sign.is_gt()).count() + 1;
        self.sides.rotate_left(first);
        self.sides.truncate(kept);
        let new = Side::new(Some(key), line, self.sides[kept - 1].boundary());
        let first = &mut self.sides[0];
        first.start = Corner::between(new.boundary(), first.boundary());
        first.exact_start.take();
        self.sides.push(new);
        Clip::Cut
    }

    /// The exact sign of `a·x + b·y + c` at each corner, given `[a, b, c]` in both forms.
    pub fn corner_signs(
        &self,
        lines: &impl Lines,
        line: &[Filtered; 3],
        exact: impl FnOnce() -> [Exact; 3],
    ) -> SmallVec<[Ordering; 16]> {
        let exact = LazyCell::new(exact);
        let sign = |(index, side): (usize, &Side)| {
            let filtered = match side.start.far_value(line).map(Filtered::sign) {
                None | Some(Some(Ordering::Equal)) => side.start.near_value(line).sign(),
                Some(far) => far,
            };
            filtered.unwrap_or_else(|| self.exact_sign(lines, index, &exact))
        };
        self.sides.iter().enumerate().map(sign).collect()
    }

    #[cold]
    fn exact_sign(&self, lines: &impl Lines, index: usize, line: &[Exact; 3]) -> Ordering {
        self.exact_signs.set(self.exact_signs.get() + 1);
        let corner = self.exact_corner(lines, index);
        let far = corner.far_value(line).map_or(Ordering::Equal, |value| value.sign());
        far.then_with(|| corner.near_value(line).sign())
    }

    fn exact_corner(&self, lines: &impl Lines, index: usize) -> &Corner<Exact> {
        self.sides[index].exact_start.get_or_init(|| {
            let sides = [&self.sides[self.before(index)], &self.sides[index]];
            let exact = sides.map(|side| match side.key {
                Some(key) => lines.exact(key),
                None => side.line.map(|number| Exact::from(number.value())),
            });
            let [before, own] = [0, 1]
                .map(|i| Boundary { coefficients: &exact[i], is_frame: sides[i].key.is_none() });
            Box::new(Corner::between(before, own))
        })
    }

    /// The number of sides, those of the frame included.
    pub fn side_count(&self) -> usize {
        self.sides.len()
    }

    /// The side that ends where `side` starts.
    pub fn before(&self, side: usize) -> usize {
        side.checked_sub(1).unwrap_or(self.sides.len() - 1)
    }

    /// The side that starts where `side` ends.
    pub fn after(&self, side: usize) -> usize {
        if side + 1 == self.sides.len() { 0 } else { side + 1 }
    }

    /// The half-plane that made a side, or `None` on the frame.
    pub fn key(&self, side: usize) -> Option<usize> {
        self.sides[side].key
    }

    /// The sides that are not on the frame, each with its key, counter-clockwise. If the polygon
    /// is unbounded, the first comes in from infinity.
    pub fn edges(&self) -> impl Iterator<Item = (usize, usize)> + Clone {
        let count = self.sides.len();
        let first = self.sides.iter().position(|side| side.key.is_none()).unwrap_or(0);
        (first..count).chain(0..first).filter_map(|side| Some((side, self.key(side)?)))
    }

    /// Whether a later half-plane had the same boundary as this side.
    pub fn is_shared(&self, side: usize) -> bool {
        self.sides[side].is_shared
    }

    /// Roughly where a side starts, or `None` on the frame.
    pub fn rough_vertex(&self, side: usize) -> Option<[f64; 2]> {
        let Corner { near: [x, y, w], far } = &self.sides[side].start;
        far.is_none().then(|| [x.value() / w.value(), y.value() / w.value()])
    }

    /// Where a side starts, as `[w·x, w·y, w]` with `w > 0`, or `None` on the frame.
    pub fn exact_vertex(&self, lines: &impl Lines, side: usize) -> Option<&[Exact; 3]> {
        self.sides[side].start.far.is_none().then(|| &self.exact_corner(lines, side).near)
    }

    /// The lower and upper corner of a box that holds the polygon. It may be infinite.
    pub fn bounds(&self) -> [[f64; 2]; 2] {
        let (mut low, mut high) = ([f64::INFINITY; 2], [f64::NEG_INFINITY; 2]);
        for Side { start, .. } in &self.sides {
            for axis in 0..2 {
                let far = start.far.map_or(Some(Ordering::Equal), |far| far[axis].sign());
                if far == Some(Ordering::Equal) {
                    let coordinate = start.near[axis].quotient(start.near[2]);
                    low[axis] = low[axis].min(coordinate.lower());
                    high[axis] = high[axis].max(coordinate.upper());
                }
                if far.is_none_or(Ordering::is_lt) {
                    low[axis] = f64::NEG_INFINITY;
                }
                if far.is_none_or(Ordering::is_gt) {
                    high[axis] = f64::INFINITY;
                }
            }
        }
        [low, high]
    }

    /// How many signs have needed exact arithmetic.
    pub fn exact_signs(&self) -> u64 {
        self.exact_signs.get()
    }
}
