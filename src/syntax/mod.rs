//! Core Erlang text to a tree with spans, and diagnostics as data.

pub mod ast;
mod diagnostic;
mod source;

pub use diagnostic::Diagnostic;
pub use source::{Origin, Source, Span, Text};

use crate::term::{Atom, Value};

/// Parses a module or one bare expression. `?Name` is an error.
pub fn parse(_text: &str) -> Result<ast::Unit, Diagnostic> {
    todo!()
}

/// Parses one bare expression in which `?Name` may stand for an expression.
pub fn parse_schematic(_text: &str) -> Result<ast::Expr, Diagnostic> {
    todo!()
}
