//! Clues to other ways through a program: it saw this, and would have gone on differently with that.

use std::collections::BTreeMap;

use super::cost::Site;
use super::fit::Fitter;
use crate::builtins::World;
use crate::equiv::term::{Form, Term};
use crate::machine::code::Expr;
use crate::machine::{ExprId, Machine, Program, Redex, Shape};
use crate::term::{Mfa, Value};

/// The largest term in a clue.
const ROOM: usize = 400;
/// Of the times that a place is passed, so many first ones are kept, and the last.
const FIRST_VISITS: usize = 3;
/// How many entries of a table a missing key is offered.
const ENTRIES: usize = 24;

#[derive(Clone)]
pub struct Clue {
    pub seen: Term,
    pub wanted: Term,
}

/// A place where two terms differ: the indices of the parts that lead there, and what each has.
pub struct Difference<'c> {
    pub path: Vec<usize>,
    pub seen: &'c Term,
    pub wanted: &'c Term,
}

impl Clue {
    /// The outermost places where they differ in form, from the left.
    pub fn differences(&self) -> Vec<Difference<'_>> {
        let mut found = Vec::new();
        let mut pending = vec![(Vec::new(), &self.seen, &self.wanted)];
        while let Some((path, seen, wanted)) = pending.pop() {
            let (old, new) = (seen.parts(), wanted.parts());
            if seen.form() != wanted.form() || old.len() != new.len() {
                found.push(Difference { path, seen, wanted });
                continue;
            }
            let differing = (0..old.len()).rev().filter(|&at| old[at] != new[at]);
            pending.extend(differing.map(|at| ([&path[..], &[at]].concat(), &old[at], &new[at])));
        }
        found
    }

    /// Whether the first difference is between two numbers.
    pub fn is_numeric(&self) -> bool {
        let first = self.differences().into_iter().next();
        first.is_some_and(|it| it.seen.as_number().and(it.wanted.as_number()).is_some())
    }
}

/// A place, and which visit to it.
pub type ClueId = (Place, usize);

/// A side, an expression, and which of its clauses or clues.
type Place = (usize, ExprId, usize);

#[derive(Default)]
pub struct Clues {
    pub found: BTreeMap<ClueId, Clue>,
    visits: BTreeMap<Place, usize>,
}

impl Clues {
    /// Looks at the step that is about to be taken. Gives what that cost, in steps.
    pub(super) fn gather(
        &mut self,
        side: usize,
        program: &Program,
        sites: &[Site],
        machine: &Machine,
    ) -> u64 {
        let (Redex::Values(values), Some(top)) = (machine.redex(), machine.stack().top()) else {
            return 0;
        };
        let (e, Some(&site)) = (top.node, sites.get(top.node.index())) else {
            return 0;
        };
        let (first, clues) = match (top.shape, machine.complete_parameters(program)) {
            _ if site.is_made_up => return 0,
            (Shape::Case { clause }, _) => {
                let clue = of_clause(program, machine, clause as usize, values);
                (clause as usize, clue.map(|clue| vec![clue]))
            }
            (Shape::Guard { .. }, _) => (usize::MAX / 2, of_guard(values)),
            (_, Some((_, held))) => (
                0,
                of_parameters(program.expr(e), site, held, machine.world()),
            ),
            _ => return 0,
        };
        let mut work = 4;
        for (index, clue) in (first..).zip(clues.into_iter().flatten()) {
            work += (clue.seen.size() + clue.wanted.size()) as u64 * 4;
            let visits = self.visits.entry((side, e, index)).or_default();
            (self.found).insert(((side, e, index), FIRST_VISITS.min(*visits)), clue);
            *visits += 1;
        }
        work
    }
}

fn term(value: &Value) -> Option<Term> {
    Term::of(value, ROOM)
}

fn clue(seen: &Term, wanted: Term) -> Clue {
    let seen = seen.clone();
    Clue { seen, wanted }
}

fn of_clause(program: &Program, machine: &Machine, index: usize, values: &[Value]) -> Option<Clue> {
    let frame = machine.stack().frames().next()?;
    let clause = program.expr(frame.frame.node).clauses().get(index)?;
    Fitter::new(program, frame.activation, ROOM).clue(&clause.patterns, values)
}

fn of_guard(values: &[Value]) -> Option<Vec<Clue>> {
    let seen = values.first().filter(|it| it.as_bool().is_none())?;
    Some(vec![clue(&term(seen)?, Term::constant(true))])
}

