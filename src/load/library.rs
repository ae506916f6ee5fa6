//! Where the text of a module comes from.

mod code_path;
mod members;

use std::cell::{OnceCell, RefCell};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use anyhow::{Result, bail};

use super::catalogue::{self, Listing};
use super::compiler::Compiler;
use super::compiler::installation::{self, INSTALL_ELIXIR, INSTALL_ERLANG};
use super::escript::{self, Body, is_escript};
use super::project::Project;
use super::{prelude, text};
use crate::release::Release;
use crate::syntax::{Origin, Source, Text};
use crate::term::{Atom, Mfa};

/// What a module's file may end in, in order of preference.
const EXTENSIONS: [&str; 6] = ["core", "CORE", "erl", "ERL", "beam", "BEAM"];

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Where to look for a missing module, in order.
    pub path: Vec<PathBuf>,
    /// Folders of applications, each with an `ebin` and perhaps a `priv`. They head the code path.
    pub applications: Vec<PathBuf>,
    /// The environments of applications, each text as a `sys.config` has it. A later one wins.
    pub configuration: Vec<String>,
    /// erlc's `-I`.
    pub includes: Vec<PathBuf>,
    /// erlc's `-D`: `NAME` or `NAME=TERM`.
    pub defines: Vec<String>,
    /// Compile `.erl` and `.beam` files with `to_core`, not `to_core0`.
    pub optimise: bool,
    /// Whose answers to give, if not the installed OTP's.
    pub otp: Option<Release>,
    /// The project that has been opened. Its modules come before those of the path.
    pub project: Option<Arc<Project>>,
    /// A file or folder whose project is opened only if the program cannot do without.
    pub near: Option<PathBuf>,
    pub remarks: Remarks,
}

/// Warnings that come up after the library has been made. Its clones share them.
#[derive(Clone, Debug, Default)]
pub struct Remarks(Arc<Mutex<Vec<String>>>);

impl Remarks {
    pub(super) fn add(&self, remark: String) {
        self.0
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .push(remark);
    }

    fn all(&self) -> Vec<String> {
        self.0
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .clone()
    }
}

/// The result of looking for the module of a function.
pub enum Search {
    Found(Text),
    /// The BEAM would raise `undef`.
    Undefined,
    /// The function may well exist, but cannot be had. The sentence names it and says why.
    Unavailable(String),
}

pub struct Library {
    options: Options,
    compiler: Compiler,
    /// The folders that escripts and the run have added to the path.
    script_path: RefCell<Vec<PathBuf>>,
    /// The modules that were looked for in vain.
    missing: RefCell<BTreeSet<&'static str>>,
    /// The project of [`Options::near`], once it is needed.
    surroundings: OnceCell<Option<Result<Project, String>>>,
}

impl Library {
    pub fn new(options: Options) -> Self {
        Self {
            compiler: Compiler::new(options.clone()),
            options,
            script_path: RefCell::default(),
            missing: RefCell::default(),
            surroundings: OnceCell::new(),
        }
    }

    /// The release that was asked for, or else that of the `erl` on the `PATH`.
    pub fn release(&self) -> Release {
        let installed = || self.installed().map(Release::nearest);
        (self.options.otp.or_else(installed)).unwrap_or(Release::OLDEST)
    }

    fn installed(&self) -> Option<u32> {
        self.compiler.otp()?.release().parse().ok()
    }

    /// The installed release, if another's answers were asked for.
    fn mismatched(&self) -> Option<u32> {
        (self.installed()).filter(|&number| Release::nearest(number) != self.release())
    }

