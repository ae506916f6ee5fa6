//! Projects: which modules there are, where each comes from, and which are the user's own.

mod build;
mod choice;
mod elixir;
mod gleam;
mod rebar;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::Options;
use super::compiler::Compiler;
use super::suite::{self, Framework};

/// A folder with the marks of several is of the first.
static KINDS: &[Kind] = &[gleam::GLEAM, elixir::MIX, rebar::REBAR, rebar::PLAIN];

static BUNDLES: &[Bundle] = &[elixir::FILES];

pub struct Kind {
    is_root: fn(&Path) -> bool,
    open: fn(&Site) -> Result<Project>,
}

/// A language whose files may each hold several modules. Those that are named make a project.
struct Bundle {
    extensions: &'static [&'static str],
    open: fn(&Site, &[PathBuf]) -> Result<Project>,
}

/// Where a project is opened, and what for.
pub struct Site<'a> {
    root: &'a Path,
    profile: Profile,
    compiler: &'a Compiler,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Profile {
    Default,
    Test,
}

/// All its paths are absolute.
#[derive(Clone, Debug)]
pub struct Project {
    pub root: PathBuf,
    /// By the names of their modules.
    pub members: BTreeMap<String, Member>,
    /// The sources of those members that are read from other files.
    pub written_in: BTreeMap<String, PathBuf>,
    /// The module of a call that names none.
    pub principal: Option<String>,
    /// The modules of the files that the command line names.
    pub named: Vec<String>,
    /// The module with their top-level code, which is what runs if no call is given.
    pub script: Option<String>,
    /// The module whose top-level code starts the applications, before step 0.
    pub preamble: Option<String>,
    /// As in [`Options`].
    pub applications: Vec<PathBuf>,
    pub configuration: Vec<String>,
    pub framework: &'static Framework,
    /// The modules to look for tests in.
    pub tested: Vec<String>,
    /// An Erlang term, for the framework's runner.
    pub test_settings: String,
    pub warnings: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct Member {
    pub code: Code,
    /// If not, it is a dependency's, and counts as a library.
    pub is_own: bool,
}

#[derive(Clone, Debug)]
pub enum Code {
    /// With the flags that the compiler's driver takes.
    Erlang(PathBuf, Vec<String>),
    /// Erlang whose `-file` attributes credit it to lines that it does not follow.
    Generated(PathBuf),
    Beam(PathBuf),
}

impl Code {
    pub fn file(&self) -> &Path {
        let (Self::Erlang(file, _) | Self::Generated(file) | Self::Beam(file)) = self;
        file
    }
}

impl Project {
    pub fn new(root: &Path, framework: &'static Framework) -> Self {
        Self {
            root: root.to_owned(),
            members: BTreeMap::new(),
            written_in: BTreeMap::new(),
            principal: None,
            named: Vec::new(),
            script: None,
            preamble: None,
            applications: Vec::new(),
            configuration: Vec::new(),
            framework,
            tested: Vec::new(),
            test_settings: "#{}".to_owned(),
            warnings: Vec::new(),
        }
    }

    /// What loose Erlang files are tested as.
    pub fn empty() -> Self {
        Self::new(Path::new("."), &suite::EUNIT)
    }

    /// `root` is one that [`around`] gave.
    pub fn open(root: &Path, profile: Profile, options: &Options) -> Result<Self> {
        let kind = kind_of(root).with_context(|| none_in(root))?;
        let compiler = &Compiler::new(options.clone());
        (kind.open)(&Site {
            root,
            profile,
            compiler,
        })
    }

    /// The project that those of the files make which may hold several modules, if there are any.
    pub fn of_bundles(
        files: &[&Path],
        profile: Profile,
        options: &Options,
    ) -> Result<Option<Self>> {
        let Some(bundle) = files.iter().find_map(|file| bundle_of(file)) else {
            return Ok(None);
        };
        let files = files.iter().filter(|file| is_bundle(file));
        let files = files.map(std::path::absolute);
        let site = Site {
            root: &std::env::current_dir()?,
            profile,
            compiler: &Compiler::new(options.clone()),
        };
        (bundle.open)(&site, &files.collect::<Result<Vec<_>, _>>()?).map(Some)
    }

    pub fn is_elixir(&self) -> bool {
        std::ptr::eq(self.framework, &suite::EXUNIT)
    }

    /// The module that is compiled from a file.
    pub fn member_in(&self, file: &Path) -> Option<&Member> {
        let member = self.members.get(file.file_stem()?.to_str()?)?;
        super::paths::is_same_file(member.code.file(), file).then_some(member)
    }
}

pub fn is_bundle(file: &Path) -> bool {
    bundle_of(file).is_some()
}

fn bundle_of(file: &Path) -> Option<&'static Bundle> {
    let extension = file.extension()?.to_str()?.to_ascii_lowercase();
    (BUNDLES.iter()).find(|it| it.extensions.contains(&&*extension))
}

fn kind_of(folder: &Path) -> Option<&'static Kind> {
    KINDS.iter().find(|kind| (kind.is_root)(folder))
}

/// The root of the project that a file or folder is in. That of an umbrella's application is the
/// umbrella's, which has the dependencies.
pub fn around(path: &Path) -> Option<PathBuf> {
    let path = fs::canonicalize(Path::new(".").join(path)).ok()?;
    let nearest = path.ancestors().find(|it| kind_of(it).is_some())?;
    Some(rebar::umbrella_of(nearest).unwrap_or(nearest).to_owned())
}

pub fn none_in(folder: &Path) -> String {
    format!(
        "{} is a folder that is in no project: neither it nor a folder above it has rebar.config, mix.exs, \
         gleam.toml, or Erlang in src/",
        folder.display()
    )
}

/// What a folder holds, in order, but for what is hidden.
fn entries(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let shown = entries.filter(|it| !it.file_name().as_encoded_bytes().starts_with(b"."));
    let mut paths = Vec::from_iter(shown.map(|it| it.path()));
    paths.sort();
    paths
}

/// The files at or under a path, in order.
fn files_under(path: &Path) -> Vec<PathBuf> {
    let (mut files, mut seen) = (Vec::new(), std::collections::BTreeSet::new());
    let mut unseen = vec![path.to_owned()];
    while let Some(path) = unseen.pop() {
        if path.is_file() {
            files.push(path);
        } else if fs::canonicalize(&path).is_ok_and(|folder| seen.insert(folder)) {
            unseen.extend(entries(&path).into_iter().rev());
        }
    }
    files
}
