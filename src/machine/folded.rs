//! Large constants. One stride takes all of their steps, so their inner nodes are made only when a
//! step or the screen asks for them.

use std::cell::OnceCell;
use std::rc::Rc;

use super::code::{Expr, Node};
use super::{ExprId, Machine, Program};
use crate::syntax::{Data, Form};

/// The ids of inner nodes start here.
const FIRST_ID: u32 = 1 << 31;
const NODES_PER_BATCH: usize = 64;

pub(super) struct Folded {
    pub data: Rc<Data>,
    pub root: ExprId,
    /// The id that its first piece would have.
    first: u32,
    batches: Box<[OnceCell<Box<[Node]>>]>,
}

impl Folded {
    /// The constant whose outermost expression is to be the program's next node.
    pub fn next_in(program: &Program, data: Rc<Data>) -> Self {
        let after = |it: &Self| it.first + it.data.pieces.len() as u32;
        let batches = data.pieces.chunks(NODES_PER_BATCH);
        Self {
            root: ExprId(program.nodes.len() as u32),
            first: program.folded.last().map_or(FIRST_ID, after),
            batches: batches.map(|_| OnceCell::new()).collect(),
            data,
        }
    }

    pub fn expr(&self, piece: usize) -> Expr {
        let data = &self.data;
        let ids = data.parts(piece).map(|it| ExprId(self.first + it as u32));
        let parts: Box<[_]> = ids.collect();
        match data.pieces[piece].form {
            Form::Token | Form::Nil => Expr::Literal(data.token(piece).unwrap_or_default()),
            Form::Cons => Expr::Cons {
                head: parts[0],
                tail: parts[1],
            },
            Form::Tuple => Expr::Tuple(parts),
            Form::Map => Expr::Map(parts),
            Form::Binary => Expr::Binary {
                parts,
                formats: data.formats(piece).into(),
            },
        }
    }

    fn node(&self, program: &Program, piece: usize) -> Node {
        let (root, text) = (program.node(self.root), program.text_at(self.root));
        let span = self.data.pieces[piece].span;
        Node {
            expr: self.expr(piece),
            height: root.height + self.data.pieces[piece].held,
            span,
            line: match text.erlang {
                Some(_) => root.line,
                None => text.core.line_of(span.start),
            },
            opens_line: false,
            trace_entry: OnceCell::new(),
            ..*root
        }
    }
}

impl Machine {
    /// Whether it has begun a large constant, and has not finished it.
    pub fn is_in_large_constant(&self, program: &Program) -> bool {
        let is_part = |e: ExprId| e.0 >= FIRST_ID || program.folded_at(e).is_some();
        self.stack.top().is_some_and(|top| is_part(top.node))
    }
}

impl Program {
    /// The large constant whose outermost expression this is.
    pub(super) fn folded_at(&self, e: ExprId) -> Option<&Folded> {
        let index = self.folded.binary_search_by_key(&e, |it| it.root).ok()?;
        Some(&self.folded[index])
    }

    #[cold]
    #[inline(never)]
    pub(super) fn folded_node(&self, id: ExprId) -> &Node {
        let folded = &self.folded[self.folded.partition_point(|it| it.first <= id.0) - 1];
        let piece = (id.0 - folded.first) as usize;
        let batch = folded.batches[piece / NODES_PER_BATCH].get_or_init(|| {
            let pieces = piece - piece % NODES_PER_BATCH..folded.data.pieces.len();
            let nodes = pieces.take(NODES_PER_BATCH).map(|it| folded.node(self, it));
            // The string that a piece spells has had its room at load time.
            crate::memory::with_budget(usize::MAX, || nodes.collect())
        });
        &batch[piece % NODES_PER_BATCH]
    }
}
