//! The modules of a project, and those that run its tests.

use std::path::Path;

use anyhow::{Result, anyhow};

use super::{Library, Search};
use crate::load::catalogue::{self, Listing};
use crate::load::compiler::{nearby, working_folder};
use crate::load::project::{self, Code, Member, Profile, Project};
use crate::load::{prelude, suite, text};
use crate::syntax::{Origin, Source, Text};
use crate::term::Mfa;

impl Library {
    pub fn project(&self) -> Option<std::sync::Arc<Project>> {
        self.options.project.clone()
    }

    pub(super) fn read_member(&self, member: &Member) -> Result<Text> {
        let path = &nearby(member.code.file(), &working_folder());
        let (name, bytes) = (text::name_of(path), text::read_bytes(path)?);
        self.compiler.note_read([path.as_path()]);
        let source = |text| Source::new(&name, text);
        let origin = if member.is_own {
            Origin::User
        } else {
            Origin::Otp
        };
        let text = match &member.code {
            Code::Beam(_) => self.compiler.beam(path, &bytes, origin),
            Code::Erlang(_, flags) => {
                (self.compiler).erl(path, &bytes, source(text::decode(&bytes, &name)?), flags)
            }
            Code::Generated(_) => {
                let text = with_own_lines(&text::decode(&bytes, &name)?);
                // It lies in PACKAGES/NAME/_gleam_artefacts.
                let around = |up: &str| format!("I{}", path.with_file_name(up).display());
                let includes = ["../include", "../.."].map(around);
                self.compiler.erl(path, &bytes, source(text), &includes)
            }
        }?;
        Ok(Text { origin, ..text })
    }

    pub(super) fn runner(&self, module: &str) -> Option<Result<Text>> {
        let (text, file) = (suite::runner(module)?, format!("prelude/{module}.erl"));
        let compiled = (self.compiler).erl(
            Path::new(&file),
            text.as_bytes(),
            Source::new(&file, text),
            &[],
        );
        let origin = Origin::Prelude;
        Some(compiled.map(|text| Text { origin, ..text }))
    }

    /// Whether a module can be had with no project.
    pub fn has_alone(&self, wanted: Mfa) -> bool {
        let module = wanted.module.text();
        let is_elixirs = || {
            let elixir = self.compiler.elixir().unwrap_or_default();
            super::installation::beam_among(elixir, module).is_some()
        };
        prelude::find(module).is_some()
            || self.file_on_path(module).is_some()
            || self
                .compiler
                .otp()
                .is_some_and(|otp| otp.beam(module).is_some())
            || match catalogue::look_up(wanted) {
                Listing::Unknown => false,
                Listing::Elixir => is_elixirs(),
                _ => true,
            }
    }

    fn surroundings(&self) -> Option<Result<&Project>> {
        let open = || {
            let near = self.options.near.as_ref()?;
            let root = project::around(near)?;
            let inside = near.canonicalize().ok()?;
            let mut folders = inside.strip_prefix(&root).ok()?.iter();
            let is_test = folders.any(|it| it == "test");
            let profile = if is_test {
                Profile::Test
            } else {
                Profile::Default
            };
            Some(Project::open(&root, profile, &self.options).map_err(|it| format!("{it:#}")))
        };
        let opened = self.surroundings.get_or_init(open).as_ref()?;
        Some(opened.as_ref().map_err(|why| anyhow!("{why}")))
    }

    /// For a file that does not compile by itself.
    pub(super) fn read_in_surroundings(&self, path: &Path) -> Option<Result<Text>> {
        let member = self.surroundings()?.ok()?.member_in(path)?;
        Some(self.read_member(member))
    }

    pub(super) fn search_surroundings(&self, wanted: Mfa) -> Result<Search> {
        if self.has_alone(wanted) {
            return Ok(Search::Undefined);
        }
        let project = self.surroundings().transpose()?;
        match project.and_then(|it| it.members.get(wanted.module.text())) {
            Some(member) => self.read_member(member).map(Search::Found),
            None => Ok(Search::Undefined),
        }
    }
}

/// Gleam's `-file` says where a function starts, but the lines after it are not those of the source.
/// So it becomes a comment, and every line is the generated file's own.
fn with_own_lines(erlang: &str) -> String {
    let comment = |line: &str| {
        let (file, number) = line
            .strip_prefix("-file(\"")?
            .strip_suffix(").")?
            .rsplit_once("\", ")?;
        (file.ends_with(".gleam")).then(|| format!("%% The function at {file}:{number}"))
    };
    let lines = erlang
        .lines()
        .map(|line| comment(line).unwrap_or_else(|| line.to_owned()) + "\n");
    lines.collect()
}
