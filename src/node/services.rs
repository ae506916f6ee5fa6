//! What starts only when it is needed: the services of a booted system, and `on_load` functions.
//!
//! Either runs in a process of its own, by steps like any others, while those who need it wait.

use super::action::Start;
use super::elixir;
use super::list::List;
use super::request::Refusal;
use super::{Node, Pid, STARTER, Status};
use crate::builtins::{Builtin, Fault, STANDARD_ERROR, STANDARD_OUTPUT};
use crate::machine::{Halt, Program, Rule};
use crate::term::{Atom, Mfa, Value, spell};

/// The built-in module that has a function of no arguments to start each service.
const BOOT: &str = "framestep_boot";

pub struct Service {
    /// The registered names of its processes. The first is its own, and its function's.
    pub names: &'static [&'static str],
    /// Its named tables.
    tables: &'static [&'static str],
    /// A pid that programs know before it has started.
    pub(super) pid: Option<Pid>,
    /// Whether what it spawns later is part of it, as an application's processes are not.
    pub(super) is_hereditary: bool,
    /// Whether its processes only hold their names, and can answer nothing.
    pub(super) is_hollow: bool,
}

const fn service(names: &'static [&'static str], tables: &'static [&'static str]) -> Service {
    Service {
        names,
        tables,
        pid: None,
        is_hereditary: false,
        is_hollow: false,
    }
}

pub(super) const LOGGER: &Service = &SERVICES[2];

pub(super) static SERVICES: [Service; 10] = [
    Service {
        pid: Some(Pid(STANDARD_OUTPUT)),
        ..service(&["user"], &[])
    },
    Service {
        pid: Some(Pid(STANDARD_ERROR)),
        ..service(&["standard_error"], &[])
    },
    Service {
        is_hereditary: true,
        ..service(
            &[
                "logger",
                "logger_sup",
                "logger_proxy",
                "logger_handler_watcher",
                "logger_std_h_default",
            ],
            &["logger"],
        )
    },
    service(&["application_controller"], &["ac_tab"]),
    service(&["kernel_sup", "kernel_safe_sup"], &[]),
    service(
        &["global_name_server"],
        &["global_names", "global_locks", "global_pid_names"],
    ),
    service(&["file_server_2"], &["file_io_servers"]),
    service(&["rex"], &[]),
    service(&["erl_signal_server"], &[]),
    Service {
        is_hollow: true,
        ..service(
            &[
                "init",
                "code_server",
                "erl_prim_loader",
                "inet_db",
                "global_group",
            ],
            &[],
        )
    },
];

