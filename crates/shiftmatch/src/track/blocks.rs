//! The frames of one table.

use crate::{Error, PointSet, Points, Role};

/// A number that falls short of a block by this share of one belongs to it: 0.3 / 0.1 is below 3.
const ROUNDING: f64 = 1e-9;

/// The points of a table that make one frame.
#[derive(Clone, Debug, PartialEq)]
pub struct Block {
    number: f64,
    indices: Vec<usize>,
    points: PointSet,
}

impl Block {
    /// The number of the frame, or that at which the block begins.
    pub fn number(&self) -> f64 {
        self.number
    }

    /// Where each of its points is in the table, in ascending order.
    pub fn indices(&self) -> &[usize] {
        &self.indices
    }

    /// Its points.
    pub fn points(&self) -> &PointSet {
        &self.points
    }
}

/// Splits `points` into frames by their `numbers`, in ascending order.
///
/// With a `block`, each frame takes a range of numbers of that length, counted from the lowest. A
/// number or a range without points gives no frame.
///
/// ```
/// let blocks = shiftmatch::split_frames(&[5.0, 6.0, 7.0, 8.0], &[12.0, 1.0, 10.0, 35.0], Some(10.0))?;
/// assert_eq!(Vec::from_iter(blocks.iter().map(|block| block.number())), [1.0, 11.0, 31.0]);
/// assert_eq!(blocks[0].indices(), [1, 2]);
/// # Ok::<(), shiftmatch::Error>(())
/// ```
///
/// # Errors
/// [`Error::Points`] for bad points. [`Error::InvalidOption`] unless each has one finite number,
/// and the block is positive.
pub fn split_frames(
    points: &(impl Points + ?Sized),
    numbers: &[f64],
    block: Option<f64>,
) -> Result<Vec<Block>, Error> {
    let blame = |cause| Error::Points { role: Role::Pattern, cause };
    let points = points.to_point_set().map_err(blame)?;
    let refuse = |name, reason| Err(Error::InvalidOption { name, reason });
    if numbers.len() != points.len() {
        let reason = format!("are {}, but the points {}", numbers.len(), points.len());
        return refuse("frame numbers", reason);
    }
    if let Some(number) = numbers.iter().find(|number| !number.is_finite()) {
        return refuse("frame numbers", format!("must be finite, not {number}"));
    }
    if let Some(size) = block.filter(|size| !(size.is_finite() && *size > 0.0)) {
        return refuse("block", format!("must be positive and finite, not {size}"));
    }
    let lowest = numbers.iter().copied().fold(f64::INFINITY, f64::min);
    let start = |&number: &f64| match block {
        Some(size) => lowest + size * ((number - lowest) / size + ROUNDING).floor(),
        None => number + 0.0,
    };
    let starts = Vec::from_iter(numbers.iter().map(start));
    if !starts.iter().all(|start| start.is_finite()) {
        return refuse("block", "is too short for these numbers".into());
    }
    let mut order = Vec::from_iter(0..points.len());
    order.sort_by(|&a, &b| starts[a].total_cmp(&starts[b]));
    let gather = |indices: &[usize]| {
        let coordinates = indices.iter().flat_map(|&index| &points[index]).copied().collect();
        let points = PointSet::from_coordinates(points.dimension(), coordinates).map_err(blame)?;
        Ok(Block { number: starts[indices[0]], indices: indices.to_vec(), points })
    };
    order.chunk_by(|&a, &b| starts[a] == starts[b]).map(gather).collect()
}
