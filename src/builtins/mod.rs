//! Natively implemented functions, a file for each family, found through one table.

mod amendments;
pub mod argument;
mod arithmetic;
mod atoms;
mod binaries;
mod binary_search;
mod comparison;
mod dictionary;
mod exceptions;
mod fault;
mod figures;
mod funs;
mod halting;
mod hash;
mod io;
mod iodata;
mod lists;
mod maps;
mod math;
mod modules;
mod number_reading;
mod number_writing;
pub mod otp;
pub mod outside;
mod persistent;
mod process;
mod records;
mod result;
mod runtime;
mod system;
#[cfg(test)]
mod tests;
mod time;
mod tuples;
mod type_tests;
mod unicode;
mod world;

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

pub use amendments::{Amended, amend};
pub use fault::{Class, Fault, Status};
pub use io::print_report;
pub use modules::is_described;
pub use process::{MAX_PROCESSES, NODE};
pub use world::{Clock, Running, STANDARD_ERROR, STANDARD_OUTPUT, Stream, World};

use crate::release::Change;
use crate::term::{Atom, Mfa, Value};

/// The prelude's module for the work that built-ins hand over.
pub const DELEGATES: &str = "framestep_prelude";

/// Before a module's name, it means the module as OTP wrote it, which no built-in hides.
pub const IN_OTP: &str = "otp:";

const FAMILIES: &[&[Builtin]] = &[
    arithmetic::BUILTINS,
    atoms::BUILTINS,
    binaries::BUILTINS,
    binary_search::BUILTINS,
    comparison::BUILTINS,
    dictionary::BUILTINS,
    exceptions::BUILTINS,
    figures::BUILTINS,
    funs::BUILTINS,
    halting::BUILTINS,
    hash::BUILTINS,
    io::BUILTINS,
    lists::BUILTINS,
    maps::BUILTINS,
    math::BUILTINS,
    modules::BUILTINS,
    number_reading::BUILTINS,
    number_writing::BUILTINS,
    persistent::BUILTINS,
    process::BUILTINS,
    records::BUILTINS,
    system::BUILTINS,
    time::BUILTINS,
    tuples::BUILTINS,
    type_tests::BUILTINS,
    unicode::BUILTINS,
];

pub struct Builtin {
    pub module: &'static str,
    pub function: &'static str,
    pub arity: usize,
    pub native: Native,
    /// The change that brought it, unless the oldest release has it.
    since: Option<Change>,
}

impl Builtin {
    const fn since(mut self, change: Change) -> Self {
        self.since = Some(change);
        self
    }

    fn is_in_release(&self) -> bool {
        self.since.is_none_or(Change::applies)
    }
}

pub type Answer = Result<Value, Fault>;

/// How a built-in is run. Each is given exactly as many arguments as its arity.
#[derive(Clone, Copy)]
pub enum Native {
    /// The answer depends on the arguments alone, so it may be computed ahead of its step, or twice.
    Pure(fn(&[Value]) -> Answer),
    /// It reads or changes the world. If it fails, it must leave the world as it was.
    Effect(fn(&[Value], &mut World) -> Answer),
    /// It asks about the module that its first argument names; `None` if there is no such module.
    Reflect(fn(&[Value], Option<&ModuleInfo>) -> Answer),
    /// `erlang:apply`, whose result is a function's body and so is the machine's to make.
    Apply,
}

/// What a program can learn about a loaded module.
#[derive(Debug)]
pub struct ModuleInfo {
    pub name: Atom,
    pub exports: Vec<(Atom, usize)>,
    pub attributes: Vec<(Atom, Value)>,
    pub records: Vec<RecordDefinition>,
}

/// A native record, as its module declares it.
#[derive(Debug)]
pub struct RecordDefinition {
    pub shape: std::rc::Rc<crate::term::RecordShape>,
    /// One for each field.
    pub defaults: Vec<Option<Value>>,
}

pub fn find(mfa: Mfa) -> Option<&'static Builtin> {
    static TABLE: LazyLock<FxHashMap<(&str, &str, usize), &Builtin>> = LazyLock::new(|| {
        of_any_release()
            .map(|builtin| ((builtin.module, builtin.function, builtin.arity), builtin))
            .collect()
    });
    TABLE
        .get(&(mfa.module.text(), mfa.function.text(), mfa.arity))
        .copied()
        .filter(|builtin| builtin.is_in_release())
}

/// The built-ins of the current release.
pub fn all() -> impl Iterator<Item = &'static Builtin> {
    of_any_release().filter(|builtin| builtin.is_in_release())
}

fn of_any_release() -> impl Iterator<Item = &'static Builtin> {
    [FAMILIES, runtime::FAMILIES, outside::FAMILIES]
        .into_iter()
        .flatten()
        .copied()
        .flatten()
}

const fn builtin(
    module: &'static str,
    function: &'static str,
    arity: usize,
    native: Native,
) -> Builtin {
    Builtin {
        module,
        function,
        arity,
        native,
        since: None,
    }
}

const fn pure(
    module: &'static str,
    function: &'static str,
    arity: usize,
    run: fn(&[Value]) -> Answer,
) -> Builtin {
    builtin(module, function, arity, Native::Pure(run))
}

const fn effect(
    module: &'static str,
    function: &'static str,
    arity: usize,
    run: fn(&[Value], &mut World) -> Answer,
) -> Builtin {
    builtin(module, function, arity, Native::Effect(run))
}
