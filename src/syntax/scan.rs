//! A rough scanner that accepts any text, for explaining why a parse failed.

use super::Span;

const PAIRED_SYMBOLS: [&str; 14] = [
    "->", "-|", "=>", ":=", "==", "=<", ">=", "<=", "/=", "!=", "++", "--", "||", "&&",
];

/// A word, a quoted text or a symbol. At the end of the text it is empty.
#[derive(Clone, Copy, Default)]
pub struct Token<'s> {
    pub text: &'s str,
    pub span: Span,
}

impl Token<'_> {
    /// Whether it starts with a small letter, like a keyword or an unquoted atom.
    pub fn is_name(self) -> bool {
        self.text.starts_with(char::is_lowercase)
    }

    pub fn is_variable(self) -> bool {
        self.text
            .starts_with(|first: char| first.is_uppercase() || first == '_')
    }

    pub fn is_quoted_atom(self) -> bool {
        self.text.len() > 1 && self.text.starts_with('\'')
    }
}

/// The tokens from byte `start` on. A quote that is never closed is a token by itself.
pub fn tokens(text: &str, start: usize) -> impl Iterator<Item = Token<'_>> {
    let mut rest = &text[start..];
    std::iter::from_fn(move || {
        rest = skip_space(rest);
        let start = text.len() - rest.len();
        let token;
        (token, rest) = rest.split_at(token_length(rest)?);
        Some(Token {
            text: token,
            span: Span::from(start..start + token.len()),
        })
    })
}

pub fn skip_space(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(|next| matches!(next, ' ' | '\t'..='\r'));
        if !text.starts_with('%') {
            return text;
        }
        text = text.trim_start_matches(|next| next != '\n');
    }
}

fn token_length(text: &str) -> Option<usize> {
    let in_word = |next: char| next.is_alphanumeric() || matches!(next, '_' | '@');
    Some(match text.chars().next()? {
        quote @ ('\'' | '"') => quoted_length(text, quote).unwrap_or(1),
        '$' => {
            let characters = if text.starts_with("$\\") { 3 } else { 2 };
            text.chars().take(characters).map(char::len_utf8).sum()
        }
        first if in_word(first) => text.len() - text.trim_start_matches(in_word).len(),
        _ if PAIRED_SYMBOLS.iter().any(|symbol| text.starts_with(symbol)) => 2,
        symbol => symbol.len_utf8(),
    })
}

fn quoted_length(text: &str, quote: char) -> Option<usize> {
    let mut characters = text.char_indices().skip(1);
    loop {
        match characters.next()? {
            (at, next) if next == quote => return Some(at + 1),
            (_, '\n') if quote == '\'' => return None,
            (_, '\\') => _ = characters.next(),
            _ => {}
        }
    }
}
