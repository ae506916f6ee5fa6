//! Paragraphs and tables, laid out to a width.

use super::words::{condition, dim, say, schematic};
use crate::machine::Rule;
use crate::notation::{Doc, Line, Style};

const INDENT: usize = 2;
const GUTTER: usize = 2;
/// A table whose last column would be narrower puts that column under the others.
const MIN_LAST_COLUMN: usize = 24;

/// What text is laid out for. A bare width allows any character.
#[derive(Clone, Copy)]
pub struct Measure {
    pub width: usize,
    pub ascii: bool,
}

impl From<usize> for Measure {
    fn from(width: usize) -> Self {
        Self {
            width,
            ascii: false,
        }
    }
}

/// Breaks a line at its spaces.
pub fn wrap(line: &Line, measure: impl Into<Measure>) -> Vec<Line> {
    let mut page = Page::new(measure);
    page.paragraph(line.clone());
    page.lines()
}

/// A line that may break at each space outside its atoms and strings.
pub fn prose(line: Line) -> Doc {
    (line.pieces.into_iter()).fold(Doc::new(), |doc, piece| match piece.style {
        Style::Atom | Style::String | Style::FunctionName => doc.text(piece.style, piece.text),
        style => doc.words(style, piece.text),
    })
}

pub enum Row {
    /// A line of its own that leaves the columns aligned across it.
    Title(Line),
    Cells(Vec<Doc>),
}

impl Row {
    pub fn of(label: Line, body: Doc) -> Self {
        Self::Cells(vec![prose(label), body])
    }

    pub fn prose(label: Line, text: Line) -> Self {
        Self::of(label, prose(text))
    }
}

/// No line of it is wider than its width.
pub struct Page {
    width: usize,
    ascii: bool,
    lines: Vec<Line>,
}

impl Page {
    pub fn new(measure: impl Into<Measure>) -> Self {
        let Measure { width, ascii } = measure.into();
        Self {
            ascii,
            width: width.max(1),
            lines: Vec::new(),
        }
    }

    pub fn lines(self) -> Vec<Line> {
        self.lines
    }

    pub fn blank(&mut self) {
        if !self.lines.is_empty() {
            self.lines.push(Line::new());
        }
    }

    pub fn section(&mut self, title: &str) {
        self.blank();
        self.paragraph(Line::styled(Style::Heading, title));
    }

    pub fn paragraph(&mut self, text: Line) {
        self.place(0, &prose(text));
    }

    /// An indented paragraph.
    pub fn item(&mut self, text: Line) {
        self.block(&prose(text));
    }

    pub fn block(&mut self, doc: &Doc) {
        self.place(INDENT, doc);
    }

    /// On one line, or else with each side and the condition on its own.
    pub fn schema(&mut self, rule: Rule) {
        let schema = rule.schema();
        let mut doc = Doc::new().group(1, prose(schematic(schema.before))).line();
        doc = (doc.text(Style::Plain, "→ ")).group(1, prose(schematic(schema.after)));
        if let Some(text) = schema.condition {
            let side = prose(say![dim("if "), condition(text)]);
            doc = doc.line().text(Style::Plain, "  ").group(0, side);
        }
        self.block(&Doc::new().group(0, doc));
    }

    /// The last cell of each row takes the width that the others leave.
    pub fn table(&mut self, rows: impl IntoIterator<Item = Row>) {
        let rows: Vec<_> = rows.into_iter().collect();
        let mut widths = Vec::new();
        for row in &rows {
            if let Row::Cells(cells) = row {
                widths.resize(widths.len().max(cells.len() - 1), 0);
                for (width, cell) in widths.iter_mut().zip(cells) {
                    *width = self
                        .spelled(cell)
                        .flat()
                        .width()
                        .min(self.width / 3)
                        .max(*width);
                }
            }
        }
        let taken = INDENT + widths.iter().map(|it| it + GUTTER).sum::<usize>();
        let last = self.width.saturating_sub(taken);
        widths.push(last);
        for row in rows {
            match row {
                Row::Title(title) => self.paragraph(title),
                Row::Cells(cells) if last < MIN_LAST_COLUMN => self.stacked(cells),
                Row::Cells(cells) => self.side_by_side(&cells, &widths),
            }
        }
    }

    fn side_by_side(&mut self, cells: &[Doc], widths: &[usize]) {
        let mut lines: Vec<Line> = Vec::new();
        let mut start = INDENT;
        for (cell, &width) in cells.iter().zip(widths) {
            let column = self.spelled(cell).layout(width.max(1));
            lines.resize(lines.len().max(column.len()), Line::new());
            for (line, part) in lines.iter_mut().zip(column).filter(|it| it.1.width() > 0) {
                line.push(Style::Plain, " ".repeat(start.saturating_sub(line.width())));
                line.append(part);
            }
            start += width + GUTTER;
        }
        self.lines.extend(lines);
    }

    fn stacked(&mut self, mut cells: Vec<Doc>) {
        let last = cells.pop().unwrap_or_default();
        let labels = cells.into_iter().filter(|cell| !cell.is_empty());
        if let Some(label) = labels.reduce(|all, next| all.fill().append(next)) {
            self.block(&label);
        }
        self.place(2 * INDENT, &last);
    }

    /// Symbols are wider in ASCII, so they are respelled before anything is measured.
    fn spelled(&self, doc: &Doc) -> Doc {
        if self.ascii {
            doc.clone().ascii()
        } else {
            doc.clone()
        }
    }

    fn place(&mut self, indent: usize, doc: &Doc) {
        let indent = indent.min(self.width / 4);
        let lines = self.spelled(doc).layout(self.width - indent).into_iter();
        self.lines
            .extend(lines.map(|line| say![" ".repeat(indent), line]));
    }
}
