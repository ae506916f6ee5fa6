//! A difference, written as two programs and replayed from that text alone.

mod closing;
mod frames;

pub use closing::{Given, substitution};
pub use frames::LOOP_DEFINITION;

use self::frames::Frame;
use super::judge::{Judgement, Split, judge};
use super::play::{FEW_STEPS, Finding, Played, Table};
use super::run::{End, Run, Side, Traces};
use super::term::Term;
use crate::builtins::Clock;
use crate::load::{Input, Loaded, Request};
use crate::machine::{Outcome, Program};
use crate::notation::{Doc, Notation};

/// Enough steps to build the largest trial from its text.
const STEPS_TO_BUILD: u64 = 32 * FEW_STEPS;

pub struct Witness {
    pub(super) given: Vec<Given>,
    /// Two closed expressions, which end differently.
    pub(super) programs: [String; 2],
    /// Whether they run only after the module of their side.
    pub(super) needs_files: bool,
    /// The same, with a module's functions in their module.
    pub requests: [Request; 2],
    pub(super) endings: [Ending; 2],
    /// The frames in which they end so, if there are any.
    pub(super) uses: Option<Doc>,
    pub(super) refutation: Refutation,
}

/// A run, and the program that its values refer to.
pub(super) struct Ending {
    pub run: Run,
    side: Side,
}

impl Ending {
    pub fn program(&self) -> &Program {
        self.side.program()
    }
}

pub(super) enum Refutation {
    /// In this stack only the side with this index terminates.
    Stack {
        stack: Doc,
        mentions_loop: bool,
        terminates: usize,
        /// Whether a like stack turns it round, as both sides have a result.
        is_mutual: bool,
    },
    /// Both have results, but the stack that tells them apart could not be written.
    Results,
    Output,
}

/// What is needed to write a trial out and run it.
struct Replay<'r, 't, 'm> {
    table: &'r mut Table<'t, 'm>,
    played: &'r Played,
    allowance: u64,
    /// What goes before each side's text, and what loads along with it.
    preludes: [String; 2],
    requests: [Request; 2],
    clock: Clock,
}

impl Witness {
    /// `None` if the difference does not show when the sides are written out and run afresh.
    pub(super) fn replayed(table: &mut Table<'_, '_>, played: &Played) -> Option<Self> {
        let Finding::Apart(uses, _) = &played.finding else {
            return None;
        };
        let uses: Vec<_> = uses.iter().map(frames::using).collect::<Option<_>>()?;
        let subject = table.subject;
        let mut replay = Replay {
            table,
            played,
            allowance: 4 * played.steps + STEPS_TO_BUILD,
            preludes: Default::default(),
            clock: Clock::default(),
            requests: subject.code.each_ref().map(|it| it.request.clone()),
        };
        let requests = [0, 1].map(|index| replay.request(index, &uses));
        let hidden = replay.run(&uses, Traces::Hidden)?.map(|it| it.run);
        let Judgement::Apart(split) = judge(&hidden, &mut 0) else {
            return None;
        };
        let standalone = replay
            .make_standalone()
            .and_then(|()| replay.again(&uses, &hidden));
        let needs_files = standalone.is_none();
        let endings = standalone.or_else(|| {
            replay.preludes = Default::default();
            replay.requests = subject.code.each_ref().map(|it| it.request.clone());
            replay.again(&uses, &hidden)
        })?;
        let given = Term::tuple(played.trial.parts()[..subject.unknowns.len()].to_vec());
        Some(Self {
            given: substitution(subject, &given),
            programs: [0, 1].map(|index| replay.text(index, &uses)),
            needs_files,
            requests,
            endings,
            uses: (!uses.is_empty()).then(|| stack(&uses)).flatten(),
            refutation: replay.refutation(&uses, &split),
        })
    }
}

