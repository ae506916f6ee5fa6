//! Text that is safe to show: no control characters, and on request nothing but ASCII.

use std::borrow::Cow;
use std::fmt::{self, Write};

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use crate::term::spell;

#[rustfmt::skip]
const ASCII: &[(char, &str)] = &[
    ('□', "[.]"), ('⟨', "<"), ('⟩', ">"), ('ε', "eps"), ('σ', "s"), ('∅', "none"), ('ˣ', "^X"),
    ('→', "->"), ('⟶', "-->"), ('←', "<-"), ('↦', "|->"), ('⇒', "=>"), ('↑', "^"), ('↓', "v"),
    ('⇓', "terminates"), ('…', "..."), ('′', "'"), ('·', "."), ('•', "*"), ('×', "x"),
    ('≤', "<="), ('≥', ">="), ('≠', "/="), ('≡', "=="), ('≈', "~"), ('−', "-"), ('–', "-"),
    ('—', "--"), ('‘', "'"), ('’', "'"), ('“', "\""), ('”', "\""), ('✓', "+"), ('✗', "x"),
    ('●', "*"), ('○', "o"), ('▶', ">"), ('◀', "<"), ('─', "-"), ('━', "="), ('│', "|"),
    ('₀', "0"), ('₁', "1"), ('₂', "2"), ('₃', "3"), ('₄', "4"), ('₅', "5"), ('₆', "6"),
    ('₇', "7"), ('₈', "8"), ('₉', "9"), ('ₙ', "n"), ('\u{a0}', " "), ('Δ', "D"),
];

/// How many columns a text takes in a terminal.
pub fn width(text: &str) -> usize {
    if text.is_ascii() {
        text.len()
    } else {
        text.width()
    }
}

/// Any text, with an escape for each character that would act on a terminal or reorder a line.
pub fn visible(text: &str) -> Cow<'_, str> {
    replacing(text, is_invisible, |out, character| {
        if character.is_control() {
            spell::write_visibly(out, character)
        } else {
            write_code_point(out, character)
        }
    })
}

pub(super) fn is_invisible(character: char) -> bool {
    character.is_control()
        || matches!(character,
            '\u{61c}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}'
            | '\u{2060}'..='\u{206f}' | '\u{feff}' | '\u{fff9}'..='\u{fffb}')
}

/// The notation's symbols spelled in ASCII, and any other character as Erlang's `\x{…}`.
pub fn ascii(text: &str) -> Cow<'_, str> {
    let respell = |out: &mut String, character| match ASCII.iter().find(|it| it.0 == character) {
        Some((_, spelling)) => out.write_str(spelling),
        None => write_code_point(out, character),
    };
    replacing(text, |character| !character.is_ascii(), respell)
}

/// As `ascii`, for a program's own text, in which `→` is no symbol and must not become `->`.
pub(super) fn ascii_escapes(text: &str) -> Cow<'_, str> {
    replacing(text, |character| !character.is_ascii(), write_code_point)
}

fn write_code_point(out: &mut String, character: char) -> fmt::Result {
    write!(out, "\\x{{{:X}}}", u32::from(character))
}

fn replacing(
    text: &str,
    replaces: impl Fn(char) -> bool,
    write: impl Fn(&mut String, char) -> fmt::Result,
) -> Cow<'_, str> {
    if !text.contains(&replaces) {
        return text.into();
    }
    let mut out = String::new();
    for character in text.chars() {
        if replaces(character) {
            write(&mut out, character).expect("a string takes any text");
        } else {
            out.push(character);
        }
    }
    out.into()
}

/// Cuts a text after as many whole characters as fit in `columns`.
pub(super) fn split_at_column(text: &str, columns: usize) -> (&str, &str) {
    let mut used = 0;
    let overflow = text.grapheme_indices(true).find(|(_, character)| {
        used += width(character);
        used > columns
    });
    text.split_at(overflow.map_or(text.len(), |(at, _)| at))
}

/// Cuts a text after its first character, however wide.
pub(super) fn split_first(text: &str) -> (&str, &str) {
    text.split_at(text.graphemes(true).next().map_or(0, str::len))
}

/// `1,234,567`
pub fn grouped(number: u64) -> String {
    let digits = number.to_string();
    let mut out = String::new();
    for (index, digit) in digits.char_indices() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            out.push(',');
        }
        out.push(digit);
    }
    out
}

/// `1 frame`, `2,000 frames`
pub fn counted(count: u64, noun: &str) -> String {
    let plural = if count == 1 { "" } else { "s" };
    format!("{} {noun}{plural}", grouped(count))
}
