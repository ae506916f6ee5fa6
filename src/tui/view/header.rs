//! The first row: where the run is, and in what condition.

use ratatui::layout::Rect;

use super::View;
use crate::machine::{Exception, Outcome, Redex, RuleSet};
use crate::notation::{Line, counted, grouped};
use crate::term::spell;
use crate::tui::canvas::{join, styled};
use crate::tui::pane::Scene;

const REASON_BYTES: usize = 32;

impl View<'_> {
    pub(super) fn header(&mut self, side: usize, mut area: Rect) {
        let (scene, look) = (self.state.scene(side), self.state.look);
        let debugger = scene.debugger;
        let is_narrow = area.width < 60;
        let gap = || Line::from(if is_narrow { "  " } else { "   " });
        let name = &self.state.sides[side].name;
        let name = match self.state.sides.len() > 1 && side == self.state.active {
            true => styled![Rule => format!(" ▶ {name}")],
            false => styled![Strong => format!(" {name}")],
        };
        let total = debugger.end().filter(|_| !is_narrow && !scene.is_secretive);
        let total = total.map(|_| format!(" of {}", grouped(debugger.frontier())));
        let step = styled![Dim => "step ", Strong => grouped(debugger.step()), Dim => total.unwrap_or_default()];
        let depth =
            styled![Dim => "depth ", Strong => grouped(scene.machine().stack().depth() as u64)];
        let condition = condition(scene);
        let depth = (!is_narrow || condition.is_none()).then_some(depth);
        let facts = join(
            [step]
                .into_iter()
                .chain(depth)
                .chain(condition)
                .flat_map(|it| [gap(), it]),
        );
        let room = usize::from(area.width)
            .saturating_sub(look.width(&facts))
            .max(10);
        self.canvas.take_left(
            &mut area,
            join([look.spell(name).truncated(room, look.ascii), facts]),
        );
        let mut margin = " ";
        for forms in self.settings(side) {
            let mut forms = forms
                .into_iter()
                .map(|it| join(["  ".into(), it, margin.into()]));
            if let Some(line) = forms.find(|it| look.width(it) <= area.width.into()) {
                self.canvas.take_right(&mut area, line);
                margin = "";
            }
        }
    }

    /// What affects the next motion, from the right, each in a long and a short form.
    fn settings(&self, side: usize) -> Vec<[Line; 2]> {
        let debugger = &self.state.sides[side].debugger;
        let mut settings = Vec::new();
        let enabled: Vec<_> = debugger
            .breakpoints()
            .iter()
            .filter(|it| it.is_enabled)
            .collect();
        if !enabled.is_empty() {
            let names: Vec<_> = enabled.iter().map(|it| it.spec.to_string()).collect();
            settings.push(
                [names.join(", "), enabled.len().to_string()]
                    .map(|it| styled![Bad => "● ", Plain => it]),
            );
        }
        let hidden = debugger.hidden();
        if !hidden.is_empty() {
            let what = match hidden == RuleSet::routine() {
                true => "routine".to_owned(),
                false => counted(hidden.iter().count() as u64, "rule"),
            };
            settings
                .push([format!("{what} hidden"), "hiding".to_owned()].map(|it| styled![Dim => it]));
        }
        settings
    }
}

fn condition(scene: Scene) -> Option<Line> {
    let name = |it: &Exception| {
        format!(
            "{}:{}",
            it.class.atom(),
            spell::abridged(&it.reason, REASON_BYTES)
        )
    };
    let machine = scene.machine();
    Some(match (scene.debugger.outcome(), machine.redex()) {
        (Some(Outcome::Value(_)), _) => styled![Good => "finished"],
        (Some(Outcome::Exception(it)), _) => styled![Bad => format!("uncaught {}", name(it))],
        (Some(Outcome::Limit(_)), _) => styled![Bad => "at a limit"],
        (Some(outcome), _) => styled![Bad => outcome.name()],
        (None, Redex::Exception(it)) if machine.just_raised().is_some() => {
            styled![Bad => format!("raised {}", name(it))]
        }
        (None, Redex::Exception(it)) => styled![Bad => format!("unwinding {}", name(it))],
        (None, _) => {
            let caught = machine
                .latest_exception()
                .filter(|it| it.ends_at() == machine.steps())?;
            styled![Good => format!("caught {}", name(caught))]
        }
    })
}
