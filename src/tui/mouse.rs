//! From clicks and the wheel to commands.

use crossterm::event::{MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::app::App;
use super::execute::Flow;
use super::input::event_of;
use super::state::Overlay;
use super::view::Click;
use crate::debugger::{Pane, Scrolling};

const WHEEL_ROWS: isize = 3;

impl App<'_> {
    pub fn point(&mut self, mouse: MouseEvent) {
        let position = Position::new(mouse.column, mouse.row);
        let wheel = match mouse.kind {
            MouseEventKind::ScrollUp => Some(Scrolling::Up),
            MouseEventKind::ScrollDown => Some(Scrolling::Down),
            MouseEventKind::Down(_) | MouseEventKind::Drag(_) => None,
            _ => return,
        };
        let is_click = matches!(mouse.kind, MouseEventKind::Down(_));
        let click = self
            .drawn
            .click_at(position)
            .filter(|it| is_click || matches!(it, Click::Seek(..)));
        self.state.messages.clear();
        match (self.state.overlays.last_mut(), wheel, click) {
            (_, None, Some(Click::Key(key))) => self.press(event_of(key)),
            _ if self.state.asking.is_some() => {}
            (Some(Overlay::Page(_, scroll)), Some(wheel), _) => {
                *scroll = scroll.by(wheel.rows(0) * WHEEL_ROWS)
            }
            (Some(_), ..) if is_click && !self.drawn.overlay.contains(position) => {
                drop(self.state.overlays.pop())
            }
            (Some(Overlay::List(_, picker, rows)), ..) => {
                if picker.point(mouse, *rows) {
                    self.choose();
                }
            }
            (Some(_), ..) => {}
            (None, None, Some(Click::Answer(choice))) => self.answer(choice),
            (None, ..) if self.state.quiz.is_some() => {}
            (None, Some(wheel), _) => self.turn_wheel(position, wheel),
            (None, None, click) if is_click || click.is_some() => self.click(position, click),
            (None, None, _) => {}
        }
    }

    fn turn_wheel(&mut self, position: Position, wheel: Scrolling) {
        if let Some((side, pane)) = self.drawn.pane_at(position) {
            let active = std::mem::replace(&mut self.state.active, side);
            let rows = if matches!(pane, Pane::Stack | Pane::Processes) {
                1
            } else {
                WHEEL_ROWS
            };
            for _ in 0..rows {
                // A wheel spins on past the end, which is not worth a message.
                if !matches!(self.scroll(pane, wheel), Ok(Flow::Done)) {
                    self.state.messages.clear();
                }
            }
            self.state.active = active;
        }
    }

    fn click(&mut self, position: Position, click: Option<Click>) {
        if let Some((side, pane)) = self.drawn.pane_at(position) {
            self.state.active = side;
            self.state.panes.focus_on(pane);
        }
        if let Some(Click::Command(side, command) | Click::Seek(side, command)) = click {
            // What is clicked belongs to one run.
            let together = std::mem::replace(&mut self.state.together, false);
            self.state.active = side;
            self.carry_out(command);
            self.state.together = together;
        }
    }
}
