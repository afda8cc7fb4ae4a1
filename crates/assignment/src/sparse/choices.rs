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

use std::collections::VecDeque;

use shiftmatch_geometry::index::{Hit, Spot, Tree};

use super::graph::{Graph, Known};
use super::solver::{UNPAIRED, solve_on};

/// A path must be shorter by this share of the dearest pair to count as such. Otherwise rounding
/// could make a tied cycle seem to gain for ever.
const LEAST_GAIN: f64 = 1e-13;

/// The search for paths ends in failure after this many edges for each row. The paths then run
/// across the whole set, and would leave most moves possible.
const MOST_EDGES_PER_ROW: usize = 100;

/// Rows between two chances to give up.
const ROWS_PER_CHECK: usize = 4096;

/// Far more than the relative rounding error of a distance.
const MARGIN: f64 = 1e-9;

/// A value for each corner of the box. Those beyond `2^D` are not used.
type AtCorners = [f64; 8];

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
    let dearest = graph.rows.iter().fold(0.0, |most, row| row.dual.max(most));
    let least_gain = LEAST_GAIN * (dearest + radius * radius);
    // What a path can lose to `least_gain` on the way from each end.
    let margin = 2.0 * (spots.len() + 8) as f64 * least_gain;
    let mut moves = Moves { graph, half, radius, least_gain, margin, arrival: Vec::new() };
    moves.find_arrivals(give_up).ok_or(NoChoices::TooMany)?;
    let possible = moves.possible();
    let departure = moves.find_departures(&possible).ok_or(NoChoices::TooMany)?;
    Ok(moves.into_choices(&possible, &departure))
}

/// A move of a row to another column, or to none.
#[derive(Clone, Copy)]
struct Move {
    row: u32,
    /// The column, or [`UNPAIRED`].
    to: u32,
}

/// The optimal matching at the centre, and the ways to leave it.
///
/// Costs are without the `|offset|²` that every pair has in common, and so are linear. Staying
/// unpaired does not have it, and is counted so that a move is never made to seem dearer.
struct Moves<'a, const D: usize> {
    graph: Graph<'a, D>,
    half: [f64; D],
    radius: f64,
    least_gain: f64,
    margin: f64,
    /// For each column and corner, the cheapest path that ends by taking it. The empty path costs 0.
    arrival: Vec<f64>,
}

/// The values of one column in a list with `2^D` for each.
fn of_column<const D: usize>(values: &[f64], column: u32) -> &[f64] {
    &values[(column as usize) << D..][..1 << D]
}

/// Lowers the values of a column to `offered`, and says whether any gained more than `least`.
#[inline]
fn lower<const D: usize>(values: &mut [f64], column: u32, offered: &AtCorners, least: f64) -> bool {
    let mut has_fallen = false;
    for (value, &offer) in values[(column as usize) << D..][..1 << D].iter_mut().zip(offered) {
        if offer < *value - least {
            (*value, has_fallen) = (offer, true);
        }
    }
    has_fallen
}

/// What `operation` makes of two values at each corner.
#[inline]
fn each<const D: usize>(a: &[f64], b: &[f64], operation: fn(f64, f64) -> f64) -> AtCorners {
    std::array::from_fn(
        |corner| if corner < 1 << D { operation(a[corner], b[corner]) } else { 0.0 },
    )
}

/// Items that wait to be looked at again, each at most once.
struct Worklist {
    queue: VecDeque<u32>,
    is_waiting: Vec<bool>,
}

impl Worklist {
    fn all(len: usize) -> Self {
        Self { queue: (0..len as u32).collect(), is_waiting: vec![true; len] }
    }

    fn push(&mut self, item: u32) {
        if !std::mem::replace(&mut self.is_waiting[item as usize], true) {
            self.queue.push_back(item);
        }
    }

    fn pop(&mut self) -> Option<u32> {
        self.queue.pop_front().inspect(|&item| self.is_waiting[item as usize] = false)
    }
}

