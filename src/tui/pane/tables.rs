//! The program's ETS tables, under what this step did to one of them.

use super::{Content, Room, Row, Scene};
use crate::debugger::TableRow;

/// Where there are several tables, each gets at least this many rows.
const LEAST_ROWS: usize = 3;

pub fn tables(scene: Scene, room: Room) -> Content {
    let debugger = scene.debugger;
    let share = match debugger.table_count(room.height + 2) {
        0 => return Content::empty(scene, "There is no table at this step.", room),
        1 => usize::MAX,
        count => (room.height / count).max(LEAST_ROWS) * 4_usize.pow(scene.reading.detail),
    };
    let changes = debugger.table_changes((room.height / 3).max(1));
    let rows = changes.into_iter().chain(debugger.table_rows(share));
    let notation = scene.notation().within(room.width);
    Content::head(
        rows,
        |row: TableRow| Row::from(row.doc(notation).flat()),
        room,
    )
}
