//! Expressions.

use std::rc::Rc;

use super::{Resolved, Resolver, receive};
use crate::machine::code::{Call, Expr, RecordExpr, RecordUse, Try};
use crate::machine::folded::Folded;
use crate::machine::primop::PrimOp;
use crate::machine::stride::plan_folded;
use crate::machine::{ExprId, Name};
use crate::memory;
use crate::syntax::ast::{self, ExprKind};
use crate::syntax::{Data, Diagnostic, too_large};
use crate::term::{Map, Mfa, Value};

impl Resolver<'_> {
    pub(super) fn expression(&mut self, e: &ast::Expr) -> Resolved<ExprId> {
        self.scoped(|resolver| resolver.form(e))
    }

    fn form(&mut self, e: &ast::Expr) -> Resolved<ExprId> {
        let span = e.place.span;
        memory::reserve(0).map_err(|_| too_large(span))?;
        match &e.kind {
            ExprKind::Data(data) => return Ok(self.large_constant(data, e.place)),
            ExprKind::List(cells, tail) => return self.list(cells, tail),
            ExprKind::Block(statements, body) => return self.block(statements, body),
            ExprKind::Receive {
                clauses,
                timeout,
                on_timeout,
            } => return self.expression(&receive::as_loop(clauses, timeout, on_timeout, e.place)),
            _ => {}
        }
        let opened = self.open(e.place);
        let mut name = |name| Ok(Expr::Name(name, self.look_up(name, span)?));
        let expr = match &e.kind {
            ExprKind::Variable(variable) => name(Name::Variable(*variable))?,
            ExprKind::FunctionName(it) => name(Name::Function(it.name, it.arity))?,
            ExprKind::Literal(value) => Expr::Literal(value.clone()),
            ExprKind::Metavariable(name) => {
                let message = format!("?{} can only be run once it is filled in", name.text());
                return Err(Diagnostic::new(span, message));
            }
            ExprKind::Fun(fun) => self.anonymous(fun)?,
            ExprKind::LetRec(definitions, body) => self.letrec(definitions, body)?,
            ExprKind::Values(items) => Expr::Values(self.parameters(items)?),
            ExprKind::Tuple(items) => Expr::Tuple(self.parameters(items)?),
            ExprKind::Map { pairs, base } => self.map(pairs, base.as_deref(), e.place)?,
            ExprKind::Binary(segments) => self.binary(segments)?,
            ExprKind::Record(record) => {
                let values = record.fields.iter().map(|(_, value)| value);
                Expr::Record(Box::new(RecordExpr {
                    of: self.record_use(record.name),
                    fields: record.fields.iter().map(|&(field, _)| field).collect(),
                    parts: self.parameters(values.chain(&record.base))?,
                }))
            }
            ExprKind::Case(subject, clauses) => Expr::Case {
                subject: self.expression(subject)?,
                clauses: self.clauses(clauses)?,
            },
            ExprKind::Apply(function, arguments) => Expr::Apply {
                function: self.held(function)?,
                arguments: self.parameters(arguments)?,
            },
            ExprKind::Call {
                module,
                function,
                arguments,
            } => self.call(module, function, arguments)?,
            ExprKind::PrimOp(name, arguments) => Expr::PrimOp {
                name: *name,
                op: PrimOp::named(*name, arguments.len(), self.module),
                arguments: self.parameters(arguments)?,
            },
            ExprKind::Try {
                body,
                variables,
                on_value,
                catch_variables,
                on_exception,
            } => {
                let body = self.expression(body)?;
                let mut branch = |variables, body| {
                    self.branch(|resolver| {
                        Ok((resolver.bind_all(variables)?, resolver.expression(body)?))
                    })
                };
                let (variables, on_value) = branch(variables, on_value)?;
                let (catch_variables, on_exception) = branch(catch_variables, on_exception)?;
                let in_guard = self.in_guard;
                Expr::Try(Box::new(Try {
                    body,
                    variables,
                    on_value,
                    catch_variables,
                    on_exception,
                    in_guard,
                }))
            }
            ExprKind::Catch(body) => Expr::Catch(self.expression(body)?),
            ExprKind::Data(_)
            | ExprKind::List(..)
            | ExprKind::Block(..)
            | ExprKind::Receive { .. } => {
                unreachable!("these were resolved above")
            }
        };
        Ok(self.close(opened, expr))
    }

    fn large_constant(&mut self, data: &Rc<Data>, place: ast::Place) -> ExprId {
        let (opened, plan) = (self.open(place), plan_folded(self.program, data));
        let folded = Folded::next_in(self.program, data.clone());
        let expr = folded.expr(0);
        self.program.folded.push(folded);
        self.close_as(opened, expr, plan)
    }

    fn binary(&mut self, segments: &[ast::Segment<ast::Expr>]) -> Resolved<Expr> {
        let parts = self.parameters(segments.iter().flat_map(|it| [&it.value, &it.size]))?;
        let places = || segments.iter().zip(1..);
        if places().any(|(it, place)| it.number.is_some_and(|number| number != place)) {
            let numbers = places().map(|(it, place)| it.number.unwrap_or(place));
            let next = ExprId(self.program.nodes.len() as u32);
            self.program.segment_numbers.insert(next, numbers.collect());
        }
        let formats = segments.iter().map(|segment| segment.format).collect();
        Ok(Expr::Binary { parts, formats })
    }

    pub(super) fn record_use(&self, name: ast::RecordName) -> RecordUse {
        let host = self.module;
        RecordUse { name, host }
    }

    /// An expression whose value a frame then holds, in the next slot.
    fn held(&mut self, e: &ast::Expr) -> Resolved<ExprId> {
        let id = self.expression(e)?;
        self.height += 1;
        Ok(id)
    }

    fn parameters<'a>(
        &mut self,
        items: impl IntoIterator<Item = &'a ast::Expr>,
    ) -> Resolved<Box<[ExprId]>> {
        items.into_iter().map(|item| self.held(item)).collect()
    }

    fn call(
        &mut self,
        module: &ast::Expr,
        function: &ast::Expr,
        arguments: &[ast::Expr],
    ) -> Resolved<Expr> {
        let known = match (&module.kind, &function.kind) {
            (ExprKind::Literal(Value::Atom(module)), ExprKind::Literal(Value::Atom(function))) => {
                Some(Mfa::new(*module, *function, arguments.len()))
            }
            _ => None,
        };
        Ok(Expr::Call(Box::new(Call {
            module: self.held(module)?,
            function: self.held(function)?,
            arguments: self.parameters(arguments)?,
            known,
            target: Default::default(),
        })))
    }

    fn map(
        &mut self,
        pairs: &[ast::MapPair],
        base: Option<&ast::Expr>,
        place: ast::Place,
    ) -> Resolved<Expr> {
        let exact: Box<[bool]> = pairs.iter().map(|pair| pair.exact).collect();
        // The compiler leaves out a base that is the empty map.
        let empty = ast::Expr {
            kind: ExprKind::Literal(Map::default().into()),
            place,
        };
        let parts = pairs.iter().flat_map(|pair| [&pair.key, &pair.value]);
        Ok(match base.or(exact.contains(&true).then_some(&empty)) {
            Some(base) => Expr::MapUpdate {
                parts: self.parameters(parts.chain([base]))?,
                exact,
            },
            None => Expr::Map(self.parameters(parts)?),
        })
    }

    /// The tail of each cons is evaluated first, and its frame holds it while the head is.
    fn list(&mut self, cells: &[ast::Cell], tail: &ast::Expr) -> Resolved<ExprId> {
        let mut conses = Vec::with_capacity(cells.len());
        for cell in cells {
            let opened = self.open(cell.place);
            self.height += 1;
            conses.push((opened, self.expression(&cell.head)?));
            self.height -= 1;
        }
        let tail = self.expression(tail)?;
        Ok(conses.into_iter().rfold(tail, |tail, (opened, head)| {
            self.close(opened, Expr::Cons { head, tail })
        }))
    }

    fn block(&mut self, statements: &[ast::Statement], body: &ast::Expr) -> Resolved<ExprId> {
        let mut links = Vec::with_capacity(statements.len());
        for ast::Statement {
            variables,
            value,
            place,
        } in statements
        {
            // The compiler gives many a `let` no line, but what it binds is where it starts.
            let enclosing = place.line.or(self.lines.enclosing);
            let opened = self.open(ast::Place {
                line: value.place.line.or(place.line),
                ..*place
            });
            self.lines.enclosing = enclosing;
            let value = self.expression(value)?;
            let variables = variables
                .as_deref()
                .map(|it| self.bind_all(it))
                .transpose()?;
            links.push((opened, variables, value));
        }
        let body = self.expression(body)?;
        Ok(links
            .into_iter()
            .rfold(body, |body, (opened, variables, value)| match variables {
                Some(variables) => self.close(
                    opened,
                    Expr::Let {
                        variables,
                        value,
                        body,
                    },
                ),
                None => self.close(opened, Expr::Seq { first: value, body }),
            }))
    }
}
