//! Pages and lists, which lie over the panes.

use ratatui::layout::{Constraint, Rect};

use super::View;
use crate::debugger::help_lines;
use crate::notation::Line;
use crate::teach::{self, Moment};
use crate::tui::canvas::{inside, spaced, styled, top_edge};
use crate::tui::state::{Overlay, Page};
use crate::tui::widget::scroll::Scroll;

/// Longer lines are hard to read.
const MAX_WIDTH: usize = 120;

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
                let area = self.open_box(body, rows, &title);
                self.scrolled(area, lines, *scroll);
            }
            Some(Overlay::List(list, picker, rows)) => {
                let area = self.open_box(body, picker.len() + 1, list.title());
                self.drawn.list_rows = picker.draw(self.canvas, inside(area), *rows);
            }
        }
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

    fn page(&self, page: &Page, width: usize) -> (String, Vec<Line>) {
        let (debugger, look) = (self.state.debugger(), self.state.look);
        let (title, lines) = match page {
            Page::Help(command) => (
                "Help".to_owned(),
                look.fitted(width, |width| help_lines(*command, width)),
            ),
            Page::Explanation => {
                let moment = Moment {
                    program: debugger.program(),
                    before: debugger.previous(),
                    after: debugger.machine(),
                    outcome: debugger.outcome(),
                };
                let title = "Explanation".to_owned();
                (
                    title,
                    look.fitted(width, |width| teach::explain(moment, width)),
                )
            }
            Page::Rule(rule, fired) => (
                rule.to_string(),
                look.fitted(width, |width| teach::rule_page(*rule, *fired, width)),
            ),
            Page::Notation => (
                "Notation".to_owned(),
                look.fitted(width, teach::notation_key),
            ),
            Page::Score(quiz) => (
                "Quiz".to_owned(),
                look.fitted(width, |width| quiz.report(width)),
            ),
            Page::Reply(docs) => {
                let lines = docs.iter().flat_map(|doc| look.lay_out(doc.clone(), width));
                ("Reply".to_owned(), lines.collect())
            }
        };
        (title, lines)
    }
}
