//! Making a trial as simple as it can be while it keeps some property.

use num_bigint::BigInt;
use rustc_hash::FxHashSet;

use super::term::{Form, Term};
use super::trial::{Trial, Unknown, is_trial};
use crate::builtins::Class;
use crate::term::Value;

/// How intricate a term is, and then how large its numbers are.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub struct Weight(usize, f64);

pub fn weight(term: &Term) -> Weight {
    term.subterms().fold(Weight(0, 0.0), |sum, part| {
        let Weight(intricacy, magnitude) = own_weight(part.form());
        Weight(sum.0 + intricacy, sum.1 + magnitude)
    })
}

fn own_weight(form: &Form) -> Weight {
    match form {
        Form::Constant(number @ (Value::Int(_) | Value::Big(_) | Value::Float(_))) => {
            let real = number.to_float().unwrap_or(f64::MAX);
            let magnitude = real.abs().ln_1p() + if real < 0.0 { 0.1 } else { 0.0 };
            match number {
                Value::Float(_) => Weight(2 + usize::from(real.fract() != 0.0), magnitude),
                _ => Weight(1, magnitude),
            }
        }
        Form::Constant(Value::Nil) => Weight(1, 1.0),
        Form::Constant(Value::Atom(atom)) => Weight(1, 2.0 + atom.text().len().abs_diff(1) as f64),
        Form::Constant(Value::Bits(bits)) => {
            let bytes = bits.chunks().map(|(byte, _)| f64::from(byte).ln_1p());
            Weight(2 + bits.len().div_ceil(8), bytes.sum())
        }
        Form::Parameter(_) | Form::Tuple | Form::Cons => Weight(2, 0.0),
        Form::Raise(class) => Weight(3, f64::from(*class != Class::Throw)),
        Form::Constant(_) | Form::Map | Form::Fun(_) | Form::Apply | Form::Call(_) => {
            Weight(4, 0.0)
        }
        Form::Loop | Form::Print | Form::IfEqual => Weight(8, 0.0),
    }
}

/// `keeps` gives `None` when the budget is spent; else whether a trial has the property.
pub fn shrink(
    mut trial: Trial,
    unknowns: &[Unknown],
    mut keeps: impl FnMut(&Trial) -> Option<bool>,
) -> Trial {
    let mut tried = FxHashSet::default();
    loop {
        let before = trial.clone();
        let mut position = 1;
        while position < trial.size() {
            let heaviest = weight(&trial);
            let mut simpler = None;
            for candidate in candidates(&trial.clone(), position) {
                let is_worth_trying = weight(&candidate) < heaviest
                    && is_trial(&candidate, unknowns)
                    && tried.insert(candidate.fingerprint());
                match is_worth_trying.then(|| keeps(&candidate)) {
                    Some(None) => return trial,
                    Some(Some(true)) => {
                        simpler = Some(candidate);
                        break;
                    }
                    _ => {}
                }
            }
            match simpler {
                Some(simpler) => trial = simpler,
                None => position += 1,
            }
        }
        if trial == before {
            return trial;
        }
    }
}

/// Two places that must stay equal can only shrink together.
fn candidates(trial: &Trial, position: usize) -> impl Iterator<Item = Term> {
    let old = trial.at(position).0;
    let is_repeated = trial.subterms().filter(|it| *it == old).count() > 1;
    simplifications(old).into_iter().flat_map(move |new| {
        let everywhere = is_repeated.then(|| trial.with_every(old, &new));
        everywhere.into_iter().chain([trial.with(position, new)])
    })
}

/// The boldest first.
fn simplifications(old: &Term) -> Vec<Term> {
    let mut all = vec![Term::int(0), Term::int(1), Term::nil(), Term::atom("a")];
    all.extend(old.parts().iter().take(8).cloned());
    match (old.form(), old.parts()) {
        (Form::Constant(number), _) if number.is_number() => all.extend(smaller(number)),
        (Form::Print, [what, _]) | (Form::Raise(_), [what]) => {
            all.push(Term::new(Form::Raise(Class::Throw), [what.clone()]));
        }
        (Form::Loop, _) => all.push(Term::new(Form::Raise(Class::Throw), [Term::int(0)])),
        (Form::Fun(_), [body]) => all.push(Term::fun(0, body.clone())),
        _ if old.is_collection() => all.extend(shorter(old)),
        _ => {}
    }
    all
}

fn smaller(number: &Value) -> Vec<Term> {
    let Some(integer) = number.as_big() else {
        let real = number.to_float().unwrap_or_default();
        let floats = [
            0.0,
            1.0,
            0.5,
            real.abs(),
            real.trunc(),
            (real / 2.0).trunc(),
        ];
        let floats = floats.into_iter().filter_map(|it| Value::float(it + 0.0));
        return (floats.chain([Value::Int(real as i64)]).map(Term::constant)).collect();
    };
    let halves =
        (1..integer.bits().min(64)).map(|shift| &*integer - &*integer / (BigInt::from(1) << shift));
    let bold = [
        (-1).into(),
        2.into(),
        -&*integer,
        &*integer >> (integer.bits() / 2),
    ];
    (bold.into_iter().chain(halves).map(Term::constant)).collect()
}

/// Without a half, a quarter and so on at either end; without one element; or with a byte less.
fn shorter(old: &Term) -> Vec<Term> {
    let elements = old.elements().unwrap_or_default();
    let length = elements.len();
    let cuts = std::iter::successors(Some(length), |cut| Some(cut / 2)).take_while(|&cut| cut > 0);
    let mut rows: Vec<Vec<Term>> = Vec::new();
    rows.extend(cuts.flat_map(|cut| [elements[..length - cut].to_vec(), elements[cut..].to_vec()]));
    // A list's own subterms stand for its elements.
    let singles = if *old.form() == Form::Cons {
        0
    } else {
        length.min(32)
    };
    for index in 0..singles {
        let (before, after) = (&elements[..index], &elements[index + 1..]);
        rows.push([before, after].concat());
        if old.as_constant().is_some() {
            rows.push([before, &[Term::int(0)], after].concat());
        }
    }
    (rows.into_iter().filter_map(|row| old.with_elements(row))).collect()
}
