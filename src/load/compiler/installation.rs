//! Where Erlang and Elixir are installed, found without starting either wherever that is possible.

use std::cmp::Reverse;
use std::env;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use super::erl;

pub const INSTALL_ERLANG: &str =
    "install Erlang/OTP so that `erl` is on the PATH (Debian: apt install erlang-base)";
pub const INSTALL_ELIXIR: &str =
    "install Elixir so that `elixir` is on the PATH (Debian: apt install elixir)";

pub struct Otp {
    pub erl: PathBuf,
    /// Such as `25.2.3`.
    pub version: String,
    /// The folders of the applications, in the order in which the BEAM searches them.
    pub applications: Vec<PathBuf>,
    pub root: PathBuf,
}

impl Otp {
    pub fn find() -> Option<Self> {
        let erl = on_path("erl")?;
        let direct = root_of(&erl).and_then(|root| Self::at(&root, erl.clone()));
        // A version manager puts a script in the place of `erl`, which may choose by the working
        // folder. A stray .beam there can keep it from starting.
        let asked_in = |folder: &Path| {
            let question = ["-eval", "io:put_chars(code:root_dir()), halt()."];
            let root = answer_of(erl::command(&erl).args(question).current_dir(folder))?;
            Self::at(&root, root.join("bin/erl"))
        };
        (direct.or_else(|| asked_in(Path::new(".")))).or_else(|| asked_in(Path::new("/")))
    }

    fn at(root: &Path, erl: PathBuf) -> Option<Self> {
        let libraries = extra_libraries().into_iter().chain([root.join("lib")]);
        Some(Self {
            erl,
            version: version_in(root)?,
            root: root.to_owned(),
            applications: libraries.flat_map(|folder| newest_first(&folder)).collect(),
        })
    }

    pub fn release(&self) -> &str {
        self.version.split('.').next().unwrap_or_default()
    }

    /// Whether a file is part of OTP, and not of `ERL_LIBS`.
    pub fn is_own(&self, file: &Path) -> bool {
        file.starts_with(&self.root)
    }

    pub fn beam(&self, module: &str) -> Option<PathBuf> {
        beam_among(&self.applications, module)
    }
}

/// The folders in `ERL_LIBS`, as absolute paths.
pub fn extra_libraries() -> Vec<PathBuf> {
    let variable = env::var_os("ERL_LIBS").unwrap_or_default();
    let folders = env::split_paths(&variable).map(std::path::absolute);
    folders.flatten().collect()
}

/// The folders of Elixir's applications.
pub fn find_elixir() -> Option<Vec<PathBuf>> {
    let elixir = on_path("elixir")?;
    let applications = |root: PathBuf| {
        let folders = newest_first(&root.join("lib"));
        beam_among(&folders, "elixir_erl").map(|_| folders)
    };
    let asked = || {
        let question = r#"IO.write(Path.expand("../..", :code.lib_dir(:elixir)))"#;
        applications(answer_of(Command::new(&elixir).args(["-e", question]))?)
    };
    root_of(&elixir).and_then(applications).or_else(asked)
}

pub fn beam_among(applications: &[PathBuf], module: &str) -> Option<PathBuf> {
    let file = format!("{module}.beam");
    let mut beams = applications.iter().map(|app| app.join("ebin").join(&file));
    beams.find(|beam| beam.is_file())
}

pub fn on_path(program: &str) -> Option<PathBuf> {
    let endings: &[&str] = if cfg!(windows) {
        &["exe", "bat"]
    } else {
        &[""]
    };
    let path = env::var_os("PATH")?;
    let folders = env::split_paths(&path).filter(|folder| !folder.as_os_str().is_empty());
    let mut files = folders.flat_map(|folder| {
        let file = folder.join(program);
        endings.iter().map(move |end| file.with_extension(end))
    });
    std::path::absolute(files.find(|file| file.is_file())?).ok()
}

/// The folder whose `bin` really holds a program.
fn root_of(program: &Path) -> Option<PathBuf> {
    Some(program.canonicalize().ok()?.ancestors().nth(2)?.to_owned())
}

fn version_in(root: &Path) -> Option<String> {
    let releases = newest_first(&root.join("releases"));
    let version = |release: &PathBuf| fs::read_to_string(release.join("OTP_VERSION")).ok();
    Some(releases.iter().find_map(version)?.trim().to_owned())
}

/// What a folder holds, with `stdlib-4.10` before `stdlib-4.9`.
fn newest_first(folder: &Path) -> Vec<PathBuf> {
    let Ok(entries) = fs::read_dir(folder) else {
        return Vec::new();
    };
    let mut paths: Vec<_> = entries.flatten().map(|entry| entry.path()).collect();
    paths.sort_by_cached_key(|path| {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let numbers = name.split(['-', '.']).filter_map(|part| part.parse().ok());
        (Reverse(numbers.collect::<Vec<u32>>()), path.clone())
    });
    paths
}

fn answer_of(command: &mut Command) -> Option<PathBuf> {
    let quiet = command.stdin(Stdio::null()).stderr(Stdio::null());
    let done = quiet.env("ERL_CRASH_DUMP_SECONDS", "0").output().ok()?;
    let answer = String::from_utf8(done.stdout).ok()?;
    Some(PathBuf::from(answer.lines().next_back()?))
}
