//! The README's picture: the real screen, cell for cell, as SVG.

use std::fmt::Write;

use ratatui::buffer::Cell;
use ratatui::style::{Color, Modifier};

use super::*;

const CELL: (usize, usize) = (9, 20);
const MARGIN: usize = 14;
const GROUND: &str = "#1b1d23";

#[test]
fn the_picture_is_up_to_date() {
    let mut session = Session::new(sample("propagation"), (100, 26));
    session.keys("cr:break ExcProp\nNKc").shows("unwinding");
    crate::testing::expect_file("docs/screen.svg", &svg(session.buffer()));
}

fn svg(buffer: &Buffer) -> String {
    let width = usize::from(buffer.area.width) * CELL.0 + 2 * MARGIN;
    let height = usize::from(buffer.area.height) * CELL.1 + 2 * MARGIN;
    let mut out = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width} {height}\" width=\"{width}\" \
         font-family=\"'DejaVu Sans Mono', Menlo, Consolas, monospace\" font-size=\"15\">\n\
         <title>framestep while an exception unwinds the stack</title>\n\
         <rect width=\"{width}\" height=\"{height}\" rx=\"8\" fill=\"{GROUND}\"/>\n"
    );
    for (row, cells) in buffer.content.chunks(buffer.area.width.into()).enumerate() {
        let mut x = MARGIN;
        for run in cells.chunk_by(belong_together) {
            draw(&mut out, run, x, MARGIN + row * CELL.1).unwrap();
            x += run.len() * CELL.0;
        }
        out.push('\n');
    }
    out + "</svg>\n"
}

/// Only ASCII is sure to be as wide as its cell in any font.
fn belong_together(a: &Cell, b: &Cell) -> bool {
    let is_word = |cell: &Cell| cell.symbol().is_ascii() && cell.symbol() != " ";
    a.style() == b.style() && ((is_word(a) && is_word(b)) || (a.symbol(), b.symbol()) == ("─", "─"))
}

fn draw(out: &mut String, run: &[Cell], x: usize, y: usize) -> std::fmt::Result {
    let (cell, width, height) = (&run[0], run.len() * CELL.0, CELL.1);
    let has = |modifier| cell.modifier.contains(modifier);
    let mut ink = match cell.fg {
        _ if has(Modifier::DIM) => "#7f8696",
        Color::Red => "#f2777f",
        Color::Green => "#98c379",
        Color::Cyan => "#5cc2d0",
        Color::Magenta => "#c88be0",
        _ => "#d7dae0",
    };
    let mut block = |top: usize, rows: usize, ink| {
        write!(
            out,
            "<rect x=\"{x}\" y=\"{}\" width=\"{width}\" height=\"{rows}\" fill=\"{ink}\" shape-rendering=\"crispEdges\"/>",
            y + top
        )
    };
    if has(Modifier::REVERSED) {
        block(1, height - 2, std::mem::replace(&mut ink, GROUND))?;
    }
    if has(Modifier::UNDERLINED) {
        block(height - 2, 1, ink)?;
    }
    if let Some(eighths) = "▁▂▃▄▅▆▇█"
        .chars()
        .position(|it| cell.symbol().starts_with(it))
    {
        let rows = (eighths + 1) * height / 8;
        return block(height - rows, rows, ink);
    }
    if let Some(path) = border(cell.symbol(), width) {
        let thickness = if "━┃".contains(cell.symbol()) {
            3
        } else {
            1
        };
        return write!(
            out,
            "<path d=\"M{x} {y}{path}\" fill=\"none\" stroke=\"{ink}\" stroke-width=\"{thickness}\"/>"
        );
    }
    let text: String = run.iter().map(Cell::symbol).collect();
    if text == " " {
        return Ok(());
    }
    let text = text
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;");
    let weight = if has(Modifier::BOLD) {
        " font-weight=\"bold\""
    } else {
        ""
    };
    write!(
        out,
        "<text x=\"{x}\" y=\"{}\" textLength=\"{width}\" fill=\"{ink}\"{weight}>{text}</text>",
        y + 15
    )
}

/// A line-drawing character as a path from its cell's corner, since fonts leave gaps between them.
fn border(symbol: &str, width: usize) -> Option<String> {
    let path = match symbol {
        "─" | "━" => return Some(format!("m0 10.5h{width}")),
        "│" | "┃" => "m4.5 0v20",
        "╭" => "m4.5 20v-5q0-4.5 4.5-4.5",
        "╮" => "m4.5 20v-5q0-4.5-4.5-4.5",
        "╰" => "m4.5 0v6q0 4.5 4.5 4.5",
        "╯" => "m4.5 0v6q0 4.5-4.5 4.5",
        "├" => "m4.5 0v20m0-9.5h4.5",
        "┤" => "m4.5 0v20m0-9.5h-4.5",
        "┬" => "m0 10.5h9m-4.5 0v9.5",
        "┼" => "m0 10.5h9m-4.5-10.5v20",
        "□" => "m1.5 7.5h6v6h-6z",
        "┴" => "m0 10.5h9m-4.5 0v-10.5",
        _ => return None,
    };
    Some(path.to_owned())
}
