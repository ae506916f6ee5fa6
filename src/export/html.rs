//! One page that needs no network: the trace as JSON, and a script that steps through it.
//!
//! An entry carries only the frames that the page does not have yet, and a text that recurs is
//! written once. So the page grows with the number of steps, however deep the stack is.

use std::io::{self, Write};
use std::ops::Range;

use rustc_hash::FxHashMap;
use serde::Serialize;
use serde_json::{Value as Json, json};

use super::ending::Ending;
use super::walk::{Arrow, Entry, Writer};
use crate::machine::{Outcome, Program, RuleSet};
use crate::node::{Event, Node, Pid};
use crate::notation::{Line, Notation, Style, visible};
use crate::teach::{self, Stroke};

const HEAD: &str = concat!(
    r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>framestep</title>
<style>
"#,
    include_str!("html/page.css"),
    "</style>\n</head>\n<body>\n",
    include_str!("html/page.html"),
    "<script id=\"trace\" type=\"application/json\">\n",
);
const TAIL: &str = concat!(
    "\n</script>\n<script>\n",
    include_str!("html/chart.js"),
    include_str!("html/page.js"),
    "</script>\n</body>\n</html>\n",
);

/// The page has at least this many of the topmost frames at each entry.
const FRAMES_RECORDED: usize = 200;
const FRAME_BUDGET: usize = 400;
const REDEX_WIDTH: usize = 64;
const LABEL_WIDTH: usize = 48;
const FRAME_WIDTH: usize = 52;
/// More of a source line than its pane has room for.
const SOURCE_BYTES: usize = 240;
/// This bounds the memory that finding repeated texts takes.
const TEXTS_REMEMBERED: usize = 20_000;

pub struct Page<'a> {
    out: &'a mut dyn Write,
    separator: &'static str,
    /// The frames that the page has as they are now, counted from 0 at the bottom.
    recorded: Range<usize>,
    /// The number of each text that has been written.
    texts: FxHashMap<String, usize>,
    text_count: usize,
    rules: RuleSet,
}

/// `page.js` numbers the texts in the order of these fields.
#[derive(Serialize)]
struct Row {
    step: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    rule: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    hidden: Option<u64>,
    depth: usize,
    /// How many frames at the bottom the page does not have.
    #[serde(skip_serializing_if = "Option::is_none")]
    unrecorded: Option<usize>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    raises: bool,
    source: Json,
    redex: Json,
    sentence: Json,
    /// Depth, text, and whether it is a handler.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    frames: Vec<(usize, Json, bool)>,
    #[serde(skip_serializing_if = "String::is_empty")]
    output: String,
    /// The process, where it changes.
    #[serde(skip_serializing_if = "Option::is_none")]
    process: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    strokes: Vec<Json>,
}

impl<'a> Page<'a> {
    pub fn begin(name: &str, out: &'a mut dyn Write) -> io::Result<Self> {
        let name = embedded(&visible(name))?;
        write!(out, "{HEAD}{{\"name\":{name},\"entries\":[")?;
        Ok(Self {
            out,
            separator: "\n",
            recorded: 0..0,
            texts: FxHashMap::default(),
            text_count: 0,
            rules: RuleSet::NONE,
        })
    }

    /// The lines themselves the first time, and their number after that.
    fn text(&mut self, lines: &[Line]) -> Json {
        let pieces = pieces(lines);
        let key = pieces.to_string();
        if let Some(&number) = self.texts.get(&key) {
            return number.into();
        }
        if self.texts.len() == TEXTS_REMEMBERED {
            self.texts.clear();
        }
        self.texts.insert(key, self.text_count);
        self.text_count += 1;
        pieces
    }

    fn new_frames(&mut self, entry: &Entry) -> Vec<(usize, Json, bool)> {
        let stack = entry.machine.stack();
        let wanted = stack.depth().saturating_sub(FRAMES_RECORDED)..stack.depth();
        let mut kept = self.recorded.start..self.recorded.end.min(entry.untouched);
        if kept.is_empty() || kept.end < wanted.start {
            kept = wanted.start..wanted.start;
        }
        self.recorded = kept.start.min(wanted.start)..wanted.end;
        let above = stack.frames().take(wanted.end - kept.end);
        let below = (stack.frames_from(kept.start)).take(kept.start - self.recorded.start);
        let notation = Notation::paper(entry.program).within(FRAME_BUDGET);
        let rows = above.chain(below).map(|it| {
            let text = self.text(&notation.frame(it).layout(FRAME_WIDTH));
            (it.depth, text, it.frame.is_handler())
        });
        rows.collect()
    }
}

