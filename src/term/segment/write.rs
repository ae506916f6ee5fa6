//! Building bit strings from segments.

use num_bigint::Sign;

use super::{BuildError, Format, Kind, half};
use crate::term::{BitBuffer, Bits, Value, limit};

/// Builds a bit string. `parts` holds a value and then a size for each format.
pub fn build(formats: &[Format], parts: &[Value]) -> Result<Bits, BuildError> {
    let segments = || formats.iter().copied().zip(parts.chunks_exact(2));
    let mut total: usize = 0;
    for (format, part) in segments() {
        total = total.saturating_add(width(format, &part[0], &part[1])?);
    }
    limit::bit_length(Some(total))?;
    let base = match (formats, parts) {
        ([format, ..], [Value::Bits(base), size, ..]) if format.takes_all(size) => Some(&**base),
        _ => None,
    };
    let mut out = BitBuffer::default();
    out.reserve(total - base.map_or(0, Bits::len))?;
    for (format, part) in segments().skip(base.is_some().into()) {
        let width = width(format, &part[0], &part[1])?;
        write(&mut out, format, &part[0], width).ok_or(BuildError::Badarg)?;
    }
    Ok(match base {
        Some(base) => base.append(&out)?,
        None => out.into(),
    })
}

/// How many bits a segment takes; `usize::MAX` if too many to count.
fn width(format: Format, value: &Value, size: &Value) -> Result<usize, BuildError> {
    let width = match (format.kind, size) {
        (Kind::Utf8, _) => value.as_char().map(|character| character.len_utf8() * 8),
        (Kind::Utf16, _) => value.as_char().map(|character| character.len_utf16() * 16),
        (Kind::Utf32, _) => Some(32),
        _ if format.takes_all(size) => {
            let len = value.as_bits().map(Bits::len);
            len.filter(|&len| format.unit_divides(len))
        }
        (_, Value::Big(size)) => (size.sign() == Sign::Plus).then_some(usize::MAX),
        _ => size
            .as_usize()
            .map(|size| size.saturating_mul(format.unit.into())),
    };
    width.ok_or(BuildError::Badarg)
}

fn write(out: &mut BitBuffer, format: Format, value: &Value, width: usize) -> Option<()> {
    let mut word = |number, width| write_word(out, number, width, format.little_endian);
    match (format.kind, value) {
        (Kind::Integer, Value::Int(number)) if width <= 64 => word(number.cast_unsigned(), width),
        (Kind::Integer, _) => {
            let bytes = value.as_big()?.to_signed_bytes_le();
            write_wide(out, bytes, width, format.little_endian);
        }
        (Kind::Float, _) => word(float_bits(value.to_float()?, width)?, width),
        (Kind::Binary, _) => {
            let bits = value.as_bits().filter(|bits| bits.len() >= width)?;
            bits.slice(0..width).write_to(out);
        }
        (Kind::Utf8, _) => out.push_bytes(value.as_char()?.encode_utf8(&mut [0; 4]).as_bytes()),
        (Kind::Utf16, _) => {
            for &mut unit in value.as_char()?.encode_utf16(&mut [0; 2]) {
                word(unit.into(), 16);
            }
        }
        (Kind::Utf32, _) => word(value.as_char()?.into(), 32),
    }
    Some(())
}

fn float_bits(number: f64, width: usize) -> Option<u64> {
    match width {
        16 => Some(half::encode(number).into()),
        32 => Some((number as f32).to_bits().into()),
        64 => Some(number.to_bits()),
        _ => None,
    }
}

fn write_word(out: &mut BitBuffer, number: u64, width: usize, little_endian: bool) {
    if !little_endian {
        return out.push(number, width);
    }
    for start in (0..width).step_by(8) {
        out.push(number >> start, (width - start).min(8));
    }
}

/// Writes an integer of any width, given as two's complement with the lowest byte first.
fn write_wide(out: &mut BitBuffer, mut bytes: Vec<u8>, width: usize, little_endian: bool) {
    let negative = bytes.last().is_some_and(|&highest| highest >= 0x80);
    let fill = if negative { u8::MAX } else { 0 };
    let highest = bytes.get(width / 8).copied().unwrap_or(fill).into();
    bytes.truncate(width / 8);
    let filled = width / 8 - bytes.len();
    if little_endian {
        out.push_bytes(&bytes);
        out.push_repeated(fill, filled);
        out.push(highest, width % 8);
    } else {
        bytes.reverse();
        out.push(highest, width % 8);
        out.push_repeated(fill, filled);
        out.push_bytes(&bytes);
    }
}
