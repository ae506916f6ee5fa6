//! What the BEAM cannot be asked, and answers of the BEAM for where it is not installed.

use crate::builtins::tests::{call, call_in};
use crate::builtins::{Answer, Fault, World};
use crate::memory;
use crate::release::Release;
use crate::term::{Atom, Footprint, Value};

fn atom(text: &str) -> Value {
    Value::atom(text)
}

fn atoms(words: &str) -> Value {
    Value::list(words.split_whitespace().map(atom))
}

fn pair(key: i64, value: i64) -> Value {
    Value::tuple([key.into(), value.into()])
}

fn shown(answer: Answer) -> String {
    answer.map_or_else(|fault| format!("{fault:?}"), |value| value.to_string())
}

/// A world with the named table `t`, which has the rows from `{0, 0}` on.
fn with_table(options: Value, rows: i64) -> World {
    let mut world = World::default();
    let options = Value::cons(atom("named_table"), options);
    call_in(&mut world, "ets:new", &[atom("t"), options]).unwrap();
    let rows = Value::list((0..rows).map(|key| pair(key, 0)));
    ets(&mut world, "insert", &[rows]).unwrap();
    world
}

fn ets(world: &mut World, function: &str, args: &[Value]) -> Answer {
    call_in(
        world,
        &format!("ets:{function}"),
        &[&[atom("t")], args].concat(),
    )
}

#[test]
fn a_snapshot_keeps_its_rows_and_shares_them() {
    let before = memory::in_use();
    let mut world = with_table(Value::Nil, 20_000);
    let filled = memory::in_use();
    let mut snapshot = world.clone();
    assert!(world.looks_like(&snapshot));
    ets(&mut world, "insert", &[pair(7, 1)]).unwrap();
    assert!(memory::in_use() - filled < 10_000 && !world.looks_like(&snapshot));
    assert_eq!(
        shown(ets(&mut snapshot, "lookup", &[Value::Int(7)])),
        "[{7,0}]"
    );
    let mut footprint = Footprint::up_to(usize::MAX);
    world.add_to(&mut footprint);
    world.clone().add_to(&mut footprint);
    assert!(footprint.bytes().unwrap().abs_diff(filled - before) < (filled - before) / 4);
}

#[test]
fn a_write_that_fails_halfway_changes_nothing() {
    let mut world = with_table(Value::Nil, 2);
    let before = world.clone();
    let counts = Value::list([pair(2, 1), pair(3, 1)]);
    assert!(
        ets(
            &mut world,
            "update_counter",
            &[Value::Int(5), counts, pair(0, 0)]
        )
        .is_err()
    );
    assert!(
        ets(
            &mut world,
            "insert",
            &[Value::list([pair(9, 9), atom("x")])]
        )
        .is_err()
    );
    assert!(world.looks_like(&before));
}

#[test]
fn other_processes_have_the_rights_that_a_table_gives() {
    for (protection, rights) in [
        ("private", [false; 2]),
        ("protected", [true, false]),
        ("public", [true; 2]),
    ] {
        let mut world = with_table(atoms(protection), 1);
        world.process.pid += 1;
        let tried = ["member", "delete"].map(|it| ets(&mut world, it, &[Value::Int(0)]).err());
        assert_eq!(
            tried,
            rights.map(|may| (!may).then(|| Fault::Because(Atom::new("access"))))
        );
        assert!(ets(&mut world, "info", &[atom("size")]).is_ok());
    }
}

