//! Every native function on random good and bad arguments, compared with the BEAM.

use std::collections::BTreeMap;
use std::process::Command;
use std::{env, fs};

use fastrand::Rng;

use super::signatures::{generators, is_among};
use super::{call, outcome, random, run};
use crate::builtins::iodata::Leaves;
use crate::builtins::{self, Builtin, World};
use crate::release::{Change, Release};
use crate::term::{Value, compare_exact, weigh};

const CALLS_OF_EACH: usize = 200;

/// `SEED` chooses other arguments.
fn seeded() -> Rng {
    Rng::with_seed(env::var("SEED").map_or(1, |seed| seed.parse().expect("a number")))
}

/// Makes the release of the `erl` on the `PATH` the current one, and gives its version.
pub(in crate::builtins) fn adopt_installed_release() -> String {
    let question = r#"io:put_chars(filename:join([code:root_dir(), "releases", erlang:system_info(otp_release)])), halt()."#;
    let erl = Command::new("erl")
        .args(["-noshell", "-eval", question])
        .output();
    let folder = String::from_utf8(erl.unwrap().stdout).unwrap();
    let version = fs::read_to_string(folder + "/OTP_VERSION").unwrap();
    Release::nearest(version.split('.').next().unwrap().parse().unwrap()).make_current();
    version.trim().to_owned()
}

fn ask_beam(requests: Vec<Value>) -> Vec<Value> {
    let folder = tempfile::tempdir().unwrap();
    let [script, input, output] = ["script", "in", "out"].map(|name| folder.path().join(name));
    let encoded = call("erlang:term_to_binary", &[Value::list(requests)]).unwrap();
    fs::write(&script, include_str!("apply_all.escript")).unwrap();
    fs::write(&input, encoded.as_bits().unwrap().to_bytes().unwrap()).unwrap();
    let mut escript = Command::new("escript");
    escript.args([&script, &input, &output]).env("TZ", "UTC");
    assert!(escript.current_dir(&folder).status().unwrap().success());
    let outcomes = call(
        "erlang:binary_to_term",
        &[Value::binary(fs::read(output).unwrap())],
    );
    outcomes.unwrap().to_vec().unwrap()
}

fn arguments(builtin: &Builtin, random: &mut Rng) -> Option<Vec<Value>> {
    let argument = |generator: &random::Generator| match random.u8(..8) {
        0 => random::term(random),
        _ => generator(random),
    };
    let args: Vec<Value> = generators(builtin)?.iter().map(argument).collect();
    (!is_exempt(builtin, &args)).then_some(args)
}

/// Calls that would take gigabytes, or on which framestep differs on purpose.
fn is_exempt(builtin: &Builtin, args: &[Value]) -> bool {
    let huge = |size: &Value| size.to_float().is_some_and(|size| size.abs() > 1000.0);
    match (builtin.function, args) {
        ("bsl" | "bsr" | "copy", [_, size]) | ("make_tuple", [size, ..]) if huge(size) => true,
        ("keys" | "values" | "map_next" | "term_to_binary" | "update", _)
            if Change::OrderedIterators.applies()
                && args.iter().any(|it| holds(it, has_atom_keys)) =>
        {
            true
        }
        // Only the machine can call it.
        ("replace", [_, _, Value::Fun(_), ..]) => true,
        // What a path other than 0 means is private.
        ("map_next", [path, ..]) => *path != Value::Int(0),
        // OTP 25 does not check an option that a later one overrides.
        ("match" | "matches" | "split" | "replace", [_, _, .., options]) => {
            let repeated = |name| options.to_string().matches(name).count() > 1;
            repeated("scope") || repeated("insert_replaced")
        }
        ("phash", [term, _]) => holds(term, |part| part.as_record().is_some()),
        // The BEAM takes a record's values by the age of the fields' names.
        ("phash2", [term, ..]) => holds(term, |part| {
            part.as_record().is_some_and(|it| it.values.len() > 1)
        }),
        // OTP 27 says no for every byte.
        ("bin_is_7bit", _) => Release::current() == Release::nearest(27),
        // OTP 25 garbles these.
        ("decode_hex" | "encode_hex" | "copy", [Value::Bits(bits), ..]) => !bits.is_binary(),
        ("list_to_integer", [text, ..]) => text.iter().any(|code| code.as_int() > Some(255)),
        ("posixtime_to_universaltime", [seconds]) => seconds.as_int() < Some(-1 << 40),
        ("characters_to_list" | "characters_to_binary", [data, ..]) => {
            let wild = |code: &Value| {
                code.as_big().is_some()
                    && !code
                        .as_int()
                        .is_some_and(|code| (0..1 << 59).contains(&code))
            };
            Leaves::new(data).any(|leaf| wild(leaf.value()))
        }
        ("float_to_list" | "float_to_binary", [number, options]) => {
            let has = |option| options.iter().any(|given| given.to_string() == option);
            huge(number) && has("compact") && has("{decimals,0}")
        }
        _ => builtins::runtime::signatures::is_exempt(builtin, args),
    }
}

