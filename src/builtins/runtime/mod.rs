//! The runtime system's libraries: checksums and the external term format.

#[cfg(test)]
pub(super) mod signatures;

use super::{Builtin, checksums, external};

pub(super) const FAMILIES: &[&[Builtin]] = &[checksums::BUILTINS, external::BUILTINS];
