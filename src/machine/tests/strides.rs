//! Strides and snapshots against single steps.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;

use fastrand::Rng;

use super::{MAX_STEPS, Run, generator, random_programs, seeds, syntax_for};
use crate::builtins::World;
use crate::load::{Request, Unit, Workspace};
use crate::machine::{FrameRef, Group, Machine, Pause, Program, Raises, Rule, RuleSet, Watch};
use crate::node::Node;
use crate::notation::Notation;
use crate::term::Atom;

/// All that can be seen of a machine, with `frames` frames from the top.
fn state(program: &Program, machine: &Machine, frames: usize) -> String {
    let notation = Notation {
        details: true,
        ..Notation::paper(program).within(400)
    };
    let stack = machine.stack();
    let frame = |it: FrameRef<'_>| {
        (
            it.frame.shape,
            it.frame.node,
            it.frame.pushed_at,
            it.call,
            it.activation.slots().len(),
        )
    };
    let scope = machine.scope(program).map(|(e, activation)| {
        let values = activation
            .bindings(program, e)
            .map(|it| it.1)
            .collect::<Vec<_>>();
        (e, notation.within(120).values(&values).to_string())
    });
    let exception = machine.latest_exception().map(|it| {
        let operands = notation.within(120).values(&it.operands).to_string();
        (
            it.number,
            it.raised_at,
            it.site,
            it.depth,
            it.handler,
            it.cause,
            operands,
        )
    });
    let dictionary = machine.world().dictionary.clone().into();
    format!(
        "{:?}\n{}\n{:?}\n{scope:?}\n{exception:?}\n{}\n{}",
        (
            machine.steps(),
            machine.rule(),
            machine.focus(),
            stack.depth()
        ),
        notation.configuration(machine, frames),
        (
            stack.frames().take(frames).map(frame).collect::<Vec<_>>(),
            stack.handler().map(frame)
        ),
        notation.value(&dictionary),
        machine.world().output.text().len(),
    )
}

/// Mostly one kind at a time, since a watch that holds often leaves no room for a stride.
fn random_watch(rng: &mut Rng, program: &Program, depth: usize) -> Watch {
    let mut watch = Watch::default();
    let near = |rng: &mut Rng| (depth + rng.usize(..7)).saturating_sub(3);
    for _ in 0..rng.choice([0, 1, 1, 1, 1, 2, 3]).unwrap_or_default() {
        match rng.usize(..8) {
            0 | 1 => {
                watch.rules = watch.rules | Rule::SEQUENTIAL[rng.usize(..Rule::SEQUENTIAL.len())]
            }
            2 => {
                watch.rules = rng
                    .choice(Group::SEQUENTIAL)
                    .map_or(RuleSet::NONE, Group::rules)
            }
            3 => {
                watch.raises = if rng.bool() {
                    Raises::All
                } else {
                    Raises::Uncaught
                }
            }
            4 => watch.below = near(rng),
            5 => watch.result_below = near(rng),
            6 => watch.depths.push(near(rng) + rng.usize(..3)),
            _ => {
                let (salt, odds) = (rng.u64(..), rng.u64(2..40));
                watch.watch_expressions(program, |e, _| {
                    let mut hasher = DefaultHasher::new();
                    (salt, e).hash(&mut hasher);
                    hasher.finish().is_multiple_of(odds)
                });
            }
        }
    }
    watch
}

/// Runs to random targets under random watches, beside a machine that takes single steps.
fn compare(name: &str, workspace: &mut Workspace, start: Node, seed: u64, last_step: u64) {
    // A run ahead links all that will be called, so that both see one program.
    let never = AtomicBool::new(false);
    let _ = workspace.run(&mut start.clone(), last_step, &Watch::default(), &never);
    let (program, mut rng) = (workspace.program(), Rng::with_seed(seed));
    let (mut strider, mut stepper) = (start.clone(), start);
    while stepper.steps() < last_step {
        let reach = rng
            .choice([4, 30, last_step / 4, last_step / 4])
            .unwrap_or(1);
        let target = last_step.min(stepper.steps() + rng.u64(1..=reach));
        let watch = random_watch(&mut rng, program, stepper.stack().depth());
        let expected = loop {
            match stepper.step(program) {
                Err(halt) => break Err(halt),
                Ok(_) if watch.holds(&stepper) => break Ok(Pause::Watched),
                Ok(_) if stepper.steps() == target => break Ok(Pause::Reached),
                Ok(_) => {}
            }
        };
        let pause = strider.run(program, target, &watch, &never);
        assert_eq!(
            state(program, &strider, 8),
            state(program, &stepper, 8),
            "{name}, seed {seed}"
        );
        assert_eq!(pause, expected, "{name}, seed {seed}");
        if pause.is_err() {
            break;
        }
    }
}

