//! Choosing among the tables of a file that may have several.

use super::Outcome;
use crate::{Fault, Request, Warning, text};

/// How many tables a message lists.
const MAX_LISTED: usize = 8;

/// Takes the table that is asked for, or else the first with named coordinates, or else the first
/// that can be read at all.
pub(super) struct Tables<'a> {
    request: &'a Request,
    /// What the format calls a table.
    noun: &'static str,
    /// The tables that have anything in them, as messages call them.
    labels: Vec<String>,
    /// The best outcome so far, and its label.
    best: Option<(Outcome, String)>,
}

impl<'a> Tables<'a> {
    pub(super) fn new(noun: &'static str, request: &'a Request) -> Self {
        Self { request, noun, labels: Vec::new(), best: None }
    }

    /// Reads the table with this position from 0, if it may be the one.
    pub(super) fn offer(
        &mut self,
        position: usize,
        name: &str,
        read: impl FnOnce() -> Outcome,
    ) -> Result<(), Fault> {
        let label = match name {
            "" => (position + 1).to_string(),
            name => format!("{} \"{}\"", position + 1, text::excerpt(name)),
        };
        if self.request.table.as_ref().is_some_and(|wanted| !wanted.is(position, name)) {
            self.labels.push(label);
            return Ok(());
        }
        let outcome = match read() {
            Err(fault) if fault.is_final() => return Err(fault),
            outcome => outcome,
        };
        if !outcome.as_ref().is_err_and(Fault::is_blank) {
            self.labels.push(label.clone());
        }
        if self.best.as_ref().is_none_or(|(best, _)| merit(&outcome) > merit(best)) {
            self.best = Some((outcome, label));
        }
        Ok(())
    }

    /// `absence` is the cause if there is no table.
    pub(super) fn finish(self, absence: &str) -> Outcome {
        let (noun, option) = (self.noun, self.request.wording.name("table"));
        let more = if self.labels.len() > MAX_LISTED { ", ..." } else { "" };
        let all = self.labels[..self.labels.len().min(MAX_LISTED)].join(", ") + more;
        let Some((outcome, label)) = self.best else {
            return Err(Fault::new(match &self.request.table {
                Some(wanted) if !all.is_empty() => {
                    format!("there is no {noun} {wanted}, but {all}")
                }
                _ => absence.to_owned(),
            }));
        };
        let is_exact = self.request.table.as_ref().is_some_and(|wanted| {
            wanted.name().is_none()
                || self
                    .labels
                    .iter()
                    .filter(|other| {
                        other.split_once(' ').map(|s| s.1) == label.split_once(' ').map(|s| s.1)
                    })
                    .count()
                    < 2
        });
        if self.labels.len() < 2 || is_exact {
            return outcome;
        }
        let note = format!("only {noun} {label} is read; {option} chooses among {all}");
        let mut file = outcome.map_err(|fault| fault.with_note(&note))?;
        file.warnings.insert(0, Warning::new("skipped-tables", note));
        Ok(file)
    }
}

/// A table that loses all its rows to a condition is still the one that was meant.
fn merit(outcome: &Outcome) -> u8 {
    match outcome {
        Ok(file) if !file.is_guess => 3,
        Err(fault) if fault.is_about_rows() => 3,
        Ok(_) => 2,
        Err(fault) => u8::from(!fault.is_blank()),
    }
}
