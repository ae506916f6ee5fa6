//! What OTP has, known without OTP, so that a gap in framestep never passes for `undef`.

use crate::builtins::otp::{RUNTIME, Table};
use crate::term::Mfa;

/// The preloaded modules that stand on no process of the system, so that their Erlang can run here.
const PRELOADED_LIBRARIES: [&str; 9] = [
    "atomics",
    "counters",
    "erlang",
    "erts_internal",
    "persistent_term",
    "prim_buffer",
    "prim_file",
    "prim_zip",
    "zlib",
];

pub const NATIVE: &str = "is built into the BEAM, and framestep does not have it";
const CONCURRENT: &str =
    "needs processes, messages or ports, and framestep's machine is sequential";
const SENDING: &str = "sends a message, and framestep's machine is sequential";
const SERVED: &str = "talks to an I/O server, and framestep's machine is sequential";

/// How the names of those functions of `erlang` start that deal with other processes.
const CONCURRENT_PREFIXES: [&str; 19] = [
    "alias",
    "cancel_timer",
    "demonitor",
    "exit",
    "group_leader",
    "hibernate",
    "is_process_alive",
    "link",
    "monitor",
    "open_port",
    "port_c",
    "process",
    "read_timer",
    "register",
    "spawn",
    "start_timer",
    "unlink",
    "unregister",
    "whereis",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Listing {
    /// OTP has the function, but no code for it that could run here. The words follow its name.
    Unsupported(&'static str),
    /// OTP has the module, and may have the function, in Erlang.
    Module {
        application: &'static str,
    },
    /// OTP has the module, but not the function.
    NotExported {
        preloaded: bool,
    },
    /// Only Elixir could have it.
    Elixir,
    Unknown,
}

pub fn look_up(wanted: Mfa) -> Listing {
    let (module, function) = (wanted.module.text(), wanted.function.text());
    if module.starts_with("Elixir.") || module == "elixir" || module.starts_with("elixir_") {
        return Listing::Elixir;
    }
    let table = Table::current();
    let Some(application) = table.application_of(wanted.module) else {
        return Listing::Unknown;
    };
    if table.exports_of(wanted.module).is_none() {
        return Listing::Module { application };
    }
    let preloaded = application == RUNTIME;
    let Some(export) = table.export(wanted) else {
        return Listing::NotExported { preloaded };
    };
    let is_concurrent = || {
        CONCURRENT_PREFIXES
            .iter()
            .any(|start| function.starts_with(start))
    };
    match module {
        "erlang" if function == "!" || function.starts_with("send") => {
            Listing::Unsupported(SENDING)
        }
        "erlang" if is_concurrent() => Listing::Unsupported(CONCURRENT),
        _ if (preloaded && !PRELOADED_LIBRARIES.contains(&module)) || export.is_native => {
            Listing::Unsupported(NATIVE)
        }
        "io" => Listing::Unsupported(SERVED),
        _ => Listing::Module { application },
    }
}
