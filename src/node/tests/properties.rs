//! What holds of every run, on random programs under random schedules.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use fastrand::Rng;

use super::*;
use crate::machine::tests::seeds;
use crate::machine::{Pause, Program};
use crate::node::Happening;
use crate::notation::Notation;

/// Every third has the default schedule.
fn runs(usual: u64) -> impl Iterator<Item = (u64, Workspace, Vec<Node>)> {
    seeds(usual).map(|seed| {
        let schedule = (seed % 3 > 0).then_some(seed);
        let (mut workspace, node) = load(&random::program(seed), schedule);
        let trace = trace(&mut workspace, node);
        (seed, workspace, trace)
    })
}

/// All that can be seen of a configuration.
fn picture(program: &Program, node: &Node) -> String {
    let notation = Notation::paper(program);
    let process = |(pid, _)| {
        let view = node.seen_from(pid).unwrap();
        let it = view.running();
        let mail: Vec<_> = it
            .mailbox
            .iter()
            .map(|it| (&it.value, it.sent_at))
            .collect();
        let state = (&it.links, it.traps_exits, it.name, it.mailbox.cursor());
        let configuration = notation.configuration(&view, usize::MAX);
        format!(
            "{pid} {configuration} {mail:?} {state:?} {:?}\n",
            view.activity(program)
        )
    };
    let ether: Vec<_> = (node.ether().map(|it| (it.from, it.to, it.sent_at))).collect();
    let pool: String = node.processes().map(process).collect();
    format!(
        "{} {:?} {} {ether:?}\n{pool}",
        node.pid(),
        node.rule(),
        node.now()
    )
}

#[test]
fn a_replay_from_any_snapshot_is_exact_whatever_its_strides() {
    let never = AtomicBool::new(false);
    for (seed, mut workspace, trace) in runs(60) {
        let mut random = Rng::with_seed(seed);
        for _ in 0..20 {
            let from = random.usize(..trace.len() - 1);
            let (mut node, to) = (trace[from].clone(), random.usize(from + 1..trace.len()));
            let paused = workspace.run(&mut node, to as u64, &Watch::default(), &never);
            assert!(matches!(paused, Ok(Pause::Reached)), "seed {seed}");
            let [replayed, first] = [&node, &trace[to]].map(|it| picture(workspace.program(), it));
            assert_eq!(replayed, first, "seed {seed}, from {from} to {to}");
        }
    }
}

#[test]
fn the_next_rule_is_foretold() {
    for (seed, workspace, trace) in runs(15) {
        for [before, after] in trace.array_windows() {
            let foretold = before.next_rule(workspace.program()).ok();
            assert_eq!(
                foretold,
                after.rule(),
                "seed {seed}, step {}",
                after.steps()
            );
        }
    }
}

#[test]
fn signals_between_two_processes_keep_their_order() {
    let mut overtaken = 0;
    for (seed, _, trace) in runs(150) {
        let mut queues = BTreeMap::<_, VecDeque<u64>>::new();
        let mut latest = 0;
        for node in &trace {
            let events: Vec<_> = node.events().collect();
            for event in events.into_iter().rev() {
                match &event.what {
                    Happening::Sent(it) => {
                        queues
                            .entry((it.from, it.to))
                            .or_default()
                            .push_back(it.sent_at);
                    }
                    Happening::Arrived(it) => {
                        let first = queues.get_mut(&(it.from, it.to)).unwrap().pop_front();
                        assert_eq!(first, Some(it.sent_at), "seed {seed}");
                        overtaken += u64::from(it.sent_at < latest);
                        latest = it.sent_at;
                    }
                    _ => {}
                }
            }
        }
    }
    assert!(overtaken > 100, "other signals do overtake each other");
}

#[test]
fn seeds_find_every_order_that_is_allowed_and_no_other() {
    // `a` is sent before `b`, but `b` takes a detour. `c` follows `a` directly.
    let text = format!(
        "let <Me> = @self() in let <Relay> = @spawn(fun () -> @!(Me, {RECEIVE})) in
         do @spawn(fun () -> do @!(Me, 'a') do @!(Relay, 'b') @!(Me, 'c'))
         {{{RECEIVE}, {RECEIVE}, {RECEIVE}}}"
    );
    let orders: BTreeSet<_> = (0..100).map(|seed| result(&text, Some(seed))).collect();
    assert_eq!(Vec::from_iter(orders), ["{a,b,c}", "{a,c,b}", "{b,a,c}"]);
    assert_eq!(result(&text, Some(7)), result(&text, Some(7)));
}

#[test]
fn seeds_let_a_short_timeout_overtake_a_reply_but_never_a_long_one() {
    let results = |timeout: u32| {
        let text = format!(
            "let <Me> = @self() in do @spawn(fun () -> @!(Me, 'reply'))
             receive <M> when 'true' -> M after {timeout} -> 'late'"
        );
        let results = (0..100).map(|seed| result(&text, Some(seed)));
        Vec::from_iter(results.collect::<BTreeSet<_>>())
    };
    assert_eq!(results(100), ["late", "reply"]);
    assert_eq!(results(5000), ["reply"]);
}
