//! A program that loads modules as its calls reach them, and runs within limits.

mod questions;
mod sources;

use std::path::Path;
use std::sync::atomic::AtomicBool;

use anyhow::{Error, Result, anyhow, bail};
use rustc_hash::FxHashMap;

use self::sources::Sources;
use super::library::{Library, Options, Search};
use super::prelude;
use crate::builtins;
use crate::interrupt::{self, Interrupted};
use crate::machine::{
    Halt, Limit, Limits, Module, OpenExpression, Outcome, Pause, Program, Rule, Target, TextId,
    Watch,
};
use crate::memory;
use crate::node::{self, Node};
use crate::release::Release;
use crate::syntax::{self, Diagnostic, Origin, Source, Text, ast};
use crate::term::{Atom, Mfa};

pub struct Workspace {
    program: Program,
    library: Library,
    pub limits: Limits,
    /// If a program that wants input is given standard input, what shows its output before that.
    prompter: Option<fn(&str)>,
    /// How much output that has been given.
    prompted: usize,
    /// Indices into the program's modules.
    modules: FxHashMap<(Place, Atom), usize>,
    /// The memory that code takes, which is not the run's.
    code_bytes: usize,
    sources: Sources,
}

/// Where a module is from. A call looks in this order.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Named,
    Prelude,
    Found,
}

/// How a text was come by.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Provenance {
    /// From the command line, standard input or a pipe, which cannot be read again.
    Fleeting,
    File,
    /// By looking for this module.
    Search(Atom),
}

/// What a text holds.
pub enum Unit {
    /// It has been added to the program.
    Module(Atom),
    /// It is still to be added, as open or as closed.
    Expression(TextId, ast::Expr),
}

/// A diagnostic as an error that shows its place.
pub fn diagnosed(diagnostic: &Diagnostic, source: &Source) -> Error {
    let report = diagnostic.render(source);
    anyhow!("{}", report.trim_start_matches("error: "))
}

impl Workspace {
    pub fn new(options: Options, limits: Limits) -> Self {
        let library = Library::new(options);
        library.release().make_current();
        let mut program = Program::default();
        for (function, number) in node::functions() {
            program.link(function, Target::Above(number));
        }
        Self {
            program,
            library,
            limits,
            prompter: None,
            prompted: 0,
            modules: FxHashMap::default(),
            code_bytes: 0,
            sources: Sources::default(),
        }
    }

    pub fn program(&self) -> &Program {
        &self.program
    }

    pub fn program_mut(&mut self) -> &mut Program {
        &mut self.program
    }

    pub fn sources(&self) -> &Sources {
        &self.sources
    }

    /// What the user should know about the installed OTP.
    pub fn warnings(&self) -> Vec<String> {
        self.library.warnings()
    }

    /// The release of the `erl` on the `PATH`, whoever's answers the run gives.
    pub fn installed_release(&self) -> Release {
        Library::new(Options::default()).release()
    }

    /// Adds an expression that the user typed beside the run, at no cost to the run's memory.
    pub fn add_query(&mut self, core: Source, e: &ast::Expr) -> Result<OpenExpression> {
        self.loading(|this| {
            let text = this.program.add_text(Text {
                core,
                erlang: None,
                origin: Origin::Command,
            });
            let open = this.program.add_open(text, e);
            open.map_err(|it| this.diagnosed(text, &it))
        })
    }

    /// Adds a Core Erlang, `.erl` or `.beam` file; `-` is standard input.
    pub fn add_file(&mut self, path: &Path) -> Result<Unit> {
        let is_stream = ["-", "/dev/stdin", "/dev/fd"]
            .iter()
            .any(|it| path.starts_with(it));
        let from = match is_stream || !path.is_file() {
            true => Provenance::Fleeting,
            false => Provenance::File,
        };
        self.loading(|this| this.add(this.library.read(path)?, Place::Named, from))
    }

    /// Adds Core Erlang that is in no file.
    pub fn add_text(&mut self, name: &str, text: &str) -> Result<Unit> {
        let text = Text {
            core: Source::new(name, text),
            erlang: None,
            origin: Origin::User,
        };
        self.loading(|this| this.add(text, Place::Named, Provenance::Fleeting))
    }

    /// Adds the Core Erlang that was made of Erlang in no file.
    pub fn add_compiled(&mut self, name: &str, erlang: &str, core: &str) -> Result<Unit> {
        let text = Text {
            core: Source::new(format!("{name} (Core Erlang)"), core),
            erlang: Some(Source::new(name, erlang)),
            origin: Origin::User,
        };
        self.loading(|this| this.add(text, Place::Named, Provenance::Fleeting))
    }

