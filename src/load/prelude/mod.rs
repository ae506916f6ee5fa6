//! The modules that need no Erlang: Erlang source, and the Core Erlang that was generated from it.

use super::compiler::core_source;
use crate::syntax::{Origin, Source, Text};
use crate::term::Atom;

/// A module's name, its Erlang unless it is written in Core Erlang, and its Core Erlang.
type Module = (&'static str, Option<&'static str>, &'static str);

macro_rules! modules {
    (erlang: $($erlang:literal)*; core: $($core:literal)*) => {
        &[
            $(($erlang, Some(modules!($erlang ".erl")), modules!($erlang ".core")),)*
            $(($core, None, modules!($core ".core")),)*
        ]
    };
    ($name:literal $extension:literal) => {
        include_str!(concat!($name, $extension))
    };
}

const MODULES: &[Module] = modules! {
    erlang: "erl_prim_loader" "framestep_boot" "framestep_code" "framestep_device" "framestep_elixir"
        "framestep_prelude" "init" "lists" "maps";
    core: "framestep_process" "prim_eval"
};

/// The built-in module whose exports hide those of OTP's module. It has another name if programs
/// must still be able to ask about OTP's.
pub fn stand_in(module: Atom) -> Atom {
    match module.text() {
        "code" => Atom::new("framestep_code"),
        _ => module,
    }
}

pub fn find(module: &str) -> Option<Text> {
    let &(_, erlang, core) = MODULES.iter().find(|(name, ..)| *name == module)?;
    let file = |extension| format!("prelude/{module}.{extension}");
    Some(Text {
        core: match erlang {
            Some(_) => core_source(&file("erl"), core),
            None => Source::new(file("core"), core),
        },
        erlang: erlang.map(|erlang| Source::new(file("erl"), erlang)),
        origin: Origin::Prelude,
    })
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;
    use crate::load::library::{Library, Options};

    #[test]
    #[ignore = "needs Erlang"]
    fn the_core_erlang_is_up_to_date() {
        let library = Library::new(Options::default());
        // Another compiler writes other Core Erlang, which would take other steps.
        if library.release() != crate::release::Release::OLDEST {
            return;
        }
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/load/prelude");
        for &(name, _, embedded) in MODULES.iter().filter(|(_, erlang, _)| erlang.is_some()) {
            let source = folder.join(name).with_extension("erl");
            let fresh = library.read(&source).unwrap().core.text.to_string();
            if std::env::var_os("UPDATE_EXPECT").is_some() {
                std::fs::write(source.with_extension("core"), fresh).unwrap();
            } else {
                assert!(
                    fresh == embedded,
                    "{name}.core is stale: set UPDATE_EXPECT=1"
                );
            }
        }
    }
}
