//! The delayed substitution: reading the values of names from an activation.

use rustc_hash::FxHashSet;

use super::code::{FunctionKind, Location, Reference};
use super::{ExprId, Name, Program};
use crate::term::{Closure, Fun, FunId, Value};

/// The slots of one call of a function.
#[derive(Clone, Copy)]
pub struct Activation<'m>(pub(super) &'m [Value]);

impl<'m> Activation<'m> {
    pub fn slots(self) -> &'m [Value] {
        self.0
    }

    /// What the running closure captured.
    #[inline]
    pub fn captured(self) -> &'m [Value] {
        as_closure(&self.0[0]).map_or(&[], |closure| &closure.captured)
    }

    #[inline]
    pub fn at(self, location: Location) -> &'m Value {
        match location {
            Location::Slot(slot) => &self.0[slot as usize],
            Location::Captured(index) => &self.captured()[index as usize],
        }
    }

    #[inline]
    pub fn value_of(self, program: &Program, reference: Reference) -> Value {
        match reference {
            Reference::Stored(location) => self.at(location).clone(),
            Reference::Sibling(id, location) => program.sibling(id, self.at(location)),
            Reference::ModuleFunction(id) => program.module_closure(id),
        }
    }

    /// The closure that a function becomes here.
    pub(super) fn close(self, program: &Program, id: FunId) -> Value {
        let function = program.function(id);
        function.closure(
            function
                .captures
                .iter()
                .map(|&at| self.at(at).clone())
                .collect(),
        )
    }

    /// The names that can be read at `e`, innermost first. A closure keeps only those that it uses.
    pub fn bindings(self, program: &Program, e: ExprId) -> impl Iterator<Item = (Name, Value)> {
        let mut seen = FxHashSet::default();
        names_in_scope(program, e)
            .filter(move |(name, _)| seen.insert(*name))
            .map(move |(name, reference)| (name, self.value_of(program, reference)))
    }

    /// The value at `e` of the innermost name that is `wanted`.
    pub fn find(
        self,
        program: &Program,
        e: ExprId,
        wanted: impl Fn(Name) -> bool,
    ) -> Option<Value> {
        let (_, reference) = names_in_scope(program, e).find(|(name, _)| wanted(*name))?;
        Some(self.value_of(program, reference))
    }
}

fn names_in_scope(program: &Program, e: ExprId) -> impl Iterator<Item = (Name, Reference)> {
    let node = program.node(e);
    let binding = |id: Option<_>| id.map(|id| program.binding(id));
    std::iter::successors(binding(node.scope), move |inner| binding(inner.outer))
        .map(|binding| (binding.name, binding.reference))
        .chain(program.function(node.function).free.iter().copied())
}

#[inline]
pub(super) fn as_closure(value: &Value) -> Option<&Closure> {
    match value {
        Value::Fun(fun) => match &**fun {
            Fun::Closure(closure) => Some(closure),
            Fun::External(_) => None,
        },
        _ => None,
    }
}

impl Program {
    /// The closure of a `letrec` function, given that of any function of its group.
    pub fn sibling(&self, id: FunId, of_group: &Value) -> Value {
        match as_closure(of_group) {
            Some(closure) if closure.info.id != id => {
                self.function(id).closure(closure.captured.clone())
            }
            _ => of_group.clone(),
        }
    }

    pub fn module_closure(&self, id: FunId) -> Value {
        match &self.function(id).kind {
            FunctionKind::Module(closure) => closure.clone(),
            _ => unreachable!("only a module's functions are referred to in this way"),
        }
    }
}
