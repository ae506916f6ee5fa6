//! Styled text with places where a line may break.

use std::borrow::Cow;
use std::fmt;

use super::{Line, Style, layout, text};

/// A flat stream of tokens, so that none of its operations recurses. `Display` gives it on one line.
///
/// All text is made visible on the way in, so it may be a user's.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Doc {
    pub(super) tokens: Vec<Token>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Text(Cow<'static, str>, Style),
    Break(Break),
    /// Lines that break inside the group start this far right of where the group does.
    Begin(usize),
    End,
    Focus(bool),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Break {
    pub when: When,
    /// What it is where the line goes on.
    pub blank: &'static str,
    /// Indentation beyond its group's.
    pub indent: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum When {
    GroupOverflows,
    NextOverflows,
    Always,
}

impl Break {
    pub const LINE: Self = Self {
        when: When::GroupOverflows,
        blank: " ",
        indent: 0,
    };
    pub const FILL: Self = Self {
        when: When::NextOverflows,
        ..Self::LINE
    };

    pub const fn indented(self) -> Self {
        Self { indent: 2, ..self }
    }

    /// With no space where the line goes on.
    pub const fn tight(self) -> Self {
        Self { blank: "", ..self }
    }
}

impl Token {
    /// Its width where no line breaks.
    pub fn width(&self) -> usize {
        match self {
            Self::Text(text, _) => text::width(text),
            Self::Break(gap) => gap.blank.len(),
            Self::Begin(_) | Self::End | Self::Focus(_) => 0,
        }
    }
}

impl Doc {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn styled(style: Style, text: impl AsRef<str>) -> Self {
        Self::new().text(style, text)
    }

    /// Adds text that is kept on one line if any line can hold it.
    pub fn text(self, style: Style, text: impl AsRef<str>) -> Self {
        let text = text::visible(text.as_ref()).into_owned();
        self.with(Token::Text(text.into(), style))
    }

    /// Adds prose, which wraps at each of its spaces.
    pub fn words(mut self, style: Style, prose: impl AsRef<str>) -> Self {
        for (index, word) in prose.as_ref().split(' ').enumerate() {
            if index > 0 {
                self = self.fill();
            }
            if !word.is_empty() {
                self = self.text(style, word);
            }
        }
        self
    }

    /// Adds a space, or a new line if its group does not fit on one.
    pub fn line(self) -> Self {
        self.with(Token::Break(Break::LINE))
    }

    /// Adds a space, or a new line if what follows up to the group's next break does not fit.
    pub fn fill(self) -> Self {
        self.with(Token::Break(Break::FILL))
    }

    /// Adds a new line, which is a space in the one-line form.
    pub fn newline(self) -> Self {
        self.with(Token::Break(Break {
            when: When::Always,
            ..Break::LINE
        }))
    }

    pub fn append(mut self, other: impl Into<Self>) -> Self {
        self.tokens.extend(other.into().tokens);
        self
    }

    /// Adds a group, whose further lines start `indent` columns right of where it starts.
    pub fn group(self, indent: usize, inner: impl Into<Self>) -> Self {
        self.with(Token::Begin(indent))
            .append(inner)
            .with(Token::End)
    }

    /// All of it in focus.
    pub fn focused(self) -> Self {
        Self::new()
            .with(Token::Focus(true))
            .append(self)
            .with(Token::Focus(false))
    }

    /// With the notation's symbols spelled in ASCII.
    pub fn ascii(mut self) -> Self {
        for token in &mut self.tokens {
            if let Token::Text(text, style) = token
                && !text.is_ascii()
            {
                *text = style.ascii(text).into_owned().into();
            }
        }
        self
    }

    pub fn is_empty(&self) -> bool {
        self.tokens.iter().all(|token| token.width() == 0)
    }

    /// On one line, however long.
    pub fn flat(&self) -> Line {
        layout::flat(&self.tokens)
    }

    /// At least one line, and none wider than `width` unless a single character is.
    pub fn layout(&self, width: usize) -> Vec<Line> {
        layout::lines(&self.tokens, width)
    }

    fn with(mut self, token: Token) -> Self {
        self.push(token);
        self
    }

    pub(super) fn push(&mut self, token: Token) {
        match (self.tokens.last_mut(), token) {
            // A long literal is read back in chunks, but wraps as a whole.
            (Some(Token::Text(start, before)), Token::Text(more, style))
                if *before == style && style != Style::Punctuation =>
            {
                start.to_mut().push_str(&more);
            }
            (_, token) => self.tokens.push(token),
        }
    }
}

/// Plain prose.
impl From<&str> for Doc {
    fn from(prose: &str) -> Self {
        Self::new().words(Style::Plain, prose)
    }
}

/// Plain prose.
impl From<String> for Doc {
    fn from(prose: String) -> Self {
        prose.as_str().into()
    }
}

impl From<Line> for Doc {
    fn from(line: Line) -> Self {
        line.pieces.into_iter().fold(Self::new(), |doc, piece| {
            let text = Self::styled(piece.style, piece.text);
            doc.append(if piece.focus { text.focused() } else { text })
        })
    }
}

impl FromIterator<Self> for Doc {
    fn from_iter<I: IntoIterator<Item = Self>>(docs: I) -> Self {
        docs.into_iter().fold(Self::new(), Self::append)
    }
}

impl fmt::Display for Doc {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.tokens.iter().try_for_each(|token| match token {
            Token::Text(text, _) => f.write_str(text),
            Token::Break(gap) => f.write_str(gap.blank),
            Token::Begin(_) | Token::End | Token::Focus(_) => Ok(()),
        })
    }
}
