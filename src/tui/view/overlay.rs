//! Pages and lists, which lie over the panes.

use ratatui::layout::{Constraint, Rect};

use super::View;
use crate::debugger::help_lines;
use crate::machine::RuleSet;
use crate::notation::Line;
use crate::teach;
use crate::tui::canvas::{inside, spaced, split_above, styled, top_edge};
use crate::tui::list::{Choice, List};
use crate::tui::state::{Overlay, Page};
use crate::tui::widget::picker::{Picker, Rows};
use crate::tui::widget::scroll::Scroll;

/// Longer lines are hard to read.
const MAX_WIDTH: usize = 120;
const SENTENCE_ROWS: usize = 2;

impl View<'_> {
    pub(super) fn overlay(&mut self, body: Rect) {
        match self.state.overlays.last() {
            None => {}
            Some(Overlay::Page(page, scroll)) => {
                let (title, lines) =
                    self.page(page, usize::from(inside(body).width).clamp(1, MAX_WIDTH));
                // The explanation changes with each step, and its box should not.
                let rows = if matches!(page, Page::Explanation) {
                    usize::MAX
                } else {
                    lines.len()
                };
                let area = self.open_box(body, rows, title);
                self.scrolled(area, lines, *scroll);
            }
            Some(Overlay::List(list, picker, rows)) => self.list(body, list, picker, *rows),
        }
    }

    /// Where the items' sentences are cut off, the chosen one's is given in full below them.
    fn list(&mut self, body: Rect, list: &List, picker: &Picker<Choice>, rows: Rows) {
        let is_cramped = usize::from(body.width) < MAX_WIDTH && body.height > 12;
        let foot = if is_cramped && list.has_sentences() {
            SENTENCE_ROWS + 1
        } else {
            0
        };
        let area = self.open_box(body, picker.len() + 1 + foot, list.title());
        if foot > 0 {
            let (_, below) = split_above(area, foot + 1);
            self.canvas.border(below);
            let sentence = picker.chosen().map_or("", |it| it.sentence);
            let lines = self
                .state
                .look
                .wrap(sentence.into(), inside(below).width.into());
            self.canvas.lines(inside(below), lines);
        }
        let (items, _) = split_above(inside(area), foot);
        self.drawn.list_rows = picker.draw(self.canvas, items, rows);
    }

    /// A box for this many rows in the middle of the panes.
    fn open_box(&mut self, body: Rect, rows: usize, title: &str) -> Rect {
        let height = rows.saturating_add(2).min(body.height.into()) as u16;
        let area = body.centered_vertically(Constraint::Length(height));
        self.canvas.fade(body);
        self.canvas.clear(area);
        self.canvas.border(area);
        self.canvas
            .line(top_edge(area), spaced(styled![Strong => title]));
        self.drawn.overlay = area;
        area
    }

    /// Text within a box, from where the user has scrolled it to.
    pub(super) fn scrolled(&mut self, area: Rect, lines: Vec<Line>, scroll: Scroll) {
        let height = usize::from(inside(area).height);
        let scroll = scroll.settle(0, lines.len(), height);
        self.arrows(area, scroll.first > 0, scroll.first + height < lines.len());
        self.canvas
            .lines(inside(area), lines.into_iter().skip(scroll.first));
        (self.drawn.page_scroll, self.drawn.page_height) = (scroll, height);
    }

    fn page(&self, page: &Page, width: usize) -> (&'static str, Vec<Line>) {
        let (debugger, look) = (self.state.debugger(), self.state.look);
        let measure = look.measure(width);
        match page {
            Page::Help(command) => (
                "Help",
                look.fitted(width, |width| help_lines(*command, width)),
            ),
            Page::Explanation => ("Explanation", teach::explain(debugger.moment(), measure)),
            Page::Rule(rule, fired) => (rule.name(), teach::rule_page(*rule, *fired, measure)),
            Page::Notation if debugger.known_rules() == RuleSet::SEQUENTIAL => {
                ("Notation", teach::sequential_key(measure))
            }
            Page::Notation => ("Notation", teach::notation_key(measure)),
            Page::Score(quiz) => ("Quiz", quiz.report(measure)),
            Page::Reply(docs) => {
                let lines = docs.iter().flat_map(|doc| look.lay_out(doc.clone(), width));
                ("Reply", lines.collect())
            }
        }
    }
}
