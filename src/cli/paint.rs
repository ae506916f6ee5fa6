//! Styled lines on standard output and standard error.

use std::env;
use std::io::{self, IsTerminal, Write};

use crate::notation::{Doc, Line, Style};
use crate::tui::Look;

/// Lines are not broken before this width, unless a terminal is narrower.
const MAX_WIDTH: usize = 100;

/// How to write to one stream.
#[derive(Clone, Copy)]
pub struct Painter {
    pub width: usize,
    pub colour: bool,
    pub ascii: bool,
}

impl Painter {
    /// In colour if it is a terminal and `NO_COLOR` is not set. In ASCII if the locale asks for it.
    pub fn of(stream: &impl IsTerminal, ascii: bool) -> Self {
        let is_terminal = stream.is_terminal();
        let Look { ascii, colourless } = Look::from_environment(ascii);
        let is_plain = colourless || env::var_os("TERM").is_some_and(|it| it == "dumb");
        let columns = is_terminal.then(columns).flatten();
        Self {
            width: columns.map_or(MAX_WIDTH, |it| it.min(MAX_WIDTH)),
            colour: is_terminal && !is_plain,
            ascii,
        }
    }

    /// Lays it out to the width.
    pub fn doc(self, out: &mut dyn Write, doc: Doc) -> io::Result<()> {
        let doc = if self.ascii { doc.ascii() } else { doc };
        self.lines(out, doc.layout(self.width))
    }

    pub fn lines(
        self,
        out: &mut dyn Write,
        lines: impl IntoIterator<Item = Line>,
    ) -> io::Result<()> {
        lines.into_iter().try_for_each(|line| self.line(out, line))
    }

    pub fn line(self, out: &mut dyn Write, line: Line) -> io::Result<()> {
        let line = if self.ascii { line.ascii() } else { line };
        for piece in &line.pieces {
            let focus = if piece.focus { ";4" } else { "" };
            match select_graphic_rendition(piece.style) {
                code if !self.colour || (code == "0" && !piece.focus) => {
                    out.write_all(piece.text.as_bytes())
                }
                code => write!(out, "\x1b[{code}{focus}m{}\x1b[0m", piece.text),
            }?;
        }
        writeln!(out)
    }
}

/// The terminal's width, if it tells one.
pub fn columns() -> Option<usize> {
    let (columns, _) = crossterm::terminal::size().ok()?;
    (columns > 0).then_some(columns.into())
}

/// Only the terminal's own colours, which suit its background.
fn select_graphic_rendition(style: Style) -> &'static str {
    match style {
        Style::Plain | Style::Punctuation | Style::Variable => "0",
        Style::Keyword => "35",
        Style::Atom | Style::Number => "36",
        Style::String | Style::Good => "32",
        Style::FunctionName => "34",
        Style::Hole => "1;7",
        Style::Exception | Style::Bad => "1;31",
        Style::Elision | Style::Dim => "2",
        Style::Heading | Style::Strong => "1",
        Style::Rule => "1;34",
    }
}
