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

/// In a side condition it is a word, and no symbol.
pub const ARTICLE: &str = "a";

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

/// Where a spelling is in both tables, the rules for processes mean this one.
pub const PROCESS_SYMBOLS: &[Symbol] = symbols! {
    "P" "P'" "P2" => "a process: (K, r, q, L, t) while it lives",
    "K'" "r'" => "the stack and the redex after a step",
    "r" => "a redex",
    "q" => "a mailbox; its cursor ▶ stands after the messages that the present receive has passed over",
    "L" => "the pids that a process is linked to",
    "t" => "whether a process traps exits",
    "W" => "the monitors that others have set on a process",
    "dead" => "a dead process: its exit reason, and those whom it has yet to tell",
    "Δ" => "the ether: for each sender and receiver, a queue of signals on their way",
    "s" => "a signal: a message, an exit, a link or an unlink, or one for a monitor",
    "p" "p2" => "a pid",
    "ps" => "any number of pids",
    "m" => "a reference, which names a monitor, an alias or a timer",
    "n" => "a number of milliseconds",
    "a" => "an atom",
    "f" => "a function that acts on processes",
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
    let own = if rule.is_sequential() {
        &[]
    } else {
        PROCESS_SYMBOLS
    };
    own.iter()
        .chain(SYMBOLS)
        .enumerate()
        .filter_map(move |(index, symbol)| {
            let condition = schema.condition.filter(|_| !rule.is_sequential());
            let occurs = |spelling: &&str| {
                let is_overruled =
                    index >= own.len() && own.iter().any(|it| it.spellings.contains(spelling));
                let in_prose = tokens(condition.unwrap_or_default()).filter(|&it| it != ARTICLE);
                let mut all = tokens(schema.before)
                    .chain(tokens(schema.after))
                    .chain(in_prose);
                !is_overruled && all.any(|token| token == *spelling)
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
