//! Which modules a run has called, and so which atoms exist for it.
//!
//! The table that interns atoms says nothing of that: it also holds those of `print`, of the run's
//! future, and of framestep itself.

use std::rc::Rc;
use std::sync::LazyLock;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::World;
use crate::release::Release;
use crate::term::{Atom, Fun, Value};

/// How many parts of a built-in's answer are searched for atoms. Those that it adds lie near the top.
const MAX_PARTS_NOTED: usize = 64;

/// The atoms that occur in some code.
type Vocabulary = Rc<FxHashSet<Atom>>;

#[derive(Clone, Default)]
pub struct Atoms {
    /// Those of the code that the user named, and of the modules that the run has called.
    of_code: Rc<Vec<Vocabulary>>,
    /// A bit for each module that the run has called.
    called: SmallVec<[u64; 2]>,
    made: imbl::GenericHashSet<Atom, FxBuildHasher, imbl::shared_ptr::RcK>,
}

impl Atoms {
    pub fn make(&mut self, text: &str) -> Atom {
        let atom = Atom::new(text);
        self.add(atom);
        atom
    }

    pub fn existing(&self, text: &str) -> Option<Atom> {
        let is_in_run = |atom: &Atom| {
            self.made.contains(atom) || self.of_code.iter().any(|code| code.contains(atom))
        };
        let in_run = Atom::existing(text).filter(is_in_run);
        in_run.or_else(|| is_booted(text).then(|| Atom::new(text)))
    }

    /// Of two steps of one run, in which atoms are only ever added.
    pub fn looks_like(&self, other: &Self) -> bool {
        self.made.len() == other.made.len() && self.called == other.called
    }

    fn add(&mut self, atom: Atom) {
        // Inserting would copy what a snapshot shares.
        if !self.made.contains(&atom) {
            self.made.insert(atom);
        }
    }
}

impl World {
    /// Whether the run has called the module that has this index in its program.
    #[inline]
    pub fn has_called(&self, module: usize) -> bool {
        let word = self.atoms.called.get(module / 64);
        word.is_some_and(|word| word >> (module % 64) & 1 == 1)
    }

    pub fn note_call(&mut self, module: usize) {
        let called = &mut self.atoms.called;
        called.resize(called.len().max(module / 64 + 1), 0);
        called[module / 64] |= 1 << (module % 64);
    }

    pub fn learn(&mut self, vocabulary: &Vocabulary) {
        let known = &mut self.atoms.of_code;
        if !known.iter().any(|it| Rc::ptr_eq(it, vocabulary)) {
            Rc::make_mut(known).push(vocabulary.clone());
        }
    }

    /// Makes the atoms of a value that comes from outside the program's code.
    pub fn note_atoms(&mut self, value: &Value) {
        each_atom(value, MAX_PARTS_NOTED, |atom| self.atoms.add(atom));
    }

    /// Adds the atoms of a literal to a set.
    pub fn atoms_in(literal: &Value, atoms: &mut FxHashSet<Atom>) {
        each_atom(literal, usize::MAX, |atom| _ = atoms.insert(atom));
    }
}

/// Looks at no more than so many of a value's parts.
fn each_atom(value: &Value, parts: usize, mut visit: impl FnMut(Atom)) {
    let mut pending = SmallVec::<[&Value; 16]>::from_iter([value]);
    for room in (0..parts).rev() {
        match pending.pop() {
            None => return,
            Some(Value::Atom(atom)) => visit(*atom),
            Some(Value::Cons(cell)) => pending.extend([&cell.tail, &cell.head]),
            Some(Value::Tuple(tuple)) => pending.extend(tuple.iter().take(room).rev()),
            Some(Value::Map(map)) => {
                pending.extend(map.iter().take(room).flat_map(<[_; 2]>::from));
            }
            Some(Value::Record(record)) => {
                let shape = &record.shape;
                [shape.module, shape.name]
                    .iter()
                    .chain(&shape.fields)
                    .copied()
                    .for_each(&mut visit);
                pending.extend(record.values.iter().take(room));
            }
            Some(Value::Fun(fun)) => {
                if let Fun::External(mfa) = &**fun {
                    visit(mfa.module);
                    visit(mfa.function);
                }
            }
            Some(_) => {}
        }
    }
}

/// Whether every booted system of the current release has it. `atoms/generate.escript` lists them.
fn is_booted(text: &str) -> bool {
    /// With a bit for each release that has it.
    static BOOTED: LazyLock<FxHashMap<String, u64>> = LazyLock::new(|| {
        let groups = include_str!("atoms/booted.jsonl").lines().flat_map(|line| {
            let (releases, atoms): (Vec<u32>, Vec<String>) =
                serde_json::from_str(line).expect("the list is generated");
            let releases: u64 = releases.iter().map(|release| 1 << release).sum();
            atoms.into_iter().map(move |atom| (atom, releases))
        });
        groups.collect()
    });
    let release = Release::current().number();
    BOOTED.get(text).is_some_and(|it| it >> release & 1 == 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn going_back_unmakes_an_atom() {
        let (before, text) = (Atoms::default(), "made in the future");
        let mut after = before.clone();
        let atom = after.make(text);
        assert_eq!(after.existing(text), Some(atom));
        assert_eq!(before.existing(text), None);
    }

    #[test]
    fn each_release_boots_with_its_own_atoms() {
        let has = |text| Atoms::default().existing(text).is_some();
        for release in Release::OLDEST.number()..=Release::NEWEST.number() {
            Release::nearest(release).make_current();
            assert_eq!(
                ["enoent", "shutdown", "", "EXIT", "=:="].map(has),
                [true; 5]
            );
            assert!(!has("xyzz"));
            assert_eq!(has("trace_session_create"), release >= 27);
        }
    }
}
