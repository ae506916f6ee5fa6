//! The runtime system's libraries: tables, regular expressions, hashes, compression and formats.

mod atomics;
mod checksums;
mod crypto;
mod ets;
mod external;
mod packet;
mod re;
#[cfg(test)]
pub(super) mod signatures;
#[cfg(test)]
mod tests;
mod zlib;

pub(super) use atomics::Arrays;
pub(super) use crypto::mac::Macs;
pub(super) use crypto::random::Entropy;
pub(super) use ets::Tables;
pub(super) use external::EncodedCode;
pub(super) use zlib::Streams;

use super::Builtin;
use crate::interrupt;

pub(super) const FAMILIES: &[&[Builtin]] = &[
    atomics::BUILTINS,
    checksums::BUILTINS,
    crypto::BUILTINS,
    crypto::mac::BUILTINS,
    crypto::random::BUILTINS,
    ets::info::BUILTINS,
    ets::lifecycle::BUILTINS,
    ets::objects::BUILTINS,
    ets::select::BUILTINS,
    ets::traversal::BUILTINS,
    ets::update::BUILTINS,
    external::BUILTINS,
    packet::BUILTINS,
    re::BUILTINS,
    zlib::BUILTINS,
];

/// How much is worked through between two chances to interrupt.
const CHUNK_BYTES: usize = 1 << 18;

fn in_chunks(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    (bytes.chunks(CHUNK_BYTES)).inspect(|chunk| interrupt::poll_after(chunk.len()))
}
