//! The atoms that occur in code, which exist for a run once it has called that code.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{OpenExpression, Program};
use crate::builtins::{RecordDefinition, World};
use crate::machine::code::{Expr, Pattern};
use crate::term::{Atom, FunId, Value};

type Vocabulary = Rc<FxHashSet<Atom>>;

/// Attributes that are for the compiler alone, and so bring no atom into a system.
const COMPILED_AWAY: [&str; 5] = ["spec", "type", "opaque", "callback", "record"];

#[derive(Default)]
pub(super) struct Vocabularies {
    of_modules: Vec<Vocabulary>,
    /// Of the modules that the user named, whose atoms exist from step 0.
    named: Vec<Vocabulary>,
    of_expressions: RefCell<FxHashMap<FunId, Vocabulary>>,
}

impl Program {
    /// Makes the module that was just added one that can be called. Its functions start at `first`.
    pub fn enrol(&mut self, first: usize, is_named: bool) {
        let index = self.modules.len() - 1;
        self.homes.resize(self.functions.len(), index as u32);
        let mut atoms = self.atoms_of(first..self.functions.len());
        let info = &self.modules[index].info;
        atoms.insert(info.name);
        for (key, value) in &info.attributes {
            if !COMPILED_AWAY.contains(&key.text()) {
                atoms.insert(*key);
                World::atoms_in(value, &mut atoms);
            }
        }
        for RecordDefinition { shape, defaults } in &info.records {
            atoms.extend(shape.fields.iter().chain([&shape.name]));
            (defaults.iter().flatten()).for_each(|value| World::atoms_in(value, &mut atoms));
        }
        let (atoms, all) = (Rc::new(atoms), &mut self.vocabularies);
        all.named.extend(is_named.then(|| atoms.clone()));
        all.of_modules.push(atoms);
    }

    pub(in crate::machine) fn vocabulary(&self, module: usize) -> &Vocabulary {
        &self.vocabularies.of_modules[module]
    }

    /// Adds the atoms that exist when an expression starts with these values.
    pub fn introduce(&self, mut world: World, e: &OpenExpression, values: &[Value]) -> World {
        let mut of_expressions = self.vocabularies.of_expressions.borrow_mut();
        let own = of_expressions.entry(e.function).or_insert_with(|| {
            let (first, text) = (e.function.0 as usize, self.function(e.function).text);
            let own = (self.functions[first..].iter()).take_while(|it| it.text == text);
            Rc::new(self.atoms_of(first..first + own.count()))
        });
        for vocabulary in self.vocabularies.named.iter().chain([&*own]) {
            world.learn(vocabulary);
        }
        values.iter().for_each(|value| world.note_atoms(value));
        world
    }

    /// Of all the functions of one module or expression, whose nodes lie together too.
    fn atoms_of(&self, functions: Range<usize>) -> FxHashSet<Atom> {
        let names = self.functions[functions.clone()].iter();
        let mut atoms: FxHashSet<_> = names
            .flat_map(|it| [it.info.name.module, it.info.name.function])
            .collect();
        let [start, end] = [functions.start, functions.end]
            .map(|bound| (self.nodes).partition_point(|node| (node.function.0 as usize) < bound));
        let mut patterns: Vec<&Pattern> = Vec::new();
        for node in &self.nodes[start..end] {
            if let Expr::Literal(value) = &node.expr {
                World::atoms_in(value, &mut atoms);
            }
            if let Expr::Record(record) = &node.expr {
                atoms.extend(&record.fields);
            }
            patterns.extend(node.expr.clauses().iter().flat_map(|it| &it.patterns));
        }
        for folded in (self.folded.iter()).filter(|it| (start..end).contains(&it.root.index())) {
            World::atoms_in(&folded.data.value, &mut atoms);
        }
        while let Some(pattern) = patterns.pop() {
            match pattern {
                Pattern::Literal(value) => World::atoms_in(value, &mut atoms),
                Pattern::Alias(_, inner) => patterns.push(inner),
                Pattern::Tuple(items) => patterns.extend(items),
                Pattern::List(items, tail) => patterns.extend(items.iter().chain([&**tail])),
                Pattern::Map(pairs) => patterns.extend(pairs.iter().map(|(_, value)| value)),
                Pattern::Record(_, fields) => {
                    atoms.extend(fields.iter().map(|&(field, _)| field));
                    patterns.extend(fields.iter().map(|(_, value)| value));
                }
                _ => {}
            }
        }
        atoms
    }
}
