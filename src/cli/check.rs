//! `framestep check`.

use std::collections::BTreeSet;
use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, ValueHint};

use super::program::LoadingArgs;
use super::{Exit, complain};
use crate::load::{Input, Request, Unit, Workspace, is_bundle};
use crate::machine::Limits;

/// Parse files and check their scopes; print nothing if all is well
#[derive(Args)]
#[command(after_help = "Example:\n  framestep check samples/*.core")]
pub struct Check {
    /// Core Erlang, .erl, .beam or Elixir files; - is standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    #[arg(required_unless_present = "expression")]
    files: Vec<PathBuf>,
    /// A Core Erlang expression to check
    #[arg(short, long, value_name = "EXPR", allow_hyphen_values = true)]
    expression: Option<String>,
    #[command(flatten)]
    loading: LoadingArgs,
}

impl Check {
    pub fn execute(self) -> Result<Exit> {
        let (together, apart): (Vec<_>, Vec<_>) = self.files.iter().partition(|it| is_bundle(it));
        let request = Request {
            inputs: together.into_iter().cloned().map(Input::File).collect(),
            options: self.loading.options(),
            ..Request::default()
        };
        let files = (apart.into_iter()).map(|file| self.check(Some(file), |it| it.add_file(file)));
        let expression =
            (self.expression.iter()).map(|e| self.check(None, |it| it.add_text("-e", e)));
        let (mut exit, mut warnings) = (Exit::Success, BTreeSet::new());
        for checked in files
            .chain(expression)
            .chain([request.build().map(|()| Vec::new())])
        {
            match checked {
                Ok(more) => warnings.extend(more),
                Err(error) => exit = complain(&error),
            }
        }
        super::warn(Vec::from_iter(warnings));
        Ok(exit)
    }

    /// Gives the warnings.
    fn check(
        &self,
        file: Option<&PathBuf>,
        add: impl FnOnce(&mut Workspace) -> Result<Unit>,
    ) -> Result<Vec<String>> {
        let mut options = self.loading.options();
        options.near = file
            .filter(|it| it.extension().is_some_and(|it| it == "erl"))
            .cloned();
        let mut workspace = Workspace::new(options, Limits::default());
        if let Unit::Expression(text, e) = add(&mut workspace)?
            && let Err(diagnostic) = workspace.program_mut().add_closed(text, &e)
        {
            return Err(workspace.diagnosed(text, &diagnostic));
        }
        Ok(workspace.warnings())
    }
}
