//! Persistent maps, in key order.

use std::cmp::Ordering;
use std::mem::{replace, take};

use imbl::GenericOrdMap;
use imbl::shared_ptr::RcK;

use super::dispose::dispose;
use super::{Value, compare_exact};
use crate::interrupt;

/// Most maps are records of a few fields, and the smallest tree has room for this many.
const MAX_ROW: usize = 16;

/// Cloning is O(1), and changing a clone is O(log n).
#[derive(Clone, Default)]
pub struct Map(Pairs);

#[derive(Clone)]
enum Pairs {
    /// Sorted, and at most `MAX_ROW`.
    Row(Vec<(Value, Value)>),
    Tree(GenericOrdMap<Key, Value, RcK>),
}

impl Default for Pairs {
    fn default() -> Self {
        Self::Row(Vec::new())
    }
}

impl Map {
    pub fn len(&self) -> usize {
        match &self.0 {
            Pairs::Row(row) => row.len(),
            Pairs::Tree(tree) => tree.len(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn get(&self, key: &Value) -> Option<&Value> {
        match &self.0 {
            // Telling atoms apart is much cheaper than ordering them.
            Pairs::Row(row) => row.iter().find(|pair| pair.0 == *key).map(|pair| &pair.1),
            Pairs::Tree(tree) => tree.get(&Key(key.clone())),
        }
    }

    /// Returns the value that the key had.
    pub fn insert(&mut self, key: Value, value: Value) -> Option<Value> {
        let row = match &mut self.0 {
            Pairs::Row(row) => row,
            Pairs::Tree(tree) => return tree.insert(Key(key), value),
        };
        match row.binary_search_by(|pair| compare_exact(&pair.0, &key)) {
            Ok(index) => return Some(replace(&mut row[index].1, value)),
            Err(index) if row.len() < MAX_ROW => {
                row.reserve_exact(1);
                row.insert(index, (key, value));
            }
            Err(_) => {
                let pairs = row.drain(..).chain([(key, value)]);
                self.0 = Pairs::Tree(pairs.map(|(key, value)| (Key(key), value)).collect());
            }
        }
        None
    }

    pub fn remove(&mut self, key: &Value) -> Option<Value> {
        match &mut self.0 {
            Pairs::Row(row) => {
                let index = row.iter().position(|pair| pair.0 == *key)?;
                Some(row.remove(index).1)
            }
            Pairs::Tree(tree) => tree.remove(&Key(key.clone())),
        }
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (&Value, &Value)> {
        // A walk through nested maps holds an iterator for each, and a tree's is large.
        let (row, tree) = match &self.0 {
            Pairs::Row(row) => (&row[..], None),
            Pairs::Tree(tree) => (&[][..], Some(Box::new(tree.iter()))),
        };
        let in_row = row.iter().map(|(key, value)| (key, value));
        let in_tree = tree.into_iter().flatten().inspect(|_| interrupt::poll());
        in_row.chain(in_tree.map(|(key, value)| (&key.0, value)))
    }
}

impl PartialEq for Map {
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            // Trees skip the nodes that they share.
            (Pairs::Tree(left), Pairs::Tree(right)) => left == right,
            _ => self.iter().eq(other.iter()),
        }
    }
}

impl Eq for Map {}

/// Of equal keys the last wins.
impl FromIterator<(Value, Value)> for Map {
    fn from_iter<I: IntoIterator<Item = (Value, Value)>>(pairs: I) -> Self {
        let mut map = Self::default();
        for (key, value) in pairs {
            interrupt::poll();
            map.insert(key, value);
        }
        map
    }
}

impl Drop for Map {
    fn drop(&mut self) {
        dispose(take(&mut self.0));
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

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    #[test]
    fn small_and_large_maps_behave_alike() {
        let mut random = fastrand::Rng::with_seed(1);
        for keys in 1..50 {
            let (mut map, mut model) = (Map::default(), BTreeMap::new());
            for step in 0..200 {
                let (key, value) = (random.i64(0..keys), Value::Int(step));
                assert_eq!(map.get(&key.into()), model.get(&key));
                match random.bool() {
                    true => assert_eq!(map.remove(&key.into()), model.remove(&key)),
                    false => assert_eq!(
                        map.insert(key.into(), value.clone()),
                        model.insert(key, value)
                    ),
                }
                let pairs = || {
                    model
                        .iter()
                        .map(|(&key, value)| (Value::Int(key), value.clone()))
                };
                let owned = |(key, value): (&Value, &Value)| (key.clone(), value.clone());
                assert!(map.iter().rev().map(owned).eq(pairs().rev()));
                assert!(map == pairs().collect());
            }
        }
    }
}
