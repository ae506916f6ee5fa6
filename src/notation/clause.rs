//! Clauses, and the forms that hold them.

use super::doc::Break;
use super::scope::Scope;
use super::text::counted;
use super::writer::{NESTED, NEXT, Turn, Writer};
use crate::machine::code::Clause;

impl<'p> Writer<'p> {
    /// `case subject of clauses`. The paper writes a frame with no `end`.
    pub fn case(
        &mut self,
        subject: impl FnOnce(&mut Self),
        clauses: impl FnOnce(&mut Self),
        has_end: bool,
    ) {
        self.group(0, |out| {
            out.group(0, |out| {
                out.keyword("case");
                out.gap(Break::FILL.indented());
                subject(out);
                out.keyword(" of");
            });
            clauses(out);
            if has_end {
                out.gap(Break::LINE);
                out.keyword("end");
            }
        });
    }

    /// Clauses on their own, one under another.
    pub fn clauses(&mut self, clauses: &'p [Clause], scope: &Scope<'p>) {
        match clauses {
            [] => self.punctuation("∅"),
            _ => self.clause_chain("clause", clauses, scope.clone(), Break::LINE),
        }
    }

    /// The clauses after an `of`.
    pub fn first_clauses(&mut self, clauses: &'p [Clause], scope: &Scope<'p>) {
        let gap = Break::LINE.indented();
        if !clauses.is_empty() {
            self.gap(gap);
            self.clause_chain("clause", clauses, scope.clone(), gap);
        } else if !self.is_source() {
            self.punctuation(" ∅");
        }
    }

    /// The clauses after another.
    pub fn more_clauses(&mut self, clauses: &'p [Clause], scope: Scope<'p>, gap: Break) {
        if !clauses.is_empty() {
            self.semicolon(gap);
            self.clause_chain("more clause", clauses, scope, gap);
        }
    }

    fn clause_chain(&mut self, noun: &str, clauses: &'p [Clause], scope: Scope<'p>, gap: Break) {
        let stub = counted(clauses.len() as u64, noun);
        self.defer_as(stub, Turn::After(NESTED - NEXT), move |out| {
            out.clause(&clauses[0], &scope);
            out.more_clauses(&clauses[1..], scope, gap);
        });
    }

    /// Core Erlang has nothing between clauses or definitions, which is hard to read on one line.
    pub fn semicolon(&mut self, gap: Break) {
        if !self.is_source() {
            self.punctuation(";");
        }
        self.gap(gap);
    }

    pub fn clause(&mut self, clause: &'p Clause, scope: &Scope<'p>) {
        self.guarded(
            |out| out.patterns(&clause.patterns, scope),
            |out| out.expr(clause.guard, scope),
            |out| out.expr(clause.body, scope),
        );
    }

    /// `patterns when guard -> body`
    pub fn guarded(
        &mut self,
        patterns: impl FnOnce(&mut Self),
        guard: impl FnOnce(&mut Self),
        body: impl FnOnce(&mut Self),
    ) {
        let head = |out: &mut Self| {
            out.group(0, |out| {
                patterns(out);
                out.gap(Break::FILL);
                out.keyword("when ");
                guard(out);
            });
        };
        self.arrow(head, body);
    }

    /// `head -> body`
    pub fn arrow(&mut self, head: impl FnOnce(&mut Self), body: impl FnOnce(&mut Self)) {
        self.group(0, |out| {
            head(out);
            out.punctuation(" ->");
            out.gap(Break::LINE.indented());
            body(out);
        });
    }
}
