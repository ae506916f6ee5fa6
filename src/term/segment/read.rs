//! Taking segments off bit strings.

use num_bigint::{BigInt, Sign};

use super::{Format, Kind, half};
use crate::term::{Bits, Value, limit};

/// Reads one segment at bit `position`, and moves that past it. `None` if it does not match.
pub fn read(bits: &Bits, position: &mut usize, format: Format, size: &Value) -> Option<Value> {
    let mut reader = Reader {
        bits,
        position: *position,
        format,
    };
    let width = || size.as_usize()?.checked_mul(format.unit.into());
    let value = match format.kind {
        Kind::Integer => reader.integer(width()?)?,
        Kind::Float => Value::float(reader.float(width()?)?)?,
        Kind::Binary if format.takes_all(size) => {
            let rest = Some(bits.len() - *position).filter(|&rest| format.unit_divides(rest));
            reader.slice(rest?)?.into()
        }
        Kind::Binary => reader.slice(width()?)?.into(),
        Kind::Utf8 => reader.utf8()?.into(),
        Kind::Utf16 => reader.utf16()?.into(),
        Kind::Utf32 => char::from_u32(reader.word(32)? as u32)?.into(),
    };
    *position = reader.position;
    Some(value)
}

struct Reader<'b> {
    bits: &'b Bits,
    position: usize,
    format: Format,
}

impl Reader<'_> {
    /// Passes over `width` bits, and returns where they start.
    fn advance(&mut self, width: usize) -> Option<usize> {
        let start = self.position;
        self.position = start.checked_add(width)?;
        (self.position <= self.bits.len()).then_some(start)
    }

    fn slice(&mut self, width: usize) -> Option<Bits> {
        let start = self.advance(width)?;
        Some(self.bits.slice(start..self.position))
    }

    fn word(&mut self, width: usize) -> Option<u64> {
        let start = self.advance(width)?;
        if !self.format.little_endian {
            return Some(self.bits.read(start, width));
        }
        let byte = |at: usize| self.bits.read(start + at, (width - at).min(8)) << at;
        Some((0..width).step_by(8).map(byte).sum())
    }

    fn integer(&mut self, width: usize) -> Option<Value> {
        if width > 64 {
            return self.wide_integer(width);
        }
        let number = i128::from(self.word(width)?);
        let negative = self.format.signed && width > 0 && number >> (width - 1) == 1;
        Some((number - (i128::from(negative) << width)).into())
    }

    fn wide_integer(&mut self, width: usize) -> Option<Value> {
        let (bits, odd) = (self.slice(width)?, width % 8);
        let mut bytes;
        if self.format.little_endian {
            bytes = bits.whole_bytes().to_vec();
            bytes.push(bits.odd_bits().0);
        } else {
            bytes = bits.slice(odd..width).whole_bytes().to_vec();
            bytes.reverse();
            bytes.push(bits.read(0, odd) as u8);
        }
        let mut number = BigInt::from_bytes_le(Sign::Plus, &bytes);
        if self.format.signed && number.bit(width as u64 - 1) {
            number -= BigInt::from(1) << width;
        }
        (number.bits() <= limit::integer_bits()).then(|| number.into())
    }

    fn float(&mut self, width: usize) -> Option<f64> {
        match width {
            0 => Some(0.0),
            16 => half::decode(self.word(16)? as u16),
            32 => Some(f32::from_bits(self.word(32)? as u32).into()),
            64 => Some(f64::from_bits(self.word(64)?)),
            _ => None,
        }
    }

    fn utf8(&mut self) -> Option<char> {
        let mut bytes = [self.word(8)? as u8; 4];
        let encoded = bytes[0].leading_ones().max(1) as usize;
        for byte in bytes.get_mut(1..encoded)? {
            *byte = self.word(8)? as u8;
        }
        str::from_utf8(&bytes[..encoded]).ok()?.chars().next()
    }

    fn utf16(&mut self) -> Option<char> {
        let units = std::iter::from_fn(|| Some(self.word(16)? as u16));
        char::decode_utf16(units).next()?.ok()
    }
}
