//! The values of number, character, string and atom tokens, in Core Erlang and in Erlang.

use std::borrow::Cow;
use std::iter::Peekable;
use std::str::Chars;

use num_bigint::{BigInt, BigUint, Sign};

use super::{Diagnostic, Span, too_large};
use crate::memory;
use crate::release::Change;
use crate::term::atom::MAX_CHARACTERS;
use crate::term::{Atom, Cons, Value};

/// About as many decimal digits as the BEAM's largest integer has.
const MAX_DIGITS: usize = 10_000_000;

/// A cons, with its counts.
const BYTES_PER_CHARACTER: usize = size_of::<Cons>() + 2 * size_of::<usize>();

/// Erlang has `\x` escapes; in Core Erlang `\x` is just `x`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    Core,
    Erlang,
}

/// A token that its grammar has accepted.
#[derive(Clone, Copy)]
pub struct Literal<'s> {
    pub text: &'s str,
    pub span: Span,
    pub dialect: Dialect,
}

impl Literal<'_> {
    pub fn number(self) -> Result<Value, Diagnostic> {
        if let Ok(small) = self.text.parse() {
            return Ok(Value::Int(small));
        }
        let text = self.text.replace('_', "");
        if text.contains('.') {
            let float = match text.split_once('#') {
                Some((base, digits)) => Some(self.based_float(base, digits)?),
                None => text.parse().ok(),
            };
            let float = float.and_then(Value::float);
            return float.ok_or_else(|| {
                self.error("this float is out of range")
                    .with_hint("the largest is about 1.8e308")
            });
        }
        let (sign, unsigned) = match text.strip_prefix('-') {
            Some(unsigned) => (Sign::Minus, unsigned),
            None => (Sign::Plus, text.trim_start_matches('+')),
        };
        let (base, digits) = unsigned.split_once('#').unwrap_or(("10", unsigned));
        let base = base.parse().ok().filter(|base| (2..=36).contains(base));
        let base = base.ok_or_else(|| self.error("the base of an integer is from 2 to 36"))?;
        if digits.len() > MAX_DIGITS {
            return Err(self.error("this integer has more than 10,000,000 digits"));
        }
        let digit = |digit: char| match digit.to_digit(base) {
            Some(value) => Ok(value as u8),
            None => Err(self.error(format!("`{digit}` is no digit in base {base}"))),
        };
        let digits = digits.chars().map(digit).collect::<Result<Vec<_>, _>>()?;
        Ok(BigInt::from_biguint(sign, magnitude(&digits, base)).into())
    }

    /// `2#1.1` or `16#f.8#e1`.
    fn based_float(self, base: &str, rest: &str) -> Result<f64, Diagnostic> {
        self.needs(Change::BasedFloats, "a float with a base")?;
        let (digits, exponent) = rest.split_once('#').unwrap_or((rest, "e0"));
        if base == "10" {
            let float = format!("{digits}{exponent}").parse();
            return float.map_err(|_| self.error("this float has a digit that is not decimal"));
        }
        let digits = digits.trim_end_matches('0');
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
        let text = &format!("{base}#{whole}{fraction}");
        let mantissa = Literal { text, ..self }.number()?.to_float();
        let exponent: f64 = exponent[1..].parse().unwrap_or(f64::NAN);
        let base: f64 = base.parse().unwrap_or(f64::NAN);
        Ok(mantissa.unwrap_or(f64::NAN) * libm::pow(base, exponent - fraction.len() as f64))
    }

    /// Fails if the release is too old for this token, which is `what`.
    pub fn needs(self, change: Change, what: &str) -> Result<(), Diagnostic> {
        match change.applies() {
            true => Ok(()),
            false => Err(self.error(format!("{what} needs OTP {}", change.since()))),
        }
    }

    pub fn arity(self) -> Result<usize, Diagnostic> {
        let arity = self.text.parse::<u8>().map(usize::from);
        arity.map_err(|_| self.error("a function takes at most 255 arguments"))
    }

    pub fn variable(self) -> Result<Atom, Diagnostic> {
        // Compilers put a prefix before a name that is as long as Erlang allows.
        if self.text.len() > MAX_CHARACTERS && self.text.chars().count() > 2 * MAX_CHARACTERS {
            return Err(self.error("this name is too long: Erlang allows 255 characters"));
        }
        Ok(Atom::new(self.text))
    }

    /// `$a`.
    pub fn character(self) -> Result<Value, Diagnostic> {
        Ok(self.unescape(&self.text[1..])?[0].into())
    }

    /// The characters between double quotes.
    pub fn string(self) -> Result<Vec<char>, Diagnostic> {
        let list = self.text.chars().count() * BYTES_PER_CHARACTER;
        memory::reserve(list).map_err(|_| too_large(self.span))?;
        self.unescape(&self.text[1..self.text.len() - 1])
    }

    /// An atom, with or without quotes.
    pub fn atom(self) -> Result<Atom, Diagnostic> {
        let inner = self.text.strip_prefix('\'');
        let inner = inner.map_or(self.text, |rest| &rest[..rest.len() - 1]);
        let mut text = Cow::Borrowed(inner);
        if inner.contains('\\') {
            let characters = self.unescape(inner)?;
            // OTP reads `'\303\245'` as the bytes of `å`, yet writes U+0085 as `'\205'`.
            let escaped_bytes = self.dialect == Dialect::Core && inner.is_ascii();
            let decoded = escaped_bytes.then(|| as_utf8(&characters)).flatten();
            text = decoded
                .unwrap_or_else(|| characters.iter().collect())
                .into();
        }
        if text.len() > MAX_CHARACTERS && text.chars().count() > MAX_CHARACTERS {
            return Err(self.error(format!("an atom has at most {MAX_CHARACTERS} characters")));
        }
        Ok(Atom::new(&text))
    }

    pub fn unescape(self, text: &str) -> Result<Vec<char>, Diagnostic> {
        let mut rest = text.chars().peekable();
        let mut characters = Vec::new();
        while let Some(next) = rest.next() {
            characters.push(match next {
                '\\' => self.escape(&mut rest).ok_or_else(|| {
                    self.error("this has an escape that names no character")
                        .with_hint(r"write two hexadecimal digits, \x41, or a code point, \x{3bb}")
                })?,
                plain => plain,
            });
        }
        Ok(characters)
    }

    /// Reads what follows a backslash.
    fn escape(self, rest: &mut Peekable<Chars<'_>>) -> Option<char> {
        if rest.peek()?.is_digit(8) {
            return code_point(rest, 8, 1, 3);
        }
        Some(match rest.next()? {
            'b' => '\x08',
            'd' => '\x7f',
            'e' => '\x1b',
            'f' => '\x0c',
            'n' => '\n',
            'r' => '\r',
            's' => ' ',
            't' => '\t',
            'v' => '\x0b',
            '^' if self.dialect == Dialect::Erlang
                && Change::CaretDelete.applies()
                && rest.next_if_eq(&'?').is_some() =>
            {
                '\x7f'
            }
            '^' => char::from_u32(u32::from(rest.next()?) & 31)?,
            'x' if self.dialect == Dialect::Erlang => match rest.next_if_eq(&'{') {
                Some(_) => code_point(rest, 16, 1, 8).filter(|_| rest.next() == Some('}'))?,
                None => code_point(rest, 16, 2, 2)?,
            },
            itself => itself,
        })
    }

    fn error(self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.span, message)
    }
}

pub fn string_value(characters: Vec<char>) -> Value {
    Value::list(characters.into_iter().map(Value::from))
}

fn code_point(rest: &mut Peekable<Chars<'_>>, base: u32, min: usize, max: usize) -> Option<char> {
    let digits = std::iter::from_fn(|| rest.next_if(|digit| digit.is_digit(base)));
    let digits: String = digits.take(max).collect();
    let code = u32::from_str_radix(&digits, base).ok()?;
    char::from_u32(code).filter(|_| digits.len() >= min)
}

fn as_utf8(characters: &[char]) -> Option<String> {
    let bytes = characters.iter().map(|&byte| u8::try_from(byte).ok());
    String::from_utf8(bytes.collect::<Option<_>>()?).ok()
}

/// Converts each half by itself, since digit by digit takes quadratic time.
fn magnitude(digits: &[u8], base: u32) -> BigUint {
    if digits.len() <= 4096 || base.is_power_of_two() {
        return BigUint::from_radix_be(digits, base).expect("the digits are below the base");
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    magnitude(high, base) * BigUint::from(base).pow(low.len() as u32) + magnitude(low, base)
}
