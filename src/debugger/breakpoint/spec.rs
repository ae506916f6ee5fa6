//! A breakpoint as the user writes it.

use std::fmt;

use anyhow::{Result, anyhow, bail};

use super::Occasion;
use crate::builtins::Class;
use crate::debugger::words::{self, first_word};
use crate::machine::RuleSet;
use crate::suggest::did_you_mean;
use crate::syntax::erlang;
use crate::term::{Atom, Mfa, elixir};

/// What follows `break`. Its `Display` reads back as the same.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Spec {
    pub trigger: Trigger,
    pub condition: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Trigger {
    /// A rule or a group, by the name that [`RuleSet::names`] gives it.
    Rules(&'static str, RuleSet),
    Raise {
        /// Only if no handler is on the stack.
        uncaught: bool,
        class: Option<Class>,
        pattern: Option<String>,
    },
    Event {
        occasion: Occasion,
        pattern: Option<String>,
    },
    Function {
        module: Option<Atom>,
        name: Atom,
        arity: Option<usize>,
    },
    /// In the first file, if none is named.
    Line {
        file: Option<String>,
        line: u32,
    },
    Depth(usize),
}

impl From<Trigger> for Spec {
    fn from(trigger: Trigger) -> Self {
        Self {
            trigger,
            condition: None,
        }
    }
}

impl From<Mfa> for Trigger {
    fn from(function: Mfa) -> Self {
        Self::Function {
            module: Some(function.module),
            name: function.function,
            arity: Some(function.arity),
        }
    }
}

impl Spec {
    pub fn parse(text: &str) -> Result<Self> {
        let (trigger, condition) = words::split_at_word(text, &["if", "when"]);
        if condition == Some("") {
            bail!("a condition must follow `if`, as in `break fib/1 if N < 2`");
        }
        Ok(Self {
            trigger: Trigger::parse(trigger)?,
            condition: condition.map(str::to_owned),
        })
    }
}

impl Trigger {
    /// The words that start a breakpoint and name no rule.
    pub const KEYWORDS: [&str; 4] = ["raise", "uncaught", "line", "depth"];

    /// A rule, a group, `routine` or `all`.
    pub fn rules(word: &str) -> Option<Self> {
        let rules = RuleSet::named(word)?;
        let (name, _) = RuleSet::names().find(|(_, named)| *named == rules)?;
        Some(Self::Rules(name, rules))
    }

    fn parse(text: &str) -> Result<Self> {
        let (word, rest) = first_word(text);
        match word.to_lowercase().as_str() {
            "" => {
                bail!("say where to break, as in `break ExcProp`, `break raise` or `break fib/1`")
            }
            "raise" => Ok(Self::raise(false, rest)),
            "uncaught" => Ok(Self::raise(true, rest)),
            "line" => Self::line(rest),
            "depth" => match words::number(rest, "a number of frames")? {
                0 => bail!("no push leaves 0 frames: the least depth to break at is 1"),
                depth => Ok(Self::Depth(depth)),
            },
            _ if let Some(occasion) = Occasion::named(word).filter(|_| !rest.is_empty()) => {
                let pattern = Some(rest.to_owned());
                Ok(Self::Event { occasion, pattern })
            }
            _ => (Self::rules(text).filter(Self::is_sequential))
                .or_else(|| Self::function(text))
                .or_else(|| Self::of_processes(text))
                .or_else(|| Self::line(text).ok())
                .ok_or_else(|| {
                    let hint = did_you_mean(word, Self::words());
                    anyhow!("`{text}` is no rule, function or line to break at{hint}")
                }),
        }
    }

    fn is_sequential(&self) -> bool {
        matches!(self, Self::Rules(_, rules) if rules.meets(RuleSet::SEQUENTIAL))
    }

    fn of_processes(word: &str) -> Option<Self> {
        let event = Occasion::named(word).map(|occasion| Self::Event {
            occasion,
            pattern: None,
        });
        event.or_else(|| Self::rules(word))
    }

    /// What a bare name such as `send` or `next` means in a program that has no such function.
    pub fn other_reading(&self) -> Option<Self> {
        match self {
            Self::Function {
                module: None,
                name,
                arity: None,
            } => Self::of_processes(name.text()),
            _ => None,
        }
    }

    /// The keywords, groups and rules.
    pub fn words() -> impl Iterator<Item = &'static str> {
        (Self::KEYWORDS.into_iter())
            .chain(Occasion::ALL.map(Occasion::word))
            .chain(RuleSet::names().map(|(name, _)| name))
    }

    /// `[CLASS] [PATTERN]`, or `CLASS:PATTERN`.
    fn raise(uncaught: bool, text: &str) -> Self {
        // Elixir's spelling of a class.
        let bare = text.strip_prefix(':').filter(|it| {
            Class::ALL
                .iter()
                .any(|class| first_word(it).0 == class.atom().text())
        });
        let text = bare.unwrap_or(text);
        let (word, rest) = text.split_once([' ', ':']).unwrap_or((text, ""));
        let class = (Class::ALL.into_iter()).find(|it| it.atom().text() == word.trim_matches('\''));
        let pattern = match (class, word) {
            (Some(_), _) | (_, "_") if is_elixir_atom(rest.trim_start()) => rest.trim_start(),
            (Some(_), _) | (_, "_") => rest.trim_start_matches([' ', ':']),
            _ => text,
        };
        Self::Raise {
            uncaught,
            class,
            pattern: (!pattern.is_empty()).then(|| pattern.to_owned()),
        }
    }

    /// `[FILE:]N`
    fn line(text: &str) -> Result<Self> {
        let (file, line) = match text.rsplit_once(':') {
            Some((file, line)) => (Some(words::file_name(file)?), line),
            None => (None, text),
        };
        let line = words::number(line, "a line number")?;
        Ok(Self::Line { file, line })
    }

    /// `[m:]f[/N]`
    fn function(text: &str) -> Option<Self> {
        let with_arity = text.rsplit_once('/');
        let with_arity = with_arity.and_then(|(name, arity)| Some((name, arity.parse().ok()?)));
        let name = with_arity.map_or(text, |(name, _)| name);
        // A command may be read before the program's language is known. `shop.ex` is a file.
        let is_elixir = |it: &erlang::Call| it.module.is_some() || name.ends_with(['?', '!']);
        let in_elixir = || {
            crate::syntax::elixir::parse_call(name)
                .ok()
                .filter(is_elixir)
        };
        let call = erlang::parse_call(name).ok().or_else(in_elixir)?;
        call.arguments.is_empty().then_some(Self::Function {
            module: call.module,
            name: call.function,
            arity: with_arity.map(|(_, arity)| arity),
        })
    }
}

