//! `?Name`: finding which variables each may use, and turning it into a call that passes them.

use rustc_hash::FxHashSet;

use crate::equiv::trial::Unknown;
use crate::syntax::Span;
use crate::syntax::ast::{self, Expr, ExprKind, PatternKind};
use crate::term::Atom;

/// The free variable that stands for `?name`. No program can spell it.
pub fn stand_in(name: Atom) -> Atom {
    Atom::new(&format!("?{}", name.text()))
}

pub fn is_stand_in(variable: Atom) -> bool {
    variable.text().starts_with('?')
}

/// The metavariables of both sides, in the order of their first occurrences.
pub fn metavariables(trees: [&mut Expr; 2]) -> Vec<Unknown> {
    let mut free = FxHashSet::default();
    let mut occurrences: Vec<(Atom, Vec<Atom>)> = Vec::new();
    for tree in trees {
        walk(tree, |e, scope| match e.kind {
            ExprKind::Variable(name) if !scope.iter().rev().any(|it| *it == name) => {
                free.insert(name);
            }
            ExprKind::Metavariable(name) => occurrences.push((name, scope.to_vec())),
            _ => {}
        });
    }
    let names = distinct(occurrences.iter().map(|it| it.0));
    let unknown = |name: Atom| {
        let scopes = || occurrences.iter().filter(|it| it.0 == name).map(|it| &it.1);
        // A free variable that nothing hides is as good as a constant, and is left out.
        let mut variables = distinct(scopes().flatten().copied());
        variables.retain(|variable| {
            variable.text() != "_"
                && (free.contains(variable) || scopes().all(|it| it.contains(variable)))
        });
        Unknown::Expression { name, variables }
    };
    names.into_iter().map(unknown).collect()
}

fn distinct(names: impl Iterator<Item = Atom>) -> Vec<Atom> {
    let mut seen = FxHashSet::default();
    names.filter(|name| seen.insert(*name)).collect()
}

/// Rewrites each `?Name`. Gives where each was, and the index of its unknown.
pub fn fill(tree: &mut Expr, unknowns: &[Unknown]) -> Vec<(Span, usize)> {
    let mut places = Vec::new();
    walk(tree, |e, _| {
        let place = e.place;
        let variable = |name: Atom| Expr {
            kind: ExprKind::Variable(name),
            place,
        };
        for (index, unknown) in unknowns.iter().enumerate() {
            if let Unknown::Expression { name, variables } = unknown
                && matches!(e.kind, ExprKind::Metavariable(own) if own == *name)
            {
                let arguments = variables.iter().copied().map(variable).collect();
                e.kind = ExprKind::Apply(Box::new(variable(stand_in(*name))), arguments);
                places.push((place.span, index));
            }
        }
    });
    places
}

/// Shows `visit` each variable and metavariable, with the variables that are bound around it.
fn walk(tree: &mut Expr, visit: impl FnMut(&mut Expr, &[Atom])) {
    let scope = Vec::new();
    Walk { scope, visit }.expression(tree);
}

struct Walk<F> {
    scope: Vec<Atom>,
    visit: F,
}

impl<F: FnMut(&mut Expr, &[Atom])> Walk<F> {
    fn all<'e>(&mut self, items: impl IntoIterator<Item = &'e mut Expr>) {
        items.into_iter().for_each(|item| self.expression(item));
    }

    fn under(&mut self, variables: &[ast::Variable], body: &mut Expr) {
        self.scope.extend(variables.iter().map(|it| it.name));
        self.expression(body);
        self.scope.truncate(self.scope.len() - variables.len());
    }

    fn expression(&mut self, e: &mut Expr) {
        let outer = self.scope.len();
        match &mut e.kind {
            ExprKind::Variable(_) | ExprKind::Metavariable(_) => (self.visit)(e, &self.scope),
            ExprKind::Literal(_) | ExprKind::Data(_) | ExprKind::FunctionName(_) => {}
            ExprKind::Record(record) => {
                let values = record.fields.iter_mut().map(|(_, value)| value);
                self.all(values.chain(&mut record.base));
            }
            ExprKind::Fun(fun) => self.under(&fun.parameters, &mut fun.body),
            ExprKind::Values(items) | ExprKind::Tuple(items) | ExprKind::PrimOp(_, items) => {
                self.all(items)
            }
            ExprKind::List(cells, tail) => {
                self.all(cells.iter_mut().map(|it| &mut it.head).chain([&mut **tail]));
            }
            ExprKind::Map { pairs, base } => {
                let parts = pairs.iter_mut().flat_map(|it| [&mut it.key, &mut it.value]);
                self.all(parts.chain(base.as_deref_mut()));
            }
            ExprKind::Binary(segments) => {
                self.all(
                    segments
                        .iter_mut()
                        .flat_map(|it| [&mut it.value, &mut it.size]),
                );
            }
            ExprKind::Block(statements, body) => {
                for statement in statements {
                    self.expression(&mut statement.value);
                    (self.scope).extend(statement.variables.iter().flatten().map(|it| it.name));
                }
                self.expression(body);
            }
            ExprKind::LetRec(definitions, body) => {
                for ast::Definition { fun, .. } in definitions {
                    self.under(&fun.parameters, &mut fun.body);
                }
                self.expression(body);
            }
            ExprKind::Case(subject, clauses) => {
                self.expression(subject);
                self.clauses(clauses);
            }
            ExprKind::Apply(function, arguments) => {
                self.all([&mut **function].into_iter().chain(arguments));
            }
            ExprKind::Call {
                module,
                function,
                arguments,
            } => {
                self.all([&mut **module, function].into_iter().chain(arguments));
            }
            ExprKind::Try {
                body,
                variables,
                on_value,
                catch_variables,
                on_exception,
            } => {
                self.expression(body);
                self.under(variables, on_value);
                self.under(catch_variables, on_exception);
            }
            ExprKind::Catch(body) => self.expression(body),
            ExprKind::Receive {
                clauses,
                timeout,
                on_timeout,
            } => {
                self.clauses(clauses);
                self.all([&mut **timeout, on_timeout]);
            }
        }
        self.scope.truncate(outer);
    }

    fn clauses(&mut self, clauses: &mut [ast::Clause]) {
        for clause in clauses {
            let mut bound = Vec::new();
            for pattern in &mut clause.patterns {
                self.pattern(pattern, &mut bound);
            }
            self.under(&bound, &mut clause.guard);
            self.under(&bound, &mut clause.body);
        }
    }

    fn pattern(&mut self, pattern: &mut ast::Pattern, bound: &mut Vec<ast::Variable>) {
        let span = pattern.span;
        match &mut pattern.kind {
            PatternKind::Literal(_) => {}
            &mut PatternKind::Variable(name) => bound.push(ast::Variable { name, span }),
            PatternKind::Alias(variable, inner) => {
                bound.push(*variable);
                self.pattern(inner, bound);
            }
            PatternKind::Tuple(items) => items.iter_mut().for_each(|it| self.pattern(it, bound)),
            PatternKind::List(heads, tail) => {
                let all = heads.iter_mut().chain([&mut **tail]);
                all.for_each(|it| self.pattern(it, bound));
            }
            PatternKind::Map(pairs) => {
                for (key, value) in pairs {
                    self.expression(key);
                    self.pattern(value, bound);
                }
            }
            PatternKind::Record(_, fields) => {
                (fields.iter_mut()).for_each(|(_, it)| self.pattern(it, bound));
            }
            PatternKind::Binary(segments) => {
                (segments.iter_mut()).for_each(|it| self.pattern(&mut it.value, bound));
            }
        }
    }
}
