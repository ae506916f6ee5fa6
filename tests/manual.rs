//! The manual is true: its sessions are run, its links followed, and its layers held against the code.
//!
//! In a `console` block, a line that starts with `$ ` is a command and what follows is all that it
//! prints. `UPDATE_EXPECT=1` rewrites the latter.
#![cfg(unix)]

mod support;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use support::{framestep, repository};

fn files_under(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|it| it.unwrap().path());
    let found = paths.flat_map(|path| match path.is_dir() {
        true => files_under(&path, extension),
        false => Vec::from_iter(
            path.extension()
                .is_some_and(|it| it == extension)
                .then_some(path),
        ),
    });
    found.collect()
}

fn pages() -> Vec<(PathBuf, String)> {
    let mut paths = files_under(&repository("docs"), "md");
    paths.push(repository("README.md"));
    let read = |path| (fs::read_to_string(&path).unwrap(), path);
    paths
        .into_iter()
        .map(read)
        .map(|(text, path)| (path, text))
        .collect()
}

fn printed_by(line: &str) -> String {
    let binary = framestep();
    let mut shell = Command::new("sh");
    let script = format!("framestep() {{ \"$0\" \"$@\"; }}; {{ {line}\n}} 2>&1");
    shell.args(["-c", &script]).arg(binary.get_program());
    shell.envs(
        binary
            .get_envs()
            .filter_map(|(name, value)| Some((name, value?))),
    );
    let folder = support::scratch();
    shell.env("TMPDIR", folder.path());
    let done = shell.current_dir(repository("")).output().unwrap();
    String::from_utf8(done.stdout).unwrap()
}

/// Holds each block that does, or does not, need Erlang against what its commands print.
fn check_sessions(needs_erlang: bool) {
    const OPENING: &str = "```console\n";
    let mut commands = 0;
    for (path, text) in pages() {
        let mut pieces = text.split(OPENING);
        let mut fresh = pieces.next().unwrap().to_owned();
        for piece in pieces {
            let (block, rest) = piece.split_at(piece.find("```").unwrap());
            let lines: Vec<_> = block
                .lines()
                .filter_map(|it| it.strip_prefix("$ "))
                .collect();
            let mut session = block.to_owned();
            if lines.iter().any(|it| it.contains(".erl")) == needs_erlang {
                let run = |line: &&str| format!("$ {line}\n{}", printed_by(line));
                session = lines.iter().map(run).collect();
                commands += lines.len();
            }
            if std::env::var_os("UPDATE_EXPECT").is_none() {
                assert!(
                    session == block,
                    "{}: stale, as this prints\n{session}",
                    path.display()
                );
            }
            fresh.extend([OPENING, &session, rest]);
        }
        if fresh != text {
            fs::write(path, fresh).unwrap();
        }
    }
    assert!(commands > 0);
}

#[test]
fn sessions_print_what_they_quote() {
    check_sessions(false);
}

#[test]
#[ignore = "needs Erlang"]
fn sessions_on_erlang_source_print_what_they_quote() {
    check_sessions(true);
}

#[test]
fn links_lead_somewhere_and_the_readme_lists_every_page() {
    let readme = fs::read_to_string(repository("README.md")).unwrap();
    for (path, text) in pages() {
        let name = path.file_name().unwrap().display().to_string();
        assert!(
            name == "README.md" || readme.contains(&format!("(docs/{name})")),
            "{name}"
        );
        let prose = text.split('`').step_by(2).collect::<String>();
        for target in prose
            .split("](")
            .skip(1)
            .filter_map(|it| it.split([')', '#']).next())
        {
            let is_there = target.starts_with("https://") || path.with_file_name(target).exists();
            assert!(is_there || target.is_empty(), "{name} links to {target}");
        }
    }
}

/// The code of each layer outside its tests, in the order of the table in the architecture's page.
fn layers() -> Vec<(String, String)> {
    let page = fs::read_to_string(repository("docs/architecture.md")).unwrap();
    let table = page
        .split("\n## ")
        .find(|it| it.starts_with("Layers"))
        .unwrap();
    let names = table
        .lines()
        .filter_map(|it| it.strip_prefix("| `")?.split('`').next());
    let layer = |name: &str| {
        let path = repository("src").join(name);
        let files = if path.is_dir() {
            files_under(&path, "rs")
        } else {
            vec![path]
        };
        let is_test = |it: &PathBuf| {
            let mut parts = it.strip_prefix(repository("src")).unwrap().iter();
            parts.any(|part| part == "tests" || part == "tests.rs")
        };
        let code = files.into_iter().filter(|it| !is_test(it)).map(|file| {
            let text = fs::read_to_string(file).unwrap();
            text.split("#[cfg(test)]\nmod tests {")
                .next()
                .unwrap()
                .to_owned()
        });
        (
            name.trim_end_matches(".rs")
                .trim_end_matches('/')
                .to_owned(),
            code.collect(),
        )
    };
    names.map(layer).collect()
}

#[test]
fn imports_point_up_the_table_of_layers() {
    let layers = layers();
    assert!(layers.len() > 10);
    for (index, (name, code)) in layers.iter().enumerate() {
        for path in code.split("crate::").skip(1) {
            let several = path.strip_prefix('{').and_then(|it| it.split('}').next());
            for path in several.map_or(vec![path], |it| it.split(", ").collect()) {
                let used = path.split(|it: char| !it.is_alphanumeric()).next().unwrap();
                let is_above = layers[..=index].iter().any(|(layer, _)| layer == used);
                assert!(
                    is_above || used.starts_with(char::is_uppercase),
                    "{name} uses {used}"
                );
            }
        }
    }
}

#[test]
fn only_three_layers_touch_files_processes_or_the_terminal() {
    for (name, code) in layers() {
        for outside in [
            "fs::",
            "File::open",
            "process::Command",
            "crossterm",
            "stdout()",
            "println!",
        ] {
            let may = ["load", "tui", "cli"].contains(&&*name);
            assert!(may || !code.contains(outside), "{name} uses {outside}");
        }
    }
}

/// `cargo install --git` looks into every folder that is not hidden, and will not choose among packages.
#[test]
fn cargo_install_finds_one_package() {
    let entries = fs::read_dir(repository("")).unwrap().map(Result::unwrap);
    let searched = entries.filter(|it| {
        let name = it.file_name().display().to_string();
        it.path().is_dir() && !name.starts_with('.') && name != "target"
    });
    let others: Vec<_> = searched
        .flat_map(|it| files_under(&it.path(), "toml"))
        .filter(|it| it.ends_with("Cargo.toml"))
        .collect();
    assert!(others.is_empty(), "{others:?}");
}
