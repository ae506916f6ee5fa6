//! A pattern for PCRE 8, which OTP 25 to 27 have, rewritten to mean the same to PCRE2.

use pcre2_sys::{PCRE2_CASELESS, PCRE2_EXTENDED, PCRE2_UCP, PCRE2_UTF};

use super::complaints::{NO_SUCH_ESCAPE, NO_SUCH_OPTION, NO_SUCH_PROPERTY, NO_SUCH_VERB};
use super::pattern::Complaint;
use crate::builtins::Fault;

/// With `ucp`, PCRE2's word characters take in marks and connecting punctuation too.
const WORD: &str = r"\p{L}\p{N}_";
const NEWLY_WORD: &str = r"\p{Mn}";
const CONNECTORS: &str = r"\x{203f}\x{2040}\x{2054}\x{fe33}\x{fe34}\x{fe4d}-\x{fe4f}\x{ff3f}";

#[derive(Default)]
pub struct Translation {
    pub text: Vec<u8>,
    /// The ends of the rewritten pieces, in the translation and in the pattern.
    ends: Vec<(usize, usize)>,
    /// The first thing that PCRE2 would take and PCRE 8 does not.
    pub refusal: Option<Complaint>,
}

impl Translation {
    /// The place in the pattern that an offset in the translation stands for.
    pub fn origin(&self, offset: usize) -> usize {
        let next = self.ends.partition_point(|end| end.0 <= offset);
        let (ours, theirs) = next.checked_sub(1).map_or((0, 0), |last| self.ends[last]);
        let limit = self.ends.get(next).map_or(usize::MAX, |end| end.1);
        (theirs + (offset - ours)).min(limit)
    }
}

struct Translator<'p> {
    pattern: &'p [u8],
    at: usize,
    /// Those in force, and those of the enclosing groups.
    flags: u32,
    outer: Vec<u32>,
    out: Translation,
}

pub fn translate(pattern: &[u8], flags: u32) -> Result<Translation, Fault> {
    let mut translator = Translator {
        // PCRE 8 takes a C string.
        pattern: pattern.split(|&byte| byte == 0).next().unwrap_or_default(),
        at: 0,
        flags,
        outer: Vec::new(),
        out: Translation::default(),
    };
    while !translator.rest().is_empty() {
        translator.item()?;
    }
    Ok(translator.out)
}

fn count(bytes: &[u8], test: impl Fn(&u8) -> bool) -> usize {
    bytes.iter().take_while(|byte| test(byte)).count()
}

/// The length of a text up to the end of a marker, or else all of it.
fn through(bytes: &[u8], marker: &[u8]) -> usize {
    memchr::memmem::find(bytes, marker).map_or(bytes.len(), |at| at + marker.len())
}

