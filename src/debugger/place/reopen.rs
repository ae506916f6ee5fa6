//! Opening the run of a saved place, and telling how the one that was opened differs from it.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::{Part, Setting, Way};
use crate::debugger::Debugger;
use crate::load::{Input, Request, paths};
use crate::machine::Limits;
use crate::memory;
use crate::release::Release;
use crate::syntax::ast::ExprKind;
use crate::syntax::erlang;
use crate::term::Atom;

impl Setting {
    /// Fills in what the command line leaves open, unless that names another program.
    ///
    /// If the program is the very one that was saved, the process enters the folder that it ran in.
    pub fn complete(&self, request: &mut Request) -> Result<()> {
        // A folder on the command line is the project, or a copy of it.
        let is_folder = |input: &Input| matches!(input, Input::File(path) if path.is_dir());
        if self.project.is_some() && request.inputs.iter().any(is_folder) {
            *request = std::mem::take(request).in_its_project(false);
        }
        let saved = || Some(paths::located(&self.home.join(self.project.as_ref()?)));
        if request.inputs.is_empty() && request.project.is_none() {
            request.project = saved().filter(|it| it.is_dir());
        }
        let is_at_home = request.inputs.is_empty()
            || self.is_of(request, |part, input| {
                matches!((part, input), (Part::File(way), Input::File(path))
                if paths::is_same_file(&self.home.join(&way.from_home), path))
            });
        if !is_at_home && !self.is_of(request, is_namesake) {
            return Ok(());
        }
        let options = &mut request.options;
        if is_at_home {
            for folder in options.path.iter_mut().chain(&mut options.includes) {
                *folder = paths::located(folder);
            }
            let folder = self.home.join(&self.folder);
            paths::enter(if folder.is_dir() { &folder } else { &self.home })?;
            let input = |part: &Part| match part {
                Part::File(way) => Input::File(self.follow(way)),
                Part::Inline(input) => input.clone(),
            };
            request.inputs = self.parts.iter().map(input).collect();
        }
        for (given, saved) in [
            (&mut options.path, &self.path),
            (&mut options.includes, &self.includes),
        ] {
            if given.is_empty() {
                // A copy of the program has its own folders.
                given.extend(
                    saved
                        .iter()
                        .map(|way| match !is_at_home && way.typed.exists() {
                            true => way.typed.clone(),
                            false => self.follow(way),
                        }),
                );
            }
        }
        if options.defines.is_empty() {
            options.defines.clone_from(&self.defines);
        }
        options.optimise |= self.optimise;
        options.otp = options.otp.or(self.otp);
        if request.call.is_none() && request.test.is_none() {
            (request.call, request.test) = (self.call.clone(), self.test.clone());
        }
        request.schedule = request.schedule.or(self.schedule);
        request.clock = self.clock;
        request.limits.steps = request.limits.steps.or(self.max_steps);
        if request.limits.memory == Limits::default().memory {
            request.limits.memory = self
                .max_memory
                .map_or(request.limits.memory, memory::within_cap);
        }
        Ok(())
    }

    fn is_of(&self, request: &Request, is_same: impl Fn(&Part, &Input) -> bool) -> bool {
        self.parts.len() == request.inputs.len()
            && (self.parts.iter().zip(&request.inputs)).all(|(part, input)| is_same(part, input))
    }

    /// The path as it was typed, unless that no longer leads to what lies beside the command file.
    fn follow(&self, way: &Way) -> PathBuf {
        let beside = self.home.join(&way.from_home);
        if !beside.exists() || paths::is_same_file(&beside, &way.typed) {
            return way.typed.clone();
        }
        paths::relative(&beside, &paths::located(Path::new(".")))
    }
}

fn is_namesake(part: &Part, input: &Input) -> bool {
    name_of(&part.as_input()) == name_of(input)
}

impl Part {
    fn as_input(&self) -> Input {
        match self {
            Self::File(way) => Input::File(way.typed.clone()),
            Self::Inline(input) => input.clone(),
        }
    }
}

