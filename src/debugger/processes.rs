//! The commands that are about processes: listing them, following one, and finding a sender.

use anyhow::{Result, anyhow, bail};

use super::listing::{MAX_ROWS, ROW_BUDGET, left_out};
use super::{Debugger, Reply};
use crate::machine::{Program, RuleSet};
use crate::node::{Activity, Happening, Message, Node, Pid};
use crate::notation::{Doc, Notation, Style, counted, grouped};
use crate::suggest::did_you_mean;
use crate::term::Value;

/// How many messages and links the description of one process shows.
const MAX_PARTS: usize = 10;

impl Debugger {
    /// The process whose steps alone stepping stops at.
    pub fn followed(&self) -> Option<Pid> {
        self.followed
    }

    /// Whether there has been a second process or a signal, as far as the run has been taken.
    pub fn has_processes(&self) -> bool {
        self.recording.is_concurrent
    }

    /// The rules that are worth offering: the machine's alone, until one for processes is met.
    pub fn known_rules(&self) -> RuleSet {
        let is_next =
            || (self.machine.next_rule(self.program())).is_ok_and(|it| !it.is_sequential());
        let is_latest = self.machine.rule().is_some_and(|it| !it.is_sequential());
        match self.has_processes() || is_latest || is_next() {
            true => RuleSet::ALL,
            false => RuleSet::SEQUENTIAL,
        }
    }

    /// Its place in the mailbox of the process on screen. Moving the cursor clears it.
    pub fn selected_message(&self) -> Option<usize> {
        self.selected_message
    }

    pub(super) fn select_message(&mut self, place: Option<usize>) -> Result<Reply> {
        place.map(|it| self.message_at(it)).transpose()?;
        self.selected_message = place;
        Ok(Reply::Moved)
    }

    fn message_at(&self, place: usize) -> Result<&Message> {
        let mailbox = &self.machine().running().mailbox;
        let message = place.checked_sub(1).and_then(|it| mailbox.iter().nth(it));
        let held = counted(mailbox.len() as u64, "message");
        message.ok_or_else(|| anyhow!("there is no message {place}: the mailbox has {held}"))
    }

    pub(super) fn follow(&mut self, which: Option<&str>) -> Result<Reply> {
        self.followed = which.map(|it| self.process_called(it)).transpose()?;
        (self.selected_frame, self.selected_message) = (None, None);
        self.settle();
        Ok(match self.followed {
            Some(_) => Reply::Shown(self.description()),
            None => Reply::done("stepping stops in every process"),
        })
    }

    /// `<0.81.0>`, `81`, a registered name, or `main`.
    fn process_called(&self, word: &str) -> Result<Pid> {
        let node = &self.machine;
        let numbers = word
            .trim_matches(['<', '>'])
            .split('.')
            .map(str::parse::<u64>);
        let pid = match numbers.collect::<Result<Vec<_>, _>>().as_deref() {
            Ok(&[number] | &[0, number, 0]) => Pid(number),
            Ok(&[0, number @ ..0x8000, serial @ ..0x2000]) => Pid(serial << 15 | number),
            _ => return self.process_named(word.trim_matches('\'')),
        };
        if node.process(pid).is_none() {
            bail!(
                "there is no process {pid} at step {}: `processes` lists them",
                grouped(self.step())
            );
        }
        Ok(pid)
    }

    fn process_named(&self, name: &str) -> Result<Pid> {
        let holder = self.process_names().find(|(it, _)| *it == name);
        holder.map(|(_, pid)| pid).ok_or_else(|| {
            let hint = did_you_mean(name, self.process_names().map(|(name, _)| name));
            anyhow!("no process has the name {name} at this step{hint}")
        })
    }

    pub(super) fn process_names(&self) -> impl Iterator<Item = (&'static str, Pid)> {
        let registered = self.machine.names().map(|(name, pid)| (name.text(), pid));
        registered.chain([("main", Pid::MAIN)])
    }

