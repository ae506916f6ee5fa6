//! How a test ended, from what its runner says or from how the run ended.

use super::names::{Label, Name, text_of};
use super::{Explanation, Place, Raised, Suite, module_in};
use crate::builtins::Class;
use crate::machine::{ExprId, Limit, Outcome, Program};
use crate::node::Node;
use crate::notation::Notation;
use crate::syntax::Origin;
use crate::term::{Atom, Value};

/// How many columns a message gives a term.
const TERM_BUDGET: usize = 2000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Passed,
    Failed,
    Skipped,
    Unsupported,
    Limit,
}

impl Verdict {
    pub fn name(self) -> &'static str {
        match self {
            Self::Passed => "passed",
            Self::Failed => "failed",
            Self::Skipped => "skipped",
            Self::Unsupported => "unsupported",
            Self::Limit => "limit",
        }
    }
}

/// A test that has been run, or a generator or a fixture that has failed.
#[derive(Clone)]
pub struct Tested {
    pub name: Name,
    pub verdict: Verdict,
    pub message: Option<String>,
    /// Where it failed, or else where it is.
    pub place: Option<Place>,
    pub steps: u64,
    pub output: String,
    pub(super) module: Atom,
    /// `None` for a halt outside every job.
    pub(super) job: Option<(Value, Label)>,
    pub(super) ending: Ending,
    /// The step at which it ended, among the others.
    pub(super) ended_at: u64,
    /// The jobs before it that had to be given up.
    pub(super) left_out: Vec<Value>,
}

impl Tested {
    /// Whether it has this in its name, or is a failed fixture that may hold tests which do.
    pub fn may_hide(&self, part: &str) -> bool {
        let is_test = self.job.as_ref().is_some_and(|(_, label)| label.is_test());
        let function = Vec::from_iter(self.name.text.split(':').take(2)).join(":");
        self.name.has(part) || (!is_test && part.starts_with(&function))
    }
}

/// How a run of the test alone must end, to count as the same.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Ending {
    Value,
    /// With the tag of the reason and, if it has a trace, the user's place.
    Exception(Class, Option<Atom>, Option<Place>),
    /// With the name of the outcome.
    Halt(&'static str),
}

pub(super) struct Judgement {
    pub verdict: Verdict,
    pub message: Option<String>,
    pub place: Option<Place>,
    pub ending: Ending,
}

impl Ending {
    pub fn of(program: &Program, outcome: &Outcome) -> Self {
        match outcome {
            Outcome::Value(_) => Self::Value,
            Outcome::Exception(it) => {
                let trace = it.details.as_tuple().and_then(|parts| parts.get(1));
                Self::of_exception(program, it.class, &it.reason, trace.unwrap_or(&Value::Nil))
            }
            _ => Self::Halt(outcome.name()),
        }
    }

    /// An exit signal has no trace, but the runner's own `exit` does.
    pub fn is_like(&self, expected: &Self) -> bool {
        match (self, expected) {
            (Self::Exception(class, tag, _), Self::Exception(_, _, None)) => {
                Self::Exception(*class, *tag, None) == *expected
            }
            _ => self == expected,
        }
    }

    fn of_exception(program: &Program, class: Class, reason: &Value, trace: &Value) -> Self {
        let firsts = std::iter::successors(Some(reason), |it| it.as_tuple()?.first());
        let tag = firsts.last().and_then(Value::as_atom);
        Self::Exception(class, tag, place_in(program, trace))
    }
}

impl Suite {
    /// From a runner's term. `None` for a job that was left out.
    pub(super) fn judge(&self, module: Atom, term: &Value) -> Option<Judgement> {
        let program = self.workspace.program();
        let (tag, parts) = term.as_tuple()?.split_first()?;
        let tag = tag.as_atom()?;
        let own = |class| Ending::Exception(class, Some(tag), None);
        let explain = |class, reason, trace| {
            let Explanation { message, place } = (self.project.framework.explain)(
                program,
                &Raised {
                    class,
                    reason,
                    trace,
                },
            );
            match place {
                Some(place) => (message, Some(place)),
                None => placed(program, module, message, RAISED, trace),
            }
        };
        let (verdict, ending, (message, place)) = match (tag.text(), parts) {
            ("ok", _) => (Verdict::Passed, Ending::Value, (String::new(), None)),
            ("explained", [words, verdict]) => {
                let judged = self.judge(module, verdict)?;
                // The framework's words replace ours, but do not say where the code under test raised.
                let ours = judged.message.as_deref().unwrap_or_default();
                let deeper = ours.rfind(&format!("\n{RAISED} at ")).map(|at| &ours[at..]);
                let message = Some(text_of(words) + deeper.unwrap_or_default());
                return Some(Judgement { message, ..judged });
            }
            ("raised", [class, reason, trace]) => {
                let class = Class::from_value(class)?;
                let ending = Ending::of_exception(program, class, reason, trace);
                (Verdict::Failed, ending, explain(class, reason, trace))
            }
            ("died", [reason]) => {
                let ending = Ending::of_exception(program, Class::Exit, reason, &Value::Nil);
                let (message, place) = match reason.as_tuple() {
                    Some([reason, trace]) if is_trace(trace) => {
                        explain(Class::Error, reason, trace)
                    }
                    _ => explain(Class::Exit, reason, &Value::Nil),
                };
                let message = format!("killed by an exit signal: {message}");
                (Verdict::Failed, ending, (message, place))
            }
            ("timeout", [time, trace]) => {
                let message = format!("timed out after {} s", time.to_float()? / 1000.0);
                (
                    Verdict::Failed,
                    own(Class::Exit),
                    placed(program, module, message, "it was", trace),
                )
            }
            ("skipped", [why]) => (Verdict::Skipped, Ending::Value, (text_of(why), None)),
            ("unsupported", [why]) => (
                Verdict::Unsupported,
                own(Class::Error),
                (text_of(why), None),
            ),
            (_, [why, terms @ ..]) => {
                let terms = terms.iter().map(|it| format!(": {}", spelled(program, it)));
                let message = text_of(why) + &terms.collect::<String>();
                (Verdict::Failed, own(Class::Error), (message, None))
            }
            _ => return None,
        };
        Some(Judgement {
            verdict,
            message: Some(message).filter(|_| verdict != Verdict::Passed),
            place,
            ending,
        })
    }

