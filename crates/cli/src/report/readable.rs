//! A result in a few lines, for a person.

use std::io::{self, Write};

use shiftmatch::{Alignment, Fit, Metric, Status, Verdict};

use super::{Choice, Report, digits, turn};
use crate::text;

pub(super) fn write(out: &mut dyn Write, report: &Report) -> io::Result<()> {
    let mut line = |label: &str, text: &dyn std::fmt::Display| writeln!(out, "{label:12} {text}");
    line("pattern", &report.inputs.pattern)?;
    line("scene", &report.inputs.scene)?;
    for (label, text) in turn::parts(report.fit, report.inputs.pattern.points()) {
        line(label, &text)?;
    }
    line("translation", &translation(report))?;
    line("matched", &matched(report))?;
    let cost = format!("{} ({})", digits::significant(report.fit.cost(), 6), report.metric);
    line("cost", &cost)?;
    let Some(alignment) = report.alignment else { return Ok(()) };

    for (label, text) in report.choice.iter().flat_map(Choice::lines) {
        line(label, &text)?;
    }
    line("status", &status(alignment, report))?;
    if let Some(verdict) = alignment.verdict() {
        line("verdict", &explained(verdict))?;
    } else if (report.metric, alignment.status()) == (Metric::HausdorffMax, Status::Optimal) {
        line("verdict", &"none: hausdorff-max has no search for rivals")?;
    }
    if let Some(rival) = alignment.rival() {
        line("rival", &minimum(report, rival))?;
    }
    for (alternative, rank) in alignment.alternatives().iter().zip(2..) {
        line(&format!("minimum {rank}"), &minimum(report, alternative))?;
    }
    match alignment.advice() {
        Some(advice) => line("advice", &advice),
        None => Ok(()),
    }
}

/// One line that says what a picture shows.
pub(super) fn caption(report: &Report) -> String {
    let mut caption = format!("translation {}{}", translation(report), turns(report, report.fit));
    caption += &format!("; matched {}", matched(report));
    if let Some(alignment) = report.alignment {
        caption += &format!("; {}", alignment.status());
        caption.extend(alignment.verdict().map(|verdict| format!(", {verdict}")));
    }
    caption
}

fn translation(report: &Report) -> String {
    match report.alignment {
        Some(_) => found_translation(report, report.fit),
        None => text::exact_list(&report.fit.translation()),
    }
}

fn found_translation(report: &Report, fit: &Fit) -> String {
    digits::translation(fit, report.inputs.pattern.points(), report.inputs.scene.points())
}

fn matched(report: &Report) -> String {
    let (fit, inputs) = (report.fit, report.inputs);
    let pattern = text::counted(inputs.pattern.points().len(), "pattern point");
    let mut matched = format!("{} of {pattern}", fit.matched());
    if let Some(reverse) = fit.reverse_pairs() {
        let scene = text::counted(inputs.scene.points().len(), "scene point");
        matched += &format!(" and {} of {scene}", reverse.len());
    }
    matched.extend(fit.rms().map(|rms| format!(", rms {}", digits::significant(rms, 3))));
    matched
}

fn minimum(report: &Report, fit: &Fit) -> String {
    let (translation, cost) = (found_translation(report, fit), digits::significant(fit.cost(), 6));
    format!("{translation}{} (cost {cost}, {} matched)", turns(report, fit), fit.matched())
}

/// What a fit does before its translation, to follow that on one line.
fn turns(report: &Report, fit: &Fit) -> String {
    let parts = turn::parts(fit, report.inputs.pattern.points()).into_iter();
    let part = |(label, text)| match label {
        "mirrored" => "; mirrored".to_owned(),
        _ => format!("; {label} {text}"),
    };
    parts.map(part).collect()
}

fn status(alignment: &Alignment, report: &Report) -> String {
    let meaning = match (alignment.status(), alignment.lower_bound()) {
        (Status::Optimal, _) if report.choice.is_some() => {
            "proven to be the lowest cost for that problem".to_owned()
        }
        (Status::Optimal, _) if report.is_windowed => {
            "proven to be the lowest cost in the window".to_owned()
        }
        (Status::Optimal, _) => "proven to be the lowest cost".to_owned(),
        (Status::LocalMinimum, _) => "a distant translation may have a lower cost".to_owned(),
        (_, Some(bound)) => {
            format!("the best so far; no cost is below {}", digits::significant(bound, 6))
        }
        (_, None) => "the best so far".to_owned(),
    };
    format!("{}: {meaning}", alignment.status())
}

fn explained(verdict: Verdict) -> String {
    match verdict {
        Verdict::Clear => format!("{verdict}: no other minimum comes close"),
        Verdict::Ambiguous => format!("{verdict}: another minimum fits nearly as well"),
        Verdict::Poor => format!("{verdict}: this fit is not to be trusted"),
        _ => verdict.to_string(),
    }
}
