//! The Erlang files and lines that compilers leave in annotations and comments.

use std::rc::Rc;

use super::{Builder, Node, Rule};
use crate::syntax::Span;
use crate::syntax::ast::Place;

impl Builder<'_> {
    pub(super) fn place(&self, span: Span) -> Place {
        Place {
            span,
            line: self.commented_line(span),
        }
    }

    /// Takes the line from the annotation that `opener` begins.
    pub(super) fn annotate(&self, place: &mut Place, opener: Node, annotation: Node) {
        let commented = || place.line.or_else(|| self.commented_line(opener.span()));
        place.line = (self.annotated_number(annotation, "'line'")).or_else(commented);
    }

    /// `%% Line N`, with only space between it and `span`.
    fn commented_line(&self, span: Span) -> Option<u32> {
        let before = &self.text[..span.start as usize];
        let comment = before.trim_ascii_end();
        if !before.as_bytes()[comment.len()..].contains(&b'\n') {
            return None;
        }
        let words = comment.trim_end_matches(|digit: char| digit.is_ascii_digit());
        words.strip_suffix("%% Line ")?;
        comment[words.len()..].parse().ok()
    }

    /// `{'file', "Name"}`.
    pub(super) fn annotated_file(&self, annotation: Node) -> Option<Rc<str>> {
        let name = self.annotated(annotation, "'file'")?;
        let name = (name.rule() == Rule::string).then(|| self.literal(name).string().ok())??;
        Some(String::from_iter(name).into())
    }

    /// `{key, N}`.
    pub(super) fn annotated_number(&self, annotation: Node, key: &str) -> Option<u32> {
        let number = self.literal(self.annotated(annotation, key)?);
        number.text.parse().ok()
    }

    /// The `V` of `{key, V}`.
    fn annotated<'t>(&self, annotation: Node<'t>, key: &str) -> Option<Node<'t>> {
        let constants = annotation.children().expect().children();
        constants
            .filter(|constant| constant.rule() == Rule::tuple)
            .find_map(|tuple| {
                let mut items = tuple.children();
                match (items.next(), items.next(), items.next()) {
                    (Some(first), value, None) if self.literal(first).text == key => value,
                    _ => None,
                }
            })
    }
}
