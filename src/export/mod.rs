//! Runs written down: as records, text, LaTeX, Markdown and HTML.

mod record;

pub use record::{EndRecord, spelled};
