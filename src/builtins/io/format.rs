//! What a format and its arguments come to.

use num_bigint::BigInt;
use num_traits::Signed;

use super::characters::{Reading, text_of};
use super::directive::{Directive, Input, Order, clamped};
use super::field::copies;
use super::float;
use super::one_line::{self, Depth, KeyOrder, Style};
use super::printable::Encoding;
use super::text::{append, column_after, is_latin1};
use super::wrap::wrap;
use crate::builtins::result::reserve_conses;
use crate::builtins::{Answer, Fault};
use crate::memory;
use crate::term::{Atom, Mfa, Value, weigh};

const LINE_LENGTH: usize = 80;

/// The parts of the list that `io_lib:format/2` gives.
pub struct Formatted {
    pieces: Vec<Piece>,
}

enum Piece {
    /// Characters of the list itself.
    Flat(String),
    /// A list inside it: the text of a term or of a string.
    Nested(String),
    /// The text of a list that goes in as it is, however it is nested.
    Given(String, Value),
    /// An element of the format that is no character, and is not searched for control sequences.
    Verbatim(Value),
}

impl Formatted {
    pub fn new(format: &Value, arguments: &Value) -> Result<Self, Fault> {
        let given = [format, arguments, &Value::Nil];
        let format = match format {
            Value::Atom(atom) => Some(atom.text().chars().map(Value::from).collect()),
            Value::Bits(bits) => {
                memory::reserve(bits.len() / 8 * size_of::<Value>())?;
                (bits.bytes())
                    .map(|bytes| bytes.iter().map(|&byte| char::from(byte).into()).collect())
            }
            _ => format.to_vec(),
        };
        let (format, arguments): (Vec<_>, _) =
            format.zip(arguments.to_vec()).ok_or(Fault::BADARG)?;
        let mut input = Input {
            format: format.iter().peekable(),
            arguments: arguments.iter(),
        };
        let mut pieces = Vec::new();
        let mut column = 0;
        while let Some(element) = input.format.next() {
            let piece = match element.as_char() {
                Some('~') => {
                    let directive = input.directive().ok_or(Fault::BADARG)?;
                    if directive.order == Order::ByFun {
                        let in_erlang = Mfa::new(Atom::new("io_lib"), Atom::new("format"), 3);
                        return Err(Fault::Delegate(in_erlang, given.map(Value::clone).into()));
                    }
                    directive.apply(&mut input, column)?
                }
                Some(first) => {
                    let rest = std::iter::from_fn(|| input.literal());
                    Piece::Flat(std::iter::once(first).chain(rest).collect())
                }
                None => Piece::verbatim(element)?,
            };
            column = match &piece {
                Piece::Flat(text) | Piece::Nested(text) | Piece::Given(text, _) => {
                    column_after(column, text)
                }
                Piece::Verbatim(_) => column + 1,
            };
            pieces.push(piece);
        }
        if input.arguments.len() > 0 {
            return Err(Fault::BADARG);
        }
        Ok(Self { pieces })
    }

    pub fn to_text(&self) -> Result<String, Fault> {
        let mut all = String::new();
        for piece in &self.pieces {
            match piece {
                Piece::Flat(text) | Piece::Nested(text) | Piece::Given(text, _) => {
                    append(&mut all, text)?
                }
                Piece::Verbatim(data) => append(&mut all, &text_of(data, Reading::Utf8)?)?,
            }
        }
        Ok(all)
    }

    pub fn into_list(self) -> Answer {
        self.pieces
            .into_iter()
            .try_rfold(Value::Nil, |rest, piece| {
                if let Piece::Flat(text) | Piece::Nested(text) = &piece {
                    reserve_conses(text.len())?;
                }
                Ok(match piece {
                    Piece::Flat(text) => Value::list_with_tail(text.chars().map(Value::from), rest),
                    Piece::Nested(text) => Value::cons(Value::string(&text), rest),
                    Piece::Given(_, element) | Piece::Verbatim(element) => {
                        Value::cons(element, rest)
                    }
                })
            })
    }
}

impl Piece {
    fn verbatim(element: &Value) -> Result<Self, Fault> {
        if !matches!(element, Value::Int(_) | Value::Big(_)) {
            text_of(element, Reading::Lenient)?;
        }
        Ok(Self::Verbatim(element.clone()))
    }
}

