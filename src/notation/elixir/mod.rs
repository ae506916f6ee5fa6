//! Values as Elixir's `inspect` writes them.

mod exception;

use super::Style;
use super::spelling::{Excerpt, codes};
use super::writer::{NESTED, NEXT, Writer};
use crate::machine::code::FunctionKind;
use crate::term::{Atom, Bits, Cons, Fun, Map, Value, elixir};

/// How many elements decide whether a list has keywords, however little of it is shown.
const FEW: usize = 64;

fn field<'v>(map: &'v Map, name: &str) -> Option<&'v Value> {
    map.get(&Value::atom(name))
}

/// An atom that may stand before a colon.
fn as_key(value: &Value) -> Option<Atom> {
    value.as_atom().filter(|it| !elixir::is_module(it.text()))
}

fn as_keyword(value: &Value) -> Option<(Atom, &Value)> {
    match value.as_tuple()? {
        [key, value] => Some((as_key(key)?, value)),
        _ => None,
    }
}

impl super::Notation<'_> {
    pub fn is_elixir(&self) -> bool {
        self.dialect == super::Dialect::Erlang && elixir::is_spoken()
    }
}

impl<'p> Writer<'p> {
    pub fn is_elixir(&self) -> bool {
        self.notation.is_elixir()
    }

    /// Writes the values that Elixir spells otherwise than Erlang, and says whether this is one.
    pub(super) fn elixir_value(&mut self, value: &'p Value, as_string: bool) -> bool {
        match value {
            Value::Atom(atom) => self.word(Style::Atom, &elixir::atom(atom.text())),
            Value::Pid(_) => self.text(Style::Number, format!("#PID{value}")),
            Value::Ref(number) => self.text(Style::Number, format!("#Reference<0.0.0.{number}>")),
            Value::Bits(bits) => self.elixir_bits(bits),
            Value::Fun(fun) => self.elixir_fun(fun),
            Value::Cons(cell) => self.elixir_list(value, cell, as_string),
            Value::Map(map) => self.elixir_map(map),
            _ => return false,
        }
        true
    }

    fn elixir_string(&mut self, opening: &'static str, excerpt: &Excerpt) {
        self.text(Style::String, opening);
        self.excerpt(
            Style::String,
            &elixir::escaped(&excerpt.text, '"'),
            excerpt.is_whole,
        );
        self.text(Style::String, "\"");
    }

    fn text_of(&self, bits: &Bits) -> Option<Excerpt> {
        let bytes = bits.chunks().map(|(byte, _)| byte);
        Excerpt::utf8(bytes, self.room).filter(|_| bits.is_binary())
    }

    fn elixir_bits(&mut self, bits: &'p Bits) {
        if let Some(excerpt) = self.text_of(bits).filter(|_| self.notation.strings) {
            return self.elixir_string("\"", &excerpt);
        }
        self.brackets(["<<", ">>"], |out| {
            out.commas(bits.chunks(), |out, (byte, width)| match width {
                8 => out.text(Style::Number, byte.to_string()),
                _ => out.text(Style::Number, format!("{byte}::size({width})")),
            });
        });
    }

    fn elixir_fun(&mut self, fun: &Fun) {
        let program = self.notation.program;
        let function = match fun {
            Fun::Closure(closure) => Some(program.function(closure.info.id)),
            Fun::External(_) => None,
        };
        let text = match function.filter(|it| !matches!(it.kind, FunctionKind::Module(_))) {
            None => format!("&{}", elixir::function(*fun.name())),
            Some(function) => {
                let module = function
                    .traced_as
                    .map(|it| elixir::atom(it.module.text()) + " ");
                let line = program.node(function.body).line;
                format!(
                    "#Function<{}line {line}, arity {}>",
                    module.unwrap_or_default(),
                    fun.arity()
                )
            }
        };
        self.text(Style::FunctionName, text);
    }

    fn elixir_list(&mut self, list: &'p Value, cell: &'p Cons, as_string: bool) {
        let ascii = codes(list).map(|code| code.filter(char::is_ascii));
        if let Some(excerpt) = as_string.then(|| self.as_string(ascii)).flatten() {
            return self.elixir_string("~c\"", &excerpt);
        }
        let mut items = list.iter();
        let looked_at = self.room.max(FEW);
        let has_keywords = (items.by_ref().take(looked_at)).all(|it| as_keyword(it).is_some())
            && matches!(items.rest(), Value::Nil | Value::Cons(_));
        self.brackets(["[", "]"], |out| {
            out.elixir_cells(NESTED, cell, has_keywords)
        });
    }

