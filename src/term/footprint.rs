//! Estimating the memory that terms keep alive, with what they share counted once.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{Cons, Fun, Map, Record, Tuple, Value};

const WORD: usize = size_of::<usize>();
const REFERENCE_COUNTS: usize = 2 * WORD;

pub struct Footprint {
    bytes: usize,
    /// Versions of a map share parts that cannot be seen, so counting may have to give up.
    limit: usize,
    seen: FxHashSet<usize>,
}

impl Footprint {
    pub fn up_to(limit: usize) -> Self {
        Self {
            bytes: 0,
            limit,
            seen: FxHashSet::default(),
        }
    }

    /// `None` beyond the limit.
    pub fn bytes(&self) -> Option<usize> {
        Some(self.bytes).filter(|&bytes| bytes <= self.limit)
    }

    pub fn add_bytes(&mut self, bytes: usize) {
        self.bytes += bytes;
    }

    /// Whether it meets this block for the first time.
    pub fn is_new<T>(&mut self, block: &Rc<T>) -> bool {
        Rc::strong_count(block) == 1 || self.seen.insert(Rc::as_ptr(block).addr())
    }

    /// Adds what these terms point to.
    pub fn add<'v>(&mut self, terms: impl IntoIterator<Item = &'v Value>) {
        let mut pending = Vec::new();
        let mut terms = terms.into_iter();
        while self.bytes <= self.limit
            && let Some(term) = pending.pop().or_else(|| terms.next())
        {
            let before = pending.len();
            let own = match term {
                Value::Cons(cell) if self.is_new(cell) => {
                    pending.extend([&cell.tail, &cell.head]);
                    size_of::<Cons>()
                }
                Value::Tuple(tuple) if self.is_new(tuple) => {
                    pending.extend(tuple.iter());
                    size_of::<Tuple>().max(size_of_val::<[Value]>(tuple))
                }
                Value::Map(map) if self.is_new(map) => {
                    pending.extend(map.iter().flat_map(<[_; 2]>::from));
                    // The tree's nodes are at least half full.
                    size_of::<Map>() + 2 * (pending.len() - before) * size_of::<Value>()
                }
                Value::Fun(fun) if self.is_new(fun) => {
                    if let Fun::Closure(closure) = &**fun {
                        pending.extend(&closure.captured);
                    }
                    size_of::<Fun>() + (pending.len() - before) * size_of::<Value>()
                }
                Value::Record(record) if self.is_new(record) => {
                    pending.extend(&record.values);
                    size_of::<Record>() + size_of_val(&*record.values)
                }
                Value::Bits(bits) if self.is_new(bits) => term.payload_bytes() as usize + 8 * WORD,
                Value::Big(big) if self.is_new(big) => term.payload_bytes() as usize + 4 * WORD,
                _ => continue,
            };
            self.bytes += own + REFERENCE_COUNTS;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::memory;

    #[test]
    fn it_is_near_what_was_allocated_however_much_is_shared() {
        let before = memory::in_use();
        let pair = |n: usize| Value::tuple([n.into(), Value::string("abc")]);
        let list = Value::list((0..10_000).map(pair));
        let doubled = (0..100).fold(list, |half, _| Value::cons(half.clone(), half));
        let allocated = memory::in_use() - before;
        let mut footprint = Footprint::up_to(usize::MAX);
        footprint.add([&doubled, &doubled.clone()]);
        assert!(footprint.bytes().unwrap().abs_diff(allocated) < allocated / 20);
    }
}
