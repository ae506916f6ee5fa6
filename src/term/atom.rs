//! Interned atoms. As on the BEAM, an atom lives until the process ends.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

/// The BEAM's limit on the length of an atom.
pub const MAX_CHARACTERS: usize = 255;

/// One word, compared by address. The outer reference is unique for each text.
#[derive(Clone, Copy)]
pub struct Atom(&'static &'static str);

impl Atom {
    pub fn new(text: &str) -> Self {
        let mut table = table();
        if let Some(&atom) = table.get(text) {
            return atom;
        }
        let text: &'static str = String::leak(text.to_owned());
        let atom = Self(Box::leak(Box::new(text)));
        table.insert(text, atom);
        atom
    }

    /// The atom with this text, if one was ever made.
    pub fn existing(text: &str) -> Option<Self> {
        table().get(text).copied()
    }

    pub fn text(self) -> &'static str {
        self.0
    }
}

fn table() -> MutexGuard<'static, FxHashMap<&'static str, Atom>> {
    static TABLE: LazyLock<Mutex<FxHashMap<&'static str, Atom>>> =
        LazyLock::new(|| Mutex::new(KNOWN.iter().map(|&atom| (atom.text(), atom)).collect()));
    TABLE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Declares the atoms that hot paths need without a look-up.
macro_rules! known_atoms {
    ($($name:ident = $text:literal,)*) => {
        $(pub const $name: Atom = {
            static TEXT: &str = $text;
            Atom(&TEXT)
        };)*
        const KNOWN: &[Atom] = &[$($name),*];
    };
}

known_atoms! {
    ALL = "all",
    BADARG = "badarg",
    BADARITH = "badarith",
    ERLANG = "erlang",
    ERROR = "error",
    EXIT = "exit",
    FALSE = "false",
    OK = "ok",
    THROW = "throw",
    TRUE = "true",
    UNDEFINED = "undefined",
}

impl PartialEq for Atom {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Atom {}

impl Hash for Atom {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self.0, state);
    }
}

impl Ord for Atom {
    fn cmp(&self, other: &Self) -> Ordering {
        if self == other {
            return Ordering::Equal;
        }
        self.text().cmp(other.text())
    }
}

impl PartialOrd for Atom {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Debug for Atom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_texts_are_one_atom() {
        assert_eq!(Atom::new("true"), TRUE);
        assert_eq!(Atom::new("frame"), Atom::new("frame"));
        assert_ne!(Atom::new("frame"), Atom::new("stack"));
        assert_eq!(Atom::existing("an atom that nobody made"), None);
    }
}
