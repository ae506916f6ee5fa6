//! Runs written down: as records, text, LaTeX, Markdown and HTML.
//!
//! `walk` steps the machine and hands each entry to the format's writer at once, so a trace streams.

mod derivation;
mod ending;
mod format;
mod html;
mod latex;
mod markdown;
mod record;
mod text;
mod walk;

use std::io::{self, Write};
use std::ops::RangeInclusive;

pub use format::Format;
pub use record::{EndRecord, StepRecord, spelled, write_record};
pub use text::Layout;

use self::walk::{Walk, Writer};
use crate::load::Workspace;
use crate::machine::{Outcome, RuleSet};
use crate::node::Node;

/// Where a trace stops unless more is asked for.
pub const MAX_TRACED_STEPS: u64 = 100_000;

/// What to write down of a run, and how.
pub struct Trace<'a> {
    /// The program's name, for a title.
    pub name: &'a str,
    pub format: Format,
    pub steps: RangeInclusive<u64>,
    /// Steps by these rules collapse to ⟶*.
    pub hidden: RuleSet,
    /// Only for text.
    pub layout: Layout<'a>,
}

impl Trace<'_> {
    /// `machine` is at the first step or before it; from before it, the trace can also tell what
    /// the first step did. `goes_on` is told each step's number, and can interrupt the run.
    ///
    /// Gives no outcome if the run would go on after the last step.
    pub fn write(
        &self,
        workspace: &mut Workspace,
        machine: Node,
        out: &mut dyn Write,
        goes_on: &mut dyn FnMut(u64) -> bool,
    ) -> io::Result<Option<Outcome>> {
        let mut writer: Box<dyn Writer> = match self.format {
            Format::Text => Box::new(text::Table::begin(self, out)?),
            Format::Json => Box::new(record::Records { trace: self, out }),
            Format::Latex => Box::new(latex::Derivation::document(self.name, out)?),
            Format::LatexFragment => Box::new(latex::Derivation::fragment(out)?),
            Format::Markdown => Box::new(markdown::Table::begin(self.name, out)?),
            Format::Html => Box::new(html::Page::begin(self.name, out)?),
        };
        Walk::new(self, workspace, machine, &mut *writer).finish(goes_on)
    }
}
