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

#[derive(Clone)]
pub struct Queue<T> {
    /// Empty only if the whole queue is.
    front: List<T>,
    /// The latest first.
    back: List<T>,
}

impl<T: Clone> Queue<T> {
    pub fn first(&self) -> Option<&T> {
        self.front.first()
    }

    pub fn push_back(&mut self, item: T) {
        match self.first() {
            None => self.front.push(item),
            Some(_) => self.back.push(item),
        }
    }

    pub fn push_front(&mut self, item: T) {
        self.front.push(item);
    }

    pub fn pop_front(&mut self) -> Option<T> {
        let first = self.front.pop();
        if self.first().is_none() {
            while let Some(item) = self.back.pop() {
                self.front.push(item);
            }
        }
        first
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> {
        self.front.iter().chain(self.back.reversed())
    }
}

impl<T> Default for Queue<T> {
    fn default() -> Self {
        Self {
            front: List::default(),
            back: List::default(),
        }
    }
}
