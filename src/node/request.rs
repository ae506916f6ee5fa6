//! Between the machine and the rules: what it hands up becomes an action, and the rule's result
//! becomes its redex.

use super::action::Action;
use super::functions::FUNCTIONS;
use super::schedule::Ticket;
use super::services::{Service, Subject};
use super::turns::Manner;
use super::{Node, Status};
use crate::builtins::{Builtin, Fault, Native};
use crate::machine::{Asks, Context, Halt, MailboxOp, Program, Request, Rule};
use crate::term::Value;

/// What a rule makes of the call that it pops.
pub(super) enum Gives {
    Value(Value),
    Pair(Value, Value),
    /// Another stack and redex.
    Restart(Box<Context>),
}

impl<T: Into<Value>> From<T> for Gives {
    fn from(value: T) -> Self {
        Self::Value(value.into())
    }
}

/// Why an action gives nothing.
pub(super) enum Refusal {
    Raises(Rule, Fault),
    /// No rule applies until a message or a deadline comes.
    Waits,
    /// It must come after a signal that is still in the ether.
    After(Ticket),
    /// It needs something that has not started yet.
    Needs(Subject),
    Halts(Halt),
}

impl From<Fault> for Refusal {
    fn from(fault: Fault) -> Self {
        Self::Raises(Rule::XBadarg, fault)
    }
}

impl From<Halt> for Refusal {
    fn from(halt: Halt) -> Self {
        Self::Halts(halt)
    }
}

/// The built-ins that the node must hear of before they are called, while there is one process.
pub(super) fn when_alone(builtin: &Builtin, args: &[Value]) -> bool {
    Service::of_table(builtin, args).is_some()
}

pub(super) fn when_concurrent(builtin: &Builtin, args: &[Value]) -> bool {
    is_self(builtin) || when_alone(builtin, args)
}

/// Under a seed another process may go first wherever there is something to share.
pub(super) fn when_racing(builtin: &Builtin, _: &[Value]) -> bool {
    let is_private = || ["get", "get_keys", "put", "erase", "make_ref"].contains(&builtin.function);
    matches!(builtin.native, Native::Effect(_)) && !(builtin.module == "erlang" && is_private())
}

pub(super) fn always(_: &Builtin, _: &[Value]) -> bool {
    true
}

fn is_self(builtin: &Builtin) -> bool {
    builtin.function == "self" && builtin.module == "erlang"
}

impl Node {
    /// Takes the step that the machine cannot, and gives its rule; `None` if the process must wait.
    pub(super) fn serve(
        &mut self,
        program: &Program,
        request: &Request,
        manner: Manner,
    ) -> Result<Option<Rule>, Halt> {
        let mut is_plain = false;
        let action = match request.asks {
            Asks::Function(_, index) => {
                is_plain = FUNCTIONS[index].is_plain_when_alone && !self.is_concurrent;
                (FUNCTIONS[index].read)(&request.args)
            }
            Asks::Mailbox(MailboxOp::Peek) => Ok(Action::Peek),
            Asks::Mailbox(MailboxOp::Next) => Ok(Action::Next),
            Asks::Mailbox(MailboxOp::Remove) => Ok(Action::Remove),
            Asks::Mailbox(MailboxOp::Wait) => Ok(Action::Wait(request.args[0].clone())),
            Asks::Mailbox(MailboxOp::Rewind) => Ok(Action::Rewind),
            Asks::Builtin(builtin) if is_self(builtin) && self.is_concurrent => Ok(Action::OwnPid),
            Asks::Builtin(_) | Asks::Module(..) => return self.let_pass(program, request, manner),
        };
        let is_noticeable = match &action {
            Ok(Action::Peek) => !self.running().mailbox.has_unseen(),
            Ok(action) => action.is_noticeable(),
            Err(_) => false,
        };
        if is_noticeable && !self.may_act() {
            return Ok(None);
        }
        let result = (action.map_err(Refusal::from)).and_then(|action| self.act(program, action));
        let (rule, answer) = match result {
            Ok((rule, gives)) => (rule, Ok(gives)),
            Err(Refusal::Raises(rule, fault)) => (rule, Err(fault)),
            Err(refusal) => return self.put_off(program, refusal),
        };
        let rule = match is_plain || rule == Rule::PParams {
            true => self.machine.next_rule(program)?,
            false => rule,
        };
        match answer {
            Ok(Gives::Value(value)) => self.machine.answer(rule, [value]),
            Ok(Gives::Pair(first, second)) => self.machine.answer(rule, [first, second]),
            Ok(Gives::Restart(context)) => self.machine.answer_by_restart(rule, *context),
            Err(fault) => self.machine.refuse(program, rule, request, fault)?,
        }
        if is_noticeable {
            self.has_acted();
        }
        Ok(Some(rule))
    }

    /// A call that the machine can make itself, once all that it needs has started.
    fn let_pass(
        &mut self,
        program: &Program,
        request: &Request,
        manner: Manner,
    ) -> Result<Option<Rule>, Halt> {
        let (subject, is_noticeable) = match request.asks {
            Asks::Module(_, module) => (Some(Subject::Module(module)), false),
            Asks::Builtin(builtin) => (
                Service::of_table(builtin, &request.args).map(Subject::of),
                when_racing(builtin, &request.args),
            ),
            _ => (None, false),
        };
        match subject.map_or(Ok(()), |subject| self.require(subject)) {
            Ok(()) => {}
            Err(Refusal::Raises(rule, fault)) => {
                return (self.machine.refuse(program, rule, request, fault)).map(|()| Some(rule));
            }
            Err(refusal) => return self.put_off(program, refusal),
        }
        if is_noticeable && !self.may_act() {
            return Ok(None);
        }
        let rule = match manner {
            Manner::Earnest => self.machine.step_regardless(program)?,
            Manner::Dry => self.machine.next_rule(program)?,
        };
        if is_noticeable {
            self.has_acted();
        }
        Ok(Some(rule))
    }

    /// The call stays where it is, to be tried again.
    fn put_off(&mut self, program: &Program, refusal: Refusal) -> Result<Option<Rule>, Halt> {
        match refusal {
            Refusal::Waits => self.stop_running(Status::Waiting),
            Refusal::After(ticket) => self.pass_turn_until(ticket),
            Refusal::Needs(subject) => return self.start(program, subject),
            Refusal::Halts(halt) => return Err(halt),
            Refusal::Raises(..) => unreachable!("a raise is a step"),
        }
        Ok(None)
    }

    /// Counts a step that leaves every stack and redex as it is.
    pub(super) fn count_passive(&mut self, rule: Rule) -> Rule {
        self.machine.count_step(rule);
        self.passive_step = Some(self.steps());
        rule
    }
}
