//! The small cases, which are tried first and in order.

use super::number::{float, neighbours};
use super::vocabulary::Vocabulary;
use crate::builtins::Class;
use crate::equiv::term::{Form, Term};
use crate::equiv::trial::Unknown;
use crate::release::Change;
use crate::term::{Bits, Value};

/// A value or two of each type, the simplest first.
pub fn values() -> Vec<Term> {
    let (zero, one) = (Term::int(0), Term::int(1));
    let mut values = vec![zero.clone(), one.clone(), Term::atom("a"), Term::nil()];
    values.extend([Term::constant(true), Term::constant(false), Term::int(-1)]);
    values.extend([1.0, 0.0].into_iter().filter_map(float));
    values.extend(float(-0.0).filter(|_| Change::TwoZeros.applies()));
    values.extend([
        Term::int(2),
        Term::list([zero.clone()]),
        Term::tuple([]),
        Term::list([one.clone(), Term::int(2)]),
        Term::tuple([zero.clone(), one.clone()]),
        Term::new(Form::Map, []),
        Term::constant(Value::binary([])),
        Term::fun(1, Term::parameter(0)),
        Term::fun(0, zero.clone()),
        Term::cons(zero, one),
        Term::constant(Bits::from_bytes(vec![0]).slice(0..1)),
        Term::constant(Value::Pid(80)),
        Term::constant(Value::Ref(100_000)),
    ]);
    values
}

/// A tag with all the parameters of a fun.
pub fn tagged_parameters(tag: Term, arity: usize) -> Term {
    match arity {
        0 => tag,
        _ => Term::tuple(std::iter::once(tag).chain((0..arity).map(Term::parameter))),
    }
}

/// Funs that return, raise, print and loop. `tag` tells them from those of other unknowns.
fn funs(arity: usize, tag: &Term) -> Vec<Term> {
    let all = tagged_parameters(tag.clone(), arity);
    let printing = |next| Term::new(Form::Print, [all.clone(), next]);
    let mut bodies = vec![
        all.clone(),
        Term::new(Form::Raise(Class::Throw), [all.clone()]),
    ];
    bodies.extend([true, false].map(Term::constant));
    bodies.push(printing(tag.clone()));
    bodies.extend([Class::Error, Class::Exit].map(|it| Term::new(Form::Raise(it), [tag.clone()])));
    bodies.extend([true, false].map(Term::constant).map(printing));
    bodies.push(Term::new(Form::Loop, []));
    (bodies.into_iter().map(|body| Term::fun(arity, body))).collect()
}

/// What to try for the unknown at `index`.
pub fn choices(unknown: &Unknown, index: usize, vocabulary: &Vocabulary) -> Vec<Term> {
    let tag = Term::constant(index + 1);
    match (unknown, unknown.arity()) {
        (_, Some(arity)) => {
            let returning = values().into_iter().map(|value| Term::fun(arity, value));
            funs(arity, &tag).into_iter().chain(returning).collect()
        }
        (Unknown::Dictionary, _) => {
            let keyed = |key: &Term| Term::new(Form::Map, [key.clone(), tag.clone()]);
            let entries = vocabulary.constants.iter().map(keyed);
            std::iter::once(Term::new(Form::Map, []))
                .chain(entries)
                .collect()
        }
        _ => {
            let applied = vocabulary.arities.first().map(|&it| funs(it, &tag));
            let numbers = vocabulary.constants.iter().filter_map(Term::as_number);
            let mut choices = values();
            choices.extend(applied.into_iter().flatten());
            choices.extend(vocabulary.constants.iter().cloned());
            choices.extend(numbers.flat_map(neighbours));
            choices
        }
    }
}

/// Every way to take one of each, those that take only early ones first.
pub fn combinations(choices: &[Vec<Term>]) -> impl Iterator<Item = Vec<Term>> {
    let longest = choices.iter().map(Vec::len).max().unwrap_or(1);
    (0..longest).flat_map(move |last| {
        let advance = move |indices: &Vec<usize>| {
            let can_grow = |&at: &usize| indices[at] < last.min(choices[at].len() - 1);
            let grown = (0..indices.len()).find(can_grow)?;
            let mut next = indices.clone();
            next[..grown].fill(0);
            next[grown] += 1;
            Some(next)
        };
        std::iter::successors(Some(vec![0; choices.len()]), advance)
            .filter(move |indices| last == 0 || indices.contains(&last))
            .map(|indices| (choices.iter().zip(indices).map(|(all, at)| all[at].clone())).collect())
    })
}
