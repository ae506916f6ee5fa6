//! Frames, stacks and configurations; and the whole program that a configuration stands for.

use std::rc::Rc;

use super::Style;
use super::doc::Break;
use super::operands::Operands;
use super::scope::Scope;
use super::text::counted;
use super::writer::{AT_ONCE, NESTED, NEXT, Writer};
use crate::machine::code::{Clause, Expr, Pattern};
use crate::machine::{FrameRef, Machine, Redex, Shape, Stack};
use crate::term::Value;

/// A stack shows no more frames than can have this much of the budget each.
const COLUMNS_PER_FRAME: usize = 48;

const UNOPENED: Shape = Shape::Params { taken: 0 };

/// What stands in a frame's hole.
#[derive(Clone)]
pub(super) enum Filling<'p> {
    Hole,
    /// The redex, plugged into this many of these frames, which are innermost first.
    Program(Redex<'p>, Rc<[FrameRef<'p>]>, usize),
}

impl<'p> Writer<'p> {
    pub fn redex(&mut self, redex: Redex<'p>) {
        match redex {
            Redex::Expr(e, activation) => self.expr(e, &self.notation.scope(e, activation)),
            Redex::Values(values) => self.value_sequence(values),
            Redex::Exception(exception) => self.exception(exception),
            Redex::Hole => self.hole(),
        }
    }

    pub fn configuration(&mut self, machine: &'p Machine, frames: usize) {
        self.brackets(["⟨", "⟩"], |out| {
            out.stack(machine.stack(), machine.stack().depth(), frames);
            out.punctuation(",");
            out.gap(Break::LINE);
            out.redex(machine.redex());
        });
    }

    pub fn stack(&mut self, stack: &'p Stack, depth: usize, frames: usize) {
        let shown = frames.min(depth).min(self.affordable_frames());
        let link = |out: &mut Self| {
            out.punctuation(" ::");
            out.gap(Break::LINE);
        };
        self.group(0, |out| {
            for (index, frame) in stack.frames_from(depth).take(shown).enumerate() {
                out.insist(index * NEXT, move |out| out.frame(frame));
                link(out);
            }
            if shown < depth {
                let noun = if shown == 0 { "frame" } else { "more frame" };
                out.text(Style::Elision, counted((depth - shown) as u64, noun));
                out.punctuation(" :: ");
            }
            out.punctuation("ε");
        });
    }

    fn affordable_frames(&self) -> usize {
        let budget = self.notation.budget;
        budget.map_or(usize::MAX, |budget| (budget / COLUMNS_PER_FRAME).max(1))
    }

    pub fn whole_program(&mut self, machine: &'p Machine) {
        let stack = machine.stack();
        let frames: Rc<[_]> = stack.frames().take(self.affordable_frames()).collect();
        let (shown, outside) = (frames.len(), stack.depth() - frames.len());
        self.group(0, |out| {
            if outside > 0 {
                let outside = counted(outside as u64, "more frame");
                out.text(Style::Elision, format!("… inside {outside}:"));
                out.gap(Break::LINE);
            }
            out.fill(&Filling::Program(machine.redex(), frames, shown));
        });
    }

    pub fn fill(&mut self, filling: &Filling<'p>) {
        match filling.clone() {
            Filling::Hole => self.hole(),
            Filling::Program(redex, _, 0) => {
                self.insist(AT_ONCE, move |out| out.focused(|out| out.redex(redex)));
            }
            Filling::Program(redex, frames, count) => {
                self.insist(NESTED + count * NEXT, move |out| {
                    let frame = frames[count - 1];
                    if frame.frame.shape == UNOPENED {
                        // The redex □ is no operand: it says that the whole list is still to do.
                        out.focused(|out| out.form(&out.operands(frame, None)));
                    } else {
                        out.plugged(frame, Filling::Program(redex, frames, count - 1), true);
                    }
                });
            }
        }
    }

    /// In source a frame is the expression around its hole, if there is such an expression.
    pub fn frame(&mut self, frame: FrameRef<'p>) {
        match frame.frame.shape {
            UNOPENED => self.parameter_list(frame, None),
            Shape::Params { .. } if !self.is_source() => {
                self.parameter_list(frame, Some(Filling::Hole));
            }
            _ => self.plugged(frame, Filling::Hole, self.is_source()),
        }
    }

