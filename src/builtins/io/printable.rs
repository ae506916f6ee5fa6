//! The lists and binaries that `~p` shows as strings.

use crate::memory::{self, OutOfMemory};
use crate::term::{Bits, Value, spell};

/// `Unicode` is the `t` modifier.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Encoding {
    Latin1,
    Unicode,
}

/// The printable range is Latin-1, as on a BEAM that was started without `+pc`.
fn is_printable(character: char) -> bool {
    matches!(character, ' '..='~' | '\u{a0}'..='ÿ' | '\x08'..='\r' | '\x1b')
}

fn quoted(characters: &str) -> String {
    let mut text = String::new();
    spell::write_quoted(&mut text, characters.chars(), '"').expect("a string takes any text");
    text
}

/// The text of a proper list of Latin-1 characters that all pass a test.
pub fn latin1_text(list: &Value, test: impl Fn(char) -> bool) -> Option<String> {
    let mut codes = list.iter();
    let character = |code: &Value| u8::try_from(code.as_int()?).ok().map(char::from);
    let text = (codes.by_ref())
        .map(|code| character(code).filter(|&character| test(character)))
        .collect::<Option<_>>()?;
    matches!(codes.rest(), Value::Nil).then_some(text)
}

pub fn list(list: &Value) -> Option<String> {
    latin1_text(list, is_printable).map(|text| quoted(&text))
}

/// Where a depth would allow `shown` numbers, four times as many characters are allowed, and a
/// printable start of at least `shown` characters is enough.
pub fn binary(
    bits: &Bits,
    shown: Option<usize>,
    encoding: Encoding,
) -> Result<Option<String>, OutOfMemory> {
    let Some(bytes) = bits.bytes() else {
        return Ok(None);
    };
    let limit = shown.map_or(bytes.len(), |shown| {
        shown.saturating_mul(4).min(bytes.len())
    });
    memory::reserve(limit * 4)?;
    let utf8 = (encoding == Encoding::Unicode)
        .then(|| utf8_start(&bytes, limit))
        .flatten();
    let text: String = match utf8 {
        Some(text) => printable_start(text.chars(), limit),
        None => printable_start(bytes.iter().copied().map(char::from), limit),
    };
    let count = text.chars().count();
    let consumed = if utf8.is_some() { text.len() } else { count };
    let dots = match shown {
        _ if consumed == bytes.len() => "",
        Some(shown) if count >= shown => "...",
        _ => return Ok(None),
    };
    let suffix = if consumed == count { "" } else { "/utf8" };
    Ok(Some(format!("<<{}{suffix}{dots}>>", quoted(&text))))
}

fn printable_start(characters: impl Iterator<Item = char>, limit: usize) -> String {
    characters
        .take(limit)
        .take_while(|&character| is_printable(character))
        .collect()
}

/// The start of the bytes as text, unless they stop being UTF-8 within `characters`.
fn utf8_start(bytes: &[u8], characters: usize) -> Option<&str> {
    let start = bytes[..bytes.len().min(characters * 4)]
        .utf8_chunks()
        .next()?
        .valid();
    (start.len() == bytes.len() || start.chars().count() >= characters).then_some(start)
}
