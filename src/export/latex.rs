//! The derivation ⟨K, r⟩ ⟶ ⟨K′, r′⟩ in LaTeX that needs no package. `latex/macros.tex` sets it.

mod escape;

use std::io::{self, Write};

use self::escape::Source;
use super::derivation::{Configuration, EXTENSION_NOTE, prose};
use super::ending::{Detail, Ending};
use super::walk::{Arrow, Entry, Writer};
use crate::machine::{Outcome, Program, Rule};
use crate::node::Node;
use crate::notation::{counted, visible};

const MACROS: &str = include_str!("latex/macros.tex");
const PROCESS_MACRO: &str =
    r"\providecommand{\fsProcess}[1]{\fsRow{\scriptsize\itshape in process}{#1}}";
const PREAMBLE: &str = r"% Written by framestep. Compile it with pdflatex.
\documentclass[a4paper]{article}
\usepackage[margin=2cm]{geometry}
";
const FRAGMENT_NOTE: &str = r"% Written by framestep, to \input into a document. It needs no package.
";
/// TeX holds a whole paragraph in memory, so a longer line of output becomes several.
const MAX_PARAGRAPH: usize = 2000;

pub struct Derivation<'a> {
    out: &'a mut dyn Write,
    closing: &'static str,
    has_extension: bool,
    has_processes: bool,
}

impl<'a> Derivation<'a> {
    pub fn document(name: &str, out: &'a mut dyn Write) -> io::Result<Self> {
        writeln!(out, r"{PREAMBLE}{MACROS}\begin{{document}}")?;
        writeln!(out, r"\section*{{Trace of {}}}\small", code(&visible(name)))?;
        Ok(Self::until("\\end{document}\n", out))
    }

    pub fn fragment(out: &'a mut dyn Write) -> io::Result<Self> {
        write!(out, "{FRAGMENT_NOTE}{MACROS}")?;
        Ok(Self::until("", out))
    }

    fn until(closing: &'static str, out: &'a mut dyn Write) -> Self {
        Self {
            out,
            closing,
            has_extension: false,
            has_processes: false,
        }
    }

    fn arrow(&mut self, arrow: Arrow) -> String {
        match arrow {
            Arrow::Start => String::new(),
            Arrow::Rule(rule) if rule.is_extension() => {
                self.has_extension = true;
                format!(r"\fsArrow{{\fsExtension{{{rule}}}}}")
            }
            Arrow::Rule(rule) => format!(r"\fsArrow{{\fsRule{{{}}}}}", rule_name(rule)),
            Arrow::Hidden(steps) => format!(r"\fsHidden{{{}}}", counted(steps, "step")),
        }
    }

    fn output(&mut self, mut line: &str) -> io::Result<()> {
        loop {
            let (paragraph, rest) = line.split_at(line.floor_char_boundary(MAX_PARAGRAPH));
            let mut source = Source::from(r"\fsOutput{");
            source.text(paragraph);
            writeln!(self.out, "{source}}}")?;
            if rest.is_empty() {
                return Ok(());
            }
            line = rest;
        }
    }
}

impl Writer for Derivation<'_> {
    fn entry(&mut self, entry: &Entry) -> io::Result<()> {
        if let Some(process) = entry.new_process() {
            if !std::mem::replace(&mut self.has_processes, true) {
                writeln!(self.out, "{PROCESS_MACRO}")?;
            }
            let mut source = Source::from(r"\fsProcess{");
            source.text(&process);
            writeln!(self.out, "{source}}}")?;
        }
        let arrow = self.arrow(entry.arrow);
        writeln!(self.out, r"\fsStep{{{}}}{{{arrow}}}", entry.machine.steps())?;
        let configuration = Configuration::of(entry);
        let mut source = Source::from("  {");
        for (index, frame) in configuration.stack.iter().enumerate() {
            if index > 0 {
                source.markup("\\fsOn\n   ");
            }
            source.line(frame);
        }
        source.markup(match configuration.stack[..] {
            [] => r"$\varepsilon$",
            _ => r"\fsOnEmpty",
        });
        source.markup("}\n  {");
        source.line(&configuration.redex);
        writeln!(self.out, "{source}}}")?;
        entry.output_lines().try_for_each(|line| self.output(&line))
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
        let headline = ending.headline;
        writeln!(self.out, r"\fsNote{{\textbf{{{headline}}} {detail}}}")?;
        if self.has_extension {
            writeln!(self.out, r"\fsNote{{$^\dagger$ {EXTENSION_NOTE}.}}")?;
        }
        self.out.write_all(self.closing.as_bytes())
    }
}

/// As the paper prints it.
fn rule_name(rule: Rule) -> String {
    rule.name().replace('0', "$_0$")
}

/// Code amid prose.
fn code(text: &str) -> String {
    let mut source = Source::from(r"{\fsCode{}");
    source.text(text);
    format!("{source}}}")
}
