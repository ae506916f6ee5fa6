//! From a line of text, or a key, to a command.

use anyhow::{Result, anyhow, bail};

use super::{
    COMMANDS, Command, Destination, Entry, Focus, Key, Listing, Motion, Screen, Scrolling,
};
use crate::debugger::breakpoint::{Spec, Which};
use crate::debugger::words::{self, first_word, number};
use crate::machine::RuleSet;
use crate::suggest::did_you_mean;

impl Command {
    pub fn parse(line: &str) -> Result<Self> {
        // A command is saved as one line.
        let line = line.replace(['\n', '\r', '\t'], " ");
        let (word, arguments) = first_word(line.trim_start().trim_start_matches(':'));
        match word {
            "" => bail!("expected a command, such as `step`; `help` lists them"),
            _ if word.starts_with(|it: char| it.is_ascii_digit()) && arguments.is_empty() => {
                goto(word)
            }
            _ => (entry(word)?.parse)(arguments),
        }
    }

    pub fn of_key(key: Key) -> Option<Self> {
        COMMANDS.iter().find_map(|entry| {
            let (_, arguments) = entry.keys.iter().find(|(bound, _)| *bound == key)?;
            match *arguments {
                "…" => Some(Screen::Prompt(format!("{} ", entry.name)).into()),
                _ => (entry.parse)(arguments).ok(),
            }
        })
    }
}

impl From<Motion> for Command {
    fn from(motion: Motion) -> Self {
        Self::Move(motion)
    }
}

impl From<Listing> for Command {
    fn from(listing: Listing) -> Self {
        Self::List(listing)
    }
}

impl From<Screen> for Command {
    fn from(screen: Screen) -> Self {
        Self::Screen(screen)
    }
}

fn entry(word: &str) -> Result<&'static Entry> {
    Entry::named(word).ok_or_else(
        || match did_you_mean(word, COMMANDS.iter().map(|it| it.name)) {
            none if none.is_empty() => anyhow!("there is no command `{word}`; `help` lists them"),
            hint => anyhow!("there is no command `{word}`{hint}"),
        },
    )
}

pub fn bare(arguments: &str, command: impl Into<Command>) -> Result<Command> {
    if !arguments.is_empty() {
        bail!("this command takes no argument, but was given `{arguments}`");
    }
    Ok(command.into())
}

pub fn optional(text: &str) -> Option<String> {
    (!text.is_empty()).then(|| text.to_owned())
}

fn optional_number<N: TryFrom<u64>>(text: &str, what: &str) -> Result<Option<N>> {
    (!text.is_empty()).then(|| number(text, what)).transpose()
}

pub fn counted(text: &str, motion: fn(u64) -> Motion) -> Result<Command> {
    Ok(motion(optional_number(text, "a number of steps")?.unwrap_or(1)).into())
}

fn step_number(text: &str) -> Result<u64> {
    match text {
        "start" => Ok(0),
        "end" => Ok(u64::MAX),
        _ => number(text, "a step's number, `start` or `end`"),
    }
}

fn is_mark_name(text: &str) -> bool {
    text.starts_with(|it: char| it.is_alphabetic() || it == '_')
        && !text.contains(char::is_whitespace)
        && !["start", "end"].contains(&text)
}

pub fn goto(text: &str) -> Result<Command> {
    Ok(Command::Move(match is_mark_name(text) {
        true => Motion::GotoMark(text.to_owned()),
        false => Motion::Goto(step_number(text)?),
    }))
}

pub fn mark_name(text: &str) -> Result<String> {
    if !is_mark_name(text) {
        bail!("a mark's name is one word that starts with a letter, other than `start` and `end`");
    }
    Ok(text.to_owned())
}

pub fn mark(text: &str) -> Result<Command> {
    let (name, step) = first_word(text);
    Ok(Command::Mark(
        mark_name(name)?,
        optional_number(step, "a step's number")?,
    ))
}

pub fn play(text: &str) -> Result<Command> {
    match optional_number(text, "a number of steps a second")? {
        Some(0) => bail!("the slowest pace is 1 step a second"),
        pace => Ok(Screen::Play(pace).into()),
    }
}

pub fn quiz(text: &str) -> Result<Command> {
    Ok(Screen::Quiz(optional_number(text, "a seed")?).into())
}

