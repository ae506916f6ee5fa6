//! A missing or surplus `end`.
//!
//! Either makes the following `end`s close the wrong things, so the parse fails far from the
//! cause. The indentation tells what was meant.

use super::explain::Expected;
use crate::syntax::Diagnostic;
use crate::syntax::failure::{Failure, NOTHING};
use crate::syntax::scan::{Token, tokens};

pub fn explain(failure: &Failure, expected: &Expected) -> Option<Diagnostic> {
    // After a quote that is never closed, words are not what they seem.
    let words = tokens(failure.text, 0).take_while(|token| !matches!(token.text, "'" | "\""));
    let balance = words.map(|word| match word.text {
        "case" | "module" => -1,
        "end" => 1,
        _ => 0,
    });
    match balance.sum::<i64>() {
        ..0 => missing(failure, expected),
        0 => None,
        1.. => surplus(failure, expected),
    }
}

fn missing(failure: &Failure, expected: &Expected) -> Option<Diagnostic> {
    let found = failure.found.text;
    let ends_phrase = matches!(
        found,
        "" | "in" | "of" | "catch" | "after" | "-|" | "," | "|" | "->" | ")" | "]" | "}" | ">"
    );
    let place = if expected.has("`end`") && ends_phrase {
        failure.found
    } else if expected.has("`when`") && found == "/" && failure.previous.is_quoted_atom() {
        // The name of the next definition has been taken for a pattern.
        failure.previous
    } else {
        return None;
    };
    let outline = Outline::before(failure);
    let opener = outline
        .unclosed
        .or(outline.open.last().map(|open| open.keyword))?;
    let message = format!("a `{}` is missing its `end`", opener.text);
    Some(Diagnostic::new(place.span, message).with_related(opener.span, "it starts here"))
}

fn surplus(failure: &Failure, expected: &Expected) -> Option<Diagnostic> {
    let outline = Outline::before(failure);
    let phrase_is_whole = [NOTHING, "`in`", "`,`", "`of`", "`-|`"]
        .iter()
        .any(|next| expected.has(next));
    let here = (failure.found.text == "end" && phrase_is_whole).then_some(failure.found);
    let after_module = outline.after_module.filter(|_| expected.has(NOTHING));
    let Some((keyword, end)) = outline
        .surplus
        .or(after_module)
        .or(outline.endless().zip(here))
    else {
        return here.map(|_| failure.error("this `end` has no `case` to close"));
    };
    Some(
        Diagnostic::new(
            end.span,
            format!("in Core Erlang a `{}` has no `end`", keyword.text),
        )
        .with_related(keyword.span, "it starts here")
        .with_hint("delete this `end`: only `case` and `module` have one"),
    )
}

/// A `case` or `module` that awaits its `end`.
struct Open<'s> {
    keyword: Token<'s>,
    indent: usize,
    /// Where its own part of `Outline::endless` starts.
    first_endless: usize,
}

/// How the keywords before a failure pair up.
#[derive(Default)]
struct Outline<'s> {
    open: Vec<Open<'s>>,
    /// The keywords that have an `end` in Erlang but none here, with the indent of their lines.
    endless: Vec<(Token<'s>, usize)>,
    /// The first `case` to be closed by an `end` that stands further left.
    unclosed: Option<Token<'s>>,
    /// The first `end` that lines up with an endless keyword rather than with what it closes.
    surplus: Option<(Token<'s>, Token<'s>)>,
    /// The `end` that closed the module, if it was on the line of an endless keyword or indented.
    after_module: Option<(Token<'s>, Token<'s>)>,
}

impl<'s> Outline<'s> {
    fn before(failure: &Failure<'s>) -> Self {
        let text = &failure.text[..failure.found.span.start as usize];
        let mut outline = Self::default();
        let (mut indent, mut space_start) = (0, 0);
        for token in tokens(text, 0) {
            let margin = text[space_start..token.span.start as usize].rsplit_once('\n');
            indent = margin.map_or(indent, |(_, margin)| width(margin));
            space_start = token.span.end as usize;
            match token.text {
                "case" | "module" => outline.open.push(Open {
                    keyword: token,
                    indent,
                    first_endless: outline.endless.len(),
                }),
                "try" | "receive" | "fun" => outline.endless.push((token, indent)),
                "end" => outline.close(token, margin.map(|_| indent)),
                _ => {}
            }
        }
        outline
    }

    /// `indent` is given if the `end` starts its line.
    fn close(&mut self, end: Token<'s>, indent: Option<usize>) {
        let nearest = self.endless();
        let Some(open) = self.open.pop() else { return };
        let inside = self.endless.split_off(open.first_endless);
        if open.keyword.text == "module" && indent != Some(open.indent) {
            self.after_module = nearest.map(|keyword| (keyword, end));
        }
        match indent {
            Some(indent) if indent < open.indent => _ = self.unclosed.get_or_insert(open.keyword),
            Some(indent) if indent > open.indent && self.surplus.is_none() => {
                let aligned = inside.iter().rfind(|(_, theirs)| *theirs == indent);
                self.surplus = aligned.map(|&(keyword, _)| (keyword, end));
            }
            _ => {}
        }
    }

    /// The latest endless keyword since the innermost open one.
    fn endless(&self) -> Option<Token<'s>> {
        let first = self.open.last().map_or(0, |open| open.first_endless);
        self.endless[first..].last().map(|&(keyword, _)| keyword)
    }
}

fn width(margin: &str) -> usize {
    margin.chars().fold(0, |width, space| match space {
        '\t' => (width + 1).next_multiple_of(8),
        _ => width + 1,
    })
}
