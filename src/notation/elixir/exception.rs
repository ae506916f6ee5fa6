//! Exceptions as Elixir words them, as far as that takes none of its code.

use super::field;
use crate::builtins::Class;
use crate::notation::writer::Writer;
use crate::notation::{Doc, Notation, Style};
use crate::term::{Value, elixir};

/// Erlang's errors that carry a value, as the exceptions that Elixir makes of them.
const TAGGED: [(&str, &str, &str); 9] = [
    (
        "badmatch",
        "MatchError",
        "no match of right hand side value: ",
    ),
    (
        "case_clause",
        "CaseClauseError",
        "no case clause matching: ",
    ),
    (
        "with_clause",
        "WithClauseError",
        "no with clause matching: ",
    ),
    (
        "else_clause",
        "WithClauseError",
        "no with clause matching: ",
    ),
    ("try_clause", "TryClauseError", "no try clause matching: "),
    ("badmap", "BadMapError", "expected a map, got: "),
    ("badfun", "BadFunctionError", "expected a function, got: "),
    ("badarg", "ArgumentError", "argument error: "),
    ("badarity", "BadArityError", "wrong number of arguments: "),
];

/// Those that are an atom.
const BARE: [(&str, &str, &str); 6] = [
    (
        "badarith",
        "ArithmeticError",
        "bad argument in arithmetic expression",
    ),
    ("badarg", "ArgumentError", "argument error"),
    (
        "function_clause",
        "FunctionClauseError",
        "no function clause matches",
    ),
    ("undef", "UndefinedFunctionError", "undefined function"),
    (
        "cond_clause",
        "CondClauseError",
        "no cond clause evaluated to a truthy value",
    ),
    (
        "system_limit",
        "SystemLimitError",
        "a system limit has been reached",
    ),
];

impl<'p> Notation<'p> {
    /// `error:badarith`, or in Elixir `** (ArithmeticError) bad argument in arithmetic expression`.
    pub fn raised(self, class: Class, reason: &'p Value) -> Doc {
        self.read(|out| out.raised(class, reason))
    }
}

impl<'p> Writer<'p> {
    pub fn raised(&mut self, class: Class, reason: &'p Value) {
        if !self.is_elixir() {
            self.atom(Style::Exception, class.atom());
            self.punctuation(":");
            return self.value(reason);
        }
        let banner = |out: &mut Self, name: &str, words: &'static str| {
            out.text(Style::Exception, format!("** ({name}) "));
            out.text(Style::Plain, words);
        };
        if class != Class::Error {
            banner(self, class.atom().text(), "");
            return self.value(reason);
        }
        if let Some(map) = reason
            .as_map()
            .filter(|it| field(it, "__exception__").is_some())
            && let Some(name) = field(map, "__struct__").and_then(Value::as_atom)
        {
            banner(self, &elixir::atom(name.text()), "");
            let message = field(map, "message").and_then(|it| self.text_of(it.as_bits()?));
            return match message {
                Some(it) => self.excerpt(Style::Plain, &it.text.replace('\n', " "), it.is_whole),
                None => self.value(reason),
            };
        }
        let row = |table: &[(&str, &'static str, &'static str)], tag: &Value| {
            let tag = tag.as_atom()?.text();
            table.iter().find(|it| it.0 == tag).map(|it| (it.1, it.2))
        };
        match reason.as_tuple() {
            None if let Some((name, words)) = row(&BARE, reason) => banner(self, name, words),
            Some([tag, value]) if let Some((name, words)) = row(&TAGGED, tag) => {
                banner(self, name, words);
                self.value(value);
            }
            Some([tag, key, term @ ..]) if *tag == Value::atom("badkey") => {
                banner(self, "KeyError", "key ");
                self.value(key);
                self.text(Style::Plain, " not found");
                if let [term] = term {
                    self.text(Style::Plain, " in: ");
                    self.value(term);
                }
            }
            Some([tag, _, value]) if *tag == Value::atom("badbool") => {
                banner(self, "BadBooleanError", "expected a boolean, got: ");
                self.value(value);
            }
            _ => {
                banner(self, "ErlangError", "Erlang error: ");
                self.value(reason);
            }
        }
    }
}
