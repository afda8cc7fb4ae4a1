//! Rasters of the squared distance to the nearest of some points, rounded down.

use std::array::from_fn;
use std::hint::select_unpredictable;

use shiftmatch_geometry::index::floor;

use crate::screen::grid::Layout;

/// The numbers of `f32` from here to twice as much are a sixteenth apart.
const SIXTEENTHS: f32 = (1 << 19) as f32;

/// Points are placed to within this fraction of a pixel.
const SUBPIXELS: usize = 64;

/// Rows are stamped in pieces of this many pixels: one 128-bit vector.
pub(super) const PIECE: usize = 8;

/// So many parts of a list of places take turns.
const STREAMS: usize = 8;

/// Where a stamp begins on each axis, in subpixels from one stamp's width before the raster.
pub(super) type Place<const D: usize> = [u32; D];

/// Stands for a place that is off the raster.
pub(super) const MISS: u32 = u32::MAX;

/// How many pixels along an axis can be within `reach` pixels of a point.
pub(super) fn rows(reach: f64) -> usize {
    2 * (reach - 1e-9).ceil().max(1.0) as usize
}

/// What one point contributes along one axis, for each position within a pixel.
pub(super) struct Stamp {
    /// The pixels that it spans. All others are out of reach.
    width: usize,
    /// How many of those on either end are out of reach too. Rows there are skipped.
    rim: usize,
    profiles: Vec<u16>,
}

impl Stamp {
    /// A stamp for a reach of this many pixels, at most 16, at which it has the value `far`.
    #[inline(always)]
    pub(super) fn new(reach: f64, far: u16) -> Self {
        let rows = rows(reach);
        let width = rows.next_multiple_of(PIECE);
        // Less than the true scale by more than `f32` can add.
        let scale = f64::from(far) / (reach * SUBPIXELS as f64).powi(2) * (1.0 - 1e-6);
        let (scale, far) = (scale.min(f64::from(far) + 1.0) as f32, f32::from(far) + 1.0);
        let mut profiles = vec![0; SUBPIXELS * width];
        for (position, profile) in profiles.chunks_exact_mut(width).enumerate() {
            // The point is between `start` and the next subpixel; take the nearer end.
            let start = ((width / 2 - 1) * SUBPIXELS + position) as i32;
            for (piece, values) in profile.as_chunks_mut::<PIECE>().0.iter_mut().enumerate() {
                for (lane, value) in values.iter_mut().enumerate() {
                    let ahead = ((piece * PIECE + lane) * SUBPIXELS) as i32 - start;
                    let gap = (ahead - 1).max(-ahead) as f32;
                    let square = gap * gap * scale;
                    // This rounds to sixteenths, which are then in the low bits: up by a half at most.
                    let sixteenths = (if square < far { square } else { far }) + SIXTEENTHS;
                    let sixteenths = sixteenths.to_bits() - SIXTEENTHS.to_bits();
                    *value = (sixteenths.saturating_sub(1) >> 4) as u16;
                }
            }
        }
        Self { width, rim: (width - rows) / 2, profiles }
    }

    /// The padding that a raster needs on both ends of its rows.
    pub(super) fn padding(&self) -> usize {
        self.width
    }

    /// The place for a point, in pixels from the first one past the padding; or [`MISS`] on some axis
    /// unless the stamp meets a raster of `size` pixels.
    #[inline(always)]
    pub(super) fn place<const D: usize>(&self, point: [f64; D], size: [f64; D]) -> Place<D> {
        let (half, reach) = ((self.width / 2) as f64, (self.width / 2 - self.rim) as f64);
        from_fn(|k| {
            let place = floor((point[k] + half + 1.0) * SUBPIXELS as f64);
            if (point[k] > -reach) & (point[k] < size[k] + reach - 1.0) { place } else { MISS }
        })
    }

    /// Lowers the pixels around each of `places`.
    #[inline(always)]
    pub(super) fn apply<const D: usize>(
        &self,
        places: &[Place<D>],
        layout: Layout,
        raster: &mut [u16],
    ) {
        match self.width / PIECE {
            1 if D == 2 && self.rim == 1 => self.apply_smallest(places, layout, raster),
            1 => self.apply_width::<D, 8>(places, layout, raster),
            2 => self.apply_width::<D, 16>(places, layout, raster),
            3 => self.apply_width::<D, 24>(places, layout, raster),
            _ => self.apply_width::<D, 32>(places, layout, raster),
        }
    }

    /// The usual stamp in the plane, without branches: rows off the raster go to the first padding,
    /// which nothing reads.
    #[inline(always)]
    fn apply_smallest<const D: usize>(
        &self,
        places: &[Place<D>],
        layout: Layout,
        raster: &mut [u16],
    ) {
        let (profiles, [width, height, _]) = (&self.profiles.as_chunks().0[..SUBPIXELS], layout.0);
        for turn in 0..places.len().next_multiple_of(STREAMS) {
            let Some(place) = in_turn(places, turn) else { continue };
            let [x, y] = [0, D - 1].map(|k| place[k] as usize);
            let (along, across) = (profiles[x % SUBPIXELS], &profiles[y % SUBPIXELS]);
            for row in 1..PIECE - 1 {
                let line = (y / SUBPIXELS + row).wrapping_sub(PIECE);
                let start = line.wrapping_mul(width).wrapping_add(x / SUBPIXELS);
                let start = select_unpredictable(line < height, start, 0);
                lower::<PIECE>(&mut raster[start..start + PIECE], &along, across[row]);
            }
        }
    }

    #[inline(always)]
    fn apply_width<const D: usize, const W: usize>(
        &self,
        places: &[Place<D>],
        layout: Layout,
        raster: &mut [u16],
    ) {
        let profiles = self.profiles.as_chunks::<W>().0;
        for turn in 0..places.len().next_multiple_of(STREAMS) {
            let Some(place) = in_turn(places, turn) else { continue };
            let profile = |k: usize| &profiles[place[k] as usize % SUBPIXELS];
            let first = |k: usize| if k < D { place[k] as usize / SUBPIXELS } else { W };
            let inside = |k: usize| {
                let end = (W - self.rim).min(layout.0[k] + W - first(k));
                if k < D { W.saturating_sub(first(k)).max(self.rim).min(end)..end } else { 0..1 }
            };
            let (along, rows) = (*profile(0), inside(1));
            if D == 1 {
                lower(&mut raster[first(0)..], &along, 0);
                continue;
            }
            for layer in inside(2).filter(|_| !rows.is_empty()) {
                let depth = if D > 2 { profile(2)[layer] } else { 0 };
                let mut start =
                    layout.at([first(0), first(1) + rows.start - W, first(2) + layer - W]);
                for &across in &profile(1)[rows.clone()] {
                    lower(&mut raster[start..start + W], &along, depth.saturating_add(across));
                    start += layout.0[0];
                }
            }
        }
    }
}

/// Neighbours in the list overlap in the raster, and a load that overlaps a recent store stalls. So
/// distant parts of the list take turns.
#[inline(always)]
fn in_turn<T>(places: &[T], turn: usize) -> Option<&T> {
    places.get(turn % STREAMS * places.len().div_ceil(STREAMS) + turn / STREAMS)
}

#[inline(always)]
fn lower<const W: usize>(pixels: &mut [u16], along: &[u16; W], across: u16) {
    let pixels = &mut pixels[..W];
    for lane in 0..W {
        pixels[lane] = pixels[lane].min(along[lane].saturating_add(across));
    }
}
