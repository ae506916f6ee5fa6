//! Writing the external term format.

use num_bigint::{BigInt, Sign};

use super::{EncodedCode, FLOAT_TEXT_BYTES, VERSION, tag};
use crate::builtins::number_writing::{DEFAULT_DIGITS, scientific};
use crate::builtins::{Fault, process, result};
use crate::term::{Atom, Bits, Closure, Fun, Value, limit, weigh};
use crate::{interrupt, memory};

enum Task<'v> {
    Term(&'v Value),
    ListRest(&'v Value),
    /// Fills in the size of the closure that ends here, at this place.
    Size(usize),
}

struct Encoder<'v> {
    out: Vec<u8>,
    tasks: Vec<Task<'v>>,
    minor_version: i64,
    code: &'v mut EncodedCode,
}

pub(super) fn encode(
    term: &Value,
    minor_version: i64,
    code: &mut EncodedCode,
) -> Result<Vec<u8>, Fault> {
    let least = weigh(term, |part| match part {
        Value::Cons(_) => Ok::<_, Fault>(0),
        _ => Ok(1 + part.payload_bytes()),
    })?;
    result::reserve_binary(least.try_into().ok())?;
    let mut encoder = Encoder {
        out: vec![VERSION],
        tasks: vec![Task::Term(term)],
        minor_version,
        code,
    };
    while let Some(task) = encoder.tasks.pop() {
        match task {
            Task::ListRest(Value::Cons(cell)) => {
                encoder
                    .tasks
                    .extend([Task::ListRest(&cell.tail), Task::Term(&cell.head)]);
            }
            Task::ListRest(term) | Task::Term(term) => encoder.term(term),
            Task::Size(at) => {
                let size = (encoder.out.len() - at) as u32;
                encoder.out[at..][..4].copy_from_slice(&size.to_be_bytes());
            }
        }
        interrupt::poll();
        limit::bit_length(encoder.out.len().checked_mul(8))?;
        memory::reserve(0)?;
    }
    Ok(encoder.out)
}

impl<'v> Encoder<'v> {
    /// A tag and then a number in `N` bytes.
    fn header<const N: usize>(&mut self, tag: u8, number: u64) {
        self.out.push(tag);
        self.out.extend(&number.to_be_bytes()[8 - N..]);
    }

    /// A count in one byte if it fits, and else in `N` bytes under another tag.
    fn count<const N: usize>(&mut self, small_tag: u8, tag: u8, count: usize) {
        match count {
            ..=255 => self.header::<1>(small_tag, count as u64),
            _ => self.header::<N>(tag, count as u64),
        }
    }

    fn words(&mut self, words: &[u32]) {
        self.out
            .extend(words.iter().flat_map(|word| word.to_be_bytes()));
    }

    fn term(&mut self, term: &'v Value) {
        match term {
            Value::Nil => self.out.push(tag::NIL),
            Value::Int(small) => self.integer(*small),
            Value::Big(large) => self.large(large),
            Value::Float(float) => self.float(float.get()),
            Value::Atom(atom) => self.atom(*atom),
            Value::Bits(bits) => self.bits(bits),
            Value::Cons(_) => self.list(term),
            Value::Pid(number) => {
                self.out.push(tag::PID);
                self.atom(Atom::new(process::NODE));
                self.words(&[*number as u32, 0, 0]);
            }
            Value::Ref(number) => {
                self.header::<2>(tag::REFERENCE, 3);
                self.atom(Atom::new(process::NODE));
                self.words(&[0, *number as u32, (number >> 32) as u32, 0]);
            }
            Value::Tuple(tuple) => {
                self.count::<4>(tag::SMALL_TUPLE, tag::TUPLE, tuple.len());
                self.tasks.extend(tuple.iter().rev().map(Task::Term));
            }
            Value::Map(map) => {
                self.header::<4>(tag::MAP, map.len() as u64);
                let backwards = map.iter().rev().flat_map(|(key, value)| [value, key]);
                self.tasks.extend(backwards.map(Task::Term));
            }
            Value::Record(record) => {
                let shape = &record.shape;
                self.header::<4>(tag::RECORD, shape.fields.len() as u64);
                self.out.push(shape.exported.into());
                for &name in [shape.module, shape.name].iter().chain(&shape.fields) {
                    self.atom(name);
                }
                self.tasks
                    .extend(record.values.iter().rev().map(Task::Term));
            }
            Value::Fun(fun) => match &**fun {
                Fun::Closure(closure) => self.closure(closure),
                Fun::External(mfa) => {
                    self.out.push(tag::EXTERNAL_FUN);
                    self.atom(mfa.module);
                    self.atom(mfa.function);
                    self.integer(mfa.arity as i64);
                }
            },
        }
    }

