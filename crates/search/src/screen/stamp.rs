//! Rasters of the squared distance to the nearest scene point, rounded down.

use super::grid::Layout;

/// The value of a pixel that is at least the reach away from every point.
pub(super) const FAR: u16 = 2047 * 32;

/// Points are placed to within this fraction of a pixel.
const SUBPIXELS: usize = 64;

/// Rows are stamped in pieces of this many pixels: one 128-bit vector.
const LANES: usize = 8;

/// What one point contributes along one axis, for each position within a pixel.
pub(super) struct Stamp {
    /// The pixels that it spans. All others are out of reach.
    width: usize,
    profiles: Vec<u16>,
}

impl Stamp {
    /// A stamp for a reach of this many pixels.
    pub(super) fn new(reach: f64) -> Self {
        let width = ((2.0 * reach - 1e-9).ceil() as usize).next_multiple_of(LANES);
        let scale = f64::from(FAR) / (reach * SUBPIXELS as f64).powi(2);
        let mut profiles = Vec::with_capacity(SUBPIXELS * width);
        for position in 0..SUBPIXELS {
            // The point is between `start` and the next subpixel; take the nearer end.
            let start = ((width / 2 - 1) * SUBPIXELS + position) as i32;
            profiles.extend((0..width).map(|pixel| {
                let ahead = (pixel * SUBPIXELS) as i32 - start;
                let gap = (ahead - 1).max(-ahead);
                (f64::from(gap * gap) * scale) as u16
            }));
        }
        Self { width, profiles }
    }

    /// The padding that a raster needs on both ends of its rows.
    pub(super) fn padding(&self) -> usize {
        self.width
    }

    /// Lowers the pixels around each of `points`, which are in pixels from the first one past the
    /// padding. Only the first `D` coordinates count.
    #[inline(always)]
    pub(super) fn apply<const D: usize>(
        &self,
        points: &[[f64; 3]],
        layout: Layout,
        raster: &mut [u16],
    ) {
        // The common width gets a copy of the loop in which it is a constant.
        if self.width == LANES {
            self.apply_width::<D>(LANES, points, layout, raster);
        } else {
            self.apply_width::<D>(self.width, points, layout, raster);
        }
    }

    #[inline(always)]
    fn apply_width<const D: usize>(
        &self,
        width: usize,
        points: &[[f64; 3]],
        layout: Layout,
        raster: &mut [u16],
    ) {
        for point in points {
            // Along each axis: the profile, and the pixel of its first entry, plus `width`.
            let mut along = [(&[0][..], width); 3];
            for k in 0..D {
                let position =
                    ((point[k] + (width / 2 + 1) as f64) * SUBPIXELS as f64) as i64 as usize;
                along[k] =
                    (&self.profiles[position % SUBPIXELS * width..][..width], position / SUBPIXELS);
            }
            let [(row_profile, x), ys, zs] = along;
            if x > layout.0[0] - width {
                continue;
            }
            let clip = |(profile, first): (&'_ [u16], usize), size: usize| {
                width.saturating_sub(first)..profile.len().min((size + width).saturating_sub(first))
            };
            for layer in clip(zs, layout.0[2]) {
                for row in clip(ys, layout.0[1]) {
                    let across = zs.0[layer].saturating_add(ys.0[row]);
                    let pixels = &mut raster
                        [layout.at([x, ys.1 + row - width, zs.1 + layer - width])..][..width];
                    for (pixels, profile) in pixels
                        .as_chunks_mut::<LANES>()
                        .0
                        .iter_mut()
                        .zip(row_profile.as_chunks::<LANES>().0)
                    {
                        let (old, profile) = (*pixels, *profile);
                        *pixels = std::array::from_fn(|lane| {
                            old[lane].min(profile[lane].saturating_add(across))
                        });
                    }
                }
            }
        }
    }
}