#[test]
fn a_table_goes_to_its_heir_and_then_ends_with_it() {
    let mut world = with_table(Value::Nil, 1);
    let owner = world.process.pid;
    world.living.extend([90_u64, 91]);
    let heir = Value::tuple([atom("heir"), Value::Pid(90), atom("will")]);
    ets(&mut world, "setopts", &[heir]).unwrap();
    ets(&mut world, "safe_fixtable", &[Value::TRUE]).unwrap();
    let gift = [atom("t"), Value::Pid(91), atom("gift")];
    let given = world.give_table_away(&gift).unwrap();
    assert_eq!(
        given.message.to_string(),
        "{'ETS-TRANSFER',t,<0.80.0>,gift}"
    );
    assert!(world.give_table_away(&gift).is_err());
    assert!(world.tables.process_ended(owner, |_| true).is_empty());
    assert_eq!(ets(&mut world, "info", &[atom("fixed")]), Ok(Value::FALSE));

    let mut heir_gone = world.clone();
    assert!(heir_gone.tables.process_ended(91, |_| false).is_empty());
    assert_eq!(heir_gone.tables.iter().count(), 0);

    let inherited = world.tables.process_ended(91, |_| true);
    assert_eq!(inherited[0].to, 90);
    assert_eq!(
        inherited[0].message.to_string(),
        "{'ETS-TRANSFER',t,<0.91.0>,will}"
    );
    assert!(world.tables.process_ended(90, |_| true).is_empty());
    assert_eq!(shown(ets(&mut world, "info", &[])), "undefined");
}

#[test]
fn the_view_has_the_last_change_and_the_rows_around_it() {
    let mut world = with_table(atoms("ordered_set"), 100);
    let added = &world.tables.last_change().unwrap().added;
    assert_eq!((added.count, added.first.len()), (100, 32));
    ets(&mut world, "insert", &[pair(50, 1)]).unwrap();
    let (table, change) = (
        world.tables.iter().next().unwrap(),
        world.tables.last_change().unwrap(),
    );
    assert_eq!(
        (change.number, change.table, change.name),
        (2, table.id(), table.name())
    );
    assert_eq!(
        (&change.removed.first[0], &change.added.first[0]),
        (&pair(50, 0), &pair(50, 1))
    );
    let place = table.place_of(&pair(50, 1)).unwrap();
    assert_eq!(table.rows_before(&place).next().unwrap().1, &pair(49, 0));
    assert_eq!(
        table.rows_from(Some(&place)).nth(1).unwrap().1,
        &pair(51, 0)
    );
}

#[test]
fn deep_match_specifications_need_no_native_stack() {
    let nested = |leaf, wrap: fn(Value) -> Value| (0..50_000).fold(leaf, |inner, _| wrap(inner));
    let head = nested(atom("$1"), |it| Value::tuple([it]));
    let body = nested(atom("$1"), |it| Value::tuple([atom("-"), it]));
    let spec = Value::list([Value::tuple([head, Value::Nil, Value::list([body])])]);
    let object = nested(Value::Int(3), |it| Value::tuple([it]));
    let answer = call("erlang:match_spec_test", &[object, spec, atom("table")]);
    assert_eq!(shown(answer), "{ok,3,[],[]}");
}

fn search(subject: &str, pattern: &str, options: &str) -> String {
    shown(call(
        "re:run",
        &[
            Value::binary(subject),
            Value::binary(pattern),
            atoms(options),
        ],
    ))
}

#[test]
fn pcre2_is_the_bundled_one() {
    assert_eq!(
        call("re:version", &[]),
        Ok(Value::binary("10.46 2025-08-27 framestep"))
    );
}

#[test]
fn a_pattern_means_what_the_release_takes_it_for() {
    let cases = [
        ("a{,2}", "a{,2}", "", "{match,[{0,5}]}", "{match,[{0,1}]}"),
        ("-", r"[\w-.]", "", "{match,[{0,1}]}", "Error(badarg)"),
        ("é", r"\w", "unicode", "{match,[{0,2}]}", "nomatch"),
        (
            "e\u{301}",
            r"\w+",
            "unicode ucp",
            "{match,[{0,1}]}",
            "{match,[{0,3}]}",
        ),
        ("abc", "(?<=ab?)c", "", "Error(badarg)", "{match,[{2,1}]}"),
        ("aab", "^(?1)ab(a+)?", "", "nomatch", "{match,[{0,3}]}"),
        (
            "",
            r"(?:\Qabc\E)*",
            "global",
            "{match,[[{0,0}]]}",
            "{match,[[{0,0}]]}",
        ),
    ];
    for (subject, pattern, options, old, new) in cases {
        for (release, expected) in [(27, old), (28, new)] {
            Release::nearest(release).make_current();
            assert_eq!(
                search(subject, pattern, options),
                expected,
                "{pattern} in {release}"
            );
        }
    }
    Release::OLDEST.make_current();
}