impl Directive {
    /// Takes the arguments that the control needs. `column` counts from 0.
    fn apply(self, input: &mut Input, column: usize) -> Result<Piece, Fault> {
        let mut argument = || input.arguments.next().ok_or(Fault::BADARG);
        let text = match self.control {
            'w' | 'p' => return self.term(argument()?, Depth::Unlimited, column),
            'W' | 'P' => return self.term(argument()?, depth(argument()?)?, column),
            's' => match argument()? {
                Value::Atom(atom)
                    if self.encoding == Encoding::Unicode || atom.text().chars().all(is_latin1) =>
                {
                    self.string(atom.text().to_owned())?
                }
                data => {
                    let text = self.string(text_of(data, self.reading())?)?;
                    let is_whole = self.width.is_none() && self.precision.is_none();
                    return Ok(match is_whole && has_only_lists(data) {
                        true => Piece::Given(text, data.clone()),
                        false => Piece::Nested(text),
                    });
                }
            },
            'e' => self.float(argument()?, float::scientific)?,
            'f' => self.float(argument()?, float::fixed)?,
            'g' => self.float(argument()?, float::general)?,
            'b' | 'B' => self.integer(argument()?, "")?,
            'x' | 'X' => self.integer(argument()?, &prefix(argument()?)?)?,
            '+' | '#' => self.integer(argument()?, &format!("{}#", self.base()?))?,
            'c' => self.repeated(self.character(argument()?).ok_or(Fault::BADARG)?)?,
            '~' => self.repeated('~')?,
            'n' if !self.left_adjusted => copies('\n', self.width.unwrap_or(1))?,
            'i' => argument().map(|_| String::new())?,
            _ => return Err(Fault::BADARG),
        };
        Ok(Piece::Flat(text))
    }

    fn term(self, term: &Value, depth: Depth, column: usize) -> Result<Piece, Fault> {
        let style = match self.control {
            'w' | 'W' => Style::Plain,
            _ if self.left_adjusted => return Err(Fault::BADARG),
            _ if self.strings => Style::PrettyWithStrings,
            _ => Style::Pretty,
        };
        let order = match self.order {
            Order::Fixed(order) => order,
            _ => KeyOrder::Rising,
        };
        let outline = one_line::outline(term, depth, style, self.encoding, order)?;
        if self.order == Order::Invalid && outline.visits_a_map {
            return Err(Fault::BADARG);
        }
        if style == Style::Plain {
            return self.whole(outline.text, self.count()?).map(Piece::Nested);
        }
        // No line can be this long, and sums of such numbers cannot overflow.
        let bounded = |number: usize| number.min(usize::MAX / 8);
        let start = self.precision.map_or(column + 1, |start| {
            usize::try_from(start).unwrap_or(0).max(1)
        });
        let line_length = self.width.unwrap_or(LINE_LENGTH);
        Ok(Piece::Nested(wrap(
            outline,
            bounded(start),
            bounded(line_length),
        )?))
    }

    fn float(
        self,
        number: &Value,
        spell: fn(f64, usize) -> Result<String, Fault>,
    ) -> Result<String, Fault> {
        let Value::Float(number) = number else {
            return Err(Fault::BADARG);
        };
        self.whole(spell(number.get(), self.count()?.unwrap_or(6))?, None)
    }

    fn reading(self) -> Reading {
        match self.encoding {
            Encoding::Latin1 => Reading::Latin1,
            Encoding::Unicode => Reading::Lenient,
        }
    }

    fn base(self) -> Result<u32, Fault> {
        let base = u32::try_from(self.precision.unwrap_or(10)).ok();
        base.filter(|base| (2..=36).contains(base))
            .ok_or(Fault::BADARG)
    }

    fn integer(self, number: &Value, prefix: &str) -> Result<String, Fault> {
        let number = big(number).ok_or(Fault::BADARG)?;
        let mut digits = crate::term::big::digits(&number.abs(), self.base()?);
        if matches!(self.control, 'B' | 'X' | '#') {
            digits.make_ascii_uppercase();
        }
        let sign = if number.is_negative() { "-" } else { "" };
        self.whole([sign, prefix, &digits].concat(), None)
    }

    /// Without `t`, only the lowest eight bits count.
    fn character(self, code: &Value) -> Option<char> {
        match self.encoding {
            Encoding::Unicode => code.as_char(),
            Encoding::Latin1 => Some(big(code)?.to_signed_bytes_le()[0].into()),
        }
    }
}

fn has_only_lists(data: &Value) -> bool {
    let no_binary = |part: &Value| part.as_bits().map_or(Ok(0), |_| Err(()));
    weigh(data, no_binary).is_ok()
}

fn big(integer: &Value) -> Option<BigInt> {
    match integer {
        Value::Big(number) => Some(BigInt::clone(number)),
        _ => integer.as_int().map(BigInt::from),
    }
}

fn depth(depth: &Value) -> Result<Depth, Fault> {
    let depth = clamped(depth).ok_or(Fault::BADARG)?;
    Ok(usize::try_from(depth).map_or(Depth::Unlimited, Depth::Left))
}

fn prefix(prefix: &Value) -> Result<String, Fault> {
    match prefix {
        Value::Atom(atom) => Ok(atom.text().to_owned()),
        _ => text_of(prefix, Reading::ListsOnly),
    }
}
