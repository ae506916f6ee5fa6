//! What the program has printed up to this step.

use super::source::without_tabs;
use super::{Content, Room, Row, Scene};
use crate::notation::Line;

/// A longer line is taken in parts from its end, so that one costs no more than is in view.
const PART_BYTES: usize = 4096;

pub fn output(scene: Scene, room: Room) -> Content {
    let text = scene.machine().world().output.text();
    if text.is_empty() {
        return Content::empty(scene, "Nothing has been printed.", room);
    }
    let rows_of = |line: &str| {
        let line = scene
            .look
            .spell(without_tabs(line.trim_end_matches('\r'), 0).into());
        broken(&line, room.width.max(2))
            .into_iter()
            .rev()
            .map(Row::from)
    };
    let text = text.strip_suffix('\n').unwrap_or(&text);
    Content::tail(last_lines(text).flat_map(rows_of), room)
}

fn last_lines(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let text = rest?;
        let (earlier, part) =
            text.split_at(text.floor_char_boundary(text.len().saturating_sub(PART_BYTES)));
        let line = part.rsplit_once('\n').map_or(part, |(_, line)| line);
        rest = match line.len() < part.len() {
            true => Some(&text[..text.len() - line.len() - 1]),
            false => Some(earlier).filter(|it| !it.is_empty()),
        };
        Some(line)
    })
}

/// Broken at the edge, as a terminal would.
fn broken(line: &Line, width: usize) -> Vec<Line> {
    let (mut rows, mut column, total) = (Vec::new(), 0, line.width());
    while column < total || rows.is_empty() {
        let row = line.columns(column, column + width);
        column += row.width().max(1);
        rows.push(row);
    }
    rows
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_come_last_first_and_a_long_one_in_parts() {
        assert_eq!(
            last_lines("\na\n\nb").collect::<Vec<_>>(),
            ["b", "", "a", ""]
        );
        let long = "x".repeat(PART_BYTES + 1);
        assert_eq!(
            last_lines(&long).map(str::len).collect::<Vec<_>>(),
            [PART_BYTES, 1]
        );
    }
}
