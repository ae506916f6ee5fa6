//! From keys to commands.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};

use super::app::App;
use super::console::{cancels, is_control};
use super::list::List;
use super::state::{Asking, Overlay, Page};
use super::widget::prompt::Prompt;
use crate::debugger::{Command, Key, Screen, Scrolling};

impl App<'_> {
    pub fn handle(&mut self, event: Event) {
        match event {
            Event::Key(key) => {
                self.state.messages.clear();
                self.press(key);
            }
            Event::Mouse(mouse) => self.point(mouse),
            Event::Paste(text) => self.paste(&text),
            Event::Resize(..) | Event::FocusGained | Event::FocusLost => {}
        }
    }

    pub fn press(&mut self, key: KeyEvent) {
        let was_warned = std::mem::take(&mut self.is_warned);
        let command = command_of(key);
        match (
            self.state.asking.take(),
            self.state.overlays.last(),
            command,
        ) {
            (asking, _, Some(Command::Screen(it @ (Screen::Redraw | Screen::Suspend)))) => {
                self.state.asking = asking;
                self.carry_out(it.into());
            }
            (Some(Asking::Command(prompt)), ..) => self.press_in_prompt(prompt, key),
            (Some(Asking::Consent(question)), ..) => match key.code {
                KeyCode::Char('y' | 'Y') => _ = self.carry_out(question.forced),
                _ => self
                    .state
                    .say(format!("{} is left as it was", question.path.display())),
            },
            (None, _, command) if self.state.next_tick.is_some() => {
                self.press_while_playing(command)
            }
            (None, Some(Overlay::List(..)), _) => self.press_in_list(key),
            (None, Some(Overlay::Page(..)), command) => self.press_in_page(key, command),
            (None, None, _) if self.state.quiz.is_some() => self.press_in_quiz(key),
            (None, None, _) if is_control(key, 'c') && self.state.count.is_none() => {
                (self.has_quit, self.is_warned) = (was_warned, true);
                self.state
                    .say("nothing is running; q quits, and so does Ctrl-C once more");
            }
            (None, None, command) => self.press_with_count(key, command),
        }
    }

    fn press_with_count(&mut self, key: KeyEvent, command: Option<Command>) {
        match (key_of(key), self.state.count.take(), command) {
            (Some(Key::Char(digit @ '0'..='9')), count, _) => {
                let digit = digit as u64 - '0' as u64;
                self.state.count =
                    Some(count.unwrap_or(0).saturating_mul(10).saturating_add(digit));
            }
            (_, Some(count), _) if key.code == KeyCode::Backspace => {
                self.state.count = Some(count / 10).filter(|&it| it > 0);
            }
            (_, Some(_), _) if cancels(key) => {}
            (_, Some(count), Some(command)) => self.repeat(command, count),
            (_, None, Some(command)) => _ = self.carry_out(command),
            (known, _, None) => {
                let name = known.map_or("that key".to_owned(), |key| key.to_string());
                self.state
                    .say(format!("{name} does nothing; ? lists the keys"));
            }
        }
    }

    fn press_while_playing(&mut self, command: Option<Command>) {
        match command {
            Some(Command::Screen(it @ (Screen::Faster | Screen::Slower | Screen::Quit))) => {
                _ = self.carry_out(it.into())
            }
            _ => {
                self.state.next_tick = None;
                self.state.say("paused");
            }
        }
    }

    fn press_in_prompt(&mut self, mut prompt: Prompt, key: KeyEvent) {
        match key.code {
            _ if cancels(key) => return,
            KeyCode::Backspace if prompt.text().is_empty() => return,
            KeyCode::Enter => return self.enter(prompt.text().trim()),
            KeyCode::Up | KeyCode::Down => prompt.recall(&self.state.entered, key.code),
            KeyCode::Tab | KeyCode::BackTab => prompt.complete(key.code, |line| {
                let (start, words) = self.state.debugger().complete(line);
                words
                    .iter()
                    .map(|word| format!("{}{word}", &line[..start]))
                    .collect()
            }),
            _ => prompt.edit(key),
        }
        self.state.asking = Some(Asking::Command(prompt));
    }

    fn enter(&mut self, line: &str) {
        if line.is_empty() {
            return;
        }
        self.state.entered.retain(|earlier| earlier != line);
        self.state.entered.push(line.to_owned());
        match Command::parse(line) {
            Ok(command) => _ = self.carry_out(command),
            Err(error) => self.state.complain(&error),
        }
    }

    fn press_in_page(&mut self, key: KeyEvent, command: Option<Command>) {
        let Some(Overlay::Page(page, scroll)) = self.state.overlays.last_mut() else {
            return;
        };
        let is_closing = cancels(key) || matches!(key.code, KeyCode::Enter | KeyCode::Char('q'));
        match (page, command) {
            _ if is_closing => drop(self.state.overlays.pop()),
            (Page::Explanation, Some(Command::Screen(Screen::Explain)))
            | (Page::Help(_), Some(Command::Screen(Screen::Help(_)))) => {
                drop(self.state.overlays.pop())
            }
            (_, Some(Command::Screen(Screen::Scroll(scrolling)))) => {
                *scroll = scroll.by(scrolling.rows(self.drawn.page_height));
            }
            // The explanation follows the run.
            (Page::Explanation, command) => self.press_with_count(key, command),
            _ => match key.code {
                KeyCode::Home => *scroll = scroll.by(isize::MIN),
                KeyCode::End => *scroll = scroll.by(isize::MAX / 2),
                KeyCode::Char(' ') => {
                    *scroll = scroll.by(Scrolling::PageDown.rows(self.drawn.page_height))
                }
                _ => self.state.say("Esc closes this page"),
            },
        }
    }

    fn press_in_list(&mut self, key: KeyEvent) {
        let Some(Overlay::List(list, picker, _)) = self.state.overlays.last_mut() else {
            return;
        };
        let removal = picker.chosen().and_then(|it| it.removal.clone());
        match (key.code, removal) {
            _ if picker.is_left_by(key) => drop(self.state.overlays.pop()),
            (KeyCode::Enter, _) => self.choose(),
            (KeyCode::Char(' '), _) if list.has_switches() => self.choose(),
            (KeyCode::Delete, Some(removal)) => self.carry_out_in_list(removal),
            _ => picker.press(key),
        }
    }

    pub fn choose(&mut self) {
        let Some(Overlay::List(list, picker, _)) = self.state.overlays.last() else {
            return;
        };
        match picker.chosen().map(|it| it.command.clone()) {
            Some(command) if list.stays_open() => self.carry_out_in_list(command),
            Some(command) => {
                self.state.overlays.pop();
                self.carry_out(command);
            }
            // What is not in the list may still be a place to break at.
            None if matches!(list, List::Triggers) => {
                let line = format!("break {}", picker.filter());
                self.state.overlays.pop();
                self.enter(&line);
            }
            None => self.state.say("nothing matches; Esc closes the list"),
        }
    }

    fn carry_out_in_list(&mut self, command: Command) {
        self.carry_out(command);
        let debugger = &self.state.sides[self.state.active].debugger;
        if let Some(Overlay::List(list, picker, _)) = self.state.overlays.last_mut() {
            picker.update(list.items(debugger));
            if picker.len() == 0 {
                self.state.overlays.pop();
            }
        }
    }

    fn paste(&mut self, text: &str) {
        match (&mut self.state.asking, self.state.overlays.last_mut()) {
            (Some(Asking::Command(prompt)), _) => prompt.paste(text),
            (None, Some(Overlay::List(_, picker, _))) => picker.paste(text),
            (asking @ None, None) if self.state.quiz.is_none() => {
                let mut prompt = Prompt::default();
                prompt.paste(text);
                (*asking, self.state.next_tick) = (Some(Asking::Command(prompt)), None);
            }
            _ => self.state.say("there is nowhere to paste that"),
        }
    }
}

