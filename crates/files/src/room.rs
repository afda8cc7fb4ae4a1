//! Growing memory so that running out of it is an error.
//!
//! A failed allocation aborts the process, unless it was asked for with `try_reserve`. So whatever
//! grows with a file grows here, and leaves room for the small allocations around it.

use std::io::{self, ErrorKind};

/// More than one block of a file can take up while it is parsed.
const HEADROOM: usize = 128 << 20;

/// A list below this many bytes cannot have used up the headroom.
const SMALL: usize = 16 << 20;

/// Makes room for `more` items.
#[inline(always)]
pub(crate) fn reserve<T>(list: &mut Vec<T>, more: usize) -> io::Result<()> {
    if list.capacity() - list.len() >= more { Ok(()) } else { grow(list, more) }
}

#[cold]
fn grow<T>(list: &mut Vec<T>, more: usize) -> io::Result<()> {
    list.try_reserve(more).map_err(|_| ErrorKind::OutOfMemory)?;
    if list.capacity() * size_of::<T>() < SMALL { Ok(()) } else { check() }
}

/// Fails unless the headroom is still to be had. The memory is never touched.
pub(crate) fn check() -> io::Result<()> {
    let mut probe = Vec::<u8>::new();
    let outcome = probe.try_reserve_exact(HEADROOM);
    std::hint::black_box(&probe);
    outcome.map_err(|_| ErrorKind::OutOfMemory.into())
}

#[inline(always)]
pub(crate) fn push<T>(list: &mut Vec<T>, item: T) -> io::Result<()> {
    reserve(list, 1)?;
    list.push(item);
    Ok(())
}

pub(crate) fn extend<T: Copy>(list: &mut Vec<T>, items: &[T]) -> io::Result<()> {
    reserve(list, items.len())?;
    list.extend_from_slice(items);
    Ok(())
}

pub(crate) fn collect<T>(items: impl ExactSizeIterator<Item = T>) -> io::Result<Vec<T>> {
    let mut list = Vec::new();
    reserve(&mut list, items.len())?;
    list.extend(items);
    Ok(list)
}
