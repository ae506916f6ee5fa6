//! A configuration in the paper's notation, on one line, with nothing elided.

use super::term::{Abstraction, Clause, Ext, Id, Name, Pattern, Term};
use super::{Frame, Redex, Reference};
use crate::term::segment::{Format, Kind};
use crate::term::{Atom, Fun, Value};

impl Reference {
    pub fn show(&self) -> String {
        let frames = self.stack.iter().rev().map(|it| self.frame(it) + " :: ");
        let redex = match &self.redex {
            Redex::Term(term) => self.term(term),
            Redex::Values(vs) => format!("<{}>", self.values(vs)),
            Redex::Exception(parts) => format!("{{{}}}ˣ", self.values(parts)),
            Redex::Hole => "□".to_owned(),
        };
        format!("⟨{}ε, {redex}⟩", frames.collect::<String>())
    }

    fn frame(&self, frame: &Frame) -> String {
        match frame {
            Frame::ConsTail(head) => format!("[{}|□]", self.term(head)),
            Frame::ConsHead(tail) => format!("[□|{}]", self.value(tail)),
            Frame::Let(body) => self.let_in("□", body),
            Frame::Seq(body) => format!("do □ {}", self.term(body)),
            Frame::Apply(es) => format!("apply □({})", self.terms(es)),
            Frame::CallModule(ef, es) => format!("call □:{}({})", self.term(ef), self.terms(es)),
            Frame::CallFunction(vm, es) => format!("call {}:□({})", self.value(vm), self.terms(es)),
            Frame::Parameters(id, vs, es) => {
                let done = vs.iter().map(|v| self.value(v)).chain(["□".to_owned()]);
                let row = commas(done.chain(es.iter().map(|e| self.term(e))));
                format!("{}({row})", self.id(id))
            }
            Frame::Case(cls) if cls.is_empty() => "case □ of ∅".to_owned(),
            Frame::Case(cls) => format!("case □ of {}", self.clauses(cls).join("; ")),
            Frame::Guard(vs, ps, b, cls) => {
                let first = format!("<{}> when □ -> {}", self.patterns(ps), self.term(b));
                let cls = [vec![first], self.clauses(cls)].concat().join("; ");
                format!("case <{}> of {cls}", self.values(vs))
            }
            Frame::Try(of, catch) => self.try_catch("□", of, catch),
            Frame::Catch => "catch □".to_owned(),
        }
    }

    fn id(&self, id: &Id) -> String {
        match id {
            Id::Values => "values".to_owned(),
            Id::Tuple => "tuple".to_owned(),
            Id::Map => "map".to_owned(),
            Id::Update(_) => "update".to_owned(),
            Id::Binary(_) => "binary".to_owned(),
            Id::PrimOp(name) => format!("primop('{}')", name.text()),
            Id::App(v) => format!("app({})", self.value(v)),
            Id::Call(vm, vf) => format!("call({}, {})", self.value(vm), self.value(vf)),
        }
    }

    fn term(&self, term: &Term) -> String {
        match term {
            Term::Value(value) => self.value(value),
            Term::String(list) => string(list),
            Term::Name(it) => name(*it),
            Term::Fun(fun) => self.fun(fun),
            Term::Cons(head, tail) => match (self.term(head), &**tail) {
                (head, Term::Value(Value::Nil)) => format!("[{head}]"),
                (head, Term::Cons(..)) => format!("[{head}, {}", &self.term(tail)[1..]),
                (head, tail) => format!("[{head}|{}]", self.term(tail)),
            },
            Term::Parameters(id, es) => self.construction(id, es),
            Term::Let(e, body) => self.let_in(&self.term(e), body),
            Term::Seq(e1, e2) => format!("do {} {}", self.term(e1), self.term(e2)),
            Term::LetRec(ext, e) => format!("letrec {} in {}", self.ext(ext), self.term(e)),
            Term::Case(e, cls) => {
                format!(
                    "case {} of {} end",
                    self.term(e),
                    self.clauses(cls).join("; ")
                )
            }
            Term::Apply(e, es) if matches!(**e, Term::Fun(_) | Term::LetRec(..)) => {
                format!("apply ({})({})", self.term(e), self.terms(es))
            }
            Term::Apply(e, es) => format!("apply {}({})", self.term(e), self.terms(es)),
            Term::Call(em, ef, es) => {
                format!(
                    "call {}:{}({})",
                    self.term(em),
                    self.term(ef),
                    self.terms(es)
                )
            }
            Term::Try(e, of, catch) => self.try_catch(&self.term(e), of, catch),
            Term::Catch(e) => format!("catch {}", self.term(e)),
        }
    }

    fn construction(&self, id: &Id, es: &[Term]) -> String {
        let pairs = es
            .chunks_exact(2)
            .map(|it| (self.term(&it[0]), self.term(&it[1])));
        match id {
            Id::Values => format!("<{}>", self.terms(es)),
            Id::Tuple => format!("{{{}}}", self.terms(es)),
            Id::PrimOp(name) => format!("primop '{}'({})", name.text(), self.terms(es)),
            Id::Map => format!(
                "~{{{}}}~",
                commas(pairs.map(|(k, v)| format!("{k} => {v}")))
            ),
            Id::Update(exact) => {
                let signs = exact.iter().map(|&exact| if exact { ":=" } else { "=>" });
                let pairs = pairs
                    .zip(signs)
                    .map(|((k, v), sign)| format!("{k} {sign} {v}"));
                format!("~{{{}|{}}}~", commas(pairs), self.term(&es[es.len() - 1]))
            }
            Id::Binary(formats) => {
                let segments = pairs
                    .zip(formats)
                    .map(|((v, size), it)| segment(&v, &size, *it));
                format!("#{{{}}}#", commas(segments))
            }
            Id::App(_) | Id::Call(..) => unreachable!(),
        }
    }

