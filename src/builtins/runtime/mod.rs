//! The runtime system's libraries: checksums and the external term format.

use super::{Builtin, checksums, external};

pub(super) const FAMILIES: &[&[Builtin]] = &[checksums::BUILTINS, external::BUILTINS];
