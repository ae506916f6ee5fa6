//! Funs, definitions and closures.

use std::ops::Range;

use super::doc::Break;
use super::scope::Scope;
use super::writer::{AT_ONCE, NESTED, Writer};
use super::{Dialect, Style};
use crate::machine::code::{Expr, Function, FunctionKind};
use crate::machine::{ExprId, Name};
use crate::term::{Atom, FunId, Mfa, Value};

/// Up to this many variables are shown or elided together.
const FEW: usize = 4;

impl<'p> Writer<'p> {
    pub fn variables(&mut self, names: &'p [Atom]) {
        let write = |out: &mut Self, name: &Atom| out.name(Name::Variable(*name));
        if names.is_empty() || names.len() > FEW {
            return self.sequence(AT_ONCE, names.iter().peekable(), Self::comma, write);
        }
        self.small(move |out| {
            write(out, &names[0]);
            for name in &names[1..] {
                out.comma();
                write(out, name);
            }
        });
    }

    /// `fun (xs) -> e`, given the scope of its body.
    pub fn fun(&mut self, function: &'p Function, inside: &Scope<'p>) {
        self.group(0, |out| {
            out.fun_head(function);
            out.expr(function.body, inside);
        });
    }

    fn fun_head(&mut self, function: &'p Function) {
        self.keyword("fun ");
        self.brackets(["(", ")"], |out| out.variables(&function.parameters));
        self.punctuation(" ->");
        self.gap(Break::LINE.indented());
    }

    /// `'f'/1 = fun (xs) -> e`, given the scope of its body.
    pub fn definition(&mut self, id: FunId, inside: &Scope<'p>) {
        let function = self.notation.program.function(id);
        self.group(0, |out| {
            if function.name().is_some() {
                out.function_name(function);
                out.punctuation(" = ");
            }
            out.fun_head(function);
            out.expr(function.body, inside);
        });
    }

    pub fn definitions_of(&mut self, letrec: ExprId, scope: &Scope<'p>) {
        let program = self.notation.program;
        if let Expr::LetRec { group, .. } = program.expr(letrec)
            && !group.is_empty()
        {
            let inside = scope.inside(program.function(FunId(group.start)));
            self.definitions(group.clone(), inside);
        }
    }

    fn definitions(&mut self, group: Range<u32>, inside: Scope<'p>) {
        let separate = |out: &mut Self| out.semicolon(Break::LINE);
        let write = move |out: &mut Self, id| out.definition(FunId(id), &inside);
        self.group(0, |out| {
            out.sequence(NESTED, group.peekable(), separate, write);
        });
    }

    pub fn letrec(&mut self, definitions: impl FnOnce(&mut Self), body: impl FnOnce(&mut Self)) {
        self.group(0, |out| {
            out.keyword("letrec");
            out.gap(Break::FILL.indented());
            definitions(out);
            out.gap(Break::LINE);
            out.keyword("in ");
            body(out);
        });
    }

    fn function_name(&mut self, function: &Function) {
        let Mfa { arity, .. } = function.info.name;
        let name = function.name().unwrap_or(function.info.name.function);
        self.name(Name::Function(name, arity));
    }

    pub fn closure(&mut self, id: FunId, captured: &'p [Value]) {
        let function = self.notation.program.function(id);
        let inside = Scope::of_closure(captured);
        match (&function.kind, self.notation.dialect) {
            (FunctionKind::Module(_), Dialect::Erlang) => self.external_fun(function.info.name),
            (FunctionKind::Module(_), Dialect::Source) if self.is_exported(function.info.name) => {
                self.external_fun(function.info.name);
            }
            (FunctionKind::Module(_), _) => self.function_name(function),
            (_, Dialect::Erlang) => self.opaque_fun(function),
            (FunctionKind::LetRec { group, .. }, Dialect::Source) => self.letrec(
                |out| out.definitions(group.clone(), inside),
                |out| out.function_name(function),
            ),
            (_, Dialect::Source) => self.defer(AT_ONCE, move |out| out.fun(function, &inside)),
            (FunctionKind::LetRec { .. }, Dialect::Paper) if !self.notation.unfold => {
                self.keyword("clos");
                self.brackets(["(", ")"], |out| out.function_name(function));
            }
            (_, Dialect::Paper) => self.unfolded(function, inside),
        }
    }

    /// `clos(ext, xs, e)`
    fn unfolded(&mut self, function: &'p Function, inside: Scope<'p>) {
        self.group(2, |out| {
            out.keyword("clos");
            out.punctuation("(");
            match &function.kind {
                FunctionKind::LetRec { group, .. } => {
                    out.brackets(["[", "]"], |out| {
                        out.definitions(group.clone(), inside.clone());
                    });
                }
                _ => out.punctuation("∅"),
            }
            out.comma();
            out.brackets(["[", "]"], |out| out.variables(&function.parameters));
            out.comma();
            // The body may be just a name for another closure, and so on without bound.
            out.defer(NESTED, move |out| out.open_expr(function.body, &inside));
            out.punctuation(")");
        });
    }

    fn is_exported(&self, mfa: Mfa) -> bool {
        let modules = self.notation.program.modules().iter();
        modules
            .filter(|module| module.info.name == mfa.module)
            .any(|module| module.info.exports.contains(&(mfa.function, mfa.arity)))
    }

    pub fn external_fun(&mut self, mfa: Mfa) {
        self.keyword("fun ");
        self.atom(Style::FunctionName, mfa.module);
        self.punctuation(":");
        self.name(Name::Function(mfa.function, mfa.arity));
    }

    /// Erlang cannot spell a closure, so this says where its `fun` is.
    fn opaque_fun(&mut self, function: &Function) {
        let line = self.notation.program.node(function.body).line;
        let module = function.traced_as.map(|mfa| format!("{} ", mfa.module));
        let (module, arity) = (module.unwrap_or_default(), function.info.name.arity);
        let text = format!("#Fun<{module}line {line}, arity {arity}>");
        self.text(Style::FunctionName, text);
    }
}
