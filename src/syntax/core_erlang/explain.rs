//! Syntax errors in plain words.

use super::Rule;
use crate::syntax::{Diagnostic, Span};

pub fn explain(_text: &str, at: usize, expected: &[Rule]) -> Diagnostic {
    Diagnostic::new(Span::from(at..at), format!("expected one of {expected:?}"))
}
