//! A diagnostic as text for a terminal.

use std::ops::Range;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::{Diagnostic, Source, Span};

/// How many characters of a line are shown, at most.
const WINDOW: usize = 100;

impl Diagnostic {
    /// `error:` and the message, `file:line:column`, the source line with a caret, and the hint,
    /// uncoloured and with no final newline.
    pub fn render(&self, source: &Source) -> String {
        let primary = Excerpt::around(source, self.span);
        let origin = Origin::path(harmless(&source.name))
            .line(primary.line)
            .char_column(primary.column);
        let mut report =
            Group::with_title(Level::ERROR.primary_title(harmless(&self.message))).element(origin);
        let mut snippet = primary
            .snippet()
            .annotation(AnnotationKind::Primary.span(primary.mark(self.span)));
        if let Some((span, label)) = &self.related {
            let labelled = |excerpt: &Excerpt| {
                AnnotationKind::Context
                    .span(excerpt.mark(*span))
                    .label(harmless(label))
            };
            if primary.window.contains(&(span.start as usize)) {
                snippet = snippet.annotation(labelled(&primary));
            } else {
                let related = Excerpt::around(source, *span);
                report = report.element(related.snippet().annotation(labelled(&related)));
            }
        }
        let hint = self
            .hint
            .as_deref()
            .map(|hint| Level::HELP.message(harmless(hint)));
        let report = report.element(snippet).elements(hint);
        // The excerpts are cut already, and a tab takes four columns.
        let text = Renderer::plain().term_width(8 * WINDOW).render(&[report]);
        // Each snippet is headed by a line for its path, which the origin has given already.
        let lines: Vec<_> = text.lines().filter(|line| line.trim() != ":::").collect();
        lines.join("\n").replace('\t', " ")
    }
}

/// A line of source, or the part of a long one that is near a span's start.
struct Excerpt<'s> {
    text: &'s str,
    line: usize,
    column: usize,
    window: Range<usize>,
    /// An ellipsis where the line goes on.
    before: &'static str,
    after: &'static str,
}

impl<'s> Excerpt<'s> {
    fn around(source: &'s Source, span: Span) -> Self {
        let text = &*source.text;
        let at = text.floor_char_boundary(span.start as usize);
        let line = source.line_of(at as u32);
        let whole = source.line_span(line).unwrap_or_default().range();
        let end = (whole.start + text[whole.clone()].trim_end_matches('\r').len()).max(at);

        let column = text[whole.start..at].chars().count();
        let following = text[at..end].chars().take(WINDOW).count();
        let shown_before = column.min((WINDOW - following).max(WINDOW / 2));
        let bytes_before: usize = text[..at]
            .chars()
            .rev()
            .take(shown_before)
            .map(char::len_utf8)
            .sum();
        let bytes_after: usize = text[at..end]
            .chars()
            .take(WINDOW - shown_before)
            .map(char::len_utf8)
            .sum();
        let window = at - bytes_before..at + bytes_after;
        let ellipsis = |cut| if cut { "…" } else { "" };
        Self {
            text,
            line: line as usize,
            column: column + 1,
            before: ellipsis(window.start > whole.start),
            after: ellipsis(window.end < end),
            window,
        }
    }

    fn snippet(&self) -> Snippet<'static, Annotation<'static>> {
        let shown = harmless(&self.text[self.window.clone()]);
        Snippet::source(format!("{}{shown}{}", self.before, self.after)).line_start(self.line)
    }

    /// Where the visible part of `span` is in the snippet.
    fn mark(&self, span: Span) -> Range<usize> {
        let offset = |at: u32| {
            let at = self
                .text
                .floor_char_boundary((at as usize).clamp(self.window.start, self.window.end));
            self.before.len() + harmless(&self.text[self.window.start..at]).len()
        };
        offset(span.start)..offset(span.end.max(span.start))
    }
}

/// Replaces each character that could command a terminal or reorder a line with a picture of it.
fn harmless(text: &str) -> String {
    let picture = |character: char| match character {
        '\t' => '\t',
        '\0'..='\x1f' => char::from_u32(0x2400 + u32::from(character)).unwrap_or('�'),
        '\x7f'..='\u{9f}' | '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}' => '�',
        '\u{2060}'..='\u{2069}' | '\u{feff}' => '�',
        plain => plain,
    };
    text.chars().map(picture).collect()
}
