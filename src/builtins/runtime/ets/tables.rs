//! All tables: who may use each, and what becomes of it when its owner ends.

use std::rc::Rc;

use imbl::shared_ptr::RcK;
use imbl::{GenericOrdMap, GenericOrdSet};

use super::rows::{Kind, Place, Rows, Span};
use super::view::Change;
use crate::builtins::Fault;
use crate::interrupt;
use crate::term::{Atom, Footprint, Map, Value};

/// Cloning is O(1).
#[derive(Clone, Default)]
pub struct Tables {
    /// By the number of their reference, so from the oldest.
    pub(super) by_id: GenericOrdMap<u64, Rc<Table>, RcK>,
    pub(super) by_name: GenericOrdMap<Atom, u64, RcK>,
    /// The pairs of a process and a table that it owns or has fixed, so that its end costs only those.
    ties: GenericOrdSet<(u64, u64), RcK>,
    /// The BEAM tells a deleted table from a reference that never was one.
    deleted: GenericOrdSet<u64, RcK>,
    /// Each compiled match specification's reference to its source, and the source to the reference.
    pub(super) specifications: Map,
    pub(super) last_change: Option<Rc<Change>>,
}

#[derive(Clone, PartialEq)]
pub struct Table {
    pub(super) id: u64,
    pub(super) name: Atom,
    pub(super) named: bool,
    pub(super) owner: u64,
    pub(super) heir: Option<Heir>,
    pub(super) protection: Protection,
    /// From 0.
    pub(super) key_index: usize,
    pub(super) tuning: Tuning,
    pub(super) fixation: Option<Fixation>,
    pub(super) rows: Rows,
}

#[derive(Clone, PartialEq)]
pub(super) struct Heir {
    pub pid: u64,
    /// Without it the heir is not told.
    pub gift: Option<Value>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Protection {
    Private,
    Protected,
    Public,
}

impl Protection {
    const NAMES: [(Self, &'static str); 3] = [
        (Self::Private, "private"),
        (Self::Protected, "protected"),
        (Self::Public, "public"),
    ];

    pub fn named(name: &str) -> Option<Self> {
        Some(Self::NAMES.iter().find(|row| row.1 == name)?.0)
    }

    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize].1
    }
}

/// The options that only `ets:info` shows.
#[derive(Clone, PartialEq)]
pub(super) struct Tuning {
    pub compressed: bool,
    pub read_concurrency: bool,
    pub write_concurrency: Value,
    pub decentralized_counters: bool,
}

#[derive(Clone, PartialEq)]
pub(super) struct Fixation {
    /// Monotonic, in nanoseconds.
    pub since: i64,
    /// Each process, with how often it has fixed the table.
    pub holders: Vec<(u64, i64)>,
    /// As keys, those deleted since. A traversal may still go on from them.
    pub deleted: Map,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Access {
    Info,
    Read,
    Write,
}

/// An `'ETS-TRANSFER'` message, to be sent.
pub struct Transfer {
    pub to: u64,
    pub message: Value,
}

impl Table {
    /// What the program calls it.
    pub(super) fn handle(&self) -> Value {
        match self.named {
            true => self.name.into(),
            false => Value::Ref(self.id),
        }
    }

    pub(super) fn is_ordered(&self) -> bool {
        self.rows.kind == Kind::OrderedSet
    }

    pub(super) fn key_of<'v>(&self, object: &'v Value) -> Result<&'v Value, Fault> {
        let key = object.as_tuple().and_then(|it| it.get(self.key_index));
        key.ok_or(Fault::BADARG)
    }

    pub(super) fn release(&mut self, pid: u64) {
        if let Some(fixation) = &mut self.fixation {
            fixation.holders.retain(|holder| holder.0 != pid);
        }
        self.fixation.take_if(|it| it.holders.is_empty());
    }
}

/// A table that is being written, and the record of it.
pub(super) struct Writer<'t> {
    table: &'t mut Table,
    change: &'t mut Change,
}

impl Writer<'_> {
    pub fn insert(&mut self, key: &Value, object: &Value) {
        if let Some(place) = self.table.rows.place_for(key, object) {
            self.put(place, object.clone());
        }
    }

    pub fn put(&mut self, place: Place, object: Value) {
        self.change.added.note(&object);
        if let Some(old) = self.table.rows.put(place, object) {
            self.change.removed.note(&old);
        }
    }

    pub fn remove(&mut self, place: &Place) {
        interrupt::poll();
        if let Some(old) = self.table.rows.remove(place) {
            self.change.removed.note(&old);
            if let Some(fixation) = &mut self.table.fixation {
                fixation.deleted.insert(place.key.clone(), Value::Nil);
            }
        }
    }

    pub fn clear(&mut self) {
        let empty = Rows::new(self.table.rows.kind);
        let rows = std::mem::replace(&mut self.table.rows, empty);
        self.change.removed.note_all(&rows);
        if let Some(fixation) = &mut self.table.fixation {
            for (place, _) in rows.within(Span::ALL) {
                fixation.deleted.insert(place.key.clone(), Value::Nil);
            }
        }
    }
}

