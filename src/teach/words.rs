//! Prose with short terms in it.

use super::symbols::{ARTICLE, PROCESS_SYMBOLS, SYMBOLS, tokens};
use crate::machine::code::{Expr, Function, FunctionKind};
use crate::machine::{Activation, Exception, ExprId, FrameRef, Machine, Name, Program, Rule};
use crate::notation::{self, Doc, Line, Notation, Style};
use crate::syntax::ast::RecordName;
use crate::term::{Atom, Value, elixir, spell};

const CALLEE_WIDTH: usize = 60;

/// Joins text, numbers, rules and lines into a line.
macro_rules! say {
    ($($part:expr),* $(,)?) => {{
        let mut line = $crate::notation::Line::new();
        $(line.append($crate::teach::words::Sayable::said($part));)*
        line
    }};
}
pub(super) use say;

pub trait Sayable {
    fn said(self) -> Line;
}

impl Sayable for Line {
    fn said(self) -> Line {
        self
    }
}

impl Sayable for &str {
    fn said(self) -> Line {
        self.into()
    }
}

impl Sayable for String {
    fn said(self) -> Line {
        self.into()
    }
}

impl Sayable for u64 {
    fn said(self) -> Line {
        notation::grouped(self).into()
    }
}

impl Sayable for usize {
    fn said(self) -> Line {
        (self as u64).said()
    }
}

impl Sayable for Rule {
    fn said(self) -> Line {
        Line::styled(Style::Rule, self.name())
    }
}

impl<T: Sayable> Sayable for Option<T> {
    fn said(self) -> Line {
        self.map_or_else(Line::new, T::said)
    }
}

pub fn counted(count: usize, noun: &str) -> String {
    match count {
        0 => format!("no {noun}s"),
        _ => notation::counted(count as u64, noun),
    }
}

pub fn ordinal(number: usize) -> String {
    let suffix = match (number % 100, number % 10) {
        (11..=13, _) => "th",
        (_, 1) => "st",
        (_, 2) => "nd",
        (_, 3) => "rd",
        _ => "th",
    };
    notation::grouped(number as u64) + suffix
}

pub fn dim(text: impl AsRef<str>) -> Line {
    Line::styled(Style::Dim, text)
}

/// With commas between them.
pub fn joined(items: impl IntoIterator<Item = Line>) -> Line {
    let all = items.into_iter().reduce(|all, next| say![all, ", ", next]);
    all.unwrap_or_default()
}

/// A rule's schema on one line, with its side condition.
pub fn schema(rule: Rule) -> Line {
    let schema = rule.schema();
    let condition = (schema.condition).map(|it| say![dim("   if "), condition(it)]);
    say![
        schematic(schema.before),
        " → ",
        schematic(schema.after),
        condition
    ]
}

/// Colours a piece of a schema.
pub fn schematic(text: &str) -> Line {
    coloured(text, Style::Keyword)
}

/// Colours the metavariables in a side condition.
pub fn condition(text: &str) -> Line {
    coloured(text, Style::Plain)
}

fn coloured(text: &str, other_words: Style) -> Line {
    let is_symbol = |word| {
        SYMBOLS
            .iter()
            .chain(PROCESS_SYMBOLS)
            .any(|it| it.spellings.contains(&word))
    };
    tokens(text).fold(Line::new(), |line, token| {
        let style = match token {
            " " => Style::Plain,
            "□" => Style::Hole,
            "ˣ" => Style::Exception,
            "σ" | "Δ" => Style::Variable,
            ARTICLE if other_words == Style::Plain => other_words,
            "eval" | "clos" | "caught" | "dead" => other_words,
            _ if token.starts_with('\'') => Style::Atom,
            _ if !token.starts_with(|c: char| c.is_ascii_alphabetic()) => Style::Punctuation,
            _ if is_symbol(token) => Style::Variable,
            _ => other_words,
        };
        line.with(style, token)
    })
}

/// The columns that a term may take in a sentence.
const TERM_WIDTH: usize = 36;
const FRAME_WIDTH: usize = 60;
/// A list in a sentence takes no further item once it is this wide.
const LIST_WIDTH: usize = 36;
const MESSAGE_CHARACTERS: usize = 300;

/// Terms that are short enough for a sentence.
#[derive(Clone, Copy)]
pub struct Words<'p>(Notation<'p>);

impl<'p> Words<'p> {
    pub fn new(program: &'p Program) -> Self {
        Self(Notation::paper(program))
    }

    /// In the dialect of `notation`, and with its strings.
    pub fn like(notation: Notation<'p>) -> Self {
        Self(Notation {
            dialect: notation.dialect,
            strings: notation.strings,
            ..Notation::paper(notation.program)
        })
    }

