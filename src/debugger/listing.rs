//! What `print` and the listing commands show.

use super::{Breakpoint, Debugger, Listing, Raised, Reply};
use crate::machine::{FrameRef, Name, Outcome};
use crate::notation::{Doc, Notation, Style, counted, grouped};
use crate::term::elixir;

/// A longer list shows its start, or for exceptions its end, and says how much is left out.
pub(super) const MAX_ROWS: usize = 200;
pub(super) const ROW_BUDGET: usize = 200;

impl Debugger {
    pub(super) fn printed(&self, outcome: &Outcome, output: &str) -> Reply {
        let notation = Notation::erlang(self.program());
        let result = match outcome {
            Outcome::Value(values) => notation.result(values),
            Outcome::Exception(exception) if elixir::is_spoken() => notation.exception(exception),
            Outcome::Exception(exception) => {
                let class = format!("raises {}:", exception.class.atom());
                Doc::styled(Style::Exception, class).append(notation.value(&exception.reason))
            }
            _ => Doc::styled(Style::Bad, format!("{}: ", outcome.name()))
                .words(Style::Plain, outcome.message().unwrap_or_default()),
        };
        let output = output
            .lines()
            .take(MAX_ROWS)
            .map(|it| Doc::styled(Style::Dim, it));
        Reply::Shown(output.chain([result]).collect())
    }

    pub(super) fn list(&self, listing: Listing) -> Reply {
        let notation = Notation::erlang(self.program()).within(ROW_BUDGET);
        let (rows, none): (Vec<Doc>, _) = match listing {
            Listing::Breakpoints => {
                let rows = self.breakpoints().iter().map(breakpoint_row);
                (rows.collect(), "there is no breakpoint")
            }
            Listing::Exceptions => (self.exception_rows(), "no exception has been raised so far"),
            Listing::Marks => {
                let row = |(name, step)| labelled(name, format!("step {}", grouped(step)));
                (self.marks().map(row).collect(), "there is no mark")
            }
            Listing::Bindings => {
                let row = |(name, value): (Name, _)| {
                    let name = Doc::styled(Style::Variable, name.to_string());
                    name.text(Style::Punctuation, " = ")
                        .group(0, notation.value(&value))
                };
                let rows = self.bindings().take(MAX_ROWS).map(row);
                (rows.collect(), "no variable is in scope")
            }
            Listing::Processes => (self.process_rows(), "there is no process"),
            Listing::Tables => (self.table_listing(), "there is no table"),
            Listing::Stack => (self.stack_rows(MAX_ROWS), "the stack is empty"),
        };
        match rows.is_empty() {
            true => Reply::idle(none),
            false => Reply::Shown(rows),
        }
    }

    /// At most `count` frames from the top, each with its depth.
    pub fn stack_rows(&self, count: usize) -> Vec<Doc> {
        let stack = self.machine().stack();
        let notation = Notation::paper(self.program()).within(ROW_BUDGET);
        let digits = stack.depth().to_string().len();
        let row = |frame: FrameRef| {
            Doc::styled(Style::Dim, format!("{:digits$} ", frame.depth))
                .group(0, notation.frame(frame))
        };
        let rest = left_out(stack.depth().saturating_sub(count) as u64, "more frame");
        stack.frames().take(count).map(row).chain(rest).collect()
    }

    fn exception_rows(&self) -> Vec<Doc> {
        let (program, exceptions) = (self.program(), self.exceptions());
        let row = |raised: &Raised| {
            let process = self.has_processes().then(|| raised.process() + "  ");
            labelled(raised.number, format!("step {}  ", grouped(raised.step)))
                .text(Style::Strong, process.unwrap_or_default())
                .text(Style::Exception, raised.title(program))
                .text(Style::Dim, format!("  {}  ", program.location(raised.site)))
                .text(Style::Plain, raised.fate(program).words())
                .text(Style::Plain, raised.link())
        };
        let mut rows: Vec<_> = exceptions.iter().rev().take(MAX_ROWS).map(row).collect();
        rows.extend(left_out(
            exceptions.total() - rows.len() as u64,
            "earlier exception",
        ));
        rows.reverse();
        rows
    }
}

fn breakpoint_row(breakpoint: &Breakpoint) -> Doc {
    let state = match breakpoint.problem() {
        Some(problem) => format!("  (no longer fits: {problem})"),
        None if breakpoint.is_enabled => String::new(),
        None => "  (disabled)".to_owned(),
    };
    labelled(breakpoint.number, breakpoint.spec.to_string()).text(Style::Dim, state)
}

fn labelled(label: impl ToString, text: String) -> Doc {
    Doc::styled(Style::Strong, label.to_string() + "  ").text(Style::Plain, text)
}

pub(super) fn left_out(count: u64, noun: &str) -> Option<Doc> {
    (count > 0).then(|| Doc::styled(Style::Elision, format!("… {}", counted(count, noun))))
}
