//! Seeded random keys, clicks and sizes. Nothing may panic.

use fastrand::Rng;

use super::processes::{DEADLOCK, TABLES};
use super::snapshots::DEEP;
use super::*;
use crate::tui::state::Asking;

/// Typed at the prompt. None of them writes a file.
const LINES: &[&str] = &[
    "frame 1",
    "frame 2",
    "hide all",
    "print {日本, 1 +",
    "print lists:seq(1, 500)",
    "break line 3",
    "break raise",
    "goto 40",
    "rules exception",
    "help goto",
    "quiz 1",
    "pane core",
    "mark here",
    "goto 90",
    "pane processes",
    "pane messages",
    "process 81",
    "message 1",
];

fn random_events(random: &mut Rng, (width, height): (u16, u16)) -> Vec<Event> {
    use MouseEventKind::*;
    let entry = &COMMANDS[random.usize(..COMMANDS.len())];
    match (random.u8(..20), random.choice(entry.keys)) {
        (..12, Some(&(key, _))) => vec![Event::Key(event_of(key))],
        (..14, _) => events(["→", "↓", "\n", "‹Esc›", "‹Del›", "1", "語"][random.usize(..7)]),
        (14, _) => events(&format!("‹Esc›:{}\n", LINES[random.usize(..LINES.len())])),
        (15, _) => vec![Event::Paste("step\u{1b}\n".to_owned())],
        _ => {
            let kinds = [
                Down(MouseButton::Left),
                Drag(MouseButton::Left),
                ScrollUp,
                ScrollDown,
            ];
            vec![mouse_event(
                kinds[random.usize(..4)],
                random.u16(..=width),
                random.u16(..=height),
            )]
        }
    }
}

fn random_size(random: &mut Rng) -> (u16, u16) {
    match random.u8(..4) {
        0 => (random.u16(1..8), random.u16(1..8)),
        1 => (random.u16(1..30), random.u16(1..45)),
        _ => (random.u16(1..150), random.u16(1..36)),
    }
}

fn exercise(seed: u64) {
    let mut random = Rng::with_seed(seed);
    let requests = match seed % 10 {
        0 => vec![sample("nested_handlers")],
        1 => vec![erlang()],
        2 => vec![program("deep.core", &DEEP.replace("1000", "30"))],
        3 => vec![sample("stuck"), sample("extensions")],
        4 => vec![program(
            "-e",
            "{'日本語', call 'io':'put_chars'(\"語\\t語\")}",
        )],
        5 => vec![sample("links")],
        6 => vec![program("deadlock.core", DEADLOCK)],
        7 => vec![sample("ping_pong"), sample("race")],
        8 => vec![program("tables.core", TABLES)],
        _ => vec![sample("propagation")],
    };
    let look = Look {
        ascii: random.bool(),
        colourless: random.bool(),
    };
    let mut session = Session::of(requests, SMALL, look);
    if (5..=8).contains(&(seed % 10)) {
        session.keys(["cA", "cD", "cAZ", "cT"][random.usize(..4)]);
    }
    for _ in 0..12 {
        let size = random_size(&mut random);
        session
            .console
            .terminal
            .backend_mut()
            .resize(size.0, size.1);
        session.with(|app| {
            for _ in 0..12 {
                for event in random_events(&mut random, size) {
                    // The prompt's completion could otherwise put together a `save`.
                    if !is_about_to_write(app) {
                        app.handle(event);
                    }
                }
                app.play_on();
                app.draw().unwrap();
            }
        });
        assert!(!look.ascii || session.screen().is_ascii(), "seed {seed}");
    }
}

fn is_about_to_write(app: &mut App) -> bool {
    let is_writing = |it: &mut Asking| {
        matches!(it, Asking::Command(prompt)
            if matches!(Command::parse(prompt.text()), Ok(Command::Save(_) | Command::Export(..))))
    };
    app.state.asking.take_if(is_writing).is_some()
}

/// `SEEDS=5000` tries more.
#[test]
fn random_input_at_random_sizes() {
    crate::machine::tests::seeds(20).for_each(exercise);
}

#[test]
fn every_overlay_fits_the_smallest_screens() {
    for size in [(0, 0), (1, 1), (2, 2), (3, 30), (200, 1), (5, 5), (21, 4)] {
        let mut session = Session::new(sample("length_guard"), size);
        for keys in [
            "14g",
            "↓",
            "Z",
            "i",
            "‹Esc›?",
            "‹Esc›b",
            "‹Esc›:br‹Tab›",
            "‹Esc›z",
            "?",
            "q",
        ] {
            session.keys(keys);
        }
        assert_eq!(session.steps(), [14]);
        crate::tui::menu::choose_sample(&mut console(size, "↓\n"), Look::default()).unwrap();
    }
}
