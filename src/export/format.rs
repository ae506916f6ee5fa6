//! The formats of a trace, with their names and file extensions.

use std::path::Path;

use clap::ValueEnum;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// A table of rule, redex and top frame (.txt)
    Text,
    /// A step record a line, then the end record (.json, .jsonl)
    Json,
    /// The derivation, as a document for pdflatex (.tex)
    #[value(alias = "tex")]
    Latex,
    /// The derivation, to \input into a document of your own
    LatexFragment,
    /// The derivation, as a table (.md)
    #[value(alias = "md")]
    Markdown,
    /// A page that steps through the trace (.html)
    Html,
}

const EXTENSIONS: [(&str, Format); 10] = [
    ("txt", Format::Text),
    ("log", Format::Text),
    ("json", Format::Json),
    ("jsonl", Format::Json),
    ("tex", Format::Latex),
    ("latex", Format::Latex),
    ("md", Format::Markdown),
    ("markdown", Format::Markdown),
    ("html", Format::Html),
    ("htm", Format::Html),
];

impl Format {
    /// By the file's extension, in any letter case; text if it has none. The error lists the known ones.
    pub fn of_file(path: &Path) -> anyhow::Result<Self> {
        let Some(extension) = path.extension() else {
            return Ok(Self::Text);
        };
        let mut known = EXTENSIONS.iter();
        match known.find(|(name, _)| extension.eq_ignore_ascii_case(name)) {
            Some(&(_, format)) => Ok(format),
            None => anyhow::bail!(
                "no format has the extension .{}: use one of .{}",
                extension.display(),
                EXTENSIONS.map(|(name, _)| name).join(", .")
            ),
        }
    }
}
