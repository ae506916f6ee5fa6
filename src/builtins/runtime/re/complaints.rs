//! Compile errors, in the words and at the offsets of each release's library.

use memchr::memmem;

use super::engine;
use super::pattern::Complaint;

/// Where a release puts an error, given where our PCRE2 does.
#[derive(Clone, Copy)]
enum At {
    Same,
    Before,
    After,
    /// At the end of the next, or so far into the last, of these.
    Past(&'static str),
    Within(&'static str, usize),
    /// At the end of the group that starts there.
    Closing,
    /// At the end of a reference that opens a bracket, and else of the pattern.
    Reference,
}

use At::*;

pub const NO_SUCH_ESCAPE: &str = r"PCRE does not support \L, \l, \N{name}, \U, or \u";
pub const NO_SUCH_PROPERTY: &str = r"unknown property name after \P or \p";
pub const NO_SUCH_OPTION: &str = "unrecognized character after (? or (?-";
pub const NO_SUCH_VERB: &str = "(*VERB) not recognized or malformed";
pub const INCONSISTENT: &str = "inconsistent NEWLINE options";
const NOT_FIXED: &str = "lookbehind assertion is not fixed length";
const NO_TERMINATOR: &str = "syntax error in subpattern name (missing terminator)";

/// By PCRE2's code. An empty text is PCRE2's own.
const PCRE8: [(i32, &str, At); 26] = [
    (109, "nothing to repeat", Same),
    (113, "", Within("[[", 1)),
    (114, "missing )", Same),
    (115, "", Reference),
    (118, "missing ) after comment", Same),
    (122, "unmatched parentheses", Same),
    (125, NOT_FIXED, Closing),
    (
        127,
        "conditional group contains more than two branches",
        Closing,
    ),
    (130, "", Within("[:", 2)),
    (134, r"character value in \x{} or \o{} is too large", Same),
    (135, NOT_FIXED, Closing),
    (137, NO_SUCH_ESCAPE, Before),
    (138, "number after (?C is > 255", Same),
    (142, NO_TERMINATOR, Same),
    (143, "two named subpatterns have the same name", Before),
    (144, "group name must start with a non-digit", Same),
    (147, NO_SUCH_PROPERTY, Before),
    (150, "", Before),
    (155, "", Within(r"\o", 1)),
    (157, "a numbered reference must not be zero", Before),
    (158, "(?R or (?[+-]digits must be followed by )", Same),
    (169, "", Before),
    (171, "", Before),
    (174, "setting UTF is disabled by the application", Same),
    (193, NO_SUCH_ESCAPE, Within(r"\N", 1)),
    (200, NOT_FIXED, Closing),
];

/// OTP's PCRE2 is 10.47, which moved these offsets to the end of the fault.
const LATER_PCRE2: [(i32, At); 12] = [
    (103, After),
    (107, After),
    (108, After),
    (109, After),
    (111, After),
    (112, Past(":]")),
    (122, After),
    (141, After),
    (144, After),
    (155, Within(r"\o", 2)),
    (164, After),
    (167, After),
];

impl At {
    fn offset(self, ours: usize, pattern: &[u8]) -> usize {
        let (before, after) = pattern.split_at(ours.min(pattern.len()));
        let theirs = match self {
            Same => None,
            Before => ours.checked_sub(1),
            After => Some(ours + 1),
            Past(text) => memmem::find(after, text.as_bytes()).map(|at| ours + at + text.len()),
            Within(text, length) => {
                let reach = &pattern[..pattern.len().min(ours + 1)];
                memmem::rfind(reach, text.as_bytes()).map(|at| at + length)
            }
            Closing => closing(after).map(|at| ours + at),
            Reference if before.ends_with(b")") => Some(ours - 1),
            Reference => match before.last() {
                Some(b'(' | b'<' | b'&' | b'?' | b'=' | b'>' | b'{' | b'\'') => {
                    let end = after.iter().position(|byte| b")>}'".contains(byte));
                    end.map(|at| ours + at + usize::from(before.ends_with(b"(?(")))
                }
                _ => Some(pattern.len()),
            },
        };
        theirs.unwrap_or(ours).min(pattern.len())
    }
}

fn closing(group: &[u8]) -> Option<usize> {
    let (mut depth, mut escaped) = (0, false);
    group.iter().position(|byte| {
        match byte {
            b'(' if !escaped => depth += 1,
            b')' if !escaped => depth -= 1,
            _ => {}
        }
        escaped = !escaped && *byte == b'\\';
        depth == 0
    })
}

pub fn of_pcre2(error: i32, offset: usize, pattern: &[u8]) -> Complaint {
    let before = &pattern[..offset.min(pattern.len())];
    let at = match error {
        115 if before.ends_with(br"\") => After,
        137 if before.ends_with(br"\N") => After,
        _ => LATER_PCRE2
            .iter()
            .find(|row| row.0 == error)
            .map_or(Same, |row| row.1),
    };
    Complaint(engine::message(error), at.offset(offset, pattern))
}

pub fn of_pcre8(error: i32, offset: usize, pattern: &[u8]) -> Complaint {
    let before = &pattern[..offset.min(pattern.len())];
    let opened = memmem::rfind(before, b"(?").map(|at| &before[at + 2..]);
    let (text, at) = match error {
        142 if opened.is_some_and(|it| it.starts_with(b"(")) => {
            ("malformed number or name after (?(", Same)
        }
        114 if opened.is_some_and(|it| it.iter().all(|letter| b"imsxJUX-".contains(letter))) => {
            (NO_SUCH_OPTION, Same)
        }
        114 if before.ends_with(b"(?(") => ("assertion expected after (?( or (?(?C)", Same),
        162 if before.ends_with(b"(?P<") => (NO_TERMINATOR, Same),
        162 if before.ends_with(b"(?<") => ("unrecognized character after (?<", Same),
        _ => PCRE8
            .iter()
            .find(|row| row.0 == error)
            .map_or(("", Same), |row| (row.1, row.2)),
    };
    let text = if text.is_empty() {
        engine::message(error)
    } else {
        text.to_owned()
    };
    Complaint(text, at.offset(offset, pattern))
}
