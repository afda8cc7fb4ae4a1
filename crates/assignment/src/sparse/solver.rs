//! Shortest augmenting paths on a graph that grows as they need it.
//!
//! The duals stay feasible for the complete graph throughout: `cost ≥ row dual + column dual`.
//! Their sum is therefore a lower bound at any time, which lets a caller give up early. Staying
//! unpaired is a column that only its own row can take.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;
use shiftmatch_geometry::index::{Hit, Spot, Tree};

use super::graph::{Edge, Graph, Known};

/// The partner of a point that pays the cap.
pub const UNPAIRED: u32 = u32::MAX;

/// Steps of the path searches between two chances to give up: well under a millisecond, usually.
const STEPS_PER_CHECK: u32 = 64;

/// What [`assign`] arrived at.
#[derive(Debug)]
pub struct Outcome {
    /// The scene slot of each row, or [`UNPAIRED`]. No slot occurs twice.
    pub partners: Vec<u32>,
    /// `None` if the partners are optimal. Otherwise they are merely valid, and the optimum is at
    /// least this.
    pub abandoned_at: Option<f64>,
}

/// Pairs `spots` one to one with scene points, given the `nearest` of each within `limit`, which
/// is the square of the cap or infinite. Without a cap there are no more spots than scene points.
///
/// `give_up` is shown the rising lower bound now and then.
pub fn assign<const D: usize>(
    scene: &Tree<D>,
    spots: &[Spot<D>],
    nearest: &[Option<Hit>],
    limit: f64,
    give_up: &dyn Fn(f64) -> bool,
) -> Outcome {
    assign_warm(scene, spots, nearest, limit, give_up, &|_, _| 0.0)
}

/// [`assign`], for a caller that has `known` neighbours from an earlier problem.
pub fn assign_warm<const D: usize>(
    scene: &Tree<D>,
    spots: &[Spot<D>],
    nearest: &[Option<Hit>],
    limit: f64,
    give_up: &dyn Fn(f64) -> bool,
    known: Known,
) -> Outcome {
    solve_on(&mut Graph::new(scene, spots, limit, limit, known), nearest, give_up)
}

/// Seats the rows of a new `graph`.
pub(super) fn solve_on<const D: usize>(
    graph: &mut Graph<D>,
    nearest: &[Option<Hit>],
    give_up: &dyn Fn(f64) -> bool,
) -> Outcome {
    let (limit, mut waiting) = (graph.limit, Vec::new());
    for (row, hit) in (0..).zip(nearest) {
        graph.rows[row as usize].dual = hit.map_or(limit, |hit| hit.squared_distance);
        if let Some(hit) = hit {
            let column = graph.column(hit);
            if graph.columns[column as usize].is_free() {
                graph.seat(row, column);
            } else {
                waiting.push((hit.slot, row));
            }
        }
    }
    let bound = graph.rows.iter().map(|row| row.dual).sum();
    let mut paths = Paths {
        graph,
        bound,
        steps: 0,
        heap: BinaryHeap::new(),
        reached: Vec::new(),
        end: End::NONE,
    };
    let settled = waiting.iter().take_while(|&&(_, row)| paths.augment(row, give_up)).count();
    let Paths { graph, bound, .. } = paths;
    let slot = |(column, place): (u32, u32)| graph.columns[column as usize].slot + place;
    let mut partners: Vec<u32> =
        graph.rows.iter().map(|row| row.seat.map_or(UNPAIRED, slot)).collect();
    let left = &mut waiting[settled..];
    if !left.is_empty() && limit.is_infinite() {
        seat_anywhere(left, &mut partners, graph.scene.points().len() as u32);
    }
    Outcome { partners, abandoned_at: (!left.is_empty()).then_some(bound) }
}

/// Gives each waiting row the first free slot after the one it wanted, which tends to be close.
fn seat_anywhere(waiting: &mut [(u32, u32)], partners: &mut [u32], slots: u32) {
    let mut taken: FxHashSet<u32> = partners.iter().copied().collect();
    waiting.sort_unstable();
    let mut cursor = 0;
    for &(wanted, row) in &*waiting {
        cursor = cursor.max(wanted);
        while !taken.insert(cursor % slots) {
            cursor += 1;
        }
        partners[row as usize] = cursor % slots;
    }
}

/// The best way found so far to end a path: `row` takes a free `column`, or stays unpaired.
#[derive(Clone, Copy)]
struct End {
    distance: f64,
    row: u32,
    column: Option<u32>,
}

