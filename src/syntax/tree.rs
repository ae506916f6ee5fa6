//! A pest parse as one flat array, which is quicker to walk than pest's own pairs.

use pest::error::{ErrorVariant, InputLocation};
use pest::{Parser, RuleType, Token};

use super::{Diagnostic, Span};
use crate::memory;

/// How deeply phrases may nest.
pub const MAX_NESTING: usize = 2_000;

/// Enough for `MAX_NESTING` levels, even unoptimised. Pest gives up before it runs out.
const STACK_BYTES: usize = if cfg!(debug_assertions) { 96 } else { 24 } << 20;

/// A few characters can describe a huge constant binary.
const CONSTANT_BYTES: usize = 2 << 30;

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
    if u32::try_from(text.len()).is_err() {
        return Err(Diagnostic::new(Span::default(), "the text is over 4 GiB"));
    }
    stacker::grow(STACK_BYTES, || {
        let pairs = R::Parser::parse(rule, text).map_err(|error| {
            let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
            match error.variant {
                ErrorVariant::ParsingError { positives, .. } => R::explain(text, at, &positives),
                ErrorVariant::CustomError { .. } => too_deep(Span::from(at..at)),
            }
        })?;
        let entries = flatten(pairs.tokens());
        memory::with_budget(memory::in_use().saturating_add(CONSTANT_BYTES), || {
            build(Node(&entries))
        })
    })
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

fn flatten<'i, R: Grammar>(tokens: impl Iterator<Item = Token<'i, R>>) -> Vec<Entry<R>> {
    let mut entries: Vec<Entry<R>> = Vec::new();
    let mut open = Vec::new();
    // Pest counts trailing space into some rules, so a rule ends where its last token does.
    let mut token_end = None;
    for token in tokens {
        match token {
            Token::Start { rule, pos } => {
                token_end = None;
                open.push(entries.len());
                let span = Span::from(pos.pos()..pos.pos());
                entries.push(Entry {
                    rule,
                    span,
                    size: 1,
                });
            }
            Token::End { rule, pos } => {
                let index = open.pop().expect("pest ends only what it started");
                entries[index].span.end = *token_end.get_or_insert(pos.pos() as u32);
                entries[index].size = (entries.len() - index) as u32;
                if rule.is_noise() {
                    entries.truncate(index);
                }
            }
        }
    }
    entries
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
        let mut items = Vec::new();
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
