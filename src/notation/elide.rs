//! Which deferred parts get written: all if they fit the budget, else those whose turn comes first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::doc::Token;
use super::writer::{Deferred, Delay, Part, Turn, Writer};
use super::{Doc, Notation};

/// Gives up as soon as the budget is spent.
pub(super) fn in_full<'p>(notation: Notation<'p>, write: impl Fn(&mut Writer<'p>)) -> Option<Doc> {
    let mut doc = Doc::new();
    let mut room = notation.budget.unwrap_or(usize::MAX);
    let mut pending = parts(notation, room, false, write);
    pending.reverse();
    // Each waiting part will take a column, which bounds a descent that writes nothing on the way.
    let mut waiting = deferred_in(&pending);
    while let Some(part) = pending.pop() {
        match part {
            Part::Token(token) => {
                room = room.checked_sub(token.width())?;
                doc.push(token);
            }
            Part::Deferred(deferred) => {
                let inner = parts(notation, room, false, deferred.write);
                waiting = waiting + deferred_in(&inner) - 1;
                room.checked_sub(waiting)?;
                pending.extend(inner.into_iter().rev());
            }
        }
    }
    Some(doc)
}

fn deferred_in(parts: &[Part<'_>]) -> usize {
    let is_deferred = |part: &&Part<'_>| matches!(part, Part::Deferred(_));
    parts.iter().filter(is_deferred).count()
}

/// Opens parts in the order of their delays from the root, so that siblings share the budget.
pub(super) fn in_outline<'p>(notation: Notation<'p>, write: impl Fn(&mut Writer<'p>)) -> Doc {
    let budget = notation.budget.unwrap_or(usize::MAX);
    let root = parts(notation, budget, true, write);
    let mut used = width(&root);
    let mut tree = Tree::default();
    tree.nodes.push(Node::Open(Vec::new()));
    tree.open(0, 0, root);
    while let Some(Reverse((optional, time, index))) = tree.queue.pop() {
        let Node::Waiting(Deferred { stub, write, .. }) = tree.take(index) else {
            unreachable!("a part is queued once, while it waits");
        };
        let others = used - stub.width();
        let inner = parts(notation, budget.saturating_sub(others), !optional, write);
        let total = others + width(&inner);
        if !optional || total <= budget.max(used) {
            used = total;
            tree.open(index, time, inner);
        } else {
            tree.nodes[index] = Node::Open(vec![Item::Token(stub)]);
        }
    }
    tree.flatten()
}

fn parts<'p>(
    notation: Notation<'p>,
    room: usize,
    essential: bool,
    write: impl FnOnce(&mut Writer<'p>),
) -> Vec<Part<'p>> {
    let mut writer = Writer {
        notation,
        room,
        essential,
        parts: Vec::with_capacity(16),
    };
    write(&mut writer);
    writer.parts
}

fn width(parts: &[Part<'_>]) -> usize {
    let width = |part: &Part<'_>| match part {
        Part::Token(token) | Part::Deferred(Deferred { stub: token, .. }) => token.width(),
    };
    parts.iter().map(width).sum()
}

#[derive(Default)]
struct Tree<'p> {
    nodes: Vec<Node<'p>>,
    /// Whether a part may be elided, when its turn is, and its node.
    queue: BinaryHeap<Reverse<(bool, Delay, usize)>>,
}

enum Node<'p> {
    Waiting(Deferred<'p>),
    Open(Vec<Item>),
}

enum Item {
    Token(Token),
    Node(usize),
}

impl<'p> Tree<'p> {
    fn take(&mut self, index: usize) -> Node<'p> {
        std::mem::replace(&mut self.nodes[index], Node::Open(Vec::new()))
    }

    fn open(&mut self, index: usize, now: Delay, parts: Vec<Part<'p>>) {
        let item = |part| match part {
            Part::Token(token) => Item::Token(token),
            Part::Deferred(deferred) => {
                let child = self.nodes.len();
                self.queue.push(Reverse(match deferred.turn {
                    Turn::Essential(start) => (false, start, child),
                    Turn::After(delay) => (true, now + delay, child),
                }));
                self.nodes.push(Node::Waiting(deferred));
                Item::Node(child)
            }
        };
        let items = parts.into_iter().map(item).collect();
        self.nodes[index] = Node::Open(items);
    }

    fn flatten(mut self) -> Doc {
        let mut doc = Doc::new();
        let mut pending = vec![Item::Node(0)];
        while let Some(item) = pending.pop() {
            match item {
                Item::Token(token) => doc.push(token),
                Item::Node(index) => match self.take(index) {
                    Node::Open(items) => pending.extend(items.into_iter().rev()),
                    Node::Waiting(_) => unreachable!("every part has had its turn"),
                },
            }
        }
        doc
    }
}
