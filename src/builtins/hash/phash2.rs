//! The hash of `erlang:phash2/1,2`, built on Bob Jenkins's mixing function of 1996.

use num_bigint::BigInt;
use num_traits::Signed;

use super::{atom_hash, halves};
use crate::interrupt;
use crate::term::{Bits, Fun, RecordShape, Value};

const GOLDEN_RATIO: u32 = 0x9e37_79b9;

/// The multiple of the golden ratio that marks each kind of input.
#[derive(Clone, Copy)]
enum Salt {
    Small = 1,
    Nil = 2,
    Atom = 3,
    Bytes = 4,
    Pid = 5,
    Ref = 7,
    Tuple = 9,
    Negative = 10,
    Positive = 11,
    Float = 12,
    Binary = 13,
    Function = 14,
    OddBits = 15,
    Map = 16,
    Pairs = 19,
    Record = 23,
}

impl Salt {
    fn plus(self, word: u32) -> u32 {
        GOLDEN_RATIO.wrapping_mul(self as u32).wrapping_add(word)
    }
}

enum Task<'v> {
    Term(&'v Value),
    EndPair,
    /// With the state from outside the map.
    EndMap {
        hash: u32,
        pairs: u32,
    },
}

#[derive(Default)]
struct Hasher<'v> {
    hash: u32,
    /// The exclusive or of the hashes of a map's pairs, so that their order does not matter.
    pairs: u32,
    tasks: Vec<Task<'v>>,
}

pub(super) fn hash(term: &Value) -> u32 {
    use std::mem::{replace, take};
    let mut hasher = Hasher::default();
    hasher.term(term);
    while let Some(task) = hasher.tasks.pop() {
        interrupt::poll();
        match task {
            Task::Term(term) => hasher.term(term),
            Task::EndPair => hasher.pairs ^= take(&mut hasher.hash),
            Task::EndMap { hash, pairs } => {
                hasher.hash = hash;
                let inner = replace(&mut hasher.pairs, pairs);
                hasher.add(Salt::Pairs, inner, 0);
            }
        }
    }
    hasher.hash
}

impl<'v> Hasher<'v> {
    fn add(&mut self, salt: Salt, first: u32, second: u32) {
        self.hash = mix([salt.plus(first), salt.plus(second), self.hash])[2];
    }

    fn term(&mut self, term: &'v Value) {
        match term {
            Value::Nil if self.hash == 0 => self.hash = 3_468_870_702,
            Value::Nil => self.add(Salt::Nil, 2, 0),
            Value::Atom(atom) if self.hash == 0 => self.hash = atom_hash(*atom),
            Value::Atom(atom) => self.add(Salt::Atom, atom_hash(*atom), 0),
            Value::Int(small @ -0x800_0000..0x800_0000) => {
                if *small < 0 {
                    self.add(Salt::Small, -small as u32, 0);
                }
                self.add(Salt::Small, *small as u32, 0);
            }
            Value::Int(small) => self.large(&(*small).into()),
            Value::Big(large) => self.large(large),
            Value::Float(float) => {
                let (high, low) = halves(float.get());
                self.add(Salt::Float, high, low);
            }
            Value::Pid(number) => self.add(Salt::Pid, *number as u32, 0),
            Value::Ref(number) => self.add(Salt::Ref, *number as u32, 0),
            Value::Bits(bits) => self.bits(bits),
            Value::Cons(_) => self.list(term),
            Value::Tuple(tuple) => {
                self.add(Salt::Tuple, tuple.len() as u32, 0);
                self.tasks.extend(tuple.iter().rev().map(Task::Term));
            }
            Value::Map(map) => {
                self.add(Salt::Map, map.len() as u32, 0);
                if !map.is_empty() {
                    let (hash, pairs) = (self.hash, self.pairs);
                    (self.hash, self.pairs) = (0, 0);
                    self.tasks.push(Task::EndMap { hash, pairs });
                    for (key, value) in map.iter() {
                        self.tasks
                            .extend([Task::EndPair, Task::Term(value), Task::Term(key)]);
                    }
                }
            }
            Value::Record(record) => {
                self.add(
                    Salt::Record,
                    record.values.len() as u32,
                    shape_hash(&record.shape),
                );
                self.tasks
                    .extend(record.values.iter().rev().map(Task::Term));
            }
            Value::Fun(fun) => self.fun(fun),
        }
    }

