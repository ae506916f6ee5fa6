//! Step 0: a bare expression, or a call of the function that the user chose.

use std::fmt;

use anyhow::{Result, bail};

use super::escript::is_escript;
use super::{Workspace, diagnosed};
use crate::builtins::World;
use crate::machine::{Machine, Module, Name, OpenExpression, Program, Target, TextId};
use crate::suggest::nearest;
use crate::syntax::ast::{self, ExprKind};
use crate::syntax::{Diagnostic, Origin, Source, Span, Text, typed};
use crate::term::{Atom, FunId, Mfa, Value, elixir};

/// How many functions a message lists.
const MAX_LISTED: usize = 40;

pub struct Entry {
    pub start: Machine,
    pub function: Option<FunId>,
    /// What it evaluates, with the values of its free names.
    pub expression: (OpenExpression, Vec<Value>),
}

/// A module has no `main`, and no call was given.
#[derive(Clone, Debug)]
pub struct NoEntry {
    pub module: Atom,
    /// The exported ones first.
    pub functions: Vec<Mfa>,
}

impl fmt::Display for NoEntry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let module = spelled(self.module);
        let Some(first) = self.functions.first() else {
            return write!(f, "the module {module} has no function to run");
        };
        let arguments = vec!["…"; first.arity].join(", ");
        write!(
            f,
            "the module {module} has no main/0 or main/1: say what to run, as in --call '{}({arguments})'\n{}",
            bare(first.function),
            listing(&self.functions)
        )
    }
}

impl std::error::Error for NoEntry {}

/// A bare expression, which may name the functions of the first module.
pub fn expression(
    workspace: &mut Workspace,
    module: Option<Atom>,
    text: TextId,
    e: &ast::Expr,
) -> Result<Entry> {
    let open = match module {
        Some(_) => workspace.program_mut().add_open(text, e),
        None => workspace.program_mut().add_closed(text, e),
    };
    let open = open.map_err(|it| workspace.diagnosed(text, &it))?;
    let (program, module) = (
        workspace.program(),
        module.and_then(|it| workspace.module(it)),
    );
    let closure = |&(name, span): &(Name, Span)| {
        let function = match (name, module) {
            (Name::Function(name, arity), Some(module)) => module.function(name, arity),
            _ => None,
        };
        let unbound = || workspace.diagnosed(text, &Diagnostic::new(span, name.unbound()));
        function
            .map(|id| program.module_closure(id))
            .ok_or_else(unbound)
    };
    let closures: Vec<_> = open.free.iter().map(closure).collect::<Result<_>>()?;
    Ok(Entry {
        start: Machine::new(program, &open, closures.clone(), World::default()),
        function: None,
        expression: (open, closures),
    })
}

/// `main()`, or else `main([])`. An escript prefers the second.
pub fn main(workspace: &mut Workspace, name: Option<Atom>) -> Result<Entry> {
    let Some(module) = name.and_then(|name| workspace.module(name)) else {
        bail!("no program was given: name a file, or give an expression with -e");
    };
    let has_main = |arity| module.function(Atom::new("main"), arity).is_some();
    let source = workspace.program().text(module.text).shown();
    match (has_main(0), has_main(1)) {
        (_, true) if is_escript(&source.name, source.text.as_bytes()) => {
            call(workspace, name, "main([])")
        }
        (true, _) => call(workspace, name, "main()"),
        (_, true) => call(workspace, name, "main([])"),
        _ => bail!(NoEntry {
            module: module.info.name,
            functions: functions_of(workspace.program(), module),
        }),
    }
}

/// `f(Args)` becomes an `apply`, and a function of another module a `call`.
pub fn call(workspace: &mut Workspace, first: Option<Atom>, text: &str) -> Result<Entry> {
    let source = Source::new("--call", text);
    let call = typed::parse_call(text).map_err(|it| diagnosed(&it, &source))?;
    let Some(module) = call.module.or(first) else {
        bail!("--call names no module, and no file gives one: write m:{text}");
    };
    let wanted = Mfa::new(module, call.function, call.arguments.len());
    let span = Span::from(0..text.len());
    let at = |kind| ast::Expr {
        kind,
        place: ast::Place { span, line: None },
    };
    let literal = |value| at(ExprKind::Literal(value));
    let arguments = call.arguments;
    let (function, kind) = match workspace.module(module).filter(|_| first == Some(module)) {
        Some(own) => {
            let Some(function) = own.function(wanted.function, wanted.arity) else {
                bail!(not_found(workspace, wanted));
            };
            let name = ExprKind::FunctionName(ast::FunctionName {
                name: wanted.function,
                arity: wanted.arity,
                span,
            });
            (
                Some(function),
                ExprKind::Apply(Box::new(at(name)), arguments),
            )
        }
        None => {
            let function = match workspace.target(wanted) {
                Target::Function(function) => Some(function),
                Target::Undefined => bail!(not_found(workspace, wanted)),
                Target::Native(_) | Target::Above(_) | Target::Unsupported(_) => None,
            };
            let kind = ExprKind::Call {
                module: Box::new(literal(module.into())),
                function: Box::new(literal(wanted.function.into())),
                arguments,
            };
            (function, kind)
        }
    };
    let text = workspace.program_mut().add_text(Text {
        core: source,
        erlang: None,
        origin: Origin::Command,
    });
    let mut e = at(kind);
    if first == Some(module) && workspace.program().on_load(module).is_some() {
        // An `apply` does not load a module, as any `call` of it does.
        let [code, load, module] = [Atom::new("erlang"), Atom::new("get_module_info"), module];
        let value = at(ExprKind::Call {
            module: Box::new(literal(code.into())),
            function: Box::new(literal(load.into())),
            arguments: vec![literal(module.into()), literal(Value::atom("module"))],
        });
        let (variables, place) = (None, value.place);
        let loading = ast::Statement {
            variables,
            value,
            place,
        };
        e = at(ExprKind::Block(vec![loading], Box::new(e)));
    }
    Ok(Entry {
        function,
        ..expression(workspace, first, text, &e)?
    })
}

