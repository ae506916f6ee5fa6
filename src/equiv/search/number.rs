//! Arithmetic on the numbers in terms.

use num_bigint::BigInt;
use num_traits::FromPrimitive;

use crate::equiv::term::Term;
use crate::release::Change;
use crate::term::Value;

pub fn float(number: f64) -> Option<Term> {
    // While -0.0 is exactly equal to 0.0, adding zero turns it into that.
    let number = if Change::TwoZeros.applies() {
        number
    } else {
        number + 0.0
    };
    Value::float(number).map(Term::constant)
}

/// The float that equals an integer, or the whole part of a float.
fn twin(number: &Value) -> Option<Term> {
    match number {
        Value::Float(float) => BigInt::from_f64(float.get().trunc()).map(Term::constant),
        _ => float(number.to_float()?),
    }
}

/// It stays an integer, or a float.
pub fn shifted(number: &Value, by: &BigInt) -> Option<Term> {
    match number.as_big() {
        Some(integer) => Some(Term::constant(&*integer + by)),
        None => float(number.to_float()? + Value::from(by.clone()).to_float()?),
    }
}

/// The numbers at which a comparison with this one could go another way.
pub fn neighbours(number: &Value) -> Vec<Term> {
    let whole = [1, -1].map(|by| shifted(number, &by.into()));
    let near = number.to_float().into_iter().flat_map(|at| {
        let closest = matches!(number, Value::Float(_)).then_some([at.next_up(), at.next_down()]);
        [at + 0.5, at - 0.5]
            .into_iter()
            .chain(closest.into_iter().flatten())
    });
    let all = whole.into_iter().chain([twin(number)]);
    all.chain(near.map(float)).flatten().collect()
}

/// What `input` would have to be for `seen` to become `wanted`, if the one is the other with
/// something added, taken away, multiplied or flipped.
pub fn undone(input: &Value, seen: &Value, wanted: &Value) -> Vec<Term> {
    if let [Some(input), Some(seen), Some(wanted)] = [input, seen, wanted].map(Value::as_big) {
        let (input, gap) = (&*input, &*wanted - &*seen);
        let flipped = input ^ &*seen ^ &*wanted;
        return ([input + &gap, input - gap, flipped].map(Term::constant)).into();
    }
    let [Some(input), Some(seen), Some(wanted)] = [input, seen, wanted].map(Value::to_float) else {
        return Vec::new();
    };
    let gap = wanted - seen;
    let floats = [
        input + gap,
        input - gap,
        input * wanted / seen,
        input * seen / wanted,
    ];
    let floats = floats.into_iter().filter_map(float);
    (floats
        .flat_map(|it| [it.as_number().and_then(twin), Some(it)])
        .flatten())
    .collect()
}
