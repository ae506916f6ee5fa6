//! Compressed terms.

use libz_sys::{Z_DEFAULT_STRATEGY, Z_DEFLATED, Z_FINISH, Z_NO_FLUSH, Z_OK, Z_STREAM_END};

use super::{VERSION, tag};
use crate::builtins::runtime::CHUNK_BYTES;
use crate::builtins::runtime::zlib::engine::Codec;
use crate::builtins::{Fault, argument, result};
use crate::interrupt;

/// The tag and the uncompressed size.
const HEADER: usize = 5;
const WINDOW_BITS: i32 = 15;
const MEMORY_LEVEL: i32 = 8;
/// No deflated byte stands for more.
const MAX_RATIO: usize = 1032;

/// The encoding compressed, unless that is no shorter.
pub(super) fn compress(plain: Vec<u8>, level: i32) -> Result<Vec<u8>, Fault> {
    let term = &plain[1..];
    let settings = [
        level,
        Z_DEFLATED,
        WINDOW_BITS,
        MEMORY_LEVEL,
        Z_DEFAULT_STRATEGY,
    ];
    let codec = Codec::deflating(settings).or(Err(Fault::OutOfMemory))?;
    let mut packed = vec![0; result::reserve_binary(Some(term.len().saturating_sub(HEADER)))?];
    let Some((_, size)) = run(codec, term, &mut packed, Z_FINISH) else {
        return Ok(plain);
    };
    let length = (term.len() as u32).to_be_bytes();
    Ok([&[VERSION, tag::COMPRESSED][..], &length, &packed[..size]].concat())
}

/// What follows the tag, inflated, and how many bytes it takes. The size is claimed beforehand.
pub(super) fn expand(bytes: &[u8]) -> Result<(Vec<u8>, usize), Fault> {
    let (size, packed) = bytes.split_first_chunk().ok_or(Fault::BADARG)?;
    let size = u32::from_be_bytes(*size) as usize;
    argument::require(size / MAX_RATIO <= packed.len())?;
    let mut plain = vec![0; result::reserve_binary(Some(size))?];
    let codec = Codec::inflating(WINDOW_BITS).or(Err(Fault::OutOfMemory))?;
    match run(codec, packed, &mut plain, Z_NO_FLUSH) {
        Some((consumed, produced)) if produced == size => Ok((plain, HEADER - 1 + consumed)),
        _ => Err(Fault::BADARG),
    }
}

/// How much was read and written, if the stream ends within the buffers.
fn run(
    mut codec: Codec,
    input: &[u8],
    output: &mut [u8],
    last_flush: i32,
) -> Option<(usize, usize)> {
    let (mut read, mut written) = (0, 0);
    loop {
        let (input_end, output_end) = (
            input.len().min(read + CHUNK_BYTES),
            output.len().min(written + CHUNK_BYTES),
        );
        let flush = if input_end == input.len() {
            last_flush
        } else {
            Z_NO_FLUSH
        };
        let step = codec.run(
            &input[read..input_end],
            &mut output[written..output_end],
            flush,
        );
        interrupt::poll_after(step.consumed + step.produced);
        (read, written) = (read + step.consumed, written + step.produced);
        match step.status {
            Z_OK => {}
            Z_STREAM_END => return Some((read, written)),
            _ => return None,
        }
    }
}
