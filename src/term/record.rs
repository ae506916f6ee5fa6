//! Native records.

use std::rc::Rc;

use super::dispose::dispose;
use super::{Atom, Value};

/// What a record keeps of the definition that it was made from.
#[derive(Debug, PartialEq, Eq)]
pub struct RecordShape {
    pub module: Atom,
    pub name: Atom,
    pub exported: bool,
    /// In the order of their declaration.
    pub fields: Box<[Atom]>,
}

impl RecordShape {
    pub fn position(&self, field: Atom) -> Option<usize> {
        self.fields.iter().position(|&name| name == field)
    }

    /// What orders records before their values do.
    pub(super) fn rank(&self) -> impl Ord {
        let size = self.fields.len();
        (self.module, self.name, self.exported, size, &self.fields)
    }
}

#[derive(Clone)]
pub struct Record {
    pub shape: Rc<RecordShape>,
    /// One for each of the shape's fields.
    pub values: Box<[Value]>,
}

impl Record {
    pub fn get(&self, field: Atom) -> Option<&Value> {
        Some(&self.values[self.shape.position(field)?])
    }

    pub fn get_mut(&mut self, field: Atom) -> Option<&mut Value> {
        Some(&mut self.values[self.shape.position(field)?])
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (Atom, &Value)> {
        self.shape.fields.iter().copied().zip(&self.values)
    }
}

impl Drop for Record {
    fn drop(&mut self) {
        if self.values.iter().any(Value::is_compound) {
            dispose(std::mem::take(&mut self.values));
        }
    }
}
