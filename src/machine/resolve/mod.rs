//! From the syntax tree to code: each name gets its slot, or is reported as unbound.

mod expression;
mod function;
mod lines;
mod names;
mod pattern;
mod receive;
mod records;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use self::lines::Lines;
use self::names::Names;
use super::code::{Expr, FunctionKind, Node};
use super::stride::Plan;
use super::{ExprId, Module, Name, OpenExpression, Program, TextId, stride};
use crate::builtins::ModuleInfo;
use crate::syntax::{Diagnostic, Span, ast};
use crate::term::{Atom, FunId, Mfa};

// The tree may nest to the parser's limit on a thread with a small stack.
const RED_ZONE: usize = 128 * 1024;
const STACK_GROWTH: usize = 16 * RED_ZONE;

type Resolved<T> = Result<T, Diagnostic>;

impl Program {
    /// Adds a module that was parsed from `text`.
    pub fn add_module(&mut self, text: TextId, module: &ast::Module) -> Resolved<&Module> {
        let module = self.resolving(text, Some(module.name), |resolver| resolver.module(module))?;
        Ok(self.modules.push_mut(module))
    }

    /// Adds an expression that was parsed from `text`. It may have free names.
    pub fn add_open(&mut self, text: TextId, e: &ast::Expr) -> Resolved<OpenExpression> {
        self.resolving(text, None, |resolver| resolver.bare_expression(e, true))
    }

    /// Adds an expression that was parsed from `text`. A free name is an error.
    pub fn add_closed(&mut self, text: TextId, e: &ast::Expr) -> Resolved<OpenExpression> {
        self.resolving(text, None, |resolver| resolver.bare_expression(e, false))
    }

    /// After an error no code is left behind.
    fn resolving<T>(
        &mut self,
        text: TextId,
        module: Option<Atom>,
        work: impl FnOnce(&mut Resolver<'_>) -> Resolved<T>,
    ) -> Resolved<T> {
        let (nodes, functions) = (self.nodes.len(), self.functions.len());
        let result = work(&mut Resolver {
            lines: Lines::new(self.text(text).erlang.is_some()),
            program: self,
            text,
            file: None,
            module,
            first_function: functions,
            names: Names::default(),
            function: FunId(0),
            outermost: None,
            inner_functions: 0,
            height: 0,
            in_guard: false,
        });
        if result.is_err() {
            self.nodes.truncate(nodes);
            self.plans.truncate(nodes);
            self.folded.retain(|it| it.root.index() < nodes);
            self.segment_numbers.retain(|e, _| e.index() < nodes);
            self.functions.truncate(functions);
        }
        result
    }
}

struct Resolver<'p> {
    program: &'p mut Program,
    text: TextId,
    /// The file that the code comes from, if it is not the module's own.
    file: Option<Rc<str>>,
    module: Option<Atom>,
    first_function: usize,
    names: Names,
    lines: Lines,
    function: FunId,
    /// The module's function that is being resolved, and how many it has been seen to contain.
    outermost: Option<Mfa>,
    inner_functions: u32,
    /// How many slots are in use.
    height: u32,
    in_guard: bool,
}

/// What is known of a node before its subexpressions are resolved.
struct Opened {
    height: u32,
    scope: Option<super::code::BindingId>,
    span: Span,
    line: lines::Line,
}

