//! Finding one match or all, within limits, and so that a long search can be interrupted.

use std::sync::Arc;

use pcre2_sys::*;

use super::engine::{Code, Groups, Limits, Matcher};
use super::pattern::ends_lines_with_crlf;
use crate::interrupt;

/// A search of so short a subject, within so many steps from each start, is over at once.
const QUICK_BYTES: usize = 2048;
const QUICK_STEPS: u32 = 5000;
/// More groups than this would not fit a run's memory as terms.
const MAX_GROUPS: usize = 1 << 24;

/// PCRE2's own errors are others.
pub const TOO_MANY_MATCHES: i32 = i32::MIN;

#[derive(Clone)]
pub struct Search {
    pub code: Arc<Code>,
    pub offset: usize,
    pub flags: u32,
    pub limits: Limits,
    pub global: bool,
    /// Whether a step forwards is a character of UTF-8.
    pub unicode: bool,
    /// Whether an empty match is listed once, however often it is found.
    pub distinct: bool,
    /// Whether an error ends the whole search, and not just the list of matches.
    pub strict: bool,
}

impl Search {
    pub fn run(self, subject: &[u8]) -> Result<Vec<Groups>, i32> {
        let anchored = (self.flags | self.code.settings().flags) & PCRE2_ANCHORED != 0;
        if subject.len().saturating_sub(self.offset) <= QUICK_BYTES || (anchored && !self.global) {
            let mut quick = self.clone();
            quick.limits.steps = self.limits.steps.min(QUICK_STEPS);
            quick.strict = true;
            match quick.matches(subject) {
                Err(PCRE2_ERROR_MATCHLIMIT | PCRE2_ERROR_DEPTHLIMIT) => {}
                found => return found,
            }
        }
        interrupt::apart((self, subject.to_vec()), |(search, subject)| {
            search.matches(subject)
        })
    }

    fn matches(&self, subject: &[u8]) -> Result<Vec<Groups>, i32> {
        let mut matcher = Matcher::new(&self.code, subject, self.limits, self.global);
        let mut find = |offset, flags| match matcher.find(offset, self.flags | flags) {
            Err(PCRE2_ERROR_MATCHLIMIT | PCRE2_ERROR_DEPTHLIMIT) if !self.strict => Ok(None),
            found => found,
        };
        if !self.global {
            return Ok(Vec::from_iter(find(self.offset, 0)?));
        }
        let (mut all, mut offset) = (Vec::<Groups>::new(), self.offset);
        let whole = |groups: &Groups| groups[0].clone().unwrap_or_default();
        while offset <= subject.len()
            && let Some(found) = find(offset, 0)?
        {
            let span = whole(&found);
            let mut longer = None;
            let next = if span.is_empty() {
                longer = find(offset, PCRE2_NOTEMPTY_ATSTART | PCRE2_ANCHORED)?;
                longer.take_if(|longer| self.distinct && *longer == found);
                match longer.as_ref().map_or(0, |longer| whole(longer).len()) {
                    0 if self.distinct && offset < span.start && span.start < subject.len() => {
                        span.start
                    }
                    0 => self.step(subject, span.start),
                    length => span.start + length,
                }
            } else {
                span.end
            };
            if !(self.distinct && all.last() == Some(&found)) {
                all.push(found);
            }
            all.extend(longer);
            // With `\K` in a look-behind a match can end where it was sought, for ever.
            if next <= offset || all.len() * (self.code.groups() + 1) > MAX_GROUPS {
                return Err(TOO_MANY_MATCHES);
            }
            offset = next;
        }
        Ok(all)
    }

    fn step(&self, subject: &[u8], from: usize) -> usize {
        from + match &subject[from..] {
            [b'\r', b'\n', ..] if ends_lines_with_crlf(&self.code) => 2,
            [first @ 0xc0..0xf8, ..] if self.unicode => first.leading_ones() as usize,
            _ => 1,
        }
    }
}
