//! Bringing a pattern and a scene into one space.

use shiftmatch_geometry::PointSet;

use crate::sky::{self, Surface};
use crate::{Fault, PointFile, ReadError, Warning, room};

/// A pattern and a scene of the same dimension, ready to be aligned.
#[derive(Clone, Debug)]
pub struct FilePair {
    pattern: PointFile,
    scene: PointFile,
    warnings: Vec<Warning>,
}

impl FilePair {
    /// Puts files that were read as [angles](crate::Request::sky) on one tangent plane: the
    /// scene's, if it has one or consists of angles. A file whose z is constant loses it if the
    /// other is 2-dimensional.
    ///
    /// # Errors
    /// The dimensions differ, or [projection](PointFile::project) fails.
    pub fn new(pattern: PointFile, scene: PointFile) -> Result<Self, ReadError> {
        let scene = scene.project()?;
        let pattern = sky::project(pattern, scene.plane())?;
        let (pattern, scene) = match (pattern.points.dimension(), scene.points.dimension()) {
            (3, 2) if has_constant_z(&pattern) => (without_z(pattern)?, scene),
            (2, 3) if has_constant_z(&scene) => (pattern, without_z(scene)?),
            (ours, theirs) if ours == theirs => (pattern, scene),
            _ => return Err(mismatch(&pattern, &scene)),
        };
        let mut warnings = pattern.warnings.clone();
        warnings.extend(scene.warnings.iter().filter(|w| !pattern.warnings.contains(w)).cloned());
        warnings.extend(differing_units(&pattern, &scene));
        warnings.extend(flattened(&pattern, &scene));
        Ok(Self { pattern, scene, warnings })
    }

    /// The points to move.
    pub fn pattern(&self) -> &PointFile {
        &self.pattern
    }

    /// The points that stay.
    pub fn scene(&self) -> &PointFile {
        &self.scene
    }

    /// The warnings of both files, and those about the two together.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

fn has_constant_z(file: &PointFile) -> bool {
    file.points.min()[2] == file.points.max()[2]
}

fn without_z(mut file: PointFile) -> Result<PointFile, ReadError> {
    let plane = room::collect(file.points.iter().map(|point| [point[0], point[1]]));
    let plane = plane.map_err(|error| Fault::from(error).in_file(&file.name))?;
    file.points = PointSet::from_coordinates(2, plane.into_flattened())
        .map_err(|error| ReadError::new(error.to_string()))?;
    file.columns.truncate(2);
    Ok(file)
}

fn mismatch(pattern: &PointFile, scene: &PointFile) -> ReadError {
    let mut options = [pattern, scene].map(|file| file.wording.name("columns")).to_vec();
    options.dedup();
    ReadError::new(format!(
        "the pattern is {}-dimensional but the scene is {}-dimensional\n  \
         pattern: {pattern}\n  scene:   {scene}\n  choose the coordinates with {}",
        pattern.points.dimension(),
        scene.points.dimension(),
        options.join(" or "),
    ))
}

fn differing_units(pattern: &PointFile, scene: &PointFile) -> Option<Warning> {
    let (ours, theirs) = pattern.unit.zip(scene.unit).filter(|(ours, theirs)| ours != theirs)?;
    let message =
        format!("the pattern is in {ours} but the scene in {theirs}, and units are not converted");
    Some(Warning::new("units-differ", message))
}

/// Projected maps name their metres longitude and latitude too, hence the look at the values.
fn flattened(pattern: &PointFile, scene: &PointFile) -> Option<Warning> {
    let is_flattened = |file: &&PointFile| {
        let mut corners = file.points.min().iter().take(2).chain(file.points.max().iter().take(2));
        matches!(file.surface, Surface::Flattened) && corners.all(|angle| angle.abs() <= 360.0)
    };
    let file = [scene, pattern].into_iter().find(is_flattened)?;
    let names = file.columns[..2].join(" and ");
    let mut message = format!("{names} are angles on a sphere, but are taken as flat");
    if [pattern, scene].iter().all(|file| is_flattened(file) && file.columns.len() == 2) {
        message += &format!("; {} works on a tangent plane, in arcseconds", file.wording.sky());
    }
    Some(Warning::new("sky-coordinates", message))
}
