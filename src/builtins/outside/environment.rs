//! Variables, input, and what the prelude asks of the installation.

use super::{Fact, PRIVATE, Question, names};
use crate::builtins::{Answer, Builtin, Fault, World, argument, effect, pure, result};
use crate::term::{Value, atom};

pub(super) const BUILTINS: &[Builtin] = &[
    effect("os", "getenv", 1, |args, world| {
        let name = name(&args[0])?;
        match world.outside.own.variables.get(&name) {
            Some(own) => Ok(own.as_deref().map_or(Value::FALSE, Value::string)),
            None => world.outside.record.term(Question::Variable(name)),
        }
    }),
    effect("os", "putenv", 2, |args, world| {
        set(name(&args[0])?, Some(text(&args[1])?), world)
    }),
    effect("os", "unsetenv", 1, |args, world| {
        set(name(&args[0])?, None, world)
    }),
    effect("os", "env", 0, variables),
    effect("os", "getpid", 0, |_, world| world.installed("os_pid")),
    effect("inet", "gethostname", 0, |_, world| {
        let host = argument::string(&world.installed("host")?)?;
        let name = host.split('.').next().unwrap_or_default();
        Ok(result::tagged("ok", Value::string(name)))
    }),
    // No signal reaches a debugged program.
    pure("os", "set_signal", 2, |args| {
        const SIGNALS: &str = "sighup sigquit sigabrt sigalrm sigterm sigusr1 sigusr2 sigchld \
                               sigstop sigtstp sigcont sigwinch";
        let [signal, way] = [argument::name(&args[0])?, argument::name(&args[1])?];
        argument::require(SIGNALS.split(' ').any(|it| it == signal))?;
        argument::require(["default", "handle", "ignore"].contains(&way))?;
        Ok(atom::OK.into())
    }),
    effect(PRIVATE, "installed", 1, |args, world| {
        world.installed(argument::name(&args[0])?)
    }),
    effect(PRIVATE, "applications", 0, |_, world| {
        world.outside.record.term(Question::Applications)
    }),
    effect(PRIVATE, "code_path", 0, |_, world| {
        let own = world.outside.own.code_path.clone();
        own.map_or_else(|| world.installed("path"), Ok)
    }),
    effect(PRIVATE, "set_code_path", 1, |args, world| {
        world.outside.own_mut().code_path = Some(args[0].clone());
        Ok(Value::TRUE)
    }),
    effect(PRIVATE, "read_line", 0, read_line),
];

impl World {
    pub(in crate::builtins) fn installed(&self, item: &str) -> Answer {
        let items = self.outside.record.term(Question::Installation)?;
        let found = items.as_map().and_then(|it| it.get(&Value::atom(item)));
        found.cloned().ok_or(Fault::BADARG)
    }
}

fn text(value: &Value) -> Result<String, Fault> {
    argument::length(value)?;
    String::from_utf8(names::native(value)?).or(Err(Fault::BADARG))
}

fn name(value: &Value) -> Result<String, Fault> {
    let name = text(value)?;
    argument::require(!name.contains('=')).map(|()| name)
}

fn set(name: String, value: Option<String>, world: &mut World) -> Answer {
    world.outside.own_mut().variables.insert(name, value);
    Ok(Value::TRUE)
}

fn variables(_: &[Value], world: &mut World) -> Answer {
    let inherited = world.outside.record.term(Question::Variables)?;
    let own = &world.outside.own.variables;
    let is_kept = |pair: &&Value| {
        let name = argument::tuple(pair).and_then(|it| argument::string(&it[0]));
        name.is_ok_and(|name| !own.contains_key(&name))
    };
    let set = own.iter().filter_map(|(name, value)| {
        Some(Value::tuple(
            [name, value.as_ref()?].map(|it| Value::string(it)),
        ))
    });
    let all = inherited.iter().filter(is_kept).cloned().chain(set);
    Ok(Value::list_forwards(all, Value::Nil))
}

/// The next line with its ending, or `eof` from the end on.
fn read_line(_: &[Value], world: &mut World) -> Answer {
    let outside = &mut world.outside;
    if outside.record.is_aside() {
        let what = "reading input beside the run".to_owned();
        return Err(Fault::Unsupported(what));
    }
    match outside.record.ask(Question::Line(outside.own.lines_read))? {
        Fact::Bytes(line) => {
            outside.own_mut().lines_read += 1;
            Ok(line.into())
        }
        _ => Ok(Value::atom("eof")),
    }
}