const NAMED_KEYS: [(KeyCode, Key); 12] = [
    (KeyCode::Left, Key::Left),
    (KeyCode::Right, Key::Right),
    (KeyCode::Up, Key::Up),
    (KeyCode::Down, Key::Down),
    (KeyCode::Home, Key::Home),
    (KeyCode::End, Key::End),
    (KeyCode::PageUp, Key::PageUp),
    (KeyCode::PageDown, Key::PageDown),
    (KeyCode::Tab, Key::Tab),
    (KeyCode::BackTab, Key::BackTab),
    (KeyCode::Enter, Key::Enter),
    (KeyCode::Esc, Key::Escape),
];

fn command_of(event: KeyEvent) -> Option<Command> {
    key_of(event).and_then(Command::of_key)
}

fn key_of(event: KeyEvent) -> Option<Key> {
    match event.code {
        KeyCode::Char(letter) if is_control(event, letter) => Some(Key::Control(letter)),
        KeyCode::Char(character) => Some(Key::Char(character)),
        code => NAMED_KEYS.iter().find(|it| it.0 == code).map(|it| it.1),
    }
}

pub fn event_of(key: Key) -> KeyEvent {
    match key {
        Key::Char(character) => KeyCode::Char(character).into(),
        Key::Control(letter) => KeyEvent::new(KeyCode::Char(letter), KeyModifiers::CONTROL),
        _ => NAMED_KEYS
            .iter()
            .find(|it| it.1 == key)
            .map_or(KeyCode::Null, |it| it.0)
            .into(),
    }
}
