//! What a phrase writes: its own words now, and each part that may be large only when asked.

use std::borrow::Cow;
use std::iter::Peekable;

use super::doc::{Break, Token};
use super::line::ellipsis;
use super::{Dialect, Notation, Style, text};

/// How long a part waits for its share of the budget, after the phrase that holds it got its own.
pub(super) type Delay = usize;

/// For what a phrase makes little sense without.
pub(super) const AT_ONCE: Delay = 0;
/// For the rest of a sequence.
pub(super) const NEXT: Delay = 1;
/// For what is one level further in.
pub(super) const NESTED: Delay = 3;

pub(super) struct Writer<'p> {
    pub notation: Notation<'p>,
    /// The columns that the budget has left. Nothing need look at more of a value than fills them.
    pub room: usize,
    /// Whether these words are shown even beyond the budget, so that they should be few.
    pub essential: bool,
    pub parts: Vec<Part<'p>>,
}

pub(super) enum Part<'p> {
    Token(Token),
    Deferred(Deferred<'p>),
}

pub(super) struct Deferred<'p> {
    pub turn: Turn,
    /// What is shown if it is never written.
    pub stub: Token,
    pub write: Box<dyn FnOnce(&mut Writer<'p>) + 'p>,
}

#[derive(Clone, Copy)]
pub(super) enum Turn {
    /// It is always written, and its parts wait from this time on.
    Essential(Delay),
    After(Delay),
}

impl<'p> Writer<'p> {
    pub fn is_source(&self) -> bool {
        self.notation.dialect == Dialect::Source
    }

    pub fn is_erlang(&self) -> bool {
        self.notation.dialect == Dialect::Erlang
    }

    pub fn token(&mut self, token: Token) {
        self.parts.push(Part::Token(token));
    }

    pub fn text(&mut self, style: Style, text: impl Into<Cow<'static, str>>) {
        let mut text = text.into();
        // Only what was made at run time can come from the user.
        if let Cow::Owned(made) = &text
            && let Cow::Owned(escaped) = text::visible(made)
        {
            text = escaped.into();
        }
        if self.notation.ascii && !text.is_ascii() {
            text = style.ascii(&text).into_owned().into();
        }
        self.token(Token::Text(text, style));
    }

    pub fn punctuation(&mut self, text: &'static str) {
        self.text(Style::Punctuation, text);
    }

    /// Spaces around the word stay plain.
    pub fn keyword(&mut self, text: &'static str) {
        if text.starts_with(' ') {
            self.text(Style::Plain, " ");
        }
        self.text(Style::Keyword, text.trim_ascii());
        if text.ends_with(' ') {
            self.text(Style::Plain, " ");
        }
    }

    pub fn gap(&mut self, gap: Break) {
        self.token(Token::Break(gap));
    }

    pub fn comma(&mut self) {
        self.punctuation(",");
        self.gap(Break::FILL);
    }

    pub fn group(&mut self, indent: usize, write: impl FnOnce(&mut Self)) {
        self.token(Token::Begin(indent));
        write(self);
        self.token(Token::End);
    }

    pub fn brackets(&mut self, [open, close]: [&'static str; 2], write: impl FnOnce(&mut Self)) {
        self.punctuation(open);
        self.group(0, write);
        self.punctuation(close);
    }

    /// Parentheses after a head that may be long, so that their contents may start a line.
    pub fn arguments(&mut self, write: impl FnOnce(&mut Self)) {
        self.punctuation("(");
        self.gap(Break::FILL.tight().indented());
        self.group(0, write);
        self.punctuation(")");
    }

    pub fn focused(&mut self, write: impl FnOnce(&mut Self)) {
        self.token(Token::Focus(true));
        write(self);
        self.token(Token::Focus(false));
    }

    pub fn defer(&mut self, delay: Delay, write: impl FnOnce(&mut Self) + 'p) {
        self.defer_as(ellipsis(self.notation.ascii), Turn::After(delay), write);
    }

    pub fn defer_as(
        &mut self,
        stub: impl Into<Cow<'static, str>>,
        turn: Turn,
        write: impl FnOnce(&mut Self) + 'p,
    ) {
        self.parts.push(Part::Deferred(Deferred {
            turn,
            stub: Token::Text(stub.into(), Style::Elision),
            write: Box::new(write),
        }));
    }

    /// A part that is never elided, though its own parts may be.
    pub fn insist(&mut self, start: Delay, write: impl FnOnce(&mut Self) + 'p) {
        self.defer_as("", Turn::Essential(start), write);
    }

    /// A few words that stand or fall with their phrase, unless that is essential.
    pub fn small(&mut self, write: impl FnOnce(&mut Self) + 'p) {
        if self.essential {
            self.defer(AT_ONCE, write);
        } else {
            write(self);
        }
    }

    /// `a, b, …`
    pub fn commas<I: Iterator + 'p>(&mut self, items: I, write: impl Fn(&mut Self, I::Item) + 'p) {
        self.sequence(NESTED, items.peekable(), Self::comma, write);
    }

    pub fn sequence<I: Iterator + 'p>(
        &mut self,
        delay: Delay,
        mut items: Peekable<I>,
        separate: fn(&mut Self),
        write: impl Fn(&mut Self, I::Item) + 'p,
    ) {
        let Some(item) = items.next() else { return };
        self.defer(delay, move |out| {
            write(out, item);
            if items.peek().is_some() {
                separate(out);
                out.sequence(NEXT, items, separate, write);
            }
        });
    }

    /// `…, y, z`, from items that come last to first.
    pub fn commas_backwards<I: Iterator + 'p>(
        &mut self,
        mut items: Peekable<I>,
        write: impl Fn(&mut Self, I::Item) + Clone + 'p,
    ) {
        let Some(item) = items.next() else { return };
        self.defer(NEXT, move |out| {
            if items.peek().is_some() {
                out.commas_backwards(items, write.clone());
                out.comma();
            }
            write(out, item);
        });
    }
}
