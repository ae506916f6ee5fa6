//! What OTP has, known without OTP, so that a gap in framestep never passes for `undef`.
//!
//! `catalogue/otp.txt` has a line `APPLICATION: MODULE…` for each application, and a line
//! `MODULE F/N…` for each module that is preloaded, much used or partly native. A native function
//! ends in `*`. `catalogue/generate.escript` writes it.

use crate::term::Mfa;

/// The release that the table describes.
pub const RELEASE: &str = "25";

const TABLE: &str = include_str!("catalogue/otp.txt");

/// The application of the preloaded modules, which are the runtime system itself.
const RUNTIME: &str = "erts";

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
    let Some(application) = application_of(module) else {
        return Listing::Unknown;
    };
    let Some(mut exports) = exports_of(module) else {
        return Listing::Module { application };
    };
    let preloaded = application == RUNTIME;
    let name = format!("{function}/{}", wanted.arity);
    let Some(export) = exports.find(|export| export.trim_end_matches('*') == name) else {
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
        _ if (preloaded && !PRELOADED_LIBRARIES.contains(&module)) || export.ends_with('*') => {
            Listing::Unsupported(NATIVE)
        }
        "io" => Listing::Unsupported(SERVED),
        _ => Listing::Module { application },
    }
}

fn application_of(module: &str) -> Option<&'static str> {
    let mut applications = TABLE.lines().filter_map(|line| line.split_once(": "));
    let found = applications.find(|(_, modules)| modules.split(' ').any(|name| name == module));
    Some(found?.0)
}

fn exports_of(module: &str) -> Option<impl Iterator<Item = &'static str>> {
    let mut lines = TABLE.lines();
    let exports = lines.find_map(|line| line.strip_prefix(module)?.strip_prefix(' '))?;
    Some(exports.split(' '))
}

#[cfg(test)]
mod tests {
    use std::path::Path;
    use std::process::Command;

    use super::*;

    /// An installation may lack applications, so it need only have nothing that the table lacks.
    #[test]
    #[ignore = "needs Erlang"]
    fn the_table_covers_the_installed_otp() {
        let script = Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("src/load/library/catalogue/generate.escript");
        let done = Command::new("escript").arg(script).output().unwrap();
        let fresh = String::from_utf8(done.stdout).unwrap();
        assert!(fresh.contains("\nlists "), "{fresh}");
        for line in fresh.lines() {
            let (head, words) = line.split_once(' ').unwrap();
            let known: Vec<_> = exports_of(head).into_iter().flatten().collect();
            let missing: Vec<_> = words.split(' ').filter(|w| !known.contains(w)).collect();
            assert_eq!(missing, [""; 0], "otp.txt lacks these after `{head}`");
        }
    }
}