fn name_of(input: &Input) -> String {
    let path = match input {
        Input::File(path) if path == Path::new("-") => Path::new("<stdin>"),
        Input::File(path) => path,
        Input::Text { name, .. } | Input::Compiled { name, .. } => Path::new(name),
    };
    let name = path.file_name().unwrap_or(OsStr::new(""));
    name.display().to_string()
}

/// A call, whatever its spacing; none is one of `main`.
fn plain_call(call: Option<&str>) -> String {
    let text = call.unwrap_or("main()");
    erlang::parse_call(text).map_or(text.to_owned(), |call| {
        let module = call.module.map(|it| format!("{it}:")).unwrap_or_default();
        let arguments: Vec<_> = (call.arguments.iter())
            .map(|argument| match &argument.kind {
                ExprKind::Literal(value) => value.to_string(),
                _ => text[argument.place.span.range()]
                    .split_whitespace()
                    .collect(),
            })
            .collect();
        match format!("{module}{}({})", call.function, arguments.join(",")) {
            main if main == "main([])" => "main()".to_owned(),
            call => call,
        }
    })
}

impl Debugger {
    /// Warns of each way in which this run is not the one that a place was saved in.
    pub fn compare_with(&mut self, saved: &Setting) {
        let name = &saved.name;
        let mut differences = self.differences(saved);
        if saved.is_of(&self.request, is_namesake) {
            differences.extend(self.changed_inputs(saved));
            self.input.expected.clone_from(&saved.input);
            let seed = self.machine.world().entropy.seed();
            saved.seed.inspect(|&it| _ = seed.set(it.into()));
        }
        let warning = |what| format!("{name} was saved {what}, so its steps may be other places");
        self.warnings.extend(differences.into_iter().map(warning));
    }

    fn differences(&mut self, saved: &Setting) -> Vec<String> {
        let (request, workspace) = (&self.request, &mut self.recording.workspace);
        let mut found = Vec::new();
        let mut compare = |what: &str, [then, now]: [String; 2]| {
            if then != now {
                found.push(format!("{what} {then}, not {now}"));
            }
        };
        let listed = |names: Vec<String>| match names.is_empty() {
            true => "none".to_owned(),
            false => names.join(" "),
        };
        let then = saved.parts.iter().map(|it| name_of(&it.as_input()));
        let now = request.inputs.iter().map(name_of);
        compare(
            "for the program",
            [then.collect(), now.collect()].map(listed),
        );
        if !saved.is_of(request, is_namesake) {
            return found;
        }
        let calls = [&saved.call, &request.call].map(|it| plain_call(it.as_deref()));
        compare("for the call", calls);
        let tests = [
            saved.test.clone(),
            request.test.as_ref().map(|_| self.name.clone()),
        ];
        compare("for the test", tests.map(|it| listed(Vec::from_iter(it))));
        let schedule =
            |seed: Option<u64>| seed.map_or("by default".to_owned(), |it| it.to_string());
        compare(
            "with the schedule",
            [saved.schedule, request.schedule].map(schedule),
        );
        let options = &request.options;
        let defines = [&saved.defines, &options.defines].map(|it| listed(it.clone()));
        compare("with the macros", defines);
        let optimise = [saved.optimise, options.optimise];
        compare(
            "with optimisation",
            optimise.map(|on| if on { "on" } else { "off" }.to_owned()),
        );
        if let Some(then) = saved.otp {
            let releases = [then, Release::current()];
            compare("with the answers of OTP", releases.map(|it| it.to_string()));
        }
        if let Some(then) = saved.installed {
            let releases = [then, workspace.installed_release()];
            compare(
                "with the compiler and libraries of OTP",
                releases.map(|it| it.to_string()),
            );
        }
        for (name, then) in &saved.code {
            let module = Some(name)
                .filter(|it| !it.is_empty())
                .map(|it| Atom::new(it));
            module.inspect(|&it| workspace.load_module(it));
            let now = workspace
                .sources()
                .units()
                .iter()
                .find(|it| it.module == module);
            let what = module.map_or("the expression".to_owned(), |it| format!("the module {it}"));
            match now {
                None => found.push(format!("with {what}, which is missing now")),
                Some(now) if now.fingerprint != *then => {
                    found.push(format!("before {what} changed"))
                }
                Some(_) => {}
            }
        }
        found
    }
}
