//! The partners that each point can have anywhere in a box of translations.
//!
//! Take a matching that is optimal at the centre, and one that is optimal at some t in the box.
//! They differ by cycles and paths, in which each point moves on to the seat of the next.
//!
//! - A cycle keeps the set of scene points, so its cost is the same at every translation. It gains
//!   nothing at the centre, and can be left out.
//! - A path, and each beginning of it, can be undone. So none of these costs more than 0 at t. That
//!   cost is linear in t, so it is at most 0 at a corner too.
//!
//! Shortest paths at every corner therefore show which moves are possible. In a small box they are
//! few, and most points keep their partner.

mod moves;
mod paths;

use shiftmatch_geometry::index::{Hit, Spot, Tree};

use super::graph::{Graph, Known};
use super::solver::solve_on;
use moves::{Move, Moves};

/// Far more than the relative rounding error of a distance.
const MARGIN: f64 = 1e-9;

/// For each row, some scene points. At every translation in the box, an optimal matching keeps to
/// them.
#[derive(Debug, Default)]
pub struct Choices {
    /// Where the sites of each row end, and whether it is fixed.
    rows: Vec<(usize, bool)>,
    sites: Vec<Hit>,
}

impl Choices {
    /// The sites of each row, and whether it is fixed. A fixed row always has its one site, which
    /// no other row lists, or it has none and stays unpaired.
    pub fn rows(&self) -> impl Iterator<Item = (&[Hit], bool)> {
        self.rows.iter().scan(0, |start, &(end, is_fixed)| {
            Some((&self.sites[std::mem::replace(start, end)..end], is_fixed))
        })
    }
}

/// Why [`choices`] has none to offer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NoChoices {
    /// It was told to give up on the centre, where the optimum is at least this.
    Abandoned(f64),
    /// Too many moves are possible, or it was told to give up later.
    TooMany,
}

/// The choices of `spots` when they are moved by up to `half` along each axis. The other arguments
/// are those of [`assign_warm`](super::assign_warm).
///
/// # Errors
/// Any [`NoChoices`].
pub fn choices<const D: usize>(
    scene: &Tree<D>,
    (spots, half): (&[Spot<D>], [f64; D]),
    nearest: &[Option<Hit>],
    limit: f64,
    give_up: &dyn Fn(f64) -> bool,
    known: Known,
) -> Result<Choices, NoChoices> {
    let radius = half.iter().map(|x| x * x).sum::<f64>().sqrt();
    let reach = ((limit.sqrt() + radius) * (1.0 + MARGIN)).powi(2);
    let mut graph = Graph::new(scene, spots, limit, reach, known);
    if let Some(bound) = solve_on(&mut graph, nearest, give_up).abandoned_at {
        return Err(NoChoices::Abandoned(bound));
    }
    let kept = if const { D == 1 } {
        paths::gainful(Moves::<D, 2>::new(&mut graph, half, radius), give_up)
    } else if const { D == 2 } {
        paths::gainful(Moves::<D, 4>::new(&mut graph, half, radius), give_up)
    } else {
        paths::gainful(Moves::<D, 8>::new(&mut graph, half, radius), give_up)
    };
    Ok(list(&graph, &kept.ok_or(NoChoices::TooMany)?))
}

/// The column that each row holds, and those to which the `kept` moves take it.
fn list<const D: usize>(graph: &Graph<D>, kept: &[Move]) -> Choices {
    let column = |number: u32| graph.columns.get(number as usize);
    let rows = 0..graph.rows.len() as u32;
    // Seats in a pile are not told apart, so its holders stay open.
    let is_in_pile = |row| column(graph.held(row)).is_some_and(|held| held.seats() > 1);
    let mut is_open: Vec<bool> = rows.clone().map(is_in_pile).collect();
    kept.iter().for_each(|step| is_open[step.row as usize] = true);
    let (mut choices, mut kept) = (Choices::default(), kept.iter().peekable());
    for row in rows {
        let steps = std::iter::from_fn(|| kept.next_if(|step| step.row == row));
        let targets = steps.filter_map(|step| column(step.to));
        let available =
            targets.filter(|to| to.holders.first().is_none_or(|&holder| is_open[holder as usize]));
        let sites = column(graph.held(row)).into_iter().chain(available);
        let hits = sites.map(|to| Hit { squared_distance: 0.0, slot: to.slot, copies: to.seats() });
        choices.sites.extend(hits);
        choices.rows.push((choices.sites.len(), !is_open[row as usize]));
    }
    choices
}
