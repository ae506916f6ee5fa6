//! Terms as Core Erlang that parses again.

use super::term::{Form, Term};
use crate::term::{Atom, Bits, Fun, Value, spell};

/// An expression that never terminates.
pub const LOOP: &str = "letrec 'loop'/0 = fun () -> apply 'loop'/0() in apply 'loop'/0()";

impl Term {
    /// A value, as an expression.
    pub fn core(&self) -> String {
        self.core_with(&[])
    }

    /// The body of a fun whose parameters have these names. It binds no name that could hide one.
    pub fn core_with(&self, parameters: &[String]) -> String {
        Speller { holes: None }.term(self, parameters)
    }

    /// A fun with `hole(i)` for the ith value in its body, and those values.
    pub fn outline(&self) -> (String, Vec<Self>) {
        let mut speller = Speller {
            holes: Some(Vec::new()),
        };
        let text = speller.form(self, &[]);
        (text, speller.holes.unwrap_or_default())
    }

    /// As Erlang writes it, but in Core Erlang if it holds a fun.
    pub fn shown(&self) -> String {
        (self.value(&mut |_| None)).map_or_else(|| self.core(), |value| value.to_string())
    }
}

/// The name of a free variable in code that the search adds to a program.
pub fn hole(index: usize) -> String {
    format!("K{index}")
}

pub fn quoted(atom: Atom) -> String {
    let mut text = String::new();
    spell::write_quoted(&mut text, atom.text().chars(), '\'').expect("a string takes any text");
    text
}

pub fn erlang_call(function: &str, arguments: &str) -> String {
    format!("call 'erlang':'{function}'({arguments})")
}

pub fn commas(items: impl IntoIterator<Item = String>) -> String {
    items.into_iter().collect::<Vec<_>>().join(", ")
}

struct Speller {
    holes: Option<Vec<Term>>,
}

impl Speller {
    fn term(&mut self, term: &Term, parameters: &[String]) -> String {
        match &mut self.holes {
            Some(holes) if term.is_value() => {
                holes.push(term.clone());
                hole(holes.len() - 1)
            }
            _ => self.form(term, parameters),
        }
    }

    fn form(&mut self, term: &Term, parameters: &[String]) -> String {
        let mut all = |terms: &[Term]| -> Vec<String> {
            (terms.iter().map(|part| self.term(part, parameters))).collect()
        };
        match term.form() {
            Form::Constant(value) => constant(value),
            Form::Parameter(index) => parameters[*index].clone(),
            Form::Loop => LOOP.to_owned(),
            Form::Cons => {
                let (heads, tail) = term.unroll();
                match (commas(all(&heads)), tail.as_constant()) {
                    (heads, Some(Value::Nil)) => format!("[{heads}]"),
                    (heads, _) => format!("[{heads}|{}]", self.term(tail, parameters)),
                }
            }
            Form::Fun(arity) => {
                let names: Vec<_> = (0..*arity).map(parameter_name).collect();
                let body = self.term(&term.parts()[0], &names);
                format!("fun ({}) -> {body}", commas(names))
            }
            form => compound(form, all(term.parts())),
        }
    }
}

fn compound(form: &Form, parts: Vec<String>) -> String {
    match (form, &parts[..]) {
        (Form::Map, _) => {
            let pairs = parts.chunks(2).map(|pair| pair.join(" => "));
            format!("~{{{}}}~", commas(pairs))
        }
        (Form::Raise(class), [reason]) => erlang_call(class.atom().text(), reason),
        (Form::Call(function), _) => erlang_call(function, &commas(parts)),
        (Form::Print, [what, next]) => {
            format!("do call 'io':'format'(\"~w~n\", [{what}]) {next}")
        }
        (Form::Apply, [fun, arguments @ ..]) => format!("apply {fun}({})", arguments.join(", ")),
        (Form::IfEqual, [first, second, yes, no]) => format!(
            "case {} of <'true'> when 'true' -> {yes} <'false'> when 'true' -> {no} end",
            erlang_call("=:=", &format!("{first}, {second}"))
        ),
        _ => format!("{{{}}}", commas(parts)),
    }
}

fn parameter_name(index: usize) -> String {
    match ('A'..='J').nth(index) {
        Some(letter) => letter.to_string(),
        None => format!("A{index}"),
    }
}

/// A value with no other inside it.
pub fn constant(value: &Value) -> String {
    match value {
        Value::Atom(atom) => quoted(*atom),
        Value::Bits(bits) => binary(bits),
        Value::Pid(_) => erlang_call("list_to_pid", &format!("\"{value}\"")),
        Value::Ref(_) => erlang_call("list_to_ref", &format!("\"{value}\"")),
        Value::Fun(fun) if let Fun::External(mfa) = **fun => {
            let (module, function) = (quoted(mfa.module), quoted(mfa.function));
            format!("fun {module}:{function}/{}", mfa.arity)
        }
        Value::Record(record) => {
            let field = |(name, value): (Atom, &Value)| {
                let value = Term::of(value, usize::MAX).expect("a constant holds no closure");
                format!("{{{}, {}}}", quoted(name), value.core())
            };
            let (shape, fields) = (&record.shape, commas(record.iter().map(field)));
            let [module, name] = [shape.module, shape.name].map(quoted);
            let options = format!("~{{'is_exported' => '{}'}}~", shape.exported);
            format!("call 'records':'create'({module}, {name}, [{fields}], {options})")
        }
        _ => value.to_string(),
    }
}

/// A segment for each byte, or for each eight of a long binary.
fn binary(bits: &Bits) -> String {
    let step = if bits.len() <= 128 { 8 } else { 64 };
    let segment = |start: usize| {
        let width = (bits.len() - start).min(step);
        let number = bits.read(start, width);
        format!("#<{number}>({width}, 1, 'integer', ['unsigned', 'big'])")
    };
    let segments = (0..bits.len()).step_by(step).map(segment);
    format!("#{{{}}}#", commas(segments))
}
