//! The names in scope, and what each function captures.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Resolved, Resolver};
use crate::machine::Name;
use crate::machine::code::{Binding, BindingId, Location, Reference};
use crate::suggest::nearest;
use crate::syntax::{Diagnostic, Span, ast};
use crate::term::Atom;

#[derive(Default)]
pub(super) struct Names {
    /// For each name its bindings, innermost last, each with the level of functions that it is in.
    visible: FxHashMap<Name, Vec<(usize, Reference)>>,
    /// The names bound, in order.
    log: Vec<Name>,
    innermost: Option<BindingId>,
    /// One for each function that is being resolved, outermost first.
    levels: Vec<Level>,
    /// `None` if a free name is an error.
    free: Option<Vec<(Name, Span)>>,
}

/// What a function, or the functions of a `letrec`, take from outside.
#[derive(Default)]
struct Level {
    captures: Vec<Location>,
    indices: FxHashMap<Location, u32>,
    free: Vec<(Name, Reference)>,
    seen: FxHashSet<Name>,
    outer_binding: Option<BindingId>,
}

#[derive(Clone, Copy)]
pub(super) struct Mark(usize, Option<BindingId>);

pub(super) struct Captures {
    pub locations: Rc<[Location]>,
    pub names: Rc<[(Name, Reference)]>,
}

impl Names {
    pub fn allow_free(&mut self, allowed: bool) {
        self.free = allowed.then(Vec::new);
    }

    pub fn free(&mut self) -> Vec<(Name, Span)> {
        self.free.take().unwrap_or_default()
    }

    pub fn innermost(&self) -> Option<BindingId> {
        self.innermost
    }

    pub fn mark(&self) -> Mark {
        Mark(self.log.len(), self.innermost)
    }

    pub fn forget_since(&mut self, Mark(bound, innermost): Mark) {
        for name in self.log.drain(bound..) {
            self.visible.get_mut(&name).and_then(Vec::pop);
        }
        self.innermost = innermost;
    }

    pub fn enter_function(&mut self) {
        self.levels.push(Level {
            outer_binding: self.innermost.take(),
            ..Level::default()
        });
    }

    pub fn leave_function(&mut self) -> Captures {
        let level = self.levels.pop().unwrap_or_default();
        self.innermost = level.outer_binding;
        Captures {
            locations: level.captures.into(),
            names: level.free.into(),
        }
    }

    fn look_up(&mut self, name: Name, span: Span) -> Option<Reference> {
        let (bound_at, mut reference) = match self.visible.get(&name).and_then(|all| all.last()) {
            Some(&innermost) => innermost,
            None => {
                // Free names are bound, as it were, in slots around the whole expression.
                let free = self.free.as_mut()?;
                let outside = (0, Reference::Stored(Location::Slot(free.len() as u32)));
                free.push((name, span));
                self.visible.entry(name).or_default().push(outside);
                outside
            }
        };
        for level in &mut self.levels[bound_at..] {
            reference = match reference {
                Reference::Stored(at) => Reference::Stored(level.capture(at)),
                Reference::Sibling(id, at) => Reference::Sibling(id, level.capture(at)),
                Reference::ModuleFunction(_) => break,
            };
            if level.seen.insert(name) {
                level.free.push((name, reference));
            }
        }
        Some(reference)
    }

    fn unbound(&self, name: Name, span: Span) -> Diagnostic {
        let (unbound, spelled) = (Diagnostic::new(span, name.unbound()), name.to_string());
        // Any short name is one slip from any other.
        let candidates = self.log.iter().rev().filter(|_| spelled.len() > 2);
        match nearest(&spelled, candidates, |other| other.to_string()) {
            Some(near) => unbound.with_hint(format!("did you mean {near}?")),
            None => unbound,
        }
    }
}

impl Level {
    fn capture(&mut self, outside: Location) -> Location {
        Location::Captured(*self.indices.entry(outside).or_insert_with(|| {
            self.captures.push(outside);
            self.captures.len() as u32 - 1
        }))
    }
}

impl Resolver<'_> {
    pub(super) fn look_up(&mut self, name: Name, span: Span) -> Resolved<Reference> {
        self.names
            .look_up(name, span)
            .ok_or_else(|| self.names.unbound(name, span))
    }

    pub(super) fn bind(&mut self, name: Name, reference: Reference) {
        let names = &mut self.names;
        names
            .visible
            .entry(name)
            .or_default()
            .push((names.levels.len(), reference));
        names.log.push(name);
        let id = BindingId(self.program.bindings.len() as u32);
        self.program.bindings.push(Binding {
            name,
            reference,
            outer: names.innermost.replace(id),
        });
    }

    pub(super) fn bind_slot(&mut self, variable: Atom, slot: u32) {
        self.bind(
            Name::Variable(variable),
            Reference::Stored(Location::Slot(slot)),
        );
    }

    /// Binds each variable to the next slot.
    pub(super) fn bind_all(&mut self, variables: &[ast::Variable]) -> Resolved<Box<[Atom]>> {
        check_distinct(
            variables
                .iter()
                .map(|it| (Name::Variable(it.name), it.span)),
        )?;
        for variable in variables {
            self.bind_slot(variable.name, self.height);
            self.height += 1;
        }
        Ok(variables.iter().map(|variable| variable.name).collect())
    }
}

/// Names that are bound together must differ, but for a lone `_`.
pub(super) fn check_distinct(names: impl ExactSizeIterator<Item = (Name, Span)>) -> Resolved<()> {
    if names.len() < 2 {
        return Ok(());
    }
    let mut seen = FxHashSet::default();
    for (name, span) in names.filter(|(name, _)| !seen.insert(*name)) {
        match name {
            Name::Variable(variable) if variable.text() == "_" => {}
            Name::Variable(_) => {
                return Err(Diagnostic::new(
                    span,
                    format!("the variable {name} is bound twice here"),
                )
                .with_hint("use two names; to require equal values, compare them in a guard"));
            }
            Name::Function(..) => {
                return Err(Diagnostic::new(
                    span,
                    format!("the function {name} is defined twice"),
                ));
            }
        }
    }
    Ok(())
}
