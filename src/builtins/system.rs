//! What OTP's libraries ask of the system around them, answered as by a plain OTP 25.

use super::{Answer, Builtin, Fault, pure};
use crate::term::Value;

pub(super) const BUILTINS: &[Builtin] = &[
    pure("erlang", "system_info", 1, system_info),
    pure("epp", "default_encoding", 0, |_| Ok(Value::atom("utf8"))),
    pure("file", "native_name_encoding", 0, |_| {
        Ok(Value::atom("utf8"))
    }),
    pure("os", "type", 0, |_| {
        let system = match std::env::consts::OS {
            "windows" => ["win32", "nt"],
            "macos" => ["unix", "darwin"],
            name => ["unix", name],
        };
        Ok(Value::tuple(system.map(Value::atom)))
    }),
    // No optional feature is enabled.
    pure("erl_features", "keywords", 0, |_| Ok(Value::Nil)),
    pure("erl_features", "configurable", 0, |_| {
        Ok(atoms(["maybe_expr"]))
    }),
    pure("erl_features", "keywords", 1, |args| match args[0] {
        Value::Atom(feature) if feature.text() == "maybe_expr" => Ok(atoms(["maybe", "else"])),
        _ => Err(Fault::Error(Value::atom("invalid_feature"))),
    }),
];

fn atoms<const N: usize>(names: [&str; N]) -> Value {
    Value::list(names.map(Value::atom))
}

fn system_info(args: &[Value]) -> Answer {
    Ok(match args[0].as_atom().map(|item| item.text()) {
        Some("otp_release") => Value::string("25"),
        Some("version") => Value::string("13.1.5"),
        Some("machine") => Value::string("BEAM"),
        Some("wordsize") => Value::Int(8),
        Some("endian") => Value::atom("little"),
        Some("schedulers" | "schedulers_online") => Value::Int(1),
        _ => return Err(Fault::unsupported_item(&args[0])),
    })
}
