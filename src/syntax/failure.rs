//! The place at which a parse failed, and what can be said of it in either language.

use super::scan::{Token, tokens};
use super::{Diagnostic, Span};

/// A message quotes no more of a token than this many characters.
const MAX_QUOTED: usize = 30;

/// What is expected after a whole text.
pub const NOTHING: &str = "nothing more";

pub struct Failure<'s> {
    pub text: &'s str,
    pub previous: Token<'s>,
    pub found: Token<'s>,
    pub next: Token<'s>,
    /// The innermost bracket that is still open.
    pub open_bracket: Option<Token<'s>>,
}

impl<'s> Failure<'s> {
    pub fn new(text: &'s str, at: usize) -> Self {
        let mut previous = Token::default();
        let mut open_brackets = Vec::new();
        for token in tokens(&text[..at], 0) {
            match token.text {
                "(" | "[" | "{" => open_brackets.push(token),
                ")" | "]" | "}" => _ = open_brackets.pop(),
                _ => {}
            }
            previous = token;
        }
        // What is missing at the end belongs just after the last token.
        let Span { end, .. } = previous.span;
        let nothing = Token {
            text: "",
            span: Span { start: end, end },
        };
        let mut rest = tokens(text, at);
        Self {
            text,
            previous,
            found: rest.next().unwrap_or(nothing),
            next: rest.next().unwrap_or(nothing),
            open_bracket: open_brackets.pop(),
        }
    }

    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.found.span, message)
    }

    /// The error for a token that could stand nowhere.
    pub fn bad_token(&self) -> Option<Diagnostic> {
        let first = self.found.text.chars().next()?;
        // A quote that was left open is closed by the one that was meant to open the next text.
        let touches_previous = self.previous.span.end == self.found.span.start;
        if touches_previous && first.is_alphanumeric() {
            let opener = self.previous.text.chars().next();
            if let Some(error) = opener.and_then(|quote| unclosed(quote, self.previous.span)) {
                return Some(error);
            }
        }
        Some(match self.found.text {
            "‘" | "’" | "“" | "”" | "´" | "`" => self
                .error(format!("{first} is not a straight quote"))
                .with_hint("write ' around an atom and \" around a string; word processors and PDFs curl them"),
            "'" | "\"" => unclosed(first, self.found.span)?,
            "→" => self.error("→ is typeset, not typed").with_hint("write `->`"),
            "⟨" | "⟩" => self.error(format!("{first} is typeset, not typed")).with_hint("write `<` and `>`"),
            "−" | "–" | "—" => self.error(format!("{first} is not a hyphen")).with_hint("write `-`"),
            _ if is_invisible(first) => self
                .error(format!("there is an invisible character here, U+{:04X}", u32::from(first)))
                .with_hint("delete it, or type a space in its place"),
            _ => return None,
        })
    }

    /// "expected …, found …", with the open bracket if its closer is overdue.
    pub fn unexpected<'a>(&self, expected: impl Iterator<Item = &'a str>) -> Diagnostic {
        let mut choices = Vec::new();
        for choice in expected {
            if !choices.contains(&choice) {
                choices.push(choice);
            }
        }
        choices.sort_by_key(|&choice| (choice == NOTHING, choice != "`,`"));
        let found = match self.found.text {
            "" => "the end of the text".to_owned(),
            text => format!("`{}`", abridged(text)),
        };
        let error = self.error(match choices.split_last() {
            None => format!("did not expect {found}"),
            Some((only, [])) => format!("expected {only}, found {found}"),
            Some((last, others)) => {
                format!("expected {} or {last}, found {found}", others.join(", "))
            }
        });
        match self.open_bracket.filter(|&open| self.is_overdue(open)) {
            Some(open) => {
                error.with_related(open.span, format!("this `{}` is still open", open.text))
            }
            None => error,
        }
    }

    fn is_overdue(&self, open: Token) -> bool {
        match (open.text, self.found.text) {
            ("(", ")") | ("[", "]") | ("{", "}") => false,
            (_, found) => matches!(found, "" | ")" | "]" | "}" | "end" | "in" | "of"),
        }
    }
}

fn unclosed(quote: char, Span { start, .. }: Span) -> Option<Diagnostic> {
    let kind = match quote {
        '\'' => "atom",
        '"' => "string",
        _ => return None,
    };
    let opener = Span {
        start,
        end: start + 1,
    };
    Some(Diagnostic::new(
        opener,
        format!("this {kind} has no closing quote"),
    ))
}

/// The start of a token, for a message.
pub fn abridged(token: &str) -> String {
    match token.char_indices().nth(MAX_QUOTED) {
        Some((cut, _)) => format!("{}…", &token[..cut]),
        None => token.to_owned(),
    }
}

fn is_invisible(character: char) -> bool {
    character.is_whitespace() || unicode_width::UnicodeWidthChar::width(character).unwrap_or(0) == 0
}
