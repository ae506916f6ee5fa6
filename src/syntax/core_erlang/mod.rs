//! Reading Core Erlang: `grammar.pest` finds the structure, and a `Builder` makes the tree of it.

mod chain;
mod ends;
mod explain;
mod expression;
mod large;
mod line;
mod module;
mod pattern;
mod record;
mod segment;
mod slips;
mod zip;

use std::rc::Rc;

use super::ast::{Expr, Unit};
use super::literal::{Dialect, Literal};
use super::reader::Reader;
use super::{Data, Diagnostic, tree};
use crate::term::Atom;

#[derive(pest_derive::Parser)]
#[grammar = "grammar.pest"]
pub struct Parser;

type Node<'t> = tree::Node<'t, Rule>;
type Children<'t> = tree::Children<'t, Rule>;
type Built<T> = Result<T, Diagnostic>;

/// Parses a module or one bare expression. `?Name` is an error.
pub fn parse(text: &str) -> Result<Unit, Diagnostic> {
    let mut builder = Builder::new(text, false);
    builder.constants = tree::within_limits(text, || Ok(large::constants(text)))?;
    let blanked = large::blanked(text, &builder.constants);
    let unit = tree::read_in_parts(&blanked, |reader| builder.unit(reader));
    if !builder.has_blank_pattern {
        return unit;
    }
    drop((unit, blanked, builder));
    tree::read_in_parts(text, |reader| Builder::new(text, false).unit(reader))
}

/// Parses one bare expression in which `?Name` may stand for an expression.
pub fn parse_schematic(text: &str) -> Result<Expr, Diagnostic> {
    tree::read(Rule::unit, text, |root| {
        let mut parts = root.children();
        parts.accept(Rule::paren);
        let first = parts.expect();
        match first.rule() {
            Rule::header => Err(Diagnostic::new(
                first.span(),
                "expected an expression, found a module",
            )),
            _ => Builder::new(text, true).expression(first),
        }
    })
}

impl tree::Grammar for Rule {
    type Parser = Parser;

    fn is_noise(self) -> bool {
        use Rule::*;
        matches!(
            self,
            after_
                | apply_
                | attributes_
                | call_
                | case_
                | catch_
                | do_
                | end_
                | fun_
                | in_
                | let_
                | letrec_
                | module_
                | of_
                | primop_
                | receive_
                | try_
                | when_
                | brace
                | angle
                | open_segment
                | close_paren
                | close_bracket
                | close_angle
                | close_brace
                | close_map
                | close_binary
                | arrow
                | colon
                | comma
                | equals
                | mark
                | slash
        )
    }

    fn explain(text: &str, at: usize, expected: &[Self]) -> Diagnostic {
        explain::explain(text, at, expected)
    }
}

struct Builder<'s> {
    text: &'s str,
    schematic: bool,
    depth: usize,
    /// The large ones, which pest has been shown as `[ ]`.
    constants: Vec<Rc<Data>>,
    /// Whether one of those has turned out to be a pattern.
    has_blank_pattern: bool,
}

impl<'s> Builder<'s> {
    fn new(text: &'s str, schematic: bool) -> Self {
        Self {
            text,
            schematic,
            depth: 0,
            constants: Vec::new(),
            has_blank_pattern: false,
        }
    }

    fn unit(&mut self, reader: &mut Reader<'_>) -> Built<Unit> {
        let unit = reader.part(Rule::unit)?;
        let mut parts = unit.root().children();
        let rest = match parts.accept(Rule::paren) {
            Some(_) => Rule::annotated_module_part,
            None => Rule::module_part,
        };
        let first = parts.expect();
        match first.rule() {
            Rule::header => self.module(first, || reader.part(rest)).map(Unit::Module),
            _ => self.expression(first).map(Unit::Expression),
        }
    }

    fn large_constant(&self, list: Node) -> Option<&Rc<Data>> {
        let start = list.span().start;
        let index = (self.constants).binary_search_by_key(&start, |it| it.span().start);
        Some(&self.constants[index.ok()?])
    }

    /// Builds something one level further in.
    fn nested<T>(&mut self, node: Node, build: impl FnOnce(&mut Self) -> Built<T>) -> Built<T> {
        tree::check_room(self.depth, node.span())?;
        self.depth += 1;
        let built = build(self);
        self.depth -= 1;
        built
    }

    fn literal(&self, node: Node) -> Literal<'s> {
        Literal {
            text: &self.text[node.span().range()],
            span: node.span(),
            dialect: Dialect::Core,
        }
    }

    fn name(&self, variable: Node) -> Built<Atom> {
        self.literal(variable).variable()
    }
}

/// The next phrase, without the annotation that may be around it.
fn unwrap<'t>(parts: &mut Children<'t>) -> Node<'t> {
    let annotated = parts.accept(Rule::paren).is_some();
    let phrase = parts.expect();
    if annotated {
        parts.expect();
    }
    phrase
}

/// The children after the opening bracket.
fn inside(node: Node<'_>) -> Children<'_> {
    let mut parts = node.children();
    parts.expect();
    parts
}
