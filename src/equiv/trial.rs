//! A trial: one choice of all that a context can choose.

use super::term::{Form, MAX_SIZE, Term};
use crate::machine::Name;
use crate::term::Atom;

/// Something that both sides are given.
#[derive(Clone, PartialEq)]
pub enum Unknown {
    /// A free variable or a free function name.
    Free(Name),
    /// An argument of the function that is compared.
    Argument,
    /// `?Name`, which is tried as a fun of the variables that it may use.
    Expression { name: Atom, variables: Vec<Atom> },
    /// The process dictionary at the start, as a map.
    Dictionary,
}

impl Unknown {
    /// `None` if it need not be a fun.
    pub fn arity(&self) -> Option<usize> {
        match self {
            Self::Free(Name::Function(_, arity)) => Some(*arity),
            Self::Expression { variables, .. } => Some(variables.len()),
            _ => None,
        }
    }

    fn admits(&self, term: &Term) -> bool {
        match self.arity() {
            Some(arity) => *term.form() == Form::Fun(arity),
            None => *self != Self::Dictionary || *term.form() == Form::Map,
        }
    }
}

/// A tuple of a term for each unknown, and then of a row of arguments for each level of funs: the
/// funs in the results get the first row, the funs in what those return the second, and so on.
pub type Trial = Term;

pub fn is_trial(term: &Term, unknowns: &[Unknown]) -> bool {
    let Some((given, rows)) = term.parts().split_at_checked(unknowns.len()) else {
        return false;
    };
    *term.form() == Form::Tuple
        && term.size() <= MAX_SIZE
        && term.is_value()
        && (unknowns.iter().zip(given)).all(|(unknown, term)| unknown.admits(term))
        && rows.iter().all(|row| *row.form() == Form::Tuple)
        && is_fair(term, 0)
}

/// Whether it is closed within a fun of this arity, and cannot see the identity of a fun that it is
/// given: it compares parameters only with data, and uses none as a key.
fn is_fair(term: &Term, arity: usize) -> bool {
    let is_data = |part: &Term| {
        part.is_value() && !part.subterms().any(|it| matches!(it.form(), Form::Fun(_)))
    };
    let is_fair_itself = match (term.form(), term.parts()) {
        (&Form::Fun(own), [body]) => return is_fair(body, own),
        (&Form::Parameter(index), _) => index < arity,
        (Form::IfEqual | Form::Call("=:=" | ">" | "=<"), [_, other, ..])
        | (Form::Call("put" | "get"), [other, ..]) => is_data(other),
        (Form::Map, parts) => parts.iter().step_by(2).all(is_data),
        _ => true,
    };
    is_fair_itself && term.parts().iter().all(|part| is_fair(part, arity))
}