impl End {
    const NONE: Self = Self { distance: f64::INFINITY, row: 0, column: None };
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Step {
    /// Go on from the holders of this column.
    Column(u32),
    /// Fetch more edges of this row, whose own distance has these bits.
    Extend(u32, u64),
}

struct Paths<'g, 'a, const D: usize> {
    graph: &'g mut Graph<'a, D>,
    /// The sum of the duals.
    bound: f64,
    steps: u32,
    /// Distances are not negative, so their bits are in the same order.
    heap: BinaryHeap<Reverse<(u64, Step)>>,
    reached: Vec<u32>,
    end: End,
}

impl<const D: usize> Paths<'_, '_, D> {
    /// Finds a place for `root` by Dijkstra's algorithm on the reduced costs. Returns false,
    /// with every seat as it was, if told to give up.
    fn augment(&mut self, root: u32, give_up: &dyn Fn(f64) -> bool) -> bool {
        self.end = End::NONE;
        self.heap.clear();
        self.relax(root, 0.0, 0);
        while let Some(Reverse((bits, step))) = self.heap.pop() {
            let distance = f64::from_bits(bits);
            if distance >= self.end.distance {
                break;
            }
            self.steps = self.steps.wrapping_add(1);
            // The path will be at least this long, and the bound rises by its length.
            if self.steps.is_multiple_of(STEPS_PER_CHECK) && give_up(self.bound + distance) {
                self.bound += distance;
                return false;
            }
            match step {
                Step::Column(column)
                    if distance == self.graph.columns[column as usize].distance =>
                {
                    for place in 0..self.graph.columns[column as usize].holders.len() {
                        self.relax(self.graph.columns[column as usize].holders[place], distance, 0);
                    }
                }
                Step::Column(_) => {}
                Step::Extend(row, row_distance) => {
                    let known = self.graph.rows[row as usize].edges.len();
                    self.graph.extend(row as usize);
                    self.relax(row, f64::from_bits(row_distance), known);
                }
            }
        }
        self.raise_duals(root);
        self.move_along_path();
        true
    }

    /// Follows the edges of `row`, which is at `distance`, from the `first` on.
    fn relax(&mut self, row: u32, distance: f64, first: usize) {
        let Graph { rows, columns, edges, limit, .. } = &mut *self.graph;
        let source = &rows[row as usize];
        // Rounding must not make a step negative: a settled column would be reached again.
        let via = |cost: f64| (distance + (cost - source.dual)).max(distance);
        if via(*limit) < self.end.distance {
            self.end = End { distance: via(*limit), row, column: None };
        }
        // Column duals are at most 0 and the edges are sorted, so no later edge beats `via(cost)`.
        for &Edge { cost, column } in &edges[source.edges.clone()][first..] {
            if via(cost) >= self.end.distance {
                return;
            }
            let target = &mut columns[column as usize];
            if target.is_free() {
                self.end = End { distance: via(cost), row, column: Some(column) };
                return;
            }
            let length = via(cost - target.dual);
            if length < target.distance && length < self.end.distance {
                if target.distance.is_infinite() {
                    self.reached.push(column);
                }
                (target.distance, target.through) = (length, row);
                self.heap.push(Reverse((length.to_bits(), Step::Column(column))));
            }
        }
        let least = via(source.horizon);
        if least < self.end.distance {
            self.heap.push(Reverse((least.to_bits(), Step::Extend(row, distance.to_bits()))));
        }
    }

    /// Makes the path tight while keeping every reduced cost at 0 or more.
    fn raise_duals(&mut self, root: u32) {
        let length = self.end.distance;
        self.bound += length;
        self.graph.rows[root as usize].dual += length;
        for column in self.reached.drain(..) {
            let column = &mut self.graph.columns[column as usize];
            let lead = length - std::mem::replace(&mut column.distance, f64::INFINITY);
            if lead > 0.0 {
                column.dual -= lead;
                for &holder in &column.holders {
                    self.graph.rows[holder as usize].dual += lead;
                }
            }
        }
    }

    /// Moves the last row to the end of the path, and each row before it into the vacated seat.
    fn move_along_path(&mut self) {
        let mut vacated = self.graph.rows[self.end.row as usize].seat.take();
        if let Some(column) = self.end.column {
            self.graph.seat(self.end.row, column);
        }
        while let Some((column, place)) = vacated {
            let target = &mut self.graph.columns[column as usize];
            target.holders[place as usize] = target.through;
            vacated = self.graph.rows[target.through as usize].seat.replace((column, place));
        }
    }
}
