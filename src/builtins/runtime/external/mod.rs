//! The external term format.

mod closures;
mod compression;
mod decode;
mod encode;

pub use closures::EncodedCode;

use crate::builtins::{Answer, Builtin, Fault, World, argument, effect, pure};
use crate::release::Change;
use crate::term::Value;

pub(super) const BUILTINS: &[Builtin] = &[
    effect("erlang", "term_to_binary", 1, to_binary),
    effect("erlang", "term_to_binary", 2, to_binary),
    effect("erlang", "term_to_iovec", 1, to_iovec),
    effect("erlang", "term_to_iovec", 2, to_iovec),
    pure("erlang", "external_size", 1, size),
    pure("erlang", "external_size", 2, size),
    effect("erlang", "binary_to_term", 1, from_binary),
    effect("erlang", "binary_to_term", 2, from_binary),
];

const VERSION: u8 = 131;

/// The byte with which each kind of term begins.
mod tag {
    pub const RECORD: u8 = 67;
    pub const FLOAT: u8 = 70;
    pub const BIT_STRING: u8 = 77;
    pub const COMPRESSED: u8 = 80;
    pub const PID: u8 = 88;
    pub const PORT: u8 = 89;
    pub const REFERENCE: u8 = 90;
    pub const BYTE: u8 = 97;
    pub const INTEGER: u8 = 98;
    pub const FLOAT_TEXT: u8 = 99;
    pub const LATIN1_ATOM: u8 = 100;
    pub const SMALL_TUPLE: u8 = 104;
    pub const TUPLE: u8 = 105;
    pub const NIL: u8 = 106;
    pub const STRING: u8 = 107;
    pub const LIST: u8 = 108;
    pub const BINARY: u8 = 109;
    pub const SMALL_BIG: u8 = 110;
    pub const BIG: u8 = 111;
    pub const CLOSURE: u8 = 112;
    pub const EXTERNAL_FUN: u8 = 113;
    pub const SMALL_LATIN1_ATOM: u8 = 115;
    pub const MAP: u8 = 116;
    pub const ATOM: u8 = 118;
    pub const SMALL_ATOM: u8 = 119;
}

/// The bytes that a float takes as text.
const FLOAT_TEXT_BYTES: usize = 31;

fn unsupported(what: &str) -> Fault {
    Fault::Unsupported(format!("{what} in the external term format"))
}

/// The minor version and the level of compression.
fn options(args: &[Value]) -> Result<(i64, i32), Fault> {
    let modern = Change::Utf8Atoms.applies();
    let (mut minor_version, mut level) = (if modern { 2 } else { 1 }, 0);
    let (mut local, mut deterministic) = (false, false);
    for option in argument::list(args.get(1).unwrap_or(&Value::Nil))? {
        match argument::option(option)? {
            ("minor_version", Some(&Value::Int(version @ 0..=2))) => minor_version = version,
            ("compressed", None) => level = libz_sys::Z_DEFAULT_COMPRESSION,
            ("compressed", Some(&Value::Int(given @ 0..=9))) => level = given as i32,
            ("deterministic", None) => deterministic = true,
            // Its format is unspecified, so the usual one will do.
            ("local", None) if modern => local = true,
            _ => return Err(Fault::BADARG),
        }
    }
    argument::require(!(local && deterministic)).map(|()| (minor_version, level))
}

fn to_binary(args: &[Value], world: &mut World) -> Answer {
    let (minor_version, level) = options(args)?;
    let mut code = world.encoded_code.clone();
    let mut bytes = encode::encode(&args[0], minor_version, &mut code)?;
    if level != 0 {
        bytes = compression::compress(bytes, level)?;
    }
    world.encoded_code = code;
    Ok(Value::binary(bytes))
}

fn to_iovec(args: &[Value], world: &mut World) -> Answer {
    to_binary(args, world).map(|binary| Value::list([binary]))
}

fn size(args: &[Value]) -> Answer {
    for option in args.get(1).into_iter().flat_map(Value::iter) {
        let is_old = matches!(
            argument::option(option)?,
            ("minor_version", Some(Value::Int(0 | 1)))
        );
        argument::require(is_old || Change::SizeOptions.applies())?;
    }
    let bytes = encode::encode(&args[0], options(args)?.0, &mut EncodedCode::default())?;
    Ok(bytes.len().into())
}

fn from_binary(args: &[Value], world: &mut World) -> Answer {
    let (mut safe, mut used) = (false, false);
    for option in argument::list(args.get(1).unwrap_or(&Value::Nil))? {
        match argument::name(option)? {
            "safe" => safe = true,
            "used" => used = true,
            _ => return Err(Fault::BADARG),
        }
    }
    let mut atoms = world.atoms.clone();
    let (term, size) = decode::decode(
        &argument::bytes(&args[0])?,
        &mut atoms,
        &world.encoded_code,
        safe,
    )?;
    world.atoms = atoms;
    Ok(if used {
        Value::tuple([term, size.into()])
    } else {
        term
    })
}
