//! Terms as rows of elements: a list's or a tuple's items, a map's pairs, a binary's bytes, and the
//! characters of an atom or an integer. What is learnt of one can then be tried on another.

use num_bigint::BigInt;

use super::term::{Form, MAX_BYTES, MAX_SIZE, Term};
use crate::term::{Value, atom};

impl Term {
    pub fn elements(&self) -> Option<Vec<Self>> {
        let characters = |text: &str| text.chars().map(Self::constant).collect();
        Some(match self.form() {
            Form::Cons | Form::Constant(Value::Nil) => self.unroll().0,
            Form::Tuple => self.parts().to_vec(),
            Form::Map => (self
                .parts()
                .chunks(2)
                .map(|pair| Self::tuple(pair.to_vec())))
            .collect(),
            Form::Constant(Value::Bits(bits)) => {
                bits.to_bytes()?.into_iter().map(Self::constant).collect()
            }
            Form::Constant(Value::Atom(atom)) => characters(atom.text()),
            Form::Constant(number @ (Value::Int(_) | Value::Big(_))) => {
                characters(&number.to_string())
            }
            _ => return None,
        })
    }

    /// Whether its elements are more than its spelling.
    pub fn is_collection(&self) -> bool {
        matches!(
            self.form(),
            Form::Cons | Form::Tuple | Form::Map | Form::Constant(Value::Nil | Value::Bits(_))
        )
    }

    /// A term of the same kind with these elements, if there is one.
    pub fn with_elements(&self, elements: Vec<Self>) -> Option<Self> {
        if elements.iter().map(Self::size).sum::<usize>() > MAX_SIZE {
            return None;
        }
        let text = || -> Option<String> {
            (elements.iter().map(|it| it.as_constant()?.as_char())).collect()
        };
        Some(match self.form() {
            Form::Cons | Form::Constant(Value::Nil) => Self::list(elements),
            Form::Tuple => Self::tuple(elements),
            Form::Map => self.with_parts(elements.iter().flat_map(as_pair)),
            Form::Constant(Value::Bits(_)) if elements.len() <= MAX_BYTES => {
                let byte = |it: &Self| u8::try_from(it.as_constant()?.as_int()?).ok();
                let bytes: Option<Vec<u8>> = elements.iter().map(byte).collect();
                Self::constant(Value::binary(bytes?))
            }
            Form::Constant(Value::Atom(_)) if elements.len() <= atom::MAX_CHARACTERS => {
                Self::atom(&text()?)
            }
            Form::Constant(Value::Int(_) | Value::Big(_)) => {
                Self::constant(text()?.parse::<BigInt>().ok()?)
            }
            _ => return None,
        })
    }

    /// Cut short, or made longer with more like its last element.
    pub fn resized(&self, length: usize) -> Option<Self> {
        let mut elements = self.elements().filter(|_| length <= MAX_SIZE / 2)?;
        let filler = match (self.form(), elements.last()) {
            (Form::Map, _) => None,
            (_, Some(last)) => Some(last.clone()),
            (_, None) => Some(Self::int('a' as i64)),
        };
        let more = (elements.len()..length).map(|index| Self::constant(1_000 + index));
        elements.extend(more.map(|fresh| filler.clone().unwrap_or(fresh)));
        elements.truncate(length);
        self.with_elements(elements)
    }
}

/// Anything but a pair becomes a key.
fn as_pair(element: &Term) -> [Term; 2] {
    match (element.form(), element.parts()) {
        (Form::Tuple, [key, value]) => [key.clone(), value.clone()],
        _ => [element.clone(), Term::int(0)],
    }
}
