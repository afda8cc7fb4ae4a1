//! The cheapest paths to and from each column, by the method of Bellman and Ford.

use std::array::from_fn;
use std::collections::VecDeque;

use super::moves::{Move, Moves};
use crate::sparse::UNPAIRED;

/// A search for paths fails after this many moves for each row. The paths then run across the
/// whole set, and would leave most moves possible.
const MOST_MOVES_PER_ROW: usize = 100;

/// Rows between two chances to give up.
const ROWS_PER_CHECK: usize = 4096;

/// Items are looked at again once this many wait, while their neighbours are still in the cache.
const BACKLOG: usize = 64;

/// The moves, by row, that lie on a path which gains at some corner, and whose beginning does.
pub(super) fn gainful<const D: usize, const C: usize>(
    moves: Moves<D, C>,
    give_up: &dyn Fn(f64) -> bool,
) -> Option<Vec<Move>> {
    let mut paths = Paths { arrival: Vec::new(), departure: Vec::new(), moves };
    paths.find_arrivals(give_up)?;
    let mut possible = paths.beginnings();
    paths.find_departures(&possible)?;
    possible.retain(|&step| paths.gains(step, &minus(&paths.budget(step.row), &paths.rest(step))));
    Some(possible)
}

struct Paths<'g, 'a, const D: usize, const C: usize> {
    moves: Moves<'g, 'a, D, C>,
    /// For each column, the cheapest path that ends by taking it. The empty path costs 0.
    arrival: Vec<[f64; C]>,
    /// For each column, the cheapest path that makes room in it.
    departure: Vec<[f64; C]>,
}

impl<const D: usize, const C: usize> Paths<'_, '_, D, C> {
    /// The most that `row` can pay after a move, if the path up to there is to cost nothing.
    #[inline(always)]
    fn budget(&self, row: u32) -> [f64; C] {
        let arrival = self.arrival.get(self.moves.graph.held(row) as usize);
        minus(&self.moves.cost_to_stay(row), arrival.unwrap_or(&[0.0; C]))
    }

    /// What it costs to go on after `step`.
    #[inline(always)]
    fn rest(&self, step: Move) -> [f64; C] {
        self.departure.get(step.to as usize).copied().unwrap_or([0.0; C])
    }

    /// Whether `step` is within `budget` at some corner.
    #[inline(always)]
    fn gains(&self, step: Move, budget: &[f64; C]) -> bool {
        let path = minus(&self.moves.cost_after(step), budget);
        path.iter().fold(false, |any, &cost| any | (cost <= self.moves.margin))
    }

    /// Fills `arrival`, and fetches every edge that it can use.
    fn find_arrivals(&mut self, give_up: &dyn Fn(f64) -> bool) -> Option<()> {
        let len = self.moves.graph.rows.len();
        let (mut rows, mut allowance) = (Worklist::all(len), MOST_MOVES_PER_ROW * len);
        self.arrival.resize(self.moves.graph.columns.len(), [0.0; C]);
        for visit in 1usize.. {
            let Some(row) = rows.pop() else { break };
            if visit.is_multiple_of(ROWS_PER_CHECK) && give_up(f64::NEG_INFINITY) {
                return None;
            }
            let budget = self.budget(row);
            let range = self.moves.range(&budget);
            while self.moves.graph.rows[row as usize].horizon < range {
                self.moves.graph.extend(row as usize);
                self.arrival.resize(self.moves.graph.columns.len(), [0.0; C]);
            }
            for step in self.moves.within(row, range) {
                allowance = allowance.checked_sub(1)?;
                let path = minus(&self.moves.cost_after(step), &budget);
                if lower(&mut self.arrival[step.to as usize], &path, self.moves.least_gain) {
                    let holders = &self.moves.graph.columns[step.to as usize].holders;
                    holders.iter().for_each(|&holder| rows.push(holder));
                }
            }
        }
        Some(())
    }

    /// The moves that can end the beginning of a path, by row.
    fn beginnings(&self) -> Vec<Move> {
        let (graph, mut possible) = (&self.moves.graph, Vec::new());
        for row in 0..graph.rows.len() as u32 {
            let budget = self.budget(row);
            let can_leave = graph.limit.is_finite() && graph.held(row) != UNPAIRED;
            let steps = self.moves.within(row, self.moves.range(&budget));
            let steps = steps.chain(can_leave.then_some(Move { row, to: UNPAIRED }));
            steps.filter(|&step| self.gains(step, &budget)).for_each(|step| possible.push(step));
        }
        possible
    }

    /// Fills `departure` from the `possible` moves.
    fn find_departures(&mut self, possible: &[Move]) -> Option<()> {
        let (graph, none) = (&self.moves.graph, u32::MAX);
        let start = |is_free| [if is_free { 0.0 } else { f64::INFINITY }; C];
        self.departure = graph.columns.iter().map(|column| start(column.is_free())).collect();
        // The moves into each column, as linked lists.
        let (mut first, mut next) = (vec![none; graph.columns.len()], vec![none; possible.len()]);
        for (number, step) in (0..).zip(possible).filter(|(_, step)| step.to != UNPAIRED) {
            next[number as usize] = std::mem::replace(&mut first[step.to as usize], number);
        }
        let mut steps = Worklist::all(possible.len());
        let mut allowance = MOST_MOVES_PER_ROW * graph.rows.len();
        while let Some(number) = steps.pop() {
            allowance = allowance.checked_sub(1)?;
            let step = possible[number as usize];
            let (from, rest) = (graph.held(step.row) as usize, self.rest(step));
            // A path that reaches a free seat has ended.
            if rest[0].is_infinite() || graph.columns.get(from).is_none_or(|from| from.is_free()) {
                continue;
            }
            let worth = minus(&self.moves.cost_to_stay(step.row), &rest);
            let path = minus(&self.moves.cost_after(step), &worth);
            if lower(&mut self.departure[from], &path, self.moves.least_gain) {
                let mut into = first[from];
                while into != none {
                    steps.push(into);
                    into = next[into as usize];
                }
            }
        }
        Some(())
    }
}

#[inline(always)]
fn minus<const C: usize>(a: &[f64; C], b: &[f64; C]) -> [f64; C] {
    from_fn(|corner| a[corner] - b[corner])
}

/// Lowers `values` to what is `offered` where that gains more than `least`, and says if it did.
#[inline(always)]
fn lower<const C: usize>(values: &mut [f64; C], offered: &[f64; C], least: f64) -> bool {
    let falls: [bool; C] = from_fn(|corner| offered[corner] < values[corner] - least);
    *values = from_fn(|corner| if falls[corner] { offered[corner] } else { values[corner] });
    falls.iter().fold(false, |any, &falls| any | falls)
}

/// Gives out each of some items in turn, and again whenever it is pushed after that.
struct Worklist {
    fresh: std::ops::Range<u32>,
    again: VecDeque<u32>,
    is_waiting: Vec<bool>,
}

impl Worklist {
    fn all(len: usize) -> Self {
        Self { fresh: 0..len as u32, again: VecDeque::new(), is_waiting: vec![true; len] }
    }

    #[inline]
    fn push(&mut self, item: u32) {
        if !std::mem::replace(&mut self.is_waiting[item as usize], true) {
            self.again.push_back(item);
        }
    }

    #[inline]
    fn pop(&mut self) -> Option<u32> {
        let fresh = if self.again.len() < BACKLOG { self.fresh.next() } else { None };
        let item = fresh.or_else(|| self.again.pop_front())?;
        self.is_waiting[item as usize] = false;
        Some(item)
    }
}