impl Resolver<'_> {
    fn module(&mut self, module: &ast::Module) -> Resolved<Module> {
        let functions = self.declare_module_functions(module)?;
        let names = module
            .definitions
            .iter()
            .map(|it| (it.name.name, it.name.arity));
        let by_name: FxHashMap<_, _> = names.zip(functions.iter().copied()).collect();
        if let Some(missing) = module
            .exports
            .iter()
            .find(|it| !by_name.contains_key(&(it.name, it.arity)))
        {
            let name = Name::Function(missing.name, missing.arity);
            return Err(Diagnostic::new(
                missing.span,
                format!("{name} is exported but not defined"),
            ));
        }
        let mut stubs = Vec::new();
        let (own, mut texts) = (self.text, FxHashMap::default());
        for (definition, &id) in module.definitions.iter().zip(&functions) {
            let text = definition.file.as_ref().map_or(own, |file| {
                *texts.entry(file).or_insert_with(|| self.part(own, file))
            });
            self.enter_file(id, text, definition.file.clone());
            let name = self.program.function(id).info.name;
            (self.outermost, self.inner_functions) = (Some(name), 0);
            let forwarder = function::forwarder_for_stub(name, &definition.fun);
            stubs.extend(forwarder.is_some().then_some(id));
            self.define([(id, forwarder.as_ref().unwrap_or(&definition.fun))])?;
        }
        let info = ModuleInfo {
            name: module.name,
            exports: module
                .exports
                .iter()
                .map(|it| (it.name, it.arity))
                .collect(),
            attributes: (module.attributes.iter())
                .filter(|(key, _)| !records::is_about_records(*key))
                .cloned()
                .collect(),
            records: records::declared_in(module)?,
        };
        let on_load = self.on_load(module, &by_name);
        Ok(Module {
            on_load,
            info,
            text: own,
            functions,
            by_name,
            stubs,
        })
    }

    /// A text for the functions from another file. Core Erlang by itself has only its own lines.
    fn part(&mut self, own: TextId, file: &str) -> TextId {
        match self.program.text(own) {
            text if text.erlang.is_some() => self.program.add_text(text.part(file)),
            _ => own,
        }
    }

    /// Goes on with a module's function, and the file that it comes from.
    fn enter_file(&mut self, id: FunId, text: TextId, file: Option<Rc<str>>) {
        let function = &mut self.program.functions[id.0 as usize];
        (function.text, function.file) = (text, file.clone());
        (self.text, self.file) = (text, file);
        self.lines = Lines::new(self.program.text(text).erlang.is_some());
    }

    /// One that loads a NIF library is left out: what the library has ends the run when it is called.
    fn on_load(
        &self,
        module: &ast::Module,
        by_name: &FxHashMap<(Atom, usize), FunId>,
    ) -> Option<FunId> {
        let (_, named) = (module.attributes.iter()).find(|(key, _)| key.text() == "on_load")?;
        let name = named.iter().next()?.as_tuple()?.first()?.as_atom()?;
        let load_nif = Mfa::new(Atom::new("erlang"), Atom::new("load_nif"), 2);
        let own = (self.program.nodes.iter().rev())
            .take_while(|node| node.function.0 as usize >= self.first_function);
        let mut calls = own.filter_map(|node| match &node.expr {
            Expr::Call(call) => call.known,
            _ => None,
        });
        let is_native = calls.any(|it| it == load_nif);
        by_name.get(&(name, 0)).copied().filter(|_| !is_native)
    }

    fn bare_expression(&mut self, e: &ast::Expr, open: bool) -> Resolved<OpenExpression> {
        self.names.allow_free(open);
        let function = self.declare(FunctionKind::Expression, 0);
        self.define_bodies([(function, &[][..], e, e.place)])?;
        Ok(OpenExpression {
            function,
            free: self.names.free(),
        })
    }

    fn open(&mut self, place: ast::Place) -> Opened {
        let line = self.lines.reach(place, &self.program.text(self.text).core);
        Opened {
            height: self.height,
            scope: self.names.innermost(),
            span: place.span,
            line,
        }
    }

    fn close(&mut self, opened: Opened, expr: Expr) -> ExprId {
        let plan = stride::plan(self.program, &expr);
        self.close_as(opened, expr, plan)
    }

    fn close_as(&mut self, opened: Opened, expr: Expr, plan: Plan) -> ExprId {
        let id = ExprId(self.program.nodes.len() as u32);
        self.program.plans.push(plan);
        self.program.nodes.push(Node {
            expr,
            height: opened.height,
            scope: opened.scope,
            function: self.function,
            span: opened.span,
            line: opened.line.shown,
            opens_line: opened.line.is_new,
            erlang_line: opened.line.erlang,
            trace_entry: Default::default(),
        });
        id
    }

    /// Does `work`, and then forgets the slots that it took, the names that it bound and the lines
    /// that it was inside.
    fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> Resolved<T>) -> Resolved<T> {
        let (height, names, enclosing) = (self.height, self.names.mark(), self.lines.enclosing);
        let result = stacker::maybe_grow(RED_ZONE, STACK_GROWTH, || work(self));
        self.height = height;
        self.names.forget_since(names);
        self.lines.enclosing = enclosing;
        result
    }

    /// As `scoped`, for one of several ways on, none of which runs after another.
    fn branch<T>(&mut self, work: impl FnOnce(&mut Self) -> Resolved<T>) -> Resolved<T> {
        let latest = self.lines.latest;
        let result = self.scoped(work);
        self.lines.latest = latest;
        result
    }
}
