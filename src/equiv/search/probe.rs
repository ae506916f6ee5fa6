//! Seeded random funs, which also stand for `?Name`.

use super::generate::Generator;
use super::small::tagged_parameters;
use crate::builtins::Class;
use crate::equiv::term::{Form, Term};

impl Generator {
    pub fn fun(&mut self, depth: u32) -> Term {
        let applied = self.rng.choice(&self.vocabulary.arities).copied();
        let arity = applied.filter(|_| !self.one_in(4));
        let arity = arity.unwrap_or_else(|| self.one_of([0, 1, 1, 1, 2, 2, 3]));
        Term::fun(arity, self.body(arity, depth))
    }

    /// The body of a fun with so many parameters.
    pub fn body(&mut self, arity: usize, depth: u32) -> Term {
        let inner = depth.saturating_sub(1).min(1);
        let all = tagged_parameters(Term::int(self.rng.i64(1..=9)), arity);
        match self.rng.u32(..if depth == 0 { 11 } else { 24 }) {
            0..=4 => self.value(depth.min(2)),
            5 => Term::constant(self.rng.bool()),
            6 => self.operand(arity),
            7 | 8 => all,
            9 => self.raising(all),
            10 => {
                let reason = self.value(inner);
                self.raising(reason)
            }
            11..=14 => Term::new(Form::Print, [all, self.body(arity, inner)]),
            15 if self.one_in(3) => Term::new(Form::Loop, []),
            15 | 16 => self.stateful(arity),
            17 | 18 if arity > 0 => self.calculation(arity),
            19 | 20 if arity > 0 => {
                let test = [self.operand(arity), self.value(0)];
                self.choice(test, arity)
            }
            21 | 22 if arity > 0 => self.application(arity, inner),
            _ => self.fun(inner),
        }
    }

    pub fn raising(&mut self, reason: Term) -> Term {
        Term::new(Form::Raise(self.one_of(Class::ALL)), [reason])
    }

    fn operand(&mut self, arity: usize) -> Term {
        match arity {
            0 => self.value(0),
            _ => Term::parameter(self.rng.usize(..arity)),
        }
    }

    fn choice(&mut self, test: [Term; 2], arity: usize) -> Term {
        let branches = [self.body(arity, 0), self.body(arity, 0)];
        Term::new(Form::IfEqual, test.into_iter().chain(branches))
    }

    /// What is given to a map, a filter, a fold or a sort.
    fn calculation(&mut self, arity: usize) -> Term {
        let call = |name, parts: [Term; 2]| Term::new(Form::Call(name), parts);
        let (first, last) = (Term::parameter(0), Term::parameter(arity - 1));
        match self.rng.u32(..7) {
            0 => call("+", [self.operand(arity), self.integer()]),
            1 => call(">", [self.operand(arity), self.integer()]),
            2 => Term::new(Form::Call("is_integer"), [self.operand(arity)]),
            3 => call("=:=", [call("rem", [first, Term::int(2)]), Term::int(0)]),
            4 => call("-", [first, last]),
            5 => call("=<", [call("-", [first, last]), Term::int(0)]),
            _ => Term::cons(first, last),
        }
    }

    /// It applies the fun that it is given, and may show what that gave.
    fn application(&mut self, arity: usize, depth: u32) -> Term {
        let fun = self.operand(arity);
        let count = self.one_of([0, 1, 1, 2]);
        let arguments = (0..count).map(|_| self.value(depth));
        let applied = Term::new(Form::Apply, std::iter::once(fun).chain(arguments));
        match self.rng.bool() {
            true => applied,
            false => Term::new(Form::Print, [applied, self.value(0)]),
        }
    }

    /// It uses the process dictionary, perhaps to do something else the second time.
    fn stateful(&mut self, arity: usize) -> Term {
        let put = |key, value| Term::new(Form::Call("put"), [key, value]);
        match self.rng.u32(..4) {
            0 => Term::new(Form::Call("get"), [self.constant()]),
            1 => put(self.constant(), self.operand(arity)),
            _ => {
                let before = put(Term::atom("called"), Term::constant(true));
                self.choice([before, Term::atom("undefined")], arity)
            }
        }
    }
}
