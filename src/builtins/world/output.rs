//! The text that a program prints.

use std::cell::{Ref, RefCell};
use std::rc::Rc;

/// What the program has printed: a prefix of a text that the snapshots of one run share.
#[derive(Clone, Default)]
pub struct Output {
    shared: Rc<RefCell<String>>,
    len: usize,
}

impl Output {
    pub fn text(&self) -> Ref<'_, str> {
        Ref::map(self.shared.borrow(), |text| &text[..self.len])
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