    /// For a run that has ended inside a job. `node` is seen from the process that is to blame.
    pub(super) fn judge_end(&self, outcome: &Outcome, node: &Node) -> Judgement {
        let (program, said) = (self.workspace.program(), outcome.message());
        let (verdict, message) = match outcome {
            Outcome::Limit(Limit::Input) => {
                (Verdict::Unsupported, "a test is given no input".to_owned())
            }
            Outcome::Limit(_) => (Verdict::Limit, said.unwrap_or_default()),
            Outcome::Unsupported(_) | Outcome::Stuck(_) => {
                (Verdict::Unsupported, said.unwrap_or_default())
            }
            Outcome::Deadlock(_) | Outcome::Halted(_) => {
                (Verdict::Failed, said.unwrap_or_default())
            }
            Outcome::Exception(it) => {
                let reason = spelled(program, &it.reason);
                (
                    Verdict::Failed,
                    format!("the process that runs the tests ended: {reason}"),
                )
            }
            Outcome::Value(_) => (
                Verdict::Failed,
                "the run ended before the test did".to_owned(),
            ),
        };
        Judgement {
            verdict,
            message: Some(message),
            place: place_of(program, node.whereabouts(program)),
            ending: Ending::of(program, outcome),
        }
    }

    /// Where a job is written.
    pub(super) fn home_of(&self, module: Atom, label: &Label) -> Option<Place> {
        let program = self.workspace.program();
        let module = module_in(program, module)?;
        let function = (0..=1).find_map(|arity| module.function(label.function, arity))?;
        let body = program.function(function).body;
        let (file, line) = place_of(program, body)?;
        // A doctest claims to be from a file that does not exist.
        let file = match (&program.text_at(body).erlang, label.line) {
            (None, Some(_)) => program.text(module.text).shown().name.clone(),
            _ => file,
        };
        Some((file, label.line.unwrap_or(line)))
    }
}

const RAISED: &str = "raised";

/// The place is in the test's own module. One that lies deeper goes into the message.
fn placed(
    program: &Program,
    module: Atom,
    message: String,
    deed: &str,
    trace: &Value,
) -> (String, Option<Place>) {
    let is_own = |entry: &&Value| entry.as_tuple().and_then(<[_]>::first) == Some(&module.into());
    let own = Value::list(Vec::from_iter(trace.iter().filter(is_own).cloned()));
    let place = place_in(program, &own);
    match place_in(program, trace).filter(|it| Some(it) != place.as_ref()) {
        Some((file, line)) => (format!("{message}\n{deed} at {file}:{line}"), place),
        None => (message, place),
    }
}

fn place_of(program: &Program, e: ExprId) -> Option<Place> {
    let text = Some(program.text_at(e)).filter(|it| it.origin == Origin::User)?;
    Some((text.shown().name.clone(), program.node(e).line))
}

pub(super) fn is_trace(term: &Value) -> bool {
    let is_entry =
        |it: &Value| matches!(it.as_tuple(), Some([Value::Atom(_), Value::Atom(_), _, _]));
    term.iter().next().is_some_and(is_entry)
}

/// The innermost entry of a stack trace that is in the user's own code.
pub(super) fn place_in(program: &Program, trace: &Value) -> Option<Place> {
    trace.iter().find_map(|entry| {
        let [module, _, _, about] = entry.as_tuple()? else {
            return None;
        };
        let text = program.text(module_in(program, module.as_atom()?)?.text);
        let source = text
            .erlang
            .as_ref()
            .filter(|_| text.origin == Origin::User)?;
        let file = property(about, "file").map(text_of).unwrap_or_default();
        let part = source.parts.iter().find(|it| it.name == file);
        let line = property(about, "line")?.as_int()?.try_into().ok()?;
        Some((part.unwrap_or(source).name.clone(), line))
    })
}

pub(super) fn property<'v>(pairs: &'v Value, key: &str) -> Option<&'v Value> {
    pairs.iter().find_map(|pair| match pair.as_tuple()? {
        [Value::Atom(found), value] if found.text() == key => Some(value),
        _ => None,
    })
}

pub(super) fn spelled(program: &Program, term: &Value) -> String {
    let notation = Notation::erlang(program).within(TERM_BUDGET);
    notation.value(term).flat().to_string()
}