fn of_parameters(expr: &Expr, site: Site, held: &[Value], world: &World) -> Option<Vec<Clue>> {
    match (expr, held) {
        (Expr::Call(_), [_, _, left, right]) if site.compares() => {
            let (left, right) = (term(left)?, term(right)?);
            Some(vec![clue(&left, right.clone()), clue(&right, left)])
        }
        (Expr::Call(call), [_, _, arguments @ ..]) => of_call(call.known?, arguments, world),
        (Expr::Apply { .. }, [seen, arguments @ ..]) => wanting_fun(seen, arguments.len()),
        (Expr::MapUpdate { .. }, [pairs @ .., map]) => {
            let keys: Option<Vec<_>> = pairs.iter().step_by(2).map(term).collect();
            let map = term(map)?;
            Some(vec![clue(&map, with_keys(&map, keys?))])
        }
        _ => None,
    }
}

fn of_call(callee: Mfa, arguments: &[Value], world: &World) -> Option<Vec<Clue>> {
    match ((callee.module.text(), callee.function.text()), arguments) {
        (("erlang", "is_function"), [seen, arity]) => wanting_fun(seen, arity.as_usize()?),
        (("erlang", "element" | "setelement"), [index, tuple, ..]) => {
            let (index, seen) = (index.as_usize()?, term(tuple)?);
            let is_long_enough = tuple.as_tuple().is_some_and(|items| items.len() >= index);
            (!is_long_enough).then_some(vec![clue(&seen, record(index, 1, Term::int(0))?)])
        }
        (("erlang", "is_record"), [seen, tag, size]) => Some(vec![clue(
            &term(seen)?,
            record(size.as_usize()?, 1, term(tag)?)?,
        )]),
        (
            ("erlang", "map_get" | "is_map_key")
            | ("maps", "get" | "find" | "is_key" | "take" | "remove"),
            [key, map, ..],
        )
        | (("maps", "update" | "put"), [key, _, map]) => {
            let (key, map) = (term(key)?, term(map)?);
            let keys = map.parts().iter().step_by(2).cloned();
            Some(of_search(
                &key,
                keys,
                clue(&map, with_keys(&map, [key.clone()])),
            ))
        }
        (("erlang", "get" | "put" | "erase"), [key, ..]) => {
            let dictionary = term(&world.dictionary.clone().into())?;
            Some(vec![clue(
                &dictionary,
                with_keys(&dictionary, [term(key)?]),
            )])
        }
        (("lists", "member"), [key, list]) => {
            let (key, list) = (term(key)?, term(list)?);
            let longer = clue(&list, with_head(&list, key.clone()));
            Some(of_search(&key, list.unroll().0.into_iter(), longer))
        }
        (("lists", "keyfind" | "keymember" | "keysearch"), [key, index, list]) => {
            let (key, index, list) = (term(key)?, index.as_usize()?, term(list)?);
            let entry = record(index.max(2), index, key.clone())?;
            let keys = list.unroll().0.into_iter();
            let keys = keys.filter_map(|entry| entry.parts().get(index - 1).cloned());
            Some(of_search(&key, keys, clue(&list, with_head(&list, entry))))
        }
        _ => None,
    }
}

/// Either the table gains the key, or the key becomes one of the table's.
fn of_search(key: &Term, keys: impl Iterator<Item = Term>, gain: Clue) -> Vec<Clue> {
    let others = keys.take(ENTRIES).map(|other| clue(key, other));
    std::iter::once(gain).chain(others).collect()
}

fn wanting_fun(seen: &Value, arity: usize) -> Option<Vec<Clue>> {
    let fun = (arity <= u8::MAX.into()).then(|| Term::fun(arity, Term::int(0)))?;
    Some(vec![clue(&term(seen)?, fun)])
}

/// A tuple with `key` at `index`, which counts from 1.
fn record(size: usize, index: usize, key: Term) -> Option<Term> {
    let item = |at| match at == index {
        true => key.clone(),
        false => Term::constant(at),
    };
    ((1..=size).contains(&index) && size <= ROOM).then(|| Term::tuple((1..=size).map(item)))
}

fn with_keys(map: &Term, keys: impl IntoIterator<Item = Term>) -> Term {
    let old = map.parts().iter().filter(|_| *map.form() == Form::Map);
    let new = keys.into_iter().flat_map(|key| [key, Term::int(7)]);
    Term::new(Form::Map, new.chain(old.cloned()))
}

fn with_head(list: &Term, head: Term) -> Term {
    Term::list(std::iter::once(head).chain(list.unroll().0))
}
