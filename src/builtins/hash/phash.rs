//! The hash of `erlang:phash/2`: a polynomial with a prime for each kind of step.

use num_traits::Signed;

use super::{atom_hash, halves, phash2};
use crate::interrupt;
use crate::term::{Bits, Fun, Value};

const ATOM: u32 = 268_440_163;
const BYTE: u32 = 268_439_161;
const POSITIVE: u32 = 268_435_459;
const NEGATIVE: u32 = 268_436_141;
const PID: u32 = 268_438_633;
const FLOAT: u32 = 268_437_017;
const LIST: u32 = 268_437_511;
const TUPLE: u32 = 268_439_627;
const CLOSURE: u32 = 268_440_479;
const EXTERNAL: u32 = 268_440_577;
const ODD_BITS: u32 = 268_440_581;
const MAP: u32 = 268_440_593;
const MAP_OFFSET: u32 = 268_440_611;

enum Task<'v> {
    Term(&'v Value),
    ListRest(&'v Value),
    Step(u32, u32),
}

struct Hasher<'v> {
    hash: u32,
    tasks: Vec<Task<'v>>,
}

pub(super) fn hash(term: &Value) -> u32 {
    let mut hasher = Hasher {
        hash: 0,
        tasks: Vec::new(),
    };
    hasher.term(term);
    while let Some(task) = hasher.tasks.pop() {
        interrupt::poll();
        match task {
            Task::Term(term) => hasher.term(term),
            Task::ListRest(rest) => hasher.list(rest),
            Task::Step(prime, addend) => hasher.step(prime, addend),
        }
    }
    hasher.hash
}

impl<'v> Hasher<'v> {
    fn step(&mut self, prime: u32, addend: u32) {
        self.hash = self.hash.wrapping_mul(prime).wrapping_add(addend);
    }

    /// Words, the lowest byte first, and then a last factor.
    fn words(&mut self, words: impl IntoIterator<Item = u32>, prime: u32, last: u32) {
        for byte in words.into_iter().flat_map(u32::to_le_bytes) {
            self.step(prime, byte.into());
        }
        self.step(last, 0);
    }

    fn term(&mut self, term: &'v Value) {
        let sign = |negative| if negative { NEGATIVE } else { POSITIVE };
        match term {
            Value::Nil => self.step(POSITIVE, 1),
            Value::Atom(atom) => self.step(ATOM, atom_hash(*atom)),
            Value::Int(small) => {
                let magnitude = small.unsigned_abs();
                let high = Some((magnitude >> 32) as u32).filter(|&high| high > 0);
                self.words(
                    [magnitude as u32].into_iter().chain(high),
                    BYTE,
                    sign(*small < 0),
                );
            }
            Value::Big(large) => {
                self.words(large.iter_u32_digits(), BYTE, sign(large.is_negative()))
            }
            Value::Float(float) => {
                let (high, low) = halves(float.get());
                self.step(FLOAT, high ^ low);
            }
            Value::Pid(number) => self.words([*number as u32], PID, FLOAT),
            Value::Ref(number) => self.words([*number as u32], TUPLE, CLOSURE),
            Value::Bits(bits) => self.bits(bits),
            Value::Cons(_) => self.list(term),
            Value::Tuple(tuple) => {
                self.tasks.push(Task::Step(TUPLE, tuple.len() as u32));
                self.tasks.extend(tuple.iter().rev().map(Task::Term));
            }
            // The BEAM hashes how it lays a record out, which is not copied.
            Value::Map(_) | Value::Record(_) => {
                self.step(MAP, MAP_OFFSET.wrapping_add(phash2::hash(term)))
            }
            Value::Fun(fun) => self.fun(fun),
        }
    }

    fn list(&mut self, rest: &'v Value) {
        let Value::Cons(cell) = rest else {
            return self.tasks.extend([Task::Step(LIST, 0), Task::Term(rest)]);
        };
        self.tasks.push(Task::ListRest(&cell.tail));
        self.tasks.push(match cell.head {
            Value::Int(byte @ 0..=255) => Task::Step(BYTE, byte as u32),
            _ => Task::Term(&cell.head),
        });
    }

    fn bits(&mut self, bits: &Bits) {
        for (chunk, width) in bits.chunks() {
            self.step(ATOM, chunk.into());
            if width < 8 {
                self.step(ODD_BITS, width as u32);
            }
        }
        self.step(NEGATIVE, (bits.len() / 8) as u32);
    }

    fn fun(&mut self, fun: &'v Fun) {
        match fun {
            Fun::External(mfa) => {
                self.step(EXTERNAL, mfa.arity as u32);
                self.step(ATOM, atom_hash(mfa.module));
                self.step(ATOM, atom_hash(mfa.function));
            }
            Fun::Closure(closure) => {
                self.step(CLOSURE, closure.captured.len() as u32);
                self.step(ATOM, atom_hash(closure.info.name.module));
                self.step(BYTE, closure.info.index);
                self.tasks
                    .extend(closure.captured.iter().rev().map(Task::Term));
            }
        }
    }
}
