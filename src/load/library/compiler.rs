//! `.erl` and `.beam` files to Core Erlang, from the cache or else through OTP's compiler.

use std::cell::{OnceCell, RefCell};
use std::collections::BTreeSet;
use std::hash::Hash;
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{env, fs};

use anyhow::{Context, Result, bail};
use serde::{Deserialize, Serialize};

use super::cache::{Cache, Digest};
use super::erl::{self, Erl, Reply};
use super::installation::{self, Otp};
use super::staging::{Stage, folder_of};
use super::{INSTALL_ELIXIR, INSTALL_ERLANG, Options, text};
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
}

/// What a run of the compiler gave.
#[derive(Default, Serialize, Deserialize)]
struct Compiled {
    core: String,
    /// For a `.beam`, the source that it was made from.
    source: Option<PathBuf>,
    /// The other files on whose contents, or absence, it depends.
    inputs: BTreeSet<PathBuf>,
}

impl Compiler {
    pub fn new(options: Options) -> Self {
        Self {
            options,
            cache: Cache::of_user(),
            otp: OnceCell::new(),
            elixir: OnceCell::new(),
            erl: RefCell::new(None),
        }
    }

    pub fn otp(&self) -> Option<&Otp> {
        self.otp.get_or_init(Otp::find).as_ref()
    }

    /// The folders of Elixir's applications.
    pub fn elixir(&self) -> Option<&[PathBuf]> {
        self.elixir
            .get_or_init(installation::find_elixir)
            .as_deref()
    }

