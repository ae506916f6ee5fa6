//! A stack and a queue whose clones share their cells, and which cost nothing while empty.

use std::rc::Rc;

pub struct List<T>(Option<Rc<Cell<T>>>);

#[derive(Clone)]
struct Cell<T> {
    head: T,
    tail: List<T>,
}

impl<T: Clone> List<T> {
    pub fn first(&self) -> Option<&T> {
        Some(&self.0.as_ref()?.head)
    }

    pub fn push(&mut self, head: T) {
        let tail = Self(self.0.take());
        self.0 = Some(Rc::new(Cell { head, tail }));
    }

    pub fn pop(&mut self) -> Option<T> {
        let Cell { head, mut tail } = Rc::unwrap_or_clone(self.0.take()?);
        self.0 = tail.0.take();
        Some(head)
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> {
        std::iter::successors(self.0.as_deref(), |cell| cell.tail.0.as_deref())
            .map(|cell| &cell.head)
    }

    /// From the item that was pushed first.
    pub fn reversed(&self) -> impl Iterator<Item = &T> {
        // Only a reader that gets this far pays for the walk.
        let all = std::iter::once_with(|| self.iter().collect::<Vec<_>>());
        all.flat_map(|items| items.into_iter().rev())
    }
}

impl<T> Default for List<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T> Clone for List<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> Drop for List<T> {
    fn drop(&mut self) {
        while let Some(mut cell) = self.0.take().and_then(Rc::into_inner) {
            self.0 = cell.tail.0.take();
        }
    }
}

/// The first so many items of a queue can be read without walking its back.
const IN_SIGHT: usize = 64;

#[derive(Clone)]
pub struct Queue<T> {
    /// As long as the back, or else `IN_SIGHT` at least.
    front: List<T>,
    front_len: usize,
    /// The latest first.
    back: List<T>,
    back_len: usize,
}

impl<T: Clone> Queue<T> {
    pub fn first(&self) -> Option<&T> {
        self.front.first()
    }

    pub fn push_back(&mut self, item: T) {
        if self.front_len == 0 {
            return self.push_front(item);
        }
        self.back.push(item);
        self.back_len += 1;
        self.balance();
    }

    pub fn push_front(&mut self, item: T) {
        self.front.push(item);
        self.front_len += 1;
    }

    pub fn pop_front(&mut self) -> Option<T> {
        let first = self.front.pop()?;
        self.front_len -= 1;
        self.balance();
        Some(first)
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> {
        self.front.iter().chain(self.back.reversed())
    }

    fn balance(&mut self) {
        if self.front_len < self.back_len.min(IN_SIGHT) {
            let Self {
                mut front,
                mut back,
                ..
            } = std::mem::take(self);
            let front: Vec<_> = std::iter::from_fn(|| front.pop()).collect();
            let all = std::iter::from_fn(|| back.pop()).chain(front.into_iter().rev());
            all.for_each(|item| self.push_front(item));
        }
    }
}

impl<T> Default for Queue<T> {
    fn default() -> Self {
        Self {
            front: List::default(),
            front_len: 0,
            back: List::default(),
            back_len: 0,
        }
    }
}
