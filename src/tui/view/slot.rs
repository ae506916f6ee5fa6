//! A box: the tabs of the panes that share it, and the one that is in front.

use ratatui::layout::Rect;

use super::{Click, DrawnPane, View};
use crate::debugger::{Focus, Pane, Screen};
use crate::notation::{Line, Style};
use crate::tui::canvas::{inside, spaced, split_at, styled, top_edge};
use crate::tui::layout::Slot;
use crate::tui::pane::{self, Room};

/// A note that would be cut to less is left out.
const SHORTEST_NOTE: usize = 8;

impl View<'_> {
    pub(super) fn slot(&mut self, side: usize, slot: Slot) {
        let scene = self.state.scene(side);
        let panes: Vec<_> = slot
            .panes
            .iter()
            .copied()
            .filter(|&pane| scene.has(pane))
            .collect();
        let pane = self.state.panes.in_front(&panes);
        let area = inside(slot.area);
        let mut edge = self.tabs(side, top_edge(slot.area), &panes, pane);
        if area.is_empty() {
            return;
        }
        let room = Room {
            width: area.width.into(),
            height: area.height.into(),
            scroll: self.state.sides[side].scrolls[pane],
        };
        let content = pane::content(pane, scene, room);
        let (look, free) = (self.state.look, usize::from(edge.width).saturating_sub(2));
        let note = look.spell(content.note);
        if free >= note.width().min(SHORTEST_NOTE) {
            self.canvas
                .take_right(&mut edge, spaced(note.truncated(free, look.ascii)));
        }
        for (area, row) in area.rows().zip(content.rows) {
            if row.is_selected {
                self.canvas.line(area, row.line.to_string().into());
                self.canvas.invert(area);
            } else {
                self.canvas.line(area, row.line);
            }
            let (target, _) = split_at(area, row.click_width.unwrap_or(area.width));
            self.drawn.clicks.extend(
                row.click
                    .map(|command| (target, Click::Command(side, command))),
            );
        }
        self.arrows(slot.area, content.more_above, content.more_below);
        self.drawn.panes.push(DrawnPane {
            side,
            pane,
            area: slot.area,
            height: room.height,
            scroll: content.scroll,
            more_above: content.more_above,
            more_below: content.more_below,
        });
    }

    /// Marks in a box's right border where there is more to see.
    pub(super) fn arrows(&mut self, area: Rect, above: bool, below: bool) {
        let rows = inside(area);
        if rows.is_empty() {
            return;
        }
        for (is_more, y, arrow) in [(above, rows.top(), "↑"), (below, rows.bottom() - 1, "↓")] {
            if is_more {
                self.canvas
                    .line(Rect::new(area.right() - 1, y, 1, 1), arrow.into());
            }
        }
    }

    /// As many as fit, the front one among them. Returns what is left of the edge.
    fn tabs(&mut self, side: usize, mut edge: Rect, panes: &[Pane], front: Pane) -> Rect {
        let titles: Vec<_> = panes
            .iter()
            .map(|&pane| (pane, self.title(side, pane, pane == front)))
            .collect();
        let width =
            |titles: &[(Pane, Line)]| titles.iter().map(|(_, it)| it.width() + 1).sum::<usize>();
        let at = panes.iter().position(|&pane| pane == front).unwrap_or(0);
        let first = (0..at)
            .find(|&first| width(&titles[first..=at]) <= edge.width.into())
            .unwrap_or(at);
        for (index, (pane, title)) in titles.into_iter().enumerate().skip(first) {
            if index > at && title.width() >= edge.width.into() {
                break;
            }
            if index > first {
                self.canvas.take_left(&mut edge, styled![Dim => "│"]);
            }
            let cells = self.canvas.take_left(&mut edge, title);
            if (side, pane) == (self.state.active, self.state.panes.focus)
                && self.state.quiz.is_none()
            {
                self.canvas.invert(cells);
            }
            let focus = Screen::Focus(Focus::On(pane));
            self.drawn
                .clicks
                .push((cells, Click::Command(side, focus.into())));
        }
        edge
    }

    fn title(&self, side: usize, pane: Pane, is_in_front: bool) -> Line {
        let world = self.state.sides[side].debugger.machine().world();
        let has_news = pane == Pane::Output && !is_in_front && !world.output.text().is_empty();
        let style = if is_in_front {
            Style::Strong
        } else {
            Style::Dim
        };
        spaced(Line::styled(style, pane.title()).with(Style::Good, if has_news { "•" } else { "" }))
    }
}
