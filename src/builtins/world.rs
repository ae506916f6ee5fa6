//! The state that built-ins change. It is part of a configuration, so going back undoes it.

use std::cell::{Ref, RefCell};
use std::rc::Rc;

use crate::term::Map;

/// Cloning is O(1).
#[derive(Clone, Default)]
pub struct World {
    pub output: Output,
    pub dictionary: Map,
    pub(super) persistent: Map,
}

impl World {
    /// Whether a program would go on in the same way in both. Output cannot be read, so is ignored.
    pub fn looks_like(&self, other: &Self) -> bool {
        self.dictionary == other.dictionary && self.persistent == other.persistent
    }
}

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
