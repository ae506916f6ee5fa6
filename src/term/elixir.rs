//! Elixir's names for atoms, functions and variables, and whether a run goes by them.
//!
//! Names are spelled everywhere, so the language is the thread's, as the release is.

use std::cell::Cell;
use std::fmt::Write;

use super::Mfa;

const PREFIX: &str = "Elixir.";
/// The function that a script's top-level code becomes, in a module that has the file's name.
pub const SCRIPT_FUNCTION: &str = "__FILE__";

thread_local! {
    static CURRENT: Cell<Language> = const { Cell::new(Language::Erlang) };
}

/// What the program is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Erlang,
    /// A `.beam` of Elixir's. What is typed and could be either language is Erlang.
    CompiledElixir,
    Elixir,
}

impl Language {
    pub fn current() -> Self {
        CURRENT.get()
    }

    pub fn make_current(self) {
        CURRENT.set(self);
    }
}

/// Whether values and names are spelled as Elixir spells them.
pub fn is_spoken() -> bool {
    Language::current() != Language::Erlang
}

pub fn is_module(name: &str) -> bool {
    name.starts_with(PREFIX)
}

/// `Shop.Item`, for the atom `Elixir.Shop.Item`.
pub fn alias(atom: &str) -> Option<&str> {
    let is_part = |part: &str| {
        part.starts_with(|it: char| it.is_ascii_uppercase())
            && part
                .chars()
                .all(|it| it.is_ascii_alphanumeric() || it == '_')
    };
    let short = atom.strip_prefix(PREFIX);
    let short = short.filter(|it| it.split('.').next() != Some("Elixir"));
    let is_alias = atom.split('.').next() == Some("Elixir") && atom.split('.').all(is_part);
    is_alias.then(|| short.unwrap_or(atom))
}

/// The text of the atom that an alias stands for.
pub fn aliased(alias: &str) -> String {
    match alias.split('.').next() {
        Some("Elixir") => alias.to_owned(),
        _ => format!("{PREFIX}{alias}"),
    }
}

const OPERATORS: [&str; 48] = [
    "+", "-", "*", "/", "**", "++", "--", "+++", "---", "<>", "..", "..//", "==", "!=", "===",
    "!==", "=~", "<", ">", "<=", ">=", "&&", "||", "!", "&&&", "|||", "<<<", ">>>", "|>", "<-",
    "->", "=", "^", "&", "@", "|", ".", "\\\\", "~>", "<~", "~>>", "<<~", "<~>", "...", "%", "%{}",
    "{}", "<<>>",
];

/// The longest operator that a text starts with.
pub fn operator_at(text: &str) -> Option<&'static str> {
    let starts = OPERATORS.into_iter().filter(|it| text.starts_with(it));
    starts.max_by_key(|it| it.len())
}

/// Whether an atom needs no quotes after its colon.
fn is_bare(text: &str) -> bool {
    let stem = text.strip_suffix(['?', '!']).unwrap_or(text);
    let is_word = stem.starts_with(|it: char| it.is_alphabetic() || it == '_')
        && (stem.chars()).all(|it| it.is_alphanumeric() || matches!(it, '_' | '@'));
    is_word || OPERATORS.contains(&text)
}

fn bare_or_quoted(text: &str) -> String {
    match is_bare(text) {
        true => text.to_owned(),
        false => format!("\"{}\"", escaped(text, '"')),
    }
}

/// `:ok`, `nil`, `Shop.Item` or `:"two words"`.
pub fn atom(text: &str) -> String {
    match (text, alias(text)) {
        ("nil" | "true" | "false", _) => text.to_owned(),
        (_, Some(alias)) => alias.to_owned(),
        _ => format!(":{}", bare_or_quoted(text)),
    }
}

/// `name:`, as in a keyword list.
pub fn key(text: &str) -> String {
    bare_or_quoted(text) + ":"
}

/// `Shop.total`, or `total`.
pub fn function_name(module: Option<&str>, name: &str) -> String {
    let module = module.map(|it| atom(it) + ".").unwrap_or_default();
    module + &bare_or_quoted(name)
}

/// A function as a stack trace has it: `Shop.total/1`, or `anonymous fn/2 in Shop.total/1`.
pub fn function(mfa: Mfa) -> String {
    let (module, name, arity) = (mfa.module.text(), mfa.function.text(), mfa.arity);
    let named = |name, arity| match name {
        SCRIPT_FUNCTION => format!("the script {module}"),
        _ => format!("{}/{arity}", function_name(Some(module), name)),
    };
    let enclosing = || {
        let (outer, rest) = name
            .strip_prefix('-')?
            .rsplit_once("-fun-")?
            .0
            .rsplit_once('/')?;
        Some(named(outer, rest.parse().ok()?))
    };
    match enclosing() {
        Some(outer) => format!("anonymous fn/{arity} in {outer}"),
        None => named(name, arity),
    }
}

/// `total`, for the `_X_total@2` of Core Erlang. Any other name is left as it is.
pub fn variable(name: &str) -> &str {
    let own = name.strip_prefix("_X_").and_then(|it| it.rsplit_once('@'));
    match own {
        Some((own, version)) if !own.is_empty() && version.parse::<u32>().is_ok() => own,
        _ => name,
    }
}

/// What stands between the quotes of a string.
pub fn escaped(text: &str, quote: char) -> String {
    let mut out = String::with_capacity(text.len());
    for (at, character) in text.char_indices() {
        let short = ESCAPES.iter().find(|it| it.1 == character && it.0 != 's');
        let opens_code = character == '#' && text[at + 1..].starts_with('{');
        match short {
            Some(&(letter, _)) => out.extend(['\\', letter]),
            None if character == quote || character == '\\' || opens_code => {
                out.extend(['\\', character]);
            }
            None if character.is_control() => {
                write!(out, "\\u{:04X}", u32::from(character)).expect("a string takes any text");
            }
            None => out.push(character),
        }
    }
    out
}

/// What follows a backslash, and what that means.
pub const ESCAPES: [(char, char); 11] = [
    ('0', '\0'),
    ('a', '\x07'),
    ('b', '\x08'),
    ('d', '\x7f'),
    ('e', '\x1b'),
    ('f', '\x0c'),
    ('n', '\n'),
    ('r', '\r'),
    ('s', ' '),
    ('t', '\t'),
    ('v', '\x0b'),
];

#[cfg(test)]
mod tests {
    use super::*;
    use crate::term::Atom;

    #[test]
    fn atoms_are_spelled_as_inspect_does() {
        let texts = [
            "ok",
            "nil",
            "Elixir.A.B",
            "Elixir",
            "Elixir.Elixir",
            "Elixir.a",
            "Up",
            "a b",
            "ok?",
            "+",
            "#{",
            "",
        ];
        assert_eq!(
            texts.map(atom).join(" "),
            r#":ok nil A.B Elixir Elixir.Elixir :"Elixir.a" :Up :"a b" :ok? :+ :"\#{" :"""#
        );
    }

    #[test]
    fn functions_and_variables_have_their_own_names() {
        let name = |module, name| function(Mfa::new(Atom::new(module), Atom::new(name), 2));
        assert_eq!(name("lists", "map"), ":lists.map/2");
        assert_eq!(name("Elixir.A", "test b"), "A.\"test b\"/2");
        assert_eq!(name("Elixir.A", "-f/1-fun-0-"), "anonymous fn/2 in A.f/1");
        let names = ["_X_ok?@1", "_X__rest@12", "_X_@2", "Sum"].map(variable);
        assert_eq!(names, ["ok?", "_rest", "_X_@2", "Sum"]);
    }
}
