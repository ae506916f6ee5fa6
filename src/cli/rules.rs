//! `framestep rules`.

use std::io;

use anyhow::Result;
use clap::Args;

use super::Exit;
use super::paint::Painter;
use crate::debugger::parse_rules;
use crate::machine::Rule;
use crate::notation::{Doc, Line, Style};
use crate::teach;

const MORE: &str = "`framestep rules RULE` gives a rule's schema and runs an example. \
    `framestep rules --symbols` explains the notation.";

/// List the machine's rules, or explain one
#[derive(Args)]
#[command(after_help = "\
Examples:
  framestep rules            all rules, by group
  framestep rules ExcTry     its schema, its meaning and an example
  framestep rules exception  the rules of one group")]
pub struct Rules {
    /// A rule to explain, or a group to list
    #[arg(value_name = "RULE")]
    name: Option<String>,
    /// Explain how the machine works, and the symbols in the schemas
    #[arg(long, conflicts_with = "name")]
    symbols: bool,
    /// Use no character beyond ASCII
    #[arg(long)]
    ascii: bool,
}

impl Rules {
    pub fn execute(self) -> Result<Exit> {
        let out = &mut io::stdout().lock();
        let painter = Painter::of(out, self.ascii);
        let name = self.name.as_deref().unwrap_or_default();
        if self.symbols {
            painter.lines(out, teach::notation_key(painter))?;
        } else if let Some(rule) = Rule::named(name) {
            painter.lines(out, teach::rule_page(rule, None, painter))?;
        } else {
            let rules = parse_rules(name, "all")?;
            painter.lines(out, teach::rule_list(rules, None, painter))?;
            painter.line(out, Line::new())?;
            painter.doc(out, Doc::new().words(Style::Dim, MORE))?;
        }
        Ok(Exit::Success)
    }
}

impl From<Painter> for teach::Measure {
    fn from(Painter { width, ascii, .. }: Painter) -> Self {
        Self { width, ascii }
    }
}
