//! From the visited regions to a diagram in canonical order, with rounded positions.

use rayon::prelude::*;
use shiftmatch_search::{Error, Monitor};

use super::topology::{Topology, ranks};
use crate::diagram::engine::{Partners, Problem, Visit, Xy, proceed};

/// The clock is read once for this many regions or vertices.
const STRIDE: usize = 1 << 15;

pub(super) struct Record {
    pub(super) partners: Partners,
    pub(super) apex: Xy,
    pub(super) cost: f64,
    pub(super) is_local_minimum: bool,
}

pub(super) struct Parts {
    pub(super) regions: Vec<Record>,
    pub(super) topology: Topology,
    pub(super) positions: Vec<Xy>,
    /// The local minima, best first. The cost has a minimum, so there is one.
    pub(super) minima: Vec<u32>,
}

/// `make(0)` to `make(count − 1)`, in parallel.
fn tabulate<T: Send>(
    count: usize,
    monitor: &Monitor,
    make: impl Fn(usize) -> T + Sync,
) -> Result<Vec<T>, Error> {
    let mut table = Vec::with_capacity(count);
    for first in (0..count).step_by(STRIDE) {
        proceed(monitor)?;
        table.par_extend(
            (first..count.min(first + STRIDE)).into_par_iter().with_min_len(64).map(&make),
        );
    }
    Ok(table)
}

impl Parts {
    pub(super) fn new(
        problem: &Problem,
        mut visits: Vec<Visit>,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        let measured = tabulate(visits.len(), monitor, |visit| {
            let paraboloid = problem.paraboloid(&visits[visit].partners);
            (paraboloid.apex(), paraboloid.height().to_f64(), paraboloid)
        })?;
        // Rounding keeps the order of numbers, so only its ties need the exact values.
        let mut order: Vec<_> = (0..visits.len() as u32).collect();
        order.par_sort_unstable_by(|&i, &j| {
            let (first, second) = (&measured[i as usize], &measured[j as usize]);
            first.0[0].total_cmp(&second.0[0]).then_with(|| first.2.compare_apexes(&second.2))
        });
        let paraboloid = |region: u32| &measured[order[region as usize] as usize].2;

        let ranks = ranks(&order);
        let mut regions = Vec::with_capacity(order.len());
        let mut topology = Topology::new(order.iter().map(|&index| {
            let (visit, &(apex, cost, _)) =
                (&mut visits[index as usize], &measured[index as usize]);
            let partners = std::mem::take(&mut visit.partners);
            regions.push(Record { partners, apex, cost, is_local_minimum: visit.is_local_minimum });
            visit
                .neighbours
                .iter()
                .map(|&(other, has_start)| (ranks[other as usize], has_start))
                .collect()
        }));
        drop(visits);

        let positions = tabulate(topology.vertex_count(), monitor, |vertex| {
            let mut around = topology.around(vertex as u32).map(|side| paraboloid(side.region));
            let [a, b, c] =
                [(); 3].map(|()| around.next().expect("three regions meet at a vertex"));
            a.meeting_point(b, c)
        })?;
        let mut by_position: Vec<_> = positions.into_iter().zip(0..).collect();
        by_position.par_sort_unstable_by(|(p, i): &(Xy, u32), (q, j)| {
            p[0].total_cmp(&q[0]).then(p[1].total_cmp(&q[1])).then(i.cmp(j))
        });
        let (positions, vertex_order): (Vec<_>, Vec<_>) = by_position.into_iter().unzip();
        topology.reorder_vertices(&vertex_order);

        let mut minima: Vec<_> = (0..regions.len() as u32)
            .filter(|&region| regions[region as usize].is_local_minimum)
            .collect();
        minima.sort_by_cached_key(|&region| {
            (regions[region as usize].cost.to_bits(), paraboloid(region).height())
        });
        Ok(Self { regions, topology, positions, minima })
    }
}
