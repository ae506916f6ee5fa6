//! What tests are called. A name is unique, the same in every run, and needs no quotes in a shell.

use std::fmt;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::term::{Atom, Value};

/// How much of a title goes into a name.
const MAX_TITLE: usize = 60;

#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    /// As the user wrote it.
    pub title: Option<String>,
}

impl Name {
    pub fn has(&self, part: &str) -> bool {
        self.text.contains(part) || self.title.as_ref().is_some_and(|it| it.contains(part))
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// What a runner says of a job: `{Kind, Function, Titles, Line}`.
#[derive(Clone)]
pub(super) struct Label {
    kind: Atom,
    pub function: Atom,
    /// Innermost first.
    titles: Value,
    pub line: Option<u32>,
}

impl Label {
    pub fn of(term: &Value) -> Option<Self> {
        let [kind, function, titles, line] = term.as_tuple()? else {
            return None;
        };
        Some(Self {
            kind: kind.as_atom()?,
            function: function.as_atom()?,
            titles: titles.clone(),
            line: (line.as_int().and_then(|it| it.try_into().ok())).filter(|&it| it > 0),
        })
    }

    /// If not, it makes tests, or is part of a fixture.
    pub fn is_test(&self) -> bool {
        self.is_function() || self.kind.text() == "test"
    }

    pub fn is_function(&self) -> bool {
        self.kind.text() == "function"
    }
}

/// The names of one module's jobs so far.
#[derive(Default)]
pub(super) struct Names {
    taken: FxHashSet<String>,
    /// For each function, how many tests it has had.
    counts: FxHashMap<Atom, u64>,
    /// For each name that was taken, the latest number that was put after it.
    repeats: FxHashMap<String, u64>,
}

impl Names {
    pub fn next(&mut self, module: Atom, label: &Label) -> Name {
        let function = label.function.text();
        let mut titles = Vec::from_iter(label.titles.iter().map(text_of));
        titles.reverse();
        let mut parts = vec![prefix(module), plain(function)];
        let words: String = slug(&titles.join(" ")).chars().take(MAX_TITLE).collect();
        let is_titled = !words.is_empty();
        parts.extend(Some(words).filter(|_| is_titled && !label.is_function()));
        if !label.is_test() {
            parts.push(label.kind.text().to_owned());
        } else if !label.is_function() {
            let count = self.counts.entry(label.function).or_default();
            *count += 1;
            parts.extend((!is_titled).then(|| count.to_string()));
        }
        let first = parts.join(":");
        let mut text = first.clone();
        while !self.taken.insert(text.clone()) {
            let repeat = self.repeats.entry(first.clone()).or_insert(1);
            *repeat += 1;
            text = format!("{first}:{repeat}");
        }
        titles.splice(..0, (parts[1] != function).then(|| function.to_owned()));
        let title = (!titles.is_empty()).then(|| titles.join(": "));
        Name { text, title }
    }
}

/// What the names of a module's tests start with.
pub(super) fn prefix(module: Atom) -> String {
    plain(
        module
            .text()
            .strip_prefix("Elixir.")
            .unwrap_or(module.text()),
    )
}

fn plain(name: &str) -> String {
    match name
        .chars()
        .all(|it| it.is_alphanumeric() || "_@.".contains(it))
    {
        true => name.to_owned(),
        false => slug(name),
    }
}

fn slug(text: &str) -> String {
    let words = text.split(|it: char| !it.is_alphanumeric() && it != '_');
    Vec::from_iter(words.filter(|it| !it.is_empty())).join("_")
}

/// A string or a binary. Whatever else it holds is left out.
pub(super) fn text_of(term: &Value) -> String {
    match term.as_binary().and_then(|it| it.to_bytes()) {
        Some(bytes) => String::from_utf8(bytes)
            .unwrap_or_else(|it| it.into_bytes().into_iter().map(char::from).collect()),
        None => term.iter().filter_map(Value::as_char).collect(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_unique_and_need_no_quotes() {
        let mut names = Names::default();
        let mut next = |kind, function, titles: &[&str]| {
            let titles = Value::list(titles.iter().map(|it| Value::string(it)));
            let term = Value::tuple([
                Value::atom(kind),
                Value::atom(function),
                titles,
                Value::Int(0),
            ]);
            names.next(Atom::new("m"), &Label::of(&term).unwrap()).text
        };
        assert_eq!(next("function", "a_test", &[]), "m:a_test");
        assert_eq!(next("function", "a test", &[]), "m:a_test:2");
        assert_eq!(
            next("test", "g_", &["$(rm) 'it'", "outer"]),
            "m:g_:outer_rm_it"
        );
        assert_eq!(next("test", "g_", &["{}"]), "m:g_:2");
        assert_eq!(next("test", "g_", &["2"]), "m:g_:2:2");
        assert_eq!(next("setup", "g_", &[]), "m:g_:setup");
    }
}