    pub fn term(self, read: impl FnOnce(Notation<'p>) -> Doc) -> Line {
        self.0.fit(TERM_WIDTH, read)
    }

    pub fn value(self, value: &'p Value) -> Line {
        self.term(|it| it.value(value))
    }

    /// `v1, v2`
    pub fn values(self, values: &'p [Value]) -> Line {
        self.term(|it| it.value_row(values))
    }

    /// `<v1, v2>`
    pub fn sequence(self, values: &'p [Value]) -> Line {
        self.term(|it| it.values(values))
    }

    pub fn expr(self, e: ExprId, activation: Activation<'p>) -> Line {
        self.term(|it| it.expr(e, activation))
    }

    pub fn redex(self, machine: &'p Machine) -> Line {
        self.term(|it| it.redex(machine.redex()))
    }

    pub fn frame(self, frame: FrameRef<'p>) -> Line {
        self.0.fit(FRAME_WIDTH, |it| it.frame(frame))
    }

    pub fn variables(self, names: &'p [Atom]) -> Line {
        match names {
            [] => say!["nothing"],
            _ => self.term(|it| it.variables(names)),
        }
    }

    /// `error:badarg`, as Erlang's `catch` clauses have it.
    pub fn exception(self, exception: &'p Exception) -> Line {
        let notation = Notation::erlang(self.0.program);
        if crate::term::elixir::is_spoken() {
            return notation.fit(2 * TERM_WIDTH, |it| it.exception(exception));
        }
        let reason = notation.fit(TERM_WIDTH, |it| it.value(&exception.reason));
        let class = format!("{}:", exception.class.atom());
        say![Line::styled(Style::Exception, class), reason]
    }

    /// `m:f`, or as Elixir has it, `M.f`.
    pub fn callee(self, module: &'p Value, function: &'p Value) -> Line {
        match (module, function) {
            (Value::Atom(module), Value::Atom(function)) if self.0.is_elixir() => {
                let name = elixir::function_name(Some(module.text()), function.text());
                Line::styled(Style::FunctionName, name).truncated(CALLEE_WIDTH, false)
            }
            _ => say![self.value(module), ":", self.value(function)],
        }
    }

    /// What to call a function that `caller` has entered. A `call` names the module too.
    pub fn function(self, function: &Function, caller: &Expr) -> Line {
        let Some(own) = function.name() else {
            return say!["the fun"];
        };
        let is_remote = matches!(
            (caller, &function.kind),
            (Expr::Call(_), FunctionKind::Module(_))
        );
        let module = Value::Atom(function.info.name.module);
        let joint = if self.0.is_elixir() { "." } else { ":" };
        let module = is_remote.then(|| say![self.value(&module), joint]);
        say![module, name(Name::Function(own, function.parameters.len()))]
    }

    /// `X ↦ 1, Y ↦ 2`
    pub fn substitution(self, pairs: &'p [(Name, Value)]) -> Line {
        match pairs {
            [] => say!["nothing to substitute"],
            _ => list((pairs.iter()).map(|(it, value)| say![name(*it), " ↦ ", self.value(value)])),
        }
    }
}

pub fn name(name: Name) -> Line {
    let style = match name {
        Name::Variable(_) => Style::Variable,
        Name::Function(..) => Style::FunctionName,
    };
    Line::styled(style, name.to_string()).truncated(TERM_WIDTH, false)
}

/// Text between double quotes, whatever characters it holds.
pub fn quoted(text: &str) -> Line {
    let mut quoted = String::new();
    let _ = spell::write_quoted(&mut quoted, text.chars(), '"');
    Line::styled(Style::String, quoted).truncated(TERM_WIDTH, false)
}

/// The first few items, and `…` if there are more.
pub fn list(items: impl IntoIterator<Item = Line>) -> Line {
    let mut line = Line::new();
    for (index, item) in items.into_iter().enumerate() {
        if line.width() > LIST_WIDTH {
            return say![line, ", "].with(Style::Elision, "…");
        }
        line = say![line, (index > 0).then_some(", "), item];
    }
    line
}

/// A message that may quote a user's names at any length.
pub fn message(text: &str) -> Line {
    let start: String = text.chars().take(MESSAGE_CHARACTERS + 1).collect();
    say![start].truncated(MESSAGE_CHARACTERS, false)
}

/// As Erlang writes it after the `#`.
pub fn record_name(name: RecordName) -> Line {
    let spelled = match name {
        RecordName::Local(name) => name.to_string(),
        RecordName::External(module, name) => format!("{module}:{name}"),
        RecordName::Any => "_".to_owned(),
    };
    Line::styled(Style::Atom, spelled)
}
