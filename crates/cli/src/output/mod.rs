//! Writing to standard output, standard error and files.

mod identity;

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::Path;

use serde::Serialize;
use tempfile::NamedTempFile;

use self::identity::Identity;
use crate::failure::Failure;
use crate::text;

/// Writes a line to standard error. If that fails, there is nowhere left to say so.
pub(crate) fn tell(line: &str) {
    let _ = writeln!(io::stderr(), "{line}");
}

/// Writes to standard output.
pub(crate) fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    stream(io::stdout().lock(), write)
        .map_err(|error| Failure::Input(format!("cannot write to standard output: {error}")))
}

/// Writes one line of JSON to standard output.
pub(crate) fn print_json(value: &impl Serialize) -> Result<(), Failure> {
    print(|out| {
        // JSON comes in tiny pieces, and this buffer takes them without a virtual call each.
        let mut out = BufWriter::with_capacity(BUFFER, out);
        serde_json::to_writer(&mut out, value)?;
        writeln!(out)?;
        out.flush()
    })
}

/// Writes a file whole or not at all, or appends to a stream. The path has passed [`check`].
pub(crate) fn write_file(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Failure> {
    let attempt = || {
        // A second opening would have a position of its own, and write over the first.
        let identity = Some(Identity::of(path)?);
        if identity == Identity::of_standard_output() {
            return stream(io::stdout().lock(), write);
        } else if identity == Identity::of_standard_error() {
            return stream(io::stderr().lock(), write);
        } else if is_device_or_pipe(path) || identity::is_descriptor(path) {
            return stream(File::options().append(true).open(path)?, write);
        }
        let target = identity::follow_links(path)?;
        let mut draft = draft_for(&target)?;
        stream(draft.as_file_mut(), write)?;
        draft.persist(target).map(drop).map_err(|error| error.error)
    };
    attempt().map_err(|error| cannot_write(path, &error))
}

/// Refuses outputs that would overwrite an input or each other, or that cannot be written, so
/// that no search is wasted on them.
pub(crate) fn check<'a>(
    inputs: &[&Path],
    outputs: impl Iterator<Item = &'a Path>,
) -> Result<(), Failure> {
    let mut taken = vec![(Identity::of_standard_output(), "standard output".to_owned())];
    for &input in inputs {
        taken.push(if shiftmatch_files::is_standard_input(input) {
            (Identity::of_standard_input(), "the file on standard input".to_owned())
        } else {
            (Identity::of(input).ok(), format!("the input {}", text::path(input)))
        });
    }
    for path in outputs.filter(|path| !is_device_or_pipe(path)) {
        if shiftmatch_files::is_standard_input(path) {
            return Err(Failure::Usage("an output needs a file name, not -".into()));
        }
        let name = text::path(path);
        let kind = path.extension().unwrap_or_default().to_ascii_lowercase();
        if ["png", "jpg", "jpeg", "pdf", "xlsx"].iter().any(|foreign| kind == *foreign) {
            return Err(Failure::Usage(format!(
                "cannot write {name}: pictures are SVG, and pairs are CSV"
            )));
        }
        let identity = Some(Identity::of(path).map_err(|error| cannot_write(path, &error))?);
        // Appending harms nothing but an input.
        let is_appended = identity::is_descriptor(path);
        let at_risk = if is_appended { &taken[1..=inputs.len()] } else { &taken[..] };
        if let Some((_, other)) = at_risk.iter().find(|(other, _)| *other == identity) {
            return Err(Failure::Usage(format!("writing {name} would overwrite {other}")));
        }
        let trial = match is_appended {
            true => File::options().append(true).open(path).map(drop),
            false => identity::follow_links(path).and_then(|target| draft_for(&target)).map(drop),
        };
        trial.map_err(|error| cannot_write(path, &error))?;
        taken.push((identity, format!("the other output, {name}")));
    }
    Ok(())
}

const BUFFER: usize = 1 << 16;

/// A reader that closes its end of a pipe has had all it wants, so that is no error.
fn stream(to: impl Write, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(BUFFER, to);
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        outcome => outcome,
    }
}

/// These are written in place: renaming a file over one would destroy it.
fn is_device_or_pipe(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|found| !found.is_file() && !found.is_dir())
}

/// An empty file beside `target`, with the permissions that `target` has or would get.
fn draft_for(target: &Path) -> io::Result<NamedTempFile> {
    let existing = fs::metadata(target).ok();
    match &existing {
        Some(found) if found.is_dir() => return Err(ErrorKind::IsADirectory.into()),
        Some(found) if found.permissions().readonly() => {
            return Err(ErrorKind::PermissionDenied.into());
        }
        _ => {}
    }
    let draft = tempfile::Builder::new()
        .prefix(".shiftmatch-")
        .make_in(target.parent().unwrap_or(target), |path| File::create_new(path))?;
    if let Some(found) = existing {
        draft.as_file().set_permissions(found.permissions())?;
    }
    Ok(draft)
}

fn cannot_write(path: &Path, error: &io::Error) -> Failure {
    Failure::Input(format!("cannot write {}: {error}", text::path(path)))
}
