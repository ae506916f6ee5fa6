//! Handing pest a text one part at a time, so that the tokens it holds stay within a bound.

use std::ops::Range;

use pest::Parser;
use pest::error::{ErrorVariant, InputLocation};

use super::tree::{Grammar, Tree, flatten, too_deep, too_large};
use super::{Diagnostic, Span, scan};
use crate::memory;

/// How many tokens one part may have.
pub const MAX_TOKENS: usize = 5_000_000;

/// About what pest takes.
const BYTES_PER_TOKEN: usize = 100;

pub struct Reader<'s> {
    text: &'s str,
    /// What pest may see: at most `MAX_TOKENS` tokens, from the end of the last part.
    window: Range<usize>,
    /// Whether it is the memory limit that keeps the window small.
    is_short_of_memory: bool,
}

impl<'s> Reader<'s> {
    pub fn new(text: &'s str, max_tokens: usize) -> Self {
        let affordable = memory::room() / BYTES_PER_TOKEN;
        let window = 0..window_end(text, 0, max_tokens.min(affordable));
        Self {
            text,
            window,
            is_short_of_memory: affordable < max_tokens,
        }
    }

    /// Parses what comes next as `rule`.
    pub fn part<R: Grammar>(&mut self, rule: R) -> Result<Tree<R>, Diagnostic> {
        let Range { start, end } = self.window;
        let pairs = R::Parser::parse(rule, &self.text[start..end]).map_err(|error| {
            let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
            let at = start + at;
            match error.variant {
                ErrorVariant::CustomError { .. } => too_deep(Span::from(at..at)),
                _ if self.is_cut_off(at) => self.too_long(),
                ErrorVariant::ParsingError { positives, .. } => {
                    R::explain(self.text, at, &positives)
                }
            }
        })?;
        let (tree, reached) = flatten(pairs.tokens(), start);
        if self.is_cut_off(reached) {
            return Err(self.too_long());
        }
        self.window.start = reached;
        if end < self.text.len() {
            let passed = scan::tokens(&self.text[..reached], start).count();
            self.window.end = window_end(self.text, end, passed);
        }
        Ok(tree)
    }

    /// Whether pest may have stopped at `at` only because the window ends.
    fn is_cut_off(&self, at: usize) -> bool {
        const LOOK_AHEAD: usize = 8;
        let mut rest = scan::tokens(&self.text[..self.window.end], at);
        self.window.end < self.text.len() && rest.nth(LOOK_AHEAD).is_none()
    }

    fn too_long(&self) -> Diagnostic {
        let first = scan::tokens(self.text, self.window.start).next();
        if self.is_short_of_memory {
            return too_large(first.unwrap_or_default().span);
        }
        let message = "one function or expression may have at most 5,000,000 tokens";
        Diagnostic::new(first.unwrap_or_default().span, message)
            .with_hint("divide it into several functions")
    }
}

/// Where the text has had `count` tokens after `start`.
fn window_end(text: &str, start: usize, count: usize) -> usize {
    if text.len() - start <= count {
        return text.len();
    }
    let beyond = scan::tokens(text, start).nth(count);
    beyond.map_or(text.len(), |token| token.span.start as usize)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::core_erlang::Rule;

    /// How many definitions are read before the end or an error.
    fn definitions(functions: &[usize]) -> Result<usize, String> {
        let function = |&size: &usize| format!("'f'/0 = fun () -> {{{}1.5}} ", "1.5,".repeat(size));
        let text = String::from_iter(functions.iter().map(function)) + "end";
        let mut reader = Reader::new(&text, 100);
        let mut count = 0;
        loop {
            let part = reader.part(Rule::module_part).map_err(|it| it.message)?;
            if part.root().rule() != Rule::definition {
                return Ok(count);
            }
            count += 1;
        }
    }

    #[test]
    fn the_limit_holds_for_each_part_and_not_for_their_sum() {
        assert_eq!(definitions(&[15; 50]), Ok(50));
        for size in 25..40 {
            assert!(
                definitions(&[1, 15, size, 1])
                    .unwrap_err()
                    .contains("tokens")
            );
        }
    }

    #[test]
    fn an_expression_that_is_cut_off_is_not_taken_for_the_whole() {
        for max_tokens in 1..6 {
            let mut reader = Reader::new("do 1 2 ^ ^ ^ ^", max_tokens);
            assert!(reader.part(Rule::unit).is_err());
        }
    }
}
