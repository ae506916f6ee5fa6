//! Terms as text, spelled as Erlang's `~tw` spells them.

use std::fmt::{self, Write};

use super::{Atom, Bits, Fun, Record, Value, big};
use crate::interrupt;
use crate::release::Change;

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_term(f, self, usize::MAX)
    }
}

impl fmt::Display for Atom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if needs_quotes(self.text()) {
            return write_quoted(f, self.text().chars(), '\'');
        }
        f.write_str(self.text())
    }
}

/// The spelling of a term, cut off with `…` after `limit` bytes. It costs no more than it returns.
pub fn abridged(value: &Value, limit: usize) -> String {
    let mut out = Bounded {
        text: String::new(),
        limit,
    };
    if write_term(&mut out, value, limit).is_err() {
        out.text.push('…');
    }
    out.text
}

struct Bounded {
    text: String,
    limit: usize,
}

impl Write for Bounded {
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        let fits = piece.floor_char_boundary(self.limit - self.text.len());
        self.text.push_str(&piece[..fits]);
        if fits < piece.len() {
            Err(fmt::Error)
        } else {
            Ok(())
        }
    }
}

enum Piece<'v> {
    Term(&'v Value),
    Text(&'static str),
    ListTail(&'v Value),
    TupleRest(&'v [Value]),
    /// From the field with this index on.
    RecordRest(&'v Record, usize),
    MapRest(
        Box<dyn Iterator<Item = (&'v Value, &'v Value)> + 'v>,
        &'static str,
    ),
}

/// Fails at a huge integer that has more digits than `limit`, rather than work them out.
fn write_term(out: &mut impl Write, value: &Value, limit: usize) -> fmt::Result {
    let mut pending = vec![Piece::Term(value)];
    while let Some(piece) = pending.pop() {
        interrupt::poll();
        match piece {
            Piece::Text(text) => out.write_str(text)?,
            Piece::Term(Value::Big(it))
                if it.bits() > big::LONG_BITS.max(limit.saturating_mul(4) as u64) =>
            {
                return Err(fmt::Error);
            }
            Piece::Term(value) => write_opening(out, value, &mut pending)?,
            Piece::ListTail(Value::Nil) => out.write_char(']')?,
            Piece::ListTail(Value::Cons(cell)) => {
                out.write_char(',')?;
                pending.extend([Piece::ListTail(&cell.tail), Piece::Term(&cell.head)]);
            }
            Piece::ListTail(improper) => {
                out.write_char('|')?;
                pending.extend([Piece::Text("]"), Piece::Term(improper)]);
            }
            Piece::TupleRest([]) => out.write_char('}')?,
            Piece::TupleRest([next, rest @ ..]) => {
                out.write_char(',')?;
                pending.extend([Piece::TupleRest(rest), Piece::Term(next)]);
            }
            Piece::RecordRest(record, index) => match record.values.get(index) {
                None => out.write_char('}')?,
                Some(value) => {
                    let separator = if index == 0 { "" } else { "," };
                    write!(out, "{separator}{} = ", record.shape.fields[index])?;
                    pending.extend([Piece::RecordRest(record, index + 1), Piece::Term(value)]);
                }
            },
            Piece::MapRest(mut pairs, separator) => match pairs.next() {
                None => out.write_char('}')?,
                Some((key, value)) => {
                    out.write_str(separator)?;
                    pending.push(Piece::MapRest(pairs, ","));
                    pending.extend([Piece::Term(value), Piece::Text(" => "), Piece::Term(key)]);
                }
            },
        }
    }
    Ok(())
}

/// Writes a term as far as its first subterm, and leaves the rest in `pending`.
fn write_opening<'v>(
    out: &mut impl Write,
    value: &'v Value,
    pending: &mut Vec<Piece<'v>>,
) -> fmt::Result {
    match value {
        Value::Nil => out.write_str("[]"),
        Value::Int(number) => write!(out, "{number}"),
        Value::Big(number) => out.write_str(&big::digits(number, 10)),
        Value::Float(number) => out.write_str(&float(number.get())),
        Value::Atom(atom) => write!(out, "{atom}"),
        Value::Pid(number) => write!(out, "<0.{}.{}>", number & 0x7fff, number >> 15),
        Value::Ref(number) => write!(out, "#Ref<0.0.0.{number}>"),
        Value::Bits(bits) => write_bits(out, bits),
        Value::Fun(fun) => match &**fun {
            Fun::External(mfa) => {
                out.write_str("fun ")?;
                write_name_in_fun(out, mfa.module.text())?;
                out.write_char(':')?;
                write_name_in_fun(out, mfa.function.text())?;
                write!(out, "/{}", mfa.arity)
            }
            Fun::Closure(closure) => {
                write!(
                    out,
                    "#Fun<{}.{}.0>",
                    closure.info.name.module, closure.info.index
                )
            }
        },
        Value::Cons(cell) => {
            pending.extend([Piece::ListTail(&cell.tail), Piece::Term(&cell.head)]);
            out.write_char('[')
        }
        Value::Tuple(tuple) => {
            pending.push(Piece::TupleRest(tuple.get(1..).unwrap_or_default()));
            pending.extend(tuple.first().map(Piece::Term));
            out.write_char('{')
        }
        Value::Record(record) => {
            pending.push(Piece::RecordRest(record, 0));
            write!(out, "#{}:{}{{", record.shape.module, record.shape.name)
        }
        Value::Map(map) => {
            pending.push(Piece::MapRest(Box::new(map.iter()), ""));
            out.write_str("#{")
        }
    }
}

/// The emulator spells funs, and it quotes an `@` but no reserved word.
fn write_name_in_fun(out: &mut impl Write, name: &str) -> fmt::Result {
    if name.contains('@') || (needs_quotes(name) && !is_reserved(name)) {
        return write_quoted(out, name.chars(), '\'');
    }
    out.write_str(name)
}

fn write_bits(out: &mut impl Write, bits: &Bits) -> fmt::Result {
    out.write_str("<<")?;
    for (index, (byte, width)) in bits.chunks().enumerate() {
        write!(out, "{}{byte}", if index == 0 { "" } else { "," })?;
        if width < 8 {
            write!(out, ":{width}")?;
        }
    }
    out.write_str(">>")
}

/// The fewest digits that read back as this float, with an exponent only where that is shorter.
pub fn float(number: f64) -> String {
    const EXACT_INTEGERS: f64 = (1_u64 << 53) as f64;
    let (digits, exponent) = shortest_digits(number.abs());
    let sign = if number.is_sign_negative() { "-" } else { "" };
    let (first, rest) = digits.split_at(1);
    let scientific = format!("{sign}{first}.{rest:0<1}e{exponent}");
    let plain = match usize::try_from(exponent) {
        Ok(places) => {
            let (whole, fraction) = rest.split_at(places.min(rest.len()));
            format!("{sign}{first}{whole:0<places$}.{fraction:0<1}")
        }
        Err(_) => format!("{sign}0.{}{digits}", "0".repeat(!exponent as usize)),
    };
    if plain.len() <= scientific.len() && number.abs() < EXACT_INTEGERS {
        plain
    } else {
        scientific
    }
}

/// The fewest digits that identify a float, and the power of ten of the first.
fn shortest_digits(magnitude: f64) -> (String, i32) {
    let parts = |text: &str| {
        let (mantissa, exponent) = text.split_once('e').unwrap_or_default();
        (mantissa.replace('.', ""), exponent.parse().unwrap_or(0))
    };
    let shortest = parts(&format!("{magnitude:e}"));
    // Of two that are equally near, that is the larger, and the BEAM takes the even one.
    let even = format!("{magnitude:.*e}", shortest.0.len() - 1);
    if even.parse() == Ok(magnitude) {
        parts(&even)
    } else {
        shortest
    }
}

const RESERVED_WORDS: [&str; 27] = [
    "after", "and", "andalso", "band", "begin", "bnot", "bor", "bsl", "bsr", "bxor", "case",
    "catch", "cond", "div", "end", "fun", "if", "let", "not", "of", "or", "orelse", "receive",
    "rem", "try", "when", "xor",
];

fn is_reserved(word: &str) -> bool {
    RESERVED_WORDS.contains(&word)
        || (matches!(word, "maybe" | "else") && Change::MaybeByDefault.applies())
}

/// Whether Erlang source must quote the atom with this text.
pub fn needs_quotes(text: &str) -> bool {
    let lower = |c: char| c.is_ascii_lowercase() || (('ß'..='ÿ').contains(&c) && c != '÷');
    let upper = |c: char| c.is_ascii_uppercase() || (('À'..='Þ').contains(&c) && c != '×');
    let inner = |c: char| lower(c) || upper(c) || c.is_ascii_digit() || c == '_' || c == '@';
    !text.starts_with(lower) || !text.chars().all(inner) || is_reserved(text)
}

/// Writes text between quotes, with the escapes that Erlang and Core Erlang share.
pub fn write_quoted(
    out: &mut impl Write,
    text: impl IntoIterator<Item = char>,
    quote: char,
) -> fmt::Result {
    out.write_char(quote)?;
    for character in text {
        match character {
            '\\' => out.write_str("\\\\"),
            _ if character == quote => write!(out, "\\{quote}"),
            _ => write_visibly(out, character),
        }?;
    }
    out.write_char(quote)
}

/// Writes a character, or its escape if it is a control character.
pub fn write_visibly(out: &mut impl Write, character: char) -> fmt::Result {
    match character {
        '\n' => out.write_str("\\n"),
        '\r' => out.write_str("\\r"),
        '\t' => out.write_str("\\t"),
        '\x0b' => out.write_str("\\v"),
        '\x08' => out.write_str("\\b"),
        '\x0c' => out.write_str("\\f"),
        '\x1b' => out.write_str("\\e"),
        '\x7f' => out.write_str("\\d"),
        _ if character.is_control() => write!(out, "\\{:03o}", u32::from(character)),
        _ => out.write_char(character),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn floats_take_the_shorter_form() {
        let cases = [
            (100.0, "100.0"),
            (1000.0, "1.0e3"),
            (0.0001, "0.0001"),
            (0.00001, "1.0e-5"),
            (-0.0, "-0.0"),
            (961_268_444_113_309.0 + 0.25, "961268444113309.2"),
            (123_456_789.0, "123456789.0"),
            (9_007_199_254_740_992.0, "9.007199254740992e15"),
        ];
        for (number, text) in cases {
            assert_eq!(float(number), text);
        }
    }

    #[test]
    fn atoms_are_quoted_only_where_erlang_needs_it() {
        let texts = [
            "ok",
            "é",
            "a@B",
            "A",
            "end",
            "",
            "it's",
            "\x1b[2J\u{9b}",
            "λ",
        ];
        let spelled = texts.map(|text| Atom::new(text).to_string()).join(" ");
        assert_eq!(spelled, r"ok é a@B 'A' 'end' '' 'it\'s' '\e[2J\233' 'λ'");
    }

    #[test]
    fn an_exponentially_shared_term_is_abridged() {
        let doubled = (0..200).fold(Value::Nil, |half, _| Value::cons(half.clone(), half));
        assert_eq!(abridged(&doubled, 4), "[[[[…");
        assert_eq!(abridged(&Value::string("ab"), 7), "[97,98]");
    }
}
