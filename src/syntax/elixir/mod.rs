//! Reading the Elixir that users type, with no Elixir at hand: calls, expressions and patterns.

mod binary;
mod expression;
mod funs;
mod kernel;
mod parse;
mod pattern;
#[cfg(test)]
mod tests;
mod tokens;

use self::expression::Lowering;
use self::tokens::Token;
use super::ast::{Expr, ExprKind, Pattern};
use super::erlang::Call;
use super::{Diagnostic, Span, constant, tree};
use crate::term::{Atom, Value};

type Built<T> = Result<T, Diagnostic>;

/// Elixir's syntax, in which patterns and expressions are alike.
#[derive(Clone)]
struct Term<'s> {
    form: Form<'s>,
    span: Span,
}

#[derive(Clone)]
enum Form<'s> {
    Literal(Value),
    Variable(&'s str),
    /// The parts of a string with `#{…}` in it.
    Interpolation(Vec<Term<'s>>),
    Tuple(Vec<Term<'s>>),
    List(Vec<Term<'s>>),
    Binary(Vec<Term<'s>>),
    Map {
        name: Option<Atom>,
        base: Option<Box<Term<'s>>>,
        pairs: Vec<(Term<'s>, Term<'s>)>,
    },
    Prefix(&'s str, Box<Term<'s>>),
    Infix(&'s str, Box<Term<'s>>, Box<Term<'s>>),
    /// `subject.name`, with no arguments.
    Field(Box<Term<'s>>, Atom),
    Call(Option<Box<Term<'s>>>, Atom, Vec<Term<'s>>),
    Apply(Box<Term<'s>>, Vec<Term<'s>>),
    /// The patterns, the guard and the body of each clause.
    Fun(Vec<(Vec<Term<'s>>, Option<Term<'s>>, Term<'s>)>),
}

/// Parses `f(Args)` or `Module.f(Args)`. A bare `f` means `f()`.
pub fn parse_call(text: &str) -> Built<Call> {
    read(text, |term| {
        let term = expression::unpiped(term)?;
        let no_call = || {
            Diagnostic::new(term.span, "this must be a call of a named function")
                .with_hint("write, for example, `Shop.total([1, 2])`")
        };
        let (module, function, arguments) = match term.form {
            Form::Variable(name) => (None, Atom::new(name), Vec::new()),
            Form::Field(module, name) => (Some(module), name, Vec::new()),
            Form::Call(module, name, arguments) => (module, name, arguments),
            _ => return Err(no_call()),
        };
        let module = module
            .map(|it| it.as_atom().ok_or_else(no_call))
            .transpose()?;
        let mut lowering = Lowering::closed();
        let mut arguments = lowering.all(&arguments)?;
        for argument in &mut arguments {
            if let Ok(value) = constant::value_of(argument, |it| Diagnostic::new(it.place.span, ""))
            {
                argument.kind = ExprKind::Literal(value);
            }
        }
        Ok(Call {
            module,
            function,
            arguments,
        })
    })
}

/// A local call `f(x)` applies the function name `'f'/1`, unless `Kernel` has it.
pub fn parse_expression(text: &str) -> Built<Expr> {
    read(text, |term| Lowering::default().expression(&term))
}

/// Each `_` becomes a variable of its own; any other may be repeated.
pub fn parse_pattern(text: &str) -> Built<Pattern> {
    read(text, |term| Lowering::default().pattern(&term))
}

/// The words of a text that would be variables, unless it has a word that would be one in Erlang.
pub fn variables(text: &str) -> Vec<&str> {
    let tokens = tokens::scan(text, 0..text.len()).unwrap_or_default();
    let mut names = Vec::new();
    for (index, (token, span)) in tokens.iter().enumerate() {
        let is_before =
            |sign| matches!(tokens.get(index + 1), Some((Token::Sign(it), _)) if *it == sign);
        match token {
            Token::Name(name) if !is_before("(") => names.push(*name),
            Token::Literal(_)
                if text[span.range()].starts_with(char::is_uppercase)
                    && !is_before(".")
                    && !is_before("{") =>
            {
                return Vec::new();
            }
            _ => {}
        }
    }
    names
}

fn read<'s, T>(text: &'s str, build: impl FnOnce(Term<'s>) -> Built<T>) -> Built<T> {
    tree::within_limits(text, || build(parse::whole(text, 0..text.len(), 0)?))
}

impl<'s> Term<'s> {
    fn new(span: Span, form: Form<'s>) -> Self {
        Self { form, span }
    }

    fn literal(span: Span, value: impl Into<Value>) -> Self {
        Self::new(span, Form::Literal(value.into()))
    }

    fn remote(span: Span, module: &str, function: &str, arguments: Vec<Self>) -> Self {
        let module = Box::new(Self::literal(span, Atom::new(module)));
        Self::new(
            span,
            Form::Call(Some(module), Atom::new(function), arguments),
        )
    }

    fn as_atom(&self) -> Option<Atom> {
        match &self.form {
            Form::Literal(value) => value.as_atom(),
            _ => None,
        }
    }
}
