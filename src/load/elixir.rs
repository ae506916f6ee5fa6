//! What a run of Elixir has Elixir itself do beside it: what comes before step 0, and messages.

use std::sync::atomic::AtomicBool;

use anyhow::Result;

use super::entry::{self, Entry};
use super::{Request, Workspace};
use crate::machine::{Exception, Limits, Outcome, Watch};
use crate::node::Node;
use crate::term::{Atom, Value, elixir};

/// What an application's start, or the making of a message, may take.
const MAX_STEPS: u64 = 200_000_000;

impl Request {
    /// Step 0 of `entry`, in the system that `preamble` leaves. If that fails, its own step 0.
    pub(super) fn node_after(
        &self,
        workspace: &mut Workspace,
        preamble: Entry,
        entry: &Entry,
    ) -> Result<Result<Node, Node>> {
        let unseeded = Self {
            schedule: None,
            ..self.clone()
        };
        let start = unseeded.node(preamble.start)?;
        let mut node = start.clone();
        let is_done = matches!(workspace.finish(&mut node), Outcome::Value(_));
        if is_done {
            let (e, values) = &entry.expression;
            node.begin_anew(workspace.program(), e, values.clone());
        }
        let seeded = |node: Node| self.schedule.map(|it| node.rescheduled(it)).unwrap_or(node);
        Ok(if is_done {
            Ok(seeded(node))
        } else {
            Err(seeded(start))
        })
    }
}

impl Workspace {
    fn finish(&mut self, node: &mut Node) -> Outcome {
        let steps = Some(node.steps() + MAX_STEPS);
        self.within(
            Limits {
                steps,
                ..self.limits
            },
            |this| {
                loop {
                    if let Err(end) =
                        this.run(node, u64::MAX, &Watch::default(), &AtomicBool::new(false))
                    {
                        return end;
                    }
                }
            },
        )
    }

    /// What Elixir says of an exception, such as `** (KeyError) key :b not found in: %{a: 1}`.
    pub fn banner(&mut self, node: &Node, exception: &Exception) -> Option<String> {
        let trace = exception
            .details
            .as_tuple()
            .filter(|_| elixir::is_spoken())?
            .get(1)?;
        let arguments = vec![
            exception.class.atom().into(),
            exception.reason.clone(),
            trace.clone(),
        ];
        let [module, function] = ["Elixir.Exception", "format_banner"].map(Atom::new);
        let (e, values) = entry::apply(self, module, function, arguments)
            .ok()?
            .expression;
        let mut aside = node.aside_with(self.program(), &e, values);
        let Outcome::Value(values) = self.finish(&mut aside) else {
            return None;
        };
        String::from_utf8(values.first().and_then(Value::as_binary)?.to_bytes()?).ok()
    }
}
