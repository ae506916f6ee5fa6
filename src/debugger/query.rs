//! Expressions that the user types, evaluated beside the run with the variables of one of its steps.

use std::sync::atomic::AtomicBool;

use anyhow::{Result, bail};

use super::Pulse;
use super::breakpoint::Occasion;
use super::recording::{Interrupted, Monitor, Progress};
use crate::builtins;
use crate::load::{Workspace, diagnosed};
use crate::machine::code::Expr;
use crate::machine::{
    Activation, ExprId, Limits, Name, OpenExpression, Outcome, Program, Redex, Watch,
};
use crate::node::{self, Node};
use crate::suggest::did_you_mean;
use crate::syntax::ast::{self, ExprKind};
use crate::syntax::{self, Diagnostic, Source, typed};
use crate::term::{Atom, Fun, Mfa, Value, atom, elixir};

pub const MAX_PRINT_STEPS: u64 = 50_000_000;
const MAX_CONDITION_STEPS: u64 = 100_000;
/// How far to look for the clause that a function's arguments choose.
const MAX_HEAD_STEPS: usize = 10_000;
/// The variable that a `break raise` pattern is matched with. No source can spell it.
const RAISED: &str = "raised reason";

/// An expression in Erlang, Elixir or Core Erlang, compiled once.
pub struct Query(OpenExpression);

/// Where variables are read.
#[derive(Clone, Copy)]
pub struct Scope<'m> {
    pub machine: &'m Node,
    /// The depth of a frame, to read the variables around its hole and not those of the redex.
    pub frame: Option<usize>,
}

impl Query {
    pub fn expression(workspace: &mut Workspace, text: &str) -> Result<Self> {
        Self::compile(workspace, text.to_owned(), parse)
    }

    /// Whether the reason of the exception matches a pattern, whose variables a condition may use.
    pub fn reason(
        workspace: &mut Workspace,
        pattern: &str,
        condition: Option<&str>,
    ) -> Result<Self> {
        let alone = Source::new("command", pattern);
        let patterns = typed::parse_patterns(pattern, condition.is_some());
        let patterns = patterns.map_err(|it| diagnosed(&it, &alone))?;
        let condition = condition.unwrap_or("true");
        Self::compile(
            workspace,
            format!("{pattern} if {condition}"),
            |program, whole| {
                // Blanks stand for the pattern, so that places are counted in the whole text.
                let body = parse(
                    program,
                    &(" ".repeat(whole.len() - condition.len()) + condition),
                )?;
                let place = body.place;
                let at = |kind| ast::Expr { kind, place };
                let clause = |pattern| ast::Clause {
                    patterns: vec![pattern],
                    guard: at(ExprKind::Literal(Value::TRUE)),
                    body: body.clone(),
                    place,
                };
                let subject = at(ExprKind::Variable(Atom::new(RAISED)));
                Ok(at(ExprKind::Case(
                    Box::new(subject),
                    patterns.into_iter().map(clause).collect(),
                )))
            },
        )
    }

    fn compile(
        workspace: &mut Workspace,
        text: String,
        read: impl FnOnce(&Program, &str) -> Result<ast::Expr, Diagnostic>,
    ) -> Result<Self> {
        let core = Source::new("command", text);
        let e = read(workspace.program(), &core.text).map_err(|it| diagnosed(&it, &core))?;
        workspace.add_query(core, &e).map(Self)
    }

    /// Refuses a name that could have a value nowhere, which would make a condition fail silently.
    pub fn check_names(&self, program: &Program) -> Result<()> {
        let is_given = |name: Name| match name {
            Name::Variable(name) => ["Class", "Reason", "Message", RAISED].contains(&given(name)),
            Name::Function(name, arity) => built_in(name, arity).is_some(),
        };
        let is_known = |name| is_given(name) || program.bound_names().any(|it| is_called(it, name));
        if let Some((unknown, _)) = self.0.free.iter().find(|(name, _)| !is_known(*name)) {
            let names = program.bound_names().map(|it| it.to_string());
            let hint = did_you_mean(&unknown.to_string(), names);
            bail!("nothing in the program is called {unknown}{hint}");
        }
        Ok(())
    }

    /// As a guard: anything but `true` is a no, also an unbound variable or an exception.
    pub fn holds(&self, workspace: &mut Workspace, machine: &Node) -> bool {
        let scope = Scope {
            machine,
            frame: None,
        };
        let Ok(mut machine) = self.start(workspace.program(), scope) else {
            return false;
        };
        let limits = Limits {
            steps: Some(machine.steps() + MAX_CONDITION_STEPS),
            ..workspace.limits
        };
        let never = AtomicBool::new(false);
        let run = |it: &mut Workspace| it.run(&mut machine, u64::MAX, &Watch::default(), &never);
        matches!(workspace.within(limits, run), Err(Outcome::Value(it)) if it == [Value::TRUE])
    }

    /// Its outcome, and what it printed.
    pub fn evaluate(
        &self,
        workspace: &mut Workspace,
        scope: Scope,
        pulse: &Pulse,
        monitor: &mut Monitor,
    ) -> Result<(Outcome, String)> {
        let mut machine = match self.start(workspace.program(), scope) {
            Ok(machine) => machine,
            Err(unbound) => bail!(scope.lacks(workspace.program(), unbound)),
        };
        let limits = Limits {
            steps: Some(machine.steps() + MAX_PRINT_STEPS),
            ..workspace.limits
        };
        let progress = Progress {
            step: scope.machine.steps(),
            towards: None,
        };
        let outcome = workspace.within(limits, |workspace| {
            loop {
                let watch = Watch::default();
                let run = |it: &mut Workspace| it.run(&mut machine, u64::MAX, &watch, pulse.flag());
                match workspace.attended(&mut || monitor(progress).is_continue(), run)? {
                    Err(outcome) => return Ok(outcome),
                    Ok(_) if pulse.take() && monitor(progress).is_break() => {
                        return Err(Interrupted);
                    }
                    Ok(_) => {}
                }
            }
        })?;
        Ok((outcome, machine.world().output.text().to_owned()))
    }

