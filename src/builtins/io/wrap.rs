//! Breaking an outline into lines where `~p` breaks it.
//!
//! Words fill a line, and anything with parts starts its own. A node places only its children,
//! which follow it, so one pass over the nodes lays out a term of any depth.

use super::outline::{Outline, Shape};
use super::text::{append, make_room};
use crate::memory::{self, OutOfMemory};

/// What would be indented further stays on its line, or a deep term's text would be quadratic.
const MAX_INDENT: usize = 2_000;

/// Lays out a term that starts at `column`, counted from 1. A `line_length` of 0 is endless.
pub fn wrap(outline: Outline, column: usize, line_length: usize) -> Result<String, OutOfMemory> {
    let start = Place { column, closers: 0 };
    let page = |indent| Page {
        outline: &outline,
        line_length,
        indent,
    };
    if line_length == 0 || page(Indent::Aligned).fits(0, start) {
        return Ok(outline.text);
    }
    memory::reserve(outline.nodes.len() * size_of::<(Option<Place>, Break)>())?;
    let roomy = [Indent::Aligned, Indent::Step(4)].map(page);
    let page = (roomy.into_iter())
        .find(|page| !page.plan(start, Pass::Trial).cramped)
        .unwrap_or(page(Indent::Step(1)));
    let mut breaks = page.plan(start, Pass::Final).breaks;
    breaks.sort_unstable_by_key(|line| line.at);

    let indents = breaks.iter().map(|line| line.column);
    let mut text = String::new();
    make_room(
        &mut text,
        indents.fold(outline.text.len(), usize::saturating_add),
    )?;
    let mut done = 0;
    for Break { at, column } in breaks {
        text.push_str(outline.text[done..at].trim_end_matches(' '));
        text.push('\n');
        text.extend(std::iter::repeat_n(' ', column - 1));
        done = at;
    }
    append(&mut text, &outline.text[done..])?;
    Ok(text)
}

/// Where the elements of a tagged tuple go.
#[derive(Clone, Copy)]
enum Indent {
    /// After the tag.
    Aligned,
    /// At most this far from the brace.
    Step(usize),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Pass {
    /// To choose the indentation.
    Trial,
    Final,
}

#[derive(Clone, Copy)]
struct Place {
    column: usize,
    /// How many closing brackets follow directly.
    closers: usize,
}

/// A new line, before the byte `at`.
struct Break {
    at: usize,
    column: usize,
}

struct Plan {
    pass: Pass,
    /// `None` for a node that stays on the line that its parent gave it.
    places: Vec<Option<Place>>,
    breaks: Vec<Break>,
    /// Whether a tagged tuple pushed its elements past the middle of the page.
    cramped: bool,
}

#[derive(Clone, Copy)]
struct Page<'o> {
    outline: &'o Outline,
    line_length: usize,
    indent: Indent,
}

