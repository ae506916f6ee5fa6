//! Writing a term on one line, as `~w` and `~p` write it.

use std::convert::Infallible;
use std::fmt::Write;

use super::emulator;
use super::outline::{Node, Outline, Shape};
use super::printable::{self, Encoding};
use super::text::{append, width};
use crate::memory::{self, OutOfMemory};
use crate::term::{Atom, Bits, Record, Value, weigh};

/// Text this long may come from a term that shares structure, and be too long ever to finish.
const WEIGH_AFTER_COLUMN: usize = 1 << 18;

/// How much more of a term is shown. Each level, and each element along a level, uses up one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Depth {
    Unlimited,
    Left(usize),
}

impl Depth {
    fn less(self) -> Self {
        match self {
            Self::Unlimited => self,
            Self::Left(left) => Self::Left(left - 1),
        }
    }

    fn is_spent(self) -> bool {
        self == Self::Left(1)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// `erlang:display/1`
    Emulator,
    /// `~w`
    Plain,
    /// `~lp`
    Pretty,
    /// `~p`
    PrettyWithStrings,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum KeyOrder {
    Rising,
    Falling,
}

pub fn outline(
    term: &Value,
    depth: Depth,
    style: Style,
    encoding: Encoding,
    order: KeyOrder,
) -> Result<Outline, OutOfMemory> {
    let mut writer = Writer {
        outline: Outline::default(),
        column: 0,
        style,
        encoding,
        order,
        pending: vec![Task::Term(term, depth)],
        word: String::new(),
    };
    let mut unweighed = depth == Depth::Unlimited;
    while let Some(task) = writer.pending.pop() {
        writer.perform(task)?;
        if unweighed && writer.column > WEIGH_AFTER_COLUMN {
            unweighed = false;
            memory::reserve(least_size(term))?;
        }
    }
    Ok(writer.outline)
}

/// Bytes that a term's text needs at the least.
fn least_size(term: &Value) -> usize {
    let Ok(size) = weigh(term, |part| {
        Ok::<_, Infallible>(match part {
            Value::Cons(cell) if cell.head.as_int().is_some() => 0,
            Value::Atom(atom) => atom.text().len() as u64,
            Value::Big(number) => number.bits() / 4,
            Value::Bits(bits) => bits.len() as u64 / 8,
            _ => 1,
        })
    });
    size.try_into().unwrap_or(usize::MAX)
}

type Pairs<'v> = Box<dyn Iterator<Item = (&'v Value, &'v Value)> + 'v>;

enum Task<'v> {
    Term(&'v Value, Depth),
    Text(&'static str),
    /// Ends a node with this text.
    Close(usize, &'static str),
    ListRest {
        list: usize,
        rest: &'v Value,
        depth: Depth,
    },
    TupleRest(&'v [Value], Depth),
    /// From the field with this index on.
    RecordRest(&'v Record, usize, Depth),
    MapRest {
        pairs: Pairs<'v>,
        depth: Depth,
        depth_of_pairs: Depth,
    },
}

struct Writer<'v> {
    outline: Outline,
    /// The width of the text so far.
    column: usize,
    style: Style,
    encoding: Encoding,
    order: KeyOrder,
    pending: Vec<Task<'v>>,
    /// A buffer that every word is spelled in.
    word: String,
}

type Written = Result<(), OutOfMemory>;

impl<'v> Writer<'v> {
    fn perform(&mut self, task: Task<'v>) -> Written {
        match task {
            Task::Term(term, depth) => self.term(term, depth),
            Task::Text(text) => self.write(text),
            Task::Close(node, text) => self.close(node, text),
            Task::ListRest {
                rest: Value::Nil, ..
            }
            | Task::TupleRest([], _) => Ok(()),
            Task::ListRest { depth, .. } if depth.is_spent() => self.write("|..."),
            Task::ListRest { list, rest, depth } => {
                self.write(if matches!(rest, Value::Cons(_)) {
                    ","
                } else {
                    "|"
                })?;
                self.list_from(list, rest, depth.less());
                Ok(())
            }
            Task::TupleRest(_, depth) if depth.is_spent() => self.write(",..."),
            Task::TupleRest([next, rest @ ..], depth) => {
                let depth = depth.less();
                self.pending
                    .extend([Task::TupleRest(rest, depth), Task::Term(next, depth)]);
                self.write(",")
            }
            Task::RecordRest(record, index, depth) => self.field(record, index, depth),
            Task::MapRest {
                mut pairs,
                depth,
                depth_of_pairs,
            } => match pairs.next() {
                // `~W` shows the dots even where they stand for nothing.
                None if !(depth.is_spent() && self.style == Style::Plain) => Ok(()),
                Some(pair) if !depth.is_spent() => {
                    let depth = depth.less();
                    self.pending.push(Task::MapRest {
                        pairs,
                        depth,
                        depth_of_pairs,
                    });
                    self.write(",")?;
                    self.pair(pair, depth_of_pairs)
                }
                _ => self.write(",..."),
            },
        }
    }

    fn term(&mut self, term: &'v Value, depth: Depth) -> Written {
        if self.style == Style::Emulator
            && let Some(word) = emulator::spelling(term)
        {
            return self.word(&word);
        }
        match term {
            _ if depth == Depth::Left(0) => self.word("..."),
            Value::Atom(atom) => self.word(&spell_atom(*atom, self.encoding)),
            Value::Bits(bits) => self.bits(bits, depth),
            Value::Cons(_) => self.list(term, depth),
            Value::Tuple(tuple) if !tuple.is_empty() => self.tuple(tuple, depth),
            Value::Map(map) if !map.is_empty() || self.style == Style::Plain => match self.order {
                KeyOrder::Rising => self.map(Box::new(map.iter()), depth),
                KeyOrder::Falling => self.map(Box::new(map.iter().rev()), depth),
            },
            Value::Record(record) => self.record(record, depth),
            _ => {
                let mut word = std::mem::take(&mut self.word);
                word.clear();
                write!(word, "{term}").expect("a string takes any text");
                self.word(&word)?;
                self.word = word;
                Ok(())
            }
        }
    }

    fn list(&mut self, term: &'v Value, depth: Depth) -> Written {
        if depth.is_spent() {
            return self.enclose(Shape::List, "[...", "]").map(drop);
        }
        if self.style == Style::PrettyWithStrings
            && let Some(string) = printable::list(term)
        {
            return self.word(&string);
        }
        let list = self.enclose(Shape::List, "[", "]")?;
        self.list_from(list, term, depth.less());
        Ok(())
    }

    fn list_from(&mut self, list: usize, rest: &'v Value, depth: Depth) {
        if let Value::Cons(cell) = rest {
            let rest = &cell.tail;
            self.pending.extend([
                Task::ListRest { list, rest, depth },
                Task::Term(&cell.head, depth),
            ]);
        } else {
            if let Some(node) = self.outline.nodes.get_mut(list) {
                node.shape = Shape::ImproperList;
            }
            self.pending.push(Task::Term(rest, depth));
        }
    }

    fn tuple(&mut self, items: &'v [Value], depth: Depth) -> Written {
        let shape = match items {
            _ if depth.is_spent() => return self.word("{...}"),
            [Value::Atom(_), _, ..] => Shape::TaggedTuple,
            _ => Shape::Tuple,
        };
        self.enclose(shape, "{", "}")?;
        let depth = depth.less();
        self.pending.extend([
            Task::TupleRest(&items[1..], depth),
            Task::Term(&items[0], depth),
        ]);
        Ok(())
    }

    fn map(&mut self, mut pairs: Pairs<'v>, depth: Depth) -> Written {
        self.outline.visits_a_map |= !depth.is_spent();
        let Some(first) = pairs.next().filter(|_| !depth.is_spent()) else {
            return self.word(if self.style == Style::Plain {
                "#{}"
            } else {
                "#{...}"
            });
        };
        self.enclose(Shape::Map, "#{", "}")?;
        let depth = depth.less();
        self.pending.push(Task::MapRest {
            pairs,
            depth,
            depth_of_pairs: depth,
        });
        self.pair(first, depth)
    }

    fn pair(&mut self, (key, value): (&'v Value, &'v Value), depth: Depth) -> Written {
        self.enclose(Shape::Pair, "", "")?;
        let arrow = if self.style == Style::Emulator {
            "=>"
        } else {
            " => "
        };
        self.pending.extend([
            Task::Term(value, depth),
            Task::Text(arrow),
            Task::Term(key, depth),
        ]);
        Ok(())
    }

    fn record(&mut self, record: &'v Record, depth: Depth) -> Written {
        let is_pretty = matches!(self.style, Style::Pretty | Style::PrettyWithStrings);
        // `~w` never escapes these two, and `~p` leaves a record with nothing to show to it.
        let encoding = if is_pretty && !depth.is_spent() {
            self.encoding
        } else {
            Encoding::Unicode
        };
        let [module, name] =
            [record.shape.module, record.shape.name].map(|it| spell_atom(it, encoding));
        if depth.is_spent() {
            let fields = if record.values.is_empty() { "" } else { "..." };
            return self.word(&format!("#{module}:{name}{{{fields}}}"));
        }
        self.enclose(Shape::Record, "", "}")?;
        self.word(&format!("#{module}:{name}"))?;
        let depth = if is_pretty { depth.less() } else { depth };
        self.pending.push(Task::RecordRest(record, 0, depth));
        self.write("{")
    }

    fn field(&mut self, record: &'v Record, index: usize, depth: Depth) -> Written {
        let Some(value) = record.values.get(index) else {
            return Ok(());
        };
        self.write(if index == 0 { "" } else { "," })?;
        if depth.is_spent() {
            return self.write("...");
        }
        self.pending
            .push(Task::RecordRest(record, index + 1, depth.less()));
        self.enclose(Shape::Field, "", "")?;
        self.word(&spell_atom(record.shape.fields[index], self.encoding))?;
        self.pending.push(Task::Term(value, depth.less()));
        self.write(if self.style == Style::Emulator {
            "="
        } else {
            " = "
        })
    }

    fn bits(&mut self, bits: &Bits, depth: Depth) -> Written {
        if bits.len() == 0 {
            return self.word("<<>>");
        }
        let shown = match depth.less() {
            Depth::Left(0) => return self.word("<<...>>"),
            Depth::Left(shown) => Some(shown),
            Depth::Unlimited => None,
        };
        if self.style == Style::PrettyWithStrings
            && let Some(string) = printable::binary(bits, shown, self.encoding)?
        {
            return self.word(&string);
        }
        self.enclose(Shape::Bytes, "<<", ">>")?;
        for (index, (byte, size)) in bits.chunks().enumerate() {
            self.write(if index == 0 { "" } else { "," })?;
            match size {
                _ if shown == Some(index) => return self.write("..."),
                8 => self.write(&byte.to_string())?,
                _ => self.write(&format!("{byte}:{size}"))?,
            }
        }
        Ok(())
    }

    fn word(&mut self, text: &str) -> Written {
        let node = self.open(Shape::Word)?;
        self.close(node, text)
    }

    /// Starts a node, which ends once the tasks that are added after this call are done.
    fn enclose(
        &mut self,
        shape: Shape,
        opening: &str,
        closing: &'static str,
    ) -> Result<usize, OutOfMemory> {
        let node = self.open(shape)?;
        self.pending.push(Task::Close(node, closing));
        self.write(opening)?;
        Ok(node)
    }

    /// Until the node is closed, its `width` holds the column at which it starts.
    fn open(&mut self, shape: Shape) -> Result<usize, OutOfMemory> {
        let Outline { text, nodes, .. } = &mut self.outline;
        let index = nodes.len();
        if matches!(self.style, Style::Pretty | Style::PrettyWithStrings) {
            if index == nodes.capacity() {
                memory::reserve(size_of_val(nodes.as_slice()))?;
            }
            nodes.push(Node {
                shape,
                span: text.len()..text.len(),
                width: self.column,
                next: index,
            });
        }
        Ok(index)
    }

    fn close(&mut self, index: usize, closing: &str) -> Written {
        self.write(closing)?;
        let next = self.outline.nodes.len();
        if let Some(node) = self.outline.nodes.get_mut(index) {
            node.span.end = self.outline.text.len();
            node.width = self.column - node.width;
            node.next = next;
        }
        Ok(())
    }

    fn write(&mut self, text: &str) -> Written {
        self.column += width(text);
        append(&mut self.outline.text, text)
    }
}

fn spell_atom(atom: Atom, encoding: Encoding) -> String {
    let escaped = |character: char| match u32::from(character) {
        code @ 256.. if encoding == Encoding::Latin1 => format!("\\x{{{code:X}}}"),
        _ => character.to_string(),
    };
    let spelled = atom.to_string();
    if spelled.is_ascii() {
        return spelled;
    }
    spelled.chars().map(escaped).collect()
}
