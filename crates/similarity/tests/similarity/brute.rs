//! Every matching of a small case, each at its best transform, by plain trigonometry.

use shiftmatch_similarity::{Options, Partners, PointSet, Transform};

#[derive(Clone, Debug)]
pub(crate) struct Case {
    pub(crate) pattern: Vec<[f64; 2]>,
    pub(crate) scene: Vec<[f64; 2]>,
    /// On a line, y is 0 and is left out.
    pub(crate) dimension: usize,
    pub(crate) partners: Partners,
    pub(crate) cap: Option<f64>,
    pub(crate) rotation: [f64; 2],
    pub(crate) scale: [f64; 2],
    pub(crate) mirror: bool,
}

pub(crate) type Matching = Vec<Option<usize>>;

fn mean(points: impl ExactSizeIterator<Item = [f64; 2]>) -> [f64; 2] {
    let count = points.len() as f64;
    points.fold([0.0; 2], |sum, point| [sum[0] + point[0] / count, sum[1] + point[1] / count])
}

impl Case {
    pub(crate) fn set(&self, points: &[[f64; 2]]) -> PointSet {
        let coordinates = points.iter().flat_map(|point| point[..self.dimension].to_vec());
        PointSet::from_coordinates(self.dimension, coordinates.collect()).unwrap()
    }

    pub(crate) fn options(&self) -> Options {
        let options = Options::new()
            .rotation(self.rotation[0]..=self.rotation[1])
            .scale(self.scale[0]..=self.scale[1])
            .mirror(self.mirror);
        self.cap.into_iter().fold(options, Options::cap)
    }

    pub(crate) fn matchings(&self) -> Vec<Matching> {
        let choices = (0..self.scene.len()).map(Some).chain(self.cap.map(|_| None));
        let extend = |all: Vec<Matching>, _| {
            let is_free = |taken: &Matching, choice: &Option<usize>| {
                self.partners == Partners::Nearest || choice.is_none() || !taken.contains(choice)
            };
            let longer = all.iter().flat_map(|taken| {
                choices
                    .clone()
                    .filter(move |choice| is_free(taken, choice))
                    .map(|choice| [&taken[..], &[choice]].concat())
            });
            longer.collect()
        };
        (0..self.pattern.len()).fold(vec![Vec::new()], extend)
    }

    pub(crate) fn moved(&self, transform: &Transform) -> Vec<[f64; 2]> {
        let (sin, cos) = transform.rotation().to_radians().sin_cos();
        let (scale, shift) = (transform.scale(), transform.translation());
        let moved = |&[x, y]: &[f64; 2]| {
            let x = if transform.is_mirrored() { -x } else { x };
            [
                scale * (cos * x - sin * y) + shift[0],
                scale * (sin * x + cos * y) + shift.get(1).unwrap_or(&0.0),
            ]
        };
        self.pattern.iter().map(moved).collect()
    }

    pub(crate) fn cost(&self, moved: &[[f64; 2]], matching: &Matching) -> f64 {
        let term = |(point, partner): (&[f64; 2], &Option<usize>)| match partner {
            Some(partner) => {
                (point[0] - self.scene[*partner][0]).powi(2)
                    + (point[1] - self.scene[*partner][1]).powi(2)
            }
            None => self.cap.unwrap().powi(2),
        };
        moved.iter().zip(matching).map(term).sum()
    }

    /// The best transform for a matching that has pairs.
    pub(crate) fn apex(&self, matching: &Matching, mirrored: bool) -> Option<Transform> {
        let pair = |(&[x, y], partner): (&[f64; 2], &Option<usize>)| {
            Some(([if mirrored { -x } else { x }, y], self.scene[(*partner)?]))
        };
        let pairs: Vec<_> = self.pattern.iter().zip(matching).filter_map(pair).collect();
        let (from, to) =
            (mean(pairs.iter().map(|pair| pair.0)), mean(pairs.iter().map(|pair| pair.1)));
        let (mut dot, mut cross, mut spread) = (0.0, 0.0, 1e-300);
        for (a, b) in &pairs {
            let (a, b) = ([a[0] - from[0], a[1] - from[1]], [b[0] - to[0], b[1] - to[1]]);
            dot += a[0] * b[0] + a[1] * b[1];
            cross += a[0] * b[1] - a[1] * b[0];
            spread += a[0] * a[0] + a[1] * a[1];
        }
        let (free, middle) =
            (cross.atan2(dot).to_degrees(), 0.5 * (self.rotation[0] + self.rotation[1]));
        let degrees = (free - 360.0 * ((free - middle) / 360.0).round())
            .clamp(self.rotation[0], self.rotation[1]);
        let (sin, cos) = degrees.to_radians().sin_cos();
        let scale = ((dot * cos + cross * sin) / spread).clamp(self.scale[0], self.scale[1]);
        let shift = [
            to[0] - scale * (cos * from[0] - sin * from[1]),
            to[1] - scale * (sin * from[0] + cos * from[1]),
        ];
        let shift = shiftmatch_similarity::Translation::from_components(&shift[..self.dimension]);
        (!pairs.is_empty()).then(|| Transform::new(shift, degrees, scale, mirrored).unwrap())
    }

    /// Each matching with pairs, at its best transform, cheapest first.
    pub(crate) fn apexes(&self) -> Vec<(f64, Transform)> {
        let mut apexes = Vec::new();
        for matching in self.matchings() {
            for mirrored in [false, true].into_iter().filter(|&mirrored| self.mirror || !mirrored) {
                let apex = self.apex(&matching, mirrored);
                apexes.extend(apex.map(|apex| (self.cost(&self.moved(&apex), &matching), apex)));
            }
        }
        apexes.sort_by(|a, b| a.0.total_cmp(&b.0));
        apexes
    }

    /// The farthest that two transforms put one pattern point apart.
    pub(crate) fn distance(&self, a: &Transform, b: &Transform) -> f64 {
        let pairs = self.moved(a).into_iter().zip(self.moved(b));
        pairs.map(|(a, b)| (a[0] - b[0]).hypot(a[1] - b[1])).fold(0.0, f64::max)
    }
}
