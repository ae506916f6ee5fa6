//! The runtime system's libraries: tables, regular expressions, hashes, compression and formats.

mod atomics;
mod checksums;
mod ets;
mod external;
#[cfg(test)]
pub(super) mod signatures;

pub(super) use atomics::Arrays;
pub(super) use ets::Tables;

use super::Builtin;

pub(super) const FAMILIES: &[&[Builtin]] = &[
    atomics::BUILTINS,
    checksums::BUILTINS,
    ets::info::BUILTINS,
    ets::lifecycle::BUILTINS,
    ets::objects::BUILTINS,
    ets::select::BUILTINS,
    ets::traversal::BUILTINS,
    ets::update::BUILTINS,
    external::BUILTINS,
];