pub fn scroll(text: &str) -> Result<Command> {
    Ok(Screen::Scroll(one_of(text, Scrolling::NAMED.into_iter())?).into())
}

pub fn pane(text: &str) -> Result<Command> {
    Ok(Screen::Focus(one_of(text, Focus::named())?).into())
}

fn one_of<T>(text: &str, named: impl Iterator<Item = (&'static str, T)> + Clone) -> Result<T> {
    match named
        .clone()
        .find(|(name, _)| name.eq_ignore_ascii_case(text))
    {
        Some((_, found)) => Ok(found),
        None => {
            let names: Vec<_> = named.map(|(name, _)| name).collect();
            bail!(
                "expected one of {}{}",
                names.join(", "),
                did_you_mean(text, &names)
            )
        }
    }
}

pub fn exception(text: &str) -> Result<Command> {
    Ok(Command::Move(match text {
        "next" => Motion::NextRaise,
        "prev" => Motion::PrevRaise,
        _ => Motion::Exception(number(text, "an exception's number, `next` or `prev`")?),
    }))
}

pub fn breakpoint(text: &str) -> Result<Command> {
    match text {
        "" => Ok(Screen::PickBreakpoint.into()),
        _ => Spec::parse(text).map(Command::Break),
    }
}

pub fn which(text: &str) -> Result<Which> {
    let numbers = text.split([' ', ',']).filter(|it| !it.is_empty());
    Ok(match (text, numbers.map(str::parse).collect()) {
        ("" | "all", _) => Which::All,
        ("last", _) => Which::Last,
        (_, Ok(numbers)) => Which::Numbered(numbers),
        (_, Err(_)) => Which::Like(Spec::parse(text)?),
    })
}

pub fn rules(text: &str, default: &str) -> Result<RuleSet> {
    let text = if text.is_empty() { default } else { text };
    let mut words = text.split([' ', ',']).filter(|it| !it.is_empty());
    words.try_fold(RuleSet::NONE, |rules, word| match RuleSet::named(word) {
        Some(named) => Ok(rules | named),
        None => {
            let hint = did_you_mean(word, RuleSet::names().map(|(name, _)| name));
            bail!("there is no rule or group `{word}`{hint}")
        }
    })
}

pub fn print(text: &str) -> Result<Command> {
    match optional(text) {
        Some(expression) => Ok(Command::Print(expression)),
        None => bail!("expected an expression, as in `print length(L)`"),
    }
}

pub fn sender(text: &str) -> Result<Command> {
    Ok(Motion::Sender(optional_number(text, "a place in the mailbox")?).into())
}

pub fn message(text: &str) -> Result<Command> {
    optional_number(text, "a place in the mailbox").map(Command::Message)
}

pub fn frame(text: &str) -> Result<Command> {
    optional_number(text, "a frame's depth").map(Command::Frame)
}

fn destination(text: &str, overwrite: bool) -> Result<Destination> {
    let name = words::file_name(text)?;
    // No shell has seen the name.
    let path = match (name.strip_prefix("~/"), std::env::home_dir()) {
        (Some(inside), Some(home)) => home.join(inside),
        _ => name.into(),
    };
    Ok(Destination { path, overwrite })
}

pub fn save(text: &str, overwrite: bool) -> Result<Command> {
    destination(text, overwrite).map(Command::Save)
}

pub fn export(text: &str, overwrite: bool) -> Result<Command> {
    fn last_step(text: &str) -> Option<(&str, u64)> {
        let (rest, word) = text.trim_end().rsplit_once(' ')?;
        Some((rest, step_number(word).ok()?))
    }
    let (file, steps) = match last_step(text).map(|(rest, to)| (last_step(rest), to)) {
        Some((Some((_, from)), to)) if from > to => bail!("step {from} comes after step {to}"),
        Some((Some((file, from)), to)) => (file, Some(from..=to)),
        Some((None, _)) => {
            bail!("give both the first and the last step, as in `export run.tex 0 end`")
        }
        None => (text, None),
    };
    Ok(Command::Export(destination(file, overwrite)?, steps))
}

pub fn version(text: &str) -> Result<Command> {
    number(text, "the number of a format").map(Command::Version)
}

pub fn help(text: &str) -> Result<Command> {
    let entry = (!text.is_empty()).then(|| entry(text)).transpose()?;
    Ok(Screen::Help(entry.map(|it| it.name)).into())
}
