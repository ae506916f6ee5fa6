//! The command table as help.

use super::{COMMANDS, Entry, Key};
use crate::notation::{Doc, Line, Style};

const KEYS_WIDTH: usize = 10;
const CELL_WIDTH: usize = 18;
const USAGE_WIDTH: usize = 16;
/// With less room than this beside the usage, the sentence goes below it.
const SENTENCE_WIDTH: usize = 24;

const INTRODUCTION: &str = "Press a key, or type its command after `:`. A count before a key \
    repeats it: `20→` takes twenty steps, and `14g` goes to step 14. Any key stops a long run.";

/// On one command, or on all.
pub fn help_lines(command: Option<&str>, width: usize) -> Vec<Line> {
    if let Some(entry) = command.and_then(Entry::named) {
        let aliases = entry
            .aliases
            .iter()
            .map(|it| prose(&format!("`{it}` is short for it.")));
        let aliases = aliases.flat_map(|doc| doc.layout(width));
        return rows(entry, width).into_iter().chain(aliases).collect();
    }
    let mut lines = prose(INTRODUCTION).layout(width);
    lines.push(Line::new());
    lines.extend(overview(width));
    for entries in COMMANDS.chunk_by(|a, b| a.section == b.section) {
        lines.extend([
            Line::new(),
            Line::styled(Style::Heading, entries[0].section.title()),
        ]);
        lines.extend(entries.iter().flat_map(|entry| rows(entry, width)));
    }
    lines
}

/// The keys at a glance, each with its command, in as many columns as fit.
fn overview(width: usize) -> Vec<Line> {
    let cell = |entry: &Entry| {
        let key = entry
            .plain_keys()
            .next()
            .or(entry.keys.first().map(|&(key, _)| key))?;
        let name = format!(" {:1$}", entry.name, CELL_WIDTH - 7);
        Some(Line::styled(Style::Rule, format!("{:>6}", key.to_string())).with(Style::Plain, name))
    };
    let cells: Vec<_> = COMMANDS.iter().filter_map(cell).collect();
    let rows = cells.len().div_ceil((width / CELL_WIDTH).max(1));
    let row = |first| {
        let pieces = cells
            .iter()
            .skip(first)
            .step_by(rows)
            .flat_map(|it| it.pieces.clone());
        pieces.collect::<Line>().columns(0, width)
    };
    (0..rows).map(row).collect()
}

/// Keys, usage and sentence in columns, and below them the keys that give arguments.
fn rows(entry: &Entry, width: usize) -> Vec<Line> {
    let keys: Vec<_> = entry.plain_keys().map(|key| key.to_string()).collect();
    let head = Doc::styled(
        Style::Rule,
        format!(" {:1$} ", keys.join(" "), KEYS_WIDTH - 2),
    );
    let head = head
        .text(Style::Strong, entry.name)
        .words(Style::Dim, format!(" {}", entry.arguments));
    let mut text = prose(entry.help);
    for (index, (key, arguments)) in entry.keys_with_arguments().enumerate() {
        text = if index == 0 {
            text.newline()
        } else {
            text.text(Style::Dim, ",").fill()
        };
        text = text.append(
            Line::styled(Style::Rule, key.to_string()).with(Style::Dim, format!(" {arguments}")),
        );
    }
    let indent = match width.saturating_sub(KEYS_WIDTH + USAGE_WIDTH) {
        SENTENCE_WIDTH.. => KEYS_WIDTH + USAGE_WIDTH,
        _ => width / 8,
    };
    let mut lines = head.layout(width);
    for (index, line) in text.layout(width - indent).into_iter().enumerate() {
        let beside = lines.pop_if(|head| index == 0 && head.width() < indent);
        let mut row = beside.unwrap_or_default();
        row.push(Style::Plain, " ".repeat(indent - row.width()));
        row.append(line);
        lines.push(row);
    }
    lines
}

/// Text in which backticks stand around what one types.
fn prose(text: &str) -> Doc {
    let styles = [Style::Plain, Style::Variable].into_iter().cycle();
    let parts = text.split('`').zip(styles);
    parts.fold(Doc::new(), |doc, (part, style)| doc.words(style, part))
}

impl Entry {
    /// The keys that give the command as it is, or open the prompt for its arguments.
    fn plain_keys(&self) -> impl Iterator<Item = Key> {
        let keys = self
            .keys
            .iter()
            .filter(|(_, arguments)| ["", "…"].contains(arguments));
        keys.map(|&(key, _)| key)
    }

    fn keys_with_arguments(&self) -> impl Iterator<Item = (Key, &'static str)> {
        let keys = self.keys.iter().copied();
        keys.filter(|(_, arguments)| !["", "…"].contains(arguments))
    }

    /// The usage and the sentence, on one line.
    pub fn summary(&self) -> Line {
        let usage = Doc::styled(Style::Strong, self.usage() + "  ");
        usage.append(prose(self.help)).flat()
    }
}

#[cfg(test)]
mod tests {
    use std::fmt::Write;

    use super::*;

    fn manual() -> String {
        let mut page = format!(
            "# Commands\n\n<!-- Generated from the command table: UPDATE_EXPECT=1 cargo test -->\n\n\
             {INTRODUCTION}\nThe same commands follow `-x` on the command line, and make up the \
             files of `-X`.\n[The debugger](debugger.md) shows them at work.\n"
        );
        let code = |text: String| format!("`{}`", text.replace('|', "\\|"));
        for entries in COMMANDS.chunk_by(|a, b| a.section == b.section) {
            let title = entries[0].section.title();
            write!(
                page,
                "\n## {title}\n\n| Command | Keys | What it does |\n|---|---|---|\n"
            )
            .unwrap();
            for entry in entries {
                let names = [entry.usage()]
                    .into_iter()
                    .chain(entry.aliases.iter().map(|&it| it.into()));
                let keys = entry.keys.iter().map(|(key, arguments)| match *arguments {
                    "" => code(key.to_string()),
                    "…" => code(key.to_string()) + " (asks)",
                    _ => format!("{} ({arguments})", code(key.to_string())),
                });
                let (names, keys): (Vec<_>, Vec<_>) = (names.map(code).collect(), keys.collect());
                writeln!(
                    page,
                    "| {} | {} | {} |",
                    names.join(", "),
                    keys.join(" "),
                    entry.help
                )
                .unwrap();
            }
        }
        page
    }

    #[test]
    fn the_manual_is_up_to_date() {
        crate::testing::expect_file("docs/commands.md", &manual());
    }

    #[test]
    fn the_help_names_every_command_and_fits_its_width() {
        for width in [30, 76, 120] {
            assert!(
                help_lines(None, width)
                    .iter()
                    .all(|line| line.width() <= width)
            );
        }
        let text: String = help_lines(None, 76).iter().map(Line::to_string).collect();
        assert!(COMMANDS.iter().all(|entry| text.contains(&entry.usage())));
    }
}
