//! The trace as a table of plain or coloured text.

use std::io::{self, Write};

use super::Trace;
use super::derivation::EXTENSION_NOTE;
use super::ending::Ending;
use super::walk::{Arrow, Entry, Writer};
use crate::machine::{Outcome, Program, Rule};
use crate::node::Node;
use crate::notation::{Doc, Line, Notation, Piece, Style, counted};
use crate::teach::Stroke;

/// A redex or a frame is elided to about this many lines of its column.
const LINES_PER_CELL: usize = 4;
const MIN_COLUMN: usize = 16;
const GAP: usize = 2;
const RULE_WIDTH: usize = 15;
const DEPTH_WIDTH: usize = 5;

#[derive(Clone, Copy)]
pub struct Layout<'a> {
    pub width: usize,
    pub ascii: bool,
    /// Writes a line and its end.
    pub paint: &'a dyn Fn(&mut dyn Write, Line) -> io::Result<()>,
}

/// For a file.
impl Default for Layout<'_> {
    fn default() -> Self {
        Self {
            width: 132,
            ascii: false,
            paint: &|out, line| writeln!(out, "{line}"),
        }
    }
}

pub struct Table<'a> {
    out: &'a mut dyn Write,
    layout: Layout<'a>,
    /// The width of the steps' numbers, and of each of redex and top frame.
    digits: usize,
    column: usize,
    /// In the row above.
    depth: Option<usize>,
    has_extension: bool,
}

impl<'a> Table<'a> {
    pub fn begin(trace: &Trace<'a>, out: &'a mut dyn Write) -> io::Result<Self> {
        let digits = (trace.steps.start().to_string().len() + 1).max(5);
        let margin = digits + RULE_WIDTH + DEPTH_WIDTH + 4 * GAP;
        let mut table = Self {
            out,
            layout: trace.layout,
            digits,
            column: (trace.layout.width.saturating_sub(margin) / 2).max(MIN_COLUMN),
            depth: None,
            has_extension: false,
        };
        let heading = |text| Line::styled(Style::Heading, text);
        table.row(["step", "rule", "redex", "depth", "top frame"].map(heading))?;
        Ok(table)
    }

    fn arrow(&mut self, arrow: Arrow) -> Line {
        let line = match arrow {
            Arrow::Start => Line::new(),
            Arrow::Rule(rule) if rule.is_extension() => {
                self.has_extension = true;
                Line::styled(rule_style(rule), rule.name()).with(Style::Dim, " +")
            }
            Arrow::Rule(rule) => Line::styled(rule_style(rule), rule.name()),
            Arrow::Hidden(steps) => {
                Line::styled(Style::Dim, format!("⟶* {}", counted(steps, "step")))
            }
        };
        self.spelled(line)
    }

    fn top_frame(&self, entry: &Entry, notation: Notation) -> Line {
        let stack = entry.machine.stack();
        let is_same = self.depth == Some(stack.depth()) && entry.untouched == stack.depth();
        match stack.frames().next() {
            None => Line::styled(Style::Dim, "ε"),
            Some(_) if is_same => Line::styled(Style::Dim, "(same)"),
            Some(top) => notation.frame(top).flat(),
        }
    }

    fn spelled(&self, line: Line) -> Line {
        if self.layout.ascii {
            line.ascii()
        } else {
            line
        }
    }

    /// Fills lines with words. Indenting by structure would make a narrow column very long.
    fn wrapped(&self, line: Line, width: usize) -> Vec<Line> {
        let line = self.spelled(line);
        if line.width() <= width {
            return vec![line];
        }
        let words = |doc: Doc, it: &Piece| doc.words(it.style, &it.text);
        let doc = line.pieces.iter().fold(Doc::new(), words);
        Doc::new().group(2, doc).layout(width)
    }

    /// Step, rule, redex, depth and top frame.
    fn row(&mut self, [step, rule, redex, depth, top]: [Line; 5]) -> io::Result<()> {
        let redex_start = self.digits + RULE_WIDTH + 2 * GAP;
        let depth_end = redex_start + self.column + GAP + DEPTH_WIDTH;
        let columns = [
            (self.digits.saturating_sub(step.width()), vec![step]),
            (self.digits + GAP, vec![rule]),
            (redex_start, self.wrapped(redex, self.column)),
            (depth_end.saturating_sub(depth.width()), vec![depth]),
            (depth_end + GAP, self.wrapped(top, self.column)),
        ];
        self.side_by_side(columns)
    }

    /// Each column is its start and its lines.
    fn side_by_side(
        &mut self,
        columns: impl IntoIterator<Item = (usize, Vec<Line>)>,
    ) -> io::Result<()> {
        let mut rows: Vec<Line> = Vec::new();
        for (start, cells) in columns {
            rows.resize(rows.len().max(cells.len()), Line::new());
            for (row, cell) in rows.iter_mut().zip(cells) {
                if !cell.pieces.is_empty() {
                    let used = row.width();
                    let blanks = start.saturating_sub(used).max(usize::from(used > 0));
                    row.push(Style::Plain, " ".repeat(blanks));
                    row.append(cell);
                }
            }
        }
        (rows.into_iter()).try_for_each(|row| (self.layout.paint)(self.out, row))
    }
}

impl Writer for Table<'_> {
    fn entry(&mut self, entry: &Entry) -> io::Result<()> {
        let notation = Notation {
            ascii: self.layout.ascii,
            ..Notation::paper(entry.program).within(LINES_PER_CELL * self.column)
        };
        if let Some(process) = entry.new_process() {
            let title = self.spelled(Line::styled(Style::Dim, "in ").with(Style::Strong, process));
            self.side_by_side([(self.digits + GAP, vec![title])])?;
        }
        let depth = entry.machine.stack().depth();
        let cells = [
            Line::styled(Style::Dim, entry.machine.steps().to_string()),
            self.arrow(entry.arrow),
            notation.redex(entry.machine.redex()).flat(),
            Line::styled(Style::Dim, depth.to_string()),
            self.top_frame(entry, notation),
        ];
        self.row(cells)?;
        self.depth = Some(depth);
        for event in entry.machine.events() {
            let stroke = Stroke::of(event, notation, self.column).in_words();
            self.side_by_side([(
                self.digits + RULE_WIDTH + 2 * GAP,
                vec![self.spelled(Line::styled(Style::Dim, format!("({stroke})")))],
            )])?;
        }
        for printed in entry.output_lines() {
            let label = Line::styled(Style::Dim, "  prints");
            let printed = self.spelled(Line::styled(Style::String, printed));
            self.side_by_side([
                (self.digits + GAP, vec![label]),
                (self.digits + RULE_WIDTH + 2 * GAP, vec![printed]),
            ])?;
        }
        Ok(())
    }

    fn end(
        &mut self,
        program: &Program,
        machine: &Node,
        outcome: Option<&Outcome>,
    ) -> io::Result<()> {
        let mut lines = vec![Line::new()];
        if self.has_extension {
            lines.push(Line::styled(Style::Dim, format!("+ {EXTENSION_NOTE}.")));
        }
        lines.push(self.spelled(Ending::new(program, machine, outcome).line()));
        self.side_by_side([(0, lines)])
    }
}

fn rule_style(rule: Rule) -> Style {
    match rule {
        Rule::ExcCase
        | Rule::ExcProp
        | Rule::ExcTry
        | Rule::XCatchExc
        | Rule::TermExc
        | Rule::ExitTerm => Style::Exception,
        _ => Style::Rule,
    }
}
