//! The program's ETS tables, row by row. Only the rows that are asked for cost anything.

use super::Debugger;
use super::listing::{MAX_ROWS, ROW_BUDGET, left_out};
use crate::node::Pid;
use crate::notation::{Doc, Line, Notation, Style, counted};
use crate::term::Value;

/// How many rows of each table `tables` lists.
const LISTED: usize = 20;

pub enum TableRow<'t> {
    Title(Line),
    Object(&'t Value),
    /// An object that this step wrote.
    Added(&'t Value),
    /// An object that this step deleted or replaced.
    Removed(&'t Value),
    LeftOut(usize, &'static str),
}

impl Debugger {
    /// How many tables there are, but for those of the system's services.
    pub fn table_count(&self, at_most: usize) -> usize {
        let tables = self.machine.world().tables.iter();
        tables
            .filter(|it| self.is_own(it.owner()))
            .take(at_most)
            .count()
    }

    fn is_own(&self, owner: u64) -> bool {
        !(self.machine.process(Pid(owner))).is_some_and(|it| it.is_service())
    }

    /// What this step changed, at most `most` objects each way. It needs the step before recalled.
    pub fn table_changes(&self, most: usize) -> Vec<TableRow<'_>> {
        let earlier = self.previous().map(|it| it.world().tables.last_change());
        let is_new = |number| earlier.is_some_and(|it| it.map(|it| it.number) != Some(number));
        let change = self.machine.world().tables.last_change();
        let Some(change) =
            change.filter(|it| is_new(it.number) && self.is_own(self.machine.pid().0))
        else {
            return Vec::new();
        };
        let title =
            Line::styled(Style::Dim, "this step, in ").with(Style::Strong, change.name.to_string());
        let mut rows = vec![TableRow::Title(title)];
        for (sample, is_added) in [(&change.removed, false), (&change.added, true)] {
            let shown = sample.first.iter().take(most);
            let more = sample.count - shown.len();
            rows.extend(shown.map(if is_added {
                TableRow::Added
            } else {
                TableRow::Removed
            }));
            rows.extend((more > 0).then_some(TableRow::LeftOut(more, "more object")));
        }
        if rows.len() == 1 { Vec::new() } else { rows }
    }

    /// Each table with at most `most` of its rows: first the one that was written last.
    pub fn table_rows(&self, most: usize) -> impl Iterator<Item = TableRow<'_>> {
        let tables = &self.machine.world().tables;
        let latest = tables.last_change().map(|it| it.table);
        let first = tables.iter().rfind(|it| Some(it.id()) == latest);
        let others = tables.iter().filter(move |it| Some(it.id()) != latest);
        let own = first
            .into_iter()
            .chain(others)
            .filter(|it| self.is_own(it.owner()));
        own.flat_map(move |table| {
            let (kind, size) = (table.kind().name(), counted(table.size() as u64, "row"));
            let owner = self.machine.title_of(Pid(table.owner()));
            let title = Line::styled(Style::Strong, table.name().to_string())
                .with(Style::Dim, format!("  {size}, {kind}, of {owner}"));
            let objects = table
                .rows_from(None)
                .take(most)
                .map(|row| TableRow::Object(row.1));
            let more = table.size().saturating_sub(most);
            let more = (more > 0).then_some(TableRow::LeftOut(more, "more row"));
            [TableRow::Title(title)]
                .into_iter()
                .chain(objects)
                .chain(more)
        })
    }

    pub(super) fn table_listing(&self) -> Vec<Doc> {
        let notation = Notation::erlang(self.program()).within(ROW_BUDGET);
        let mut rows = self
            .table_changes(LISTED)
            .into_iter()
            .chain(self.table_rows(LISTED));
        let mut docs: Vec<_> = rows
            .by_ref()
            .take(MAX_ROWS)
            .map(|it| it.doc(notation))
            .collect();
        docs.extend(rows.next().map(|_| Doc::styled(Style::Elision, "… more")));
        docs
    }
}

impl<'t> TableRow<'t> {
    pub fn doc(self, notation: Notation<'t>) -> Doc {
        let (style, sign, object) = match self {
            Self::Title(title) => return title.into(),
            Self::LeftOut(count, noun) => {
                return Doc::styled(Style::Plain, "  ")
                    .append(left_out(count as u64, noun).unwrap_or_default());
            }
            Self::Object(object) => (Style::Plain, "  ", object),
            Self::Added(object) => (Style::Good, "+ ", object),
            Self::Removed(object) => (Style::Bad, "- ", object),
        };
        Doc::styled(style, sign).group(0, notation.value(object))
    }
}
