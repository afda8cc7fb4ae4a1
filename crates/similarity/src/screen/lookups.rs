//! Where the terms look in a raster.

use shiftmatch_search::engine::vectorized;

use super::raster::{Raster, round};
use crate::plane::{Complex, length};

/// Where each term looks in each level's plane, for the first cell of translations.
pub(super) struct Lookups<'a> {
    pub(super) raster: &'a Raster,
    arms: &'a [Complex],
    /// The start of each term's first plane in the first phase.
    rings: Vec<u32>,
    /// The start of the plane and the node of each lookup, in any order.
    pub(super) planes: Vec<u32>,
    pub(super) nodes: Vec<u32>,
}

impl<'a> Lookups<'a> {
    /// For `arms`, shortest first, and a factor that varies by `reach`; unless that moves an arm
    /// beyond the last ring.
    pub(super) fn new(raster: &'a Raster, arms: &'a [Complex], reach: f64) -> Option<Self> {
        let plan = &raster.plan;
        let mut rings = Vec::with_capacity(arms.len());
        for ring in 0..plan.rings {
            let slack = (ring + 1) as f64 * plan.ring_step;
            let end = arms.partition_point(|&arm| length(arm) * reach <= slack);
            rings.resize(end, (ring * plan.levels * raster.stride()) as u32);
        }
        let unplaced = || vec![0; arms.len() * plan.levels];
        (rings.len() == arms.len()).then(|| Self {
            raster,
            arms,
            rings,
            planes: unplaced(),
            nodes: unplaced(),
        })
    }

    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Rounds each term, which is at `factor·arm + offset` pixels. With `is_conjugate` the arm is
    /// mirrored in the x axis first.
    pub(super) fn place(&mut self, factor: Complex, is_conjugate: bool, offset: Complex) {
        let Self { raster, arms, rings, planes, nodes } = self;
        let (across, offset) = (factor * 2.0, offset * 2.0);
        let down = across * Complex::new(0.0, if is_conjugate { -1.0 } else { 1.0 });
        let phase_stride = raster.phase_stride() as u32;
        vectorized(
            pulp::Arch::new(),
            #[inline(always)]
            || {
                let terms = arms.iter().zip(&*rings);
                for ((plane, node), (arm, ring)) in planes.iter_mut().zip(&mut *nodes).zip(terms) {
                    let halves = across * arm.re + down * arm.im + offset;
                    let (x, y) = (round(halves.re), round(halves.im));
                    *plane = ring + (x & 1 | (y & 1) << 1) * phase_stride;
                    *node = raster.node([x >> 1, y >> 1]);
                }
            },
        );
        let stride = raster.stride() as u32;
        for lookup in arms.len()..planes.len() {
            planes[lookup] = planes[lookup - arms.len()] + stride;
            nodes[lookup] = nodes[lookup - arms.len()];
        }
    }

    /// Puts the lookups in the order of memory, in which neighbours share cache lines.
    pub(super) fn sort(&mut self) {
        let fold = self.raster.plan.nodes as u32 - 1;
        let key = |(&plane, &node): (&u32, &u32)| u64::from(plane) << 32 | u64::from(node & fold);
        let mut keys: Vec<_> = self.planes.iter().zip(&self.nodes).map(key).collect();
        keys.sort_unstable();
        for ((plane, node), key) in self.planes.iter_mut().zip(&mut self.nodes).zip(keys) {
            (*plane, *node) = ((key >> 32) as u32, key as u32);
        }
    }
}
