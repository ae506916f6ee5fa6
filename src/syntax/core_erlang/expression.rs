//! Expressions.

use super::{Builder, Built, Children, Node, Rule, inside, unwrap};
use crate::syntax::Diagnostic;
use crate::syntax::ast::{Expr, ExprKind, MapPair};
use crate::syntax::literal::string_value;
use crate::term::{Atom, Fun, Mfa, Value};

impl Builder<'_> {
    pub(super) fn expression(&mut self, node: Node) -> Built<Expr> {
        if node.rule() == Rule::annotated {
            let mut parts = node.children();
            let mut expr = self.expression(once_annotated(parts.expect())?)?;
            let annotation = parts.expect();
            self.annotate(&mut expr.place, node, annotation);
            match &mut expr.kind {
                ExprKind::Fun(fun) => fun.place.line = expr.place.line,
                ExprKind::List(cells, _) => cells[0].place.line = expr.place.line,
                ExprKind::Block(statements, _) => statements[0].place.line = expr.place.line,
                _ => {}
            }
            return Ok(expr);
        }
        Ok(Expr {
            kind: self.nested(node, |this| this.kind(node))?,
            place: self.place(node.span()),
        })
    }

    pub(super) fn boxed(&mut self, parts: &mut Children) -> Built<Box<Expr>> {
        self.expression(parts.expect()).map(Box::new)
    }

    pub(super) fn expressions(&mut self, parts: Children) -> Built<Vec<Expr>> {
        parts.read_all(|parts| self.expression(parts.expect()))
    }

    fn kind(&mut self, node: Node) -> Built<ExprKind> {
        let parts = &mut node.children();
        Ok(match node.rule() {
            Rule::variable => ExprKind::Variable(self.name(node)?),
            Rule::metavariable => ExprKind::Metavariable(self.metavariable(node)?),
            Rule::function_name => ExprKind::FunctionName(self.function_name(node)?),
            Rule::fun => ExprKind::Fun(self.fun(node)?),
            Rule::external_fun => ExprKind::Literal(self.external_fun(parts)?),
            Rule::values => ExprKind::Values(self.expressions(node.children())?),
            Rule::tuple => ExprKind::Tuple(self.expressions(node.children())?),
            Rule::list => match self.large_constant(node) {
                Some(data) => ExprKind::Data(data.clone()),
                None => self.list(node)?,
            },
            Rule::record => self.record(node)?,
            Rule::map => self.map(parts)?,
            Rule::binary => ExprKind::Binary(
                self.segments(node, |this, parts| this.expression(parts.expect()))?,
            ),
            Rule::block => self.block(node)?,
            Rule::letrec => ExprKind::LetRec(self.definitions(parts)?, self.boxed(parts)?),
            Rule::case => ExprKind::Case(self.boxed(parts)?, self.clauses(parts)?),
            Rule::apply => ExprKind::Apply(self.boxed(parts)?, self.arguments(parts)?),
            Rule::call => ExprKind::Call {
                module: self.boxed(parts)?,
                function: self.boxed(parts)?,
                arguments: self.arguments(parts)?,
            },
            Rule::primop => {
                ExprKind::PrimOp(self.literal(unwrap(parts)).atom()?, self.arguments(parts)?)
            }
            Rule::r#try => self.try_catch(parts)?,
            Rule::catch => ExprKind::Catch(self.boxed(parts)?),
            Rule::receive => ExprKind::Receive {
                clauses: self.clauses(parts)?,
                timeout: self.boxed(parts)?,
                on_timeout: self.boxed(parts)?,
            },
            _ => ExprKind::Literal(self.atomic(node)?),
        })
    }

    /// The value of a single token.
    pub(super) fn atomic(&self, node: Node) -> Built<Value> {
        let literal = self.literal(node);
        match node.rule() {
            Rule::atom => literal.atom().map(Value::Atom),
            Rule::number => literal.number(),
            Rule::character => literal.character(),
            Rule::string => literal.string().map(string_value),
            other => unreachable!("{other:?} is no literal"),
        }
    }

    fn metavariable(&self, node: Node) -> Built<Atom> {
        if !self.schematic {
            return Err(Diagnostic::new(node.span(), "Core Erlang has no macros")
                .with_hint("`?Name` stands for any expression only in `framestep equiv`"));
        }
        Ok(Atom::new(&self.literal(node).text[1..]))
    }

    fn external_fun(&self, parts: &mut Children) -> Built<Value> {
        let module = self.literal(parts.expect()).atom()?;
        let function = self.literal(parts.expect()).atom()?;
        let arity = self.literal(parts.expect()).arity()?;
        Ok(Fun::External(Mfa::new(module, function, arity)).into())
    }

    fn arguments(&mut self, parts: &mut Children) -> Built<Vec<Expr>> {
        self.expressions(inside(parts.expect()))
    }

    fn map(&mut self, parts: &mut Children) -> Built<ExprKind> {
        let mut pairs = Vec::new();
        while let Some(pair) = parts.accept(Rule::pair) {
            let (key, exact, mut rest) = self.key(pair)?;
            let value = self.expression(rest.expect())?;
            pairs.push(MapPair { key, value, exact });
        }
        let base = parts
            .accept(Rule::bar)
            .map(|_| self.boxed(parts))
            .transpose()?;
        Ok(ExprKind::Map { pairs, base })
    }

    /// The key of a pair, whether `:=` follows, and what comes after that.
    pub(super) fn key<'t>(&mut self, pair: Node<'t>) -> Built<(Expr, bool, Children<'t>)> {
        let mut parts = pair.children();
        let paren = parts.accept(Rule::paren);
        let mut key = self.expression(parts.expect())?;
        if let Some((paren, annotation)) = paren.zip(parts.accept(Rule::annotation)) {
            self.annotate(&mut key.place, paren, annotation);
        }
        Ok((key, parts.expect().rule() == Rule::exact, parts))
    }

    fn try_catch(&mut self, parts: &mut Children) -> Built<ExprKind> {
        let body = self.boxed(parts)?;
        let variables = self.variables(parts.expect())?;
        let on_value = self.boxed(parts)?;
        let binders = parts.expect();
        let catch_variables = self.variables(binders)?;
        if !matches!(catch_variables.len(), 2 | 3) {
            let message = "the `catch` of a `try` binds three variables, or two in a guard";
            return Err(Diagnostic::new(binders.span(), message)
                .with_hint("write `catch <Class, Reason, Trace> ->`"));
        }
        let on_exception = self.boxed(parts)?;
        Ok(ExprKind::Try {
            body,
            variables,
            on_value,
            catch_variables,
            on_exception,
        })
    }
}

/// Checks what is inside an annotation. Were it another, they could nest without limit.
pub(super) fn once_annotated(inner: Node<'_>) -> Built<Node<'_>> {
    match inner.rule() {
        Rule::annotated | Rule::annotated_pattern => {
            Err(Diagnostic::new(inner.span(), "this is annotated twice")
                .with_hint("put all the annotations in one list"))
        }
        _ => Ok(inner),
    }
}