/// A call with arguments that the user did not type.
pub fn apply(
    workspace: &mut Workspace,
    module: Atom,
    function: Atom,
    arguments: Vec<Value>,
) -> Result<Entry> {
    let wanted = Mfa::new(module, function, arguments.len());
    let id = match workspace.target(wanted) {
        Target::Function(id) => id,
        Target::Unsupported(why) => bail!(why),
        _ => bail!("{wanted} does not exist"),
    };
    let words = format!(
        "{module}:{function}({})",
        if arguments.is_empty() { "" } else { "..." }
    );
    let span = Span::from(0..words.len());
    let at = |kind| ast::Expr {
        kind,
        place: ast::Place { span, line: None },
    };
    let literal = |value| at(ExprKind::Literal(value));
    let e = at(ExprKind::Call {
        module: Box::new(literal(module.into())),
        function: Box::new(literal(function.into())),
        arguments: arguments.into_iter().map(literal).collect(),
    });
    let text = workspace.program_mut().add_text(Text {
        core: Source::new("--test", words),
        erlang: None,
        origin: Origin::Command,
    });
    Ok(Entry {
        function: Some(id),
        ..expression(workspace, None, text, &e)?
    })
}

/// Says whether the module, the name or the number of arguments is wrong.
fn not_found(workspace: &Workspace, wanted: Mfa) -> String {
    let program = workspace.program();
    let Mfa {
        module,
        function,
        arity,
    } = wanted;
    let Some(loaded) = program.modules().iter().find(|it| it.info.name == module) else {
        return format!(
            "{wanted} does not exist: name its module's file, or its folder with --path"
        );
    };
    if loaded.function(function, arity).is_some() {
        return format!("{wanted} is not exported: name its module's file first to call it");
    }
    let functions = functions_of(program, loaded);
    let namesakes = functions.iter().filter(|it| it.function == function);
    let arities: Vec<_> = namesakes.map(|it| it.arity.to_string()).collect();
    let (module, function) = (spelled(module), bare(function));
    let missing = format!("the module {module} has no function {function}/{arity}");
    if !arities.is_empty() {
        let (arities, plural) = (
            arities.join(" or "),
            if arities == ["1"] { "" } else { "s" },
        );
        return format!("{missing}: {function} takes {arities} argument{plural}, not {arity}");
    }
    match nearest(wanted.function.text(), functions.iter(), |it| {
        it.function.text()
    }) {
        Some(near) => format!(
            "{missing}: did you mean {}/{}?",
            bare(near.function),
            near.arity
        ),
        None => format!("{missing}\n{}", listing(&functions)),
    }
}

/// The functions that the user wrote, the exported ones first.
fn functions_of(program: &Program, module: &Module) -> Vec<Mfa> {
    let names = module
        .functions
        .iter()
        .map(|&id| program.function(id).info.name);
    let is_generated = |it: &Mfa| {
        [
            "module_info",
            "__info__",
            "__struct__",
            elixir::SCRIPT_FUNCTION,
        ]
        .contains(&it.function.text())
    };
    let mut functions: Vec<_> = names.filter(|it| !is_generated(it)).collect();
    functions.sort_by_cached_key(|it| !module.info.exports.contains(&(it.function, it.arity)));
    functions
}

fn listing(functions: &[Mfa]) -> String {
    let name = |it: &Mfa| format!("{}/{}", bare(it.function), it.arity);
    let mut names: Vec<_> = functions.iter().take(MAX_LISTED).map(name).collect();
    if functions.len() > MAX_LISTED {
        names.push(format!("and {} more", functions.len() - MAX_LISTED));
    }
    format!("its functions: {}", names.join(", "))
}

fn spelled(module: Atom) -> String {
    match elixir::is_spoken() {
        true => elixir::atom(module.text()),
        false => module.to_string(),
    }
}

fn bare(function: Atom) -> String {
    match elixir::is_spoken() {
        true => elixir::function_name(None, function.text()),
        false => function.to_string(),
    }
}
