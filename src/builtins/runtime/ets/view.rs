//! The tables as a user is shown them. Nothing here costs more than what it returns.

use std::ops::Bound::{Excluded, Included, Unbounded};

use smallvec::SmallVec;

use super::rows::{Kind, Place, Row, Rows, Span};
use super::tables::{Table, Tables};
use crate::term::{Atom, Value};

const MAX_SAMPLE: usize = 32;

/// What one write did to a table.
pub struct Change {
    /// It counts the run's writes, so a step wrote if the number differs from that before it.
    pub number: u64,
    pub table: u64,
    pub name: Atom,
    pub removed: Sample,
    pub added: Sample,
}

/// How many objects there were, and the first few.
#[derive(Default)]
pub struct Sample {
    pub count: usize,
    pub first: SmallVec<[Value; 1]>,
}

impl Change {
    pub(super) fn new(number: u64, table: &Table) -> Self {
        Self {
            number,
            table: table.id,
            name: table.name,
            removed: Sample::default(),
            added: Sample::default(),
        }
    }
}

impl Sample {
    pub(super) fn note(&mut self, object: &Value) {
        self.count += 1;
        if self.first.len() < MAX_SAMPLE {
            self.first.push(object.clone());
        }
    }

    pub(super) fn note_all(&mut self, rows: &Rows) {
        self.count = rows.len();
        let objects = rows.within(Span::ALL).map(|row| row.1.clone());
        self.first = objects.take(MAX_SAMPLE).collect();
    }
}

impl Tables {
    /// From the oldest.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &Table> {
        self.by_id.values().map(|table| &**table)
    }

    pub fn last_change(&self) -> Option<&Change> {
        self.last_change.as_deref()
    }
}

impl Table {
    /// The number of its reference.
    pub fn id(&self) -> u64 {
        self.id
    }

    pub fn name(&self) -> Atom {
        self.name
    }

    pub fn owner(&self) -> u64 {
        self.owner
    }

    pub fn kind(&self) -> Kind {
        self.rows.kind
    }

    pub fn size(&self) -> usize {
        self.rows.len()
    }

    /// The rows from a place, or from the top. Reversed, they come from the bottom.
    pub fn rows_from(&self, place: Option<&Place>) -> impl DoubleEndedIterator<Item = Row<'_>> {
        let start = place.cloned().map_or(Unbounded, Included);
        self.rows.within(Span(start, Unbounded))
    }

    /// The rows above a place, from the nearest.
    pub fn rows_before(&self, place: &Place) -> impl Iterator<Item = Row<'_>> {
        let above = Span(Unbounded, Excluded(place.clone()));
        self.rows.within(above).rev()
    }

    /// Where an object of a [`Change`] is, or would be.
    pub fn place_of(&self, object: &Value) -> Option<Place> {
        let key = self.key_of(object).ok()?;
        let row = self.rows.of_key(key).find(|row| row.1 == object);
        Some(row.map_or_else(|| self.rows.place(key), |row| row.0.clone()))
    }
}