#[test]
fn strides_agree_with_steps_on_random_programs() {
    for (seed, text) in random_programs(300) {
        let mut run = Run::of(&text);
        compare(&text, &mut run.workspace, run.machine, seed, MAX_STEPS);
    }
}

#[test]
fn strides_agree_with_steps_under_deep_stacks() {
    for seed in seeds(6) {
        let text = generator::deep_program(seed, syntax_for(seed));
        let mut run = Run::of(&text);
        compare(&text, &mut run.workspace, run.machine, seed, 20_000);
    }
}

fn compiled_modules() -> Vec<PathBuf> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/erlang");
    let folders = ["to_core", "to_core0"].map(|it| root.join(it).read_dir().expect("it is there"));
    let files = folders.into_iter().flatten();
    let mut paths: Vec<_> = files.map(|it| it.expect("it can be read").path()).collect();
    paths.sort();
    paths
}

/// Each exported function of no arguments is a small test of the language.
#[test]
fn strides_agree_with_steps_on_compiled_erlang() {
    let mut calls = 0;
    for path in compiled_modules() {
        let mut workspace = Request::default().workspace();
        workspace.add_file(&path).expect("it is a module");
        let module = &workspace.program().modules()[0].info;
        let entries = module.exports.iter().filter(|(_, arity)| *arity == 0);
        let quoted = |atom: Atom| format!("'{}'", atom.text());
        let call = |(name, _): &_| format!("call {}:{}()", quoted(module.name), quoted(*name));
        for call in entries.map(call).collect::<Vec<_>>() {
            let start = start_of(&mut workspace, &call);
            for seed in seeds(1) {
                calls += 1;
                let name = format!("{call} in {}", path.display());
                compare(
                    &name,
                    &mut workspace,
                    Node::new(start.clone(), None),
                    seed + calls,
                    4000,
                );
            }
        }
    }
    assert!(calls > 200, "{calls}");
}

fn start_of(workspace: &mut Workspace, text: &str) -> Machine {
    let Ok(Unit::Expression(text, e)) = workspace.add_text("-e", text) else {
        panic!("this is no expression: {text}");
    };
    let e = workspace
        .program_mut()
        .add_closed(text, &e)
        .expect("it is closed");
    Machine::new(workspace.program(), &e, Vec::new(), World::default())
}

/// Each snapshot is taken before the run goes on, and replayed only after all of it, last first.
#[test]
fn snapshots_replay_exactly_across_frozen_segments() {
    let mut deepest = 0;
    for seed in seeds(8) {
        let text = generator::deep_program(seed, syntax_for(seed));
        let (mut run, mut rng) = (Run::of(&text), Rng::with_seed(seed));
        let mut snapshots = Vec::new();
        let mut has_ended = false;
        while !has_ended && run.machine.steps() < 30_000 {
            has_ended = run.until(run.machine.steps() + rng.u64(1..1500)).is_some();
            snapshots.push((
                run.machine.clone(),
                whole_state(run.program(), &run.machine),
            ));
            deepest = deepest.max(run.depth());
        }
        for (index, (snapshot, when_taken)) in snapshots.iter().enumerate().rev() {
            assert_eq!(whole_state(run.program(), snapshot), *when_taken, "{text}");
            let (later, expected) = &snapshots[rng.usize(index..snapshots.len())];
            let (mut replay, never) = (snapshot.clone(), AtomicBool::new(false));
            let pause = replay.run(run.program(), later.steps(), &Watch::default(), &never);
            assert_eq!(pause, Ok(Pause::Reached), "{text}");
            assert_eq!(whole_state(run.program(), &replay), *expected, "{text}");
        }
    }
    assert!(deepest > 500, "{deepest} frames freeze too few segments");
}

/// As `state`, and the place and the small values of every frame.
fn whole_state(program: &Program, machine: &Machine) -> String {
    let frames = machine.stack().frames().map(|it| {
        let numbers: Vec<_> = it.activation.slots().iter().map(|it| it.as_int()).collect();
        format!(
            "\n{:?}",
            (
                it.depth,
                it.frame.shape,
                it.frame.node,
                it.frame.pushed_at,
                numbers
            )
        )
    });
    state(program, machine, 8) + &frames.collect::<String>()
}
