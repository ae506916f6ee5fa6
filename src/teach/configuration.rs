//! A configuration as a table: the redex, and the frames from the top down.

use super::layout::{Row, prose};
use super::words::{counted, dim, say};
use crate::machine::{Machine, Program};
use crate::notation::Notation;

/// How many frames are shown where only the top one matters.
pub const FRAMES: usize = 3;

/// A few lines.
const REDEX_BUDGET: usize = 320;
const TOP_BUDGET: usize = 240;
/// About one line.
const LOWER_BUDGET: usize = 64;

pub fn rows(program: &Program, machine: &Machine, frames: usize) -> Vec<Row> {
    let notation = Notation::paper(program);
    let stack = machine.stack();
    let redex = notation.within(REDEX_BUDGET).redex(machine.redex());
    let mut rows = vec![Row::of(dim("redex"), redex)];
    rows.extend(stack.frames().take(frames).map(|frame| {
        let is_top = frame.depth == stack.depth();
        let notation = notation.within(if is_top { TOP_BUDGET } else { LOWER_BUDGET });
        let label = say!["frame ", frame.depth].to_string();
        Row::of(dim(label), notation.frame(frame))
    }));
    match stack.depth().saturating_sub(frames) {
        0 if stack.depth() == 0 => rows.push(Row::prose(dim("stack"), say!["ε"])),
        0 => {}
        more => rows.push(Row::of(dim(""), prose(dim(counted(more, "more frame"))))),
    }
    rows
}
