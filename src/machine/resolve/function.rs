//! Functions: those of a module, of a `letrec`, and anonymous ones.

use std::ops::Range;
use std::rc::Rc;

use super::names::check_distinct;
use super::{Resolved, Resolver};
use crate::machine::code::{Expr, Function, FunctionKind, Location, Reference};
use crate::machine::{ExprId, Name};
use crate::syntax::{Diagnostic, ast};
use crate::term::{Atom, FunId, FunInfo, Mfa, Value, atom};

/// A function's parameters, its body, and its place.
type Body<'a> = (FunId, &'a [ast::Variable], &'a ast::Expr, ast::Place);

impl Resolver<'_> {
    pub(super) fn declare_module_functions(
        &mut self,
        module: &ast::Module,
    ) -> Resolved<Vec<FunId>> {
        check_definitions(&module.definitions)?;
        let declare = |ast::Definition { name, .. }: &ast::Definition| {
            let mfa = Mfa::new(module.name, name.name, name.arity);
            let id = self.declare_as(mfa, Some(mfa), FunctionKind::Anonymous);
            let function = &mut self.program.functions[id.0 as usize];
            function.kind = FunctionKind::Module(function.closure(Box::default()));
            self.bind(
                Name::Function(name.name, name.arity),
                Reference::ModuleFunction(id),
            );
            id
        };
        Ok(module.definitions.iter().map(declare).collect())
    }

    pub(super) fn anonymous(&mut self, fun: &ast::Fun) -> Resolved<Expr> {
        let id = self.declare(FunctionKind::Anonymous, fun.parameters.len());
        self.define([(id, fun)])?;
        Ok(Expr::Fun(id))
    }

    pub(super) fn letrec(
        &mut self,
        definitions: &[ast::Definition],
        body: &ast::Expr,
    ) -> Resolved<Expr> {
        check_definitions(definitions)?;
        let first = self.program.functions.len() as u32;
        let group = first..first + definitions.len() as u32;
        for ast::Definition { name, .. } in definitions {
            let kind = FunctionKind::LetRec {
                name: name.name,
                group: group.clone(),
            };
            self.declare(kind, name.arity);
        }
        self.define(
            group
                .clone()
                .map(FunId)
                .zip(definitions.iter().map(|it| &it.fun)),
        )?;
        self.bind_group(group.clone(), self.height);
        self.height += 1;
        Ok(Expr::LetRec {
            group,
            body: self.expression(body)?,
        })
    }

    fn bind_group(&mut self, group: Range<u32>, slot: u32) {
        for id in group.map(FunId) {
            let function = self.program.function(id);
            if let Some(name) = function.name() {
                let name = Name::Function(name, function.info.name.arity);
                self.bind(name, Reference::Sibling(id, Location::Slot(slot)));
            }
        }
    }

    /// Makes room for a function that is not one of a module's own, and names it as the BEAM would.
    pub(super) fn declare(&mut self, kind: FunctionKind, arity: usize) -> FunId {
        let own = match kind {
            FunctionKind::LetRec { name, .. } => format!("{}/{arity}", name.text()),
            _ => "fun".to_owned(),
        };
        let outer = self
            .outermost
            .map(|mfa| format!("-{}/{}", mfa.function.text(), mfa.arity));
        let name = format!(
            "{}-{own}-{}-",
            outer.unwrap_or_default(),
            self.inner_functions
        );
        let module = self.module.unwrap_or_else(|| Atom::new("expression"));
        let mfa = Mfa::new(module, Atom::new(&name), arity);
        // The compiler's jump labels are functions here, but part of their host on the BEAM.
        if own.starts_with("label^") || own.starts_with("recv$^") || own.starts_with("maybe_else") {
            let host = self.program.function(self.function).traced_as;
            return self.declare_as(mfa, host, kind);
        }
        self.inner_functions += 1;
        self.declare_as(mfa, self.module.map(|_| mfa), kind)
    }

    fn declare_as(&mut self, name: Mfa, traced_as: Option<Mfa>, kind: FunctionKind) -> FunId {
        let id = FunId(self.program.functions.len() as u32);
        let index = id.0 - self.first_function as u32;
        self.program.functions.push(Function {
            info: Rc::new(FunInfo { id, name, index }),
            kind,
            parameters: Box::default(),
            body: ExprId(0),
            captures: Rc::default(),
            free: Rc::default(),
            traced_as,
            text: self.text,
            file: self.file.clone(),
        });
        id
    }

    /// Resolves functions that capture together.
    pub(super) fn define<'a>(
        &mut self,
        funs: impl IntoIterator<Item = (FunId, &'a ast::Fun)>,
    ) -> Resolved<()> {
        self.define_bodies(
            funs.into_iter()
                .map(|(id, fun)| (id, &fun.parameters[..], &*fun.body, fun.place)),
        )
    }

    pub(super) fn define_bodies<'a>(
        &mut self,
        bodies: impl IntoIterator<Item = Body<'a>>,
    ) -> Resolved<()> {
        let bodies: Vec<_> = bodies.into_iter().collect();
        let outer = (self.function, std::mem::take(&mut self.in_guard));
        self.names.enter_function();
        self.scoped(|resolver| {
            if let Some(&(first, ..)) = bodies.first()
                && let FunctionKind::LetRec { group, .. } = &resolver.program.function(first).kind
            {
                resolver.bind_group(group.clone(), 0);
            }
            bodies
                .iter()
                .try_for_each(|&body| resolver.branch(|resolver| resolver.body(body)))
        })?;
        let captures = self.names.leave_function();
        for (id, ..) in bodies {
            let function = &mut self.program.functions[id.0 as usize];
            function.captures = captures.locations.clone();
            function.free = captures.names.clone();
        }
        (self.function, self.in_guard) = outer;
        Ok(())
    }

    fn body(&mut self, (id, parameters, body, place): Body<'_>) -> Resolved<()> {
        (self.function, self.height) = (id, 1);
        self.lines.enter(place);
        self.lines.latest = None;
        let parameters = self.bind_all(parameters)?;
        let body = match &body.kind {
            // In Erlang this `case` is the function's heads, so the chosen clause opens the line.
            ast::ExprKind::Case(subject, clauses)
                if self.lines.shows_erlang && only_variables(subject) =>
            {
                self.heads(body.place, subject, clauses)?
            }
            _ => self.expression(body)?,
        };
        let function = &mut self.program.functions[id.0 as usize];
        (function.parameters, function.body) = (parameters, body);
        Ok(())
    }

    fn heads(
        &mut self,
        place: ast::Place,
        subject: &ast::Expr,
        clauses: &[ast::Clause],
    ) -> Resolved<ExprId> {
        let mut opened = self.open(place);
        opened.line.is_new = false;
        let subject = self.expression(subject)?;
        self.lines.latest = None;
        let clauses = self.clauses(clauses)?;
        Ok(self.close(opened, Expr::Case { subject, clauses }))
    }
}

