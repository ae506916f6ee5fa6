//! `framestep completions` and `framestep man`, both made from the arguments' definitions.

use std::io::{self, Write};

use anyhow::Result;
use clap::{Args, CommandFactory};
use clap_complete::Shell;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, bold, roman};

use super::{Arguments, Exit, harmless};
use crate::debugger::COMMANDS;

/// Print a completion script for a shell
#[derive(Args)]
#[command(after_help = "\
Examples:
  framestep completions bash > ~/.local/share/bash-completion/completions/framestep
  framestep completions fish > ~/.config/fish/completions/framestep.fish")]
pub struct Completions {
    shell: Shell,
}

impl Completions {
    pub fn execute(self) -> Result<Exit> {
        // The generator panics if a write fails.
        let mut script = Vec::new();
        clap_complete::generate(
            self.shell,
            &mut Arguments::command(),
            "framestep",
            &mut script,
        );
        io::stdout().write_all(&script)?;
        Ok(Exit::Success)
    }
}

/// Print the man page
#[derive(Args)]
#[command(after_help = "\
Examples:
  framestep man | man -l -
  framestep man > ~/.local/share/man/man1/framestep.1")]
pub struct ManPage {}

impl ManPage {
    pub fn execute(self) -> Result<Exit> {
        let out = &mut io::stdout().lock();
        let mut command = Arguments::command().disable_help_subcommand(true);
        command.build();
        let page = Man::new(command.clone());
        page.render_title(out)?;
        page.render_name_section(out)?;
        page.render_synopsis_section(out)?;
        page.render_options_section(out)?;
        subcommands(&mut command).to_writer(out)?;
        debugger_commands().to_writer(out)?;
        let mut closing = Roff::new();
        closing.control("SH", ["EXIT STATUS"]);
        for (exit, meaning) in Exit::MEANINGS {
            item(&mut closing, &exit.code().to_string(), meaning);
        }
        closing.control("SH", ["EXAMPLES"]);
        verbatim(&mut closing, super::EXAMPLES);
        closing.to_writer(out)?;
        Ok(Exit::Success)
    }
}

fn subcommands(command: &mut clap::Command) -> Roff {
    let shared: Vec<_> = command
        .get_arguments()
        .map(|it| it.get_id().clone())
        .collect();
    let mut roff = Roff::new();
    roff.control("SH", ["SUBCOMMANDS"]);
    for subcommand in command.get_subcommands_mut() {
        let usage = subcommand.render_usage().to_string();
        let about = subcommand.get_about().unwrap_or_default().to_string();
        item(&mut roff, usage.trim_start_matches("Usage: "), &about);
        roff.control("RS", []);
        let is_own =
            |it: &&clap::Arg| it.get_help_heading().is_none() || !shared.contains(it.get_id());
        for argument in subcommand
            .get_arguments()
            .filter(is_own)
            .filter(|it| it.get_id() != "help")
        {
            let help = argument.get_help().unwrap_or_default().to_string();
            item(&mut roff, &argument.to_string(), &help);
        }
        roff.control("RE", []);
    }
    roff
}

fn debugger_commands() -> Roff {
    let mut roff = Roff::new();
    roff.control("SH", ["DEBUGGER COMMANDS"]);
    roff.text([roman(
        "Type one after a colon, give it with -x, or press its key.",
    )]);
    for entry in COMMANDS {
        let keys = entry.keys.iter().map(|(key, _)| format!("  ({key})"));
        item(
            &mut roff,
            &keys.fold(entry.usage(), |all, key| all + &key),
            entry.help,
        );
    }
    roff
}

fn item(roff: &mut Roff, term: &str, meaning: &str) {
    roff.control("TP", [])
        .text([bold(harmless(term))])
        .text([roman(harmless(meaning))]);
}

fn verbatim(roff: &mut Roff, text: &str) {
    roff.control("nf", []).text([roman(text)]).control("fi", []);
}