    /// A machine with a copy of the run's world, or else the first name that has no value.
    fn start(&self, program: &Program, scope: Scope) -> Result<Node, Name> {
        let value = |&(name, _): &(Name, _)| scope.value_of(program, name).ok_or(name);
        let values = self.0.free.iter().map(value).collect::<Result<_, _>>()?;
        Ok(scope.machine.aside_with(program, &self.0, values))
    }
}

/// Whether a name of the program is the one that was typed. Elixir's compiler numbers its variables.
fn is_called(bound: Name, typed: Name) -> bool {
    bound == typed
        || matches!((bound, typed), (Name::Variable(bound), Name::Variable(typed))
            if elixir::is_spoken() && elixir::variable(bound.text()) == typed.text())
}

/// The name of a variable that the debugger gives, as Erlang spells it.
fn given(variable: Atom) -> &'static str {
    match variable.text() {
        "class" => "Class",
        "reason" => "Reason",
        "message" => "Message",
        other => other,
    }
}

/// The program's language, or else Core Erlang. An error is that of the reading that got further.
fn parse(program: &Program, text: &str) -> Result<ast::Expr, Diagnostic> {
    let is_bound = |name: &str| {
        let name = Name::Variable(Atom::new(name));
        program.bound_names().any(|it| is_called(it, name))
    };
    typed::parse_expression(text, is_bound).or_else(|as_erlang| match syntax::parse(text) {
        Ok(ast::Unit::Expression(e)) => Ok(e),
        Err(as_core) if as_core.span.start > as_erlang.span.start => Err(as_core),
        _ => Err(as_erlang),
    })
}

fn built_in(name: Atom, arity: usize) -> Option<Value> {
    let mfa = Mfa::new(atom::ERLANG, name, arity);
    let is_known = builtins::find(mfa).is_some() || node::functions().any(|(it, _)| it == mfa);
    is_known.then(|| Fun::External(mfa).into())
}

impl<'m> Scope<'m> {
    /// An expression whose variables can be read, and their values.
    pub fn place(self, program: &Program) -> Option<(ExprId, Activation<'m>)> {
        match self.frame {
            Some(depth) => Some(
                self.machine
                    .stack()
                    .frames_from(depth)
                    .next()?
                    .scope(program),
            ),
            None => self.machine.scope(program),
        }
    }

    fn value_of(self, program: &Program, name: Name) -> Option<Value> {
        self.bound(program, name).or_else(|| match name {
            Name::Variable(variable) => self
                .in_head(program, name)
                .or_else(|| self.of_occasion(variable))
                .or_else(|| self.of_exception(variable)),
            Name::Function(function, arity) => self
                .in_module(program, function, arity)
                .or_else(|| built_in(function, arity)),
        })
    }

    fn bound(self, program: &Program, name: Name) -> Option<Value> {
        let (e, activation) = self.place(program)?;
        activation.find(program, e, |bound| is_called(bound, name))
    }

    /// On entering a compiled function, its arguments get their source names only from the clause
    /// that they are about to choose.
    fn in_head(self, program: &Program, name: Name) -> Option<Value> {
        let Redex::Expr(e, _) = self.machine.redex() else {
            return None;
        };
        let is_heads =
            program.function_at(e).body == e && matches!(program.expr(e), Expr::Case { .. });
        let mut ahead = (is_heads && self.frame.is_none()).then(|| self.machine.aside())?;
        let depth = ahead.stack().depth();
        for _ in 0..MAX_HEAD_STEPS {
            ahead.step(program).ok()?;
            if ahead.stack().depth() == depth {
                let (e, activation) = ahead.scope(program)?;
                return activation.find(program, e, |bound| is_called(bound, name));
            }
        }
        None
    }

    fn of_occasion(self, variable: Atom) -> Option<Value> {
        match (given(variable), Occasion::of(self.machine)?) {
            (RAISED, (_, value))
            | ("Message", (Occasion::Send | Occasion::Receive, value))
            | ("Reason", (Occasion::Exit, value)) => Some(value),
            _ => None,
        }
    }

    fn of_exception(self, variable: Atom) -> Option<Value> {
        let Redex::Exception(exception) = self.machine.redex() else {
            return None;
        };
        match given(variable) {
            "Class" => Some(exception.class.atom().into()),
            "Reason" | RAISED => Some(exception.reason.clone()),
            _ => None,
        }
    }

    /// A function of the module that is running, or else of the first.
    fn in_module(self, program: &Program, name: Atom, arity: usize) -> Option<Value> {
        let here = self.place(program);
        let running = here.and_then(|(e, _)| program.module_of(program.function_at(e)));
        let mut modules = running.into_iter().chain(program.modules().first());
        let function = modules.find_map(|module| module.function(name, arity))?;
        Some(program.module_closure(function))
    }

    fn lacks(self, program: &Program, name: Name) -> String {
        let bindings = self.place(program).into_iter();
        let bound = bindings.flat_map(|(e, activation)| activation.bindings(program, e));
        let hint = did_you_mean(&name.to_string(), bound.map(|(name, _)| name.to_string()));
        format!("{} here{hint}", name.unbound())
    }
}