    fn add(&mut self, text: Text, place: Place, from: Provenance) -> Result<Unit> {
        let files = self.library.take_files_read();
        self.sources.note_files(&files);
        if text.origin != Origin::User {
            return self.resolve(text, place, from);
        }
        let is_fleeting = from == Provenance::Fleeting;
        let fingerprint = sources::fingerprint(&text, if is_fleeting { &[] } else { &files });
        let unit = memory::with_budget(self.budget(), || self.resolve(text, place, from))?;
        let (module, text) = match unit {
            Unit::Module(name) => (
                Some(name),
                self.program.modules()[self.modules[&(place, name)]].text,
            ),
            Unit::Expression(text, _) => (None, text),
        };
        self.sources.note_unit(sources::Loaded {
            module,
            text,
            is_fleeting,
            fingerprint,
        });
        Ok(unit)
    }

    fn resolve(&mut self, text: Text, place: Place, from: Provenance) -> Result<Unit> {
        let unit = syntax::parse(&text.core.text).map_err(|it| diagnosed(&it, &text.core))?;
        // Another module must not come into being by the mere search for this one.
        if let Provenance::Search(name) = from
            && !matches!(&unit, ast::Unit::Module(module) if module.name == name)
        {
            bail!("the file of that name does not hold the module {name}");
        }
        let text = self.program.add_text(text);
        let module = match unit {
            ast::Unit::Expression(e) => return Ok(Unit::Expression(text, e)),
            ast::Unit::Module(module) => module,
        };
        if let Some(earlier) = self.module_in(place, module.name) {
            let [first, second] =
                [earlier.text, text].map(|it| &self.program.text(it).shown().name);
            bail!(
                "the module {} is given twice, in {first} and in {second}",
                module.name
            );
        }
        let (index, functions) = (self.program.modules().len(), self.program.functions().len());
        if let Err(diagnostic) = self.program.add_module(text, &module) {
            return Err(self.diagnosed(text, &diagnostic));
        }
        self.modules.insert((place, module.name), index);
        self.program.enrol(functions, place == Place::Named);
        Ok(Unit::Module(module.name))
    }

    pub fn diagnosed(&self, text: TextId, diagnostic: &Diagnostic) -> Error {
        diagnosed(diagnostic, &self.program.text(text).core)
    }

