//! The order and equality of terms.

use std::cmp::Ordering;
use std::rc::Rc;

use num_bigint::{BigInt, Sign};
use num_traits::FromPrimitive;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::{Fun, Value};
use crate::interrupt;
use crate::release::Change;

/// The order of `<` and `==`, in which `1` equals `1.0`.
#[inline]
pub fn compare(left: &Value, right: &Value) -> Ordering {
    order(left, right, Numbers::ByValue)
}

/// The order of map keys and `=:=`, in which every integer comes before every float.
#[inline]
pub fn compare_exact(left: &Value, right: &Value) -> Ordering {
    order(left, right, Numbers::Exact)
}

impl PartialEq for Value {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Int(left), Self::Int(right)) => left == right,
            (Self::Atom(left), Self::Atom(right)) => left == right,
            (Self::Nil, Self::Nil) => true,
            (Self::Int(_) | Self::Atom(_) | Self::Nil, _) => false,
            _ => compare_exact(self, other).is_eq(),
        }
    }
}

impl Eq for Value {}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Numbers {
    ByValue,
    Exact,
}

/// Pairs of subterms still to compare; the last one is next.
type Pending<'v> = SmallVec<[(&'v Value, &'v Value, Numbers); 8]>;

/// After this many pairs, shared subterms are remembered so that each is compared only once.
const UNREMEMBERED_PAIRS: usize = 100_000;

#[inline]
fn order(left: &Value, right: &Value, numbers: Numbers) -> Ordering {
    match (left, right) {
        (Value::Int(left), Value::Int(right)) => left.cmp(right),
        _ => order_deeply(left, right, numbers),
    }
}

fn order_deeply(left: &Value, right: &Value, numbers: Numbers) -> Ordering {
    let mut pending = Pending::new();
    let mut order = order_outermost(left, right, numbers, &mut pending);
    let mut seen = FxHashSet::default();
    let mut visited = 0;
    while order.is_eq()
        && let Some((left, right, numbers)) = pending.pop()
    {
        visited += 1;
        interrupt::poll();
        // A pair that was entered before was equal, or the comparison would have ended.
        if visited > UNREMEMBERED_PAIRS
            && let Some(addresses) = shared_addresses(left, right)
            && !seen.insert((addresses, numbers))
        {
            continue;
        }
        order = order_outermost(left, right, numbers, &mut pending);
    }
    order
}

fn shared_addresses(left: &Value, right: &Value) -> Option<(usize, usize)> {
    fn of<T>(left: &Rc<T>, right: &Rc<T>) -> Option<(usize, usize)> {
        let shared = Rc::strong_count(left) > 1 || Rc::strong_count(right) > 1;
        shared.then(|| (Rc::as_ptr(left).addr(), Rc::as_ptr(right).addr()))
    }
    match (left, right) {
        (Value::Cons(left), Value::Cons(right)) => of(left, right),
        (Value::Tuple(left), Value::Tuple(right)) => of(left, right),
        (Value::Map(left), Value::Map(right)) => of(left, right),
        (Value::Fun(left), Value::Fun(right)) => of(left, right),
        (Value::Record(left), Value::Record(right)) => of(left, right),
        _ => None,
    }
}

/// Compares what can be seen without looking at subterms, and leaves those in `pending`.
fn order_outermost<'v>(
    left: &'v Value,
    right: &'v Value,
    numbers: Numbers,
    pending: &mut Pending<'v>,
) -> Ordering {
    use Value::{Atom, Big, Bits, Cons, Float, Int, Map, Pid, Ref, Tuple};
    match (left, right) {
        (Int(left), Int(right)) => left.cmp(right),
        (Big(left), Big(right)) => left.cmp(right),
        (Big(left), Int(_)) => left.sign().cmp(&Sign::NoSign),
        (Int(_), Big(right)) => Sign::NoSign.cmp(&right.sign()),
        (Float(left), Float(right)) if numbers == Numbers::Exact && Change::TwoZeros.applies() => {
            left.get().total_cmp(&right.get())
        }
        (Float(left), Float(right)) => order_floats(left.get(), right.get()),
        (Int(_) | Big(_), Float(right)) => order_mixed(left, right.get(), numbers),
        (Float(left), Int(_) | Big(_)) => order_mixed(right, left.get(), numbers).reverse(),
        (Atom(left), Atom(right)) => left.cmp(right),
        (Pid(left), Pid(right)) | (Ref(left), Ref(right)) => left.cmp(right),
        (Bits(left), Bits(right)) => left.cmp(right),
        (Cons(left), Cons(right)) => {
            if !Rc::ptr_eq(left, right) {
                pending.push((&left.tail, &right.tail, numbers));
                pending.push((&left.head, &right.head, numbers));
            }
            Ordering::Equal
        }
        (Tuple(left), Tuple(right)) => order_sequences(left, right, numbers, pending),
        (Map(left), Map(right)) => {
            if left.len() == right.len() && !Rc::ptr_eq(left, right) {
                let pairs = || left.iter().rev().zip(right.iter().rev());
                pending.extend(pairs().map(|(left, right)| (left.1, right.1, numbers)));
                pending.extend(pairs().map(|(left, right)| (left.0, right.0, Numbers::Exact)));
            }
            left.len().cmp(&right.len())
        }
        (Value::Fun(left), Value::Fun(right)) => order_funs(left, right, numbers, pending),
        (Value::Record(left), Value::Record(right)) => (left.shape.rank().cmp(&right.shape.rank()))
            .then_with(|| order_sequences(&left.values, &right.values, numbers, pending)),
        _ => rank(left).cmp(&rank(right)),
    }
}

