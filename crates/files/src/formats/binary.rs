//! Numbers and runs of bytes in binary files.

use std::io::{self, ErrorKind, Read};

use crate::cell::Cell;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    Signed,
    Unsigned,
    Float,
}

/// The type of a number: an integer of 1 to 8 bytes, or a float of 2, 4 or 8.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scalar {
    pub(super) class: Class,
    pub(super) size: usize,
    pub(super) is_big_endian: bool,
}

impl Scalar {
    /// The number at the start of `bytes`.
    #[inline]
    pub(super) fn cell(self, bytes: &[u8]) -> Cell<'static> {
        let shift_in = |bits: u64, byte: &u8| bits << 8 | u64::from(*byte);
        let bits = match self.is_big_endian {
            true => bytes[..self.size].iter().fold(0, shift_in),
            false => bytes[..self.size].iter().rev().fold(0, shift_in),
        };
        let spare = 64 - 8 * self.size;
        match (self.class, self.size) {
            (Class::Float, 8) => Cell::Number(f64::from_bits(bits)),
            (Class::Float, 4) => Cell::Number(f32::from_bits(bits as u32).into()),
            (Class::Float, _) => Cell::Number(half(bits as u16)),
            (Class::Signed, _) => Cell::Whole(((bits << spare) as i64 >> spare).into()),
            (Class::Unsigned, _) => Cell::Whole(bits.into()),
        }
    }
}

fn half(bits: u16) -> f64 {
    let (exponent, fraction) = (i32::from(bits >> 10 & 31), f64::from(bits & 1023));
    let size = match exponent {
        0 => fraction * 2_f64.powi(-24),
        31 if fraction == 0.0 => f64::INFINITY,
        31 => f64::NAN,
        _ => (1024.0 + fraction) * 2_f64.powi(exponent - 25),
    };
    if bits >> 15 == 1 { -size } else { size }
}

/// Memory grows with the bytes that are there, whatever length the file claims.
pub(super) fn read_exactly(bytes: &mut impl Read, length: u64) -> io::Result<Vec<u8>> {
    let mut data = Vec::new();
    if (bytes.take(length).read_to_end(&mut data)? as u64) < length {
        return Err(ErrorKind::UnexpectedEof.into());
    }
    Ok(data)
}

pub(super) fn skip(bytes: &mut impl Read, length: u64) -> io::Result<()> {
    if io::copy(&mut bytes.take(length), &mut io::sink())? < length {
        return Err(ErrorKind::UnexpectedEof.into());
    }
    Ok(())
}

/// Text in a field of fixed width, which ends at a zero byte.
pub(super) fn padded_text(field: &[u8]) -> Cell<'_> {
    Cell::Text(field[..memchr::memchr(0, field).unwrap_or(field.len())].trim_ascii())
}
