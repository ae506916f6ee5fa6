//! The rules for processes, one arm for each. Those that start with `X` go beyond the authors.
//!
//! The four rules of the node are the ways in which these are used: NSend is `emit`, NArrive is
//! `arrive`, NSpawn is `spawn`, and NOther is the rest, among them Seq, the machine's own `step`.

use std::rc::Rc;

use super::action::{Action, Destination};
use super::request::{Gives, Refusal};
use super::signal::Via;
use super::timers::{MILLISECOND, Timer};
use super::{Death, Happening, InFlight, Message, Node, Pid, Signal, Status};
use crate::builtins::{Class, Fault};
use crate::machine::{Outcome, Program, Rule};
use crate::term::{Value, atom};

type Step = Result<(Rule, Gives), Refusal>;

impl Node {
    /// A call or a primop whose operands are values.
    pub(super) fn act(&mut self, program: &Program, action: Action) -> Step {
        let me = self.pid();
        Ok(match action {
            Action::Send {
                to,
                message: value,
                is_priority,
                gives,
            } => {
                if let Some((pid, via)) = self.address(to, is_priority)? {
                    self.check_receiver(pid)?;
                    self.emit(me, pid, Signal::Message { value, via });
                }
                (Rule::Send, gives.into())
            }
            Action::Exit {
                to,
                reason,
                is_priority,
            } => {
                if let Some((pid, via)) = self.address(to, is_priority)? {
                    let (death, by_link) = (self.own_doing(reason), false);
                    self.emit(
                        me,
                        pid,
                        Signal::Exit {
                            death,
                            by_link,
                            via,
                        },
                    );
                }
                (Rule::Exit, true.into())
            }
            Action::Link { pid, is_priority } => {
                if !self.exists(pid)? && !self.running().traps_exits {
                    let noproc = Fault::Error(Value::atom("noproc"));
                    return Err(Refusal::Raises(Rule::XNoProc, noproc));
                }
                if pid != me && self.running_mut().links.insert(pid, is_priority).is_none() {
                    self.emit(me, pid, Signal::Link);
                }
                (Rule::Link, true.into())
            }
            Action::Unlink(pid) => {
                if self.running_mut().links.remove(&pid).is_some() {
                    self.emit(me, pid, Signal::Unlink);
                }
                (Rule::Unlink, true.into())
            }
            Action::OwnPid => (Rule::OwnPid, me.into()),
            Action::Spawn(spawn) => {
                let rule = match (
                    spawn.monitor.is_some() || spawn.request.is_some(),
                    spawn.links,
                ) {
                    (false, false) => Rule::Spawn,
                    (false, true) => Rule::SpawnLink,
                    (true, _) => Rule::XSpawnMonitor,
                };
                (rule, self.spawn(program, *spawn)?.into())
            }

            Action::Peek => {
                let process = self.running_mut();
                process.has_peeked = true;
                match process.mailbox.peek() {
                    Some(message) => (Rule::Peek, Gives::Pair(Value::TRUE, message.value.clone())),
                    None => (Rule::PeekNone, Gives::Pair(Value::FALSE, Value::Nil)),
                }
            }
            Action::Next if self.running_mut().mailbox.pass() => (Rule::Next, atom::OK.into()),
            Action::Remove if let Some(message) = self.running_mut().mailbox.remove() => {
                self.end_receive();
                self.receive(message);
                (Rule::Remove, atom::OK.into())
            }
            Action::Next | Action::Remove => return Err(Refusal::Waits),
            Action::Wait(timeout) => self.wait(&timeout)?,
            Action::Rewind => {
                self.end_receive();
                (Rule::Timeout, atom::OK.into())
            }

            Action::TrapExits(flag) => {
                let flag = (flag.as_bool()).ok_or(Refusal::Raises(Rule::FlagExc, Fault::BADARG))?;
                let old = std::mem::replace(&mut self.running_mut().traps_exits, flag);
                (Rule::Flag, old.into())
            }

            Action::Monitor {
                kind,
                target,
                item,
                options,
            } => (
                Rule::XMonitor,
                self.monitor(kind, target, item, options)?.into(),
            ),
            Action::Demonitor {
                reference,
                flushes,
                informs,
            } => {
                let was_active = self.demonitor(reference, flushes);
                (Rule::XDemonitor, (was_active || !informs).into())
            }
            Action::Alias(alias) => {
                let reference = self.new_reference();
                self.open_alias(reference, alias);
                (Rule::XAlias, reference.into())
            }
            Action::Unalias(reference) => (Rule::XAlias, self.close_alias(reference).into()),
            Action::Register(name, pid) => (Rule::XName, self.register(name, pid)?.into()),
            Action::Unregister(name) => (Rule::XName, self.unregister(name)?.into()),
            Action::Whereis(name) => {
                let pid = self.whereis(name)?;
                (Rule::XName, pid.map_or(atom::UNDEFINED.into(), Gives::from))
            }
            Action::Registered => (Rule::XName, self.registered().into()),

            Action::StartTimer {
                milliseconds,
                is_absolute,
                to,
                message,
                is_wrapped,
            } => {
                let reference = self.new_reference();
                let wrapped = |it| Value::tuple([Value::atom("timeout"), reference.into(), it]);
                let timer = Timer {
                    reference,
                    owner: me,
                    to,
                    message: if is_wrapped {
                        wrapped(message)
                    } else {
                        message
                    },
                    started_at: self.steps() + 1,
                };
                let start = if is_absolute { 0 } else { self.now() };
                self.start_timer(start.saturating_add(milliseconds * MILLISECOND), timer);
                (Rule::XTimer, reference.into())
            }
            Action::ReadTimer {
                reference,
                cancels,
                is_async,
                informs,
            } => {
                let left = (self.read_timer(reference, cancels)).map_or(Value::FALSE, Value::Int);
                if is_async && informs {
                    let tag = Value::atom(if cancels {
                        "cancel_timer"
                    } else {
                        "read_timer"
                    });
                    let reply = Value::tuple([tag, reference.into(), left.clone()]);
                    self.emit(me, me, Signal::message(reply));
                }
                let gives = if informs && !is_async {
                    left
                } else {
                    atom::OK.into()
                };
                (Rule::XTimer, gives.into())
            }

            Action::Info(pid, items) => (Rule::XInfo, self.info(program, pid, items)?.into()),
            Action::IsAlive(pid) => (Rule::XInfo, self.answers(pid)?.into()),
            Action::Processes => (Rule::XInfo, self.living().into()),
            Action::Set(pid, flag, value) => {
                (Rule::XSet, self.set(pid.unwrap_or(me), flag, value)?.into())
            }
            Action::SetBacktraceDepth(depth) => (
                Rule::XSet,
                Value::from(self.machine.world_mut().set_backtrace_depth(depth)).into(),
            ),
            Action::SetSystemLogger(logger) => (
                Rule::XSet,
                std::mem::replace(&mut self.system_logger, logger).into(),
            ),
            Action::SetGroupLeader { leader, pid } => {
                (Rule::XSet, self.set_group_leader(pid, leader)?.into())
            }
            Action::GiveAway(args) => {
                let transfer = self.machine.world_mut().give_table_away(&args)?;
                self.emit(me, Pid(transfer.to), Signal::message(transfer.message));
                (Rule::Send, true.into())
            }
            Action::Hibernate(_) if self.running().mailbox.is_empty() => {
                return Err(Refusal::Waits);
            }
            Action::Hibernate(None) => (Rule::XHibernate, atom::OK.into()),
            Action::Hibernate(Some(start)) => {
                let context = self.context_for(program, &start, self.world().process)?;
                (Rule::XHibernate, Gives::Restart(Box::new(context)))
            }
            Action::Yield => {
                self.pass_turn();
                (Rule::PParams, true.into())
            }
            Action::Ready(failure) => {
                self.finish_start(me, failure);
                (Rule::XStarted, atom::OK.into())
            }
        })
    }

