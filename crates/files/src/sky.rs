//! Angles on a sphere, and their gnomonic projection on a tangent plane.

use shiftmatch_geometry::{MIN_COORDINATE, PointSet};

use crate::columns::Columns;
use crate::names::Angle;
use crate::{Fault, PointFile, ReadError, Request, Sky, room, text};

/// How far from the centre a point may be, in degrees. There the plane stretches lengths by 13%.
const MAX_RADIUS: f64 = 20.0;

const ARCSECONDS_PER_RADIAN: f64 = 3600.0 * 180.0 / std::f64::consts::PI;

/// What a file's points lie on.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Surface {
    Flat,
    /// The columns are named like angles, and are taken as flat.
    Flattened,
    /// Angles that are yet to be projected, and the degrees in one unit of each.
    Sphere([f64; 2]),
    Tangent(TangentPlane),
}

impl Surface {
    /// `is_in_hours` is about the first coordinate.
    pub(crate) fn of(
        columns: &Columns,
        chosen: &[usize],
        angles: &[Option<Angle>],
        (unit, is_in_hours): (Option<&str>, bool),
        request: &Request,
    ) -> Result<Self, Fault> {
        let degrees = match unit {
            None | Some("deg") => Some(1.0),
            Some("rad") => Some(1_f64.to_degrees()),
            Some("arcsec") if request.sky == Sky::Yes => Some(1.0 / 3600.0),
            Some(_) => None,
        };
        let (labels, wording) = (columns.labels(chosen).join(", "), request.wording);
        let refuse = |problem: &str| {
            let (sky, option) = (wording.sky(), wording.name("columns"));
            Err(Fault::new(format!(
                "{sky} needs RA and Dec, or longitude and latitude, but the coordinates ({labels}) \
                 {problem}\n  {}\n  {option} chooses others",
                columns.listing()
            )))
        };
        match (angles, degrees, request.sky) {
            (&[Some(first), Some(second)], Some(degrees), sky)
                if !first.is_latitude() && second.is_latitude() =>
            {
                let is_implied = sky == Sky::IfNamed && first == Angle::RightAscension;
                Ok(match sky == Sky::Yes || is_implied {
                    true => Self::Sphere([if is_in_hours { 15.0 } else { degrees }, degrees]),
                    false => Self::Flattened,
                })
            }
            ([_, _], None, Sky::Yes) => refuse(&format!("are in {}", unit.unwrap_or_default())),
            ([_, _], _, Sky::Yes) => refuse("are not those two in that order"),
            (_, _, Sky::Yes) => refuse("are not two"),
            ([Some(_), Some(_), ..], Some(_), _) => Ok(Self::Flattened),
            _ => Ok(Self::Flat),
        }
    }
}

/// The plane that touches the sphere at a field's centre. Its coordinates are arcseconds from
/// there, with x to the east and y to the north.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TangentPlane {
    centre: [f64; 2],
}

impl TangentPlane {
    /// The plane with this [centre](Self::centre).
    #[doc(hidden)]
    pub fn at(centre: [f64; 2]) -> Self {
        Self { centre }
    }

    /// The RA and Dec, or the longitude and latitude, of the origin, in degrees.
    pub fn centre(&self) -> [f64; 2] {
        self.centre
    }

    /// The angles of a point of the plane, in degrees. The first is from 0 up to 360.
    pub fn to_sky(&self, point: [f64; 2]) -> [f64; 2] {
        let [east, north] = point.map(|length| length / ARCSECONDS_PER_RADIAN);
        let (sin, cos) = self.centre[1].to_radians().sin_cos();
        let (outward, up) = (cos - north * sin, sin + north * cos);
        let longitude = self.centre[0] + east.atan2(outward).to_degrees();
        [longitude.rem_euclid(360.0), up.atan2(east.hypot(outward)).to_degrees()]
    }

    /// The plane at the mean of the directions, which knows no seam at RA 0 and no pole.
    fn around(angles: impl Iterator<Item = [f64; 2]>) -> Self {
        let [x, y, z] = angles.fold([0.0; 3], |[x, y, z], [longitude, latitude]| {
            let (sin, cos) = longitude.to_radians().sin_cos();
            let (up, outward) = latitude.to_radians().sin_cos();
            [x + outward * cos, y + outward * sin, z + up]
        });
        let longitude = y.atan2(x).to_degrees().rem_euclid(360.0);
        Self { centre: [longitude, z.atan2(x.hypot(y)).to_degrees()] }
    }

    /// The direction of a point as its parts to the east, to the north and along the centre. They
    /// are written with differences of angles, so that a small field keeps its digits.
    fn components(&self, [longitude, latitude]: [f64; 2]) -> [f64; 3] {
        let across = (longitude - self.centre[0]).to_radians();
        let (north, along) = (latitude - self.centre[1]).to_radians().sin_cos();
        let (sin, cos) = self.centre[1].to_radians().sin_cos();
        let outward = latitude.to_radians().cos();
        let sag = 2.0 * outward * (across / 2.0).sin().powi(2);
        [outward * across.sin(), north + sin * sag, along - cos * sag]
    }
}

/// Projects a file of angles on `plane`, or else on the plane at its own centre.
pub(crate) fn project(
    file: PointFile,
    plane: Option<TangentPlane>,
) -> Result<PointFile, ReadError> {
    let Surface::Sphere(degrees) = file.surface else { return Ok(file) };
    let angles = || file.points.iter().map(|point| [point[0] * degrees[0], point[1] * degrees[1]]);
    let refuse = |cause: String| Fault::new(cause).in_file(&file.name);
    if let Some(point) = angles().find(|[first, second]| first.abs() > 360.0 || second.abs() > 90.0)
    {
        return Err(refuse(format!(
            "{} in columns {} is no position on a sphere in degrees",
            text::exact_list(&point),
            file.columns.join(", "),
        )));
    }
    let whose = if plane.is_some() { "the scene's" } else { "their" };
    let plane = plane.unwrap_or_else(|| TangentPlane::around(angles()));
    let (mut coordinates, mut least_along) = (Vec::new(), 1.0_f64);
    room::reserve(&mut coordinates, 2 * file.points.len())
        .map_err(|error| Fault::from(error).in_file(&file.name))?;
    for [east, north, along] in angles().map(|point| plane.components(point)) {
        least_along = least_along.min(along);
        let lengths = [east, north].map(|part| part / along * ARCSECONDS_PER_RADIAN);
        coordinates.extend(lengths.map(|x| if x.abs() < MIN_COORDINATE { 0.0 } else { x }));
    }
    let radius = least_along.max(-1.0).acos().to_degrees();
    if radius > MAX_RADIUS {
        return Err(refuse(format!(
            "the field is too wide for a tangent plane: points lie up to {radius:.1}° from {whose} \
             centre, and the limit is {MAX_RADIUS}°; {} can keep a part of it",
            file.wording.name("where"),
        )));
    }
    let points = PointSet::from_coordinates(2, coordinates).map_err(|e| refuse(e.to_string()))?;
    let surface = Surface::Tangent(plane);
    Ok(PointFile { points, unit: Some("arcsec"), stated_units: Vec::new(), surface, ..file })
}