impl Tables {
    /// The table that a name or a reference stands for; `None` if there is none by now.
    pub(super) fn find(&self, handle: &Value) -> Result<Option<&Table>, Fault> {
        let table = |id| self.by_id.get(id).map(|table| &**table);
        match handle {
            Value::Atom(name) => Ok(self.by_name.get(name).and_then(table)),
            Value::Ref(id) => match table(id) {
                None if !self.deleted.contains(id) => Err(Fault::because("type")),
                found => Ok(found),
            },
            _ => Err(Fault::because("type")),
        }
    }

    pub(super) fn open(&self, handle: &Value, pid: u64, access: Access) -> Result<&Table, Fault> {
        let table = self.find(handle)?.ok_or_else(|| Fault::because("id"))?;
        let allowed = match table.protection {
            Protection::Private => access == Access::Info,
            Protection::Protected => access != Access::Write,
            Protection::Public => true,
        };
        match allowed || table.owner == pid {
            true => Ok(table),
            false => Err(Fault::because("access")),
        }
    }

    pub(super) fn table_mut(&mut self, id: u64) -> &mut Table {
        Rc::make_mut(self.by_id.get_mut(&id).expect("the table was just opened"))
    }

    pub(super) fn write(&mut self, id: u64) -> Writer<'_> {
        let table = Rc::make_mut(self.by_id.get_mut(&id).expect("the table was just opened"));
        let number = self.last_change.as_ref().map_or(0, |it| it.number) + 1;
        let fresh = Change::new(number, table);
        match self.last_change.as_mut().and_then(Rc::get_mut) {
            Some(unshared) => *unshared = fresh,
            None => self.last_change = Some(Rc::new(fresh)),
        }
        let change = self.last_change.as_mut().and_then(Rc::get_mut);
        let change = change.expect("the record is new");
        Writer { table, change }
    }

    pub(super) fn add(&mut self, table: Table) {
        if table.named {
            self.by_name.insert(table.name, table.id);
        }
        self.tie(table.owner, table.id);
        self.by_id.insert(table.id, Rc::new(table));
    }

    pub(super) fn tie(&mut self, pid: u64, id: u64) {
        self.ties.insert((pid, id));
    }

    pub(super) fn delete(&mut self, id: u64) {
        self.table_mut(id).fixation = None;
        self.write(id).clear();
        if let Some(table) = self.by_id.remove(&id) {
            if table.named {
                self.by_name.remove(&table.name);
            }
            self.ties.remove(&(table.owner, id));
            self.deleted.insert(id);
        }
    }

    pub(super) fn hand_over(&mut self, id: u64, to: u64) {
        self.table_mut(id).owner = to;
        self.tie(to, id);
    }

    /// Deletes the tables of a process that has ended, or hands them to their heirs.
    pub fn process_ended(&mut self, pid: u64, is_alive: impl Fn(u64) -> bool) -> Vec<Transfer> {
        let ties: Vec<_> = (self.ties.range((pid, 0)..=(pid, u64::MAX)).copied()).collect();
        let mut transfers = Vec::new();
        for (_, id) in ties {
            self.ties.remove(&(pid, id));
            if !self.by_id.contains_key(&id) {
                continue;
            }
            let table = self.table_mut(id);
            table.release(pid);
            if table.owner != pid {
                continue;
            }
            match table.heir.clone() {
                Some(heir) if heir.pid != pid && is_alive(heir.pid) => {
                    transfers.extend(heir.gift.map(|gift| Transfer::of(table, heir.pid, gift)));
                    self.hand_over(id, heir.pid);
                }
                _ => self.delete(id),
            }
        }
        transfers
    }

    pub fn looks_like(&self, other: &Self) -> bool {
        self.by_id == other.by_id
    }

    pub fn add_to(&self, footprint: &mut Footprint) {
        // A clone, so that a table is remembered even if only shared nodes of the index hold it.
        for table in self.by_id.values().cloned() {
            if footprint.is_new(&table) {
                footprint.add_bytes(size_of::<Table>());
                table.rows.add_to(footprint);
            }
        }
        footprint.add_bytes(2 * self.deleted.len() * size_of::<u64>());
        footprint.add([&Value::from(self.specifications.clone())]);
    }
}

impl Transfer {
    pub(super) fn of(table: &Table, to: u64, gift: Value) -> Self {
        let (tag, from) = (Value::atom("ETS-TRANSFER"), Value::Pid(table.owner));
        let message = Value::tuple([tag, table.handle(), from, gift]);
        Self { to, message }
    }
}
