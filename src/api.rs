//! The library's public surface. It is a promise, so it shows text and hides the machine's types.

use std::fmt;
use std::path::Path;

use crate::export::spelled;
use crate::load::{Input, Loaded, Request, Workspace};
use crate::machine::{Limit, Outcome};
use crate::node::Node;
use crate::notation::Notation;

/// A program at some step of its run.
///
/// Its memory is limited, to 2 GiB, only in a process that installs
/// [`CountingAllocator`](crate::CountingAllocator).
pub struct Run {
    workspace: Workspace,
    machine: Node,
}

impl Run {
    /// Step 0 of a Core Erlang expression or module.
    ///
    /// For a module, `call` is as `--call` takes it, such as `f([1, 2])`. Without it `main` runs.
    pub fn of_text(text: &str, call: Option<&str>) -> Result<Self, LoadError> {
        let (name, text) = ("<text>".to_owned(), text.to_owned());
        Self::load(Input::Text { name, text }, call)
    }

    /// As [`Run::of_text`], for a Core Erlang file or, if Erlang is installed, a `.erl` or `.beam`.
    pub fn of_file(path: impl AsRef<Path>, call: Option<&str>) -> Result<Self, LoadError> {
        Self::load(Input::File(path.as_ref().to_owned()), call)
    }

    fn load(input: Input, call: Option<&str>) -> Result<Self, LoadError> {
        let request = Request {
            call: call.map(str::to_owned),
            ..Request::of(input)
        };
        let Loaded {
            workspace, start, ..
        } = (request.load()).map_err(|error| LoadError(format!("{error:#}")))?;
        Ok(Self {
            workspace,
            machine: start,
        })
    }

    /// Applies one rule and gives its name, or says why none applies.
    pub fn step(&mut self) -> Result<&'static str, End> {
        match self.workspace.step(&mut self.machine) {
            Ok(rule) => Ok(rule.name()),
            Err(outcome) => Err(End::of(outcome)),
        }
    }

    /// How many rules have been applied.
    pub fn steps(&self) -> u64 {
        self.machine.steps()
    }

    /// How many frames are on the stack.
    pub fn depth(&self) -> usize {
        self.machine.stack().depth()
    }

    /// The redex on one line, with `…` for the parts that would make it longer than a screenful.
    pub fn redex(&self) -> String {
        self.notation().redex(self.machine.redex()).to_string()
    }

    /// The frames from the top down, each written as the redex is.
    pub fn frames(&self) -> impl Iterator<Item = String> {
        let frames = self.machine.stack().frames();
        frames.map(|frame| self.notation().frame(frame).to_string())
    }

    /// What the program has written to standard output so far.
    pub fn output(&self) -> String {
        self.machine.world().output.standard_text()
    }

    fn notation(&self) -> Notation<'_> {
        Notation::paper(self.workspace.program())
    }
}

impl fmt::Debug for Run {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Run");
        fields.field("steps", &self.steps()).finish_non_exhaustive()
    }
}

/// How a run ended. Terms are spelled as Erlang's `~tw` spells them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum End {
    /// A value sequence, most often of one value.
    Value(Vec<String>),
    /// An exception that nothing caught.
    #[non_exhaustive]
    Exception {
        /// `error`, `exit` or `throw`.
        class: &'static str,
        /// Its reason.
        reason: String,
    },
    /// No rule applies, for the reason given.
    Stuck(String),
    /// The main process waits, and nothing can ever wake it. The text says who waits where.
    Deadlock(String),
    /// The program reached something that framestep lacks, which the text names.
    Unsupported(String),
    /// The program called `erlang:halt`, with which an escript would have this exit code.
    Halted(u8),
    /// The run reached the limit that the text names.
    Limit(String),
}

impl End {
    fn of(outcome: Outcome) -> Self {
        match outcome {
            Outcome::Value(values) => Self::Value(values.iter().map(spelled).collect()),
            Outcome::Exception(exception) => Self::Exception {
                class: exception.class.atom().text(),
                reason: spelled(&exception.reason),
            },
            Outcome::Stuck(stuck) => Self::Stuck(stuck.to_string()),
            Outcome::Deadlock(waits) => Self::Deadlock(waits),
            Outcome::Unsupported(lack) => Self::Unsupported(lack),
            Outcome::Halted(status) => Self::Halted(status.exit_code()),
            Outcome::Limit(Limit::Input) => {
                Self::Unsupported("reading input is not supported".to_owned())
            }
            Outcome::Limit(limit) => Self::Limit(limit.to_string()),
        }
    }
}

/// Why a program could not be loaded. It displays as the command's message, with the source line.
#[derive(Clone, Debug)]
pub struct LoadError(String);

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for LoadError {}
