//! The lines of standard input.

use std::io::{self, BufRead};

use crate::builtins::outside::Record;
use crate::interrupt;
use crate::memory::{self, OutOfMemory};

/// Adds to the record at least one line, or the end. The wait can be interrupted.
pub fn read(record: &Record) -> Result<(), OutOfMemory> {
    let lines =
        interrupt::apart(memory::room() / 4, |&most| lines_at_hand(most)).ok_or(OutOfMemory)?;
    if lines.is_empty() {
        record.add_line(None);
    }
    for line in lines.split_inclusive(|&byte| byte == b'\n') {
        record.add_line(Some(line.to_vec()));
    }
    Ok(())
}

/// `None` if the first has more than `most` bytes.
fn lines_at_hand(most: usize) -> Option<Vec<u8>> {
    let (mut input, mut bytes) = (io::stdin().lock(), Vec::new());
    while bytes.len() <= most {
        let more = match input.fill_buf() {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            Ok([]) | Err(_) => return Some(bytes),
            Ok(more) => more,
        };
        let end = memchr::memrchr(b'\n', more).map(|it| it + 1);
        let taken = end.unwrap_or(more.len());
        bytes.extend_from_slice(&more[..taken]);
        input.consume(taken);
        if end.is_some() {
            return Some(bytes);
        }
    }
    None
}
