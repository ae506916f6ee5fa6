//! The prelude's functions on random good and bad arguments. Every fun prints what it is given, so
//! the order of calls is compared too.

mod support;

use fastrand::Rng;
use support::beam::{assert_same_as_beam, release};

use Kind::*;

/// What an argument should be.
#[derive(Clone, Copy)]
enum Kind {
    Term,
    Integer,
    /// A place in a tuple.
    Position,
    Numbers,
    /// Numbers, as many as in the call's other such lists.
    Matching,
    Rising,
    Falling,
    RisingLists,
    Deep,
    Pair,
    Pairs,
    RisingPairs,
    FallingPairs,
    Triples,
    Map,
    MapOrIterator,
    Iterator,
    /// A fun with these parameters and this result.
    Fun(&'static str, &'static str),
}

const VALUE: Kind = Fun("X", "{X}");
const KEY: Kind = Fun("X", "trunc(X) rem 3");
const TEST: Kind = Fun("X", "X < 5");
const CHOICE: Kind = Fun("X", "X < 3 orelse X > 5 andalso {true, -X}");
const FOLD: Kind = Fun("X, Y", "{X, Y}");
const ORDER: Kind = Fun("X, Y", "X =< Y");
const STRICT_ORDER: Kind = Fun("X, Y", "X > Y");
const ERRATIC_ORDER: Kind = Fun("X, Y", "trunc(X * 3 + Y) rem 2 == 0");
const THREE: Kind = Fun("X, Y, Z", "{X, Y, Z}");

/// Functions, and the arguments that they share.
type Signatures = &'static [(&'static str, &'static [Kind])];

const LISTS: Signatures = &[
    ("map foreach", &[VALUE, Numbers]),
    (
        "all any search filter partition takewhile dropwhile splitwith",
        &[TEST, Numbers],
    ),
    ("filtermap zf", &[CHOICE, Numbers]),
    ("flatmap", &[Fun("X", "[X, X]"), Numbers]),
    ("foldl foldr mapfoldl mapfoldr", &[FOLD, Term, Numbers]),
    ("zipwith", &[FOLD, Matching, Matching]),
    ("zipwith3", &[THREE, Matching, Matching, Matching]),
    ("uniq", &[KEY, Numbers]),
    (
        "uniq enumerate reverse droplast last max min sum sort usort",
        &[Numbers],
    ),
    ("append merge umerge", &[RisingLists]),
    ("concat flatten flatlength", &[Deep]),
    ("flatten", &[Deep, Numbers]),
    ("append subtract prefix suffix", &[Numbers, Numbers]),
    ("duplicate", &[Integer, Term]),
    ("enumerate nth nthtail split", &[Integer, Numbers]),
    ("join delete", &[Term, Numbers]),
    ("seq", &[Integer, Integer]),
    ("seq", &[Integer, Integer, Integer]),
    ("zip prefix suffix", &[Matching, Matching]),
    ("zip3", &[Matching, Matching, Matching]),
    ("sublist", &[Numbers, Integer]),
    ("sublist", &[Numbers, Integer, Integer]),
    ("unzip", &[Pairs]),
    ("unzip3", &[Triples]),
    ("keydelete keytake", &[Term, Position, Pairs]),
    ("keyreplace keystore", &[Term, Position, Pairs, Pair]),
    ("keymap", &[VALUE, Position, Pairs]),
    ("keysort ukeysort", &[Position, Pairs]),
    ("sort usort", &[ORDER, Numbers]),
    ("sort usort", &[STRICT_ORDER, Numbers]),
    ("sort usort", &[ERRATIC_ORDER, Numbers]),
    ("merge umerge", &[Rising, Rising]),
    ("rmerge rumerge", &[Falling, Falling]),
    ("merge umerge", &[ORDER, Rising, Rising]),
    ("rmerge rumerge", &[ORDER, Falling, Falling]),
    (
        "merge umerge rmerge rumerge",
        &[ERRATIC_ORDER, Numbers, Numbers],
    ),
    ("merge3 umerge3", &[Rising, Rising, Rising]),
    ("rmerge3 rumerge3", &[Falling, Falling, Falling]),
    ("keymerge ukeymerge", &[Position, RisingPairs, RisingPairs]),
    (
        "rkeymerge rukeymerge",
        &[Position, FallingPairs, FallingPairs],
    ),
];

const MAPS: Signatures = &[
    ("new", &[]),
    ("size to_list iterator", &[Map]),
    ("next to_list", &[Iterator]),
    ("get", &[Term, Map, Term]),
    ("with without", &[Numbers, Map]),
    ("update_with", &[Term, VALUE, Map]),
    ("update_with", &[Term, VALUE, Term, Map]),
    ("fold", &[THREE, Term, MapOrIterator]),
    ("map foreach", &[FOLD, MapOrIterator]),
    ("filter filtermap", &[ORDER, MapOrIterator]),
    (
        "filtermap",
        &[Fun("X, Y", "X < Y andalso {true, -Y}"), MapOrIterator],
    ),
    ("merge_with intersect_with", &[THREE, Map, Map]),
    ("intersect", &[Map, Map]),
    ("groups_from_list", &[KEY, Numbers]),
    ("groups_from_list", &[KEY, VALUE, Numbers]),
];

const JUNK: &[&str] = &[
    "junk",
    "-1",
    "0",
    "1.0",
    "2.5",
    "[]",
    "[1 | junk]",
    "[1, 2, 3 | junk]",
    "[junk]",
    "[{1}]",
    "{}",
    "#{}",
    "<<1>>",
    "fun() -> 0 end",
    "fun(_) -> junk end",
    "fun(_, _) -> junk end",
];