    /// Why the answers for what has been loaded may not be those of the user's Erlang.
    pub fn warnings(&self) -> Vec<String> {
        let is_used = self.options.otp.is_none() || self.compiler.has_compiled();
        let (release, installed) = (self.release(), is_used.then(|| self.installed()).flatten());
        let (oldest, newest) = (Release::OLDEST, Release::NEWEST);
        let differing = installed.filter(|&number| number != release.number());
        let mut warnings = Vec::from_iter(differing.map(|number| match self.mismatched() {
            Some(_) => format!(
                "the program was compiled by OTP {number}, whose `erl` is on the PATH, so its syntax and \
                 what the compiler works out are not those of OTP {release}"
            ),
            None => format!(
                "OTP {number} is on the PATH, but framestep knows the releases {oldest} to {newest}, \
                 so it gives the answers of OTP {release}"
            ),
        }));
        warnings.extend(
            self.options
                .project
                .iter()
                .flat_map(|it| it.warnings.clone()),
        );
        warnings.extend(self.options.remarks.all());
        warnings
    }

    /// Reads a Core Erlang, `.erl` or `.beam` file or an escript; `-` is standard input.
    pub fn read(&self, path: &Path) -> Result<Text> {
        if let Some(member) = self
            .options
            .project
            .as_ref()
            .and_then(|it| it.member_in(path))
        {
            return self.read_member(member);
        }
        self.read_alone(path)
            .or_else(|error| self.read_in_surroundings(path).unwrap_or(Err(error)))
    }

    fn read_alone(&self, path: &Path) -> Result<Text> {
        let name = text::name_of(path);
        let bytes = text::read_bytes(path)?;
        self.compiler
            .note_read([path].into_iter().filter(|it| !text::is_standard_input(it)));
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        if extension == "beam" || bytes.starts_with(b"FOR1") {
            return self.compiler.beam(path, &bytes, Origin::User);
        }
        if extension == "ex" || extension == "exs" {
            bail!(
                "{name} is Elixir source: here, compile it with `elixirc`, and name the .beam file"
            );
        }
        if is_escript(&name, &bytes) {
            (self.script_path.borrow_mut()).extend(escript::code_path(&bytes));
            match escript::body(&bytes) {
                Body::Source => {}
                Body::Beam(beam) => return self.compiler.beam(path, beam, Origin::User),
                Body::Archive => bail!(
                    "{name} is an escript that holds an archive: unzip it, and name a .beam file"
                ),
            }
        }
        let text = text::decode(&bytes, &name)?;
        if extension == "erl"
            || is_escript(&name, text.as_bytes())
            || (text::is_standard_input(path) && opens_with_attribute(&text))
        {
            return self
                .compiler
                .erl(path, &bytes, Source::new(name, text), &[]);
        }
        Ok(Text {
            core: Source::new(name, text),
            erlang: None,
            origin: Origin::User,
        })
    }

    /// The files that have been read or compiled from since the last call, but for OTP's own.
    pub fn take_files_read(&self) -> Vec<PathBuf> {
        self.compiler.take_files_read()
    }

    /// The built-in module of this name. What it exports hides OTP's function of the same name.
    pub fn prelude(&self, module: Atom) -> Option<Text> {
        prelude::find(module.text())
    }

    /// Looks on the path, and then in OTP, for a function that is neither native nor in the prelude.
    pub fn search(&self, wanted: Mfa) -> Search {
        let module = wanted.module.text();
        let member = self
            .options
            .project
            .as_ref()
            .and_then(|it| it.members.get(module));
        let own = (member.map(|it| self.read_member(it))).or_else(|| self.runner(module));
        let found = match (own, self.file_on_path(module)) {
            (Some(text), _) => text.map(Search::Found),
            _ if !is_file_name(module) => Ok(Search::Undefined),
            (_, Some(file)) => self.read(&file).map(Search::Found),
            _ => self.search_otp(wanted).and_then(|found| match found {
                Search::Undefined => self.search_surroundings(wanted),
                found => Ok(found),
            }),
        };
        if let (Ok(Search::Undefined), Listing::Unknown | Listing::Elixir) =
            (&found, catalogue::look_up(wanted))
        {
            self.missing.borrow_mut().insert(wanted.module.text());
        }
        found.unwrap_or_else(|error| {
            Search::Unavailable(format!("{wanted} cannot be loaded: {error:#}"))
        })
    }