impl<'p> Translator<'p> {
    fn rest(&self) -> &'p [u8] {
        &self.pattern[self.at..]
    }

    fn has(&self, flag: u32) -> bool {
        self.flags & flag != 0
    }

    fn copy(&mut self, length: usize) {
        let length = length.min(self.rest().len());
        self.out.text.extend(&self.rest()[..length]);
        self.at += length;
    }

    fn replace(&mut self, length: usize, with: impl AsRef<[u8]>) {
        self.at += length;
        self.out.text.extend(with.as_ref());
        self.out.ends.push((self.out.text.len(), self.at));
    }

    fn wrap(&mut self, length: usize, opening: &str) {
        self.replace(
            length,
            [opening.as_bytes(), &self.rest()[..length], b")"].concat(),
        );
    }

    fn refuse(&mut self, text: &str, ahead: usize) {
        let complaint = Complaint(text.to_owned(), self.at + ahead);
        self.out.refusal.get_or_insert(complaint);
    }

    fn item(&mut self) -> Result<(), Fault> {
        match self.rest() {
            [b'\\', ..] => self.escape(false)?,
            [b'[', ..] => self.class()?,
            [b'(', ..] => self.group(),
            [b')', ..] => {
                self.flags = self.outer.pop().unwrap_or(self.flags);
                self.copy(1);
            }
            // Only a digit opens a quantifier, and it has no spaces.
            [b'{', inside @ ..] => {
                let length = count(inside, |byte| matches!(byte, b'0'..=b'9' | b','));
                match (inside.first(), inside.get(length)) {
                    (Some(b'0'..=b'9'), Some(b'}')) => self.copy(length + 2),
                    _ => self.replace(1, r"\{"),
                }
            }
            comment @ [b'#', ..] if self.has(PCRE2_EXTENDED) => self.copy(through(comment, b"\n")),
            _ => self.copy(1),
        }
        Ok(())
    }

    fn group(&mut self) {
        let rest = self.rest();
        let whole = through(rest, b")");
        match rest {
            [_, b'?', b'#', ..] => self.copy(whole),
            [_, b'*', b'a'..=b'z', ..] => {
                self.refuse(NO_SUCH_VERB, 2 + count(&rest[2..], u8::is_ascii_alphabetic));
                self.copy(whole);
            }
            [_, b'*', b'A'..=b'Z' | b':', ..] => {
                if rest.starts_with(b"(*UCP)") {
                    self.flags |= PCRE2_UCP;
                }
                if rest.starts_with(b"(*UTF") {
                    self.flags |= PCRE2_UTF;
                }
                match rest.starts_with(b"(*UTF8)") {
                    true => self.replace(whole, "(*UTF)"),
                    false => self.copy(whole),
                }
            }
            // A call of a group is never gone back into.
            [_, b'?', b'R' | b'&' | b'0'..=b'9', ..]
            | [_, b'?', b'+' | b'-', b'0'..=b'9', ..]
            | [_, b'?', b'P', b'>', ..]
                if rest[whole - 1] == b')' =>
            {
                self.wrap(whole, "(?>");
            }
            [_, b'?', letters @ ..] => self.options(letters),
            _ => {
                self.outer.push(self.flags);
                self.copy(1);
            }
        }
    }

    /// After `(?`.
    fn options(&mut self, letters: &[u8]) {
        let length = count(letters, |letter| b"imsxJUX-".contains(letter));
        let (mut flags, mut on) = (self.flags, true);
        let mut kept = b"(?".to_vec();
        for &letter in &letters[..length] {
            let flag = match letter {
                b'i' => PCRE2_CASELESS,
                b'x' => PCRE2_EXTENDED,
                _ => 0,
            };
            on &= letter != b'-';
            flags = if on { flags | flag } else { flags & !flag };
            // PCRE2 has no `X`, and gives `xx` a meaning of its own.
            if letter != b'X' && kept.last() != Some(&letter) {
                kept.push(letter);
            }
        }
        if matches!(
            letters.get(length),
            Some(b'n' | b'a' | b'r' | b'^' | b'*' | b'[')
        ) {
            self.refuse(NO_SUCH_OPTION, 2 + length);
        }
        self.outer.push(if letters.get(length) == Some(&b')') {
            flags
        } else {
            self.flags
        });
        self.flags = flags;
        self.replace(2 + length, kept);
    }

    fn class(&mut self) -> Result<(), Fault> {
        if [b"[[:<:]]", b"[[:>:]]"]
            .iter()
            .any(|edge| self.rest().starts_with(*edge))
        {
            self.copy(7);
            return Ok(());
        }
        self.copy(1);
        self.copy(self.rest().starts_with(b"^").into());
        self.copy(self.rest().starts_with(b"]").into());
        loop {
            let rest = self.rest();
            let is_set = match rest {
                [] | [b']', ..] => {
                    self.copy(1);
                    return Ok(());
                }
                [b'[', b':', name @ ..]
                    if let length = count(name, |it| it.is_ascii_alphabetic() || *it == b'^')
                        && name[length..].starts_with(b":]") =>
                {
                    self.posix_class(&name[..length]);
                    true
                }
                [b'\\', ..] => {
                    self.escape(true)?;
                    rest.get(1)
                        .is_some_and(|letter| b"dDsSwWhHvVpP".contains(letter))
                }
                _ => {
                    self.copy(1);
                    false
                }
            };
            if is_set && self.rest().starts_with(b"-") {
                self.replace(1, r"\-");
            }
        }
    }

    fn posix_class(&mut self, name: &[u8]) {
        let length = name.len() + 4;
        match name {
            _ if !self.has(PCRE2_UCP) => self.copy(length),
            b"word" => self.replace(length, WORD),
            b"^word" => self.replace(length, self.non_word()),
            b"xdigit" => self.replace(length, "0-9A-Fa-f"),
            _ => self.copy(length),
        }
    }

    fn non_word(&self) -> String {
        let connectors = if self.has(PCRE2_UTF) { CONNECTORS } else { "" };
        format!(r"{connectors}{NEWLY_WORD}\W")
    }

    fn escape(&mut self, in_class: bool) -> Result<(), Fault> {
        let rest = self.rest();
        let ucp = self.has(PCRE2_UCP);
        match rest[1..] {
            [b'Q', ..] => self.copy(through(rest, br"\E")),
            [b'N', b'{', next, ..] if !next.is_ascii_digit() => {
                self.refuse(NO_SUCH_ESCAPE, 1);
                self.copy(2);
            }
            [b'c', ..] => self.copy(3),
            [b'p' | b'P', b'{', ..] if rest.contains(&b'}') => return self.property(in_class),
            [b'p' | b'P', ..] => self.copy(3),
            [b'g', b'<', ..] if !in_class => self.wrap(through(rest, b">"), "(?>"),
            [b'g', b'\'', ..] if !in_class => self.wrap(3 + through(&rest[3..], b"'"), "(?>"),
            [b'x' | b'o', b'{', ..] => self.copy(through(rest, b"}")),
            [b'g' | b'k', b'{', ..] if !in_class => self.copy(through(rest, b"}")),
            [b'x', ..] if !rest.get(2).is_some_and(u8::is_ascii_hexdigit) => {
                self.replace(2, r"\x00")
            }
            [b'w', ..] if ucp && in_class => self.replace(2, r"_\p{L}\p{N}"),
            [b'W', ..] if ucp && in_class => self.replace(2, self.non_word()),
            [b'w', ..] if ucp => self.replace(2, format!("[{WORD}]")),
            // Both libraries take only ASCII for the repeats that are required.
            [b'w', b'+', ..] | [b'w', b'{', b'1'..=b'9', ..] => self.copy(2),
            // PCRE2 would skip a Latin-1 letter in UTF-8 as a start for it, but not for a class.
            [b'w', ..] if self.has(PCRE2_UTF) && !in_class => self.replace(2, r"[\w]"),
            [b'W', ..] if ucp => self.replace(2, format!("[^{WORD}]")),
            [edge @ (b'b' | b'B'), ..] if ucp && !in_class => {
                let [after_word, else_] = if edge == b'b' { ['!', '='] } else { ['=', '!'] };
                self.replace(
                    2,
                    format!("(?(?<=[{WORD}])(?{after_word}[{WORD}])|(?{else_}[{WORD}]))"),
                );
            }
            // An escape without a meaning is its letter.
            [letter, ..]
                if b"ijmqyFIJMOTY".contains(&letter)
                    || (in_class && b"ABCGKRXZgkz".contains(&letter)) =>
            {
                self.replace(2, format!(r"\x{letter:x}"));
            }
            _ => self.copy(2),
        }
        Ok(())
    }

    fn property(&mut self, in_class: bool) -> Result<(), Fault> {
        let rest = self.rest();
        let length = through(rest, b"}");
        let (opening, name) = rest[..length - 1].split_at(3 + usize::from(rest[3] == b'^'));
        match name {
            // PCRE2 takes these for any cased letter when case is ignored.
            b"Lu" | b"Ll" | b"Lt" if self.has(PCRE2_CASELESS) => match in_class {
                true => {
                    let what = r"\p{Lu}, \p{Ll} or \p{Lt} in a caseless class, before OTP 28,";
                    return Err(Fault::Unsupported(what.to_owned()));
                }
                false => self.wrap(length, "(?-i:"),
            },
            [b'A'..=b'Z'] | b"Any" | b"L&" | [b'X', _, _] => self.copy(length),
            [b'A'..=b'Z', b'a'..=b'z'] if name != b"Yi" => self.copy(length),
            // PCRE2 would add the characters that the script shares with others.
            [b'A'..=b'Z', ..] => self.replace(length, [opening, b"sc:", name, b"}"].concat()),
            _ => {
                self.refuse(NO_SUCH_PROPERTY, length - 1);
                self.copy(length);
            }
        }
        Ok(())
    }
}
