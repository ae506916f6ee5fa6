//! A screen and a keyboard, real or scripted.

use std::collections::VecDeque;
use std::io;
use std::time::Duration;

use anyhow::anyhow;
use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseEventKind};
use ratatui::Terminal;
use ratatui::backend::Backend;
use ratatui::layout::{Position, Rect};

use super::canvas::Canvas;

pub trait Keyboard {
    /// The next event, or `None` if none came in time.
    fn read(&mut self, patience: Option<Duration>) -> io::Result<Option<Event>>;

    /// Hands the terminal to the shell, and returns once it is back.
    fn suspend(&mut self) -> io::Result<()>;
}

/// What the debugger needs of a console, whichever its backend.
pub trait Device {
    fn area(&self) -> anyhow::Result<Rect>;

    fn show(&mut self, canvas: Canvas) -> anyhow::Result<()>;

    /// Has the next frame drawn whole.
    fn refresh(&mut self) -> anyhow::Result<()>;

    fn suspend(&mut self) -> anyhow::Result<()>;

    /// The next event, or `None` if none came in time.
    fn next_event(&mut self, patience: Option<Duration>) -> anyhow::Result<Option<Event>>;

    /// The events that have come and are not yet taken.
    fn waiting(&mut self) -> anyhow::Result<&mut VecDeque<Event>>;
}

pub struct Console<B: Backend, K> {
    pub terminal: Terminal<B>,
    pub keyboard: K,
    waiting: VecDeque<Event>,
}

impl<B: Backend, K> Console<B, K> {
    pub fn new(terminal: Terminal<B>, keyboard: K) -> Self {
        Self {
            terminal,
            keyboard,
            waiting: VecDeque::new(),
        }
    }
}

impl<B: Backend, K: Keyboard> Device for Console<B, K> {
    fn area(&self) -> anyhow::Result<Rect> {
        let size = self.terminal.size().map_err(cannot_draw)?;
        Ok((Position::ORIGIN, size).into())
    }

    fn show(&mut self, canvas: Canvas) -> anyhow::Result<()> {
        let cursor = canvas.cursor;
        let buffer = canvas.finish();
        let drawn = self.terminal.draw(|frame| {
            // The terminal may have changed its size since the canvas was made.
            for position in frame.area().intersection(buffer.area).positions() {
                frame.buffer_mut()[position] = buffer[position].clone();
            }
            if let Some(cursor) = cursor {
                frame.set_cursor_position(cursor);
            }
        });
        drawn.map(drop).map_err(cannot_draw)
    }

    fn refresh(&mut self) -> anyhow::Result<()> {
        let area = self.area()?;
        self.terminal.resize(area).map_err(cannot_draw)
    }

    fn suspend(&mut self) -> anyhow::Result<()> {
        self.keyboard.suspend()?;
        self.refresh()
    }

    fn next_event(&mut self, patience: Option<Duration>) -> anyhow::Result<Option<Event>> {
        let mut event = self.waiting.pop_front();
        while event.is_none() {
            event = self.keyboard.read(patience)?.filter(matters);
            if patience.is_some() {
                break;
            }
        }
        Ok(event)
    }

    fn waiting(&mut self) -> anyhow::Result<&mut VecDeque<Event>> {
        while let Some(event) = self.keyboard.read(Some(Duration::ZERO))? {
            self.waiting.extend(Some(event).filter(matters));
        }
        Ok(&mut self.waiting)
    }
}

fn matters(event: &Event) -> bool {
    match event {
        Event::Key(key) => key.kind != KeyEventKind::Release,
        Event::Mouse(mouse) => !matches!(mouse.kind, MouseEventKind::Moved | MouseEventKind::Up(_)),
        Event::Paste(_) | Event::Resize(..) => true,
        Event::FocusGained | Event::FocusLost => false,
    }
}

/// Whether it is Esc or Ctrl-C.
pub fn cancels(key: KeyEvent) -> bool {
    key.code == KeyCode::Esc || is_control(key, 'c')
}

pub fn is_control(key: KeyEvent, letter: char) -> bool {
    key.code == KeyCode::Char(letter) && key.modifiers.contains(KeyModifiers::CONTROL)
}

fn cannot_draw(error: impl std::fmt::Display) -> anyhow::Error {
    anyhow!("cannot draw on the terminal: {error}")
}
