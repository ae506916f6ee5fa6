//! Atoms, names, numbers and strings. A long one is written in chunks, so that it can be cut short.

use std::rc::Rc;

use num_bigint::{BigInt, Sign};

use super::writer::{AT_ONCE, NEXT, Writer};
use super::{Style, text};
use crate::machine::Name;
use crate::term::{Atom, Value, elixir, spell};

/// A word of more bytes than this can be cut short.
const LONG: usize = 32;
const CHUNK: usize = 6;
/// An integer of up to this many digits is converted to decimal even if few of them will be shown.
const CHEAP_DIGITS: usize = 3000;

/// The start of a text, which is all of it or more than there is room for.
pub(super) struct Excerpt {
    pub text: String,
    pub is_whole: bool,
}

impl Excerpt {
    /// `codes` has a `None` for what is no character. Reads only as far as `room` could show.
    pub fn printable(mut codes: impl Iterator<Item = Option<char>>, room: usize) -> Option<Self> {
        let shown = codes.by_ref().take(room.max(LONG));
        let text: String = shown
            .map(|code| code.filter(|&it| is_printable(it)))
            .collect::<Option<_>>()?;
        let is_whole = codes.next().is_none();
        // `[10]` and `[9, 10]` are far more often numbers than text.
        let has_glyph = text.contains(|it: char| !it.is_control());
        has_glyph.then_some(Self { text, is_whole })
    }

    /// UTF-8 beyond ASCII. Numbers seldom are that by chance, so any visible character will do.
    pub fn decoded(bytes: impl Iterator<Item = u8>, room: usize) -> Option<Self> {
        Self::utf8(bytes, room).filter(|it| !it.text.is_ascii())
    }

    pub fn utf8(mut bytes: impl Iterator<Item = u8>, room: usize) -> Option<Self> {
        let mut start: Vec<_> = bytes.by_ref().take(LONG).collect();
        // Most binaries that are no text show it at once.
        Self::utf8_start(&start, false)?;
        start.extend(bytes.by_ref().take(room.saturating_mul(4)));
        let is_whole = bytes.next().is_none();
        let text = Self::utf8_start(&start, is_whole)?.to_owned();
        Some(Self { text, is_whole })
    }

    fn utf8_start(bytes: &[u8], is_whole: bool) -> Option<&str> {
        let text = match str::from_utf8(bytes) {
            Ok(text) => text,
            Err(cut) if !is_whole && cut.error_len().is_none() => {
                str::from_utf8(&bytes[..cut.valid_up_to()]).ok()?
            }
            Err(_) => return None,
        };
        let is_text = |it: char| is_printable(it) || !it.is_control();
        text.chars().all(is_text).then_some(text)
    }
}

/// Latin-1 only, since nearly any list of larger numbers would pass for Unicode text.
fn is_printable(character: char) -> bool {
    matches!(character, ' '..='~' | '\u{a0}'..='ÿ' | '\n' | '\r' | '\t' | '\x1b')
}

/// The elements of a list as characters, and a last `None` if it is improper.
pub(super) fn codes(list: &Value) -> impl Iterator<Item = Option<char>> {
    let cells = std::iter::successors(Some(list), |list| match list {
        Value::Cons(cell) => Some(&cell.tail),
        _ => None,
    });
    cells.filter_map(|list| match list {
        Value::Nil => None,
        Value::Cons(cell) => Some(cell.head.as_char()),
        _ => Some(None),
    })
}

