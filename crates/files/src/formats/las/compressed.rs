//! LAZ. The decoder allocates whatever a file claims, so those claims are checked first.

use std::io::Read;

use super::{Header, LENGTHS, damaged, unsigned};
use crate::Request;
use crate::formats::{Outcome, guarded};
use crate::source::Source;

/// The layers of a chunk in the point formats from 6 on, besides one for each extra byte.
const LAYERS: [usize; 5] = [9, 10, 11, 10, 12];

/// The table of chunks is at the end, so the file is held in memory.
pub(super) fn read(header: &Header, mut source: Source, request: &Request) -> Outcome {
    let mut bytes = Vec::new();
    source.read_to_end(&mut bytes)?;
    let description =
        compression(&bytes).filter(|found| found.items_size() == header.record_length as u64);
    let description = description.ok_or_else(damaged)?;
    has_its_layers(header, &bytes, description.chunk_size()).ok_or_else(damaged)?;
    let at = |offset: u64, size| {
        bytes
            .get(usize::try_from(offset).ok()?..)?
            .get(..size)
            .map(|found| unsigned(found, 0, size))
    };
    let table = at(header.first_point, 8).filter(|&table| table as i64 > header.first_point as i64);
    let chunks = table
        .or_else(|| at(bytes.len() as u64 - 8, 8))
        .and_then(|table| at(table.checked_add(4)?, 4));
    if chunks.is_some_and(|chunks| chunks > bytes.len() as u64) {
        return Err(damaged());
    }
    guarded(damaged, || {
        let mut cursor = std::io::Cursor::new(&bytes[..]);
        cursor.set_position(header.first_point);
        let mut decoder =
            laz::LasZipDecompressor::new(cursor, description).map_err(|_| damaged())?;
        header.points(request, |record| decoder.decompress_one(record))
    })
}

/// The record of variable length that describes the compression.
fn compression(bytes: &[u8]) -> Option<laz::LazVlr> {
    const RECORD_HEADER: usize = 54;
    let mut rest = bytes.get(unsigned(bytes, 94, 2) as usize..)?;
    for _ in 0..unsigned(bytes, 100, 4) {
        let (head, after) = rest.split_at_checked(RECORD_HEADER)?;
        let (data, after) = after.split_at_checked(unsigned(head, 20, 2) as usize)?;
        if head[2..].starts_with(laz::LazVlr::USER_ID.as_bytes()) {
            return laz::LazVlr::from_buffer(data).ok();
        }
        rest = after;
    }
    None
}

/// Whether the layers of all chunks lie within the file. A chunk has its first point, its number
/// of points, the size of each layer, and the layers.
fn has_its_layers(header: &Header, bytes: &[u8], chunk_size: u32) -> Option<()> {
    let format = usize::from(header.format);
    let Some(layered) = format.checked_sub(6) else { return Some(()) };
    let sizes = 4 * (LAYERS[layered] + header.record_length - LENGTHS[format]);
    let (mut rest, mut points) = (bytes.get(header.first_point as usize + 8..)?, 0);
    while points < header.count as u64 {
        let (head, after) = rest.get(header.record_length..)?.split_at_checked(4 + sizes)?;
        points += unsigned(head, 0, 4).min(chunk_size.into());
        let length: u64 = head[4..].chunks(4).map(|size| unsigned(size, 0, 4)).sum();
        rest = after.get(usize::try_from(length).ok()?..)?;
    }
    Some(())
}
