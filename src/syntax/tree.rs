//! A pest parse as one flat array, which is quicker to walk than pest's own pairs.

use pest::{Parser, RuleType, Token};

use super::reader::{MAX_TOKENS, Reader};
use super::{Diagnostic, Span};
use crate::memory;

/// How deeply phrases may nest.
pub const MAX_NESTING: usize = 2_000;

/// Enough for `MAX_NESTING` levels, even unoptimised. Pest gives up before it runs out.
const STACK_BYTES: usize = if cfg!(debug_assertions) { 96 } else { 24 } << 20;

/// Enough for the largest file of a compiler's. A few characters can describe a huge binary.
const TREE_BYTES: usize = 1 << 30;

/// What the tree and its errors need to know of a grammar.
pub trait Grammar: RuleType {
    type Parser: Parser<Self>;

    /// Whether the rule is a keyword or punctuation that the tree can do without.
    fn is_noise(self) -> bool;

    /// The error for a text that cannot be read beyond `at`, where one of `expected` must come.
    fn explain(text: &str, at: usize, expected: &[Self]) -> Diagnostic;
}

/// Parses `text` as `rule` and hands the root to `build`, both on a large stack.
pub fn read<R: Grammar, T>(
    rule: R,
    text: &str,
    build: impl FnOnce(Node<'_, R>) -> Result<T, Diagnostic>,
) -> Result<T, Diagnostic> {
    read_in_parts(text, |reader| build(reader.part(rule)?.root()))
}

/// As `read`, for a text that is parsed one part after another.
pub fn read_in_parts<T>(
    text: &str,
    work: impl FnOnce(&mut Reader<'_>) -> Result<T, Diagnostic>,
) -> Result<T, Diagnostic> {
    within_limits(text, || work(&mut Reader::new(text, MAX_TOKENS)))
}

/// Does `work` on a large stack, and under the budget for a tree.
pub fn within_limits<T>(
    text: &str,
    work: impl FnOnce() -> Result<T, Diagnostic>,
) -> Result<T, Diagnostic> {
    if u32::try_from(text.len()).is_err() {
        return Err(Diagnostic::new(Span::default(), "the text is over 4 GiB"));
    }
    let room = memory::room();
    let budget = memory::in_use() + room.min(TREE_BYTES);
    let result = stacker::maybe_grow(STACK_BYTES, STACK_BYTES, || {
        memory::with_budget(budget, work)
    });
    result.map_err(
        |error| match error.message == TOO_LARGE && room > TREE_BYTES {
            true => Diagnostic::new(error.span, "the syntax tree passes its limit of 1 GiB here")
                .with_hint("divide the program into several modules"),
            false => error,
        },
    )
}

/// Checks that the tree may grow by the phrase at `span`, which is inside `depth` others.
pub fn check_room(depth: usize, span: Span) -> Result<(), Diagnostic> {
    if depth > MAX_NESTING {
        return Err(too_deep(span));
    }
    memory::reserve(0).map_err(|_| too_large(span))
}

const TOO_LARGE: &str = "loading this passes the memory limit; --max-memory raises it";

pub fn too_large(Span { start, .. }: Span) -> Diagnostic {
    Diagnostic::new(Span { start, end: start }, TOO_LARGE)
}

pub fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::new(span, "this is nested more than 2,000 levels deep")
        .with_hint("bind some of the inner parts to variables")
}

struct Entry<R> {
    rule: R,
    span: Span,
    /// The number of entries in this subtree.
    size: u32,
}

/// The rules that one parse matched.
pub struct Tree<R>(Vec<Entry<R>>);

impl<R> Tree<R> {
    /// The first of them.
    pub fn root(&self) -> Node<'_, R> {
        Node(&self.0[..self.0[0].size as usize])
    }
}

/// The tree of a parse that began at `offset`, and where its last token ends.
pub fn flatten<'i, R: Grammar>(
    tokens: impl Iterator<Item = Token<'i, R>>,
    offset: usize,
) -> (Tree<R>, usize) {
    let mut entries: Vec<Entry<R>> = Vec::new();
    let mut open = Vec::new();
    // Pest counts trailing space into some rules, so a rule ends where its last token does.
    let mut token_end = None;
    for token in tokens {
        match token {
            Token::Start { rule, pos } => {
                token_end = None;
                open.push(entries.len());
                let span = Span::from(offset + pos.pos()..offset + pos.pos());
                entries.push(Entry {
                    rule,
                    span,
                    size: 1,
                });
            }
            Token::End { rule, pos } => {
                let index = open.pop().expect("pest ends only what it started");
                entries[index].span.end = *token_end.get_or_insert((offset + pos.pos()) as u32);
                entries[index].size = (entries.len() - index) as u32;
                if rule.is_noise() {
                    entries.truncate(index);
                }
            }
        }
    }
    (Tree(entries), token_end.map_or(offset, |end| end as usize))
}

/// A rule that matched, and then all that is inside it.
#[derive(Clone, Copy)]
pub struct Node<'t, R>(&'t [Entry<R>]);

impl<'t, R: Grammar> Node<'t, R> {
    pub fn rule(self) -> R {
        self.0[0].rule
    }

    pub fn span(self) -> Span {
        self.0[0].span
    }

    pub fn children(self) -> Children<'t, R> {
        Children(&self.0[1..])
    }
}

#[derive(Clone)]
pub struct Children<'t, R>(&'t [Entry<R>]);

impl<'t, R: Grammar> Children<'t, R> {
    /// The next child, which the grammar guarantees.
    pub fn expect(&mut self) -> Node<'t, R> {
        self.next().expect("the grammar puts a child here")
    }

    /// The next child, if it is a `rule`.
    pub fn accept(&mut self, rule: R) -> Option<Node<'t, R>> {
        self.at(rule).then(|| self.expect())
    }

    pub fn at(&self, rule: R) -> bool {
        self.0.first().is_some_and(|entry| entry.rule == rule)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Calls `read` until it has used up the children.
    pub fn read_all<T>(
        mut self,
        mut read: impl FnMut(&mut Self) -> Result<T, Diagnostic>,
    ) -> Result<Vec<T>, Diagnostic> {
        let mut items = Vec::with_capacity(self.clone().count());
        while !self.is_empty() {
            items.push(read(&mut self)?);
        }
        Ok(items)
    }
}

impl<'t, R> Iterator for Children<'t, R> {
    type Item = Node<'t, R>;

    fn next(&mut self) -> Option<Node<'t, R>> {
        let (child, rest) = self.0.split_at(self.0.first()?.size as usize);
        self.0 = rest;
        Some(Node(child))
    }
}
