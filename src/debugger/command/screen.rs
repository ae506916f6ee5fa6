//! The commands that the front end carries out, since they are about what is shown.

use crate::machine::RuleSet;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Screen {
    PickBreakpoint,
    PickHidden,
    /// In steps a second.
    Play(Option<u32>),
    Faster,
    Slower,
    Scroll(Scrolling),
    Focus(Focus),
    Zoom,
    Reset,
    Expand,
    Shrink,
    Strings,
    Dialect,
    Fold,
    OtherSide,
    Together,
    Explain,
    /// With no rule, the key to the notation.
    Rules(RuleSet),
    /// With a seed.
    Quiz(Option<u64>),
    /// With this text typed already.
    Prompt(String),
    Redraw,
    Suspend,
    /// On one command, or on all.
    Help(Option<&'static str>),
    Quit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scrolling {
    Up,
    Down,
    PageUp,
    PageDown,
}

impl Scrolling {
    pub(super) const NAMED: [(&str, Self); 4] = [
        ("up", Self::Up),
        ("down", Self::Down),
        ("page-up", Self::PageUp),
        ("page-down", Self::PageDown),
    ];

    /// Downwards, in a pane of this height.
    pub fn rows(self, height: usize) -> isize {
        let page = height.saturating_sub(1).max(1).cast_signed();
        match self {
            Self::Up => -1,
            Self::Down => 1,
            Self::PageUp => -page,
            Self::PageDown => page,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Focus {
    Next,
    Previous,
    On(Pane),
}

impl Focus {
    pub(super) fn named() -> impl Iterator<Item = (&'static str, Self)> + Clone {
        let panes = Pane::ALL.iter().map(|&pane| (pane.name(), Self::On(pane)));
        panes.chain([("next", Self::Next), ("prev", Self::Previous)])
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pane {
    Redex,
    Stack,
    Source,
    /// The Core Erlang that an Erlang source was compiled to.
    Core,
    Program,
    Output,
    Bindings,
    History,
    Processes,
    /// The message sequence chart.
    Messages,
    Tables,
}

impl Pane {
    /// In the order that the focus goes round.
    pub const ALL: &[Self] = &[
        Self::Redex,
        Self::Stack,
        Self::Source,
        Self::Core,
        Self::Program,
        Self::Output,
        Self::Bindings,
        Self::History,
        Self::Processes,
        Self::Messages,
        Self::Tables,
    ];

    /// The word for it in commands.
    pub fn name(self) -> &'static str {
        self.words().0
    }

    pub fn title(self) -> &'static str {
        self.words().1
    }

    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Redex => ("redex", "Redex"),
            Self::Stack => ("stack", "Frame stack"),
            Self::Source => ("source", "Source"),
            Self::Core => ("core", "Core"),
            Self::Program => ("program", "Program"),
            Self::Output => ("output", "Output"),
            Self::Bindings => ("bindings", "Bindings"),
            Self::History => ("history", "History"),
            Self::Processes => ("processes", "Processes"),
            Self::Messages => ("messages", "Messages"),
            Self::Tables => ("tables", "Tables"),
        }
    }
}