    /// `primop 'recv_wait_timeout'(T)`
    fn wait(&mut self, timeout: &Value) -> Step {
        let milliseconds = timeout.as_int().and_then(|it| u32::try_from(it).ok());
        let process = self.running();
        let rule = match milliseconds {
            Some(0) => Rule::Timeout,
            None if *timeout != Value::atom("infinity") => {
                self.end_receive();
                let fault = Fault::Error(Value::atom("timeout_value"));
                return Err(Refusal::Raises(Rule::TimeoutExc, fault));
            }
            _ if process.has_peeked && process.mailbox.has_unseen() => {
                return Ok((Rule::Wake, false.into()));
            }
            Some(milliseconds) if self.has_waited(milliseconds) => Rule::XExpire,
            _ => return Err(Refusal::Waits),
        };
        if rule == Rule::XExpire {
            self.note(self.pid(), Happening::TimedOut);
        }
        self.end_receive();
        Ok((rule, true.into()))
    }

    /// The head of one of the ether's queues reaches its receiver, whatever that is doing.
    pub(super) fn arrive(&mut self, flight: &InFlight) -> Rule {
        let InFlight { from, to, .. } = *flight;
        self.turn_to(to);
        self.note(to, Happening::Arrived(flight.clone()));
        let noproc = || {
            Rc::new(Death {
                reason: Value::atom("noproc"),
                origin: flight.sent_at,
                culprit: from,
            })
        };
        let rule = match (self.is_alive(to), &flight.signal) {
            (true, Signal::Message { value, via }) if let Some(is_priority) = self.admit(*via) => {
                self.deliver(flight, value.clone(), is_priority);
                Rule::Msg
            }
            (
                true,
                Signal::Exit {
                    death,
                    by_link,
                    via,
                },
            ) if let Some(is_priority) = self.admit(*via) => {
                return self.exit_arrives(flight, death, *by_link, is_priority);
            }
            (true, Signal::Link) => {
                self.running_mut().links.entry(from).or_default();
                Rule::LinkArr
            }
            (true, Signal::Unlink) => {
                self.running_mut().links.remove(&from);
                Rule::UnlinkArr
            }
            (true, Signal::Monitor(reference)) => {
                self.running_mut().watchers.insert(*reference, from);
                Rule::XMonitorArr
            }
            (true, Signal::Demonitor(reference)) => {
                self.running_mut().watchers.remove(reference);
                Rule::XDemonitorArr
            }
            (true, Signal::Down(reference, death))
                if let Some(it) = self.end_monitor(*reference) =>
            {
                let parts = [it.tag, (*reference).into(), it.kind.into(), it.item];
                let message = Value::tuple(parts.into_iter().chain([death.reason.clone()]));
                self.deliver(flight, message, it.is_priority);
                Rule::XDownArr
            }
            (false, Signal::Link) => {
                self.emit(to, from, Signal::link_exit(noproc()));
                Rule::XNoProc
            }
            (false, Signal::Monitor(reference)) => {
                self.emit(to, from, Signal::Down(*reference, noproc()));
                Rule::XNoProc
            }
            _ => Rule::XLost,
        };
        self.count_passive(rule)
    }

