//! Large constants, which are read without pest: it would hold 200 bytes for each element.
//!
//! Whatever is amiss in one leaves it to the grammar, which says what.

mod read;

use std::borrow::Cow;
use std::rc::Rc;

use crate::syntax::Data;

/// The length of text from which a constant counts as large.
const LARGE: usize = 64 << 10;

/// The large constants of a text, in order. None is inside another.
pub fn constants(text: &str) -> Vec<Rc<Data>> {
    if text.len() < LARGE {
        return Vec::new();
    }
    let found = candidates(text.as_bytes()).into_iter();
    let read = |Candidate { start, tokens }| read::constant(text, start as usize, tokens as usize);
    found.filter_map(read).map(Rc::new).collect()
}

/// The text for pest, which has `[ ]` in the place of each constant.
pub fn blanked<'s>(text: &'s str, constants: &[Rc<Data>]) -> Cow<'s, str> {
    if constants.is_empty() {
        return text.into();
    }
    let mut blanked = String::with_capacity(text.len());
    for constant in constants {
        let range = constant.span().range();
        blanked += &text[blanked.len()..range.start];
        blanked.push('[');
        blanked.extend(std::iter::repeat_n(' ', range.len() - 2));
        blanked.push(']');
    }
    blanked += &text[blanked.len()..];
    blanked.into()
}

#[derive(Clone, Copy)]
struct Candidate {
    start: u32,
    /// At least as many as it has pieces.
    tokens: u32,
}

/// The outermost long brackets that have only the tokens of constants between them.
fn candidates(text: &[u8]) -> Vec<Candidate> {
    let (mut found, mut open) = (Vec::<Candidate>::new(), Vec::new());
    let (mut at, mut tokens, mut in_options) = (0, 0, false);
    while let Some(&byte) = text.get(at) {
        let (start, previous) = (at, at.checked_sub(1).map(|before| text[before]));
        at += 1;
        let run = |at: usize, is_part: fn(&u8) -> bool| {
            at + text[at..].iter().take_while(|it| is_part(it)).count()
        };
        match byte {
            b' ' | b'\t'..=b'\r' | b'~' | b'#' | b'>' | b'.' | b'+' | b'-' => continue,
            b'%' => {
                at = run(at, |&next| next != b'\n');
                if memchr::memmem::find(&text[start..at], b"%% Line ").is_some() {
                    open.clear();
                }
            }
            b'[' | b'{' => {
                let is_marked = byte == b'{' && matches!(previous, Some(b'~' | b'#'));
                let start = (start - usize::from(is_marked)) as u32;
                open.push(Candidate { start, tokens });
            }
            b']' | b'}' => {
                if let Some(opener) = open.pop().filter(|it| at - it.start as usize >= LARGE) {
                    found.truncate(found.partition_point(|it| it.start < opener.start));
                    let tokens = tokens - opener.tokens + 1;
                    found.push(Candidate { tokens, ..opener });
                }
            }
            b'\'' | b'"' => {
                while text.get(at).is_some_and(|&next| next != byte) {
                    at = after_character(text, at);
                }
                at += 1;
            }
            b'$' => at = after_character(text, at),
            b'0'..=b'9' => at = run(at, |&next| next.is_ascii_alphanumeric() || next == b'#'),
            b'(' if previous == Some(b'>') => in_options = true,
            b')' if in_options => in_options = false,
            b'<' if previous == Some(b'#') => {}
            b'=' if text.get(at) == Some(&b'>') => {}
            b',' | b'|' => {}
            _ => {
                open.clear();
                in_options = false;
            }
        }
        tokens += u32::from(!in_options);
    }
    found
}

/// In an atom or a string, or after `$`.
fn after_character(text: &[u8], at: usize) -> usize {
    at + match text[at..] {
        [b'\\', b'^', ..] => 3,
        [b'\\', ..] => 2,
        _ => 1,
    }
}
