//! Settings of the system that take effect without a service.

use super::{Devices, World};
use crate::term::Value;

const LEVELS: [&str; 8] = [
    "emergency",
    "alert",
    "critical",
    "error",
    "warning",
    "notice",
    "info",
    "debug",
];

impl World {
    /// How many entries a stack trace has at most.
    pub fn backtrace_depth(&self) -> usize {
        self.backtrace_depth.unwrap_or(8).into()
    }

    /// Gives the old one.
    pub fn set_backtrace_depth(&mut self, depth: usize) -> usize {
        let old = self.backtrace_depth();
        self.backtrace_depth = Some(depth.min(64) as u8);
        old
    }

    /// Sets up what `elixir` does, as far as that takes no steps.
    pub fn prepare_for_elixir(&mut self) {
        self.devices = Devices::of_elixir();
        // Elixir drops a supervisor's progress reports, so they need not start its logger.
        let key = Value::tuple(["logger_config", "supervisor"].map(Value::atom));
        let notice = LEVELS.iter().position(|it| *it == "notice");
        self.persistent
            .insert(key, notice.unwrap_or_default().into());
    }

    /// Takes the logger's level from a configuration of applications, since `logger` checks it
    /// before it needs its service.
    pub fn configure(&mut self, configuration: &Value) {
        let level = setting(configuration, "kernel").and_then(|it| setting(it, "logger_level"));
        let number = match level.and_then(Value::as_atom).map(|it| it.text()) {
            Some("all") => Some(10),
            Some("none") => Some(-1),
            level => (LEVELS.iter().position(|it| Some(*it) == level)).map(|it| it as i64),
        };
        if let Some(number) = number {
            let key = Value::tuple(["logger_config", "$primary_config$"].map(Value::atom));
            self.persistent.insert(key, Value::Int(number));
        }
    }
}

fn setting<'v>(pairs: &'v Value, key: &str) -> Option<&'v Value> {
    pairs.iter().find_map(|pair| match pair.as_tuple()? {
        [Value::Atom(name), value] if name.text() == key => Some(value),
        _ => None,
    })
}
