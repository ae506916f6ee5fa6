//! What the fuzzers in `.ci/fuzz` call. Each panics if framestep mistreats its input.

use std::ops::ControlFlow;

use crate::debugger::{Command, Debugger, Reply};
use crate::load::{Input, Request, samples};
use crate::machine::Limits;
use crate::memory::Size;
use crate::notation::Notation;

const LIMITS: Limits = Limits {
    steps: Some(300),
    memory: Size(256 << 20),
};

fn request(program: &str) -> Request {
    Request {
        limits: LIMITS,
        ..Request::of(Input::expression(program))
    }
}

/// Parses and resolves Core Erlang, and shows the first steps of what loads.
pub fn program(text: &str) {
    show_steps(&request(text));
}

/// Reads the text of a `--call`.
pub fn call(text: &str) {
    const MODULE: &str = "module 'm' ['f'/1] attributes [] 'f'/1 = fun (X) -> {X} end";
    show_steps(&Request {
        call: Some(text.to_owned()),
        ..request(MODULE)
    });
}

fn show_steps(request: &Request) {
    let mut loaded = match request.load() {
        Ok(loaded) => loaded,
        Err(error) => return assert!(!error.to_string().is_empty()),
    };
    while loaded.workspace.step(&mut loaded.start).is_ok() && loaded.start.steps() < 40 {
        let notation = Notation::paper(loaded.workspace.program()).within(100);
        let redex = notation.redex(loaded.start.redex()).to_string();
        assert!(!redex.contains(char::is_control), "{redex:?}");
    }
}

/// Completes and carries out each line, in the sample that `choice` picks.
pub fn commands(choice: u8, lines: &str) {
    let sample = samples::ALL[usize::from(choice) % samples::ALL.len()];
    let mut debugger = Debugger::open(request(sample.text)).expect("the samples load");
    for line in lines.lines() {
        let (start, _) = debugger.complete(line);
        assert!(line.is_char_boundary(start), "{line:?}");
        let command = match Command::parse(line) {
            // They would write files.
            Ok(Command::Save(_) | Command::Export(..)) | Err(_) => continue,
            Ok(command) => command,
        };
        let before = debugger.step();
        match debugger.execute(command, &mut |_| ControlFlow::Break(())) {
            Err(_) => assert_eq!(debugger.step(), before, "{line:?} failed, and moved"),
            Ok(Reply::Shown(rows)) => rows.iter().for_each(|row| drop(row.layout(40))),
            Ok(_) => {}
        }
        assert!(debugger.step() <= debugger.frontier(), "{line:?}");
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::debugger::COMMANDS;
    use crate::machine::tests::seeds;

    const WORDS: &str = "0 1 2 7 -1 1,000 18446744073709551615 18446744073709551616 1.5 1e999 \
        start end last all next prev raise uncaught error line depth if routine ExcProp SParams₀ \
        main/0 f/256 :f/1 / : X N _ {_,_} [H|T] <<X:N>> #{a:=X} 'a' \"é\" ( ) ' \" > , … \u{a0} \x1b";

    #[test]
    fn random_commands_are_carried_out_or_refused() {
        let words: Vec<_> = WORDS.split(' ').collect();
        for seed in seeds(100) {
            let mut random = Rng::with_seed(seed);
            let mut lines = String::new();
            for _ in 0..40 {
                lines += random.choice(COMMANDS).unwrap().name;
                for _ in 0..random.usize(..4) {
                    lines += [" ", " ", " ", ""][random.usize(..4)];
                    lines += random.choice(&words).unwrap();
                }
                lines.push('\n');
            }
            commands(seed as u8, &lines);
        }
    }

    #[test]
    fn programs_with_words_exchanged_are_shown_or_refused() {
        for seed in seeds(300) {
            let mut random = Rng::with_seed(seed);
            let lines = random.choice(samples::ALL).unwrap().text.lines();
            let code = lines.filter(|line| !line.starts_with('%'));
            let mut words: Vec<_> = code.flat_map(|it| it.split_inclusive(' ')).collect();
            let places = [0; 2].map(|_| random.usize(..words.len()));
            words.swap(places[0], places[1]);
            program(&words.concat());
            call(&format!("f({})", words[places[0]]));
        }
    }
}
