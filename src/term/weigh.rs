//! Measuring a term as if nothing in it were shared, in time proportional to its memory.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::{Fun, Value};
use crate::interrupt;

/// After this many subterms, the weights of shared ones are remembered.
const UNREMEMBERED_TERMS: usize = 10_000;

enum Task<'v> {
    Enter(&'v Value),
    Leave { address: usize, total_before: u64 },
}

/// The sum of `own_weight` over a term and all its subterms; `u64::MAX` if it is that or more.
pub fn weigh<E>(term: &Value, own_weight: impl Fn(&Value) -> Result<u64, E>) -> Result<u64, E> {
    let mut tasks: SmallVec<[Task; 8]> = smallvec![Task::Enter(term)];
    let mut known = FxHashMap::default();
    let (mut total, mut visited) = (0_u64, 0);
    while total < u64::MAX
        && let Some(task) = tasks.pop()
    {
        let term = match task {
            Task::Enter(term) => term,
            Task::Leave {
                address,
                total_before,
            } => {
                known.insert(address, total - total_before);
                continue;
            }
        };
        visited += 1;
        interrupt::poll();
        if visited > UNREMEMBERED_TERMS
            && let Some(address) = term.shared_address()
        {
            if let Some(&weight) = known.get(&address) {
                total = total.saturating_add(weight);
                continue;
            }
            tasks.push(Task::Leave {
                address,
                total_before: total,
            });
        }
        total = total.saturating_add(own_weight(term)?);
        match term {
            Value::Cons(cell) => tasks.extend([&cell.tail, &cell.head].map(Task::Enter)),
            Value::Tuple(tuple) => tasks.extend(tuple.iter().map(Task::Enter)),
            Value::Record(record) => tasks.extend(record.values.iter().map(Task::Enter)),
            Value::Map(map) => {
                tasks.extend(map.iter().flat_map(<[_; 2]>::from).map(Task::Enter));
            }
            Value::Fun(fun) => {
                if let Fun::Closure(closure) = &**fun {
                    tasks.extend(closure.captured.iter().map(Task::Enter));
                }
            }
            _ => {}
        }
    }
    Ok(total)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shared_subterms_count_as_often_as_they_occur() {
        let nils = |levels| {
            let term = (0..levels).fold(Value::Nil, |half, _| Value::cons(half.clone(), half));
            weigh(&term, |term| Ok::<_, ()>((*term == Value::Nil).into()))
        };
        assert_eq!(nils(3), Ok(8));
        assert_eq!(nils(60), Ok(1 << 60));
        assert_eq!(nils(200), Ok(u64::MAX));
    }
}
