//! Long lists, which are never held as a tree.
//!
//! Which list of a document has the points is known only at its end. So each is read as if it
//! had, and keeps its fault until it is chosen.

use super::node::{self, Entry, Node, Value};
use super::points::Points;
use crate::cell::Cells;
use crate::{Fault, Request, collect, room};

#[derive(Default)]
pub(super) struct Column {
    pub(super) cells: Cells,
    pub(super) lines: Vec<u32>,
}

pub(super) struct Streamed<'a> {
    pub(super) points: Result<Points<'a>, Fault>,
    /// The items as GeoJSON positions, if the list is called `coordinates`.
    pub(super) positions: Option<Result<Points<'a>, Fault>>,
    /// Whether the names of the columns came before the list.
    pub(super) has_names: bool,
}

impl<'a> Value<'a> {
    /// An empty list for items like `first`, which is under `key` and after the `earlier` entries.
    pub(super) fn long_list(
        first: &[Node],
        key: &str,
        earlier: &[Entry],
        request: &'a Request,
    ) -> Self {
        if first.iter().all(Node::is_plain) {
            return Self::Column(Box::default());
        }
        let names = node::column_names(earlier);
        Self::Streamed(Box::new(Streamed {
            has_names: names.is_some(),
            points: Ok(Points::new(request).with_names(names)),
            positions: (key == "coordinates").then(|| Ok(Points::new(request))),
        }))
    }

    /// Adds an item to a list of any length. It fails only if there is no use in going on.
    pub(super) fn push(&mut self, item: Node<'a>) -> Result<(), Fault> {
        match self {
            Self::Array(items) => room::push(items, item)?,
            Self::Column(column) => {
                collect::check_count(column.lines.len() + 1)?;
                column.cells.push(item.cell())?;
                room::push(&mut column.lines, item.line.try_into().unwrap_or(u32::MAX))?;
            }
            Self::Streamed(list) => {
                attempt(&mut list.points, |points| points.add(&item))?;
                if let Some(positions) = &mut list.positions {
                    attempt(positions, |points| points.add_position(&item, &[]))?;
                }
            }
            _ => {}
        }
        Ok(())
    }
}

fn attempt<'a>(
    so_far: &mut Result<Points<'a>, Fault>,
    step: impl FnOnce(&mut Points<'a>) -> Result<(), Fault>,
) -> Result<(), Fault> {
    match so_far.as_mut().map(step) {
        Ok(Err(fault)) if fault.is_final() => return Err(fault),
        Ok(Err(fault)) => *so_far = Err(fault),
        _ => {}
    }
    Ok(())
}