    pub fn erl(&self, path: &Path, bytes: &[u8], source: Source) -> Result<Text> {
        let otp = self.otp_for(&source.name)?;
        let Options {
            includes, defines, ..
        } = &self.options;
        let key = ("erl", working_folder(), path, bytes, includes, defines);
        let compile = || self.compile_source(otp, path, bytes, &source);
        let compiled = self.cached(otp, key, path, compile)?;
        Ok(Text {
            core: core_source(&source.name, compiled.core),
            erlang: Some(source),
            origin: Origin::User,
        })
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
        let erlang = compiled.source.and_then(|file| {
            let nearby = file.strip_prefix(working_folder()).unwrap_or(&file);
            Some(Source::new(name_of(nearby), text::read_text(&file).ok()?))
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
        let tools = (&otp.version, &otp.applications, erl::DRIVER, self.pass());
        let key = Digest::of((key, tools));
        let entry = self.cache.get(&key);
        let entry = entry.and_then(|entry| serde_json::from_slice::<(Compiled, _)>(&entry).ok());
        if let Some((compiled, state)) = entry
            && state_of(&compiled.inputs) == state
        {
            return Ok(compiled);
        }
        let start = SystemTime::now();
        let compiled = compile()?;
        let state: Digest = state_of(&compiled.inputs);
        let saved_meanwhile = |file: &Path| {
            let modified = fs::metadata(file).and_then(|file| file.modified());
            modified.is_ok_and(|time| (start..SystemTime::now()).contains(&time))
        };
        if !(compiled.inputs.iter().map(PathBuf::as_path).chain([file])).any(saved_meanwhile)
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

    /// Compiles the file where it is if erlc can read it and its headers, and else clean copies.
    fn compile_source(
        &self,
        otp: &Otp,
        path: &Path,
        bytes: &[u8],
        source: &Source,
    ) -> Result<Compiled> {
        let here = working_folder();
        let mut reply = None;
        let mut headers = BTreeSet::new();
        let is_plain_file = path.is_file() && path.to_str().is_some_and(|p| p.ends_with(".erl"));
        if is_plain_file && bytes == source.text.as_bytes() {
            let request = self.source_request(path, &source.name, &self.options.includes);
            let direct = self.ask(otp, &here, &request)?;
            headers.extend(direct.facts("included").iter().map(|file| here.join(file)));
            reply = Some(direct).filter(|_| headers.iter().all(|header| is_clean(header)));
        }
        let reply = match reply {
            Some(reply) => reply,
            None => self.compile_copies(otp, path, source, &mut headers)?,
        };
        let tools: Vec<_> = reply.facts("tool").iter().map(PathBuf::from).collect();
        let Some(core) = reply.core else {
            bail!("{} does not compile:\n{}", source.name, reply.output);
        };
        let mut folders = vec![here.join(folder_of(path)), here.clone()];
        folders.extend(self.options.includes.iter().map(|folder| here.join(folder)));
        folders.extend(headers.iter().map(|header| folder_of(header).to_owned()));
        Ok(Compiled {
            core,
            source: None,
            inputs: with_rivals(&headers, &folders).chain(tools).collect(),
        })
    }

    /// A header that becomes readable may include more, so this goes on until no new one shows.
    fn compile_copies(
        &self,
        otp: &Otp,
        path: &Path,
        source: &Source,
        headers: &mut BTreeSet<PathBuf>,
    ) -> Result<Reply> {
        let (here, stage) = (working_folder(), Stage::new()?);
        let copy = stage.copy(&here.join(path).with_extension("erl"), &source.text)?;
        let mut folders = Vec::new();
        let given = self.options.includes.iter().map(PathBuf::as_path);
        for folder in [folder_of(path), &here].into_iter().chain(given) {
            folders.extend([stage.folder(&here.join(folder))?, here.join(folder)]);
        }
        let mut copied = BTreeSet::new();
        loop {
            for header in headers.difference(&copied) {
                if let Some(text) = header_text(header) {
                    stage.copy(header, &text)?;
                    folders.push(folder_of(header).to_owned());
                }
            }
            copied.clone_from(headers);
            let request = self.source_request(&copy, &source.name, &folders);
            let mut reply = self.ask(otp, folder_of(&copy), &request)?;
            let found = reply.facts("included").into_iter();
            headers.extend(found.map(|file| here.join(stage.unstaged(file))));
            if *headers == copied || headers.iter().all(|header| is_clean(header)) {
                let named = reply.output.replace(&*copy.to_string_lossy(), &source.name);
                reply.output = stage.unstaged(&named);
                return Ok(reply);
            }
        }
    }

    fn source_request(&self, file: &Path, name: &str, includes: &[PathBuf]) -> Vec<String> {
        let fixed = ["erl", self.pass(), &file.to_string_lossy(), name].map(str::to_owned);
        let includes = includes.iter().map(|path| format!("I{}", path.display()));
        let defines = self.options.defines.iter().map(|text| format!("D{text}"));
        fixed.into_iter().chain(includes).chain(defines).collect()
    }

    fn compile_beam(&self, otp: &Otp, path: &Path, bytes: &[u8]) -> Result<Compiled> {
        let scratch = erl::scratch()?;
        let mut file = std::path::absolute(path)?;
        if !file.is_file() || file.to_str().is_none() {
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
        let paths = |key| reply.facts(key).into_iter().map(PathBuf::from);
        Ok(Compiled {
            source: paths("source").next(),
            inputs: paths("candidate").collect(),
            core: reply.core.context(reply.output)?,
        })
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

fn working_folder() -> PathBuf {
    env::current_dir().unwrap_or_else(|_| env::temp_dir())
}

/// A `-file` attribute can name anything, so only regular files are read.
fn contents(file: &Path) -> Option<Vec<u8>> {
    file.is_file().then(|| text::read_bytes(file).ok())?
}

fn header_text(header: &Path) -> Option<String> {
    text::decode(&contents(header)?, "").ok()
}

/// Whether a copy would be no different.
fn is_clean(header: &Path) -> bool {
    header_text(header).is_none_or(|text| Some(text.into_bytes()) == contents(header))
}

fn state_of(files: &BTreeSet<PathBuf>) -> Digest {
    Digest::of(files.iter().map(|file| contents(file)).collect::<Vec<_>>())
}

/// Adds the places where a new file could be found in a header's stead.
fn with_rivals(headers: &BTreeSet<PathBuf>, folders: &[PathBuf]) -> impl Iterator<Item = PathBuf> {
    let mut names = BTreeSet::new();
    for header in headers {
        names.extend(
            folders
                .iter()
                .flat_map(|folder| header.strip_prefix(folder)),
        );
    }
    let in_every_folder = move |name| folders.iter().map(move |folder| folder.join(name));
    names.into_iter().flat_map(in_every_folder)
}
