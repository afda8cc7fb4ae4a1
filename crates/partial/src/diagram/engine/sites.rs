//! The distinct positions in the scene, and which of them can enter a matching.

use shiftmatch_geometry::voronoi::Voronoi;
use shiftmatch_search::{Error, PointSet, Role};

use super::Xy;
use super::axes::Axes;

#[derive(Debug)]
pub(super) struct Sites {
    positions: Vec<Xy>,
    pub(super) axes: Axes,
    site_of_point: Vec<u32>,
    /// The scene points at each site, in order.
    copies: Lists,
    /// The sites whose Voronoi regions share an edge with that of each site.
    neighbours: Lists,
}

/// One list of indices for each site.
#[derive(Debug)]
struct Lists {
    items: Vec<u32>,
    offsets: Vec<usize>,
}

impl Lists {
    fn new(lists: impl Iterator<Item = impl Iterator<Item = u32>>) -> Self {
        let (mut items, mut offsets) = (Vec::new(), vec![0]);
        for list in lists {
            items.extend(list);
            offsets.push(items.len());
        }
        Self { items, offsets }
    }

    fn of(&self, site: u32) -> &[u32] {
        &self.items[self.offsets[site as usize]..self.offsets[site as usize + 1]]
    }
}

impl Sites {
    pub(super) fn new(scene: &PointSet) -> Result<Self, Error> {
        let voronoi =
            Voronoi::new(scene).map_err(|cause| Error::Points { role: Role::Scene, cause })?;
        let site_of_point: Vec<_> =
            (0..scene.len()).filter_map(|point| Some(voronoi.cell_of(point)? as u32)).collect();
        let site = |&point: &u32| site_of_point[point as usize];
        let mut points: Vec<_> = (0..scene.len() as u32).collect();
        points.sort_by_key(site);
        let cells = voronoi.cells().iter();
        let positions: Vec<_> = cells.clone().map(|cell| cell.site()).collect();
        Ok(Self {
            axes: Axes::new(&positions),
            positions,
            copies: Lists::new(
                points.chunk_by(|a, b| site(a) == site(b)).map(|run| run.iter().copied()),
            ),
            neighbours: Lists::new(cells.map(|cell| cell.neighbours().map(|other| other as u32))),
            site_of_point,
        })
    }

    #[inline]
    pub(super) fn position(&self, site: u32) -> Xy {
        self.positions[site as usize]
    }

    pub(super) fn site_of(&self, point: usize) -> u32 {
        self.site_of_point[point]
    }

    pub(super) fn copies(&self, site: u32) -> &[u32] {
        self.copies.of(site)
    }

    /// The sites with a point to spare that are matched, or are Voronoi neighbours of one that is.
    ///
    /// No other site enters the matching across an edge. A site that does is a nearest free one to
    /// the pattern point that takes it, so the disc around that point which reaches it has only
    /// matched sites inside. If it has any, shrink it towards the entering site until the last
    /// reach the rim: one of them is a neighbour. If it has none along the whole edge, the point's
    /// old partner is on the rim, and the point moves along a Voronoi edge between the two.
    pub(super) fn free_around(&self, partners: &[u32]) -> Vec<u32> {
        let mut sites = Vec::with_capacity(8 * partners.len());
        for &site in partners {
            sites.push(site);
            sites.extend_from_slice(self.neighbours.of(site));
        }
        sites.sort_unstable();
        sites.dedup();
        sites.retain(|&site| {
            partners.iter().filter(|&&partner| partner == site).count() < self.copies(site).len()
        });
        sites
    }
}
