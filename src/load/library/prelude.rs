//! The modules that need no Erlang: Erlang source, and the Core Erlang that was generated from it.

use super::compiler::core_source;
use crate::syntax::{Origin, Source, Text};

/// Each module's name, Erlang and Core Erlang.
const MODULES: [(&str, &str, &str); 3] = [
    (
        crate::builtins::DELEGATES,
        include_str!("prelude/framestep_prelude.erl"),
        include_str!("prelude/framestep_prelude.core"),
    ),
    (
        "lists",
        include_str!("prelude/lists.erl"),
        include_str!("prelude/lists.core"),
    ),
    (
        "maps",
        include_str!("prelude/maps.erl"),
        include_str!("prelude/maps.core"),
    ),
];

pub fn find(module: &str) -> Option<Text> {
    let (_, erlang, core) = MODULES.into_iter().find(|(name, ..)| *name == module)?;
    let file = format!("prelude/{module}.erl");
    Some(Text {
        core: core_source(&file, core),
        erlang: Some(Source::new(file, erlang)),
        origin: Origin::Prelude,
    })
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::super::{Library, Options};
    use super::*;

    #[test]
    #[ignore = "needs Erlang"]
    fn the_core_erlang_is_up_to_date() {
        let library = Library::new(Options::default());
        // Another compiler writes other Core Erlang, which would take other steps.
        if library.release() != crate::release::Release::OLDEST {
            return;
        }
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/load/library/prelude");
        for (name, _, embedded) in MODULES {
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