fn only_variables(e: &ast::Expr) -> bool {
    match &e.kind {
        ast::ExprKind::Values(items) => items
            .iter()
            .all(|it| matches!(it.kind, ast::ExprKind::Variable(_))),
        kind => matches!(kind, ast::ExprKind::Variable(_)),
    }
}

fn check_definitions(definitions: &[ast::Definition]) -> Resolved<()> {
    let name = |it: &ast::Definition| Name::Function(it.name.name, it.name.arity);
    if let Some(wrong) = definitions
        .iter()
        .find(|it| it.name.arity != it.fun.parameters.len())
    {
        let count = wrong.fun.parameters.len();
        let plural = if count == 1 { "" } else { "s" };
        let message = format!(
            "{} is defined by a fun of {count} parameter{plural}",
            name(wrong)
        );
        return Err(Diagnostic::new(wrong.name.span, message));
    }
    check_distinct(definitions.iter().map(|it| (name(it), it.name.span)))
}

/// A function that is native in OTP is defined as a call of `erlang:nif_error`. In its place goes a
/// call of itself from outside, so that a local call too reaches the built-in.
pub(super) fn forwarder_for_stub(mfa: Mfa, fun: &ast::Fun) -> Option<ast::Fun> {
    if !is_stub(&fun.body) {
        return None;
    }
    let at = |kind| ast::Expr {
        kind,
        place: fun.body.place,
    };
    let literal = |atom: Atom| Box::new(at(ast::ExprKind::Literal(atom.into())));
    let call = ast::ExprKind::Call {
        module: literal(mfa.module),
        function: literal(mfa.function),
        arguments: fun
            .parameters
            .iter()
            .map(|it| at(ast::ExprKind::Variable(it.name)))
            .collect(),
    };
    Some(ast::Fun {
        parameters: fun.parameters.clone(),
        body: Box::new(at(call)),
        place: fun.place,
    })
}

fn is_stub(mut body: &ast::Expr) -> bool {
    let is = |e: &ast::Expr, text| matches!(&e.kind, ast::ExprKind::Literal(Value::Atom(it)) if it.text() == text);
    loop {
        body = match &body.kind {
            ast::ExprKind::Call {
                module, function, ..
            } => {
                return is(module, atom::ERLANG.text()) && is(function, "nif_error");
            }
            // That is how `crypto` says it.
            ast::ExprKind::Apply(function, _) => {
                return matches!(function.kind, ast::ExprKind::FunctionName(it) if it.name.text() == "nif_stub_error");
            }
            // Unoptimised code has the function's one head, and a clause for when that fails.
            ast::ExprKind::Case(_, clauses) if (1..=2).contains(&clauses.len()) => &clauses[0].body,
            ast::ExprKind::Block(_, rest) => rest,
            _ => return false,
        };
    }
}
