//! The command table. A command that has been released keeps its names and arguments for good.

use anyhow::Result;

use super::complete::Completes;
use super::parse::{self, bare};
use super::{Command, Key, Listing, Motion, Screen};

pub struct Entry {
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    /// As the help shows them.
    pub arguments: &'static str,
    /// Each key, and the arguments that it gives the command. With `…` it opens the prompt for them.
    pub keys: &'static [(Key, &'static str)],
    pub section: Section,
    pub help: &'static str,
    pub(super) completes: Completes,
    pub(super) parse: fn(&str) -> Result<Command>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    Moving,
    Exceptions,
    Processes,
    Breakpoints,
    Looking,
    Panes,
    Learning,
    Session,
}

impl Section {
    pub fn title(self) -> &'static str {
        match self {
            Self::Moving => "Moving",
            Self::Exceptions => "Exceptions",
            Self::Processes => "Processes",
            Self::Breakpoints => "Breakpoints and hidden rules",
            Self::Looking => "Looking around",
            Self::Panes => "Panes and terms",
            Self::Learning => "Learning the rules",
            Self::Session => "Files, help and leaving",
        }
    }
}

macro_rules! commands {
    (@or [$given:expr] $default:expr) => { $given };
    (@or [] $default:expr) => { $default };
    ($($section:ident { $(
        $name:literal $(| $alias:literal)* ($($arguments:literal $(: $completes:ident)?)?)
            [$($key:expr $(=> $key_arguments:literal)?),*]
            $help:literal = $parse:expr;
    )* })*) => {
        &[$($(Entry {
            name: $name,
            aliases: &[$($alias),*],
            arguments: commands!(@or [$($arguments)?] ""),
            keys: &[$(($key, commands!(@or [$($key_arguments)?] ""))),*],
            section: Section::$section,
            help: $help,
            completes: commands!(@or [$($(Completes::$completes)?)?] Completes::Nothing),
            parse: $parse,
        },)*)*]
    };
}

use Key::*;

