//! The objects of one table, in the order of their keys.

use std::cmp::Ordering;
use std::ops::Bound::{self, Excluded, Included, Unbounded};

use imbl::GenericOrdMap;
use imbl::shared_ptr::RcK;

use crate::term::{Footprint, Value, compare, compare_exact};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Set,
    OrderedSet,
    Bag,
    DuplicateBag,
}

impl Kind {
    pub(super) const ALL: [Self; 4] = [Self::Set, Self::OrderedSet, Self::Bag, Self::DuplicateBag];

    pub fn name(self) -> &'static str {
        match self {
            Self::Set => "set",
            Self::OrderedSet => "ordered_set",
            Self::Bag => "bag",
            Self::DuplicateBag => "duplicate_bag",
        }
    }

    pub(super) fn is_bag(self) -> bool {
        matches!(self, Self::Bag | Self::DuplicateBag)
    }
}

/// Where an object is in its table. It stays a place to go on from when the object has gone.
#[derive(Clone)]
pub struct Place {
    pub(super) key: Value,
    tie: Tie,
}

#[derive(Clone, Copy)]
enum Tie {
    /// In an ordered set, where `1` and `1.0` are one key.
    ByValue,
    /// Orders the objects of one key.
    Serial(i32),
    /// Just to one side of the tuples of the key's size that share its first `fixed` elements.
    Edge { fixed: u32, side: Ordering },
}

impl Place {
    pub(super) fn new(key: Value, serial: Option<i32>) -> Self {
        let tie = serial.map_or(Tie::ByValue, Tie::Serial);
        Self { key, tie }
    }

    pub(super) fn serial(&self) -> i32 {
        match self.tie {
            Tie::Serial(serial) => serial,
            _ => 0,
        }
    }

    fn order_edge(&self, fixed: u32, side: Ordering, key: &Value) -> Ordering {
        match (self.key.as_tuple(), key.as_tuple()) {
            (Some(edge), Some(key)) if edge.len() == key.len() => {
                let pairs = edge.iter().zip(key).take(fixed as usize);
                let mut orders = pairs.map(|(left, right)| compare(left, right));
                orders.find(|order| order.is_ne()).unwrap_or(side)
            }
            _ => compare(&self.key, key),
        }
    }
}

impl Ord for Place {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.tie, other.tie) {
            (Tie::Serial(left), Tie::Serial(right)) => {
                compare_exact(&self.key, &other.key).then(left.cmp(&right))
            }
            (Tie::Edge { fixed, side }, _) => self.order_edge(fixed, side, &other.key),
            (_, Tie::Edge { .. }) => other.cmp(self).reverse(),
            _ => compare(&self.key, &other.key),
        }
    }
}

impl PartialOrd for Place {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Place {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Place {}

pub type Row<'r> = (&'r Place, &'r Value);

/// A stretch of a table.
pub(super) struct Span(pub Bound<Place>, pub Bound<Place>);

impl Span {
    pub(super) const ALL: Self = Self(Unbounded, Unbounded);

    /// In an ordered set, the keys of this tuple's size that share its first `fixed` elements.
    pub(super) fn of_prefix(key: &Value, fixed: u32) -> Self {
        let edge = |side| {
            let (key, tie) = (key.clone(), Tie::Edge { fixed, side });
            Included(Place { key, tie })
        };
        Self(edge(Ordering::Less), edge(Ordering::Greater))
    }

    /// What is left of it for a walk that has reached `place`.
    pub(super) fn beyond(self, place: &Place, backwards: bool) -> Option<Self> {
        let Self(mut near, mut far) = self;
        let mut ahead = Ordering::Greater;
        if backwards {
            (near, far, ahead) = (far, near, Ordering::Less);
        }
        if matches!(&far, Included(end) if end.cmp(place) != ahead) {
            return None;
        }
        if !matches!(&near, Included(start) if start.cmp(place) == ahead) {
            near = Excluded(place.clone());
        }
        Some(if backwards {
            Self(far, near)
        } else {
            Self(near, far)
        })
    }
}

/// Cloning is O(1), and changing a clone is O(log n).
#[derive(Clone, PartialEq)]
pub(super) struct Rows {
    pub kind: Kind,
    tree: GenericOrdMap<Place, Value, RcK>,
}

impl Rows {
    pub fn new(kind: Kind) -> Self {
        let tree = GenericOrdMap::new();
        Self { kind, tree }
    }

    pub fn len(&self) -> usize {
        self.tree.len()
    }

    /// The place of a key's object in a set.
    pub fn place(&self, key: &Value) -> Place {
        self.place_among_equals(key, 0)
    }

    fn place_among_equals(&self, key: &Value, serial: i32) -> Place {
        Place::new(
            key.clone(),
            (self.kind != Kind::OrderedSet).then_some(serial),
        )
    }

    pub fn span_of(&self, key: &Value) -> Span {
        let end = |serial| Included(self.place_among_equals(key, serial));
        Span(end(i32::MIN), end(i32::MAX))
    }

    pub fn within(&self, span: Span) -> impl DoubleEndedIterator<Item = Row<'_>> {
        self.tree.range((span.0, span.1))
    }

    pub fn of_key(&self, key: &Value) -> impl DoubleEndedIterator<Item = Row<'_>> {
        // A range costs two descents.
        let (one, many) = match self.kind.is_bag() {
            true => (None, Some(self.within(self.span_of(key)))),
            false => (self.tree.get_key_value(&self.place(key)), None),
        };
        one.into_iter().chain(many.into_iter().flatten())
    }

    pub fn has(&self, key: &Value) -> bool {
        self.of_key(key).next().is_some()
    }

    /// The nearest object of another key.
    pub fn neighbour(&self, key: &Value, backwards: bool) -> Option<Row<'_>> {
        let edge = |serial| Excluded(self.place_among_equals(key, serial));
        match backwards {
            true => self.within(Span(Unbounded, edge(i32::MIN))).next_back(),
            false => self.within(Span(edge(i32::MAX), Unbounded)).next(),
        }
    }

    /// Where a new object goes; `None` if a bag has it already.
    pub fn place_for(&mut self, key: &Value, object: &Value) -> Option<Place> {
        if !self.kind.is_bag() {
            return Some(self.place(key));
        }
        if self.kind == Kind::Bag && self.of_key(key).any(|row| row.1 == object) {
            return None;
        }
        let serial = (self.of_key(key).next_back()).map(|row| row.0.serial().checked_add(1));
        match serial.unwrap_or(Some(0)) {
            Some(serial) => Some(self.place_among_equals(key, serial)),
            None => {
                self.renumber(key);
                self.place_for(key, object)
            }
        }
    }

    fn renumber(&mut self, key: &Value) {
        let places: Vec<_> = self.of_key(key).map(|row| row.0.clone()).collect();
        let objects: Vec<_> = places.iter().filter_map(|at| self.remove(at)).collect();
        for (serial, object) in (0..).zip(objects) {
            self.put(self.place_among_equals(key, serial), object);
        }
    }

    pub fn put(&mut self, place: Place, object: Value) -> Option<Value> {
        self.tree.insert(place, object)
    }

    pub fn remove(&mut self, place: &Place) -> Option<Value> {
        self.tree.remove(place)
    }

    pub fn add_to(&self, footprint: &mut Footprint) {
        // The tree's nodes are at least half full.
        footprint.add_bytes(2 * self.len() * size_of::<(Place, Value)>());
        footprint.add(self.tree.values());
    }
}