impl Writer<'_> {
    pub fn atom(&mut self, style: Style, atom: Atom) {
        let name = atom.text();
        if self.is_erlang() && !spell::needs_quotes(name) {
            self.word(style, name);
        } else if self.is_source() && self.needs_bytes(name) {
            self.text(style, as_escaped_bytes(name));
        } else {
            self.quoted(style, '\'', name, true);
        }
    }

    /// Core Erlang has no escape for a code point, but reads an atom's escaped bytes as UTF-8.
    fn needs_bytes(&self, name: &str) -> bool {
        name.contains(|it: char| !it.is_ascii() && (self.notation.ascii || text::is_invisible(it)))
    }

    pub fn name(&mut self, name: Name) {
        match name {
            Name::Variable(name) if self.is_elixir() => {
                self.word(Style::Variable, elixir::variable(name.text()));
            }
            Name::Function(name, arity) if self.is_elixir() => {
                let name = elixir::function_name(None, name.text());
                self.word(Style::FunctionName, &format!("{name}/{arity}"));
            }
            Name::Variable(name) => self.word(Style::Variable, name.text()),
            Name::Function(name, arity) => {
                self.atom(Style::FunctionName, name);
                self.text(Style::FunctionName, format!("/{arity}"));
            }
        }
    }

    pub fn string(&mut self, excerpt: &Excerpt) {
        self.quoted(Style::String, '"', &excerpt.text, excerpt.is_whole);
    }

    pub fn big_integer(&mut self, number: &BigInt) {
        let digits = (number.bits() as f64 * std::f64::consts::LOG10_2).ceil() as usize;
        if digits <= self.room.max(CHEAP_DIGITS) {
            return self.word(Style::Number, &number.to_string());
        }
        if number.sign() == Sign::Minus {
            self.text(Style::Number, "-");
        }
        let digits = text::counted(digits as u64, "digit");
        self.text(Style::Elision, format!("…(about {digits})"));
    }

    /// Text with no quotes and no escapes.
    pub fn word(&mut self, style: Style, word: &str) {
        self.excerpt(style, word, true);
    }

    /// As `word`, for what may be only the start of a text.
    pub fn excerpt(&mut self, style: Style, text: &str, is_whole: bool) {
        if text.len() <= LONG && is_whole {
            return self.text(style, text.to_owned());
        }
        self.chunks(Chunks::new(style, None, text, is_whole), 0);
    }

    fn quoted(&mut self, style: Style, quote: char, text: &str, is_whole: bool) {
        if text.len() <= LONG && is_whole {
            return self.text(style, with_quotes(text, quote));
        }
        self.text(style, quote.to_string());
        self.chunks(Chunks::new(style, Some(quote), text, is_whole), 0);
        self.text(style, quote.to_string());
    }

    fn chunks(&mut self, chunks: Rc<Chunks>, from: usize) {
        self.defer(if from == 0 { AT_ONCE } else { NEXT }, move |out| {
            let to = chunks.text.ceil_char_boundary(from + CHUNK);
            out.text(chunks.style, chunks.spelled(from, to));
            if to < chunks.text.len() {
                out.chunks(chunks, to);
            } else if !chunks.is_whole {
                out.text(Style::Elision, "…");
            }
        });
    }
}

struct Chunks {
    style: Style,
    quote: Option<char>,
    text: String,
    is_whole: bool,
}

impl Chunks {
    fn new(style: Style, quote: Option<char>, text: &str, is_whole: bool) -> Rc<Self> {
        Rc::new(Self {
            style,
            quote,
            text: text.to_owned(),
            is_whole,
        })
    }

    fn spelled(&self, from: usize, to: usize) -> String {
        let chunk = &self.text[from..to];
        let Some(quote) = self.quote else {
            return chunk.to_owned();
        };
        let quoted = with_quotes(chunk, quote);
        quoted[1..quoted.len() - 1].to_owned()
    }
}

fn with_quotes(text: &str, quote: char) -> String {
    let mut out = String::with_capacity(text.len() + 2);
    spell::write_quoted(&mut out, text.chars(), quote).expect("a string takes any text");
    out
}

fn as_escaped_bytes(name: &str) -> String {
    let spell = |byte| match byte {
        b' '..=b'~' if !matches!(byte, b'\\' | b'\'') => char::from(byte).to_string(),
        _ => format!("\\{byte:03o}"),
    };
    format!("'{}'", name.bytes().map(spell).collect::<String>())
}
