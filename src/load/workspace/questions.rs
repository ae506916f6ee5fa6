//! Answering a built-in that needs something from outside the run.

use super::Workspace;
use crate::builtins::outside::{Fact, Question};
use crate::load::outside::{disk, input, installation};
use crate::machine::{Limit, Outcome};
use crate::memory;
use crate::node::Node;
use crate::term::Value;

impl Workspace {
    /// Records the answer, so that the step can be taken.
    pub(super) fn answer(&mut self, question: &Question, machine: &Node) -> Result<(), Outcome> {
        let record = &machine.world().outside.record;
        let fact = match question {
            Question::Line(_) if let Some(show) = self.prompter => {
                let output = machine.world().output.text();
                let shown = std::mem::replace(&mut self.prompted, output.len());
                show(output.get(shown..).unwrap_or_default());
                return self.read_input(machine);
            }
            Question::Line(_) => return Err(Outcome::Limit(Limit::Input)),
            Question::Installation => Fact::Term(installation::items(&self.library)),
            Question::Applications => {
                let read = installation::applications(&self.library);
                Fact::Term(read.map_err(|it| Outcome::Unsupported(format!("{it:#}")))?)
            }
            Question::CodeIn(folder) => {
                if !record.is_aside() {
                    let added = self.library.add_to_path(disk::path_of(folder));
                    added.map_err(Outcome::Unsupported)?;
                }
                Fact::Term(Value::TRUE)
            }
            _ => memory::with_budget(self.budget(), || disk::look_up(question))
                .map_err(|_| self.out_of_memory())?
                .expect("it is about the disk or the environment"),
        };
        record.note(question.clone(), fact);
        Ok(())
    }

    /// From now on a run does not stop for input. `show` is given what it has printed before each wait.
    pub fn read_standard_input(&mut self, show: fn(&str)) {
        self.prompter = Some(show);
    }

    /// Gives a run that has stopped for input the next of standard input.
    pub fn read_input(&self, machine: &Node) -> Result<(), Outcome> {
        let read = || input::read(&machine.world().outside.record);
        memory::with_budget(self.budget(), read).map_err(|_| self.out_of_memory())
    }

    pub(super) fn out_of_memory(&self) -> Outcome {
        Outcome::Limit(Limit::Memory(self.limits.memory))
    }

    /// Whether a file or folder belongs to OTP or Elixir.
    pub fn is_installed(&self, path: &[u8]) -> bool {
        self.library.is_installed(&disk::path_of(path))
    }
}
