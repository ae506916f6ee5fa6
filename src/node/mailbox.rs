//! The mailbox: what the present `receive` has passed over, the cursor, and the rest.

use std::rc::Rc;

use super::list::{List, Queue};
use super::{Death, Pid};
use crate::term::Value;

#[derive(Clone)]
pub struct Message {
    pub value: Value,
    pub sender: Pid,
    /// The step that sent it, or that started its timer.
    pub sent_at: u64,
    /// What an `'EXIT'` or a `'DOWN'` reports.
    pub death: Option<Rc<Death>>,
    pub is_priority: bool,
}

#[derive(Clone, Default)]
pub struct Mailbox {
    /// The latest first.
    passed: List<Message>,
    rest: Queue<Message>,
    /// Priority messages join at the next peek, so that the one being matched stays at the cursor.
    urgent: Queue<Message>,
    cursor: usize,
    len: usize,
}

impl Mailbox {
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// How many messages the present `receive` has passed over.
    pub fn cursor(&self) -> usize {
        self.cursor
    }

    pub fn has_unseen(&self) -> bool {
        self.cursor < self.len
    }

    /// In the order in which a new `receive` would see them.
    pub fn iter(&self) -> impl Iterator<Item = &Message> {
        let queued = || self.passed.reversed().chain(self.rest.iter());
        let priority = queued().take_while(|it| it.is_priority);
        let ordinary = queued().skip_while(|it| it.is_priority);
        priority.chain(self.urgent.iter()).chain(ordinary)
    }

    /// As [`Self::iter`] from the message at `first` on, at a cost that grows with its distance from the cursor.
    pub fn iter_from(&self, first: usize) -> Box<dyn Iterator<Item = &Message> + '_> {
        if self.urgent.first().is_some() {
            return Box::new(self.iter().skip(first));
        }
        let passed = self.passed.iter().take(self.cursor.saturating_sub(first));
        let rest = self.rest.iter().skip(first.saturating_sub(self.cursor));
        Box::new(Vec::from_iter(passed).into_iter().rev().chain(rest))
    }

    pub(super) fn join(&mut self, message: Message) {
        self.len += 1;
        match message.is_priority {
            true => self.urgent.push_back(message),
            false => self.rest.push_back(message),
        }
    }

    /// The message after the cursor.
    pub(super) fn peek(&mut self) -> Option<&Message> {
        if self.urgent.first().is_some() {
            self.rewind();
            while self.rest.first().is_some_and(|it| it.is_priority) {
                self.pass();
            }
            while let Some(message) = self.urgent.pop_front() {
                self.passed.push(message);
            }
            self.rewind();
        }
        self.rest.first()
    }

    /// Moves the cursor past a message, and says whether there was one.
    pub(super) fn pass(&mut self) -> bool {
        let Some(message) = self.rest.pop_front() else {
            return false;
        };
        self.passed.push(message);
        self.cursor += 1;
        true
    }

    /// Takes out the message after the cursor, which returns to the front.
    pub(super) fn remove(&mut self) -> Option<Message> {
        let message = self.rest.pop_front()?;
        self.len -= 1;
        self.rewind();
        Some(message)
    }

    /// Takes out the first message that is `unwanted`.
    pub(super) fn flush(&mut self, unwanted: impl Fn(&Value) -> bool) -> Option<Message> {
        self.rewind();
        while self.peek().is_some_and(|it| !unwanted(&it.value)) {
            self.pass();
        }
        let removed = self.remove();
        self.rewind();
        removed
    }

    pub(super) fn rewind(&mut self) {
        while let Some(message) = self.passed.pop() {
            self.rest.push_front(message);
        }
        self.cursor = 0;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn message(number: i64, is_priority: bool) -> Message {
        Message {
            value: number.into(),
            sender: Pid::MAIN,
            sent_at: 0,
            death: None,
            is_priority,
        }
    }

    fn numbers(mailbox: &Mailbox) -> Vec<i64> {
        mailbox.iter().filter_map(|it| it.value.as_int()).collect()
    }

    #[test]
    fn it_behaves_as_a_vector_with_a_cursor_and_leaves_its_clones_alone() {
        let mut random = fastrand::Rng::with_seed(1);
        let (mut mailbox, mut model, mut cursor) = (Mailbox::default(), Vec::new(), 0);
        for number in 0..2000 {
            let (snapshot, before) = (mailbox.clone(), model.clone());
            match random.u8(..6) {
                0 | 1 => {
                    mailbox.join(message(number, false));
                    model.push(number);
                }
                2..5 => cursor += usize::from(mailbox.pass()),
                _ if mailbox.remove().is_some() => drop(model.remove(std::mem::take(&mut cursor))),
                _ => assert_eq!(cursor, model.len()),
            }
            assert_eq!(
                (numbers(&mailbox), mailbox.cursor()),
                (model.clone(), cursor)
            );
            let first = random.usize(..=model.len());
            let window = mailbox.iter_from(first).filter_map(|it| it.value.as_int());
            assert_eq!(Vec::from_iter(window), model[first..]);
            let next = mailbox.peek().and_then(|it| it.value.as_int());
            assert_eq!(next, model.get(cursor).copied());
            assert_eq!(numbers(&snapshot), before);
        }
    }

    #[test]
    fn a_priority_message_goes_ahead_without_displacing_the_one_being_matched() {
        let mut mailbox = Mailbox::default();
        for (number, is_priority) in [(1, false), (2, true), (3, false)] {
            mailbox.join(message(number, is_priority));
        }
        assert_eq!(mailbox.peek().unwrap().value, Value::Int(2));
        mailbox.pass();
        mailbox.join(message(4, true));
        assert_eq!(numbers(&mailbox), [2, 4, 1, 3]);
        assert_eq!(mailbox.remove().unwrap().value, Value::Int(1));
        mailbox.peek();
        assert_eq!(numbers(&mailbox), [2, 4, 3]);
    }
}
