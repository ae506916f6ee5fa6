//! Source text, and places in it.

use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;

/// A range of bytes in a source text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self {
            start: self.start,
            end: last.end,
        }
    }
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Self {
        Self {
            start: range.start as u32,
            end: range.end as u32,
        }
    }
}

/// A named text whose lines end in `\n`.
#[derive(Clone, Debug)]
pub struct Source {
    /// What to call it in messages: a path, or `-e`.
    pub name: String,
    pub text: Rc<str>,
    /// For Erlang, the other files that its functions come from, as far as they are at hand.
    pub parts: Vec<Source>,
    line_starts: Rc<OnceCell<Vec<u32>>>,
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            text: text.into().into(),
            parts: Vec::new(),
            line_starts: Rc::default(),
        }
    }

    /// The line that holds a byte, counted from 1.
    pub fn line_of(&self, offset: u32) -> u32 {
        self.line_starts().partition_point(|&start| start <= offset) as u32
    }

    pub fn line_count(&self) -> u32 {
        self.line_of(self.text.len().saturating_sub(1) as u32)
    }

    /// Where a line is, without its `\n`.
    pub fn line_span(&self, line: u32) -> Option<Span> {
        let starts = self.line_starts();
        let start = *starts.get(line.checked_sub(1)? as usize)?;
        let end = starts
            .get(line as usize)
            .map_or(self.text.len() as u32, |next| next - 1);
        Some(Span { start, end })
    }

    pub fn line(&self, line: u32) -> Option<&str> {
        Some(&self.text[self.line_span(line)?.range()])
    }

    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let after_newlines = self.text.match_indices('\n').map(|(at, _)| at as u32 + 1);
            std::iter::once(0).chain(after_newlines).collect()
        })
    }
}

/// The Core Erlang of one file, and the Erlang that it was compiled from if that is at hand.
#[derive(Debug)]
pub struct Text {
    pub core: Source,
    pub erlang: Option<Source>,
    pub origin: Origin,
}

impl Text {
    /// What the user reads, and lines are counted in: the Erlang if it is at hand.
    pub fn shown(&self) -> &Source {
        self.erlang.as_ref().unwrap_or(&self.core)
    }

    /// The text for those of its functions that come from another file.
    pub fn part(&self, file: &str) -> Self {
        let mut parts = self.erlang.iter().flat_map(|erlang| &erlang.parts);
        Self {
            core: self.core.clone(),
            erlang: parts.find(|part| part.name == file).cloned(),
            origin: self.origin,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    User,
    Prelude,
    Otp,
    /// A call or an expression that was typed, and is in no file.
    Command,
}
