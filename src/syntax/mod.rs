//! Core Erlang text to a tree with spans, and diagnostics as data.

pub mod ast;
mod constant;
mod core_erlang;
mod data;
mod diagnostic;
pub mod elixir;
pub mod erlang;
mod failure;
pub mod format;
mod literal;
mod reader;
mod render;
mod scan;
mod source;
#[cfg(test)]
mod tests;
mod tree;
pub mod typed;

pub use core_erlang::{parse, parse_schematic};
pub use data::{Data, Form};
pub use diagnostic::Diagnostic;
pub use source::{Origin, Source, Span, Text};
pub use tree::too_large;