#[test]
fn an_endless_search_meets_the_beams_limit() {
    let subject = "a".repeat(40) + "!";
    assert_eq!(
        search(&subject, "^(a+)+$", "report_errors"),
        "{error,match_limit}"
    );
}

#[test]
fn a_pattern_of_the_beam_gives_its_names_and_is_refused_by_name() {
    let mut code = [
        b"ERCP".as_slice(),
        &[0; 30],
        &[40, 0, 4, 0, 1, 0],
        &[0, 1, b'n', 0],
    ]
    .concat();
    let pattern = |code: &[u8]| {
        let zero = || Value::Int(0);
        Value::tuple([
            atom("re_pattern"),
            zero(),
            zero(),
            zero(),
            Value::binary(code),
        ])
    };
    let names = |code: &[u8]| shown(call("re:inspect", &[pattern(code), atom("namelist")]));
    assert_eq!(names(&code), "{namelist,[<<110>>]}");
    assert!(matches!(
        call("re:run", &[Value::Nil, pattern(&code)]),
        Err(Fault::Unsupported(_))
    ));
    code.pop();
    assert_eq!(names(&code), "Error(badarg)");
}

#[test]
fn random_bytes_are_the_same_in_a_replay_and_differ_between_runs() {
    let draw =
        |world: &mut World| call_in(world, "crypto:strong_rand_bytes_nif", &[Value::Int(16)]);
    let mut world = World::default();
    let (mut snapshot, mut again) = (world.clone(), World::default());
    let first = draw(&mut world);
    assert_ne!(draw(&mut world), first);
    assert_ne!(draw(&mut World::default()), first);
    assert_eq!(draw(&mut snapshot), first);
    again
        .entropy
        .seed()
        .set(*world.entropy.seed().get().unwrap())
        .unwrap();
    assert_eq!(draw(&mut again), first);
}

#[test]
fn hashes_give_the_published_vectors() {
    let hex = |answer: Answer| -> String {
        let bytes = answer.unwrap().as_bits().unwrap().to_bytes().unwrap();
        bytes.iter().map(|byte| format!("{byte:02x}")).collect()
    };
    let sha = call("crypto:hash_nif", &[atom("sha"), Value::binary("abc")]);
    assert_eq!(hex(sha), "a9993e364706816aba3e25717850c26c9cd0d89d");
    let args = [
        atom("sha"),
        Value::binary("password"),
        Value::binary("salt"),
        Value::Int(2),
        Value::Int(20),
    ];
    assert_eq!(
        hex(call("crypto:pbkdf2_hmac_nif", &args)),
        "ea6c014dc72d6f8ccd1ed92ace1d41f0d8de8957"
    );
}

#[test]
fn going_back_undoes_the_work_of_a_stream() {
    let mut world = World::default();
    let stream = call_in(&mut world, "zlib:open_nif", &[]).unwrap();
    let zlib = |world: &mut World, function: &str, args: &[Value]| {
        let args = [std::slice::from_ref(&stream), args].concat();
        shown(call_in(world, &format!("zlib:{function}_nif"), &args))
    };
    zlib(&mut world, "deflateInit", &[6, 8, 15, 8, 0].map(Value::Int));
    zlib(&mut world, "enqueue", &[Value::list([Value::binary("a")])]);
    for mut world in [world.clone(), world] {
        let output = zlib(&mut world, "deflate", &[100, 100, 4].map(Value::Int));
        assert_eq!(output, "{finished,[<<120,156,75,4,0,0,98,0,98>>]}");
    }
}

#[test]
fn a_compressed_term_is_refused_before_it_passes_the_budget() {
    let large = Value::binary(vec![0; 4 << 20]);
    let packed = [call(
        "erlang:term_to_binary",
        &[large.clone(), atoms("compressed")],
    )
    .unwrap()];
    let decode = || call("erlang:binary_to_term", &packed);
    assert_eq!(
        memory::with_budget(memory::in_use() + (1 << 20), decode).err(),
        Some(Fault::OutOfMemory)
    );
    assert!(decode() == Ok(large));
}
