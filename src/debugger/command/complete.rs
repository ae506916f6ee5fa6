//! Completing the word at the end of the prompt.

use std::path::Path;

use super::{COMMANDS, Entry, Focus, Scrolling};
use crate::builtins::Class;
use crate::debugger::words::first_word;
use crate::debugger::{Debugger, Trigger};
use crate::load;
use crate::machine::RuleSet;
use crate::syntax::Origin;

/// What a command's arguments are made of.
#[derive(Clone, Copy)]
pub enum Completes {
    Nothing,
    Commands,
    Places,
    Marks,
    Directions,
    Triggers,
    Breakpoints,
    Rules,
    Variables,
    Processes,
    Files,
    Panes,
    Scrollings,
}

impl Debugger {
    /// Where the last word of `line` starts, and the words that it may be the start of.
    pub fn complete(&self, line: &str) -> (usize, Vec<String>) {
        let (command, arguments) = first_word(line);
        let completes = match line.trim_start().contains(' ') {
            true => Entry::named(command).map_or(Completes::Nothing, |it| it.completes),
            false => Completes::Commands,
        };
        let completes = match completes {
            Completes::Triggers if line.contains(" if ") => Completes::Variables,
            other => other,
        };
        let is_in_word = |it: char| match completes {
            Completes::Variables => it.is_alphanumeric() || "_@".contains(it),
            _ => it != ' ',
        };
        let start = line.trim_end_matches(is_in_word).len();
        let word = &line[start..];
        let mut candidates = match (completes, first_word(arguments).0) {
            (Completes::Triggers, "raise" | "uncaught") if arguments != word => {
                owned(Class::ALL.map(|it| it.atom().text()))
            }
            (Completes::Triggers, _) if arguments != word => owned(["if"]),
            _ => self.candidates(completes, word),
        };
        let lower_case = word.to_lowercase();
        candidates.retain(|it| it.to_lowercase().starts_with(&lower_case));
        candidates.dedup();
        (start, candidates)
    }

    fn candidates(&self, completes: Completes, word: &str) -> Vec<String> {
        let marks = || owned(self.marks().map(|(name, _)| name));
        match completes {
            Completes::Nothing => Vec::new(),
            Completes::Commands => owned(COMMANDS.iter().map(|it| it.name)),
            Completes::Places => [owned(["start", "end"]), marks()].concat(),
            Completes::Marks => marks(),
            Completes::Panes => owned(Focus::named().map(|(name, _)| name)),
            Completes::Scrollings => owned(Scrolling::NAMED.map(|(name, _)| name)),
            Completes::Directions => owned(["next", "prev"]),
            Completes::Triggers => [owned(Trigger::words()), self.function_names()].concat(),
            Completes::Breakpoints => {
                let numbers = self.breakpoints().iter().map(|it| it.number);
                [owned(numbers), owned(["all", "last"])].concat()
            }
            Completes::Rules => owned(RuleSet::names().map(|(name, _)| name)),
            Completes::Variables => owned(self.bindings().map(|(name, _)| name)),
            Completes::Processes => owned(self.process_names().map(|(name, _)| name)),
            Completes::Files => {
                let folder = &word[..word.rfind('/').map_or(0, |slash| slash + 1)];
                let names = load::names_in(Path::new(".").join(folder).as_path());
                names.map(|name| format!("{folder}{name}")).collect()
            }
        }
    }

    /// The user's functions as `f/N`, and those of every module as `m:f/N`.
    fn function_names(&self) -> Vec<String> {
        let program = self.program();
        let named = program
            .functions()
            .iter()
            .filter_map(|it| Some((it.name()?, it)));
        let own = named.filter(|(_, it)| program.text(it.text).origin == Origin::User);
        let own = own.map(|(name, it)| format!("{name}/{}", it.parameters.len()));
        let of_modules = program
            .modules()
            .iter()
            .flat_map(|module| &module.functions);
        own.chain(of_modules.map(|&id| program.function(id).info.name.to_string()))
            .collect()
    }
}

fn owned(words: impl IntoIterator<Item = impl ToString>) -> Vec<String> {
    words.into_iter().map(|word| word.to_string()).collect()
}
