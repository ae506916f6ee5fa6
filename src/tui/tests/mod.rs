//! The screen as a user meets it: keys go in, and what is drawn is read back.

mod behaviour;
mod picture;
mod processes;
mod random;
mod snapshots;

use std::collections::VecDeque;
use std::io;
use std::time::Duration;

use crossterm::event::{Event, KeyCode, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::buffer::Buffer;

use super::app::App;
use super::console::{Console, Keyboard};
use super::input::event_of;
use super::state::State;
use super::{Look, Run};
use crate::debugger::{COMMANDS, Command, Debugger, Key};
use crate::load::{Input, Request, samples};
use crate::notation;

const SMALL: (u16, u16) = (80, 24);
const LARGE: (u16, u16) = (140, 40);

#[derive(Default)]
struct Script(VecDeque<Event>);

impl Keyboard for Script {
    fn read(&mut self, patience: Option<Duration>) -> io::Result<Option<Event>> {
        match (self.0.pop_front(), patience) {
            (None, None) => Err(io::Error::other("the script has run out of keys")),
            (event, _) => Ok(event),
        }
    }

    fn suspend(&mut self) -> io::Result<()> {
        Ok(())
    }
}

type TestConsole = Console<TestBackend, Script>;

fn console((width, height): (u16, u16), keys: &str) -> TestConsole {
    let terminal = Terminal::new(TestBackend::new(width, height)).unwrap();
    Console::new(terminal, Script(events(keys).into()))
}

/// Each character is a key, and so is a key's name in angle quotes, as in `‹Esc›`.
fn events(keys: &str) -> Vec<Event> {
    let bound: Vec<_> = COMMANDS
        .iter()
        .flat_map(|entry| entry.keys)
        .map(|&(key, _)| key)
        .collect();
    let named = |name: &str| match (name, bound.iter().find(|key| key.to_string() == name)) {
        (_, Some(&key)) => event_of(key),
        ("Del", _) => KeyCode::Delete.into(),
        ("Ctrl-C", _) => event_of(Key::Control('c')),
        ("\n", _) => KeyCode::Enter.into(),
        (character, _) => KeyCode::Char(character.parse().unwrap()).into(),
    };
    let parts = keys.split(['‹', '›']).enumerate();
    let names = parts.flat_map(|(index, part)| match index % 2 {
        0 => part.chars().map(String::from).collect(),
        _ => vec![part.to_owned()],
    });
    names.map(|name| Event::Key(named(&name))).collect()
}

fn sample(name: &str) -> Request {
    let sample = samples::ALL
        .iter()
        .find(|it| it.name == format!("{name}.core"))
        .unwrap();
    program(sample.name, sample.text)
}

fn program(name: &str, text: &str) -> Request {
    let (name, text) = (name.to_owned(), text.to_owned());
    Request::of(Input::Text { name, text })
}

/// The prelude has Erlang source even where no Erlang is installed.
fn erlang() -> Request {
    Request {
        call: Some("lists:foldr(fun erlang:'+'/2, 0, [1, 2, three, 4])".to_owned()),
        ..Request::default()
    }
}

/// A debugger on a console of its own, between keys.
struct Session {
    console: TestConsole,
    state: Option<State>,
    has_quit: bool,
}

impl Session {
    fn new(request: Request, size: (u16, u16)) -> Self {
        Self::of(vec![request], size, Look::default())
    }

    fn of(requests: Vec<Request>, size: (u16, u16), look: Look) -> Self {
        let run = |request| {
            let debugger = Debugger::open(request).unwrap();
            let name = debugger.name().to_owned();
            Run { name, debugger }
        };
        let mut session = Self {
            console: console(size, ""),
            state: Some(State::new(requests.into_iter().map(run).collect(), look)),
            has_quit: false,
        };
        session.with(|_| {});
        session
    }

    /// Draws before and after.
    fn with(&mut self, act: impl FnOnce(&mut App)) -> &mut Self {
        let mut app = App::new(&mut self.console, self.state.take().unwrap());
        app.draw().unwrap();
        act(&mut app);
        app.draw().unwrap();
        (self.has_quit, self.state) = (app.has_quit, Some(app.state));
        self
    }

    /// With no frame between them, as when they are typed quickly.
    fn keys(&mut self, keys: &str) -> &mut Self {
        self.with(|app| events(keys).into_iter().for_each(|event| app.handle(event)))
    }

    /// As `-x` gives them.
    fn commands(&mut self, lines: &[&str]) -> &mut Self {
        let parsed = |line: &&str| (format!("-x '{line}'"), Command::parse(line).unwrap());
        self.with(|app| app.start_with(lines.iter().map(parsed).collect()))
    }

    /// At the first place where the screen has this text.
    fn mouse(&mut self, kind: MouseEventKind, text: &str) -> &mut Self {
        let screen = self.screen();
        let find =
            |(row, line): (usize, &str)| Some((notation::width(&line[..line.find(text)?]), row));
        let found = screen.lines().enumerate().find_map(find);
        let (column, row) = found.unwrap_or_else(|| panic!("no `{text}` in\n{screen}"));
        self.with(|app| app.handle(mouse_event(kind, column as u16, row as u16)))
    }

    fn click(&mut self, text: &str) -> &mut Self {
        self.mouse(MouseEventKind::Down(MouseButton::Left), text)
    }

    fn buffer(&self) -> &Buffer {
        self.console.terminal.backend().buffer()
    }

    fn screen(&self) -> String {
        text_of(self.buffer())
    }

    fn steps(&self) -> Vec<u64> {
        let sides = self.state.iter().flat_map(|state| &state.sides);
        sides.map(|side| side.debugger.step()).collect()
    }

    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut Self {
        assert!(
            self.screen().contains(text),
            "no `{text}` in\n{}",
            self.screen()
        );
        self
    }

    #[track_caller]
    fn lacks(&mut self, text: &str) -> &mut Self {
        assert!(
            !self.screen().contains(text),
            "`{text}` is in\n{}",
            self.screen()
        );
        self
    }
}

fn mouse_event(kind: MouseEventKind, column: u16, row: u16) -> Event {
    Event::Mouse(MouseEvent {
        kind,
        column,
        row,
        modifiers: KeyModifiers::NONE,
    })
}

fn text_of(buffer: &Buffer) -> String {
    let line = |y| {
        let mut line = String::new();
        while let Some(cell) = buffer.cell((notation::width(&line) as u16, y)) {
            line += cell.symbol();
        }
        line.trim_end().to_owned() + "\n"
    };
    (0..buffer.area.height).map(line).collect()
}
