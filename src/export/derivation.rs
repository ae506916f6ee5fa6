//! What LaTeX and Markdown show of ⟨K, r⟩: an amount that suits a printed page.

use super::walk::Entry;
use crate::notation::{Line, Notation, Style, counted, visible};

const FRAMES_SHOWN: usize = 4;
/// In columns, for the redex and for the top frame: the two that rules look at.
const BUDGET: usize = 600;
const BUDGET_BELOW_TOP: usize = 56;

pub const EXTENSION_NOTE: &str = "marks a rule beyond the paper";

pub struct Configuration {
    /// The topmost frames, and then a count of any others.
    pub stack: Vec<Line>,
    pub redex: Line,
}

impl Configuration {
    pub fn of(entry: &Entry) -> Self {
        let notation = Notation::paper(entry.program).within(BUDGET);
        let stack = entry.machine.stack();
        let read = |(index, frame)| match index {
            0 => notation.frame(frame).flat(),
            _ => notation.within(BUDGET_BELOW_TOP).frame(frame).flat(),
        };
        let shown = stack.frames().take(FRAMES_SHOWN).enumerate().map(read);
        let others = stack.depth().saturating_sub(FRAMES_SHOWN) as u64;
        let more =
            (others > 0).then(|| Line::styled(Style::Elision, counted(others, "more frame")));
        Self {
            stack: shown.chain(more).collect(),
            redex: notation.redex(entry.machine.redex()).flat(),
        }
    }
}

/// Prose that may quote the program, with `code` applied to each word that could pass for markup.
pub fn prose(text: &str, code: impl Fn(&str) -> String) -> String {
    let set = |word: &str| {
        let letters = word.strip_suffix([',', ';', ':', '.']).unwrap_or(word);
        let is_number = letters.bytes().all(|it| it.is_ascii_digit() || it == b',');
        let is_word = letters.len() < 24 && letters.bytes().all(|it| it.is_ascii_alphanumeric());
        if is_word || (is_number && letters.len() < 24) {
            word.to_owned()
        } else {
            code(word)
        }
    };
    let words: Vec<_> = visible(text).split(' ').map(set).collect();
    words.join(" ")
}