    fn terms(&self, terms: &[Term]) -> String {
        commas(terms.iter().map(|term| self.term(term)))
    }

    fn let_in(&self, e: &str, Abstraction(xs, body): &Abstraction) -> String {
        format!("let <{}> = {e} in {}", variables(xs), self.term(body))
    }

    fn try_catch(&self, e: &str, of: &Abstraction, catch: &Abstraction) -> String {
        let branch = |it: &Abstraction| format!("<{}> -> {}", variables(&it.0), self.term(&it.1));
        format!("try {e} of {} catch {}", branch(of), branch(catch))
    }

    fn fun(&self, Abstraction(xs, e): &Abstraction) -> String {
        format!("fun ({}) -> {}", variables(xs), self.term(e))
    }

    fn ext(&self, ext: &Ext) -> String {
        let definitions = ext
            .iter()
            .map(|(it, fun)| format!("{} = {}", name(*it), self.fun(fun)));
        definitions.collect::<Vec<_>>().join("; ")
    }

    fn clauses(&self, clauses: &[Clause]) -> Vec<String> {
        let clause = |it: &Clause| {
            let (guard, body) = (self.term(&it.guard), self.term(&it.body));
            format!("<{}> when {guard} -> {body}", self.patterns(&it.patterns))
        };
        clauses.iter().map(clause).collect()
    }

    fn patterns(&self, patterns: &[Pattern]) -> String {
        commas(patterns.iter().map(|pattern| self.pattern(pattern)))
    }

    fn pattern(&self, pattern: &Pattern) -> String {
        match pattern {
            Pattern::Literal(list @ Value::Cons(_)) => string(list),
            Pattern::Literal(value) => self.value(value),
            Pattern::Variable(name) => name.text().to_owned(),
            Pattern::Alias(name, inner) => format!("{} = {}", name.text(), self.pattern(inner)),
            Pattern::Tuple(items) => format!("{{{}}}", self.patterns(items)),
            Pattern::Cons(head, tail) => match (self.pattern(head), &**tail) {
                (head, Pattern::Literal(Value::Nil)) => format!("[{head}]"),
                (head, Pattern::Cons(..)) => format!("[{head}, {}", &self.pattern(tail)[1..]),
                (head, tail) => format!("[{head}|{}]", self.pattern(tail)),
            },
            Pattern::Map(pairs) => {
                let pair = |(key, it): &_| format!("{} := {}", self.term(key), self.pattern(it));
                format!("~{{{}}}~", commas(pairs.iter().map(pair)))
            }
            Pattern::Binary(segments) => {
                let one =
                    |(it, size, format): &_| segment(&self.pattern(it), &self.term(size), *format);
                format!("#{{{}}}#", commas(segments.iter().map(one)))
            }
        }
    }

    fn values(&self, values: &[Value]) -> String {
        commas(values.iter().map(|value| self.value(value)))
    }

    fn value(&self, value: &Value) -> String {
        match value {
            Value::Atom(atom) => format!("'{}'", atom.text()),
            Value::Cons(cell) => match (self.value(&cell.head), &cell.tail) {
                (head, Value::Nil) => format!("[{head}]"),
                (head, tail @ Value::Cons(_)) => format!("[{head}, {}", &self.value(tail)[1..]),
                (head, tail) => format!("[{head}|{}]", self.value(tail)),
            },
            Value::Tuple(items) => format!("{{{}}}", self.values(items)),
            Value::Map(map) => {
                let pair = |(k, v)| format!("{} => {}", self.value(k), self.value(v));
                format!("~{{{}}}~", commas(map.iter().map(pair)))
            }
            Value::Bits(_) => {
                let erlang = value.to_string().replace(',', ", ");
                format!("#{{{}}}#", &erlang[2..erlang.len() - 2])
            }
            Value::Fun(fun) => match &**fun {
                Fun::External(it) => {
                    format!(
                        "fun '{}':{}",
                        it.module.text(),
                        name(Name::Function(it.function, it.arity))
                    )
                }
                Fun::Closure(closure) => {
                    let (ext, Abstraction(xs, e)) = &self.closures[closure.info.id.0 as usize];
                    if !ext.is_empty() && !self.unfold {
                        return format!("clos('{}'/{})", fun.name().function.text(), xs.len());
                    }
                    let ext = if ext.is_empty() {
                        "∅".to_owned()
                    } else {
                        format!("[{}]", self.ext(ext))
                    };
                    format!("clos({ext}, [{}], {})", variables(xs), self.term(e))
                }
            },
            _ => value.to_string(),
        }
    }
}

fn commas(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}

fn variables(names: &[Atom]) -> String {
    commas(names.iter().map(|name| name.text().to_owned()))
}

fn name(name: Name) -> String {
    match name {
        Name::Variable(name) => name.text().to_owned(),
        Name::Function(name, arity) => format!("'{}'/{arity}", name.text()),
    }
}

fn string(list: &Value) -> String {
    format!(
        "\"{}\"",
        list.iter().filter_map(Value::as_char).collect::<String>()
    )
}

/// Only the formats that the generator writes.
fn segment(value: &str, size: &str, format: Format) -> String {
    let specifiers = match (format.kind, format.signed) {
        (Kind::Binary, _) => "/binary-unit:1",
        (_, true) => "/signed-little-unit:8",
        _ => "",
    };
    format!("{value}:{size}{specifiers}")
}
