//! Drawing text. Every character that reaches the screen is made harmless and is clipped here.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect};
use ratatui::symbols::merge::MergeStrategy;
use ratatui::widgets::{Block, BorderType, Clear, Widget};

use super::theme::{self, Look};
use crate::notation::{self, Doc, Line, Piece, Style};
use crate::teach::{self, Measure};

/// A line from pairs of a style and a text.
macro_rules! styled {
    ($($style:ident => $text:expr),* $(,)?) => {
        $crate::notation::Line::new()$(.with($crate::notation::Style::$style, $text))*
    };
}
pub(super) use styled;

pub fn join(lines: impl IntoIterator<Item = Line>) -> Line {
    lines.into_iter().flat_map(|line| line.pieces).collect()
}

/// All in one style, but for the hole.
pub fn restyled(line: Line, style: Style) -> Line {
    let restyle = |piece: Piece| match piece.style {
        Style::Hole => piece,
        _ => Piece { style, ..piece },
    };
    line.pieces.into_iter().map(restyle).collect()
}

impl Look {
    /// The line in the characters that the terminal has.
    pub(super) fn spell(self, line: Line) -> Line {
        if self.ascii { line.ascii() } else { line }
    }

    pub(super) fn width(self, line: &Line) -> usize {
        self.spell(line.clone()).width()
    }

    pub(super) fn lay_out(self, doc: Doc, width: usize) -> Vec<Line> {
        let doc = if self.ascii { doc.ascii() } else { doc };
        doc.layout(width.max(1))
    }

    pub(super) fn wrap(self, line: Line, width: usize) -> Vec<Line> {
        teach::wrap(&self.spell(line), width.max(1))
    }

    pub(super) fn measure(self, width: usize) -> Measure {
        let ascii = self.ascii;
        Measure { width, ascii }
    }

    /// Lines that were laid out for a width. Spelling may widen one, which then goes on below.
    pub(super) fn fitted(self, width: usize, lines: impl FnOnce(usize) -> Vec<Line>) -> Vec<Line> {
        let fit = |line| match self.spell(line) {
            line if line.width() > width => self.wrap(line, width),
            line => vec![line],
        };
        lines(width).into_iter().flat_map(fit).collect()
    }

    pub(super) fn wrap_all(self, lines: impl IntoIterator<Item = Line>, width: usize) -> Vec<Line> {
        let wrap = |line| self.wrap(line, width);
        lines.into_iter().flat_map(wrap).collect()
    }
}

#[derive(Clone)]
pub struct Canvas {
    buffer: Buffer,
    pub look: Look,
    pub cursor: Option<Position>,
    /// How many of the last rows hold messages and hints.
    pub footer_rows: usize,
}

impl Canvas {
    pub fn new(area: Rect, look: Look) -> Self {
        Self {
            buffer: Buffer::empty(area),
            look,
            cursor: None,
            footer_rows: 0,
        }
    }

    pub fn area(&self) -> Rect {
        self.buffer.area
    }

    pub fn finish(mut self) -> Buffer {
        // Borders can be joined only while they are Unicode.
        for cell in self.buffer.content.iter_mut().filter(|_| self.look.ascii) {
            match cell.symbol() {
                "─" => cell.set_char('-'),
                "│" => cell.set_char('|'),
                corner if !corner.is_ascii() => cell.set_char('+'),
                _ => cell,
            };
        }
        self.buffer
    }

    pub fn clear(&mut self, area: Rect) {
        Clear.render(area.intersection(self.area()), &mut self.buffer);
    }

    /// Shows what is there as chosen.
    pub fn invert(&mut self, area: Rect) {
        self.buffer.set_style(area, theme::SELECTED);
    }

    /// Sets what is there back, behind what is drawn next.
    pub fn fade(&mut self, area: Rect) {
        self.buffer
            .set_style(area, ratatui::style::Style::reset().patch(theme::FAINT));
    }

    /// Draws a border that joins those that it meets.
    pub fn border(&mut self, area: Rect) {
        Block::bordered()
            .border_type(BorderType::Rounded)
            .border_style(theme::FAINT)
            .merge_borders(MergeStrategy::Fuzzy)
            .render(area, &mut self.buffer);
    }

    /// Writes in the first row of `area`, and returns the cells that it took.
    pub fn line(&mut self, area: Rect, line: Line) -> Rect {
        let area = area.intersection(self.area());
        if area.is_empty() {
            return Rect::ZERO;
        }
        let line = self
            .look
            .spell(line)
            .truncated(area.width.into(), self.look.ascii);
        let mut x = area.x;
        for piece in &line.pieces {
            let style = ratatui::style::Style::reset().patch(self.look.style(piece));
            let (text, room) = (notation::visible(&piece.text), area.right() - x);
            (x, _) = self.buffer.set_stringn(x, area.y, text, room.into(), style);
        }
        Rect::new(area.x, area.y, x - area.x, 1)
    }

    /// Writes at the left end of the first row, and leaves the rest of it in `area`.
    pub fn take_left(&mut self, area: &mut Rect, line: Line) -> Rect {
        let taken = self.line(*area, line);
        (_, *area) = split_at(*area, taken.width);
        taken
    }

    /// Writes at the right end of the first row, and leaves the rest of it in `area`.
    pub fn take_right(&mut self, area: &mut Rect, line: Line) -> Rect {
        let width = self.look.width(&line).min(area.width.into()) as u16;
        let (left, right) = split_at(*area, area.width - width);
        *area = left;
        self.line(right, line)
    }

    pub fn lines(&mut self, area: Rect, lines: impl IntoIterator<Item = Line>) {
        for (row, line) in area.rows().zip(lines) {
            self.line(row, line);
        }
    }
}

/// The room for text within a border.
pub fn inside(area: Rect) -> Rect {
    area.inner(Margin::new(2, 1))
}

/// The part of a border's top row that can carry text.
pub fn top_edge(area: Rect) -> Rect {
    let row = area.rows().next().unwrap_or_default();
    row.inner(Margin::new(1, 0))
}

/// A line with a space at each end, to stand in a border. An empty one stays empty.
pub fn spaced(line: Line) -> Line {
    match line.pieces.is_empty() {
        true => line,
        false => join([" ".into(), line, " ".into()]),
    }
}

/// The first columns of an area, and the others.
pub fn split_at(area: Rect, columns: u16) -> (Rect, Rect) {
    let columns = columns.min(area.width);
    let left = Rect::new(area.x, area.y, columns, area.height);
    let right = Rect::new(left.right(), area.y, area.width - columns, area.height);
    (left, right)
}

/// The first rows of an area, and the others.
pub fn split_below(area: Rect, rows: usize) -> (Rect, Rect) {
    let rows = rows.min(area.height.into()) as u16;
    let upper = Rect::new(area.x, area.y, area.width, rows);
    let lower = Rect::new(area.x, upper.bottom(), area.width, area.height - rows);
    (upper, lower)
}

/// The others, and the last rows of an area.
pub fn split_above(area: Rect, rows: usize) -> (Rect, Rect) {
    split_below(area, usize::from(area.height).saturating_sub(rows))
}