    fn closure(&mut self, closure: &'v Closure) {
        let label = self.code.label(closure);
        self.tasks.push(Task::Size(self.out.len() + 1));
        self.header::<4>(tag::CLOSURE, 0);
        self.out.push(label.arity);
        self.out.extend(label.digest);
        self.words(&[label.index, label.captured]);
        self.atom(label.module);
        self.integer(label.index.into());
        self.integer(label.serial.into());
        // Who made it is not kept.
        self.term(&Value::Pid(0));
        self.tasks
            .extend(closure.captured.iter().rev().map(Task::Term));
    }

    fn integer(&mut self, number: i64) {
        match number {
            0..=255 => self.header::<1>(tag::BYTE, number.cast_unsigned()),
            -0x8000_0000..0x8000_0000 => self.header::<4>(tag::INTEGER, number.cast_unsigned()),
            _ => self.large(&number.into()),
        }
    }

    fn large(&mut self, number: &BigInt) {
        let (sign, bytes) = number.to_bytes_le();
        self.count::<4>(tag::SMALL_BIG, tag::BIG, bytes.len());
        self.out.push((sign == Sign::Minus).into());
        self.out.extend(bytes);
    }

    fn float(&mut self, number: f64) {
        if self.minor_version > 0 {
            return self.header::<8>(tag::FLOAT, number.to_bits());
        }
        let mut text = scientific(number, DEFAULT_DIGITS).into_bytes();
        text.resize(FLOAT_TEXT_BYTES, 0);
        self.out.push(tag::FLOAT_TEXT);
        self.out.extend(text);
    }

    fn atom(&mut self, atom: Atom) {
        let latin1: Result<Vec<u8>, _> = atom.text().chars().map(u8::try_from).collect();
        match latin1 {
            Ok(bytes) if self.minor_version < 2 => {
                self.header::<2>(tag::LATIN1_ATOM, bytes.len() as u64);
                self.out.extend(bytes);
            }
            _ => {
                self.count::<2>(tag::SMALL_ATOM, tag::ATOM, atom.text().len());
                self.out.extend(atom.text().bytes());
            }
        }
    }

    fn bits(&mut self, bits: &Bits) {
        let (odd, width) = bits.odd_bits();
        let tag = if width == 0 {
            tag::BINARY
        } else {
            tag::BIT_STRING
        };
        self.header::<4>(tag, bits.len().div_ceil(8) as u64);
        self.out.extend((width > 0).then_some(width as u8));
        self.out.extend_from_slice(&bits.whole_bytes());
        self.out.extend((width > 0).then(|| odd << (8 - width)));
    }

    fn list(&mut self, list: &'v Value) {
        let bytes = list
            .iter()
            .map_while(|item| u8::try_from(item.as_int()?).ok());
        match list.length() {
            Some(length @ ..=0xffff) if bytes.clone().count() == length => {
                self.header::<2>(tag::STRING, length as u64);
                self.out.extend(bytes);
            }
            _ => {
                self.header::<4>(tag::LIST, list.iter().count() as u64);
                self.tasks.push(Task::ListRest(list));
            }
        }
    }
}
