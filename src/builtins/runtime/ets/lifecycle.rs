//! Making, naming, handing on and deleting tables.

use super::rows::{Kind, Rows};
use super::tables::{Heir, Protection, Table, Transfer, Tuning};
use super::writable;
use crate::builtins::{Answer, Builtin, Fault, World, argument, effect, result};
use crate::release::Change;
use crate::term::{Value, atom};

pub const BUILTINS: &[Builtin] = &[
    effect("ets", "new", 2, new),
    effect("ets", "delete", 1, |args, world| {
        let id = writable(&args[0], world)?.id;
        world.tables.delete(id);
        Ok(Value::TRUE)
    }),
    effect("ets", "rename", 2, rename),
    effect("ets", "setopts", 2, setopts),
    effect("ets", "whereis", 1, |args, world| {
        argument::atom(&args[0])?;
        let table = world.tables.find(&args[0])?;
        Ok(table.map_or(atom::UNDEFINED.into(), |it| Value::Ref(it.id)))
    }),
    effect("ets", "all", 0, |_, world| {
        result::reserve_conses(world.tables.by_id.len())?;
        Ok(Value::list(world.tables.iter().map(Table::handle)))
    }),
];

fn new(args: &[Value], world: &mut World) -> Answer {
    let mut table = Table {
        id: 0,
        name: argument::atom(&args[0])?,
        named: false,
        owner: world.process.pid,
        heir: None,
        protection: Protection::Protected,
        key_index: 0,
        tuning: Tuning {
            compressed: false,
            read_concurrency: false,
            write_concurrency: Value::FALSE,
            decentralized_counters: false,
        },
        fixation: None,
        rows: Rows::new(Kind::Set),
    };
    let mut decentralized = None;
    for option in argument::list(&args[1])? {
        if let Some(heir) = heir(option, world) {
            table.heir = heir;
            continue;
        }
        let tuning = &mut table.tuning;
        match argument::option(option)? {
            ("named_table", None) => table.named = true,
            ("compressed", None) => tuning.compressed = true,
            // The defaults undo no other option.
            ("set" | "protected", None) => {}
            ("keypos", Some(at)) => table.key_index = argument::position(at, (1 << 59) - 1)?,
            ("read_concurrency", Some(on)) => tuning.read_concurrency = argument::boolean(on)?,
            ("write_concurrency", Some(how)) => {
                argument::require(matches!(argument::name(how)?, "true" | "false" | "auto"))?;
                tuning.write_concurrency = how.clone();
            }
            ("decentralized_counters", Some(on)) => decentralized = Some(argument::boolean(on)?),
            (name, None) => match Kind::ALL.into_iter().find(|kind| kind.name() == name) {
                Some(kind) => table.rows = Rows::new(kind),
                None => table.protection = Protection::named(name).ok_or(Fault::BADARG)?,
            },
            _ => return Err(Fault::BADARG),
        }
    }
    if table.protection == Protection::Private {
        table.tuning.write_concurrency = Value::FALSE;
        table.tuning.read_concurrency = false;
    }
    let concurrent = table.tuning.write_concurrency.as_bool();
    table.tuning.decentralized_counters = concurrent != Some(false)
        && decentralized.unwrap_or(concurrent.is_none() || table.is_ordered());
    if table.named && world.tables.by_name.contains_key(&table.name) {
        return Err(Fault::because("already_exists"));
    }
    table.id = world.next_unique();
    let handle = table.handle();
    world.tables.add(table);
    Ok(handle)
}

/// What the option makes the heir; `None` if it is no such option.
fn heir(option: &Value, world: &World) -> Option<Option<Heir>> {
    let (Value::Atom(tag), rest) = option.as_tuple()?.split_first()? else {
        return None;
    };
    let (pid, gift) = match rest {
        _ if tag.text() != "heir" => return None,
        [Value::Atom(none)] if none.text() == "none" => return Some(None),
        [Value::Pid(pid), gift] => (*pid, Some(gift.clone())),
        [Value::Pid(pid)] if Change::SilentHeir.applies() => (*pid, None),
        _ => return None,
    };
    Some(world.is_alive(pid).then_some(Heir { pid, gift }))
}

fn rename(args: &[Value], world: &mut World) -> Answer {
    let table = writable(&args[0], world)?;
    let (id, old, new) = (table.id, table.name, argument::atom(&args[1])?);
    if table.named {
        argument::require(!world.tables.by_name.contains_key(&new))?;
        world.tables.by_name.remove(&old);
        world.tables.by_name.insert(new, id);
    }
    let table = world.tables.table_mut(id);
    table.name = new;
    Ok(table.handle())
}

fn setopts(args: &[Value], world: &mut World) -> Answer {
    let mut table = writable(&args[0], world)?.clone();
    let options = match &args[1] {
        option @ Value::Tuple(_) => vec![option],
        options => argument::list(options)?.collect(),
    };
    for option in options {
        match heir(option, world) {
            Some(heir) => table.heir = heir,
            None => {
                let ("protection", Some(name)) = argument::option(option)? else {
                    return Err(Fault::BADARG);
                };
                table.protection = Protection::named(argument::name(name)?).ok_or(Fault::BADARG)?;
            }
        }
    }
    argument::require(table.owner == world.process.pid)?;
    let id = table.id;
    *world.tables.table_mut(id) = table;
    Ok(Value::TRUE)
}

impl World {
    /// `ets:give_away/3`, but for the sending of its message. The call's value is `true`.
    pub fn give_table_away(&mut self, args: &[Value]) -> Result<Transfer, Fault> {
        let table = writable(&args[0], self)?;
        let to = match args[1] {
            Value::Pid(to) if self.is_alive(to) => to,
            _ => return Err(Fault::BADARG),
        };
        if table.owner != self.process.pid {
            return Err(Fault::because("not_owner"));
        }
        if table.owner == to {
            return Err(Fault::because("owner"));
        }
        let (id, transfer) = (table.id, Transfer::of(table, to, args[2].clone()));
        self.tables.hand_over(id, to);
        Ok(transfer)
    }
}