    fn elixir_cells(&mut self, delay: usize, cell: &'p Cons, has_keywords: bool) {
        self.defer(delay, move |out| {
            match as_keyword(&cell.head).filter(|_| has_keywords) {
                Some((key, value)) => out.keyword_pair(key, value),
                None => out.value(&cell.head),
            }
            match &cell.tail {
                Value::Nil => {}
                Value::Cons(next) => {
                    out.comma();
                    out.elixir_cells(NEXT, next, has_keywords);
                }
                improper => {
                    out.punctuation(" | ");
                    out.value(improper);
                }
            }
        });
    }

    fn keyword_pair(&mut self, key: Atom, value: &'p Value) {
        let key = elixir::key(key.text());
        self.pair(
            "",
            |out| out.word(Style::Atom, &key),
            |out| out.value(value),
        );
    }

    fn elixir_map(&mut self, map: &'p Map) {
        // Keys are in order, so those between two atoms are atoms.
        let ends = [map.iter().next(), map.iter().next_back()];
        let mut keys = ends.into_iter().flatten().chain(map.iter().take(FEW));
        if !keys.all(|(key, _)| as_key(key).is_some()) {
            return self.brackets(["%{", "}"], |out| {
                out.commas(map.iter(), |out, (key, value)| {
                    out.pair(" =>", |out| out.value(key), |out| out.value(value));
                });
            });
        }
        let name = field(map, "__struct__").and_then(Value::as_atom);
        if name.is_some_and(|name| self.known_struct(name, map).is_some()) {
            return;
        }
        self.punctuation("%");
        if let Some(name) = name {
            self.word(Style::Atom, &elixir::atom(name.text()));
        }
        let pairs = map
            .iter()
            .filter_map(|(key, value)| Some((key.as_atom()?, value)));
        let is_hidden =
            move |key: Atom| name.is_some() && matches!(key.text(), "__struct__" | "__exception__");
        self.brackets(["{", "}"], |out| {
            let shown = pairs.filter(move |&(key, _)| !is_hidden(key));
            out.commas(shown, |out, (key, value)| out.keyword_pair(key, value));
        });
    }

    /// The structs that have a syntax of their own.
    fn known_struct(&mut self, name: Atom, map: &'p Map) -> Option<()> {
        let number = |name| field(map, name)?.as_int();
        let is_iso = field(map, "calendar") == Some(&Value::atom("Elixir.Calendar.ISO"));
        let date = || {
            let [year, month, day] = [number("year")?, number("month")?, number("day")?];
            (is_iso && year >= 0).then(|| format!("{year:04}-{month:02}-{day:02}"))
        };
        let time = || {
            let [hour, minute, second] = [number("hour")?, number("minute")?, number("second")?];
            let [micro, digits] = field(map, "microsecond")?.as_tuple()? else {
                return None;
            };
            let fraction = format!(".{:06}", micro.as_int()?);
            let fraction = fraction.get(..=digits.as_usize()?)?.trim_end_matches('.');
            is_iso.then(|| format!("{hour:02}:{minute:02}:{second:02}{fraction}"))
        };
        let text = match elixir::alias(name.text())? {
            "Range" => match [number("first")?, number("last")?, number("step")?] {
                [first, last, 1] if first <= last => format!("{first}..{last}"),
                [first, last, step] => format!("{first}..{last}//{step}"),
            },
            "Date" => format!("~D[{}]", date()?),
            "Time" => format!("~T[{}]", time()?),
            "NaiveDateTime" => format!("~N[{} {}]", date()?, time()?),
            "DateTime" if field(map, "time_zone")? == &Value::binary("Etc/UTC") => {
                format!("~U[{} {}Z]", date()?, time()?)
            }
            "MapSet" => {
                let members = field(map, "map")?.as_map()?.iter();
                self.brackets(["MapSet.new([", "])"], |out| {
                    out.commas(members, |out, (member, _)| out.value(member));
                });
                return Some(());
            }
            "Regex" => {
                let source = self.text_of(field(map, "source")?.as_bits()?)?;
                let source = Some(source)
                    .filter(|it| it.is_whole)?
                    .text
                    .replace('/', "\\/");
                format!("~r/{source}/{}", regex_flags(field(map, "opts")?)?)
            }
            _ => return None,
        };
        self.word(Style::Number, &text);
        Some(())
    }
}

/// Older releases keep the letters, and newer ones the options that they stand for.
fn regex_flags(options: &Value) -> Option<String> {
    if let Some(letters) = options.as_binary() {
        return String::from_utf8(letters.to_bytes()?).ok();
    }
    let letter = |option: &Value| match option.as_atom().map(Atom::text) {
        Some("unicode") => Some("u"),
        Some("caseless") => Some("i"),
        Some("dotall") => Some("s"),
        Some("multiline") => Some("m"),
        Some("extended") => Some("x"),
        Some("firstline") => Some("f"),
        Some("ungreedy") => Some("U"),
        Some("ucp") | None => Some(""),
        Some(_) => None,
    };
    options.iter().map(letter).collect()
}
