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
const PORTS: &str = "needs a port, and a debugged program has none";
const NETWORK: &str = "needs the network, which a debugged program cannot reach";
const CODE: &str = "needs the code server, and a debugged program cannot load or unload code";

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
    // Without their servers these would fail as they never do on the BEAM.
    match (module, function) {
        (_, "module_info") => {}
        ("os", "cmd") => return Listing::Unsupported(PORTS),
        ("code_server", _) => return Listing::Unsupported(CODE),
        ("inet_db" | "inet_gethost_native", _) => return Listing::Unsupported(NETWORK),
        _ => {}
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
    match module {
        "erlang" if function == "open_port" || function.starts_with("port_c") => {
            Listing::Unsupported(PORTS)
        }
        _ if (preloaded && !PRELOADED_LIBRARIES.contains(&module)) || export.is_native => {
            Listing::Unsupported(NATIVE)
        }
        _ => Listing::Module { application },
    }
}
