//! Line breaking after Oppen's "Prettyprinting" (1980), in linear time.
//!
//! One pass from the end measures how much text must follow each group's start and each break
//! before the line may end. One pass from the start then breaks wherever that does not fit.

use super::doc::{Break, Token, When};
use super::{Line, Style, text};

pub(super) fn flat(tokens: &[Token]) -> Line {
    let mut page = Page::new(usize::MAX);
    for token in tokens {
        match token {
            Token::Text(text, style) => page.put(text, *style),
            Token::Break(gap) => page.put(gap.blank, Style::Plain),
            Token::Focus(on) => page.focus(*on),
            Token::Begin(_) | Token::End => {}
        }
    }
    page.line
}

pub(super) fn lines(tokens: &[Token], width: usize) -> Vec<Line> {
    let mut page = Page::new(width.max(1));
    let (sizes, total) = measure(tokens);
    let mut group = page.open_group(0, total);
    let mut outer = Vec::new();
    for (token, size) in tokens.iter().zip(sizes) {
        match token {
            Token::Text(text, style) => page.wrap(text, *style, group.indent),
            Token::Break(gap) => page.gap(*gap, size, &mut group),
            Token::Begin(indent) => {
                outer.push(std::mem::replace(
                    &mut group,
                    page.open_group(*indent, size),
                ));
            }
            Token::End => group = outer.pop().expect("groups are built whole"),
            Token::Focus(on) => page.focus(*on),
        }
    }
    page.new_line(0);
    page.done
}

/// What a forced break counts as, so that no group around it fits.
const UNFITTING: u64 = 1 << 32;

/// For a break, the columns up to the next break of its group; for a group, those up to the first
/// break after it. Then the columns of all tokens.
fn measure(tokens: &[Token]) -> (Vec<u64>, u64) {
    let mut sizes = vec![0; tokens.len()];
    // Positions count from the end.
    let (mut position, mut nearest_break, mut stop) = (0, 0, 0);
    let mut outer = Vec::new();
    for (token, size) in tokens.iter().zip(&mut sizes).rev() {
        position += token.width() as u64;
        *size = position - stop;
        match token {
            Token::Break(gap) => {
                if gap.when == When::Always {
                    position += UNFITTING;
                }
                (nearest_break, stop) = (position, position);
            }
            Token::End => {
                outer.push((nearest_break, stop));
                stop = nearest_break;
            }
            Token::Begin(_) => {
                let (after_group, outer_stop) = outer.pop().expect("groups are built whole");
                (*size, stop) = (position - after_group, outer_stop);
            }
            Token::Text(..) | Token::Focus(_) => {}
        }
    }
    (sizes, position)
}

struct Group {
    indent: usize,
    overflows: bool,
    /// The line on which the text since its latest break began.
    item_line: usize,
}

struct Page {
    width: usize,
    done: Vec<Line>,
    line: Line,
    column: usize,
    /// Indentation and spaces that are written only once text follows them.
    blanks: usize,
    focus_depth: usize,
}

impl Page {
    fn new(width: usize) -> Self {
        Self {
            width,
            done: Vec::new(),
            line: Line::new(),
            column: 0,
            blanks: 0,
            focus_depth: 0,
        }
    }

    fn room(&self) -> usize {
        self.width.saturating_sub(self.column)
    }

    fn fits(&self, size: u64) -> bool {
        size < UNFITTING && size <= self.room() as u64
    }

    fn open_group(&self, indent: usize, size: u64) -> Group {
        Group {
            indent: self.column + indent,
            overflows: !self.fits(size),
            item_line: self.done.len(),
        }
    }

    fn gap(&mut self, gap: Break, size: u64, group: &mut Group) {
        let indent = group.indent + gap.indent;
        let breaks = match gap.when {
            When::Always => true,
            When::GroupOverflows => group.overflows,
            When::NextOverflows => {
                let gains_room = self.column > self.capped(indent);
                let after_tall_item = gap.indent == 0 && group.item_line < self.done.len();
                after_tall_item || (gains_room && !self.fits(size))
            }
        };
        if breaks {
            self.new_line(indent);
        } else {
            self.column += gap.blank.len();
            self.blanks += gap.blank.len();
        }
        group.item_line = self.done.len();
    }

    /// However deep the nesting, two fifths of each line are left for text.
    fn capped(&self, indent: usize) -> usize {
        indent.min(self.width / 5 * 3)
    }

    fn new_line(&mut self, indent: usize) {
        self.done.push(std::mem::take(&mut self.line));
        self.column = self.capped(indent);
        self.blanks = self.column;
    }

    fn wrap(&mut self, mut text: &str, style: Style, indent: usize) {
        let width = text::width(text);
        if width <= self.room() {
            return self.put(text, style);
        }
        if !self.line.pieces.is_empty() && width <= self.width - self.capped(indent) {
            self.new_line(indent);
        }
        loop {
            let (mut start, mut rest) = text::split_at_column(text, self.room());
            if start.is_empty() && self.line.pieces.is_empty() {
                (self.column, self.blanks) = (0, 0);
                (start, rest) = text::split_first(text);
            }
            self.put(start, style);
            if rest.is_empty() {
                return;
            }
            self.new_line(indent);
            text = rest;
        }
    }

    fn put(&mut self, text: &str, style: Style) {
        if text.is_empty() {
            return;
        }
        let focus = self.focus_depth > 0;
        if self.blanks > 0 {
            let within_focus = focus && self.line.pieces.last().is_some_and(|last| last.focus);
            let blanks = " ".repeat(std::mem::take(&mut self.blanks));
            self.line.add(&blanks, Style::Plain, within_focus);
        }
        self.line.add(text, style, focus);
        self.column += text::width(text);
    }

    fn focus(&mut self, on: bool) {
        if on {
            self.focus_depth += 1;
        } else {
            self.focus_depth -= 1;
        }
    }
}
