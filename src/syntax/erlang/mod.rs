//! Reading the Erlang that users type, with no OTP at hand: calls, expressions and patterns.

mod binary;
pub(super) mod desugar;
mod explain;
mod expression;
pub(super) mod operator;
mod pattern;
mod record;

use super::ast::{Expr, ExprKind, Pattern};
use super::literal::{Dialect, Literal};
use super::{Diagnostic, constant, tree};
use crate::release::Change;
use crate::term::Atom;

#[derive(pest_derive::Parser)]
#[grammar = "src/syntax/erlang/grammar.pest"]
pub struct Parser;

type Node<'t> = tree::Node<'t, Rule>;
type Children<'t> = tree::Children<'t, Rule>;
type Built<T> = Result<T, Diagnostic>;

/// `f(Terms)` or `m:f(Terms)`.
#[derive(Clone, Debug)]
pub struct Call {
    pub module: Option<Atom>,
    pub function: Atom,
    /// Literals, but for native records, which only a loaded module can make.
    pub arguments: Vec<Expr>,
}

#[cfg(test)]
impl Call {
    pub fn terms(&self) -> Vec<crate::term::Value> {
        let term = |it| constant::value_of(it, not_a_term).expect("it has no record");
        self.arguments.iter().map(term).collect()
    }
}

/// Parses a call whose arguments are terms. A bare `f` means `f()`.
pub fn parse_call(text: &str) -> Result<Call, Diagnostic> {
    tree::read(Rule::call, text, |root| {
        let mut builder = Builder::new(text);
        let mut parts = root.children();
        let (module, function) = builder.function(&mut parts)?;
        if let Some(arity) = parts.accept(Rule::arity) {
            let example: Vec<_> = (1..=builder.literal(arity).arity()?)
                .map(|n| n.to_string())
                .collect();
            let module = module
                .map(|module| format!("{module}:"))
                .unwrap_or_default();
            return Err(
                Diagnostic::new(arity.span(), "a call needs arguments, not an arity").with_hint(
                    format!(
                        "write, for example, `{module}{function}({})`",
                        example.join(", ")
                    ),
                ),
            );
        }
        let arguments = match parts.accept(Rule::arguments) {
            Some(arguments) => arguments.children().read_all(|terms| {
                let mut argument = builder.expression(terms.expect())?;
                evaluate(&mut argument)?;
                Ok(argument)
            })?,
            None => Vec::new(),
        };
        Ok(Call {
            module,
            function,
            arguments,
        })
    })
}

/// Parses terms, variables, operators and calls into Core Erlang, with `,` and `;` as in a guard.
/// A local call `f(X)` applies the function name `'f'/1`.
pub fn parse_expression(text: &str) -> Result<Expr, Diagnostic> {
    tree::read(Rule::guard, text, |root| Builder::new(text).guard(root))
}

/// Parses a pattern. Each `_` becomes a variable of its own; any other may be repeated.
pub fn parse_pattern(text: &str) -> Result<Pattern, Diagnostic> {
    tree::read(Rule::r#match, text, |root| {
        Builder::new(text).pattern(root.children().expect())
    })
}

/// Makes a literal of each part of a term that has no record in it.
fn evaluate(term: &mut Expr) -> Built<()> {
    let parts: Vec<_> = match &mut term.kind {
        ExprKind::Record(record) if record.base.is_none() => {
            return (record.fields.iter_mut()).try_for_each(|(_, value)| evaluate(value));
        }
        ExprKind::Tuple(items) => items.iter_mut().collect(),
        ExprKind::List(cells, tail) => {
            let heads = cells.iter_mut().map(|cell| &mut cell.head);
            heads.chain([&mut **tail]).collect()
        }
        ExprKind::Map { pairs, base: None } => (pairs.iter_mut())
            .flat_map(|pair| [&mut pair.key, &mut pair.value])
            .collect(),
        _ => Vec::new(),
    };
    let mut has_record = false;
    for part in parts {
        evaluate(part)?;
        has_record |= !matches!(part.kind, ExprKind::Literal(_));
    }
    if !has_record {
        term.kind = ExprKind::Literal(constant::value_of(term, not_a_term)?);
    }
    Ok(())
}

fn not_a_term(part: &Expr) -> Diagnostic {
    match part.kind {
        ExprKind::Variable(name) => Diagnostic::new(
            part.place.span,
            format!("the variable `{}` has no value here", name.text()),
        )
        .with_hint(format!("arguments are terms; for the atom, write {name}")),
        _ => Diagnostic::new(
            part.place.span,
            "an argument must be a term, with nothing to evaluate",
        )
        .with_hint("write out the value, or compute it in a function of your own"),
    }
}

impl tree::Grammar for Rule {
    type Parser = Parser;

    fn is_noise(self) -> bool {
        use Rule::*;
        matches!(
            self,
            EOI | catch_
                | fun_
                | paren
                | close_paren
                | close_bracket
                | close_brace
                | close_binary
                | colon
                | comma
                | equals
                | slash
        )
    }

    fn explain(text: &str, at: usize, expected: &[Self]) -> Diagnostic {
        explain::explain(text, at, expected)
    }
}

struct Builder<'s> {
    text: &'s str,
    depth: usize,
    wildcards: usize,
}

impl<'s> Builder<'s> {
    fn new(text: &'s str) -> Self {
        Self {
            text,
            depth: 0,
            wildcards: 0,
        }
    }

    /// Builds what may end up `levels` further in: each operator of a row nests its operands.
    fn nested<T>(
        &mut self,
        node: Node,
        levels: usize,
        build: impl FnOnce(&mut Self) -> Built<T>,
    ) -> Built<T> {
        if self.depth + levels > tree::MAX_NESTING + 1 {
            return Err(tree::too_deep(node.span()));
        }
        self.depth += levels;
        let built = build(self);
        self.depth -= levels;
        built
    }

    fn literal(&self, node: Node) -> Literal<'s> {
        Literal {
            text: &self.text[node.span().range()],
            span: node.span(),
            dialect: Dialect::Erlang,
        }
    }

    /// `f` or `m:f`.
    fn function(&self, parts: &mut Children) -> Built<(Option<Atom>, Atom)> {
        let first = self.literal(parts.expect()).atom()?;
        Ok(match parts.accept(Rule::atom) {
            Some(second) => (Some(first), self.literal(second).atom()?),
            None => (None, first),
        })
    }

    /// They would be read as adjacent strings, as they were before they meant something else.
    fn refuse_three_quotes(&self, string: Node) -> Built<()> {
        let text =
            self.text[string.span().start as usize..].trim_start_matches(['~', 'b', 'B', 's', 'S']);
        if Change::Sigils.applies() && text.starts_with(r#"""""#) {
            let message = "a string in three quotes cannot be used here";
            return Err(Diagnostic::new(string.span(), message).with_hint(r#"write "one\ntwo""#));
        }
        Ok(())
    }

    /// The characters of adjacent strings.
    fn characters(&self, strings: Node) -> Built<Vec<char>> {
        self.refuse_three_quotes(strings)?;
        let strings = strings
            .children()
            .read_all(|all| self.literal(all.expect()).string())?;
        Ok(strings.concat())
    }
}
