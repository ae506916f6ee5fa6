//! Which atoms a program may see as existing.
//!
//! The atom table only grows, so after going back it holds atoms from the program's future.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::term::{Atom, Map, Value};

#[derive(Clone, Default)]
pub struct Atoms {
    /// The texts that the run, at any step, found to be no atom.
    missed: Rc<RefCell<FxHashSet<String>>>,
    /// As keys, those of them that it has made by this step.
    made: Map,
}

impl Atoms {
    pub fn make(&mut self, text: &str) -> Atom {
        let atom = Atom::new(text);
        if self.missed.borrow().contains(text) {
            self.made.insert(atom.into(), Value::Nil);
        }
        atom
    }

    pub fn existing(&self, text: &str) -> Option<Atom> {
        let mut missed = self.missed.borrow_mut();
        let Some(atom) = Atom::existing(text) else {
            missed.insert(text.to_owned());
            return None;
        };
        (!missed.contains(text) || self.made.get(&atom.into()).is_some()).then_some(atom)
    }

    pub fn looks_like(&self, other: &Self) -> bool {
        self.made == other.made
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn going_back_unmakes_an_atom() {
        let (before, text) = (Atoms::default(), "made in the future");
        assert_eq!(before.existing(text), None);
        let mut after = before.clone();
        let atom = after.make(text);
        assert_eq!(after.existing(text), Some(atom));
        assert_eq!(before.existing(text), None);
    }
}
