//! How often a site hits by chance, measured by moving it to wrong places nearby.

use fastrand::Rng;
use shiftmatch_geometry::index::{Spot, Tree};

use super::sample::{Tally, stepped};

/// The fewest controls in all, and for each site.
const CONTROLS: (usize, usize) = (192, 3);

/// A step leads to a scene point at most this many slots away, so that the density stays the same.
const NEARBY_SLOTS: u32 = 12;

/// How often a step or a control is drawn before an unsuitable one must do.
const DRAWS: usize = 8;

/// A rate too low to count is scaled down from the distance that takes in this many more controls.
const BEYOND: usize = 12;

/// The odds of a hit are raised by this factor. Controls are not quite where the sites are, and
/// among thousands of sites the slightest bias would pass for evidence.
const MARGIN: f64 = 1.15;

/// How a site is moved. Both ways take steps between scene points, so they keep to the scene's
/// clusters, lines and surfaces.
#[derive(Clone, Copy)]
pub(super) enum Control {
    /// So that the nearest other hit lands on another scene point. This gives the chance of a hit
    /// *given that its neighbour hits*, which is high if the sets are clumped, evenly spaced or on
    /// a grid.
    Anchored,
    /// By random shares of two such steps, which falls between the points of a lattice.
    Displaced,
}

/// The chance that a site of the tally hits at a wrong placement.
pub(super) fn hit_rate<const D: usize>(scene: &Tree<D>, tally: &Tally<D>, control: Control) -> f64 {
    let mut draws = Draws { scene, tally, rng: Rng::with_seed(0) };
    let each = CONTROLS.0.div_ceil(tally.sites.len()).max(CONTROLS.1);
    let mut squares = Vec::with_capacity(each * tally.sites.len());
    for (site, foothold) in tally.sites.iter().zip(tally.footholds()) {
        squares.extend((0..each).map(|_| {
            // With nowhere else to go, the site cannot miss.
            let place = draws.control(site.place, foothold, control);
            let hit = place.and_then(|place| scene.nearest(&Spot::new(place), f64::INFINITY));
            hit.map_or(0.0, |hit| hit.squared_distance)
        }));
    }
    let rate = share_within(&mut squares, tally.radius, D as i32);
    MARGIN * rate / (1.0 + (MARGIN - 1.0) * rate)
}

/// A high estimate of the chance that a distance like these is within `radius`.
fn share_within(squares: &mut [f64], radius: f64, dimension: i32) -> f64 {
    let count = squares.iter().filter(|&&square| square <= radius * radius).count();
    let rank = count + BEYOND;
    if rank > squares.len() {
        return 1.0;
    }
    let reach = squares.select_nth_unstable_by(rank - 1, f64::total_cmp).1.sqrt();
    let scaled = rank as f64 * (radius / reach).powi(dimension);
    // One standard error above the count, of which a lone hit may be luck.
    let counted = count.saturating_sub(1) as f64 * (1.0 + 1.0 / (count.max(1) as f64).sqrt());
    (scaled.max(counted) / squares.len() as f64).clamp(f64::MIN_POSITIVE, 1.0)
}

struct Draws<'a, const D: usize> {
    scene: &'a Tree<D>,
    tally: &'a Tally<D>,
    rng: Rng,
}

impl<const D: usize> Draws<'_, D> {
    /// A wrong place for the site at `place`. The search was free to keep the site over the scene,
    /// so the control stays there too if it can.
    fn control(&mut self, place: [f64; D], foothold: usize, control: Control) -> Option<[f64; D]> {
        let mut moved = None;
        for _ in 0..DRAWS {
            let Some(step) = self.step(foothold) else { continue };
            let to = match control {
                Control::Anchored => stepped(place, 1.0, step),
                Control::Displaced => {
                    let (long, short) = (0.5 + self.rng.f64(), self.rng.f64() - 0.5);
                    let aside = self.step(foothold).unwrap_or(step);
                    stepped(stepped(place, long, step), short, aside)
                }
            };
            moved = Some(to);
            if self.tally.is_in_field(to) || !self.tally.is_in_field(place) {
                break;
            }
        }
        moved
    }

    /// The vector from the scene point at `slot` to one nearby that is no repeat of it.
    fn step(&mut self, slot: usize) -> Option<[f64; D]> {
        let points = self.scene.points();
        let (from, slot, last) = (Spot::new(points[slot]), slot as u32, points.len() as u32 - 1);
        let mut reach = NEARBY_SLOTS;
        for _ in 0..DRAWS {
            let to = self.rng.u32(slot.saturating_sub(reach)..=last.min(slot + reach));
            let to = &points[to as usize];
            if from.squared_distance(to) > (2.0 * self.tally.radius).powi(2) {
                return Some(from.offset_from(to).map(|x| -x));
            }
            reach *= 3;
        }
        None
    }
}
