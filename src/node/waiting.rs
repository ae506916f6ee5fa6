//! What a process is doing and where, in the words that a deadlock is reported in.

use super::{Node, Pid, Status};
use crate::machine::code::Expr;
use crate::machine::{ExprId, MailboxOp, PrimOp, Program};
use crate::syntax::Origin;
use crate::term::Value;

/// A deadlock names this many processes.
const MAX_NAMED: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Activity {
    Runnable,
    /// In a `receive`, with the milliseconds that are left of its timeout.
    Receiving(Option<i64>),
    Hibernating,
    /// For a service or a module to start.
    Held,
    Dead,
}

impl Node {
    /// Of the process [`Self::pid`].
    pub fn activity(&self, program: &Program) -> Activity {
        let process = self.running();
        let call = self.complete_parameters(program);
        let timeout = call.and_then(|(e, args)| match program.expr(e) {
            Expr::PrimOp {
                op: PrimOp::Mailbox(MailboxOp::Wait),
                ..
            } => args.first(),
            _ => None,
        });
        let left = process.deadline.map(|due| self.milliseconds_until(due));
        let has_mail = process.has_peeked && process.mailbox.has_unseen();
        // It is told to wait only when its next step is due, but that is no news.
        match (&process.status, timeout) {
            (Status::Dead(..), _) => Activity::Dead,
            (Status::Held, _) => Activity::Held,
            (_, Some(_)) if has_mail || left == Some(0) => Activity::Runnable,
            (_, Some(&Value::Int(all @ 1..))) => Activity::Receiving(left.or(Some(all))),
            (_, Some(Value::Atom(_))) => Activity::Receiving(None),
            (Status::Waiting, _) if !process.has_peeked => Activity::Hibernating,
            (Status::Waiting, _) => Activity::Receiving(None),
            (Status::Runnable, _) => Activity::Runnable,
        }
    }

    /// Where the process [`Self::pid`] is: the innermost place in the user's own code, if any.
    pub fn whereabouts(&self, program: &Program) -> ExprId {
        let own = self.user_site(program);
        let own = own.filter(|&e| program.text_at(e).origin == Origin::User);
        own.unwrap_or(self.focus())
    }

    /// What to call a process: its pid, and its name or `main`.
    pub fn title_of(&self, pid: Pid) -> String {
        match self.process(pid).and_then(|it| it.name) {
            Some(name) => format!("{pid} ({name})"),
            None if pid == Pid::MAIN => format!("{pid} (main)"),
            None => pid.to_string(),
        }
    }

    pub(super) fn who_waits(&self, program: &Program) -> String {
        let own = || (self.processes()).filter(|(_, it)| it.is_alive() && !it.is_service());
        let views = own()
            .take(MAX_NAMED)
            .filter_map(|(pid, _)| self.seen_from(pid));
        let mut lines = vec!["the main process waits, and nothing can ever wake it".to_owned()];
        lines.extend(views.map(|view| format!("  {}", view.wait_in_words(program))));
        if let more @ 1.. = own().count().saturating_sub(MAX_NAMED) {
            lines.push(format!("  and {more} more"));
        }
        lines.join("\n")
    }

    fn wait_in_words(&self, program: &Program) -> String {
        let place = |e| {
            let function = program
                .function_at(e)
                .traced_as
                .map(|it| format!(" in {it}"));
            format!(
                "{} at {}",
                function.unwrap_or_default(),
                program.location(e)
            )
        };
        let (inner, own) = (self.focus(), self.whereabouts(program));
        let caller = (place(own) != place(inner)).then(|| format!(", called{}", place(own)));
        let mail = match self.running().mailbox.len() {
            0 => String::new(),
            1 => ", with 1 message that it does not take".to_owned(),
            many => format!(", with {many} messages that it does not take"),
        };
        let title = self.title_of(self.pid());
        format!(
            "{title} waits{}{}{mail}",
            place(inner),
            caller.unwrap_or_default()
        )
    }
}