impl Writer for Page<'_> {
    fn needs_before(&self) -> bool {
        true
    }

    fn needs_events(&self) -> bool {
        true
    }

    fn entry(&mut self, entry: &Entry) -> io::Result<()> {
        let (rule, hidden) = match entry.arrow {
            Arrow::Start => (None, None),
            Arrow::Rule(rule) => (Some(rule), None),
            Arrow::Hidden(steps) => (None, Some(steps)),
        };
        self.rules = self.rules | rule.into_iter().collect::<RuleSet>();
        let redex = Notation::paper(entry.program).redex(entry.machine.redex());
        let row = Row {
            step: entry.machine.steps(),
            rule: rule.map(|rule| rule.name()),
            hidden,
            depth: entry.machine.stack().depth(),
            raises: entry.machine.just_raised().is_some(),
            source: self.text(&source(entry)),
            redex: self.text(&redex.layout(REDEX_WIDTH)),
            sentence: self.text(&[sentence(entry)]),
            frames: self.new_frames(entry),
            unrecorded: Some(self.recorded.start).filter(|&count| count > 0),
            output: entry.output_text(),
            process: entry.new_process(),
            strokes: entry
                .events
                .iter()
                .map(|it| stroke(entry.program, it))
                .collect(),
        };
        write!(self.out, "{}{}", self.separator, embedded(&row)?)?;
        self.separator = ",\n";
        Ok(())
    }

    fn end(
        &mut self,
        program: &Program,
        machine: &Node,
        outcome: Option<&Outcome>,
    ) -> io::Result<()> {
        let ending = embedded(&pieces(&[Ending::new(program, machine, outcome).line()]))?;
        let rules = self.rules.iter().map(|rule| {
            let about = json!({
                "group": rule.group().name(),
                "title": rule.group().title(),
                "schema": rule.schema().to_string(),
            });
            (rule.name(), about)
        });
        let rules = embedded(&rules.collect::<Json>())?;
        write!(
            self.out,
            "\n],\n\"ending\":{ending},\n\"rules\":{rules}}}{TAIL}"
        )
    }
}

/// A row of the chart.
fn stroke(program: &Program, event: &Event) -> Json {
    let stroke = Stroke::of(event, Notation::paper(program), LABEL_WIDTH);
    let name = (event.name.map(|it| visible(&it.to_string()).into_owned()))
        .or((event.pid == Pid::MAIN).then(|| "main".to_owned()));
    json!({
        "step": stroke.step,
        "mark": format!("{:?}", stroke.mark).to_lowercase(),
        "pid": stroke.pid.to_string(),
        "name": name,
        "to": stroke.to.map(|it| it.to_string()),
        "flight": stroke.flight.map(|(from, to, step)| format!("{} {} {step}", from.0, to.0)),
        "label": stroke.label.to_string(),
    })
}

fn sentence(entry: &Entry) -> Line {
    match entry.arrow {
        Arrow::Start if entry.machine.steps() > 0 => "The trace starts at this step.".into(),
        Arrow::Start | Arrow::Rule(_) => {
            teach::sentence(Notation::paper(entry.program), entry.before, entry.machine)
        }
        Arrow::Hidden(_) => "Hidden rules lead to this configuration.".into(),
    }
}

/// Where the redex is, or comes from; and that line of the source.
fn source(entry: &Entry) -> [Line; 2] {
    let focus = entry.machine.focus();
    let source = entry.program.text_at(focus).shown();
    let file = source.name.rsplit(['/', '\\']).next().unwrap_or_default();
    let number = entry.program.node(focus).line;
    let line = source.line(number).unwrap_or_default();
    let start = &line[..line.floor_char_boundary(SOURCE_BYTES)];
    [
        format!("{file}, line {number}").into(),
        start.trim().replace('\t', " ").into(),
    ]
}

/// Each piece is its text, or its class and its text.
fn pieces(lines: &[Line]) -> Json {
    let mut pieces = Vec::new();
    for (index, line) in lines.iter().enumerate() {
        let start = (index > 0).then_some((None, "\n"));
        let classed = line.pieces.iter().map(|it| (class(it.style), &*it.text));
        for piece in start.into_iter().chain(classed) {
            match (piece, pieces.last_mut()) {
                ((Some(class), text), _) => pieces.push(json!([class, text])),
                ((None, text), Some(Json::String(last))) => last.push_str(text),
                ((None, text), _) => pieces.push(text.into()),
            }
        }
    }
    pieces.into()
}

fn class(style: Style) -> Option<&'static str> {
    Some(match style {
        Style::Plain | Style::Punctuation => return None,
        Style::Keyword => "key",
        Style::Atom => "atom",
        Style::Number => "num",
        Style::String => "str",
        Style::Variable => "var",
        Style::FunctionName => "fun",
        Style::Hole => "hole",
        Style::Exception | Style::Bad => "bad",
        Style::Good => "good",
        Style::Elision | Style::Dim => "dim",
        Style::Heading | Style::Strong | Style::Rule => "bold",
    })
}

/// JSON for a script element. With no `<` in it, nothing can end the element.
fn embedded(data: &impl Serialize) -> io::Result<String> {
    Ok(serde_json::to_string(data)?.replace('<', r"\u003c"))
}
