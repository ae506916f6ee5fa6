//! Atoms to and from text.

use super::{Answer, Builtin, Fault, World, argument, effect, pure};
use crate::term::Value;
use crate::term::atom::MAX_CHARACTERS;

pub(super) const BUILTINS: &[Builtin] = &[
    pure("erlang", "atom_to_list", 1, |args| {
        Ok(Value::string(argument::name(&args[0])?))
    }),
    pure("erlang", "atom_to_binary", 1, to_binary),
    pure("erlang", "atom_to_binary", 2, to_binary),
    effect("erlang", "list_to_atom", 1, |args, world| {
        Ok(world.atoms.make(&list_text(&args[0])?).into())
    }),
    effect("erlang", "list_to_existing_atom", 1, |args, world| {
        existing(&list_text(&args[0])?, world)
    }),
    effect("erlang", "binary_to_atom", 1, from_binary),
    effect("erlang", "binary_to_atom", 2, from_binary),
    effect("erlang", "binary_to_existing_atom", 1, existing_from_binary),
    effect("erlang", "binary_to_existing_atom", 2, existing_from_binary),
];

fn is_latin1(args: &[Value]) -> Result<bool, Fault> {
    match args.get(1).map_or(Ok("utf8"), argument::name)? {
        "latin1" => Ok(true),
        "utf8" | "unicode" => Ok(false),
        _ => Err(Fault::BADARG),
    }
}

fn to_binary(args: &[Value]) -> Answer {
    let text = argument::name(&args[0])?;
    if !is_latin1(args)? {
        return Ok(Value::binary(text));
    }
    let bytes: Result<Vec<u8>, _> = text.chars().map(u8::try_from).collect();
    bytes.map(Value::binary).or(Err(Fault::BADARG))
}

fn from_binary(args: &[Value], world: &mut World) -> Answer {
    let text = decode(&argument::bytes(&args[0])?, is_latin1(args)?)?;
    Ok(world.atoms.make(&text).into())
}

fn existing_from_binary(args: &[Value], world: &mut World) -> Answer {
    let text = decode(&argument::bytes(&args[0])?, is_latin1(args)?);
    existing(&text.or(Err(Fault::BADARG))?, world)
}

fn existing(text: &str, world: &World) -> Answer {
    let found = world.atoms.existing(text);
    found.map(Value::from).ok_or(Fault::BADARG)
}

fn list_text(list: &Value) -> Result<String, Fault> {
    let mut items = list.iter();
    let characters = items.by_ref().take(MAX_CHARACTERS).map(Value::as_char);
    let text = characters.collect::<Option<_>>().ok_or(Fault::BADARG)?;
    match items.rest() {
        Value::Nil => Ok(text),
        Value::Cons(_) => Err(Fault::system_limit()),
        _ => Err(Fault::BADARG),
    }
}

/// The text of an atom in Latin-1 or UTF-8.
pub(super) fn decode(bytes: &[u8], latin1: bool) -> Result<String, Fault> {
    let text: String = if latin1 {
        let characters = bytes.iter().copied().map(char::from);
        characters.take(MAX_CHARACTERS + 1).collect()
    } else {
        let text = str::from_utf8(bytes).or(Err(Fault::BADARG))?;
        text.chars().take(MAX_CHARACTERS + 1).collect()
    };
    match text.chars().count() {
        ..=MAX_CHARACTERS => Ok(text),
        _ => Err(Fault::system_limit()),
    }
}