    fn exit_arrives(
        &mut self,
        flight: &InFlight,
        death: &Death,
        by_link: bool,
        is_priority: bool,
    ) -> Rule {
        let process = self.running_mut();
        let link = by_link.then(|| process.links.remove(&flight.from));
        let reason = match link {
            Some(None) => return self.count_passive(Rule::ExitDrop),
            None if death.reason == Value::atom("kill") => Value::atom("killed"),
            _ if process.traps_exits => {
                let parts = [
                    Value::atom("EXIT"),
                    flight.from.into(),
                    death.reason.clone(),
                ];
                let is_priority = link.flatten().unwrap_or(is_priority);
                self.deliver(flight, Value::tuple(parts), is_priority);
                return self.count_passive(Rule::ExitConv);
            }
            _ if death.is_normal() && flight.from != flight.to => {
                return self.count_passive(Rule::ExitDrop);
            }
            _ => death.reason.clone(),
        };
        self.die(Rc::new(Death {
            reason: reason.clone(),
            ..*death
        }));
        self.machine.kill(Rule::ExitTerm, reason, death.origin);
        Rule::ExitTerm
    }

    /// The stack is empty, and the redex is a result.
    pub(super) fn terminate(&mut self) -> Rule {
        let (rule, death) = match self.final_result() {
            Some(Outcome::Exception(exception)) => {
                let reason = exception.exit_reason();
                if exception.class != Class::Exit {
                    self.report_error(&reason);
                }
                let death = Death {
                    reason,
                    origin: exception.first_raised_at,
                    culprit: self.pid(),
                };
                (Rule::TermExc, Rc::new(death))
            }
            _ => (Rule::Term, self.own_doing(Value::atom("normal"))),
        };
        self.die(death);
        self.count_passive(rule)
    }

