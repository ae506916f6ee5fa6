//! Elixir: Mix projects and loose files, which Elixir's own tools build.

mod survey;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;

use self::survey::{Survey, Tool};
use super::{Bundle, Code, Kind, Member, Profile, Project, Site};
use crate::load::suite::EXUNIT;
use crate::term::elixir;

pub(super) const MIX: Kind = Kind {
    is_root,
    open: |site| Ok(project_of(site, &Survey::of(site, Tool::Mix, &[])?, &[])),
};

pub(super) const FILES: Bundle = Bundle {
    extensions: &["ex", "exs"],
    open: open_files,
};

fn is_root(folder: &Path) -> bool {
    folder.join("mix.exs").is_file()
}

/// Files inside a Mix project are built with it, as `mix run` and `mix test` do.
fn open_files(site: &Site, files: &[PathBuf]) -> Result<Project> {
    let real = |file: &PathBuf| {
        crate::load::read_text(file)?;
        Ok(fs::canonicalize(file)?)
    };
    let files = files.iter().map(real).collect::<Result<Vec<_>>>()?;
    let Some(root) = files[0].ancestors().find(|it| is_root(it)) else {
        let survey = Survey::of(site, Tool::Elixir, &files)?;
        return Ok(project_of(site, &survey, &files));
    };
    let is_test = files.iter().any(|it| it.starts_with(root.join("test")));
    let profile = if is_test { Profile::Test } else { site.profile };
    let inside = Site {
        root,
        profile,
        ..*site
    };
    let mut survey = Survey::of(&inside, Tool::Mix, &[])?;
    let is_new = |file: &&PathBuf| modules_in(&survey, file).next().is_none();
    let further = Vec::from_iter(files.iter().filter(is_new).cloned());
    if !further.is_empty() {
        survey = Survey::of(&inside, Tool::Mix, &further)?;
    }
    Ok(project_of(site, &survey, &files))
}

fn modules_in<'s>(survey: &'s Survey, file: &Path) -> impl Iterator<Item = &'s str> {
    let modules = survey.facts("module");
    modules.filter_map(move |[name, _, source, _]| (Path::new(source) == file).then_some(name))
}

/// `named` are the files of the command line, if it has any.
fn project_of(site: &Site, survey: &Survey, named: &[PathBuf]) -> Project {
    let mut project = Project::new(site.root, &EXUNIT);
    let texts = |key| Vec::from_iter(survey.facts(key).map(|[text]| text.to_owned()));
    project.preamble = texts("start").pop();
    project.script = texts("script").pop();
    for [name, beam, source, whose] in survey.facts("module") {
        let is_own = whose == "own" && project.preamble.as_deref() != Some(name);
        if is_own {
            project.written_in.insert(name.to_owned(), source.into());
        }
        let code = Code::Beam(beam.into());
        (project.members).insert(name.to_owned(), Member { code, is_own });
    }
    project.applications = texts("application")
        .into_iter()
        .map(PathBuf::from)
        .collect();
    project.configuration = texts("configuration");
    project.warnings = texts("warning");
    for module in named.iter().flat_map(|it| modules_in(survey, it)) {
        if !project.named.iter().any(|it| it == module) {
            project.named.push(module.to_owned());
        }
    }
    let is_named = |module: &str| project.named.iter().any(|it| it == module);
    let tests = survey
        .facts("tests")
        .filter(|[module, _]| named.is_empty() || is_named(module));
    let (tested, settings): (_, Vec<_>) = tests
        .map(|[module, setting]| (module.to_owned(), setting))
        .unzip();
    (project.tested, project.test_settings) = (tested, format!("[{}]", settings.join(",")));
    if site.profile == Profile::Default && !named.is_empty() && !project.tested.is_empty() {
        let warning = "ExUnit's tests run only under `framestep test` and --test";
        project.warnings.push(warning.to_owned());
    }
    // With this it starts as a service, and is no process of the program's.
    if !project.tested.is_empty() {
        project
            .configuration
            .push("[{ex_unit, [{autorun, false}]}].".to_owned());
    }
    project.principal = match named.first() {
        Some(file) => principal(modules_in(survey, file), file),
        None => project.applications.first().and_then(|application| {
            let own = project.members.iter().filter(|(_, it)| it.is_own);
            principal(own.map(|(name, _)| &**name), application)
        }),
    };
    project
}

/// The module that is named after a file or folder, or else the one with the shortest name.
fn principal<'s>(modules: impl Iterator<Item = &'s str>, path: &Path) -> Option<String> {
    let stem = path.file_stem()?.to_string_lossy().replace('_', "");
    let rank = |module: &&str| {
        let last = module.rsplit('.').next().unwrap_or_default();
        let depth = module.matches('.').count();
        (
            !elixir::is_module(module),
            !last.eq_ignore_ascii_case(&stem),
            depth,
        )
    };
    modules.min_by_key(rank).map(str::to_owned)
}
