//! The words with which every format for people says how a trace ends.

use crate::machine::{Machine, Outcome, Program, Rule};
use crate::notation::{Line, Notation, Style, counted, grouped};
use crate::teach::on_one_line;

pub struct Ending {
    /// Words and numbers, with none of the program's text.
    pub headline: String,
    pub style: Style,
    /// What follows the headline.
    pub detail: Detail,
}

pub enum Detail {
    Code(Line),
    /// It may quote the program.
    Prose(String),
}

impl Ending {
    pub fn new(program: &Program, machine: &Machine, outcome: Option<&Outcome>) -> Self {
        let steps = counted(machine.steps(), "step");
        let notation = Notation::erlang(program);
        let why = || {
            Detail::Prose(on_one_line(
                &outcome.and_then(Outcome::message).unwrap_or_default(),
            ))
        };
        let (what, style, detail) = match outcome {
            None => return Self::before_the_end(machine.steps()),
            Some(Outcome::Value(values)) => {
                let values = notation.result(values);
                ("Result", Style::Good, Detail::Code(values.flat()))
            }
            Some(Outcome::Exception(exception)) if crate::term::elixir::is_spoken() => {
                let line = notation.exception(exception).flat();
                ("Uncaught exception", Style::Bad, Detail::Code(line))
            }
            Some(Outcome::Exception(exception)) => {
                let class = exception.class.atom().text();
                let mut line = Line::styled(Style::Exception, class).with(Style::Punctuation, ":");
                line.append(notation.value(&exception.reason).flat());
                let is_killed = machine.rule() == Some(Rule::ExitTerm);
                (
                    if is_killed {
                        "Killed"
                    } else {
                        "Uncaught exception"
                    },
                    Style::Bad,
                    Detail::Code(line),
                )
            }
            Some(Outcome::Stuck(_)) => ("Stuck", Style::Bad, why()),
            Some(Outcome::Deadlock(_)) => ("Deadlock", Style::Bad, why()),
            Some(Outcome::Unsupported(_)) => ("Unsupported", Style::Bad, why()),
            Some(Outcome::Halted(_)) => ("Halted", Style::Strong, why()),
            Some(Outcome::Limit(_)) => ("Stopped", Style::Bad, why()),
        };
        Self {
            headline: format!("{what} after {steps}:"),
            style,
            detail,
        }
    }

    fn before_the_end(step: u64) -> Self {
        Self {
            headline: format!("The trace ends at step {};", grouped(step)),
            style: Style::Strong,
            detail: Detail::Prose("the run goes on".to_owned()),
        }
    }

    pub fn line(self) -> Line {
        let mut line = Line::styled(self.style, self.headline).with(Style::Plain, " ");
        line.append(match self.detail {
            Detail::Code(code) => code,
            Detail::Prose(prose) => prose.into(),
        });
        line
    }
}