fn is_elixir_atom(text: &str) -> bool {
    let name = text.strip_prefix(':');
    name.is_some_and(|it| it.starts_with(|first: char| first.is_lowercase()))
}

impl fmt::Display for Spec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.trigger)?;
        (self.condition.iter()).try_for_each(|condition| write!(f, " if {condition}"))
    }
}

impl fmt::Display for Trigger {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rules(name, _) => f.write_str(name),
            Self::Raise {
                uncaught,
                class,
                pattern,
            } => {
                f.write_str(if *uncaught { "uncaught" } else { "raise" })?;
                match (class, pattern) {
                    (None, None) => Ok(()),
                    (Some(class), None) => write!(f, " {}", class.atom()),
                    (Some(class), Some(pattern)) => write!(f, " {}:{pattern}", class.atom()),
                    (None, Some(pattern)) => write!(f, " _:{pattern}"),
                }
            }
            Self::Function {
                module,
                name,
                arity,
            } => {
                if elixir::is_spoken() {
                    f.write_str(&elixir::function_name(module.map(Atom::text), name.text()))?;
                } else {
                    (module.iter()).try_for_each(|module| write!(f, "{module}:"))?;
                    write!(f, "{name}")?;
                }
                arity.iter().try_for_each(|arity| write!(f, "/{arity}"))
            }
            Self::Event { occasion, pattern } => {
                f.write_str(occasion.word())?;
                pattern.iter().try_for_each(|it| write!(f, " {it}"))
            }
            Self::Line { file: None, line } => write!(f, "line {line}"),
            Self::Line {
                file: Some(file),
                line,
            } => write!(f, "line {}:{line}", words::quoted_file_name(file)),
            Self::Depth(depth) => write!(f, "depth {depth}"),
        }
    }
}
