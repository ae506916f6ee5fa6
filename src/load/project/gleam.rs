//! Gleam projects, through the Erlang that `gleam build` generates.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail};
use toml::{Table, Value};

use super::{Code, Kind, Member, Project, Site, build, entries, files_under};
use crate::load::compiler::installation::on_path;
use crate::load::read_text;
use crate::load::suite::GLEEUNIT;

pub const GLEAM: Kind = Kind {
    is_root: |folder| folder.join("gleam.toml").is_file(),
    open,
};

/// gleeunit's, which EUnit heeds from OTP 26.
const TIMEOUT_SCALE: u32 = 10;

fn open(site: &Site) -> Result<Project> {
    let root = site.root;
    let config = table_in(&root.join("gleam.toml"))?;
    let name = config.get("name").and_then(Value::as_str);
    let name = name.context("gleam.toml gives the project no name")?;
    let packages = root.join("build/dev/erlang");
    let mut watched = vec![
        root.join("manifest.toml"),
        root.join("test"),
        root.join("dev"),
    ];
    for package in local_packages(root, &config)? {
        watched.extend(["gleam.toml", "src"].map(|it| package.join(it)));
    }
    watched.push(packages.join(name).join("ebin"));
    let gleam = on_path("gleam");
    site.built(&gleam, &watched, || {
        let gleam = gleam.as_ref().context(
            "this is a Gleam project: install Gleam so that `gleam` is on the PATH \
             (conda-forge: micromamba install gleam)",
        )?;
        let mut command = Command::new(gleam);
        command
            .args(["build", "--target", "erlang"])
            .current_dir(root);
        build::run(command.env("NO_COLOR", "1"), "gleam build")
    })?;
    let mut project = Project::new(root, &GLEEUNIT);
    for package in entries(&packages) {
        add_package(&mut project, &package, package.ends_with(name));
    }
    // A module that was deleted leaves its Erlang behind.
    let own = ["src", "dev", "test"].map(|it| modules_in(&root.join(it)));
    project.tested = own[2].iter().map(|(module, _)| module.clone()).collect();
    project.written_in = own.into_iter().flatten().collect();
    (project.members).retain(|module, it| !it.is_own || project.written_in.contains_key(module));
    project.principal = Some(name.to_owned()).filter(|it| project.members.contains_key(it));
    // `gleam test` starts the application, which takes many steps and mostly does nothing.
    let has_processes = |package: &PathBuf| {
        let resources = entries(&package.join("ebin")).into_iter();
        let mut resources = resources.filter(|it| it.extension().is_some_and(|it| it == "app"));
        resources.any(|it| read_text(&it).is_ok_and(|text| text.contains("{mod,")))
    };
    let extra = config
        .get("erlang")
        .and_then(|it| it.get("extra_applications"));
    let starts = match extra.is_some() || project.applications.iter().any(has_processes) {
        true => format!(", starts => '{name}'"),
        false => String::new(),
    };
    project.test_settings = format!("#{{scale_timeouts => {TIMEOUT_SCALE}{starts}}}");
    Ok(project)
}

fn add_package(project: &mut Project, package: &Path, is_own: bool) {
    let stem = |file: &Path| Some(file.file_stem()?.to_str()?.to_owned());
    let ending_in = |folder: &str, extension: &'static str| {
        let files = files_under(&package.join(folder)).into_iter();
        files.filter(move |it| it.extension().is_some_and(|it| it == extension))
    };
    let generated = ending_in("_gleam_artefacts", "erl").map(Code::Generated);
    for code in generated.chain(ending_in("ebin", "beam").map(Code::Beam)) {
        if let Some(module) = stem(code.file()) {
            project
                .members
                .entry(module)
                .or_insert(Member { code, is_own });
        }
    }
    if package.join("ebin").is_dir() {
        project.applications.push(package.to_owned());
    }
}

/// What Erlang calls the modules of a source folder, and their files.
fn modules_in(folder: &Path) -> Vec<(String, PathBuf)> {
    let module = |file: &Path| match file.extension()?.to_str()? {
        "gleam" => {
            let path = file.strip_prefix(folder).ok()?.with_extension("");
            Some(path.to_str()?.replace(std::path::MAIN_SEPARATOR, "@"))
        }
        "erl" => Some(file.file_stem()?.to_str()?.to_owned()),
        _ => None,
    };
    (files_under(folder)
        .into_iter()
        .filter_map(|file| Some((module(&file)?, file))))
    .collect()
}

/// The project and the packages that it names by their paths. It fails if `gleam build` would download.
fn local_packages(root: &Path, config: &Table) -> Result<Vec<PathBuf>> {
    let manifest = table_in(&root.join("manifest.toml")).unwrap_or_default();
    let locked = manifest.get("packages").and_then(Value::as_array);
    let locked = Vec::from_iter(locked.into_iter().flatten());
    let missing = |name: &str| -> Result<()> {
        bail!("the dependency {name} is missing or out of date: run `gleam deps download`")
    };
    let downloaded = table_in(&root.join("build/packages/packages.toml")).unwrap_or_default();
    for package in &locked {
        let name = text_at(package, "name").unwrap_or_default();
        let version = downloaded.get("packages").and_then(|it| it.get(name));
        let is_there =
            root.join("build/packages").join(name).is_dir() && version == package.get("version");
        if text_at(package, "source") != Some("local") && !is_there {
            missing(name)?;
        }
    }
    let is_locked = |name: &str| locked.iter().any(|it| text_at(it, "name") == Some(name));
    let sections = ["dependencies", "dev-dependencies", "dev_dependencies"];
    let own = requirements(config, &sections);
    let (mut packages, mut remote) = (vec![root.to_owned()], Vec::new());
    let mut unseen = Vec::from_iter(own.iter().map(|it| (root.to_owned(), it.clone())));
    let mut local_names = Vec::new();
    while let Some((from, (name, requirement))) = unseen.pop() {
        let Some(path) = text_at(&requirement, "path") else {
            remote.push(name);
            continue;
        };
        let folder = from.join(path).canonicalize();
        let folder = folder.with_context(|| format!("the dependency {name} is not in {path}"))?;
        if !packages.contains(&folder) {
            let config = table_in(&folder.join("gleam.toml"))?;
            let theirs = requirements(&config, &sections[..1]).into_iter();
            unseen.extend(theirs.map(|it| (folder.clone(), it)));
            packages.push(folder);
            local_names.push(name);
        }
    }
    remote.retain(|name| !local_names.contains(name));
    // With other requirements than were locked, Gleam asks the registry about every remote package.
    let recorded = requirements(&manifest, &["requirements"]);
    let is_current = own.len() == recorded.len() && own.iter().all(|it| recorded.contains(it));
    if let Some(name) = remote.iter().find(|it| !is_locked(it) || !is_current) {
        missing(name)?;
    }
    Ok(packages)
}

/// Each as a table, which `"1.0"` is short for.
fn requirements(config: &Table, sections: &[&str]) -> Vec<(String, Value)> {
    let tables = sections.iter().filter_map(|it| config.get(*it)?.as_table());
    let spelled_out = |requirement: &Value| match requirement {
        Value::String(_) => Table::from_iter([("version".to_owned(), requirement.clone())]).into(),
        table => table.clone(),
    };
    (tables
        .flatten()
        .map(|(name, it)| (name.clone(), spelled_out(it))))
    .collect()
}

fn text_at<'v>(table: &'v Value, key: &str) -> Option<&'v str> {
    table.get(key)?.as_str()
}

fn table_in(file: &Path) -> Result<Table> {
    (read_text(file)?.parse()).with_context(|| format!("cannot read {}", file.display()))
}
