//! The point where two boundary lines meet, in a plane with a frame at infinity.
//!
//! Clipping starts from the square `|x|, |y| ≤ R`, where R stands for a number larger than any
//! that matters. Every polygon is then closed, and a sign is that of a polynomial of degree one
//! in R: the factor of R decides, and the constant breaks a tie.

use crate::exact::Number;

/// The half-plane `a·x + b·y + c ≥ 0`, or `a·x + b·y + R ≥ 0` for a side of the frame.
pub(super) struct Boundary<'a, T> {
    pub(super) coefficients: &'a [T; 3],
    pub(super) is_frame: bool,
}

/// The inner normals of the frame, counter-clockwise from its bottom side.
pub(super) const FRAME: [[f64; 3]; 4] =
    [[0.0, 1.0, 0.0], [-1.0, 0.0, 0.0], [0.0, -1.0, 0.0], [1.0, 0.0, 0.0]];

/// The point `(near + R·far) / near[2]`, whose divisor is positive.
#[derive(Clone, Debug)]
pub(super) struct Corner<T> {
    pub(super) near: [T; 3],
    /// `None` for a true vertex.
    pub(super) far: Option<[T; 2]>,
}

impl<T: Number> Corner<T> {
    /// Where the boundary turns left from `before` into `after`. Because it turns left, the cross
    /// product of the two normals, which is the divisor, is positive.
    #[inline]
    pub(super) fn between(before: Boundary<T>, after: Boundary<T>) -> Self {
        let ([a, b, c], [d, e, f]) = (before.coefficients, after.coefficients);
        let minor = |p: &T, q: &T, r: &T, s: &T| p.clone() * q - r.clone() * s;
        let far = match (before.is_frame, after.is_frame) {
            (false, false) => None,
            (false, true) => Some([b.clone(), -a.clone()]),
            (true, false) => Some([-e.clone(), d.clone()]),
            (true, true) => Some([b.clone() - e, d.clone() - a]),
        };
        Self { near: [minor(b, f, c, e), minor(c, d, a, f), minor(a, e, b, d)], far }
    }

    /// The factor of R in the value of `line` here, if the corner is on the frame.
    #[inline]
    pub(super) fn far_value(&self, line: &[T; 3]) -> Option<T> {
        self.far.as_ref().map(|[x, y]| x.clone() * &line[0] + y.clone() * &line[1])
    }

    /// The constant in the value of `line` here.
    #[inline]
    pub(super) fn near_value(&self, line: &[T; 3]) -> T {
        let [x, y, w] = &self.near;
        x.clone() * &line[0] + y.clone() * &line[1] + w.clone() * &line[2]
    }
}