impl Page<'_> {
    fn plan(self, start: Place, pass: Pass) -> Plan {
        let nodes = &self.outline.nodes;
        let mut plan = Plan {
            pass,
            places: vec![None; nodes.len()],
            breaks: Vec::new(),
            cramped: false,
        };
        plan.places[0] = Some(start);
        for (index, node) in nodes.iter().enumerate() {
            let breaks = |&place: &Place| {
                !self.fits(index, place) && place.column <= start.column + MAX_INDENT
            };
            let Some(place) = plan.places[index].filter(breaks) else {
                continue;
            };
            let inside = |offset: usize| Place {
                column: place.column + offset,
                ..place
            };
            match node.shape {
                Shape::Word => {}
                Shape::Bytes => self.bytes(&mut plan, index, inside(2)),
                Shape::List | Shape::ImproperList | Shape::Tuple => {
                    self.elements(&mut plan, index, inside(1), None);
                }
                Shape::Map => self.elements(&mut plan, index, inside(2), None),
                Shape::TaggedTuple => self.tagged(&mut plan, index, place),
                Shape::Pair => self.pair(&mut plan, index, place),
                Shape::Record => {
                    if let Some(fields) = self.after_name(&mut plan, index, place, "{") {
                        self.elements(&mut plan, index, fields, None);
                    }
                }
                Shape::Field => {
                    let value = nodes[index + 1].next;
                    plan.places[value] = self.after_name(&mut plan, index, place, " = ");
                }
            }
        }
        plan
    }

    fn fits(self, node: usize, place: Place) -> bool {
        place.column + self.outline.nodes[node].width + place.closers < self.line_length
    }

    /// Whether a node may share its line with its neighbours.
    fn is_simple(self, node: usize) -> bool {
        match self.outline.nodes[node].shape {
            Shape::Word => true,
            Shape::Pair | Shape::Field => (self.outline.children(node))
                .all(|part| self.outline.nodes[part].shape == Shape::Word),
            _ => false,
        }
    }

    fn tagged(self, plan: &mut Plan, tuple: usize, place: Place) {
        let middle = self.line_length / 2;
        let after_tag = place.column + self.outline.nodes[tuple + 1].width + "{,".len();
        match self.indent {
            Indent::Step(step) if place.column + step < after_tag => {
                let column = place.column + step;
                plan.cramped |= column > middle;
                self.elements(plan, tuple, Place { column, ..place }, Some(after_tag));
            }
            _ => {
                plan.cramped |= after_tag >= middle;
                self.elements(
                    plan,
                    tuple,
                    Place {
                        column: after_tag,
                        ..place
                    },
                    None,
                );
            }
        }
    }

    /// Where what follows the name of a record or a field goes, if anything does.
    fn after_name(self, plan: &mut Plan, parent: usize, place: Place, sign: &str) -> Option<Place> {
        let nodes = &self.outline.nodes;
        let first = self.outline.children(parent).nth(1)?;
        let mut column = place.column + nodes[parent + 1].width + sign.len();
        if let Indent::Step(step) = self.indent
            && place.column + step < column
        {
            column = place.column + step;
            let at = nodes[first].span.start;
            plan.breaks.push(Break { at, column });
        }
        plan.cramped |= column > self.line_length / 2;
        Some(Place { column, ..place })
    }

    /// Places the elements of a node at a margin. `cursor` is where something before them ended.
    fn elements(self, plan: &mut Plan, parent: usize, margin: Place, mut cursor: Option<usize>) {
        let nodes = &self.outline.nodes;
        let (shape, end) = (nodes[parent].shape, nodes[parent].next);
        let is_last = |node: usize| nodes[node].next == end;
        let is_tail = |node: usize| shape == Shape::ImproperList && is_last(node);
        for child in self
            .outline
            .children(parent)
            .skip(matches!(shape, Shape::TaggedTuple | Shape::Record).into())
        {
            let node = &nodes[child];
            let closers = if is_last(child) || is_tail(node.next) {
                margin.closers + 1
            } else {
                0
            };
            let mut place = Place { closers, ..margin };
            if let Some(column) = cursor {
                let after_comma = Place {
                    column: column + 1,
                    closers: closers.max(1),
                };
                if self.is_simple(child) && self.fits(child, after_comma) {
                    cursor = Some(after_comma.column + node.width);
                    continue;
                }
                plan.breaks.push(Break {
                    at: node.span.start,
                    column: margin.column,
                });
                // The BEAM judges an improper tail as if no line began before it.
                if plan.pass == Pass::Trial && is_tail(child) {
                    place.column = column;
                }
            }
            plan.places[child] = Some(place);
            let leaves_room = self.is_simple(child) && self.fits(child, place);
            cursor = Some(
                margin.column
                    + if leaves_room {
                        node.width
                    } else {
                        self.line_length
                    },
            );
        }
    }

    fn pair(self, plan: &mut Plan, pair: usize, place: Place) {
        let key = pair + 1;
        let value = self.outline.nodes[key].next;
        let column = match self.indent {
            Indent::Aligned => place.column + 4,
            Indent::Step(step) => place.column + step,
        };
        plan.places[key] = Some(place);
        plan.places[value] = Some(Place { column, ..place });
        plan.breaks.push(Break {
            at: self.outline.nodes[value].span.start,
            column,
        });
    }

    fn bytes(self, plan: &mut Plan, node: usize, Place { column, closers }: Place) {
        let span = &self.outline.nodes[node].span;
        let room = self.line_length.saturating_sub(column + closers).max(8);
        let mut at = span.start + "<<".len();
        let mut line_start = at;
        for number in self.outline.text[at..span.end - ">>".len()].split_inclusive(',') {
            if at + number.len() - line_start > room {
                plan.breaks.push(Break { at, column });
                line_start = at;
            }
            at += number.len();
        }
    }
}
