//! Styled text as data. What a style looks like is for the terminal or the page to say.

use std::borrow::Cow;
use std::fmt;

use super::text;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Style {
    #[default]
    Plain,
    Keyword,
    Atom,
    Number,
    String,
    Variable,
    FunctionName,
    Punctuation,
    Hole,
    Exception,
    /// Stands for what was left out.
    Elision,
    Heading,
    Strong,
    Dim,
    Rule,
    Good,
    Bad,
}

impl Style {
    /// Text of this style in ASCII.
    pub(super) fn ascii(self, text: &str) -> Cow<'_, str> {
        match self {
            Self::Atom | Self::String | Self::FunctionName => text::ascii_escapes(text),
            _ => text::ascii(text),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Piece {
    pub text: String,
    pub style: Style,
    /// Whether it is part of what the reader should look at: the redex, or a change.
    pub focus: bool,
}

impl Piece {
    /// Makes the text visible, so it may be a user's.
    pub fn new(style: Style, text: impl AsRef<str>) -> Self {
        Self {
            text: text::visible(text.as_ref()).into_owned(),
            style,
            focus: false,
        }
    }

    pub fn width(&self) -> usize {
        text::width(&self.text)
    }
}

/// `Display` gives its plain text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Line {
    pub pieces: Vec<Piece>,
}

impl Line {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn styled(style: Style, text: impl AsRef<str>) -> Self {
        Self::new().with(style, text)
    }

    pub fn with(mut self, style: Style, text: impl AsRef<str>) -> Self {
        self.push(style, text);
        self
    }

    /// Makes the text visible, so it may be a user's.
    pub fn push(&mut self, style: Style, text: impl AsRef<str>) {
        self.add(&text::visible(text.as_ref()), style, false);
    }

    pub fn append(&mut self, other: Self) {
        self.pieces.extend(other.pieces);
    }

    pub(super) fn add(&mut self, text: &str, style: Style, focus: bool) {
        match self.pieces.last_mut() {
            _ if text.is_empty() => {}
            Some(last) if (last.style, last.focus) == (style, focus) => last.text.push_str(text),
            _ => self.pieces.push(Piece {
                text: text.to_owned(),
                style,
                focus,
            }),
        }
    }

    pub fn width(&self) -> usize {
        self.pieces.iter().map(Piece::width).sum()
    }

    pub fn has_focus(&self) -> bool {
        self.pieces.iter().any(|piece| piece.focus)
    }

    /// In ASCII. This changes its width, so prefer `Doc::ascii` before layout.
    pub fn ascii(mut self) -> Self {
        for piece in &mut self.pieces {
            piece.text = piece.style.ascii(&piece.text).into_owned();
        }
        self
    }

    /// At most `width` columns, ending in `…` (or `...`) if anything was cut off.
    pub fn truncated(self, width: usize, ascii: bool) -> Self {
        if self.width() <= width {
            return self;
        }
        let (mark, _) = text::split_at_column(ellipsis(ascii), width);
        self.columns(0, width - text::width(mark))
            .with(Style::Elision, mark)
    }

    /// As `truncated`, but cuts off the start too if that is the only way to keep the first □.
    pub fn around_hole(self, width: usize, ascii: bool) -> Self {
        let Some(index) = self.pieces.iter().position(|it| it.style == Style::Hole) else {
            return self.truncated(width, ascii);
        };
        let start: usize = self.pieces[..index].iter().map(Piece::width).sum();
        let end = start + self.pieces[index].width();
        let mark = text::width(ellipsis(ascii));
        let needed_until = self.width().min(end + mark);
        if needed_until <= width {
            return self.truncated(width, ascii);
        }
        let cut = needed_until - width + mark;
        if cut > start {
            return self.columns(start, end.min(start + width));
        }
        let mut line = Self::styled(Style::Elision, ellipsis(ascii));
        line.append(self.columns(cut, usize::MAX));
        line.truncated(width, ascii)
    }

    /// The characters that lie wholly within these columns.
    pub fn columns(&self, from: usize, to: usize) -> Self {
        let (mut line, mut column) = (Self::new(), 0);
        for piece in &self.pieces {
            if column >= to {
                break;
            }
            let (within, _) = text::split_at_column(&piece.text, to - column);
            let skipped = from.saturating_sub(column);
            let (before, mut kept) = text::split_at_column(within, skipped);
            if text::width(before) < skipped {
                // A wide character straddles the first column.
                kept = text::split_first(kept).1;
            }
            line.add(kept, piece.style, piece.focus);
            column += piece.width();
        }
        line
    }
}

pub(super) fn ellipsis(ascii: bool) -> &'static str {
    if ascii { "..." } else { "…" }
}

impl From<&str> for Line {
    fn from(text: &str) -> Self {
        Self::styled(Style::Plain, text)
    }
}

impl From<String> for Line {
    fn from(text: String) -> Self {
        Self::styled(Style::Plain, text)
    }
}

impl FromIterator<Piece> for Line {
    fn from_iter<I: IntoIterator<Item = Piece>>(pieces: I) -> Self {
        let pieces = pieces.into_iter().collect();
        Self { pieces }
    }
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.pieces.iter().try_for_each(|it| f.write_str(&it.text))
    }
}
