//! The text that a program prints.

use std::cell::{Ref, RefCell};
use std::ops::Range;
use std::rc::Rc;

use imbl::GenericVector;
use imbl::shared_ptr::RcK;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stream {
    Output,
    Error,
}

/// What the program has printed: a prefix of a text that the snapshots of one run share.
#[derive(Clone, Default)]
pub struct Output {
    shared: Rc<RefCell<String>>,
    len: usize,
    /// The parts of the text that went to standard error, in order. `None` keeps cloning cheap.
    errors: Option<Rc<GenericVector<Range<usize>, RcK>>>,
}

impl Output {
    /// Both streams, as a terminal would show them.
    pub fn text(&self) -> Ref<'_, str> {
        Ref::map(self.shared.borrow(), |text| &text[..self.len])
    }

    /// What went to standard output.
    pub fn standard_text(&self) -> String {
        let text = self.text();
        let pieces = self.pieces_from(0).into_iter();
        let standard = pieces.filter(|(stream, _)| *stream == Stream::Output);
        standard.map(|(_, range)| &text[range]).collect()
    }

    /// Where each piece of the text went, from the byte `start` on.
    pub fn pieces_from(&self, start: usize) -> Vec<(Stream, Range<usize>)> {
        let (mut pieces, mut end) = (Vec::new(), self.len);
        let errors = self.errors.iter().flat_map(|errors| errors.iter().rev());
        for error in errors.take_while(|error| error.end > start) {
            pieces.push((Stream::Output, error.end..end));
            end = error.start.max(start);
            pieces.push((Stream::Error, end..error.end));
        }
        pieces.push((Stream::Output, start..end));
        pieces.retain(|(_, range)| !range.is_empty());
        pieces.reverse();
        pieces
    }

    /// Marks what has been written since the byte `start` as standard error's.
    pub fn mark_as_error(&mut self, start: usize) {
        Rc::make_mut(self.errors.get_or_insert_default()).push_back(start..self.len);
    }

    pub fn write(&mut self, piece: &str) {
        let replayed = self.shared.borrow()[self.len..].starts_with(piece);
        if !replayed {
            if self.shared.borrow().len() > self.len {
                let own = self.text().to_owned();
                self.shared = Rc::new(RefCell::new(own));
            }
            self.shared.borrow_mut().push_str(piece);
        }
        self.len += piece.len();
    }
}