impl Service {
    pub fn name(&self) -> &'static str {
        self.names[0]
    }

    pub(super) fn of_name(name: Atom) -> Option<&'static Self> {
        let name = elixir::service_of(name.text()).unwrap_or(name.text());
        SERVICES.iter().find(|it| it.names.contains(&name))
    }

    /// The service whose table a built-in is about to use.
    pub(super) fn of_table(builtin: &Builtin, args: &[Value]) -> Option<&'static Self> {
        if let Some(name) = elixir::service_for(builtin, args) {
            return Self::of_name(Atom::new(name));
        }
        let table = args
            .first()?
            .as_atom()
            .filter(|_| builtin.module == "ets")?;
        SERVICES.iter().find(|it| it.tables.contains(&table.text()))
    }

    fn of_pid(pid: Pid) -> Option<&'static Self> {
        SERVICES.iter().find(|it| it.pid == Some(pid))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Subject {
    Service(&'static str),
    Module(Atom),
}

impl Subject {
    pub(super) fn of(service: &Service) -> Self {
        Self::Service(service.name())
    }
}

#[derive(Clone)]
pub enum Progress {
    Underway { starter: Pid, held: List<Pid> },
    Done,
    Failed(Value),
}

impl Node {
    /// Lets the running process go on only if the subject has started.
    pub(super) fn require(&self, subject: Subject) -> Result<(), Refusal> {
        // Elixir's logger is an application, so the controller starts it.
        if crate::term::elixir::is_spoken()
            && subject == Subject::of(LOGGER)
            && !self.running().is_service()
        {
            self.require(Subject::Service(elixir::CONTROLLER))?;
        }
        match (self.starts.get(&subject), subject) {
            (Some(Progress::Done), _) => Ok(()),
            // Starts may need each other, so none waits for one that is under way.
            (Some(Progress::Underway { .. }), _) if self.is_starting() => Ok(()),
            // Elixir's start needs the services that seem to need it.
            (Some(Progress::Underway { .. }), Subject::Service(name))
                if elixir::is_started_by(name) && self.running().is_service() =>
            {
                Ok(())
            }
            (Some(Progress::Underway { .. }) | None, _) => Err(Refusal::Needs(subject)),
            (Some(Progress::Failed(_)), Subject::Module(_)) => {
                let undef = Fault::Error(Value::atom("undef"));
                Err(Refusal::Raises(Rule::XBadarg, undef))
            }
            (Some(Progress::Failed(reason)), Subject::Service(name)) => {
                let reason = spell::abridged(reason, 300);
                Err(Halt::Unsupported(format!("{name} could not be started: {reason}")).into())
            }
        }
    }

    /// Whether a process is alive. Asking starts the service that has this pid.
    pub(super) fn exists(&self, pid: Pid) -> Result<bool, Refusal> {
        if let Some(service) = Service::of_pid(pid) {
            self.require(Subject::of(service))?;
        }
        Ok(self.is_alive(pid))
    }

    /// A message that nothing would ever answer ends the run instead.
    pub(super) fn check_receiver(&self, pid: Pid) -> Result<(), Fault> {
        let hollow = self
            .process(pid)
            .filter(|it| it.birth.service.is_some_and(|it| it.is_hollow));
        match hollow.and_then(|it| it.name) {
            Some(name) => Err(Fault::Unsupported(format!(
                "a message to the system's {name}"
            ))),
            None => Ok(()),
        }
    }

    pub(super) fn is_dormant(&self, service: &Service) -> bool {
        !self.starts.contains_key(&Subject::of(service))
    }

    pub(super) fn is_dormant_pid(&self, pid: Pid) -> bool {
        Service::of_pid(pid).is_some_and(|service| self.is_dormant(service))
    }

    /// Whether the running process is part of a start that is under way.
    pub(super) fn is_starting(&self) -> bool {
        (self.running().birth.starter).is_some_and(|pid| self.subject_of(pid).is_some())
    }

    fn subject_of(&self, pid: Pid) -> Option<Subject> {
        let is_its = |progress: &Progress| matches!(progress, Progress::Underway { starter, .. } if *starter == pid);
        let found = self.starts.iter().find(|(_, progress)| is_its(progress));
        found.map(|(subject, _)| *subject)
    }

    /// Holds the running process until the subject has started. XStart, if it is the first to ask.
    pub(super) fn start(
        &mut self,
        program: &Program,
        subject: Subject,
    ) -> Result<Option<Rule>, Halt> {
        let is_first = !self.starts.contains_key(&subject);
        if is_first {
            let starter = self.add_starter(program, subject)?;
            let held = List::default();
            (self.starts).insert(subject, Progress::Underway { starter, held });
        }
        let me = self.pid();
        if let Some(Progress::Underway { held, .. }) = self.starts.get_mut(&subject) {
            held.push(me);
        }
        self.stop_running(Status::Held);
        Ok(is_first.then(|| self.count_passive(Rule::XStart)))
    }

    fn add_starter(&mut self, program: &Program, subject: Subject) -> Result<Pid, Halt> {
        let call = |module, function, args: Vec<Value>| {
            let mfa = Mfa::new(Atom::new(module), Atom::new(function), args.len());
            Start::Call(mfa, Value::list(args))
        };
        let (start, service) = match subject {
            Subject::Service(name) => (call(BOOT, name, vec![]), Service::of_name(Atom::new(name))),
            Subject::Module(name) => {
                let function = program.on_load(name).map(|it| program.module_closure(it));
                (call(STARTER, "load", Vec::from_iter(function)), None)
            }
        };
        let known = service.and_then(|service| service.pid);
        let starter = Some(known.unwrap_or(self.next_pid()));
        let pid = self.add_process(program, &start, known, service, starter)?;
        if let Some(service) = service.filter(|_| known.is_some()) {
            self.rename(pid, Atom::new(service.name()), true);
        }
        Ok(pid)
    }

    /// Lets go of those who wait for what this process was starting, if anything.
    pub(super) fn finish_start(&mut self, starter: Pid, failure: Option<Value>) {
        let Some(subject) = self.subject_of(starter) else {
            return;
        };
        if let (Subject::Module(module), Some(result)) = (subject, &failure) {
            self.report_failed_load(module, result);
        }
        let progress = failure.map_or(Progress::Done, Progress::Failed);
        if let Some(Progress::Underway { held, .. }) = self.starts.insert(subject, progress) {
            held.reversed().for_each(|&pid| self.make_runnable(pid));
        }
    }
}
