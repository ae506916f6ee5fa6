//! File names between Erlang's spelling and the system's, which is UTF-8.

use crate::builtins::{Builtin, Fault, argument, pure, result};
use crate::interrupt;
use crate::memory;
use crate::term::Value;

pub(super) const BUILTINS: &[Builtin] = &[
    pure("prim_file", "internal_name2native", 1, |args| {
        Ok(Value::binary([native(&args[0])?, vec![0]].concat()))
    }),
    pure("prim_file", "internal_native2name", 1, |args| {
        let bytes = argument::bytes(&args[0])?;
        result::reserve_conses(bytes.len())?;
        let warning = |_| result::tagged("error", Value::atom("warning"));
        Ok(str::from_utf8(&bytes).map_or_else(warning, Value::string))
    }),
    pure("prim_file", "is_translatable", 1, |args| {
        Ok(str::from_utf8(&argument::bytes(&args[0])?).is_ok().into())
    }),
];

/// Of a binary, an atom, or a deep list of characters and atoms.
pub(super) fn native(name: &Value) -> Result<Vec<u8>, Fault> {
    let (mut bytes, mut ahead) = (Vec::new(), vec![name]);
    if let Value::Bits(_) = name {
        (bytes, ahead) = (argument::bytes(name)?.to_vec(), Vec::new());
    }
    while let Some(part) = ahead.pop() {
        interrupt::poll();
        memory::reserve(0)?;
        match part {
            Value::Atom(atom) => bytes.extend(atom.text().bytes()),
            Value::Nil | Value::Cons(_) => {
                let items = Vec::from_iter(argument::list(part)?);
                ahead.extend(items.into_iter().rev());
            }
            _ => {
                let character = part.as_char().filter(|_| name.as_int().is_none());
                let character = character.ok_or(Fault::BADARG)?;
                bytes.extend(character.encode_utf8(&mut [0; 4]).bytes());
            }
        }
    }
    argument::require(!bytes.contains(&0)).map(|()| bytes)
}

/// A path as `internal_name2native/1` gave it.
pub(super) fn path(encoded: &Value) -> Result<Vec<u8>, Fault> {
    let bytes = argument::bytes(encoded)?;
    Ok(bytes.strip_suffix(&[0]).ok_or(Fault::BADARG)?.to_vec())
}
