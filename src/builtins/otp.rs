//! The modules and exports of each release, known without OTP.
//!
//! A table in `otp/` has a line `APPLICATION: MODULE…` for each application, and a line
//! `MODULE F/N…` for each module that is preloaded, much used or partly native. A native function
//! ends in `*`. `otp/generate.escript` writes it.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use crate::release::{PerRelease, Release};
use crate::term::{Atom, Mfa};

const TEXTS: PerRelease<&str> = PerRelease([
    include_str!("otp/25.txt"),
    include_str!("otp/26.txt"),
    include_str!("otp/27.txt"),
    include_str!("otp/28.txt"),
    include_str!("otp/29.txt"),
]);

/// The application of the preloaded modules, which are the runtime system itself.
pub const RUNTIME: &str = "erts";

#[derive(Default)]
pub struct Table {
    applications: FxHashMap<&'static str, &'static str>,
    exports: FxHashMap<&'static str, Vec<Export>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Export {
    pub function: &'static str,
    pub arity: usize,
    pub is_native: bool,
}

impl Table {
    pub fn of(release: Release) -> &'static Self {
        static TABLES: PerRelease<OnceLock<Table>> = PerRelease([const { OnceLock::new() }; _]);
        TABLES[release].get_or_init(|| Self::read(TEXTS[release]))
    }

    pub fn current() -> &'static Self {
        Self::of(Release::current())
    }

    fn read(text: &'static str) -> Self {
        let mut table = Self::default();
        for (head, rest) in text.lines().filter_map(|line| line.split_once(' ')) {
            let words = rest.split(' ');
            match head.strip_suffix(':') {
                Some(application) => table.applications.extend(words.map(|it| (it, application))),
                None => {
                    _ = table
                        .exports
                        .insert(head, words.filter_map(Export::read).collect())
                }
            }
        }
        table
    }

    pub fn application_of(&self, module: Atom) -> Option<&'static str> {
        self.applications.get(module.text()).copied()
    }

    pub fn preloaded(&self) -> Vec<&'static str> {
        let modules = self.applications.iter().filter(|(_, it)| **it == RUNTIME);
        let mut names = Vec::from_iter(modules.map(|(name, _)| *name));
        names.sort_unstable();
        names
    }

    /// `None` for a module whose exports are not listed.
    pub fn exports_of(&self, module: Atom) -> Option<&[Export]> {
        self.exports.get(module.text()).map(Vec::as_slice)
    }

    pub fn export(&self, wanted: Mfa) -> Option<Export> {
        let name = (wanted.function.text(), wanted.arity);
        let mut exports = self.exports_of(wanted.module)?.iter().copied();
        exports.find(|export| (export.function, export.arity) == name)
    }
}

impl Export {
    fn read(word: &'static str) -> Option<Self> {
        let (function, arity) = word.rsplit_once('/')?;
        Some(Self {
            function,
            arity: arity.trim_end_matches('*').parse().ok()?,
            is_native: arity.ends_with('*'),
        })
    }
}

#[cfg(test)]
mod tests {
    use std::path::Path;
    use std::process::Command;

    use super::*;
    use crate::builtins::tests::against_beam::adopt_installed_release;

    #[test]
    fn a_built_in_exists_only_in_releases_that_export_it() {
        for release in Release::all() {
            release.make_current();
            let table = Table::current();
            for builtin in crate::builtins::all() {
                let [module, function] = [builtin.module, builtin.function].map(Atom::new);
                let mfa = Mfa::new(module, function, builtin.arity);
                // Core Erlang from a newer compiler calls these under any release.
                let is_compilers = builtin.function.starts_with("mc_");
                // Their native functions are not exported.
                let is_private = matches!(
                    builtin.module,
                    "zlib" | "crypto" | "prim_file" | "prim_buffer"
                );
                let is_listed = table.exports_of(module).is_some() && !is_compilers && !is_private;
                assert!(
                    !is_listed || table.export(mfa).is_some(),
                    "{mfa} in OTP {release}"
                );
            }
        }
    }

    /// An installation may lack applications, so it need only have nothing that the table lacks.
    /// A later version of the release may have more, and is asked itself.
    #[test]
    #[ignore = "needs Erlang"]
    fn the_table_covers_the_installed_otp() {
        let version = adopt_installed_release();
        if !Release::current().covers(&version) {
            return;
        }
        let script =
            Path::new(env!("CARGO_MANIFEST_DIR")).join("src/builtins/otp/generate.escript");
        let done = Command::new("escript").arg(script).output().unwrap();
        let fresh = Table::read(String::from_utf8(done.stdout).unwrap().leak());
        let table = Table::current();
        assert!(fresh.exports.contains_key("lists"));
        for (module, application) in fresh.applications {
            assert_eq!(
                table.applications.get(module),
                Some(&application),
                "{module}"
            );
        }
        for (module, exports) in fresh.exports {
            for export in exports {
                assert!(
                    table.exports[module].contains(&export),
                    "{module} {export:?}"
                );
            }
        }
    }
}
