//! What lies outside a run: variables, files, input and the installation.
//!
//! Nothing here touches any of them. A built-in that lacks a fact halts with a [`Question`], and is
//! called again once the answer is in the [`Record`]. What a program changes goes to an overlay.

mod buffers;
mod changes;
mod contents;
mod environment;
mod handles;
mod names;
mod overlay;
mod paths;
mod record;
#[cfg(test)]
pub(super) mod signatures;

use std::rc::Rc;

use imbl::GenericOrdMap;
use imbl::shared_ptr::RcK;

pub use changes::{Deed, FileChange};
pub use record::{Fact, Kind, Name, Question, Record, Stat, User};

use self::overlay::Overlay;
use super::{Answer, Builtin, Fault, World, result};
use crate::term::{Footprint, Value};

type SharedMap<K, V> = GenericOrdMap<K, V, RcK>;

/// The module whose built-ins only the prelude calls.
const PRIVATE: &str = "framestep_outside";

pub(super) const FAMILIES: &[&[Builtin]] = &[
    buffers::BUILTINS,
    environment::BUILTINS,
    handles::BUILTINS,
    names::BUILTINS,
    paths::BUILTINS,
];

/// Cloning is O(1).
#[derive(Clone, Default)]
pub struct Outside {
    pub record: Rc<Record>,
    own: Rc<Own>,
}

/// The part that going back undoes.
#[derive(Clone, Default)]
struct Own {
    files: Overlay,
    handles: SharedMap<u64, handles::Handle>,
    buffers: SharedMap<u64, buffers::Buffer>,
    /// `None` for one that has been unset.
    variables: SharedMap<String, Option<String>>,
    code_path: Option<Value>,
    lines_read: usize,
}

impl Outside {
    fn own_mut(&mut self) -> &mut Own {
        Rc::make_mut(&mut self.own)
    }

    pub fn lines_read(&self) -> usize {
        self.own.lines_read
    }

    /// For work beside the run: what it reads is not the run's.
    pub(super) fn aside(&self) -> Self {
        Self {
            record: Rc::new(Record::beside(self.record.clone())),
            own: self.own.clone(),
        }
    }

    /// It may say no of two that are alike.
    pub(super) fn looks_like(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.own, &other.own)
    }

    pub(super) fn add_to(&self, footprint: &mut Footprint) {
        if footprint.is_new(&self.own) {
            self.own.files.add_to(footprint);
            (self.own.buffers.values()).for_each(|it| it.add_to(footprint));
        }
    }
}

/// Why an operation on files gives no value.
enum Failure {
    /// It gives `{error, Name}`.
    Posix(&'static str),
    Fault(Fault),
}

impl<T: Into<Fault>> From<T> for Failure {
    fn from(fault: T) -> Self {
        Self::Fault(fault.into())
    }
}

type Attempt<T = Value> = Result<T, Failure>;

fn unless(is_wrong: bool, error: &'static str) -> Attempt<()> {
    match is_wrong {
        true => Err(Failure::Posix(error)),
        false => Ok(()),
    }
}

fn answer(attempt: Attempt) -> Answer {
    match attempt {
        Ok(value) => Ok(value),
        Err(Failure::Posix(error)) => Ok(result::tagged("error", Value::atom(error))),
        Err(Failure::Fault(fault)) => Err(fault),
    }
}

/// The row of one of the native functions under `prim_file`.
macro_rules! nif {
    ($name:literal, $arity:literal, $run:expr) => {
        $crate::builtins::effect("prim_file", $name, $arity, |args, world| {
            let run: fn(&[Value], &mut World) -> Attempt = $run;
            $crate::builtins::outside::answer(run(args, world))
        })
    };
}
use nif;

/// The system time in seconds. Unlike a reading of the clock, it changes nothing.
fn now(world: &World) -> i64 {
    let clock = &world.clock;
    clock.at(clock.steps).saturating_add(clock.offset()) / 1_000_000_000
}
