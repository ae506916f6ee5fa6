//! When a run of Elixir needs the applications `elixir` and `logger`, which start with the
//! application controller.

use crate::builtins::Builtin;
use crate::term::{Value, elixir};

pub(super) const CONTROLLER: &str = "application_controller";
/// Their registered processes and named tables.
const NAMES: [&str; 7] = [
    "elixir_code_server",
    "elixir_config",
    "elixir_modules",
    "elixir_sup",
    "Elixir.Logger",
    "Elixir.Logger.Supervisor",
    "Elixir.Logger.Config",
];

/// Where `logger` keeps its levels, which it checks before it needs its service.
const LEVELS: &str = "logger_config";
const PRIMARY: &str = "$primary_config$";

pub(super) fn is_started_by(service: &str) -> bool {
    elixir::is_spoken() && service == CONTROLLER
}

pub(super) fn service_of(name: &str) -> Option<&'static str> {
    (elixir::is_spoken() && NAMES.contains(&name)).then_some(CONTROLLER)
}

pub(super) fn service_for(builtin: &Builtin, args: &[Value]) -> Option<&'static str> {
    match (builtin.module, args.first()?) {
        ("ets", Value::Atom(table)) => service_of(table.text()),
        ("persistent_term", key) if elixir::is_spoken() => {
            let is_level = matches!(key.as_tuple()?, [Value::Atom(owner), Value::Atom(which)]
                if owner.text() == LEVELS && which.text() == PRIMARY);
            is_level.then_some(CONTROLLER)
        }
        _ => None,
    }
}
