//! Persistent maps, in key order.

use std::cmp::Ordering;

use imbl::GenericOrdMap;
use imbl::shared_ptr::RcK;

use super::dispose::dispose;
use super::{Value, compare_exact};

/// Cloning is O(1), and changing a clone is O(log n).
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Map(GenericOrdMap<Key, Value, RcK>);

impl Map {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn get(&self, key: &Value) -> Option<&Value> {
        self.0.get(&Key(key.clone()))
    }

    /// Returns the value that the key had.
    pub fn insert(&mut self, key: Value, value: Value) -> Option<Value> {
        self.0.insert(Key(key), value)
    }

    pub fn remove(&mut self, key: &Value) -> Option<Value> {
        self.0.remove(&Key(key.clone()))
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (&Value, &Value)> {
        self.0.iter().map(|(key, value)| (&key.0, value))
    }
}

/// Of equal keys the last wins.
impl FromIterator<(Value, Value)> for Map {
    fn from_iter<I: IntoIterator<Item = (Value, Value)>>(pairs: I) -> Self {
        let mut map = Self::default();
        for (key, value) in pairs {
            map.insert(key, value);
        }
        map
    }
}

impl Drop for Map {
    fn drop(&mut self) {
        dispose(std::mem::take(&mut self.0));
    }
}

#[derive(Clone, PartialEq, Eq)]
struct Key(Value);

impl Ord for Key {
    fn cmp(&self, other: &Self) -> Ordering {
        compare_exact(&self.0, &other.0)
    }
}

impl PartialOrd for Key {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
