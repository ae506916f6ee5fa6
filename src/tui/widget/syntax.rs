//! Colours for one line of Erlang or Core Erlang source.

use std::ops::Range;

use crate::notation::Style;

const KEYWORDS: &[&str] = &[
    "after",
    "andalso",
    "apply",
    "attributes",
    "begin",
    "call",
    "case",
    "catch",
    "do",
    "end",
    "fun",
    "if",
    "in",
    "let",
    "letrec",
    "module",
    "of",
    "orelse",
    "primop",
    "receive",
    "try",
    "when",
];

/// Cuts a line into styled stretches of bytes.
pub fn tokens(line: &str) -> impl Iterator<Item = (Range<usize>, Style)> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let (length, style) = first_token(&line[start..])?;
        start += length;
        Some((start - length..start, style))
    })
}

fn first_token(text: &str) -> Option<(usize, Style)> {
    let first = text.chars().next()?;
    let is_in_word = |c: char| c.is_alphanumeric() || c == '_' || c == '@';
    let word = text.find(|c| !is_in_word(c)).unwrap_or(text.len());
    Some(match first {
        '%' => (text.len(), Style::Dim),
        '\'' | '"' => (quoted_length(text, first), Style::String),
        '$' => {
            let characters = if text.starts_with("$\\") { 3 } else { 2 };
            let length = text.chars().take(characters).map(char::len_utf8).sum();
            (length, Style::Number)
        }
        _ if word == 0 => (first.len_utf8(), Style::Plain),
        '0'..='9' => (word, Style::Number),
        _ if first.is_uppercase() || first == '_' => (word, Style::Variable),
        _ if KEYWORDS.contains(&&text[..word]) => (word, Style::Keyword),
        _ => (word, Style::Plain),
    })
}

fn quoted_length(text: &str, quote: char) -> usize {
    let mut characters = text.char_indices().skip(1);
    while let Some((at, c)) = characters.next() {
        if c == quote {
            return at + 1;
        }
        if c == '\\' {
            characters.next();
        }
    }
    text.len()
}
