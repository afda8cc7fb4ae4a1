//! The cost along any line of translations.

use shiftmatch_geometry::MIN_COORDINATE;
use shiftmatch_search::{Feature, Input, Monitor};
use smallvec::SmallVec;

use super::Downhill;
use super::cost::{Assignment, Bowl, Track};
use super::local::Halt;
use super::number::Ratio;
use super::plane::{Crossing, Line, Overlay, lowest_on, walk};
use super::problem::{Problem, padded};
use crate::{Error, Fit, Options, Points, Translation, Variant};

/// The cost along one directed line of translations. See [`profile`].
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct LineProfile {
    pieces: Vec<Piece>,
    minimum: Fit,
    downhill: Downhill,
}

impl LineProfile {
    /// The pieces in the direction of the line, which they cover. A region that the line only
    /// touches at a vertex has none.
    pub fn pieces(&self) -> &[Piece] {
        &self.pieces
    }

    /// The cost at `point + s·direction`, in logarithmic time.
    pub fn cost_at(&self, s: f64) -> f64 {
        let piece = &self.pieces[self.pieces.partition_point(|piece| piece.end < s)];
        piece.parabolas.iter().map(|parabola| parabola.at(s)).reduce(f64::max).unwrap_or(f64::NAN)
    }

    /// The least cost on the line, and one translation that has it.
    pub fn minimum(&self) -> &Fit {
        &self.minimum
    }

    /// The side on which the cost falls from [`LineProfile::minimum`].
    pub fn downhill(&self) -> Downhill {
        self.downhill
    }
}

/// A part of the line `point + s·direction` on which no nearest neighbour changes.
///
/// The cost there is a parabola in `s`, or for [`Variant::Max`] the larger of two. Its length is
/// positive, though its ends may round to the same `f64`.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Piece {
    start: f64,
    end: f64,
    #[cfg_attr(feature = "serde", serde(skip))]
    parabolas: SmallVec<[Parabola; 2]>,
}

impl Piece {
    /// The `s` at which the piece starts: −∞ for the first.
    pub fn start(&self) -> f64 {
        self.start
    }

    /// The `s` at which the piece ends: +∞ for the last.
    pub fn end(&self) -> f64 {
        self.end
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Parabola {
    curvature: f64,
    apex: f64,
    height: f64,
}

impl Parabola {
    /// `bowl` has its apex on `track`.
    fn new(bowl: &Bowl, track: &Track) -> Self {
        let [x, y] = track.direction();
        Self {
            curvature: bowl.count.to_f64() * (x * x + y * y),
            apex: track.position(&bowl.apex).to_f64(),
            height: bowl.height.to_f64(),
        }
    }

    fn at(&self, s: f64) -> f64 {
        self.curvature * (s - self.apex).powi(2) + self.height
    }
}

/// The cost along the whole line `point + s·direction`: its pieces, its minimum, and the side on
/// which the cost falls from there. On a vertical line this is one decision of [`slab`](crate::slab).
///
/// All comparisons are exact, also when the line runs along an edge or through vertices. For m
/// pattern and n scene points there are O(nm) pieces, and each takes O(log(n + m)) time.
///
/// ```
/// use shiftmatch_hausdorff::{Downhill, Options, Variant, profile};
///
/// // The line x = 0 is a ridge between two basins.
/// let (pattern, scene) = ([[0.0, 0.0]], [[-1.0, 2.0], [1.0, 2.0]]);
/// let ridge = profile(&pattern, &scene, Variant::OneWay, [0.0, 0.0], [0.0, 1.0], &Options::new())?;
/// assert_eq!(ridge.minimum().translation(), [0.0, 2.0]);
/// assert_eq!((ridge.cost_at(5.0), ridge.downhill()), (10.0, Downhill::Both));
/// # Ok::<(), shiftmatch_hausdorff::Error>(())
/// ```
///
/// # Errors
/// [`Error::InvalidOption`] for a `point` or `direction` that has the wrong dimension or is not
/// finite, or a `direction` of zero; [`Error::Stopped`] if it is cancelled or runs out of time;
/// [`Error::TooManyRegions`] for more pieces than [`Options::region_limit`] or else
/// [`DEFAULT_REGION_LIMIT`](crate::DEFAULT_REGION_LIMIT), counted as if no edges coincided. Other
/// errors are those of [`exhaustive`](crate::exhaustive).
pub fn profile(
    pattern: &(impl Points + ?Sized),
    scene: &(impl Points + ?Sized),
    variant: Variant,
    point: impl Into<Translation>,
    direction: impl Into<Translation>,
    options: &Options,
) -> Result<LineProfile, Error> {
    trace(&Input::new(pattern, scene, options)?, variant, point.into(), direction.into())
}

fn trace(
    input: &Input,
    variant: Variant,
    point: Translation,
    direction: Translation,
) -> Result<LineProfile, Error> {
    input.allow_only("the profile", &[Feature::RegionLimit])?;
    input.check_translation("point", &point)?;
    input.check_translation("direction", &direction)?;
    if direction.iter().all(|x| x.abs() < MIN_COORDINATE) {
        let reason = format!("must have a component of at least {MIN_COORDINATE:e} in size");
        return Err(Error::InvalidOption { name: "direction", reason });
    }
    let problem = Problem::new(input, variant);
    let overlay = Overlay::new(&problem, input.region_limit);
    let mut assignment = Assignment::new(&problem);
    // The left of the line is the right of the line that runs the other way.
    let [forwards, backwards] = [1.0, -1.0].map(|sign| {
        let origin = [0, 1].map(|axis| Ratio::from(padded(&point)[axis]) - problem.offset(axis));
        Track::new(origin, padded(&direction).map(|x| sign * x))
    });
    let refusal = || overlay.check_limit().err().unwrap_or(Error::Stopped);
    let pieces =
        pieces(&overlay, &forwards, &input.monitor, &mut assignment).map_err(|_| refusal())?;
    let mut lowest = |track| {
        let lowest = lowest_on(&overlay, track, None, &input.monitor, &mut assignment);
        lowest.ok().flatten().ok_or_else(refusal)
    };
    let (right, left) = (lowest(&forwards)?, lowest(&backwards)?);
    let downhill = match (left.falls, right.falls) {
        (true, true) => Downhill::Both,
        (true, false) => Downhill::Left,
        (false, true) => Downhill::Right,
        (false, false) => Downhill::Neither,
    };
    Ok(LineProfile { pieces, minimum: right.minimum.fit(&problem), downhill })
}

fn pieces(
    overlay: &Overlay<'_>,
    track: &Track,
    monitor: &Monitor,
    assignment: &mut Assignment<'_>,
) -> Result<Vec<Piece>, Halt> {
    let line = Line::along(track);
    let mut pieces: Vec<Piece> = Vec::new();
    let mut entry: Option<Crossing<'_>> = None;
    walk(overlay, &line, monitor, assignment, |assignment, exit| {
        if entry.as_ref().zip(exit).is_none_or(|(entry, exit)| entry.cmp_position(exit).is_lt()) {
            let piece = assignment.piece().on(track);
            pieces.push(Piece {
                start: pieces.last().map_or(f64::NEG_INFINITY, Piece::end),
                end: exit.map_or(f64::INFINITY, Crossing::position),
                parabolas: piece.bowls().map(|bowl| Parabola::new(bowl, track)).collect(),
            });
            entry = exit.cloned();
        }
    })?;
    Ok(pieces)
}