impl<const D: usize> Moves<'_, D> {
    /// The column that `row` holds, or [`UNPAIRED`].
    #[inline]
    fn held(&self, row: u32) -> u32 {
        self.graph.rows[row as usize].seat.map_or(UNPAIRED, |(column, _)| column)
    }

    /// What `row` pays for `column`, or else `unpaired`.
    #[inline]
    fn cost(&self, row: u32, column: u32, unpaired: f64) -> AtCorners {
        if column == UNPAIRED {
            return [unpaired; 8];
        }
        let residual = self.graph.residual(row, column);
        let mut costs = [residual.iter().map(|x| x * x).sum::<f64>(); 8];
        for (corner, cost) in costs.iter_mut().enumerate().take(1 << D) {
            for k in 0..D {
                let swing = 2.0 * self.half[k] * residual[k];
                *cost += if corner >> k & 1 == 1 { swing } else { -swing };
            }
        }
        costs
    }

    #[inline]
    fn cost_to_take(&self, row: u32, column: u32) -> AtCorners {
        self.cost(row, column, self.graph.limit - self.radius * self.radius)
    }

    #[inline]
    fn cost_to_stay(&self, row: u32) -> AtCorners {
        self.cost(row, self.held(row), self.graph.limit)
    }

    /// The most that `row` can pay for another column on a path that has cost nothing so far.
    #[inline]
    fn budget(&self, row: u32) -> AtCorners {
        match self.held(row) {
            UNPAIRED => self.cost_to_stay(row),
            held => {
                each::<D>(&self.cost_to_stay(row), of_column::<D>(&self.arrival, held), |a, b| {
                    a - b
                })
            }
        }
    }

    /// A squared distance at the centre from which on no column is within `budget` at any corner.
    #[inline]
    fn range(&self, budget: &AtCorners) -> f64 {
        let most = budget[..1 << D].iter().fold(0.0, |most, &x| x.max(most)) + self.margin;
        let range = self.radius + (self.radius * self.radius + most).sqrt();
        (range * range * (1.0 + MARGIN)).min(self.graph.reach)
    }

    /// The other columns that `row` has within `range`.
    #[inline]
    fn others(&self, row: u32, range: f64) -> impl Iterator<Item = u32> {
        let (edges, held) = (self.graph.rows[row as usize].edges.clone(), self.held(row));
        let near = self.graph.edges[edges].iter().take_while(move |edge| edge.cost < range);
        near.map(|edge| edge.column).filter(move |&column| column != held)
    }

    /// Fills `arrival` by the method of Bellman and Ford, and fetches every edge that it can use.
    fn find_arrivals(&mut self, give_up: &dyn Fn(f64) -> bool) -> Option<()> {
        let mut rows = Worklist::all(self.graph.rows.len());
        let (mut allowance, mut columns) = (MOST_EDGES_PER_ROW * self.graph.rows.len(), Vec::new());
        self.arrival.resize(self.graph.columns.len() << D, 0.0);
        for visit in 1usize.. {
            let Some(row) = rows.pop() else { break };
            if visit.is_multiple_of(ROWS_PER_CHECK) && give_up(0.0) {
                return None;
            }
            let budget = self.budget(row);
            let range = self.range(&budget);
            while self.graph.rows[row as usize].horizon < range {
                self.graph.extend(row as usize);
                self.arrival.resize(self.graph.columns.len() << D, 0.0);
            }
            columns.clear();
            columns.extend(self.others(row, range));
            allowance = allowance.checked_sub(1 + columns.len())?;
            for &column in &columns {
                let path = each::<D>(&self.cost_to_take(row, column), &budget, |a, b| a - b);
                if lower::<D>(&mut self.arrival, column, &path, self.least_gain) {
                    let holders = &self.graph.columns[column as usize].holders;
                    holders.iter().for_each(|&holder| rows.push(holder));
                }
            }
        }
        Some(())
    }

    /// Whether the cheapest path up to and with `step`, and then `rest`, gains at some corner.
    #[inline]
    fn may_gain(&self, step: Move, budget: &AtCorners, rest: &[f64]) -> bool {
        let cost = self.cost_to_take(step.row, step.to);
        (0..1 << D).any(|corner| cost[corner] - budget[corner] + rest[corner] <= self.margin)
    }

    /// The moves that can end the beginning of a path, by row.
    fn possible(&self) -> Vec<Move> {
        let mut possible = Vec::new();
        for row in 0..self.graph.rows.len() as u32 {
            let budget = self.budget(row);
            let can_leave = self.graph.limit.is_finite() && self.held(row) != UNPAIRED;
            let targets =
                self.others(row, self.range(&budget)).chain(can_leave.then_some(UNPAIRED));
            let steps = targets.map(|to| Move { row, to });
            possible.extend(steps.filter(|&step| self.may_gain(step, &budget, &[0.0; 8])));
        }
        possible
    }

    /// What it costs to go on from taking `column`, given the `departure` of each.
    #[inline]
    fn rest(departure: &[f64], column: u32) -> &[f64] {
        if column == UNPAIRED { &[0.0; 8] } else { of_column::<D>(departure, column) }
    }

    /// For each column and corner, the cheapest path of `possible` moves that makes room in it.
    fn find_departures(&self, possible: &[Move]) -> Option<Vec<f64>> {
        let columns = &self.graph.columns;
        let start = |free| std::iter::repeat_n(if free { 0.0 } else { f64::INFINITY }, 1 << D);
        let mut departure: Vec<f64> = columns.iter().flat_map(|to| start(to.is_free())).collect();
        // The moves into each column, as linked lists.
        let (mut first, mut next) = (vec![UNPAIRED; columns.len()], vec![UNPAIRED; possible.len()]);
        for (number, step) in (0..).zip(possible).filter(|(_, step)| step.to != UNPAIRED) {
            next[number as usize] = std::mem::replace(&mut first[step.to as usize], number);
        }
        let mut steps = Worklist::all(possible.len());
        let mut allowance = MOST_EDGES_PER_ROW * self.graph.rows.len();
        while let Some(number) = steps.pop() {
            allowance = allowance.checked_sub(1)?;
            let Move { row, to } = possible[number as usize];
            let (from, rest) = (self.held(row), Self::rest(&departure, to));
            // A path that reaches a free seat has ended.
            if from == UNPAIRED || rest[0].is_infinite() || columns[from as usize].is_free() {
                continue;
            }
            let cost =
                each::<D>(&self.cost_to_take(row, to), &self.cost_to_stay(row), |a, b| a - b);
            let path = each::<D>(&cost, rest, |a, b| a + b);
            if lower::<D>(&mut departure, from, &path, self.least_gain) {
                let mut into = first[from as usize];
                while into != UNPAIRED {
                    steps.push(into);
                    into = next[into as usize];
                }
            }
        }
        Some(departure)
    }

    /// Keeps the `possible` moves that lie on a path which gains.
    fn into_choices(self, possible: &[Move], departure: &[f64]) -> Choices {
        let Graph { rows, columns, .. } = &self.graph;
        let gains = |step: &&Move| {
            self.may_gain(**step, &self.budget(step.row), Self::rest(departure, step.to))
        };
        let kept: Vec<Move> = possible.iter().filter(gains).copied().collect();
        // Seats in a pile are not told apart, so its holders stay open.
        let in_pile = |row| columns.get(self.held(row) as usize).is_some_and(|to| to.seats() > 1);
        let mut is_open: Vec<bool> = (0..rows.len() as u32).map(in_pile).collect();
        kept.iter().for_each(|step| is_open[step.row as usize] = true);
        let (mut choices, mut kept) = (Choices::default(), kept.iter().peekable());
        for row in 0..rows.len() as u32 {
            let targets = std::iter::from_fn(|| kept.next_if(|step| step.row == row));
            let targets = targets.filter_map(|step| columns.get(step.to as usize));
            let available = targets
                .filter(|to| to.holders.iter().take(1).all(|&holder| is_open[holder as usize]));
            let sites = columns.get(self.held(row) as usize).into_iter().chain(available);
            choices.sites.extend(sites.map(|to| Hit {
                squared_distance: 0.0,
                slot: to.slot,
                copies: to.seats(),
            }));
            choices.rows.push((choices.sites.len(), !is_open[row as usize]));
        }
        choices
    }
}
