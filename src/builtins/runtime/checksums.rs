//! CRC-32, Adler-32 and MD5 of iodata.

use crate::builtins::{Answer, Builtin, argument, iodata, pure};
use crate::term::Value;

pub(super) const BUILTINS: &[Builtin] = &[
    pure("erlang", "crc32", 1, |args| sum(crc32, 0, &args[0])),
    pure("erlang", "crc32", 2, |args| {
        sum(crc32, argument::fitting(&args[0])?, &args[1])
    }),
    pure("erlang", "adler32", 1, |args| sum(adler32, 1, &args[0])),
    pure("erlang", "adler32", 2, |args| {
        sum(adler32, argument::fitting(&args[0])?, &args[1])
    }),
    pure("erlang", "md5", 1, |args| {
        Ok(Value::binary(md5(
            &iodata::to_binary(&args[0])?.whole_bytes()
        )))
    }),
];

fn sum(update: fn(u32, &[u8]) -> u32, start: u32, data: &Value) -> Answer {
    let binary = iodata::to_binary(data)?;
    Ok(Value::Int(update(start, &binary.whole_bytes()).into()))
}

fn crc32(start: u32, bytes: &[u8]) -> u32 {
    const POLYNOMIAL: u32 = 0xedb8_8320;
    let shift = |crc: u32, _| crc >> 1 ^ (POLYNOMIAL * (crc & 1));
    let add = |crc, &byte: &u8| (0..8).fold(crc ^ u32::from(byte), shift);
    !bytes.iter().fold(!start, add)
}

fn adler32(start: u32, bytes: &[u8]) -> u32 {
    const MODULUS: u32 = 65_521;
    let (mut low, mut high) = (start & 0xffff, start >> 16);
    for &byte in bytes {
        low = (low + u32::from(byte)) % MODULUS;
        high = (high + low) % MODULUS;
    }
    high << 16 | low
}

/// As RFC 1321 defines it.
fn md5(bytes: &[u8]) -> Vec<u8> {
    const ROTATIONS: [[u32; 4]; 4] = [
        [7, 12, 17, 22],
        [5, 9, 14, 20],
        [4, 11, 16, 23],
        [6, 10, 15, 21],
    ];
    let sines: [u32; 64] =
        std::array::from_fn(|step| (libm::sin(step as f64 + 1.0).abs() * 2_f64.powi(32)) as u32);
    let (blocks, rest) = bytes.as_chunks::<64>();
    let mut padded = [rest, &[0x80]].concat();
    padded.resize((padded.len() + 8).next_multiple_of(64) - 8, 0);
    padded.extend((bytes.len() as u64 * 8).to_le_bytes());
    let mut state: [u32; 4] = [0x6745_2301, 0xefcd_ab89, 0x98ba_dcfe, 0x1032_5476];
    for block in blocks.iter().chain(padded.as_chunks().0) {
        let [mut a, mut b, mut c, mut d] = state;
        for (step, sine) in sines.into_iter().enumerate() {
            let (mixed, index) = match step / 16 {
                0 => (b & c | !b & d, step),
                1 => (d & b | !d & c, 5 * step + 1),
                2 => (b ^ c ^ d, 3 * step + 5),
                _ => (c ^ (b | !d), 7 * step),
            };
            let word = u32::from_le_bytes(block.as_chunks().0[index % 16]);
            let total = [mixed, sine, word].into_iter().fold(a, u32::wrapping_add);
            let rotated = total.rotate_left(ROTATIONS[step / 16][step % 4]);
            (a, b, c, d) = (d, b.wrapping_add(rotated), b, c);
        }
        state = std::array::from_fn(|index| state[index].wrapping_add([a, b, c, d][index]));
    }
    state.into_iter().flat_map(u32::to_le_bytes).collect()
}