    /// A dead process has someone left to tell.
    pub(super) fn tell(&mut self, pid: Pid) -> Rule {
        self.turn_to(pid);
        let Status::Dead(_, to_tell) = &mut self.running_mut().status else {
            unreachable!("only the dead tell");
        };
        let (to, signal) = to_tell.pop_front().expect("it has something to tell");
        let rule = match signal {
            Signal::Exit { .. } => Rule::Dead,
            _ => Rule::XDown,
        };
        self.emit(pid, to, signal);
        self.go_on_telling();
        self.count_passive(rule)
    }

    /// A timer has come due.
    pub(super) fn fire(&mut self, timer: &Timer) -> Rule {
        self.turn_to(timer.owner);
        let to = match timer.to {
            Destination::Pid(pid) => Some(pid),
            Destination::Name(name) | Destination::NameOnNode(name) => self.named(name),
            Destination::Alias(_) => None,
        };
        if let Some(to) = to {
            self.launch(InFlight {
                from: timer.owner,
                to,
                signal: Signal::message(timer.message.clone()),
                sent_at: timer.started_at,
            });
        }
        self.count_passive(Rule::XFire)
    }

    /// The receiver of a signal; `None` if the signal is lost at once.
    fn address(
        &mut self,
        to: Destination,
        asks_priority: bool,
    ) -> Result<Option<(Pid, Option<Via>)>, Refusal> {
        let pid = match to {
            Destination::Pid(pid) => self.exists(pid).map(|_| Some(pid))?,
            Destination::Name(name) => Some(self.whereis(name)?.ok_or(Fault::BADARG)?),
            Destination::NameOnNode(name) => self.whereis(name)?,
            Destination::Alias(alias) => {
                let via = Some(Via {
                    alias,
                    asks_priority,
                });
                return Ok(self.alias_owners.get(&alias).map(|&pid| (pid, via)));
            }
        };
        Ok(pid.map(|pid| (pid, None)))
    }

    /// A message joins the running process's mailbox.
    fn deliver(&mut self, flight: &InFlight, value: Value, is_priority: bool) {
        let process = self.running_mut();
        process.mailbox.join(Message {
            value,
            sender: flight.from,
            sent_at: flight.sent_at,
            death: flight.signal.death().cloned(),
            is_priority,
        });
        if matches!(process.status, Status::Waiting) {
            self.make_runnable(flight.to);
        }
    }

    /// An exit reason that this very step is to blame for.
    fn own_doing(&self, reason: Value) -> Rc<Death> {
        Rc::new(Death {
            reason,
            origin: self.steps() + 1,
            culprit: self.pid(),
        })
    }
}
