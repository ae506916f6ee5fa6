//! The substitution that is owed to an expression: which of its names have values, and what those are.

use std::rc::Rc;

use crate::machine::Activation;
use crate::machine::code::{Function, Location, Node};
use crate::term::Value;

#[derive(Clone)]
pub(super) struct Scope<'p> {
    /// A name in a later slot is bound inside what is being shown.
    slots: &'p [Value],
    captured: Captured<'p>,
}

#[derive(Clone)]
enum Captured<'p> {
    Values(&'p [Value]),
    /// A `fun` that is no closure yet will capture these places of the scope around it.
    Later(&'p [Location], Rc<Scope<'p>>),
}

impl<'p> Scope<'p> {
    pub const EMPTY: Self = Self::of_closure(&[]);

    /// What is bound outside `node`.
    pub fn at(node: &Node, activation: Activation<'p>) -> Self {
        let slots = activation.slots();
        Self {
            slots: &slots[..slots.len().min(node.height as usize)],
            captured: Captured::Values(activation.captured()),
        }
    }

    /// For a closure's body, in which its parameters and its recursive functions are still names.
    pub const fn of_closure(captured: &'p [Value]) -> Self {
        Self {
            slots: &[],
            captured: Captured::Values(captured),
        }
    }

    /// For the body of a function that is defined in this scope.
    pub fn inside(&self, function: &'p Function) -> Self {
        Self {
            slots: &[],
            captured: Captured::Later(&function.captures, Rc::new(self.clone())),
        }
    }

    pub fn get(&self, mut location: Location) -> Option<&'p Value> {
        let mut scope = self;
        loop {
            (location, scope) = match (location, &scope.captured) {
                (Location::Slot(slot), _) => return scope.slots.get(slot as usize),
                (Location::Captured(index), Captured::Values(values)) => {
                    return values.get(index as usize);
                }
                (Location::Captured(index), Captured::Later(locations, outer)) => {
                    (locations[index as usize], &**outer)
                }
            };
        }
    }
}