    fn large(&mut self, number: &BigInt) {
        let salt = if number.is_negative() {
            Salt::Negative
        } else {
            Salt::Positive
        };
        for digit in number.iter_u64_digits() {
            self.add(salt, digit as u32, (digit >> 32) as u32);
        }
    }

    /// Up to four leading bytes go into one word.
    fn list(&mut self, mut rest: &'v Value) {
        let (mut word, mut count) = (0, 0);
        while count < 4
            && let Value::Cons(cell) = rest
            && let Value::Int(byte @ 0..=255) = cell.head
        {
            (word, count, rest) = (word << 8 | byte as u32, count + 1, &cell.tail);
        }
        match rest {
            Value::Cons(cell) if count == 0 => {
                self.tasks.extend([&cell.tail, &cell.head].map(Task::Term));
            }
            _ => {
                self.add(Salt::Bytes, word, 0);
                self.tasks.push(Task::Term(rest));
            }
        }
    }

    fn bits(&mut self, bits: &Bits) {
        self.hash = Salt::Binary.plus(self.hash);
        if bits.len() > 0 {
            self.hash = hash_bytes(&bits.whole_bytes(), self.hash);
        }
        if let (odd, width @ 1..) = bits.odd_bits() {
            self.add(Salt::OddBits, width as u32, odd.into());
        }
    }

    fn fun(&mut self, fun: &'v Fun) {
        let module = atom_hash(fun.name().module);
        match fun {
            Fun::External(mfa) => {
                self.add(Salt::Small, mfa.arity as u32, module);
                self.add(Salt::Function, atom_hash(mfa.function), 0);
            }
            Fun::Closure(closure) => {
                self.add(Salt::Small, closure.captured.len() as u32, module);
                self.add(Salt::Small, closure.info.index, 0);
                self.tasks
                    .extend(closure.captured.iter().rev().map(Task::Term));
            }
        }
    }
}

fn shape_hash(shape: &RecordShape) -> u32 {
    let head = [
        shape.module.into(),
        shape.name.into(),
        shape.exported.into(),
    ];
    let fields = shape.fields.iter().map(|&field| field.into());
    hash(&Value::tuple(head.into_iter().chain(fields)))
}

fn hash_bytes(bytes: &[u8], seed: u32) -> u32 {
    let absorb = |state: [u32; 3], block: &[u8; 12]| {
        interrupt::poll();
        let words = block.as_chunks().0;
        mix([0, 1, 2].map(|index| state[index].wrapping_add(u32::from_le_bytes(words[index]))))
    };
    let (blocks, rest) = bytes.as_chunks();
    let mut state = blocks
        .iter()
        .fold([GOLDEN_RATIO, GOLDEN_RATIO, seed], absorb);
    state[2] = state[2].wrapping_add(bytes.len() as u32);
    // The lowest byte of the third word is left to the length.
    let mut last = [0; 12];
    for (index, &byte) in rest.iter().enumerate() {
        last[index + usize::from(index >= 8)] = byte;
    }
    absorb(state, &last)[2]
}

fn mix([mut a, mut b, mut c]: [u32; 3]) -> [u32; 3] {
    for (first, second, third) in [(13, 8, 13), (12, 16, 5), (3, 10, 15)] {
        a = a.wrapping_sub(b).wrapping_sub(c) ^ c >> first;
        b = b.wrapping_sub(c).wrapping_sub(a) ^ a << second;
        c = c.wrapping_sub(a).wrapping_sub(b) ^ b >> third;
    }
    [a, b, c]
}
