//! `.erl` and `.beam` files to Core Erlang, from the cache or else through OTP's compiler.

mod application;
mod erl;
mod inputs;
pub mod installation;
mod parts;
mod source;
mod staging;

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::BTreeSet;
use std::hash::Hash;
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{env, fs};

use anyhow::{Context, Result, bail};
use serde::{Deserialize, Serialize};

pub use self::application::nearby;
use self::erl::{Erl, Reply};
use self::inputs::Inputs;
use self::installation::{INSTALL_ELIXIR, INSTALL_ERLANG, Otp};
use self::staging::folder_of;
use super::cache::{Cache, Digest};
use super::{Options, text};
use crate::syntax::{Origin, Source, Text};
use crate::term::Mfa;

/// The module that reads Elixir's debug info.
const ELIXIR_BACKEND: &str = "elixir_erl";

pub struct Compiler {
    options: Options,
    cache: Cache,
    otp: OnceCell<Option<Otp>>,
    elixir: OnceCell<Option<Vec<PathBuf>>>,
    erl: RefCell<Option<Erl>>,
    has_compiled: Cell<bool>,
    files_read: RefCell<BTreeSet<PathBuf>>,
}

/// What a run of the compiler gave.
#[derive(Default, Serialize, Deserialize)]
struct Compiled {
    core: String,
    /// For a `.beam`, the source that it was made from.
    source: Option<PathBuf>,
    /// The other files that its functions come from.
    parts: Vec<String>,
    inputs: Inputs,
}

impl Compiled {
    fn from(reply: Reply) -> Result<Self> {
        Ok(Self {
            source: reply.facts("source").first().map(PathBuf::from),
            parts: reply.facts("part").into_iter().map(String::from).collect(),
            inputs: Inputs::of(&reply),
            core: reply.core.context(reply.output)?,
        })
    }

    /// The module's source in `path`, with those of its parts.
    fn with_parts(&self, path: &Path, mut source: Source) -> Source {
        let parts = self.parts.iter();
        let parts = parts.filter_map(|name| parts::source_of(name, path, &source));
        source.parts = parts.collect();
        source
    }
}

impl Compiler {
    pub fn new(options: Options) -> Self {
        Self {
            options,
            cache: Cache::of_user(),
            otp: OnceCell::new(),
            elixir: OnceCell::new(),
            erl: RefCell::new(None),
            has_compiled: Cell::new(false),
            files_read: RefCell::default(),
        }
    }

    pub fn otp(&self) -> Option<&Otp> {
        self.otp.get_or_init(Otp::find).as_ref()
    }

    pub fn path(&self) -> &[PathBuf] {
        &self.options.path
    }

    /// The folders of Elixir's applications.
    pub fn elixir(&self) -> Option<&[PathBuf]> {
        self.elixir
            .get_or_init(installation::find_elixir)
            .as_deref()
    }

    /// Whether any of the program has been through it, in this run or an earlier one.
    pub fn has_compiled(&self) -> bool {
        self.has_compiled.get()
    }

