//! What the runtime system itself logs.

use super::services::LOGGER;
use super::{Node, Pid, Signal};
use crate::builtins;
use crate::term::{Atom, Map, Value};

impl Node {
    /// The running process ends by an error or a throw.
    pub(super) fn report_error(&mut self, reason: &Value) {
        let format = "Error in process ~p with exit value:~n~p~n";
        self.report("error", format, [self.pid().into(), reason.clone()]);
    }

    pub(super) fn report_failed_load(&mut self, module: Atom, result: &Value) {
        let format = "The on_load function for module ~s returned:~n~p~n";
        self.report("warning", format, [module.into(), result.clone()]);
    }

    /// Until a program has needed the logger it has its defaults, so the report is printed as they
    /// would have it. That takes no steps, and no Erlang.
    fn report(&mut self, level: &str, format: &str, args: [Value; 2]) {
        let (args, time) = (Value::list(args), self.now());
        let time = self.world().clock.offset().saturating_add(time);
        if self.is_dormant(LOGGER) && self.system_logger == Value::atom("logger") {
            return builtins::print_report(self.machine.world_mut(), level, time, format, &args);
        }
        let named = self
            .system_logger
            .as_atom()
            .and_then(|name| self.named(name));
        let Some(proxy) = named.or(Pid::of(&self.system_logger)) else {
            return;
        };
        let map = |pairs: &[(&str, Value)]| {
            let pairs = pairs.iter().map(|(key, it)| (Value::atom(key), it.clone()));
            Value::from(pairs.collect::<Map>())
        };
        let tag = Value::atom(if level == "error" {
            level
        } else {
            "warning_msg"
        });
        let metadata = map(&[
            (
                "error_logger",
                map(&[("emulator", Value::TRUE), ("tag", tag)]),
            ),
            ("gl", Value::Pid(self.world().process.group_leader)),
            ("pid", self.pid().into()),
            ("time", Value::Int(time / 1000)),
        ]);
        let [log, level] = ["log", level].map(Value::atom);
        let event = Value::tuple([log, level, Value::string(format), args, metadata]);
        self.emit(self.pid(), proxy, Signal::message(event));
    }
}
