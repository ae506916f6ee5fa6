//! Where each pane goes, by the size of the screen. Neighbours share a border.

use ratatui::layout::{Constraint, Layout, Rect, Spacing};

use crate::debugger::Pane::{
    self, Bindings, Core, History, Messages, Output, Processes, Program, Redex, Source, Stack,
    Tables,
};

/// A box, and the panes that take turns in it.
#[derive(Clone, Copy, Debug)]
pub struct Slot {
    pub area: Rect,
    pub panes: &'static [Pane],
}

pub struct Plan {
    pub rule: Rect,
    /// In reading order.
    pub slots: Vec<Slot>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Arrangement {
    /// The configuration comes first.
    Core,
    /// The source and its variables come first.
    Erlang,
    /// One pane has all the room.
    Zoomed,
    /// The configuration alone.
    Bare,
}

const TWO_COLUMNS: u16 = 72;
const THREE_COLUMNS: u16 = 120;
const TWO_BANDS: u16 = 16;
const THREE_BANDS: u16 = 32;

/// Boxes side by side, each with where it ends, in percent of the width.
type Band = &'static [(u16, &'static [Pane])];

const CONFIGURATION: Band = &[(42, &[Redex]), (100, &[Stack])];
const OTHERS: &[Pane] = &[
    Source, Core, Program, Output, Bindings, History, Processes, Messages, Tables,
];
const ALL_BUT_STACK: &[Pane] = &[
    Redex, Source, Core, Program, Output, Bindings, History, Processes, Messages, Tables,
];

pub fn plan(area: Rect, arrangement: Arrangement, has_processes: bool) -> Plan {
    let bands = bands(area, arrangement, has_processes);
    let is_roomy = area.width >= 136 || area.height < TWO_BANDS;
    let rule = Constraint::Length(if is_roomy { 4 } else { 5 });
    let shares = bands.iter().map(|&(share, _)| Constraint::Fill(share));
    let rows = Layout::vertical([rule].into_iter().chain(shares))
        .spacing(Spacing::Overlap(1))
        .split(area);
    let slots = bands.iter().zip(&rows[1..]);
    Plan {
        rule: rows[0],
        slots: slots
            .flat_map(|(&(_, band), &row)| slots_of(band, row))
            .collect(),
    }
}

/// From the top down, each with its share of the height.
fn bands(area: Rect, arrangement: Arrangement, has_processes: bool) -> Vec<(u16, Band)> {
    let erlang = arrangement == Arrangement::Erlang;
    match arrangement {
        Arrangement::Zoomed => return vec![(1, &[(100, Pane::ALL)])],
        Arrangement::Bare => return vec![(1, CONFIGURATION)],
        Arrangement::Core | Arrangement::Erlang => {}
    }
    let (source, rest): (Band, Option<Band>) = match (area.width, area.height) {
        (..TWO_COLUMNS, ..TWO_BANDS) => {
            return vec![(1, &[(100, ALL_BUT_STACK)]), (1, &[(100, &[Stack])])];
        }
        (_, ..TWO_BANDS) => return vec![(1, &[(50, ALL_BUT_STACK), (100, &[Stack])])],
        (..TWO_COLUMNS, _) => {
            return vec![
                (1, &[(100, &[Redex])]),
                (1, &[(100, &[Stack])]),
                (1, &[(100, OTHERS)]),
            ];
        }
        (THREE_COLUMNS.., THREE_BANDS..) if has_processes => (
            &[
                (62, &[Source, Core, Program, Output]),
                (100, &[Bindings, History, Tables]),
            ],
            Some(&[(42, &[Processes]), (100, &[Messages])]),
        ),
        (THREE_COLUMNS.., THREE_BANDS..) => (
            &[(62, &[Source]), (100, &[Bindings, Tables])],
            Some(&[(42, &[Program, Core]), (62, &[Output]), (100, &[History])]),
        ),
        _ => (
            &[
                (62, &[Source, Messages, Core, Program, Output]),
                (100, &[Processes, Bindings, History, Tables]),
            ],
            None,
        ),
    };
    let mut bands = match erlang {
        true => vec![(8, source), (7, CONFIGURATION)],
        false => vec![(8, CONFIGURATION), (7, source)],
    };
    bands.extend(rest.map(|band| (if has_processes { 8 } else { 5 }, band)));
    bands
}

fn slots_of(band: Band, row: Rect) -> Vec<Slot> {
    let mut start = 0;
    let slot = |&(percent, panes): &(u16, _)| {
        let end = (u32::from(row.width) * u32::from(percent) / 100) as u16;
        let area = Rect::new(row.x + start, row.y, end - start, row.height);
        start = end.saturating_sub(1);
        Slot { area, panes }
    };
    band.iter().map(slot).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_pane_has_one_slot_at_every_size() {
        for (width, height) in [(1, 1), (40, 20), (80, 10), (80, 20), (140, 36)] {
            for arrangement in [Arrangement::Core, Arrangement::Erlang, Arrangement::Zoomed] {
                let slots = plan(Rect::new(0, 0, width, height), arrangement, true).slots;
                for pane in Pane::ALL {
                    let homes = slots.iter().filter(|slot| slot.panes.contains(pane));
                    assert_eq!(homes.count(), 1, "{pane:?} at {width}x{height}");
                }
            }
        }
    }
}
