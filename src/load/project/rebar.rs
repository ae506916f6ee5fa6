//! rebar3 projects, and plain `src/` folders, which are those without a `rebar.config`.
//!
//! rebar3 itself is not run: it downloads whatever it misses, plugins too, and a copy of it only works
//! with some OTP releases. `compiler/driver/framestep_rebar.erl` reads the project as it would.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::{Code, Kind, Member, Profile, Project, Site, entries};
use crate::load::suite::EUNIT;

pub const REBAR: Kind = Kind {
    is_root: has_config,
    open,
};

pub const PLAIN: Kind = Kind {
    is_root: |folder| {
        let is_erlang = |it: &PathBuf| {
            let name = it.to_string_lossy();
            name.ends_with(".erl") || name.ends_with(".app.src")
        };
        entries(&folder.join("src")).iter().any(is_erlang)
    },
    open,
};

fn has_config(folder: &Path) -> bool {
    (["rebar.config", "rebar.config.script"].iter()).any(|it| folder.join(it).is_file())
}

/// The project that has this application in `apps/` or `lib/`.
pub fn umbrella_of(application: &Path) -> Option<&Path> {
    let folder = application.parent()?;
    let is_listed = folder.ends_with("apps") || folder.ends_with("lib");
    folder.parent().filter(|it| is_listed && has_config(it))
}

fn open(site: &Site) -> Result<Project> {
    let profile = match site.profile {
        Profile::Default => "default",
        Profile::Test => "test",
    };
    let built = site.scratch("rebar")?;
    let facts = site.compiler.survey(site.root, profile, &built)?;
    let mut project = Project::new(site.root, &EUNIT);
    // Each fact about modules holds for those that follow it.
    let (mut flags, mut is_own) = (Vec::new(), false);
    for (key, value) in facts {
        match &*key {
            "application" => project.applications.push(value.into()),
            "owner" => (flags, is_own) = (Vec::new(), value == "user"),
            "flag" => flags.push(value),
            "module" => {
                let file = PathBuf::from(value);
                let name = file.file_stem().context("a module has no name")?;
                let name = name.to_string_lossy().into_owned();
                let code = match file.extension().is_some_and(|it| it == "beam") {
                    true => Code::Beam(file),
                    false => Code::Erlang(file, flags.clone()),
                };
                project
                    .members
                    .entry(name)
                    .or_insert(Member { code, is_own });
            }
            "principal" => project.principal = Some(value),
            "tested" => project.tested.push(value),
            "settings" => project.test_settings = value,
            "configuration" => project.configuration.push(value),
            "warning" => project.warnings.push(value),
            _ => {}
        }
    }
    Ok(project)
}
