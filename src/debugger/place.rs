//! Which run a saved place is a place in: the program, what shapes the run, and fingerprints.

mod inputs;
mod lines;
mod reopen;

use std::path::{Path, PathBuf};

pub(super) use self::inputs::Fingerprint;
use self::inputs::Reading;
use super::Debugger;
use crate::load::{Input, paths};
use crate::machine::Limits;
use crate::memory::Size;
use crate::release::Release;
use crate::syntax::Origin;

/// What the `with` lines of a command file say.
#[derive(Clone, Debug, Default)]
pub struct Setting {
    /// What messages call the command file.
    name: String,
    /// The folder that it is in.
    home: PathBuf,
    /// The working folder, from there.
    folder: PathBuf,
    parts: Vec<Part>,
    /// The project's root, from the command file's folder.
    project: Option<PathBuf>,
    call: Option<String>,
    test: Option<String>,
    path: Vec<Way>,
    includes: Vec<Way>,
    defines: Vec<String>,
    optimise: bool,
    /// Whose answers the run gave.
    otp: Option<Release>,
    /// The release that was installed, if the run needed its compiler or its libraries.
    installed: Option<Release>,
    schedule: Option<u64>,
    /// The system time at step 0, on which `rand` seeds itself too.
    clock: Option<i64>,
    /// What `crypto`'s random bytes follow from, if any were drawn.
    seed: Option<blake3::Hash>,
    readings: Vec<Reading>,
    /// How many lines of input had been read.
    input: Option<(usize, Fingerprint)>,
    max_steps: Option<u64>,
    max_memory: Option<Size>,
    /// Each module's name, which for a bare expression is empty, and its fingerprint.
    code: Vec<(String, String)>,
}

/// One of the program's inputs.
#[derive(Clone, Debug)]
enum Part {
    File(Way),
    /// Never an `Input::File`.
    Inline(Input),
}

/// Where a file or folder is.
#[derive(Clone, Debug)]
struct Way {
    /// From the command file's folder, so that they can move together.
    from_home: PathBuf,
    /// As it was given. A program can see that, in stack traces and `?FILE`.
    typed: PathBuf,
}

impl Debugger {
    /// For a command file that the user wants written to `file`.
    pub(super) fn setting(&self, file: &Path) -> Setting {
        let home = paths::home_of(&paths::typed(file));
        let way = |path: &PathBuf| Way {
            from_home: paths::relative(path, &home),
            typed: path.clone(),
        };
        let (workspace, request) = (&self.recording.workspace, &self.request);
        let (program, units) = (workspace.program(), workspace.sources().units());
        let parts = request.inputs.iter().zip(units).map(|(input, unit)| {
            let text = program.text(unit.text);
            let (name, core) = (text.shown().name.clone(), text.core.text.to_string());
            match (input, &text.erlang) {
                (Input::File(path), _) if !unit.is_fleeting => Part::File(way(path)),
                (_, None) => Part::Inline(Input::Text { name, text: core }),
                (_, Some(erlang)) => {
                    let erlang = erlang.text.to_string();
                    Part::Inline(Input::Compiled { name, erlang, core })
                }
            }
        });
        let needs_otp = program.texts().any(|(_, text)| match text.origin {
            Origin::User => text.erlang.is_some(),
            origin => origin == Origin::Otp,
        });
        let code = units.iter().map(|unit| {
            let name = unit.module.map_or("", |it| it.text());
            (name.to_owned(), unit.fingerprint.clone())
        });
        Setting {
            name: file.display().to_string(),
            folder: paths::relative(Path::new("."), &home),
            parts: parts.collect(),
            project: (request.project.as_ref()).map(|it| paths::relative(it, &home)),
            call: request.call.clone(),
            test: request.test.as_ref().map(|_| self.name.clone()),
            path: request.options.path.iter().map(way).collect(),
            includes: request.options.includes.iter().map(way).collect(),
            defines: request.options.defines.clone(),
            optimise: request.options.optimise,
            otp: Some(Release::current()),
            installed: needs_otp.then(|| workspace.installed_release()),
            schedule: request.schedule,
            clock: Some(self.machine.world().clock.offset()),
            seed: self
                .machine
                .world()
                .entropy
                .seed()
                .get()
                .map(|&it| it.into()),
            readings: self.readings(),
            input: self.lines_read(),
            max_steps: request.limits.steps,
            max_memory: Some(request.limits.memory).filter(|&it| it != Limits::default().memory),
            code: code.collect(),
            home,
        }
    }
}