    fn loading<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let before = memory::in_use();
        let result = memory::with_budget(usize::MAX, || interrupt::unattended(|| work(self)));
        self.sources.note_files(&self.library.take_files_read());
        self.code_bytes += memory::in_use().saturating_sub(before);
        result
    }

    /// The memory in use that is not code.
    pub fn run_bytes(&self) -> usize {
        memory::in_use().saturating_sub(self.code_bytes)
    }

    /// A module that the user named.
    pub fn module(&self, name: Atom) -> Option<&Module> {
        self.module_in(Place::Named, name)
    }

    fn module_in(&self, place: Place, name: Atom) -> Option<&Module> {
        Some(&self.program.modules()[*self.modules.get(&(place, name))?])
    }

    /// What a `call` of this function reaches. Its module is loaded if need be.
    pub fn target(&mut self, wanted: Mfa) -> Target {
        self.program.target(wanted).unwrap_or_else(|_| {
            let target = self
                .loading(|this| this.find(wanted))
                .unwrap_or_else(|error| {
                    Target::Unsupported(format!("{wanted} cannot be loaded: {error:#}"))
                });
            self.program.link(wanted, target.clone());
            target
        })
    }

    /// Loads a module that no call has reached yet, if there is one of this name.
    pub fn load_module(&mut self, name: Atom) {
        self.target(Mfa::new(name, Atom::new("module_info"), 0));
    }

    /// Loads the project's modules that are written in a file, named with or without its folders.
    pub fn load_file(&mut self, file: &str) {
        let is_it =
            |path: &Path| path.ends_with(file) || path.file_stem().is_some_and(|it| it == file);
        let project = self.library.project();
        for (module, _) in project
            .iter()
            .flat_map(|it| &it.written_in)
            .filter(|it| is_it(it.1))
        {
            self.load_module(Atom::new(module));
        }
    }

    fn find(&mut self, wanted: Mfa) -> Result<Target> {
        let name = wanted.module;
        if let Some(module) = name.text().strip_prefix(builtins::IN_OTP) {
            return self.find_in_files(Mfa::new(Atom::new(module), wanted.function, wanted.arity));
        }
        if let Some(module) = self.module(name) {
            return Ok(module.export(wanted).unwrap_or(Target::Undefined));
        }
        let name = prelude::stand_in(name);
        if self.module_in(Place::Prelude, name).is_none()
            && let Some(text) = self.library.prelude(name)
        {
            self.add(text, Place::Prelude, Provenance::Search(name))?;
        }
        let (in_prelude, own) = (
            self.module_in(Place::Prelude, name),
            Mfa {
                module: name,
                ..wanted
            },
        );
        if let Some(target) = in_prelude.and_then(|module| module.export(own)) {
            return Ok(target);
        }
        self.find_in_files(wanted)
    }

    fn find_in_files(&mut self, wanted: Mfa) -> Result<Target> {
        let name = wanted.module;
        if self.module_in(Place::Found, name).is_none() {
            match self.library.search(wanted) {
                Search::Found(text) => self.add(text, Place::Found, Provenance::Search(name))?,
                Search::Undefined => return Ok(Target::Undefined),
                Search::Unavailable(lack) => return Ok(Target::Unsupported(lack)),
            };
        }
        let module = self.module_in(Place::Found, name).expect("it was added");
        let is_otp = self.program.text(module.text).origin == Origin::Otp;
        let lack = self.library.lack_in_otp(wanted).filter(|_| is_otp);
        let target = lack
            .map(Target::Unsupported)
            .or_else(|| module.export(wanted));
        Ok(target.unwrap_or(Target::Undefined))
    }

    /// Applies one rule, or says how the run has ended.
    pub fn step(&mut self, machine: &mut Node) -> Result<Rule, Outcome> {
        self.check_steps(machine)?;
        loop {
            match memory::with_budget(self.budget(), || machine.step(&self.program)) {
                Ok(rule) => return Ok(rule),
                Err(halt) => self.mend(halt, machine)?,
            }
        }
    }

    /// As [`Node::run`], or says how the run has ended.
    pub fn run(
        &mut self,
        machine: &mut Node,
        target: u64,
        watch: &Watch,
        signal: &AtomicBool,
    ) -> Result<Pause, Outcome> {
        let allowed = self.limits.steps.map_or(target, |limit| limit.min(target));
        loop {
            let run = || machine.run(&self.program, allowed, watch, signal);
            match memory::with_budget(self.budget(), run) {
                Ok(Pause::Reached) if allowed < target => self.check_steps(machine)?,
                Ok(pause) => return Ok(pause),
                Err(halt) => self.mend(halt, machine)?,
            }
        }
    }

    /// How the run ends at this step, if that can be told without calling a function.
    pub fn foreseen_end(&mut self, machine: &Node) -> Option<Outcome> {
        let next = |this: &mut Self| match machine.next_rule(&this.program) {
            Ok(_) => Ok(()),
            Err(halt) => this.mend(halt, machine),
        };
        self.check_steps(machine).and_then(|()| next(self)).err()
    }

    /// Does `work` under other limits.
    pub fn within<T>(&mut self, limits: Limits, work: impl FnOnce(&mut Self) -> T) -> T {
        let usual = std::mem::replace(&mut self.limits, limits);
        let result = work(self);
        self.limits = usual;
        result
    }

    /// As [`interrupt::attended`]. The workspace stays whole, but a machine that was running does not:
    /// only its step number and its output can still be trusted.
    pub fn attended<T>(
        &mut self,
        goes_on: &mut dyn FnMut() -> bool,
        work: impl FnOnce(&mut Self) -> T,
    ) -> Result<T, Interrupted> {
        // Unwinding passes by whatever would have put back the limits and the budget.
        self.within(self.limits, |this| {
            memory::with_budget(usize::MAX, || interrupt::attended(goes_on, || work(this)))
        })
    }

    fn budget(&self) -> usize {
        self.code_bytes.saturating_add(self.limits.memory.0)
    }

    fn check_steps(&self, machine: &Node) -> Result<(), Outcome> {
        match self.limits.steps {
            Some(limit) if machine.steps() >= limit => {
                Err((machine.final_result()).unwrap_or(Outcome::Limit(Limit::Steps(limit))))
            }
            _ => Ok(()),
        }
    }

    /// Links what the machine needs. Any other halt ends the run.
    fn mend(&mut self, halt: Halt, machine: &Node) -> Result<(), Outcome> {
        Err(match halt {
            Halt::Needs(function) => {
                self.target(function);
                return Ok(());
            }
            Halt::Asks(question) => return self.answer(&question, machine),
            Halt::Finished => machine.final_result().expect("it has finished"),
            Halt::Request(_) => unreachable!("the node answers its machine"),
            Halt::Deadlock(waits) => Outcome::Deadlock(waits),
            Halt::Stuck(stuck) => Outcome::Stuck(stuck),
            Halt::Unsupported(lack) => {
                Outcome::Unsupported(machine.in_users_terms(&self.program, &lack))
            }
            Halt::Halted(status) => Outcome::Halted(status),
            Halt::OutOfMemory => self.out_of_memory(),
        })
    }
}