const CALLS_PER_FUNCTION: usize = 12;

#[test]
#[ignore = "needs Erlang"]
fn lists_is_as_on_the_beam() {
    assert_same_as_beam(&calls("lists", LISTS));
}

#[test]
#[ignore = "needs Erlang"]
fn maps_is_as_on_the_beam() {
    assert_same_as_beam(&calls("maps", MAPS));
}

/// Each pair of a few edge cases, which chance would seldom bring together.
#[test]
#[ignore = "needs Erlang"]
fn merges_take_odd_lists_as_on_the_beam() {
    let lists = ["[]", "junk", "[{1}]", "[1]", "[{1} | junk]"];
    let functions = [
        ("merge umerge rmerge rumerge", ""),
        ("merge umerge rmerge rumerge", "fun erlang:'=<'/2, "),
        ("keymerge ukeymerge rkeymerge rukeymerge", "1, "),
    ];
    let mut calls = Vec::new();
    for (names, first) in functions {
        for (name, list) in names.split(' ').flat_map(|it| lists.map(|list| (it, list))) {
            for other in ["[]", "junk"] {
                calls.push(format!("lists:{name}({first}id({list}), id({other}))"));
                calls.push(format!("lists:{name}({first}id({other}), id({list}))"));
            }
        }
    }
    assert_same_as_beam(&calls);
}

#[test]
#[ignore = "needs Erlang"]
fn sorts_order_equal_elements_as_on_the_beam() {
    let mut random = Rng::with_seed(25);
    let call = |index: usize| match index % 3 {
        0 => format!(
            "lists:keysort(1, id([{{X rem 3, Y}} || X <- [1, 1, 4, 0, {}], Y <- {}]))",
            random.u8(..9),
            ["[1, 1.0]", "[1.0]"][index % 2]
        ),
        _ => format!("lists:sort(id({}))", good(&mut random, Numbers, 0)),
    };
    assert_same_as_beam(&Vec::from_iter((0..300).map(call)));
}

fn calls(module: &str, signatures: Signatures) -> Vec<String> {
    let mut random =
        Rng::with_seed(std::env::var("SEED").map_or(25, |seed| seed.parse().expect("a number")));
    let mut calls = Vec::new();
    for (functions, kinds) in signatures {
        for function in functions.split(' ') {
            for _ in 0..CALLS_PER_FUNCTION {
                // Where these notice an improper list is not copied.
                let may_be_bad = !function.ends_with("merge3");
                let arguments = arguments(&mut random, kinds, may_be_bad).join("), id(");
                calls.push(format!("{module}:{function}(id({arguments}))").replace("id()", ""));
            }
        }
    }
    calls
}

/// One call in three has a bad argument.
fn arguments(random: &mut Rng, kinds: &[Kind], may_be_bad: bool) -> Vec<String> {
    let (bad, length) = (random.usize(..=kinds.len() * 3), random.usize(..4));
    let argument = |(place, &kind)| match may_be_bad && place == bad {
        true => JUNK[random.usize(..JUNK.len())].to_owned(),
        false => good(random, kind, length),
    };
    kinds.iter().enumerate().map(argument).collect()
}

fn good(random: &mut Rng, kind: Kind, matching_length: usize) -> String {
    let longest = *random.choice(&[2, 6, 24]).unwrap();
    let length = random.usize(..=longest);
    let mut several = |kinds: &[Kind], count: usize| {
        let pick = |_| {
            let kind = *random.choice(kinds).unwrap();
            good(random, kind, matching_length)
        };
        (0..count).map(pick).collect::<Vec<_>>().join(", ")
    };
    match kind {
        Term => number(random.u8(..9), random),
        Integer => random.i8(-2..7).to_string(),
        Position => random.u8(1..=2).to_string(),
        Numbers => format!("[{}]", several(&[Term], length)),
        Matching => format!("[{}]", several(&[Term], matching_length)),
        RisingLists => format!("[{}]", several(&[Rising], length.min(7))),
        Deep => format!("[{}]", several(&[Term, Term, Rising, Deep], length.min(3))),
        Pair => format!("{{{}}}", several(&[Term], 2)),
        Pairs => format!("[{}]", several(&[Pair], length)),
        Triples => format!("[{{X, -X, x}} || X <- [{}]]", several(&[Term], length)),
        Map => format!("maps:from_list([{}])", several(&[Pair], length)),
        Iterator => {
            let map = several(&[Map], 1);
            let orders = ["", ", ordered", ", reversed", ", fun erlang:'>='/2"];
            let order = orders[random.usize(..if release() < 26 { 1 } else { 4 })];
            format!("maps:iterator({map}{order})")
        }
        MapOrIterator => several(&[Map, Iterator], 1),
        RisingPairs => format!("[{{X, X}} || X <- {}]", several(&[Rising], 1)),
        FallingPairs => format!("[{{X, X}} || X <- {}]", several(&[Falling], 1)),
        Rising | Falling => {
            let mut values: Vec<_> = (0..9).filter(|_| random.usize(..9) < length).collect();
            if matches!(kind, Falling) {
                values.reverse();
            }
            let numbers: Vec<_> = values.into_iter().map(|n| number(n, random)).collect();
            format!("[{}]", numbers.join(", "))
        }
        Fun(parameters, result) => {
            format!(r#"fun({parameters}) -> io:format("~w", [[{parameters}]]), {result} end"#)
        }
    }
}

/// Some are floats, which show which of two equal elements comes first.
fn number(value: u8, random: &mut Rng) -> String {
    match random.u8(..8) {
        0 if value == 0 && release() >= 27 => "-0.0".to_owned(),
        0 | 1 => format!("{value}.0"),
        _ => value.to_string(),
    }
}