fn order_sequences<'v>(
    left: &'v [Value],
    right: &'v [Value],
    numbers: Numbers,
    pending: &mut Pending<'v>,
) -> Ordering {
    if left.len() == right.len() && !std::ptr::eq(left, right) {
        pending.extend(
            left.iter()
                .zip(right)
                .rev()
                .map(|(left, right)| (left, right, numbers)),
        );
    }
    left.len().cmp(&right.len())
}

fn order_funs<'v>(
    left: &'v Fun,
    right: &'v Fun,
    numbers: Numbers,
    pending: &mut Pending<'v>,
) -> Ordering {
    match (left, right) {
        (Fun::Closure(left), Fun::Closure(right)) => {
            let code = |info: &super::FunInfo| (info.name.module, info.index, info.id);
            code(&left.info)
                .cmp(&code(&right.info))
                .then_with(|| order_sequences(&left.captured, &right.captured, numbers, pending))
        }
        (Fun::External(left), Fun::External(right)) => left.cmp(right),
        (Fun::Closure(_), Fun::External(_)) => Ordering::Less,
        (Fun::External(_), Fun::Closure(_)) => Ordering::Greater,
    }
}

fn order_floats(left: f64, right: f64) -> Ordering {
    left.partial_cmp(&right).unwrap_or(Ordering::Equal)
}

/// Compares an integer with a float without rounding either.
fn order_mixed(integer: &Value, float: f64, numbers: Numbers) -> Ordering {
    const EXACT_IN_A_FLOAT: u64 = 1 << 53;
    let whole = || BigInt::from_f64(float).unwrap_or_default();
    match integer {
        _ if numbers == Numbers::Exact => Ordering::Less,
        Value::Int(small) if small.unsigned_abs() <= EXACT_IN_A_FLOAT => {
            order_floats(*small as f64, float)
        }
        // A float this near to so large an integer has no fraction to lose.
        Value::Int(large) => BigInt::from(*large).cmp(&whole()),
        Value::Big(large) => (**large).cmp(&whole()),
        _ => unreachable!("only integers are passed"),
    }
}

fn rank(value: &Value) -> u8 {
    match value {
        Value::Int(_) | Value::Big(_) | Value::Float(_) => 0,
        Value::Atom(_) => 1,
        Value::Ref(_) => 2,
        Value::Fun(_) => 3,
        Value::Pid(_) => 4,
        Value::Tuple(_) => 5,
        Value::Record(_) => 6,
        Value::Map(_) => 7,
        Value::Nil => 8,
        Value::Cons(_) => 9,
        Value::Bits(_) => 10,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::term::{Bits, Map};

    fn float(number: f64) -> Value {
        Value::float(number).unwrap()
    }

    fn map(key: Value, value: Value) -> Value {
        Map::from_iter([(key, value)]).into()
    }

    #[test]
    fn types_come_in_erlangs_order() {
        let ascending = [
            Value::from(-BigInt::from(u64::MAX)),
            float(-0.5),
            Value::Int(0),
            float(9_007_199_254_740_992.0),
            Value::Int(9_007_199_254_740_993),
            Value::from(BigInt::from(u64::MAX)),
            Value::atom("a"),
            Value::Ref(0),
            Value::Pid(0),
            Value::tuple([Value::Int(9)]),
            Value::tuple([Value::Int(1), Value::Int(1)]),
            Map::default().into(),
            Value::Nil,
            Value::cons(Value::Int(1), Value::Int(2)),
            Value::list([Value::Int(1)]),
            Bits::from_bytes(vec![]).into(),
        ];
        for (i, left) in ascending.iter().enumerate() {
            for (j, right) in ascending.iter().enumerate() {
                assert_eq!(compare(left, right), i.cmp(&j), "{left} against {right}");
            }
        }
    }

    #[test]
    fn map_keys_are_exact_and_map_values_are_not() {
        let (one, nil) = (|| Value::Int(1), || Value::Nil);
        assert!(compare(&map(nil(), one()), &map(nil(), float(1.0))).is_eq());
        assert!(compare(&map(one(), nil()), &map(float(1.0), nil())).is_lt());
        assert_ne!(map(nil(), one()), map(nil(), float(1.0)));
    }

    #[test]
    fn terms_nested_a_million_deep_are_compared_spelled_and_dropped() {
        let nest = |seed| {
            (0..1_000_000).fold(Value::Int(seed), |inner, level| match level % 100 {
                0 => map(Value::Nil, inner),
                1..50 => Value::list([inner]),
                _ => Value::tuple([inner]),
            })
        };
        let one = nest(1);
        assert!(compare(&one, &nest(2)).is_lt());
        assert_eq!(
            one.to_string().len(),
            990_000 * 2 + 10_000 * "#{[] => }".len() + 1
        );
    }

    #[test]
    fn exponentially_shared_terms_are_compared() {
        let double = || (0..200).fold(Value::Nil, |half, _| Value::tuple([half.clone(), half]));
        assert!(compare(&double(), &double()).is_eq());
    }
}
