//! Output and formatting.

use super::Builtin;

pub(super) const BUILTINS: &[Builtin] = &[];
