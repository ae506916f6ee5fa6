//! Drawing the state. It changes nothing, and returns where it put things.

mod footer;
mod header;
mod overlay;
mod quiz;
mod rule;
mod slot;
mod timeline;

use ratatui::layout::{Position, Rect};

pub use self::footer::{draw_hints, has_room_for_messages};
use super::canvas::{Canvas, split_above, split_at, split_below};
use super::layout::{self, Arrangement};
use super::state::State;
use super::widget::picker::Rows;
use super::widget::scroll::Scroll;
use crate::debugger::{Command, Key, Pane};

/// Where things are on the latest frame.
#[derive(Default)]
pub struct Drawn {
    pub panes: Vec<DrawnPane>,
    /// The later ones lie on top.
    clicks: Vec<(Rect, Click)>,
    pub overlay: Rect,
    pub page_scroll: Scroll,
    pub page_height: usize,
    pub list_rows: Rows,
}

pub struct DrawnPane {
    pub side: usize,
    pub pane: Pane,
    area: Rect,
    pub height: usize,
    pub scroll: Scroll,
    pub more_above: bool,
    pub more_below: bool,
}

#[derive(Clone)]
pub enum Click {
    /// For one side.
    Command(usize, Command),
    /// The same, but dragging gives it too.
    Seek(usize, Command),
    Key(Key),
    Answer(usize),
}

impl Drawn {
    pub fn click_at(&self, position: Position) -> Option<Click> {
        let (_, click) = self
            .clicks
            .iter()
            .rfind(|(area, _)| area.contains(position))?;
        Some(click.clone())
    }

    pub fn pane_at(&self, position: Position) -> Option<(usize, Pane)> {
        // A border that two panes share carries the title of the later one.
        let drawn = self.panes.iter().rfind(|it| it.area.contains(position))?;
        Some((drawn.side, drawn.pane))
    }
}

/// What each part of the view draws from, and on.
struct View<'a> {
    state: &'a State,
    canvas: &'a mut Canvas,
    drawn: Drawn,
}

pub fn draw(state: &State, canvas: &mut Canvas) -> Drawn {
    let area = canvas.area();
    let mut view = View {
        state,
        canvas,
        drawn: Drawn::default(),
    };
    let body = view.footer(area);
    view.canvas.footer_rows = (area.height - body.height).into();
    if state.quiz.is_some() {
        view.quiz(body);
    } else {
        let mut rest = body;
        for side in 0..state.sides.len() {
            let column;
            (column, rest) = split_at(rest, rest.width / (state.sides.len() - side) as u16);
            view.side(side, column);
        }
    }
    view.overlay(split_below(body, 1).1);
    view.drawn
}

impl View<'_> {
    fn side(&mut self, side: usize, area: Rect) {
        let (boxes, timeline) = split_above(area, usize::from(area.height > 12));
        let arrangement = match self.state.sides[side].is_erlang() {
            _ if self.state.panes.is_zoomed => Arrangement::Zoomed,
            true => Arrangement::Erlang,
            false => Arrangement::Core,
        };
        self.boxes(side, boxes, arrangement);
        self.timeline(side, timeline);
    }

    /// The header, the rule and the panes. All borders come first, since titles stand in them.
    fn boxes(&mut self, side: usize, area: Rect, arrangement: Arrangement) {
        let (header, area) = split_below(area, 1);
        self.header(side, header);
        let plan = layout::plan(
            area,
            arrangement,
            self.state.sides[side].debugger.has_processes(),
        );
        self.canvas.border(plan.rule);
        plan.slots
            .iter()
            .for_each(|slot| self.canvas.border(slot.area));
        self.rule(side, plan.rule);
        plan.slots.iter().for_each(|&slot| self.slot(side, slot));
    }
}
