//! Excellon drill files. The points are the drilled holes, without slots and routed paths.

mod digits;

use self::digits::Digits;
use super::{Outcome, Textual};
use crate::cell::Cell;
use crate::columns::Columns;
use crate::lines::{Line, Lines};
use crate::plan::Gatherer;
use crate::tally::Tally;
use crate::{Fault, Request};

pub(super) const FORMAT: Textual = Textual { recognises, read };

/// Tools are numbered with up to this many digits, and repeats counted.
const MAX_NUMBER: usize = 9999;

fn recognises(head: &[Line]) -> bool {
    let is_hole = |line: &&Line| {
        line.starts_with("X")
            && line.text.contains(&b'Y')
            && line.text.last().is_some_and(u8::is_ascii_digit)
            && line.text.iter().all(|byte| b"XY0123456789+-.".contains(byte))
    };
    let commands = || head.iter().filter(|line| line.is_significant() && !line.starts_with(";"));
    commands().take(5).any(|line| line.text == b"M48")
        || 2 * commands().filter(is_hole).count() > commands().count()
}

/// The state of the drilling machine.
#[derive(Default)]
struct Machine<'a> {
    digits: Digits,
    is_in_header: bool,
    is_incremental: bool,
    is_routing: bool,
    position: [f64; 2],
    tool: usize,
    diameters: Vec<f64>,
    points: Option<Gatherer<'a>>,
    paths: Tally,
}

fn read(mut lines: Lines, request: &Request) -> Outcome {
    let mut machine = Machine::default();
    while let Some(line) = lines.next()? {
        let text = line.string().to_ascii_uppercase();
        let (command, comment) = text.split_once(';').unwrap_or((&text, ""));
        machine.digits.note(comment);
        if line.is_significant() || command == "%" {
            machine.obey(&command.replace([' ', '\t'], ""), &line, request)?;
        }
    }
    let mut points = machine.points.ok_or_else(|| Fault::empty("there are no drilled holes"))?;
    points.warn(machine.digits.warning());
    points.warn(machine.paths.warning("skipped-shapes", ["skipped", "slot", "or routed path"]));
    points.finish("Excellon")
}

/// Splits `G00X15Y-2` into its letters and what follows each.
fn words(command: &str) -> Vec<(u8, &str)> {
    let starts: Vec<_> =
        command.match_indices(|c: char| c.is_ascii_alphabetic()).map(|(at, _)| at).collect();
    let ends = starts.iter().copied().skip(1).chain([command.len()]);
    starts
        .iter()
        .zip(ends)
        .map(|(&at, end)| (command.as_bytes()[at], &command[at + 1..end]))
        .collect()
}

impl<'a> Machine<'a> {
    fn obey(&mut self, command: &str, line: &Line, request: &'a Request) -> Result<(), Fault> {
        let (name, rest) = command.split_once(',').unwrap_or((command, ""));
        match name {
            "M48" => self.is_in_header = true,
            "%" | "M95" => self.is_in_header = false,
            "INCH" | "M72" | "METRIC" | "M71" => {
                let unit = Some(if matches!(name, "INCH" | "M72") { "in" } else { "mm" });
                if std::mem::replace(&mut self.digits.unit, unit) != unit && self.points.is_some() {
                    return Err(line.fault("the unit changes between the holes"));
                }
                rest.split(',').for_each(|word| self.digits.declare(word));
            }
            "ICI" => self.is_incremental = rest != "OFF",
            "M47" | "FMAT" | "VER" | "ATC" | "DETECT" | "" => {}
            _ => self.obey_words(&words(command), line, request)?,
        }
        Ok(())
    }

    fn obey_words(
        &mut self,
        words: &[(u8, &str)],
        line: &Line,
        request: &'a Request,
    ) -> Result<(), Fault> {
        let unknown = || line.fault("this Excellon command is not supported");
        let number = |text: &str| text.parse().ok().filter(|&number: &usize| number <= MAX_NUMBER);
        if let [(b'T', tool), rest @ ..] = words
            && let Some(tool) = number(tool)
        {
            self.tool = tool;
            self.diameters.resize(self.diameters.len().max(tool + 1), f64::NAN);
            if let Some((_, diameter)) = rest.iter().find(|(letter, _)| *letter == b'C') {
                self.diameters[tool] = diameter.parse().unwrap_or(f64::NAN);
            }
            if self.is_in_header || !rest.iter().any(|(letter, _)| b"XY".contains(letter)) {
                return Ok(());
            }
        }
        // Some programs never close the header, and its other settings move nothing.
        let is_move = matches!(words, [(b'X' | b'Y', value), ..] if !value.is_empty());
        if self.is_in_header && !is_move && !matches!(words, [(b'G', "90" | "91" | "93"), ..]) {
            return Ok(());
        }
        self.is_in_header &= !is_move;
        let (mut step, mut repeats, mut is_slot, mut is_origin) = ([None; 2], None, false, false);
        for &(letter, text) in words {
            match (letter, number(text)) {
                (b'X' | b'Y', _) => {
                    let value = self.digits.value(text).map_err(|cause| line.fault(cause))?;
                    step[usize::from(letter - b'X')] = Some(value);
                }
                (b'R', Some(count)) => repeats = Some(count),
                (b'G', Some(0..=3)) => self.is_routing = true,
                (b'G', Some(5 | 81)) => self.is_routing = false,
                (b'G', Some(mode @ (90 | 91))) => self.is_incremental = mode == 91,
                (b'G', Some(85 | 87)) => is_slot = true,
                (b'G', Some(93)) => is_origin = true,
                (b'M', Some(15)) => self.paths.add(line.number),
                (b'G', Some(7 | 40..=42)) | (b'M', Some(0 | 6 | 9 | 16 | 17 | 30)) => {}
                (b'A' | b'I' | b'J' | b'F' | b'S' | b'T' | b'C', _) if !text.is_empty() => {}
                _ => return Err(unknown()),
            }
        }
        if is_origin {
            return if step.iter().flatten().all(|&value| value == 0.0) {
                Ok(())
            } else {
                Err(unknown())
            };
        }
        for _ in 0..repeats.unwrap_or(usize::from(step != [None; 2])) {
            for (now, value) in self.position.iter_mut().zip(step) {
                let is_relative = self.is_incremental || repeats.is_some();
                *now = value.map_or(*now, |value| if is_relative { *now + value } else { value });
            }
            if is_slot {
                self.paths.add(line.number);
            } else if !self.is_routing {
                self.drill(line.number, request)?;
            }
        }
        Ok(())
    }

    fn drill(&mut self, line: u64, request: &'a Request) -> Result<(), Fault> {
        let points = match &mut self.points {
            Some(points) => points,
            None => {
                let columns = Columns::fixed(&["x", "y", "tool", "diameter"], 0..2);
                self.points.insert(Gatherer::new(
                    columns.in_unit(self.digits.unit.unwrap_or_default()),
                    request,
                )?)
            }
        };
        let ([x, y], diameter) = (self.position, self.diameters.get(self.tool).copied());
        points.add_cells(
            line,
            &[x, y, self.tool as f64, diameter.unwrap_or(f64::NAN)].map(Cell::Number),
        )
    }
}
