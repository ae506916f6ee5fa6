//! The symbols in the rules' schemas, and what each means.

use crate::machine::Rule;

pub struct Symbol {
    pub spellings: &'static [&'static str],
    pub meaning: &'static str,
}

macro_rules! symbols {
    ($($($spelling:literal)+ => $meaning:literal,)*) => {
        &[$(Symbol { spellings: &[$($spelling),+], meaning: $meaning },)*]
    };
}

pub const SYMBOLS: &[Symbol] = symbols! {
    "K" => "a frame stack: what is left to do",
    "F" => "a frame: an expression with a hole",
    "::" => "puts a frame on top of a stack",
    "ε" => "the empty stack",
    "□" => "in a frame, the hole that waits for a result; as the redex, the start of a parameter list",
    "e" "e1" "e2" "e3" "em" "ef" "ek" "ev" => "an expression",
    "es" => "any number of expressions",
    "v" "v1" "v2" "vm" "vf" "vc" "vr" "vd" => "a value",
    "vs" => "any number of values; as the redex, a value sequence such as <1, 2>",
    "exc" => "an exception",
    "ˣ" => "marks an exception: its class, its reason and its details",
    "xs" => "any number of variables",
    "c" "r" "d" => "a variable for a part of an exception",
    "ps" => "a clause's patterns",
    "g" => "a clause's guard",
    "b" => "a clause's body",
    "cls" => "any number of clauses",
    "∅" => "none: no clauses, or no recursive functions",
    "ext" => "function definitions",
    "a" => "a primop's name",
    "id" => "what a parameter list is for: tuple, values, map, call(vm, vf), app(v) or primop(a), and in the extensions update or binary",
    "σ" => "a substitution; e[σ] is e with σ's names replaced by their values",
    "↦" => "e[x ↦ v] is e with x replaced by v",
    "clos" => "a closure: the recursive functions that it can call, its parameters and its body",
    "eval" => "carries out a parameter list's operation, which gives a value sequence, an exception or a function's body",
    "caught" => "the reason of a throw; {'EXIT', Reason} for an exit; {'EXIT', {Reason, Trace}} for an error",
};

/// Splits the notation of a schema into words and single other characters, but for `::`.
pub fn tokens(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let is_in_word = |c: char| c.is_ascii_alphanumeric() || c == '\'' || c == '_';
        let length = match text.chars().next()? {
            first if is_in_word(first) => text.find(|c| !is_in_word(c)).unwrap_or(text.len()),
            _ if text.starts_with("::") => 2,
            first => first.len_utf8(),
        };
        let (token, rest) = text.split_at(length);
        text = rest;
        Some(token)
    })
}

/// The symbols of a rule's schema, each with those of its spellings that occur there.
pub fn used_by(rule: Rule) -> impl Iterator<Item = (Vec<&'static str>, &'static str)> {
    let schema = rule.schema();
    SYMBOLS.iter().filter_map(move |symbol| {
        let occurs = |spelling: &&str| {
            (tokens(schema.before).chain(tokens(schema.after))).any(|token| token == *spelling)
        };
        let used: Vec<_> = symbol.spellings.iter().copied().filter(occurs).collect();
        (!used.is_empty()).then_some((used, symbol.meaning))
    })
}

/// The stack and the redex of one side of a schema.
pub fn halves(side: &str) -> (&str, &str) {
    let inside = side.trim_start_matches('⟨').trim_end_matches('⟩');
    let stack_end = inside.find("K, ").expect("each stack ends in K") + 1;
    (&inside[..stack_end], &inside[stack_end + 2..])
}