    fn operands(&self, frame: FrameRef<'p>, hole: Option<Filling<'p>>) -> Operands<'p> {
        let (program, node) = (self.notation.program, frame.frame.node);
        Operands {
            of: program.expr(node),
            scope: self.notation.scope(node, frame.activation),
            held: frame.held(program),
            hole,
        }
    }

    /// `id(vs, □, es)`
    fn parameter_list(&mut self, frame: FrameRef<'p>, hole: Option<Filling<'p>>) {
        let operands = self.operands(frame, hole);
        let parameters = operands.parameters();
        self.group(0, |out| {
            out.keyword(frame.frame.noun(out.notation.program));
            match operands.of {
                Expr::PrimOp { name, .. } => {
                    out.brackets(["(", ")"], |out| {
                        out.small(|out| out.atom(Style::Atom, *name))
                    });
                }
                Expr::Record(record) => {
                    out.brackets(["(", ")"], |out| out.record_name(record.of.name));
                }
                Expr::Apply { .. } => out.brackets(["(", ")"], |out| out.operand(&operands, 0)),
                Expr::Call(_) => out.brackets(["(", ")"], |out| {
                    out.operand(&operands, 0);
                    out.comma();
                    out.operand(&operands, 1);
                }),
                _ => {}
            }
            out.arguments(|out| {
                if operands.hole.is_none() {
                    out.hole();
                    if !parameters.is_empty() {
                        out.comma();
                    }
                }
                out.parameter_row(&operands);
            });
        });
    }

    /// The paper's `F[e]`.
    fn plugged(&mut self, frame: FrameRef<'p>, filling: Filling<'p>, has_end: bool) {
        let operands = self.operands(frame, Some(filling.clone()));
        let from = |clause| &operands.of.clauses()[clause as usize..];
        match frame.frame.shape {
            Shape::Case { clause } => self.case(
                |out| out.fill(&filling),
                |out| out.first_clauses(from(clause), &operands.scope),
                has_end,
            ),
            Shape::Guard { clause } => {
                let clauses = from(clause);
                let guard = GuardFrame {
                    clause: &clauses[0],
                    later: &clauses[1..],
                    values: &operands.held[..clauses[0].patterns.len()],
                    outside: operands.scope.clone(),
                    inside: self.notation.scope(clauses[0].body, frame.activation),
                    filling,
                };
                if self.is_source() {
                    self.guard_as_source(&guard);
                } else {
                    self.guard(&guard, has_end);
                }
            }
            _ => self.form(&operands),
        }
    }

    /// `case vs of ps when □ -> b; cls`
    fn guard(&mut self, frame: &GuardFrame<'p>, has_end: bool) {
        let clauses = |out: &mut Self| {
            out.matched_clause(frame, &frame.clause.patterns);
            out.more_clauses(frame.later, frame.outside.clone(), Break::LINE.indented());
        };
        self.case(|out| out.value_sequence(frame.values), clauses, has_end);
    }

    /// `case <> of <> when □ -> b <> when 'true' -> case vs of cls end end`: the patterns have been
    /// matched, and must not bind again.
    fn guard_as_source(&mut self, frame: &GuardFrame<'p>) {
        let nothing = |out: &mut Self| out.punctuation("<>");
        let later = |out: &mut Self| out.first_clauses(frame.later, &frame.outside);
        let clauses = |out: &mut Self| {
            out.matched_clause(frame, &[]);
            out.gap(Break::LINE.indented());
            out.guarded(
                nothing,
                |out| out.text(Style::Atom, "'true'"),
                |out| out.case(|out| out.value_sequence(frame.values), later, true),
            );
        };
        self.case(nothing, clauses, true);
    }

    fn matched_clause(&mut self, frame: &GuardFrame<'p>, patterns: &'p [Pattern]) {
        self.gap(Break::LINE.indented());
        self.guarded(
            |out| out.patterns(patterns, &frame.outside),
            |out| out.fill(&frame.filling),
            |out| out.expr(frame.clause.body, &frame.inside),
        );
    }
}

struct GuardFrame<'p> {
    clause: &'p Clause,
    later: &'p [Clause],
    values: &'p [Value],
    outside: Scope<'p>,
    /// With what the clause's patterns bound.
    inside: Scope<'p>,
    filling: Filling<'p>,
}
