//! The grammar of constants, by hand.

use pest::Parser as _;

use super::super::{Parser, Rule, segment};
use crate::memory;
use crate::syntax::ast::{Expr, ExprKind, Place};
use crate::syntax::data::{Data, Form, Piece};
use crate::syntax::scan::skip_space;
use crate::syntax::{Span, tree};
use crate::term::segment::Format;

/// A wider segment could make the constant far larger than its text.
const MAX_SEGMENT_BITS: usize = 1024;

/// The constant at `start`, which has at most so many pieces.
pub fn constant(text: &str, start: usize, pieces: usize) -> Option<Data> {
    memory::reserve(pieces * size_of::<Piece>()).ok()?;
    let mut reader = Reader::new(text, start, 0);
    reader.data.pieces.reserve_exact(pieces);
    reader.finish().filter(|data| data.pieces.len() > 1)
}

struct Reader<'s> {
    text: &'s str,
    at: usize,
    depth: usize,
    data: Data,
    /// The latest unit, type and flags of a segment, as written and as read.
    options: Option<(&'s str, Format)>,
}

impl<'s> Reader<'s> {
    fn new(text: &'s str, at: usize, depth: usize) -> Self {
        Self {
            text,
            at,
            depth,
            data: Data::default(),
            options: None,
        }
    }

    fn finish(mut self) -> Option<Data> {
        self.term(0)?;
        let mut data = self.data;
        data.pieces.shrink_to_fit();
        data.text = self.text[data.span().range()].into();
        data.value = data.evaluate()?;
        Some(data)
    }

    fn rest(&mut self) -> &'s str {
        let rest = skip_space(&self.text[self.at..]);
        self.at = self.text.len() - rest.len();
        rest
    }

    fn accept(&mut self, symbol: &str) -> bool {
        let is_next = self.rest().starts_with(symbol);
        self.at += if is_next { symbol.len() } else { 0 };
        is_next
    }

    fn expect(&mut self, symbol: &str) -> Option<()> {
        self.accept(symbol).then_some(())
    }

    fn open(&mut self, form: Form, start: usize, held: u32) -> usize {
        self.data.pieces.push(Piece {
            form,
            span: Span::from(start..start),
            size: 1,
            held,
        });
        self.data.pieces.len() - 1
    }

    fn close(&mut self, index: usize) {
        let size = (self.data.pieces.len() - index) as u32;
        let piece = &mut self.data.pieces[index];
        (piece.size, piece.span.end) = (size, self.at as u32);
    }

    fn term(&mut self, held: u32) -> Option<()> {
        self.depth += 1;
        // Well within the limit, wherever the constant stands.
        (self.depth <= tree::MAX_NESTING / 10).then_some(())?;
        let rest = self.rest();
        let index = self.open(Form::Token, self.at, held);
        self.data.pieces[index].form = if self.accept("[") {
            self.list(index, held)?
        } else if self.accept("{") {
            self.row("}", held, 1, Self::term)?;
            Form::Tuple
        } else if self.accept("~{") {
            self.row("}~", held, 2, |this, held| {
                this.term(held)?;
                this.expect("=>")?;
                this.term(held + 1)
            })?;
            Form::Map
        } else if self.accept("#{") {
            let mut formats = Vec::new();
            self.row("}#", held, 2, |this, held| {
                formats.push(this.segment(held)?);
                Some(())
            })?;
            self.data.formats.insert(index, formats.into());
            Form::Binary
        } else {
            self.at += token_length(rest)?;
            Form::Token
        };
        self.close(index);
        self.depth -= 1;
        Some(())
    }

    /// Items of `width` pieces each, with commas between them.
    fn row(
        &mut self,
        closer: &str,
        mut held: u32,
        width: u32,
        mut item: impl FnMut(&mut Self, u32) -> Option<()>,
    ) -> Option<()> {
        if self.accept(closer) {
            return Some(());
        }
        loop {
            item(self, held)?;
            held += width;
            if !self.accept(",") {
                return self.expect(closer);
            }
        }
    }

    /// What follows the `[` of the piece `first`.
    fn list(&mut self, first: usize, held: u32) -> Option<Form> {
        if self.accept("]") {
            return Some(Form::Nil);
        }
        // The first cell after each `[`.
        let mut openers = vec![first as u32];
        loop {
            self.term(held + 1)?;
            if self.accept(",") {
                self.rest();
                self.open(Form::Cons, self.at, held);
            } else if !self.accept("|") {
                let nil = self.open(Form::Nil, self.at, held);
                self.data.pieces[nil].span.end += 1;
                break;
            } else if let Some(inside) = self.rest().strip_prefix('[')
                && !skip_space(inside).starts_with(']')
            {
                openers.push(self.open(Form::Cons, self.at, held) as u32);
                self.at += 1;
            } else {
                self.term(held)?;
                break;
            }
        }
        let mut end = self.data.pieces.len();
        self.data.pieces[first].form = Form::Cons;
        for opener in openers.into_iter().rev() {
            self.expect("]")?;
            let mut cell = opener as usize;
            while cell < end && self.data.pieces[cell].form == Form::Cons {
                self.close(cell);
                cell += 1 + self.data.pieces[cell + 1].size as usize;
            }
            end = opener as usize;
        }
        Some(Form::Cons)
    }

    fn segment(&mut self, held: u32) -> Option<Format> {
        self.expect("#<")?;
        self.term(held)?;
        self.expect(">(")?;
        let size = self.data.pieces.len();
        self.term(held + 1)?;
        let size = &self.text[self.data.pieces[size].span.range()];
        let format = self.options()?;
        let fits = |size: usize| size.saturating_mul(format.unit.into()) <= MAX_SEGMENT_BITS;
        (size.starts_with('\'') || size.parse().is_ok_and(fits)).then_some(format)
    }

    /// `, Unit, Type, Flags)`
    fn options(&mut self) -> Option<Format> {
        if let Some((written, format)) = self.options
            && self.accept(written)
        {
            return Some(format);
        }
        let start = self.text.len() - self.rest().len();
        let mut option = || {
            self.expect(",")?;
            let data = Self::new(self.text, self.at, self.depth).finish()?;
            self.at = data.span().end as usize;
            Some(Expr {
                kind: ExprKind::Literal(data.value),
                place: Place::default(),
            })
        };
        let format = segment::format(&option()?, &option()?, &option()?).ok()?;
        self.expect(")")?;
        self.options = Some((&self.text[start..self.at], format));
        Some(format)
    }
}

/// Of the number, character, atom or string that a text starts with.
fn token_length(text: &str) -> Option<usize> {
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    let rule = match text.as_bytes().get(digits)? {
        b'.' | b'#' => Rule::number,
        _ if digits > 0 => return Some(digits),
        b'\'' => Rule::atom,
        b'"' => Rule::string,
        b'$' => Rule::character,
        _ => Rule::number,
    };
    let token = Parser::parse(rule, text).ok()?.tokens().next_back()?;
    match token {
        pest::Token::End { pos, .. } => Some(pos.pos()),
        pest::Token::Start { .. } => None,
    }
}