    /// The program's own, and a count of the system's.
    pub(super) fn process_rows(&self) -> Vec<Doc> {
        let node = self.machine();
        let is_listed =
            |pid| pid == node.pid() || !node.process(pid).is_some_and(|it| it.is_service());
        let listed = || {
            node.processes()
                .map(|(pid, _)| pid)
                .filter(|&pid| is_listed(pid))
        };
        let views = listed()
            .take(MAX_ROWS)
            .filter_map(|pid| node.seen_from(pid));
        let mut rows: Vec<_> = views.map(|view| self.process_row(&view)).collect();
        let (all, own) = (node.processes().count(), listed().count());
        rows.extend(left_out((own - rows.len()) as u64, "more"));
        let system = format!("and {} of the system's", grouped((all - own) as u64));
        rows.extend((all > own).then(|| Doc::styled(Style::Elision, system)));
        rows
    }

    fn process_row(&self, view: &Node) -> Doc {
        let (program, process) = (self.program(), view.running());
        let mark = if view.pid() == self.machine().pid() {
            "* "
        } else {
            "  "
        };
        let mut facts = vec![state_of(view, program)];
        let place = view.whereabouts(program);
        let function = program.function_title(place).map(|it| it + " ");
        facts.push(format!(
            "{}({})",
            function.unwrap_or_default(),
            program.location(place)
        ));
        let mail = process.mailbox.len() as u64;
        facts.extend((mail > 0).then(|| counted(mail, "message")));
        facts.extend(process.traps_exits.then(|| "traps exits".to_owned()));
        if !process.links.is_empty() {
            let mut links: Vec<_> = process
                .links
                .keys()
                .take(MAX_PARTS)
                .map(Pid::to_string)
                .collect();
            links.extend((process.links.len() > MAX_PARTS).then(|| "…".to_owned()));
            facts.push(format!("linked to {}", links.join(", ")));
        }
        Doc::styled(Style::Strong, mark.to_owned() + &view.title_of(view.pid()))
            .text(Style::Plain, format!("  {}", facts.join("  ")))
    }

    /// The process on screen, with the start of its mailbox.
    fn description(&self) -> Vec<Doc> {
        let (view, notation) = (self.machine(), Notation::erlang(self.program()));
        let mailbox = &view.running().mailbox;
        let messages = (1..)
            .zip(mailbox.iter())
            .take(MAX_PARTS)
            .map(|(place, message)| {
                let cursor = if place == mailbox.cursor() + 1 {
                    '>'
                } else {
                    ' '
                };
                Doc::styled(Style::Dim, format!("  {cursor} {place}  "))
                    .group(0, notation.within(ROW_BUDGET).value(&message.value))
                    .text(
                        Style::Dim,
                        format!("  from {}", view.title_of(message.sender)),
                    )
            });
        let rest = left_out(
            mailbox.len().saturating_sub(MAX_PARTS) as u64,
            "more message",
        );
        [self.process_row(view)]
            .into_iter()
            .chain(messages)
            .chain(rest)
            .collect()
    }

    /// The step that sent the message at a place in the mailbox; or else the signal that has just
    /// arrived, or the message that was received last.
    pub(super) fn sending_step(&self, place: Option<usize>) -> Result<Option<u64>> {
        let view = self.machine();
        let process = view.running();
        if let Some(place) = place {
            return Ok(Some(self.message_at(place)?.sent_at));
        }
        let arrived = view.events().find_map(|event| match &event.what {
            Happening::Arrived(flight) if flight.to == view.pid() => Some(flight.sent_at),
            _ => None,
        });
        Ok(arrived.or(process.last_sent_at))
    }
}

/// A few words for what the process [`Node::pid`] is doing.
pub fn state_of(view: &Node, program: &Program) -> String {
    match (view.activity(program), view.running().death()) {
        (_, Some(death)) => format!("dead: {}", abridged(&death.reason)),
        (Activity::Receiving(Some(left)), _) => format!("waits up to {} ms", grouped(left as u64)),
        (Activity::Receiving(None), _) => "waits".to_owned(),
        (Activity::Hibernating, _) => "hibernates".to_owned(),
        (Activity::Held, _) => "waits for a start".to_owned(),
        (Activity::Runnable | Activity::Dead, _) => "runs".to_owned(),
    }
}

fn abridged(value: &Value) -> String {
    crate::term::spell::abridged(value, 60)
}
