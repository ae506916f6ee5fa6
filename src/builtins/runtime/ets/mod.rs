//! `ets`. A table of any kind is a persistent tree, so hash tables too are in the order of their keys.

pub(super) mod info;
pub(super) mod lifecycle;
mod match_spec;
pub(super) mod objects;
mod rows;
pub(super) mod select;
mod tables;
pub(super) mod traversal;
pub(super) mod update;
#[allow(dead_code, reason = "for the pane of tables")]
mod view;

pub use tables::Tables;
use tables::{Access, Table};

use crate::builtins::{Fault, World};
use crate::term::Value;

fn end_of_table() -> Value {
    Value::atom("$end_of_table")
}

fn readable<'w>(handle: &Value, world: &'w World) -> Result<&'w Table, Fault> {
    world.tables.open(handle, world.process.pid, Access::Read)
}

fn writable<'w>(handle: &Value, world: &'w World) -> Result<&'w Table, Fault> {
    world.tables.open(handle, world.process.pid, Access::Write)
}