    pub fn note_read<'a>(&self, files: impl IntoIterator<Item = &'a Path>) {
        let is_otps = |file: &Path| self.otp().is_some_and(|otp| otp.is_own(file));
        let files = files.into_iter().flat_map(std::path::absolute);
        (self.files_read.borrow_mut()).extend(files.filter(|it| it.is_file() && !is_otps(it)));
    }

    pub fn take_files_read(&self) -> Vec<PathBuf> {
        self.files_read.take().into_iter().collect()
    }

    pub fn beam(&self, path: &Path, bytes: &[u8], origin: Origin) -> Result<Text> {
        let name_of = |path: &Path| match (origin, path.file_name()) {
            (Origin::Otp, Some(file)) => file.to_string_lossy().into_owned(),
            _ => text::name_of(path),
        };
        let name = name_of(path);
        let otp = self.otp_for(&name)?;
        let key = ("beam", std::path::absolute(path)?, bytes);
        let compiled = (self.cached(otp, key, path, || self.compile_beam(otp, path, bytes)))
            .with_context(|| format!("cannot read {name}"))?;
        self.note_read(
            compiled
                .source
                .as_deref()
                .filter(|_| origin == Origin::User),
        );
        let erlang = compiled.source.as_ref().and_then(|file| {
            let name = name_of(&nearby(file, &working_folder()));
            Some(compiled.with_parts(file, Source::new(name, text::read_text(file).ok()?)))
        });
        Ok(Text {
            core: core_source(&name, compiled.core),
            erlang,
            origin,
        })
    }

    /// Whether the installed OTP has a function of a preloaded module.
    pub fn is_exported(&self, wanted: Mfa) -> Result<bool> {
        let module = wanted.module.text();
        let otp = self.otp_for(module)?;
        let key = Digest::of(("exports", &otp.version, module));
        let exports = match self.cache.get(&key) {
            Some(exports) => String::from_utf8(exports)?,
            None => {
                let request = ["exports".to_owned(), module.to_owned()];
                let reply = self.ask(otp, &working_folder(), &request)?;
                let exports = reply.facts("export").join("\n");
                self.cache.put(&key, exports.as_bytes());
                exports
            }
        };
        let function = format!("{}/{}", wanted.function.text(), wanted.arity);
        Ok(exports.lines().any(|export| export == function))
    }

    /// What `framestep_rebar.erl` finds in a project, as keys and values in order.
    pub fn survey(
        &self,
        root: &Path,
        profile: &str,
        built: &Path,
    ) -> Result<Vec<(String, String)>> {
        let otp = self.otp_for("a project")?;
        let [root_name, built_name] = [root, built].map(|it| it.to_string_lossy());
        let request = ["survey", &root_name, profile, &built_name].map(str::to_owned);
        let survey = || Compiled::from(self.ask(otp, root, &request)?);
        let found = self.cached(otp, &request, built, survey)?.core;
        let fields = Vec::from_iter(found.split('\0').map(str::to_owned));
        Ok(fields
            .as_chunks()
            .0
            .iter()
            .map(|[key, value]| (key.clone(), value.clone()))
            .collect())
    }

    fn otp_for(&self, name: &str) -> Result<&Otp> {
        let missing = || format!("reading {name} needs Erlang's compiler: {INSTALL_ERLANG}");
        self.otp().with_context(missing)
    }

    fn cached(
        &self,
        otp: &Otp,
        key: impl Hash,
        file: &Path,
        compile: impl FnOnce() -> Result<Compiled>,
    ) -> Result<Compiled> {
        self.has_compiled.set(true);
        let tools = (&otp.version, &otp.applications, erl::DRIVER, self.pass());
        let key = Digest::of((key, tools));
        let entry = self.cache.get(&key);
        let entry = entry.and_then(|entry| serde_json::from_slice::<(Compiled, _)>(&entry).ok());
        if let Some((compiled, state)) = entry
            && compiled.inputs.state() == state
        {
            return Ok(compiled);
        }
        let start = SystemTime::now();
        let compiled = compile()?;
        let state = compiled.inputs.state();
        if !compiled.inputs.were_saved_since(start, file)
            && let Ok(entry) = serde_json::to_vec(&(&compiled, state))
        {
            self.cache.put(&key, &entry);
        }
        Ok(compiled)
    }

    fn pass(&self) -> &'static str {
        match self.options.optimise {
            true => "to_core",
            false => "to_core0",
        }
    }

    fn compile_beam(&self, otp: &Otp, path: &Path, bytes: &[u8]) -> Result<Compiled> {
        let scratch = erl::scratch()?;
        let mut file = std::path::absolute(path)?;
        if inputs::contents(&file).as_deref() != Some(bytes) || file.to_str().is_none() {
            file = scratch.path().join("input.beam");
            fs::write(&file, bytes)?;
        }
        let mut request =
            (["beam", self.pass(), &file.to_string_lossy()].map(str::to_owned)).to_vec();
        let mut reply = self.ask(otp, &working_folder(), &request)?;
        if reply.facts("needs") == [ELIXIR_BACKEND] {
            let backend = (self.elixir())
                .and_then(|elixir| installation::beam_among(elixir, ELIXIR_BACKEND))
                .with_context(|| format!("it was compiled by Elixir: {INSTALL_ELIXIR}"))?;
            request.push(folder_of(&backend).to_string_lossy().into_owned());
            reply = self.ask(otp, &working_folder(), &request)?;
        }
        if let [backend] = reply.facts("needs")[..] {
            bail!("its debug info needs the module {backend}: put its application on ERL_LIBS");
        }
        Compiled::from(reply)
    }

    fn ask(&self, otp: &Otp, folder: &Path, request: &[String]) -> Result<Reply> {
        let running = self.erl.take();
        let mut erl = running.map_or_else(|| Erl::start(otp, &self.cache), Ok)?;
        let reply = erl.ask(folder, request)?;
        self.erl.replace(Some(erl));
        Ok(reply)
    }
}

pub fn core_source(file: &str, core: impl Into<String>) -> Source {
    Source::new(format!("{file} (Core Erlang)"), core)
}

pub fn working_folder() -> PathBuf {
    env::current_dir().unwrap_or_else(|_| env::temp_dir())
}
