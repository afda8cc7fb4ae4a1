//! Whether two paths lead to the same file.

use std::path::{Path, PathBuf};
use std::{fs, io};

/// As many links in a row as Linux follows.
const MAX_LINKS: usize = 40;

/// Equal for any two ways to reach one file.
#[derive(Debug, PartialEq)]
pub(super) enum Identity {
    /// The device and the inode, which hard links share.
    #[cfg(unix)]
    Inode(u64, u64),
    /// The path with no link left in it.
    Path(PathBuf),
}

impl Identity {
    /// The identity of a file that need not exist yet.
    pub(super) fn of(path: &Path) -> io::Result<Self> {
        #[cfg(unix)]
        if let Ok(found) = fs::metadata(path) {
            return Ok(Self::of_metadata(&found));
        }
        follow_links(path).map(Self::Path)
    }

    pub(super) fn of_standard_input() -> Option<Self> {
        Self::of_stream(io::stdin())
    }

    pub(super) fn of_standard_output() -> Option<Self> {
        Self::of_stream(io::stdout())
    }

    pub(super) fn of_standard_error() -> Option<Self> {
        Self::of_stream(io::stderr())
    }

    #[cfg(unix)]
    fn of_metadata(found: &fs::Metadata) -> Self {
        use std::os::unix::fs::MetadataExt;
        Self::Inode(found.dev(), found.ino())
    }

    #[cfg(unix)]
    fn of_stream(stream: impl std::os::fd::AsFd) -> Option<Self> {
        let file = fs::File::from(stream.as_fd().try_clone_to_owned().ok()?);
        Some(Self::of_metadata(&file.metadata().ok()?))
    }

    #[cfg(not(unix))]
    fn of_stream<T>(_: T) -> Option<Self> {
        None
    }
}

/// Whether `path` names an open descriptor, as `/dev/stderr` and `/dev/fd/3` do.
pub(super) fn is_descriptor(path: &Path) -> bool {
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    let steps = std::iter::successors(std::path::absolute(path).ok(), follow).take(MAX_LINKS);
    let mut folders = steps.filter_map(|step| fs::canonicalize(step.parent()?).ok());
    folders.any(|folder| {
        folder == Path::new("/dev/fd") || folder.starts_with("/proc") && folder.ends_with("fd")
    })
}

/// The absolute path that writing to `path` would create or replace.
pub(super) fn follow_links(path: &Path) -> io::Result<PathBuf> {
    if let Ok(existing) = fs::canonicalize(path) {
        return Ok(existing);
    }
    let mut path = std::path::absolute(path)?;
    for _ in 0..MAX_LINKS {
        let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else {
            return Err(io::ErrorKind::NotFound.into());
        };
        match fs::read_link(&path) {
            Ok(target) => path = folder.join(target),
            Err(_) => return Ok(fs::canonicalize(folder)?.join(name)),
        }
    }
    Err(io::Error::other("its symbolic links form a loop"))
}