fn holds(term: &Value, test: fn(&Value) -> bool) -> bool {
    weigh(term, |part| if test(part) { Err(()) } else { Ok(0) }).is_err()
}

/// Whether a newer BEAM orders a map by the age of its atoms.
fn has_atom_keys(term: &Value) -> bool {
    let pairs = term.as_map().into_iter().flat_map(|map| map.iter());
    pairs
        .filter(|(key, _)| holds(key, |part| part.as_atom().is_some()))
        .count()
        > 1
}

/// An outcome without what OTP leaves unspecified.
fn specified(builtin: &Builtin, args: &[Value], outcome: &Value) -> String {
    let [_, value] = outcome.as_tuple().unwrap() else {
        panic!("an outcome is a pair");
    };
    match value {
        Value::Cons(_) if is_among(builtin, "erlang", "get/0 get_keys erase/0") => {
            let mut items = value.to_vec().unwrap();
            items.sort_by(compare_exact);
            format!("{items:?}")
        }
        // The last digit depends on the C library.
        Value::Float(float) if is_among(builtin, "math", "acosh asinh atanh erf erfc") => {
            format!("{:.9e}", float.get())
        }
        // What is left unconverted may be nested and divided in any way.
        Value::Tuple(parts) if builtin.module == "unicode" => {
            let rest = Leaves::new(&parts[2]).flat_map(|leaf| match leaf.value() {
                Value::Bits(bits) => bits
                    .chunks()
                    .map(|(byte, _)| Value::binary([byte]))
                    .collect(),
                integer => vec![integer.clone()],
            });
            // OTP's library notices late that a character in several binaries is invalid.
            let in_library = args.len() == 3
                || args.get(1).is_some_and(|from| {
                    !["latin1", "unicode", "utf8"].contains(&from.to_string().as_str())
                });
            let tag = (!in_library || args[0].as_bits().is_some()).then_some(&parts[0]);
            format!("{tag:?} {} {:?}", parts[1], Vec::from_iter(rest))
        }
        _ => outcome.to_string(),
    }
}

#[test]
#[ignore = "needs Erlang"]
fn natives_give_the_beams_results_and_errors() {
    adopt_installed_release();
    let (mut random, mut calls) = (seeded(), Vec::new());
    for builtin in builtins::all() {
        let tries = (0..CALLS_OF_EACH).filter_map(|_| arguments(builtin, &mut random));
        calls.extend(tries.map(|args| (builtin, args)));
    }
    random.shuffle(&mut calls);
    let request = |(builtin, args): &(&Builtin, Vec<Value>)| {
        let [module, function] = [builtin.module, builtin.function].map(Value::atom);
        Value::tuple([module, function, Value::list(args.clone())])
    };
    let expected = ask_beam(calls.iter().map(request).collect());
    assert_eq!(expected.len(), calls.len());
    let (mut world, mut shortest) = (World::default(), BTreeMap::new());
    for ((builtin, args), expected) in calls.iter().zip(&expected) {
        let ours = specified(builtin, args, &outcome(run(builtin, args, &mut world)));
        let theirs = specified(builtin, args, expected);
        if ours != theirs {
            let name = format!("{}:{}", builtin.module, builtin.function);
            let report = format!("{name} {args:?}\n  framestep: {ours}\n  BEAM:      {theirs}\n");
            let kept = shortest
                .entry((name, builtin.arity))
                .or_insert_with(|| report.clone());
            if report.len() < kept.len() {
                *kept = report;
            }
        }
    }
    assert!(
        shortest.is_empty(),
        "\n{}",
        String::from_iter(shortest.into_values())
    );
}

#[test]
#[ignore = "needs Erlang"]
fn terms_are_spelled_as_on_the_beam() {
    adopt_installed_release();
    let mut random = seeded();
    let kinds: &[random::Generator] = &[random::term, random::float, random::atom];
    let terms = Vec::from_iter((0..20_000).map(|_| random::one_of(&mut random, kinds)));
    let request = |term: &Value| random::setting("spell", term.clone());
    let expected = ask_beam(terms.iter().map(request).collect());
    assert_eq!(expected.len(), terms.len());
    for (term, expected) in terms.iter().zip(expected) {
        let expected = expected.as_bits().unwrap().to_bytes().unwrap();
        assert_eq!(term.to_string(), String::from_utf8(expected).unwrap());
    }
}