impl Replay<'_, '_, '_> {
    fn text(&self, index: usize, frames: &[Frame]) -> String {
        let (program, subject) = (self.table.sides[index].program(), self.table.subject);
        let closed = closing::closed(
            program,
            &subject.code[index],
            &subject.unknowns,
            &self.played.trial,
            frames,
        );
        format!("{}{closed}", self.preludes[index])
    }

    fn request(&self, index: usize, frames: &[Frame]) -> Request {
        self.request_for(index, self.text(index, frames))
    }

    fn request_for(&self, index: usize, text: String) -> Request {
        let mut request = self.requests[index].clone();
        request.inputs.push(Input::expression(text));
        request
    }

    /// From now on the texts need nothing else, and are run as `run -e` would.
    fn make_standalone(&mut self) -> Option<()> {
        for index in [0, 1] {
            let program = self.table.sides[index].program();
            self.preludes[index] = closing::definitions(program, &self.table.subject.code[index])?;
        }
        self.requests = Default::default();
        Some(())
    }

    fn run(&mut self, frames: &[Frame], traces: Traces) -> Option<[Ending; 2]> {
        let [left, right] =
            [0, 1].map(|index| self.run_side(index, self.text(index, frames), traces));
        Some([left?, right?])
    }

    fn run_side(&mut self, index: usize, text: String, traces: Traces) -> Option<Ending> {
        let Loaded {
            workspace, start, ..
        } = self.request_for(index, text).load().ok()?;
        let mut side = Side::new(workspace, index);
        let mut start = start.machine().clone();
        start.world_mut().clock = self.clock;
        let run = side.run(start, self.allowance, traces, &mut self.table.observer);
        Some(Ending { run, side })
    }

    /// The real endings, if they differ and each side ends as it did before. One that depends on
    /// the clock does not.
    fn again(&mut self, frames: &[Frame], before: &[Run; 2]) -> Option<[Ending; 2]> {
        let is_apart = |a: &Run, b: &Run| {
            matches!(judge(&[a.clone(), b.clone()], &mut 0), Judgement::Apart(_))
        };
        self.clock = self.clock.unlike();
        let hidden = self.run(frames, Traces::Hidden)?;
        if (before.iter().zip(&hidden)).any(|(before, now)| is_apart(before, &now.run)) {
            return None;
        }
        (self.run(frames, Traces::Real)).filter(|[left, right]| is_apart(&left.run, &right.run))
    }

    fn refutation(&mut self, uses: &[Frame], split: &Split) -> Refutation {
        let (terminates, is_mutual) = match *split {
            Split::Output => return Refutation::Output,
            Split::Termination(side) => (side, false),
            Split::Kinds(_) | Split::Data(..) => (0, true),
        };
        let checked = frames::telling_apart(split).and_then(|last| {
            let all = [uses, &last].concat();
            for index in [0, 1] {
                let text = frames::with_loop(&self.text(index, &all));
                let ends = match self.run_side(index, text, Traces::Real)?.run.end {
                    End::Halted(Outcome::Stuck(_)) | End::Repeats { .. } => false,
                    End::Halted(_) => true,
                    End::Open(_) => return None,
                };
                (ends == (index == terminates)).then_some(())?;
            }
            Some(Refutation::Stack {
                stack: stack(&all)?,
                mentions_loop: last.iter().any(Frame::mentions_loop),
                terminates,
                is_mutual,
            })
        });
        checked.unwrap_or(Refutation::Results)
    }
}

/// In the paper's notation, read back from a machine that has pushed the frames.
fn stack(frames: &[Frame]) -> Option<Doc> {
    let text = frames::with_loop(&frames::plugged(frames, "0"));
    let Loaded {
        mut workspace,
        mut start,
        ..
    } = Request::of(Input::expression(text)).load().ok()?;
    while start.stack().depth() < frames.len() {
        workspace.step(&mut start).ok()?;
    }
    Some(Notation::paper(workspace.program()).stack(start.stack(), frames.len()))
}
