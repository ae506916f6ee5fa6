//! The first row: where the run is, and in what condition.

use std::ops::RangeInclusive;

use ratatui::layout::Rect;

use super::View;
use crate::machine::{Exception, Outcome, Redex, Rule, RuleSet};
use crate::notation::{Line, Style, counted, grouped};
use crate::tui::canvas::{join, restyled, styled};
use crate::tui::pane::Scene;

/// The most that is shown of an exception's reason, and the least that is worth showing.
const REASON_WIDTH: RangeInclusive<usize> = 6..=48;
/// A longer name gives way to the facts.
const NAME_WIDTH: usize = 20;
const TITLE_WIDTH: usize = 26;

impl View<'_> {
    pub(super) fn header(&mut self, side: usize, mut area: Rect) {
        let (scene, look) = (self.state.scene(side), self.state.look);
        let debugger = scene.debugger;
        let is_narrow = area.width < 60;
        let gap = if is_narrow { "  " } else { "   " };
        let name = &self.state.sides[side].name;
        let name = look.spell(
            match self.state.sides.len() > 1 && side == self.state.active {
                true => styled![Rule => format!(" ▶ {name}")],
                false => styled![Strong => format!(" {name}")],
            },
        );
        let mut facts = styled![Dim => format!("{gap}step "), Strong => grouped(debugger.step())];
        if debugger.end().is_some() && !is_narrow && !scene.is_secretive {
            facts.push(Style::Dim, format!(" of {}", grouped(debugger.frontier())));
        }
        if debugger.has_processes() {
            let title = styled![Rule => scene.machine().title_of(scene.machine().pid())];
            facts.append(join([
                gap.into(),
                look.spell(title).truncated(TITLE_WIDTH, look.ascii),
            ]));
        }
        let condition = condition(scene);
        let is_crowded = is_narrow || (debugger.has_processes() && area.width < 110);
        if !is_crowded || condition.is_none() {
            let depth = grouped(scene.machine().stack().depth() as u64);
            facts.append(styled![Dim => format!("{gap}depth "), Strong => depth]);
        }
        let width = usize::from(area.width).saturating_sub(1);
        if let Some((style, word, exception)) = condition {
            facts.push(style, format!("{gap}{word}"));
            if let Some(exception) = exception {
                let class = match crate::term::elixir::is_spoken() {
                    true => " ".to_owned(),
                    false => format!(" {}:", exception.class.atom()),
                };
                let taken = name.width().min(NAME_WIDTH) + facts.width() + class.len();
                let room = width.saturating_sub(taken).min(*REASON_WIDTH.end());
                if REASON_WIDTH.contains(&room) {
                    facts.push(style, class);
                    facts.append(restyled(scene.reason(exception, room), style));
                }
            }
        }
        let room = width.saturating_sub(facts.width()).max(10);
        self.canvas
            .take_left(&mut area, join([name.truncated(room, look.ascii), facts]));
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
        if debugger.followed().is_some() {
            settings.push(["following", "one"].map(|it| styled![Dim => it]));
        }
        let hidden = debugger.hidden();
        if !hidden.is_empty() {
            let what = match hidden == RuleSet::routine() {
                true => "routine".to_owned(),
                false => {
                    let known = debugger.known_rules();
                    let counted_in = if hidden.meets(known) { known } else { hidden };
                    counted(
                        hidden.iter().filter(|&it| counted_in.contains(it)).count() as u64,
                        "rule",
                    )
                }
            };
            settings
                .push([format!("{what} hidden"), "hiding".to_owned()].map(|it| styled![Dim => it]));
        }
        settings
    }
}

/// A word for it, and the exception that the word is about.
fn condition(scene: Scene<'_>) -> Option<(Style, &'static str, Option<&Exception>)> {
    use Style::{Bad, Good};
    let machine = scene.machine();
    Some(match (scene.debugger.outcome(), machine.redex()) {
        (Some(Outcome::Value(_)), _) => (Good, "finished", None),
        (Some(Outcome::Exception(it)), _) if machine.rule() == Some(Rule::ExitTerm) => {
            (Bad, "killed", Some(it))
        }
        (Some(Outcome::Exception(it)), _) => (Bad, "uncaught", Some(it)),
        (Some(Outcome::Limit(_)), _) => (Bad, "at a limit", None),
        (Some(Outcome::Halted(it)), _) if it.exit_code() == 0 => (Good, "halted", None),
        (Some(outcome), _) => (Bad, outcome.name(), None),
        (None, Redex::Exception(it)) if !machine.running().is_alive() => {
            let is_killed = machine.rule() == Some(Rule::ExitTerm) && machine.has_moved();
            (Bad, if is_killed { "killed" } else { "dead" }, Some(it))
        }
        (None, _) if !machine.running().is_alive() => (Good, "ended", None),
        (None, Redex::Exception(it)) if machine.just_raised().is_some() => {
            (Bad, "raised", Some(it))
        }
        (None, Redex::Exception(it)) => (Bad, "unwinding", Some(it)),
        (None, _) => {
            let latest = machine.latest_exception();
            let caught = latest.filter(|it| it.ends_at() == machine.steps())?;
            (Good, "caught", Some(caught))
        }
    })
}
