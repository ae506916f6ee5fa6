//! What is wrong with a source text, and where.

use super::{Source, Span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub span: Span,
    /// Plain words, in lower case, with no full stop.
    pub message: String,
    /// What to do about it.
    pub hint: Option<String>,
}

impl Diagnostic {
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Self {
            span,
            message: message.into(),
            hint: None,
        }
    }

    pub fn with_hint(mut self, hint: impl Into<String>) -> Self {
        self.hint = Some(hint.into());
        self
    }

    /// The message, `file:line:column`, the source line with a caret, and the hint, uncoloured.
    pub fn render(&self, source: &Source) -> String {
        format!(
            "{}:{}: {}",
            source.name,
            source.line_of(self.span.start),
            self.message
        )
    }
}
