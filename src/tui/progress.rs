//! Showing how a long motion is going, and letting a key stop it.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use anyhow::Result;
use crossterm::event::Event;

use super::canvas::{Canvas, split_above, styled};
use super::console::{Device, cancels};
use crate::debugger::Progress;
use crate::notation::{Line, Style, grouped};

/// Until then a key is one that was typed ahead, and waits its turn.
const GRACE: Duration = Duration::from_millis(250);
const REDRAW: Duration = Duration::from_millis(100);
const BAR: usize = 16;

pub struct Watcher<'a> {
    device: &'a mut dyn Device,
    frame: &'a Canvas,
    started: Instant,
    shown: Instant,
    /// The step of the first report.
    from: Option<u64>,
}

impl<'a> Watcher<'a> {
    pub fn new(device: &'a mut dyn Device, frame: &'a Canvas) -> Self {
        Self {
            device,
            frame,
            started: Instant::now(),
            shown: Instant::now(),
            from: None,
        }
    }

    /// A terminal that fails stops the motion too. The next frame will report it.
    pub fn poll(&mut self, progress: Progress) -> ControlFlow<()> {
        match self.is_stopped(progress) {
            Ok(false) => ControlFlow::Continue(()),
            Ok(true) | Err(_) => ControlFlow::Break(()),
        }
    }

    fn is_stopped(&mut self, progress: Progress) -> Result<bool> {
        let from = *self.from.get_or_insert(progress.step);
        let is_long = self.started.elapsed() >= GRACE;
        let waiting = self.device.waiting()?;
        let stops = |event: &Event| matches!(*event, Event::Key(key) if is_long || cancels(key));
        if let Some(index) = waiting.iter().position(stops) {
            waiting.drain(..=index);
            return Ok(true);
        }
        if self.shown.elapsed() >= REDRAW {
            let mut canvas = self.frame.clone();
            let (_, foot) = split_above(canvas.area(), 2);
            canvas.cursor = None;
            canvas.clear(split_above(canvas.area(), canvas.footer_rows.max(2)).1);
            canvas.lines(
                foot,
                [
                    report(from, progress),
                    styled![Rule => " any key", Plain => " stops"],
                ],
            );
            self.device.show(canvas)?;
            self.shown = Instant::now();
        }
        Ok(false)
    }
}

fn report(from: u64, Progress { step, towards }: Progress) -> Line {
    let verb = if towards.is_some_and(|it| it < step) {
        " going back"
    } else {
        " running"
    };
    let mut line = styled![Strong => verb, Plain => format!("  step {}  ", grouped(step))];
    if let Some(goal) = towards.filter(|&goal| goal != from) {
        let share = step.abs_diff(from) as f64 / goal.abs_diff(from) as f64;
        let done = ((share * BAR as f64) as usize).min(BAR);
        line.push(Style::Rule, "━".repeat(done));
        line.push(
            Style::Dim,
            "─".repeat(BAR - done) + &format!("  towards {}", grouped(goal)),
        );
    }
    line
}
