//! Operands: terms, variables and calls.

use super::desugar::{at, literal, place};
use super::operator::prefixed;
use super::{Builder, Built, Node, Rule};
use crate::release::Change;
use crate::syntax::Diagnostic;
use crate::syntax::ast::{Cell, Expr, ExprKind, FunctionName, MapPair};
use crate::syntax::literal::string_value;
use crate::term::{Fun, Mfa, Value};

impl Builder<'_> {
    pub(super) fn expressions(&mut self, node: Node) -> Built<Vec<Expr>> {
        node.children()
            .read_all(|all| self.expression(all.expect()))
    }

    /// Prefix operators, a primary, and then calls and map updates.
    pub(super) fn operand(&mut self, node: Node) -> Built<Expr> {
        self.nested(node, node.children().count(), |this| {
            let mut parts = node.children();
            let prefixes: Vec<_> = std::iter::from_fn(|| parts.accept(Rule::prefix)).collect();
            let primary = parts.expect();
            let mut expr = this.primary(primary)?;
            for suffix in parts {
                expr = at(
                    primary.span().to(suffix.span()),
                    this.suffixed(expr, suffix)?,
                );
            }
            Ok(prefixes.into_iter().rfold(expr, |operand, prefix| {
                prefixed(
                    prefix.span().to(node.span()),
                    this.literal(prefix).text,
                    operand,
                )
            }))
        })
    }

    fn suffixed(&mut self, mut subject: Expr, suffix: Node) -> Built<ExprKind> {
        let mut parts = suffix.children();
        Ok(match suffix.rule() {
            Rule::map => self.map(suffix, Some(Box::new(subject)))?,
            Rule::record => self.record(suffix, Some(subject))?,
            Rule::remote => ExprKind::Call {
                module: Box::new(subject),
                function: Box::new(self.inner_primary(parts.expect())?),
                arguments: self.expressions(parts.expect())?,
            },
            _ => {
                let arguments = self.expressions(suffix)?;
                if let ExprKind::Literal(Value::Atom(name)) = subject.kind {
                    let (arity, span) = (arguments.len(), subject.place.span);
                    subject.kind = ExprKind::FunctionName(FunctionName { name, arity, span });
                }
                ExprKind::Apply(Box::new(subject), arguments)
            }
        })
    }

    /// A primary that is no operand's own, and so counts as a level.
    pub(super) fn inner_primary(&mut self, node: Node) -> Built<Expr> {
        self.nested(node, 1, |this| this.primary(node))
    }

    fn primary(&mut self, node: Node) -> Built<Expr> {
        let token = self.literal(node);
        let kind = match node.rule() {
            Rule::variable => ExprKind::Variable(token.variable()?),
            Rule::atom => ExprKind::Literal(token.atom()?.into()),
            Rule::number => ExprKind::Literal(token.number()?),
            Rule::character => ExprKind::Literal(token.character()?),
            Rule::strings => ExprKind::Literal(string_value(self.characters(node)?)),
            Rule::sigil => ExprKind::Literal(self.sigil(node)?),
            Rule::record => self.record(node, None)?,
            Rule::tuple => ExprKind::Tuple(self.expressions(node)?),
            Rule::list => self.list(node)?,
            Rule::map => self.map(node, None)?,
            Rule::binary => ExprKind::Binary(self.segments(node, Self::operand, literal)?),
            Rule::fun => self.fun(node)?,
            Rule::catch => ExprKind::Catch(Box::new(self.expression(node.children().expect())?)),
            _ => return self.expression(node.children().expect()),
        };
        Ok(at(node.span(), kind))
    }

    /// `~"text"` and `~b"text"` are binaries, and `~s"text"` a string. A capital turns off escapes.
    fn sigil(&self, node: Node) -> Built<Value> {
        let token = self.literal(node);
        token.needs(Change::Sigils, "a sigil")?;
        self.refuse_three_quotes(node)?;
        let letter = token.text[1..]
            .chars()
            .next()
            .filter(char::is_ascii_alphabetic);
        let inside = &token.text[2 + usize::from(letter.is_some())..token.text.len() - 1];
        let characters = match letter {
            Some('B' | 'S') => inside.chars().collect(),
            _ => token.unescape(inside)?,
        };
        Ok(match letter {
            Some('s' | 'S') => string_value(characters),
            _ => Value::binary(String::from_iter(characters)),
        })
    }

    fn list(&mut self, node: Node) -> Built<ExprKind> {
        let mut parts = node.children();
        let mut cells = Vec::new();
        while let Some(head) = parts.accept(Rule::expression) {
            let first = if cells.is_empty() { node } else { head };
            let place = place(first.span().to(node.span()));
            cells.push(Cell {
                head: self.expression(head)?,
                place,
            });
        }
        let tail = match parts.last() {
            Some(tail) => self.expression(tail)?,
            None => literal(node.span(), Value::Nil),
        };
        Ok(match tail.kind {
            ExprKind::List(more, tail) => {
                cells.extend(more);
                ExprKind::List(cells, tail)
            }
            nil if cells.is_empty() => nil,
            _ => ExprKind::List(cells, Box::new(tail)),
        })
    }

    fn map(&mut self, node: Node, base: Option<Box<Expr>>) -> Built<ExprKind> {
        let pairs = node.children().read_all(|pairs| {
            let mut parts = pairs.expect().children();
            let key = self.expression(parts.expect())?;
            let operator = parts.expect();
            let exact = operator.rule() == Rule::exact;
            if exact && base.is_none() {
                return Err(Diagnostic::new(
                    operator.span(),
                    "a new map has no key that `:=` could update",
                )
                .with_hint("write `=>`"));
            }
            Ok(MapPair {
                key,
                exact,
                value: self.expression(parts.expect())?,
            })
        })?;
        Ok(ExprKind::Map { pairs, base })
    }

    fn fun(&self, node: Node) -> Built<ExprKind> {
        let mut parts = node.children();
        let (module, name) = self.function(&mut parts)?;
        let arity = self.literal(parts.expect()).arity()?;
        Ok(match module {
            Some(module) => ExprKind::Literal(Fun::External(Mfa::new(module, name, arity)).into()),
            None => ExprKind::FunctionName(FunctionName {
                name,
                arity,
                span: node.span(),
            }),
        })
    }
}
