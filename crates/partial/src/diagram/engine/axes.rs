//! The axes of local coordinates: x and y, or along and across a scene that is near a slanted line.
//!
//! In such a scene all edges are nearly parallel, and in the plain axes every determinant cancels
//! down to its rounding error. Measured across the line, the small differences between the normals
//! keep their digits. With `d` along the line, a normal `n` becomes `(d·n, d×n)` and a point `τ`
//! becomes `(d·τ, d×τ)/|d|²`. That keeps `n·τ` and the orientation, so it changes no answer.

use shiftmatch_geometry::exact::{Exact, Filtered, Number};

use super::Xy;

/// A site is near the line if its distance from it is less than this share of `|d|`.
const THIN: f64 = 1e-8;

#[derive(Debug)]
pub(super) struct Axes {
    /// Two sites, with `d` from the first to the second.
    ends: [Xy; 2],
    /// For each site, `d × (site − first end)`, rounded once. Empty for the plain axes.
    across: Vec<Filtered>,
}

impl Axes {
    /// The axes for sites that are sorted by x. Quartiles ignore stray sites.
    pub(super) fn new(sites: &[Xy]) -> Self {
        let quarter = sites.len() / 4;
        let ends = [sites[quarter], sites[sites.len() - 1 - quarter]];
        let mut axes = Self { ends, across: Vec::new() };
        let [x, y] = axes.direction::<f64>();
        let is_far = |&&site: &&Xy| axes.height::<f64>(site).abs() > THIN * (x * x + y * y);
        if x != 0.0 && y != 0.0 && sites.iter().filter(is_far).count() <= quarter {
            axes.across =
                sites.iter().map(|&site| axes.height::<Exact>(site).to_filtered()).collect();
        }
        axes
    }

    #[inline]
    pub(super) fn are_plain(&self) -> bool {
        self.across.is_empty()
    }

    fn direction<T: Number>(&self) -> [T; 2] {
        [0, 1].map(|axis| T::difference(self.ends[1][axis], self.ends[0][axis]))
    }

    fn height<T: Number>(&self, site: Xy) -> T {
        let offset = [0, 1].map(|axis| T::difference(site[axis], self.ends[0][axis]));
        let [_, across] = self.turn(offset);
        across
    }

    fn turn<T: Number>(&self, [x, y]: [T; 2]) -> [T; 2] {
        let [u, v] = self.direction::<T>();
        [u.clone() * &x + v.clone() * &y, u * y - v * x]
    }

    /// The line `[a, b, c]` in these axes.
    pub(super) fn line<T: Number>(&self, [a, b, c]: [T; 3]) -> [T; 3] {
        let [along, across] = if self.are_plain() { [a, b] } else { self.turn([a, b]) };
        [along, across, c]
    }

    /// The same, and sharper, for a line whose normal is the site `going` minus the site `coming`.
    #[inline]
    pub(super) fn exchange(&self, line: [Filtered; 3], [going, coming]: [u32; 2]) -> [Filtered; 3] {
        if self.are_plain() {
            return line;
        }
        let [along, _, c] = self.line(line);
        [along, self.across[going as usize] - self.across[coming as usize], c]
    }

    /// The point `[w·x, w·y, w]` in these axes.
    pub(super) fn point<T: Number>(&self, [x, y, w]: [T; 3]) -> [T; 3] {
        if self.are_plain() {
            return [x, y, w];
        }
        let [u, v] = self.direction::<T>();
        self.line([x, y, w * (u.square() + v.square())])
    }

    /// A point of these axes in the plain ones.
    pub(super) fn plain<T: Number>(&self, [along, across]: [T; 2]) -> [T; 2] {
        if self.are_plain() {
            return [along, across];
        }
        let [u, v] = self.direction::<T>();
        [along.clone() * &u - across.clone() * &v, along * v + across * u]
    }
}