pub static COMMANDS: &[Entry] = commands! {
    Moving {
        "step" | "s" ("[N]") [Right, Char('l')]
            "Apply one rule, or N." = |it| parse::counted(it, Motion::Step);
        "back" ("[N]") [Left, Char('h')]
            "Undo one rule, or N." = |it| parse::counted(it, Motion::Back);
        "continue" | "c" () [Char('c')]
            "Run to the next step at which a breakpoint holds, or to the end."
            = |it| bare(it, Motion::Continue);
        "reverse" | "r" () [Char('r')]
            "Run back to the previous step at which a breakpoint holds, or to the start."
            = |it| bare(it, Motion::Reverse);
        "next" | "n" () [Char('n')]
            "Go over the redex to its result at the same depth." = |it| bare(it, Motion::Next);
        "prev" () [Char('p')]
            "Go back over a result to the expression that gave it." = |it| bare(it, Motion::Prev);
        "line" () [Char('}')]
            "Go to the next step that starts a line of your own files." = |it| bare(it, Motion::NextLine);
        "rline" () [Char('{')]
            "The same, backwards." = |it| bare(it, Motion::PrevLine);
        "finish" | "f" () [Char('f')]
            "Go to the first step at which the top frame, or the selected one, is gone."
            = |it| bare(it, Motion::Finish);
        "pushed" () [Enter, Char('F')]
            "Go back to the step that pushed the top frame, or the selected one."
            = |it| bare(it, Motion::Pushed);
        "goto" | "g" ("N | start | end | MARK": Places)
            [Char('g') => "…", Home => "start", End => "end", Char('\'') => "last"]
            "Go to a step. The mark `last` is where the latest jump left." = parse::goto;
        "find" ("[TEXT]") [Char('/') => "…", Char('>')]
            "Go to the next step whose redex holds this text, or the text found last."
            = |it| Ok(Motion::Find(parse::optional(it)).into());
        "rfind" ("[TEXT]") [Char('<')]
            "The same, backwards." = |it| Ok(Motion::FindBack(parse::optional(it)).into());
        "play" ("[STEPS_A_SECOND]") [Char(' ')]
            "Step by itself, up to a breakpoint or the next key." = parse::play;
        "faster" () [Char('+')]
            "Double the pace of `play`." = |it| bare(it, Screen::Faster);
        "slower" () [Char('-')]
            "Halve it." = |it| bare(it, Screen::Slower);
    }
    Exceptions {
        "origin" | "o" () [Char('o')]
            "Go to the step that raised the current or latest exception; again, to the one that it re-raises, in whichever process."
            = |it| bare(it, Motion::Origin);
        "handler" | "e" () [Char('e')]
            "Go to the step that catches it, or to the end." = |it| bare(it, Motion::Handler);
        "exception" ("N | next | prev": Directions) [Char(']') => "next", Char('[') => "prev"]
            "Go to the step that raises the Nth exception, the next or the previous one."
            = parse::exception;
        "exceptions" () [Char('x')]
            "List the run's exceptions so far." = |it| bare(it, Listing::Exceptions);
    }
    Processes {
        "processes" () [Char('A')]
            "List the processes." = |it| bare(it, Listing::Processes);
        "process" ("[PID | NAME]": Processes) [Char('a') => "…"]
            "Follow one process: show it, and stop only at its steps. With no name, follow all again."
            = |it| Ok(Command::Follow(parse::optional(it)));
        "sender" ("[N]") [Char('!')]
            "Go to the step that sent the message last received, the selected one, or the Nth in the mailbox."
            = parse::sender;
        "message" ("[N]") []
            "Select the Nth message in the mailbox, or none." = parse::message;
    }
    Breakpoints {
        "break" | "b" ("[WHERE] [if GUARD]": Triggers) [Char('b')]
            "Set a breakpoint: RULE, GROUP, `raise [CLASS] [PATTERN]`, `uncaught`, `send`, `receive`, `spawn` or `exit [PATTERN]`, `[m:]f/N`, `line [FILE:]N` or `depth N`."
            = parse::breakpoint;
        "breakpoints" () [Char('B')]
            "List the breakpoints." = |it| bare(it, Listing::Breakpoints);
        "delete" ("[N… | WHERE | last]": Breakpoints) []
            "Delete these breakpoints, or all." = |it| parse::which(it).map(Command::Delete);
        "disable" ("[N… | WHERE | last]": Breakpoints) []
            "Switch them off." = |it| parse::which(it).map(Command::Disable);
        "enable" ("[N… | WHERE | last]": Breakpoints) []
            "Switch them on again." = |it| parse::which(it).map(Command::Enable);
        "hide" ("[RULE | GROUP]…": Rules) []
            "Pass over these rules in stepping. The default, `routine`, leaves those that compute or decide."
            = |it| parse::rules(it, "routine").map(Command::Hide);
        "show" ("[RULE | GROUP]…": Rules) []
            "Stop at these rules again, or at all." = |it| parse::rules(it, "all").map(Command::Show);
        "filter" () [Char('v')]
            "Hide the routine rules, or show all again." = |it| bare(it, Command::ToggleHidden);
        "hidden" () [Char('V')]
            "Choose from a list which rules are hidden." = |it| bare(it, Screen::PickHidden);
    }
    Looking {
        "print" | "p" ("EXPR": Variables) [Char('=') => "…"]
            "Evaluate Erlang or Core Erlang with the variables in scope. The run is left as it is."
            = parse::print;
        "frame" ("[N]") []
            "Select the frame at depth N, or the redex again." = parse::frame;
        "bindings" () []
            "List the variables in scope." = |it| bare(it, Listing::Bindings);
        "stack" () []
            "List the frames." = |it| bare(it, Listing::Stack);
        "tables" () [Char('T')]
            "List the ETS tables, with what this step changed." = |it| bare(it, Listing::Tables);
        "files" ("[NAME]") []
            "List the files that the program would have changed so far, or show one."
            = |it| Ok(Command::Files(parse::optional(it)));
        "mark" ("NAME [N]": Marks) [Char('m') => "…"]
            "Name this step, or step N, for `goto`." = parse::mark;
        "unmark" ("NAME": Marks) []
            "Forget a mark." = |it| parse::mark_name(it).map(Command::Unmark);
        "marks" () [Char('M')]
            "List the marks." = |it| bare(it, Listing::Marks);
    }
    Panes {
        "scroll" ("up | down | page-up | page-down": Scrollings)
            [Down => "down", Up => "up", Char('k') => "up", Char('j') => "down",
                PageUp => "page-up", PageDown => "page-down"]
            "Scroll the pane that has the focus. In the stack, select a frame; among processes, one of them or a message." = parse::scroll;
        "pane" ("NAME | next | prev": Panes)
            [Tab => "next", BackTab => "prev", Char('K') => "stack", Char('S') => "source",
                Char('C') => "core", Char('P') => "program", Char('O') => "output",
                Char('N') => "bindings", Char('H') => "history", Char('D') => "messages"]
            "Give a pane the focus. One that is named stays in front." = parse::pane;
        "zoom" () [Char('Z')]
            "Give that pane all the room, or give it back." = |it| bare(it, Screen::Zoom);
        "reset" () [Escape]
            "Undo selecting, following, scrolling and zooming." = |it| bare(it, Screen::Reset);
        "expand" () [Char('.')]
            "Show more of what `…` stands for, an exception's details too."
            = |it| bare(it, Screen::Expand);
        "shrink" () [Char(',')]
            "Show less again." = |it| bare(it, Screen::Shrink);
        "strings" () [Char('s')]
            "Show printable lists as strings, or as lists again." = |it| bare(it, Screen::Strings);
        "dialect" () [Char('d')]
            "Write values as Erlang does, or as the paper does." = |it| bare(it, Screen::Dialect);
        "fold" () [Char('u')]
            "Unfold runs of like frames, or fold them again." = |it| bare(it, Screen::Fold);
        "side" () [Char('w')]
            "Of two runs side by side, turn to the other." = |it| bare(it, Screen::OtherSide);
        "together" () [Char('t')]
            "Move the two apart, or together again." = |it| bare(it, Screen::Together);
    }
    Learning {
        "explain" () [Char('i')]
            "Show this step beside its rule's schema." = |it| bare(it, Screen::Explain);
        "rules" ("[RULE | GROUP]": Rules) [Char('R')]
            "Open the rule reference." = |it| Ok(Screen::Rules(parse::rules(it, "all")?).into());
        "quiz" ("[SEED]") [Char('z')]
            "Predict the steps from here on." = parse::quiz;
    }
    Session {
        "save" ("FILE": Files) []
            "Write the program, breakpoints, hidden rules, marks and position for `-X`."
            = |it| parse::save(it, false);
        "save!" ("FILE": Files) []
            "The same, replacing any file without asking." = |it| parse::save(it, true);
        "export" ("FILE [FROM TO]": Files) []
            "Write the run, or steps FROM to TO, as .tex, .md, .html, .json or text."
            = |it| parse::export(it, false);
        "export!" ("FILE [FROM TO]": Files) []
            "The same, replacing the file without asking." = |it| parse::export(it, true);
        "reload" () [Control('r')]
            "Read the files again and start over, keeping breakpoints, hidden rules and marks."
            = |it| bare(it, Command::Reload);
        "input" ("[TEXT]") []
            "Give the program a line of input. A JSON string keeps its blanks and escapes."
            = |it| Ok(Command::Input(Some(serde_json::from_str(it).unwrap_or_else(|_| it.to_owned()))));
        "eof" () []
            "End the program's input." = |it| bare(it, Command::Input(None));
        "version" ("N") []
            "Say which format a command file is in." = parse::version;
        "prompt" ("[TEXT]") [Char(':')]
            "Type a command. Tab completes it, and ↑ brings back earlier ones."
            = |it| Ok(Screen::Prompt(it.to_owned()).into());
        "redraw" () [Control('l')]
            "Draw the whole screen again." = |it| bare(it, Screen::Redraw);
        "suspend" () [Control('z')]
            "Return to the shell until `fg`." = |it| bare(it, Screen::Suspend);
        "help" ("[COMMAND]": Commands) [Char('?')]
            "List the commands and their keys." = parse::help;
        "quit" | "q" () [Char('q'), Control('d')]
            "Leave." = |it| bare(it, Screen::Quit);
    }
};

impl Entry {
    /// By its name or an alias, in any letter case.
    pub fn named(word: &str) -> Option<&'static Self> {
        let is_word = |name: &&str| name.eq_ignore_ascii_case(word);
        (COMMANDS.iter()).find(|it| is_word(&it.name) || it.aliases.iter().any(is_word))
    }

    /// The name and the arguments.
    pub fn usage(&self) -> String {
        format!("{} {}", self.name, self.arguments)
            .trim_end()
            .to_owned()
    }
}

#[cfg(test)]
mod tests {
    use rustc_hash::FxHashSet;

    use super::*;

    #[test]
    fn no_word_or_key_is_used_twice_and_every_key_gives_a_command() {
        let mut seen = FxHashSet::default();
        for entry in COMMANDS {
            for word in entry.aliases.iter().chain([&entry.name]) {
                assert!(seen.insert(format!("word {word}")), "{word}");
            }
            for &(key, _) in entry.keys {
                assert!(seen.insert(format!("key {key}")), "{key}");
                assert!(Command::of_key(key).is_some(), "{key}");
            }
        }
    }
}
