//! The derivation as a Markdown table. A program's text is always in code spans.

use std::io::{self, Write};

use super::derivation::{Configuration, EXTENSION_NOTE, prose};
use super::ending::{Detail, Ending};
use super::walk::{Arrow, Entry, Writer};
use crate::machine::{Outcome, Program};
use crate::node::Node;
use crate::notation::{counted, visible};

pub struct Table<'a> {
    out: &'a mut dyn Write,
    has_extension: bool,
}

impl<'a> Table<'a> {
    pub fn begin(name: &str, out: &'a mut dyn Write) -> io::Result<Self> {
        writeln!(out, "# Trace of {}\n", code(&visible(name)))?;
        writeln!(out, "| Step | Rule | Frame stack, top first | Redex |")?;
        writeln!(out, "|--:|---|---|---|")?;
        Ok(Self {
            out,
            has_extension: false,
        })
    }
}

impl Writer for Table<'_> {
    fn entry(&mut self, entry: &Entry) -> io::Result<()> {
        let arrow = match entry.arrow {
            Arrow::Start => String::new(),
            Arrow::Rule(rule) if rule.is_extension() => {
                self.has_extension = true;
                format!("⟶ **{rule}**†")
            }
            Arrow::Rule(rule) => format!("⟶ **{rule}**"),
            Arrow::Hidden(steps) => format!("⟶* {}", counted(steps, "step")),
        };
        if let Some(process) = entry.new_process() {
            writeln!(self.out, "| | *in* {} | | |", cell(&process))?;
        }
        let configuration = Configuration::of(entry);
        write!(self.out, "| {} | {arrow} | ", entry.machine.steps())?;
        for frame in &configuration.stack {
            write!(self.out, "{} :: ", cell(&frame.to_string()))?;
        }
        writeln!(self.out, "ε | {} |", cell(&configuration.redex.to_string()))?;
        (entry.output_lines())
            .try_for_each(|line| writeln!(self.out, "| | *prints* | {} | |", cell(&line)))
    }

    fn end(
        &mut self,
        program: &Program,
        machine: &Node,
        outcome: Option<&Outcome>,
    ) -> io::Result<()> {
        let ending = Ending::new(program, machine, outcome);
        let detail = match ending.detail {
            Detail::Code(line) => code(&line.to_string()),
            Detail::Prose(text) => prose(&text, code),
        };
        writeln!(self.out, "\n**{}** {detail}", ending.headline)?;
        if self.has_extension {
            writeln!(self.out, "\n† {EXTENSION_NOTE}.")?;
        }
        Ok(())
    }
}

/// Code in a table, where a pipe ends the cell even inside a code span.
fn cell(text: &str) -> String {
    // Renderers disagree on `\\|`, so a pipe after a backslash stands between two spans.
    let mut spans: Vec<_> = text.split("\\|").map(str::to_owned).collect();
    let last = spans.len() - 1;
    spans[..last].iter_mut().for_each(|span| span.push('\\'));
    let spans: Vec<_> = (spans.iter().map(|it| code(it).replace('|', "\\|"))).collect();
    spans.join("&#124;")
}

/// A code span, fenced by more backticks than the text has in a row.
fn code(text: &str) -> String {
    if text.is_empty() {
        return String::new();
    }
    let longest = text.split(|it| it != '`').map(str::len).max();
    let fence = "`".repeat(longest.unwrap_or(0) + 1);
    // A renderer takes one space off each end, unless there is nothing but spaces.
    let has_edge = text.starts_with(['`', ' ']) || text.ends_with(['`', ' ']);
    let is_padded = has_edge && text.contains(|it| it != ' ');
    let pad = if is_padded { " " } else { "" };
    format!("{fence}{pad}{text}{pad}{fence}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn backticks_and_pipes_end_neither_span_nor_cell() {
        assert_eq!(cell("[1|□]"), r"`[1\|□]`");
        assert_eq!(cell("a``b"), "```a``b```");
        assert_eq!(cell("`"), "`` ` ``");
        assert_eq!(cell(r"a\|<b>|"), r"`a\`&#124;`<b>\|`");
        assert_eq!(cell(r"\|"), r"`\`&#124;");
        assert_eq!(cell("  "), "`  `");
    }
}
