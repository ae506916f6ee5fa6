//! What `run` says of the files that the program would have changed.

use std::io::{self, IsTerminal, Write};

use anyhow::{Context, Result};
use serde::Serialize;

use crate::builtins::outside::{Deed, FileChange, Outside};
use crate::cli::harmless;
use crate::export::EndRecord;
use crate::term::Bits;

const MAX_LISTED: usize = 20;

#[derive(Serialize)]
pub struct WithFiles {
    #[serde(flatten)]
    end: EndRecord,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    files: Vec<FileRecord>,
}

#[derive(Serialize)]
struct FileRecord {
    path: String,
    change: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    bytes: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    from: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<String>,
}

impl WithFiles {
    /// The files that are `shown` come with their text.
    pub fn new(end: EndRecord, outside: &Outside, shown: &[String]) -> Self {
        let shown = Vec::from_iter(shown.iter().filter_map(|it| outside.change_of(it)));
        let record = |change: FileChange| FileRecord {
            change: change.deed.name(),
            bytes: match &change.deed {
                Deed::Written(contents) => Some(contents.size()),
                _ => None,
            },
            from: match &change.deed {
                Deed::Linked(path) | Deed::Moved(path) => Some(path.clone()),
                _ => None,
            },
            text: (shown.iter().find(|it| it.path == change.path))
                .and_then(|it| it.bytes(u64::MAX))
                .map(|it| text_of(&it)),
            path: change.path,
        };
        let files = outside.changes().into_iter().map(record).collect();
        Self { end, files }
    }
}

fn text_of(bytes: &Bits) -> String {
    String::from_utf8_lossy(&bytes.whole_bytes()).into_owned()
}

pub fn list(outside: &Outside) -> io::Result<()> {
    let (changes, mut err) = (outside.changes(), io::stderr().lock());
    if !changes.is_empty() {
        writeln!(
            err,
            "the program would have changed these files; --show-file NAME prints one:"
        )?;
    }
    for change in changes.iter().take(MAX_LISTED) {
        writeln!(
            err,
            "  {}",
            harmless(&change.to_string().replace('\n', "\\n"))
        )?;
    }
    match changes.len().saturating_sub(MAX_LISTED) {
        0 => Ok(()),
        more => writeln!(err, "  and {more} more, which --json lists"),
    }
}

/// A pipe gets the very bytes; a terminal gets no control sequence.
pub fn show(outside: &Outside, name: &str) -> Result<()> {
    let change = (outside.change_of(name)).filter(|it| matches!(it.deed, Deed::Written(_)));
    let change = change.with_context(|| format!("--show-file: the program wrote no {name}"))?;
    let bytes = (change.bytes(u64::MAX)).with_context(|| {
        format!("--show-file: {name} does not fit in memory; --max-memory raises the limit")
    })?;
    let mut out = io::stdout().lock();
    match out.is_terminal() {
        true => out.write_all(harmless(&text_of(&bytes)).as_bytes())?,
        false => out.write_all(&bytes.whole_bytes())?,
    }
    Ok(out.flush()?)
}
