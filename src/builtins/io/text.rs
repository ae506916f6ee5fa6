//! Growing text within the memory budget, and measuring it as `io_lib` does.

use std::iter::{from_fn, repeat_n};

use unicode_width::UnicodeWidthChar;

use crate::interrupt;
use crate::memory::{self, OutOfMemory};

/// Makes room for `bytes` more, if the budget allows.
pub fn make_room(text: &mut String, bytes: usize) -> Result<(), OutOfMemory> {
    interrupt::poll_after(bytes);
    if text.capacity() - text.len() < bytes {
        memory::reserve(bytes.max(text.capacity()))?;
        text.try_reserve(bytes).map_err(|_| OutOfMemory)?;
    }
    Ok(())
}

pub fn append(text: &mut String, piece: &str) -> Result<(), OutOfMemory> {
    make_room(text, piece.len())?;
    text.push_str(piece);
    Ok(())
}

pub fn append_copies(text: &mut String, character: char, count: usize) -> Result<(), OutOfMemory> {
    make_room(text, count.saturating_mul(character.len_utf8()))?;
    text.extend(repeat_n(character, count));
    Ok(())
}

pub fn is_latin1(character: char) -> bool {
    u8::try_from(character).is_ok()
}

/// The room that text takes in a field: its characters if it is Latin-1, else its grapheme clusters.
pub fn width(text: &str) -> usize {
    if text.chars().all(is_latin1) {
        text.chars().count()
    } else {
        clusters(text).count()
    }
}

/// Splits text into grapheme clusters: a character with its marks, an emoji sequence, or a flag.
pub fn clusters(mut text: &str) -> impl Iterator<Item = &str> {
    from_fn(move || {
        interrupt::poll();
        let mut characters = text.char_indices();
        let (_, mut previous) = characters.next()?;
        let boundary = characters.find(|&(at, next)| {
            let is_second = at == previous.len_utf8();
            !joins(std::mem::replace(&mut previous, next), next, is_second)
        });
        let (cluster, rest) = text.split_at(boundary.map_or(text.len(), |(at, _)| at));
        text = rest;
        Some(cluster)
    })
}

fn joins(previous: char, next: char, next_is_second: bool) -> bool {
    let is_flag_letter = |c| ('\u{1f1e6}'..='\u{1f1ff}').contains(&c);
    match (previous, next) {
        ('\r', '\n') => true,
        _ if previous.is_control() || is_latin1(next) => false,
        (_, '\u{1f3fb}'..='\u{1f3ff}') | ('\u{200d}', '\u{2600}'..='\u{27bf}' | '\u{1f300}'..) => {
            true
        }
        _ if is_flag_letter(previous) && is_flag_letter(next) => next_is_second,
        _ => next.width() == Some(0),
    }
}

/// The column, counted from 0, at which text ends if it starts at `column`.
pub fn column_after(column: usize, text: &str) -> usize {
    text.chars()
        .fold(column, |column, character| match character {
            '\n' => 0,
            '\t' => (column + 1).next_multiple_of(8),
            _ => column + 1,
        })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn width_counts_clusters_only_beyond_latin1() {
        let texts = [
            "é\r\n",
            "λ\r\n",
            "e\u{301}a",
            "🇸🇪🇭🇺",
            "👍🏽",
            "👩\u{200d}💻!",
            "日本",
        ];
        assert_eq!(texts.map(width), [3, 2, 2, 2, 1, 2, 2]);
    }

    #[test]
    fn tabs_stop_every_eight_columns() {
        let texts = ["ab", "\t", "12345\t", "a\nb"];
        assert_eq!(texts.map(|text| column_after(3, text)), [5, 8, 16, 1]);
    }
}
