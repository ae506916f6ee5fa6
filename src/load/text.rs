//! Files as people save them, to text whose lines end in `\n`.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::ops::Range;
use std::path::Path;
use std::sync::OnceLock;

use anyhow::{Result, anyhow, bail};

const MAX_MEBIBYTES: u64 = 64;

/// Reads a text file in any usual encoding; `-` is standard input.
pub fn read_text(path: &Path) -> Result<String> {
    decode(&read_bytes(path)?, &name_of(path))
}

pub fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What messages call a file.
pub fn name_of(path: &Path) -> String {
    match is_standard_input(path) {
        true => "<stdin>".to_owned(),
        false => path.to_string_lossy().into_owned(),
    }
}

/// Standard input gives the same bytes each time.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    static STANDARD_INPUT: OnceLock<Result<Vec<u8>, String>> = OnceLock::new();
    let bytes = if is_standard_input(path) {
        let read = || read_within_limit(io::stdin()).map_err(explain);
        STANDARD_INPUT.get_or_init(read).clone()
    } else if path.is_dir() {
        Err("it is a folder, not a file".to_owned())
    } else {
        (File::open(path).and_then(read_within_limit)).map_err(explain)
    };
    bytes.map_err(|why| anyhow!("cannot read {}: {why}", name_of(path)))
}

fn read_within_limit(input: impl Read) -> io::Result<Vec<u8>> {
    let limit = MAX_MEBIBYTES << 20;
    let mut bytes = Vec::new();
    if input.take(limit + 1).read_to_end(&mut bytes)? as u64 > limit {
        return Err(ErrorKind::FileTooLarge.into());
    }
    Ok(bytes)
}

fn explain(error: io::Error) -> String {
    match error.kind() {
        ErrorKind::NotFound => "there is no such file".to_owned(),
        ErrorKind::PermissionDenied => "permission is denied".to_owned(),
        ErrorKind::FileTooLarge => format!("it is larger than the limit of {MAX_MEBIBYTES} MiB"),
        _ => error.to_string(),
    }
}

pub fn decode(bytes: &[u8], name: &str) -> Result<String> {
    let Some(mut text) = characters(bytes).filter(|text| !text.contains('\0')) else {
        bail!("cannot read {name}: it is not text in UTF-8, UTF-16 or Latin-1");
    };
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    // Tools that add a byte-order mark without looking leave two; DOS ends a file with Ctrl-Z.
    let trimmed = text.trim_start_matches('\u{feff}').trim_end_matches('\x1a');
    Ok(match trimmed.len() == text.len() {
        true => text,
        false => trimmed.to_owned(),
    })
}

fn characters(bytes: &[u8]) -> Option<String> {
    match bytes {
        [0xff, 0xfe, 0, 0, ..] | [_, 0, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, _, ..] => utf32(bytes, u32::from_be_bytes),
        // Without a mark, the first character gives it away: programs open in ASCII.
        [0xff, 0xfe, ..] | [_, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, _, ..] => utf16(bytes, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, ..] => String::from_utf8(bytes.to_vec()).ok(),
        _ if latin1_declaration(bytes).is_some() => latin1(bytes),
        _ => String::from_utf8(bytes.to_vec())
            .ok()
            .or_else(|| latin1(bytes)),
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<String> {
    let (pairs, []) = bytes.as_chunks() else {
        return None;
    };
    let units = pairs.iter().copied().map(unit);
    char::decode_utf16(units).map(Result::ok).collect()
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Option<String> {
    let (quads, []) = bytes.as_chunks() else {
        return None;
    };
    quads
        .iter()
        .copied()
        .map(unit)
        .map(char::from_u32)
        .collect()
}

/// Any bytes are Latin-1, so only their share of control characters tells junk from text.
fn latin1(bytes: &[u8]) -> Option<String> {
    let is_odd = |byte: &&u8| byte.is_ascii_control() && !byte.is_ascii_whitespace();
    let is_text = bytes.iter().filter(is_odd).count() <= bytes.len() / 32;
    is_text.then(|| bytes.iter().copied().map(char::from).collect())
}

/// Where a comment in the first two lines says `coding: latin-1`, as Erlang allows.
pub fn latin1_declaration(bytes: &[u8]) -> Option<Range<usize>> {
    let mut start = 0;
    bytes.split(|&byte| byte == b'\n').take(2).find_map(|line| {
        let line_start = start;
        start += line.len() + 1;
        let comment = line.iter().position(|&byte| byte == b'%')?;
        let word = comment
            + line[comment..]
                .windows(6)
                .position(|six| six == b"coding")?;
        let [b':' | b'=', value @ ..] = line[word + 6..].trim_ascii_start() else {
            return None;
        };
        let value = value.trim_ascii_start().to_ascii_lowercase();
        let is_latin1 = value.starts_with(b"latin-1") || value.starts_with(b"latin1");
        is_latin1.then_some(line_start + word..line_start + word + 6)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "% é\n{'å', 1}\n";

    fn decoded(bytes: impl IntoIterator<Item = u8>) -> String {
        let bytes: Vec<_> = bytes.into_iter().collect();
        decode(&bytes, "f").unwrap_or_else(|error| error.to_string())
    }

    #[test]
    fn every_encoding_gives_the_same_text() {
        assert_eq!(decoded(TEXT.chars().map(|c| c as u8)), TEXT);
        for mark in ["", "\u{feff}"] {
            for newline in ["\n", "\r\n", "\r"] {
                let text = mark.to_owned() + &TEXT.replace('\n', newline);
                let (units, points) = (text.encode_utf16(), text.chars().map(u32::from));
                assert_eq!(decoded(text.bytes()), TEXT);
                assert_eq!(decoded(units.clone().flat_map(u16::to_le_bytes)), TEXT);
                assert_eq!(decoded(units.flat_map(u16::to_be_bytes)), TEXT);
                assert_eq!(decoded(points.clone().flat_map(u32::to_le_bytes)), TEXT);
                assert_eq!(decoded(points.flat_map(u32::to_be_bytes)), TEXT);
            }
        }
    }

    #[test]
    fn a_declared_encoding_wins_over_a_guess() {
        assert!(decoded("\n%% -*- coding: Latin-1 -*-\né".bytes()).ends_with("\nÃ©"));
        assert!(decoded("\n\n%% coding: latin-1\né".bytes()).ends_with("\né"));
    }

    #[test]
    fn junk_is_not_text() {
        let mut random = fastrand::Rng::with_seed(1);
        let noise: Vec<_> = (0..500).map(|_| random.u8(1..)).collect();
        for junk in [
            &noise[..],
            b"\x7fELF\x02\x01\x01\0\0\0",
            b"\xff\xfea\0b",
            &[0; 64],
        ] {
            assert!(decoded(junk.iter().copied()).contains("not text"));
        }
    }

    #[test]
    fn endless_input_stops_at_the_limit() {
        let error = read_within_limit(io::repeat(b' ')).unwrap_err();
        assert_eq!(explain(error), "it is larger than the limit of 64 MiB");
    }
}
