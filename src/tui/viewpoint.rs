//! How the user is looking at a run: which panes, how far scrolled, and how terms are written.

use std::collections::VecDeque;

use super::widget::scroll::Scroll;
use crate::debugger::{Debugger, Pane};
use crate::machine::TextId;
use crate::notation::Dialect;

/// For how many steps the scroll positions are remembered.
const REMEMBERED: usize = 256;

/// One of the runs on the screen.
pub struct Side {
    pub name: String,
    pub debugger: Debugger,
    pub scrolls: Scrolls,
    /// Whether `next` or `finish` led here.
    pub has_stepped_over: bool,
    /// The positions at steps that were left while a pane was scrolled.
    left: VecDeque<(u64, Scrolls)>,
}

#[derive(Clone, Copy, Default)]
pub struct Scrolls([Scroll; Pane::ALL.len()]);

impl std::ops::Index<Pane> for Scrolls {
    type Output = Scroll;

    fn index(&self, pane: Pane) -> &Scroll {
        &self.0[pane as usize]
    }
}

impl std::ops::IndexMut<Pane> for Scrolls {
    fn index_mut(&mut self, pane: Pane) -> &mut Scroll {
        &mut self.0[pane as usize]
    }
}

impl Scrolls {
    pub fn is_any_held(&self) -> bool {
        self.0.iter().any(|scroll| scroll.held)
    }

    pub fn release(&mut self, panes: &[Pane]) {
        panes.iter().for_each(|&pane| self[pane].held = false);
    }
}

impl Side {
    pub fn new(name: String, debugger: Debugger) -> Self {
        Self {
            name,
            debugger,
            scrolls: Scrolls::default(),
            has_stepped_over: false,
            left: VecDeque::new(),
        }
    }

    /// Whether the user wrote the program in Erlang.
    pub fn is_erlang(&self) -> bool {
        let program = self.debugger.program();
        let first = program.modules().first().map(|module| module.text);
        self.entry_text()
            .or(first)
            .is_some_and(|text| program.text(text).erlang.is_some())
    }

    fn entry_text(&self) -> Option<TextId> {
        let entry = self.debugger.entry_function()?;
        Some(self.debugger.program().function(entry).text)
    }

    /// Going back keeps the scroll positions. Any other motion brings the redex into view, unless
    /// the user had scrolled at that very step.
    pub fn arrive(&mut self, from: u64, is_stepping_back: bool) {
        use Pane::*;
        self.left.retain(|&(step, _)| step != from);
        if self.scrolls.is_any_held() {
            self.left.truncate(REMEMBERED);
            self.left.push_front((from, self.scrolls));
        }
        let here = self.debugger.step();
        match self.left.iter().find(|&&(step, _)| step == here) {
            _ if is_stepping_back && self.scrolls.is_any_held() => {}
            Some(&(_, scrolls)) if here < from => self.scrolls = scrolls,
            _ => self
                .scrolls
                .release(&[Redex, Stack, Source, Core, Program, History, Messages]),
        }
    }
}

/// Which panes are in front.
pub struct Panes {
    /// Of the panes that share a box, the first in this list is shown.
    latest_first: Vec<Pane>,
    /// The pane that scrolling keys are for. It is shown too, but only while it has the focus.
    pub focus: Pane,
    pub is_zoomed: bool,
}

impl Panes {
    pub fn new(is_erlang: bool) -> Self {
        let mut panes = Self {
            latest_first: Pane::ALL.to_vec(),
            focus: Pane::Stack,
            is_zoomed: false,
        };
        panes.focus_on(Pane::Program);
        panes.focus_on(if is_erlang {
            Pane::Bindings
        } else {
            Pane::History
        });
        if !is_erlang {
            panes.focus_on(Pane::Processes);
        }
        for pane in [Pane::Source, Pane::Redex, Pane::Stack] {
            panes.focus_on(pane);
        }
        panes
    }

    pub fn focus_on(&mut self, pane: Pane) {
        self.latest_first.sort_by_key(|&other| other != pane);
        self.focus = pane;
    }

    pub fn in_front(&self, sharing: &[Pane]) -> Pane {
        let mut panes = [&self.focus].into_iter().chain(&self.latest_first);
        *panes
            .find(|pane| sharing.contains(pane))
            .unwrap_or(&self.focus)
    }
}

/// How terms and frames are written.
#[derive(Clone, Copy)]
pub struct Reading {
    pub dialect: Dialect,
    /// How often terms have been expanded.
    pub detail: u32,
    pub strings: bool,
    pub folds: bool,
}

impl Reading {
    pub const MAX_DETAIL: u32 = 5;

    pub fn new(is_erlang: bool) -> Self {
        Self {
            dialect: if is_erlang {
                Dialect::Erlang
            } else {
                Dialect::Paper
            },
            detail: 0,
            strings: is_erlang,
            folds: true,
        }
    }
}
