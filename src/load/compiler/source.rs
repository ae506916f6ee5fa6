//! Compiling Erlang source: finding its headers, and making clean copies of what erlc cannot read.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

use super::application::{Alias, Application};
use super::erl::Reply;
use super::inputs::{contents, text_of};
use super::installation::Otp;
use super::staging::{Stage, folder_of};
use super::{Compiled, Compiler, core_source, working_folder};
use crate::load::escript;
use crate::syntax::{Origin, Source, Text};

/// One compilation of one file.
struct Job<'a> {
    compiler: &'a Compiler,
    otp: &'a Otp,
    path: &'a Path,
    source: &'a Source,
    is_escript: bool,
    flags: &'a [String],
    includes: Vec<PathBuf>,
    alias: Option<Alias>,
    /// Those that have been seen so far.
    headers: BTreeSet<PathBuf>,
}

impl Compiler {
    /// `flags` are a project's, for the driver.
    pub fn erl(&self, path: &Path, bytes: &[u8], source: Source, flags: &[String]) -> Result<Text> {
        let otp = self.otp_for(&source.name)?;
        let (here, application) = (
            working_folder(),
            Application::of(path).filter(|_| flags.is_empty()),
        );
        let (given, defines) = (&self.options.includes, &self.options.defines);
        let key = (
            "erl",
            &here,
            path,
            bytes,
            given,
            defines,
            flags,
            &application,
        );
        let compile = || {
            let own = application.iter().flat_map(|it| it.includes(&here));
            let alias = application.as_ref().map(Application::alias);
            let job = Job {
                compiler: self,
                otp,
                path,
                source: &source,
                flags,
                is_escript: escript::is_escript(&source.name, source.text.as_bytes()),
                includes: given.iter().cloned().chain(own).collect(),
                alias: alias.transpose()?.flatten(),
                headers: BTreeSet::new(),
            };
            job.compile(bytes)
        };
        let compiled = self.cached(otp, key, path, compile)?;
        self.note_read(compiled.inputs.files());
        let source = compiled.with_parts(path, source);
        Ok(Text {
            core: core_source(&source.name, compiled.core),
            erlang: Some(source),
            origin: Origin::User,
        })
    }
}

impl Job<'_> {
    /// Compiles the file where it is if erlc can read it and its headers, and else clean copies.
    fn compile(mut self, bytes: &[u8]) -> Result<Compiled> {
        let (path, source) = (self.path, self.source);
        let is_plain_file = path.is_file() && path.to_str().is_some_and(|p| p.ends_with(".erl"));
        let mut direct = None;
        if is_plain_file && !self.is_escript && bytes == source.text.as_bytes() {
            let reply = self.ask(path, &working_folder(), &self.includes)?;
            self.note_headers(&reply);
            direct = Some(reply).filter(|_| self.headers_are_clean());
        }
        let reply = direct.map_or_else(|| self.compile_copies(), Ok)?;
        if reply.core.is_none() {
            bail!("{} does not compile:\n{}", source.name, reply.output);
        }
        Compiled::from(reply)
    }

    /// A header that becomes readable may include more, so this goes on until no new one shows.
    fn compile_copies(&mut self) -> Result<Reply> {
        let (here, stage) = (working_folder(), Stage::new()?);
        let text = &self.source.text;
        let module = (self.is_escript).then(|| escript::as_module(self.path, text));
        let original = here.join(self.path).with_extension("erl");
        let copy = stage.copy(&original, module.as_deref().unwrap_or(text))?;
        let mut folders = Vec::new();
        let given = self.includes.iter().map(PathBuf::as_path);
        for folder in [folder_of(self.path), &here].into_iter().chain(given) {
            folders.extend([stage.folder(&here.join(folder))?, here.join(folder)]);
        }
        let mut copied = BTreeSet::new();
        loop {
            for header in self.headers.difference(&copied) {
                if let Some(text) = text_of(header) {
                    stage.copy(header, &text)?;
                    folders.push(folder_of(header).to_owned());
                }
            }
            copied.clone_from(&self.headers);
            let mut reply = self.ask(&copy, folder_of(&copy), &folders)?;
            reply.rename(&copy, &self.source.name);
            stage.unstage(&mut reply);
            self.note_headers(&reply);
            if self.headers == copied || self.headers_are_clean() {
                return Ok(reply);
            }
        }
    }

    fn ask(&self, file: &Path, folder: &Path, includes: &[PathBuf]) -> Result<Reply> {
        let (compiler, file) = (self.compiler, file.to_string_lossy());
        let fixed = ["erl", compiler.pass(), &file, &self.source.name];
        let mut request = Vec::from(fixed.map(str::to_owned));
        let alias = self.alias.as_ref().map(Alias::folder);
        let includes = includes.iter().chain(&alias);
        request.extend(includes.map(|path| format!("I{}", path.display())));
        request.extend(compiler.options.defines.iter().map(|it| format!("D{it}")));
        request.extend_from_slice(self.flags);
        request.extend(self.is_escript.then(|| "escript".to_owned()));
        let mut reply = compiler.ask(self.otp, folder, &request)?;
        if let Some(alias) = &self.alias {
            alias.resolve(&mut reply);
        }
        Ok(reply)
    }

    fn note_headers(&mut self, reply: &Reply) {
        let (here, found) = (working_folder(), reply.facts("included").into_iter());
        self.headers.extend(found.map(|file| here.join(file)));
    }

    /// Whether copies would be no different.
    fn headers_are_clean(&self) -> bool {
        let is_clean = |it| text_of(it).is_none_or(|text| Some(text.into_bytes()) == contents(it));
        self.headers.iter().map(PathBuf::as_path).all(is_clean)
    }
}