    /// Why a function of OTP cannot be had although its module can.
    pub fn lack_in_otp(&self, wanted: Mfa) -> Option<String> {
        match catalogue::look_up(wanted) {
            Listing::Unsupported(why) => Some(format!("{wanted} {why}")),
            _ => None,
        }
    }

    fn file_on_path(&self, module: &str) -> Option<PathBuf> {
        let (ebins, added) = (Vec::from_iter(self.ebins()), self.script_path.borrow());
        let mut folders = self.options.path.iter().chain(&ebins).chain(&*added);
        folders.find_map(|folder| file_in(folder, module))
    }

    fn search_otp(&self, wanted: Mfa) -> Result<Search> {
        let unavailable = |why: &str| Ok(Search::Unavailable(format!("{wanted} {why}")));
        let module = wanted.module.text();
        if let Some(lack) = self.lack_in_otp(wanted) {
            return Ok(Search::Unavailable(lack));
        }
        let listing = catalogue::look_up(wanted);
        let Some(otp) = self.compiler.otp() else {
            return match listing {
                Listing::Module { .. } => unavailable(&format!("needs OTP: {INSTALL_ERLANG}")),
                Listing::Elixir => unavailable(&format!("needs Elixir: {INSTALL_ELIXIR}")),
                _ => Ok(Search::Undefined),
            };
        };
        if let Some(installed) = self.mismatched() {
            let (asked, beam) = (self.release(), otp.beam(module));
            let is_otps = match listing {
                Listing::Module { .. } => true,
                Listing::NotExported { .. } => return Ok(Search::Undefined),
                _ => beam.is_some_and(|beam| otp.is_own(&beam)),
            };
            if is_otps {
                return unavailable(&format!(
                    "needs the library of OTP {asked}, but the `erl` on the PATH is of OTP {installed}: \
                     put OTP {asked} first on the PATH, or leave out --otp"
                ));
            }
        }
        if let Listing::NotExported { preloaded } = listing {
            if Release::current().covers(&otp.version) {
                return Ok(Search::Undefined);
            }
            if preloaded {
                return match self.compiler.is_exported(wanted)? {
                    true => unavailable(catalogue::NATIVE),
                    false => Ok(Search::Undefined),
                };
            }
        }
        let in_elixir = || match listing {
            Listing::Elixir => installation::beam_among(self.compiler.elixir()?, module),
            _ => None,
        };
        if let Some(beam) = otp.beam(module).or_else(in_elixir) {
            self.compiler.note_read(otp.beam(module).as_deref());
            let text = (self.compiler).beam(&beam, &text::read_bytes(&beam)?, Origin::Otp)?;
            return Ok(Search::Found(text));
        }
        match listing {
            Listing::Module { application } => unavailable(&format!(
                "is in OTP's application {application}, which is not installed (Debian: apt install erlang)"
            )),
            Listing::Elixir if self.compiler.elixir().is_none() => {
                unavailable(&format!("needs Elixir: {INSTALL_ELIXIR}"))
            }
            _ => Ok(Search::Undefined),
        }
    }
}

fn file_in(folder: &Path, module: &str) -> Option<PathBuf> {
    let files = EXTENSIONS.map(|end| folder.join(format!("{module}.{end}")));
    files.into_iter().find(|file| file.is_file())
}

/// A program makes up module names, and none may lead out of the folder that is searched.
fn is_file_name(module: &str) -> bool {
    !module.is_empty() && !module.contains(['/', '\\', ':', '\0'])
}

/// Erlang source opens with `-module` or its like, as no Core Erlang does.
fn opens_with_attribute(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim_start);
    let first = lines.find(|line| !line.is_empty() && !line.starts_with('%'));
    let name = first.and_then(|line| line.strip_prefix('-'));
    name.is_some_and(|name| name.trim_start().starts_with(char::is_lowercase))
}

#[cfg(test)]
mod tests;
