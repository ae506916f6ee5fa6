//! Elixir's tokens. Spaces and interpolation decide what they are, which a grammar says badly.

use std::ops::Range;

use super::Built;
use crate::syntax::literal::{Dialect, Literal, string_value};
use crate::syntax::{Diagnostic, Span};
use crate::term::atom::MAX_CHARACTERS;
use crate::term::{Atom, Value, elixir};

#[derive(Clone)]
pub enum Token<'s> {
    Literal(Value),
    Name(&'s str),
    /// `name:`
    Key(Atom),
    String(Vec<Piece>),
    /// Its letter, where its text is, and its modifiers.
    Sigil(char, Range<usize>, &'s str),
    Sign(&'s str),
}

#[derive(Clone)]
pub enum Piece {
    Bytes(Vec<u8>),
    /// Where the inside of a `#{…}` is.
    Code(Range<usize>),
}

const SIGNS: [&str; 40] = [
    "===", "!==", "==", "!=", "=~", "=>", "<=", ">=", "<<", ">>", "<>", "->", "++", "--", "**",
    "&&", "||", "|>", "..", "//", "::", "+", "-", "*", "/", "<", ">", "=", "!", "&", "|", "^", ".",
    ",", ";", "%", "(", ")", "[", "]",
];
const WORDS: [&str; 8] = ["and", "or", "not", "in", "when", "fn", "do", "end"];

pub fn scan(text: &str, range: Range<usize>) -> Built<Vec<(Token<'_>, Span)>> {
    let mut scanner = Scanner::over(text, range);
    let mut tokens = Vec::new();
    loop {
        scanner.take(char::is_whitespace);
        let start = scanner.at;
        let Some(first) = scanner.rest().chars().next() else {
            return Ok(tokens);
        };
        scanner.start = start;
        tokens.push((scanner.token(first)?, Span::from(start..scanner.at)));
    }
}

/// The text of a sigil that has escapes and interpolation.
pub fn pieces(text: &str, range: Range<usize>) -> Built<Vec<Piece>> {
    Scanner::over(text, range).pieces(None)
}

struct Scanner<'s> {
    text: &'s str,
    /// Of the token.
    start: usize,
    at: usize,
}

impl<'s> Scanner<'s> {
    fn over(text: &'s str, Range { start, end }: Range<usize>) -> Self {
        Self {
            text: &text[..end],
            start,
            at: start,
        }
    }

    fn rest(&self) -> &'s str {
        &self.text[self.at..]
    }

    fn take(&mut self, wanted: impl Fn(char) -> bool) -> &'s str {
        let rest = self.rest();
        let length = rest.find(|it| !wanted(it)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    fn skip(&mut self, text: &str) -> bool {
        let is_there = self.rest().starts_with(text);
        self.at += if is_there { text.len() } else { 0 };
        is_there
    }

    fn next(&mut self) -> Built<char> {
        let next = self.rest().chars().next();
        let next = next.ok_or_else(|| self.error("this is never closed"))?;
        self.at += next.len_utf8();
        Ok(next)
    }

    fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Span::from(self.start..self.at), message)
    }

    fn atom(&self, text: &str) -> Built<Atom> {
        match text.chars().count() > MAX_CHARACTERS {
            true => Err(self.error(format!("an atom has at most {MAX_CHARACTERS} characters"))),
            false => Ok(Atom::new(text)),
        }
    }

    fn word(&mut self, also: &[char]) -> &'s str {
        let start = self.at;
        self.take(|it| it.is_alphanumeric() || it == '_' || also.contains(&it));
        let _ = self.skip("?") || (!self.rest().starts_with("!=") && self.skip("!"));
        &self.text[start..self.at]
    }

    fn ends_key(&mut self) -> bool {
        self.skip(": ") || self.skip(":\n")
    }

    fn token(&mut self, first: char) -> Built<Token<'s>> {
        if first.is_ascii_digit() {
            return self.number().map(Token::Literal);
        }
        if first.is_alphabetic() || first == '_' {
            return self.name(first);
        }
        let mut signs = SIGNS.into_iter().chain(["{", "}"]);
        if let Some(sign) = signs.find(|it| self.skip(it)) {
            return Ok(Token::Sign(sign));
        }
        Ok(match self.next()? {
            '"' => match self.pieces(Some('"'))? {
                pieces if self.ends_key() => Token::Key(self.atom(&self.plain(&pieces)?)?),
                pieces => Token::String(pieces),
            },
            '\'' => {
                let pieces = self.pieces(Some('\''))?;
                Token::Literal(string_value(self.plain(&pieces)?.chars().collect()))
            }
            ':' => Token::Literal(self.after_colon()?.into()),
            '?' => match self.next()? {
                '\\' => Token::Literal(self.escape()?.into()),
                itself => Token::Literal(itself.into()),
            },
            '~' => self.sigil()?,
            '@' => {
                let message = "a module attribute exists only while its module compiles";
                return Err(self.error(message).with_hint("write out its value"));
            }
            other => return Err(self.error(format!("`{other}` has no meaning here"))),
        })
    }

    fn name(&mut self, first: char) -> Built<Token<'s>> {
        let word = self.word(&[]);
        if self.ends_key() {
            return self.atom(word).map(Token::Key);
        }
        if first.is_ascii_uppercase() {
            let is_part = |rest: &str| rest.starts_with(|it: char| it.is_ascii_uppercase());
            while self.rest().strip_prefix('.').is_some_and(is_part) {
                self.skip(".");
                self.word(&[]);
            }
            let module = elixir::aliased(&self.text[self.start..self.at]);
            return Ok(Token::Literal(self.atom(&module)?.into()));
        }
        Ok(match self.atom(word)? {
            atom if ["true", "false", "nil"].contains(&word) => Token::Literal(atom.into()),
            _ if WORDS.contains(&word) => Token::Sign(word),
            _ => Token::Name(word),
        })
    }

    fn after_colon(&mut self) -> Built<Atom> {
        if self.skip("\"") {
            let pieces = self.pieces(Some('"'))?;
            return self.atom(&self.plain(&pieces)?);
        }
        if self
            .rest()
            .starts_with(|it: char| it.is_alphabetic() || it == '_')
        {
            let word = self.word(&['@']);
            return self.atom(word);
        }
        let operator = elixir::operator_at(self.rest());
        let operator =
            operator.ok_or_else(|| self.error("an atom's name must follow its colon"))?;
        self.skip(operator);
        Ok(Atom::new(operator))
    }

    fn number(&mut self) -> Built<Value> {
        let digits = |it: char| it.is_ascii_digit() || it == '_';
        let bases = [("0x", 16), ("0o", 8), ("0b", 2)];
        let text = match bases.into_iter().find(|(prefix, _)| self.skip(prefix)) {
            Some((_, base)) => match self.take(|it| it.is_ascii_alphanumeric() || it == '_') {
                "" => return Err(self.error("digits must follow this")),
                digits => format!("{base}#{digits}"),
            },
            None => {
                self.take(digits);
                let fraction = self.rest().strip_prefix('.');
                if fraction.is_some_and(|it| it.starts_with(|it: char| it.is_ascii_digit())) {
                    self.skip(".");
                    self.take(digits);
                    if self.skip("e") || self.skip("E") {
                        let _ = self.skip("-") || self.skip("+");
                        self.take(digits);
                    }
                }
                self.text[self.start..self.at].to_owned()
            }
        };
        let span = Span::from(self.start..self.at);
        Literal {
            text: &text,
            span,
            dialect: Dialect::Erlang,
        }
        .number()
    }

    fn sigil(&mut self) -> Built<Token<'s>> {
        let letter = self.next()?;
        let closing = match self.next()? {
            '(' => ')',
            '[' => ']',
            '{' => '}',
            '<' => '>',
            same @ ('"' | '\'' | '/' | '|') => same,
            _ => return Err(self.error("a sigil's text must follow its letter, in brackets")),
        };
        let start = self.at;
        loop {
            match self.next()? {
                '\\' => drop(self.next()?),
                it if it == closing => break,
                _ => {}
            }
        }
        let inside = start..self.at - 1;
        Ok(Token::Sigil(
            letter,
            inside,
            self.take(|it| it.is_ascii_alphabetic()),
        ))
    }

    fn plain(&self, pieces: &[Piece]) -> Built<String> {
        let text = match pieces {
            [Piece::Bytes(bytes)] => String::from_utf8(bytes.clone()).ok(),
            _ => None,
        };
        text.ok_or_else(|| self.error("this must be plain text, with no `#{…}`"))
    }

    /// Up to the closing quote, or else to the end.
    fn pieces(&mut self, closing: Option<char>) -> Built<Vec<Piece>> {
        let (mut pieces, mut bytes) = (Vec::new(), Vec::new());
        while closing.is_some() || !self.rest().is_empty() {
            let character = match self.next()? {
                it if Some(it) == closing => break,
                '#' if self.skip("{") => {
                    let code = Piece::Code(self.code()?);
                    pieces.extend([Piece::Bytes(std::mem::take(&mut bytes)), code]);
                    continue;
                }
                '\\' if self.skip("x") => {
                    bytes.push(self.hexadecimal(2)? as u8);
                    continue;
                }
                '\\' => self.escape()?,
                itself => itself,
            };
            bytes.extend(character.encode_utf8(&mut [0; 4]).bytes());
        }
        pieces.push(Piece::Bytes(bytes));
        Ok(pieces)
    }

    fn code(&mut self) -> Built<Range<usize>> {
        let (start, mut depth) = (self.at, 1_usize);
        while depth > 0 {
            match self.next()? {
                '{' => depth += 1,
                '}' => depth -= 1,
                _ => {}
            }
        }
        Ok(start..self.at - 1)
    }

    fn escape(&mut self) -> Built<char> {
        let code = match self.next()? {
            'u' if self.skip("{") => {
                let code = self.hexadecimal(self.rest().find('}').unwrap_or(0))?;
                self.skip("}");
                code
            }
            'u' => self.hexadecimal(4)?,
            letter => {
                let known = elixir::ESCAPES.iter().find(|it| it.0 == letter);
                known.map_or(letter, |it| it.1).into()
            }
        };
        char::from_u32(code).ok_or_else(|| self.error("this has an escape that names no character"))
    }

    fn hexadecimal(&mut self, length: usize) -> Built<u32> {
        let code = (self.rest().get(..length)).and_then(|it| u32::from_str_radix(it, 16).ok());
        let code = code.ok_or_else(|| self.error("hexadecimal digits must follow this escape"))?;
        self.at += length;
        Ok(code)
    }
}
