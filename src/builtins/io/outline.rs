//! The text of a term on one line, with the extent of each subterm.

use std::ops::Range;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    /// Text that is never broken.
    Word,
    /// A bit string written as numbers.
    Bytes,
    List,
    ImproperList,
    Tuple,
    /// A tuple of an atom and something more.
    TaggedTuple,
    Map,
    /// A key and its value.
    Pair,
    /// A native record: its name, and then its fields.
    Record,
    /// A name and its value.
    Field,
}

pub struct Node {
    pub shape: Shape,
    /// Where it is in the text.
    pub span: Range<usize>,
    pub width: usize,
    /// The first node that is not inside this one.
    pub next: usize,
}

#[derive(Default)]
pub struct Outline {
    pub text: String,
    /// Each node comes before those inside it. The styles that never wrap keep none.
    pub nodes: Vec<Node>,
    /// Whether the text depends on the order of some map's keys, or would if it had any.
    pub visits_a_map: bool,
}

impl Outline {
    /// The nodes directly inside a node.
    pub fn children(&self, parent: usize) -> impl Iterator<Item = usize> {
        let inside = move |node: usize| (node < self.nodes[parent].next).then_some(node);
        std::iter::successors(inside(parent + 1), move |&node| {
            inside(self.nodes[node].next)
        })
    }
}
