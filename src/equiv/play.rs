//! Playing a trial: running both sides, and then using both results in the same ways.

use std::collections::VecDeque;

use super::judge::{Judgement, ResultKind, Split, judge};
use super::pair::Subject;
use super::relation::{Counterparts, Turn};
use super::run::{Bound, Observer, Run, Side, Traces};
use super::spell::{commas, erlang_call, hole};
use super::term::Term;
use super::trial::{Trial, Unknown};
use crate::builtins::World;
use crate::machine::Machine;
use crate::term::Value;

/// How many funs deep results are followed.
pub const MAX_DEPTH: usize = 12;
/// How often the results of one trial are used.
const MAX_USES: usize = 48;
/// The steps that any run may take, if `--max-steps` allows as many.
pub const FEW_STEPS: u64 = 4_000;
/// What making a value costs for each of its nodes, in steps.
const WORK_PER_NODE: u64 = 8;

/// What a context does with a result.
#[derive(Clone)]
pub struct Use {
    pub of: ResultKind,
    pub action: Action,
}

#[derive(Clone)]
pub enum Action {
    Apply(Vec<Turn>, Vec<Term>),
    AskArity(Vec<Turn>, usize),
    ReadDictionary,
}

pub enum Finding {
    Alike,
    /// The uses, first to last, after which the sides differ.
    Apart(Vec<Use>, Split),
    /// What stopped each side that did not end.
    Undecided([Option<Bound>; 2]),
}

pub struct Played {
    /// With exactly the arguments that were used.
    pub trial: Trial,
    pub finding: Finding,
    pub work: u64,
    /// The most that one side took, and the least.
    pub steps: u64,
    pub fewer_steps: u64,
}

pub struct Table<'t, 'm> {
    pub sides: &'t mut [Side; 2],
    pub subject: &'t Subject,
    pub observer: Observer<'m>,
}

/// Two runs, and how they were come to.
struct Position {
    runs: [Run; 2],
    uses: Vec<Use>,
}

/// A use that is still to be made, of these funs if of any.
struct Move {
    uses: Vec<Use>,
    funs: Option<[Value; 2]>,
    worlds: [World; 2],
}

struct Game<'t> {
    /// The rows of arguments that the trial offers, and those that have been used.
    offered: &'t [Term],
    used: Vec<Vec<Term>>,
    traces: Traces,
    allowance: u64,
    spent: [u64; 2],
    work: u64,
}

impl Table<'_, '_> {
    /// Each side may take `allowance` steps in all.
    pub fn play(&mut self, trial: &Trial, allowance: u64, traces: Traces) -> Played {
        let (given, offered) = trial.parts().split_at(self.subject.unknowns.len());
        let mut game = Game {
            offered,
            used: Vec::new(),
            traces,
            allowance,
            spent: [0; 2],
            work: WORK_PER_NODE * trial.size() as u64,
        };
        self.observer.coverage.clear();
        let finding = self.explore(given, &mut game);
        let rows = game.used.into_iter().map(Term::tuple);
        let loading: u64 = self.sides.iter_mut().map(Side::take_loading_work).sum();
        Played {
            trial: Term::tuple(given.iter().cloned().chain(rows)),
            finding,
            work: game.work + game.spent[0] + game.spent[1] + loading,
            steps: game.spent[0].max(game.spent[1]),
            fewer_steps: game.spent[0].min(game.spent[1]),
        }
    }

    fn explore(&mut self, given: &[Term], game: &mut Game<'_>) -> Finding {
        // Clones of one world read the same times from the clock.
        let world = World::default();
        let mut position = Position {
            runs: [0, 1].map(|index| self.start(index, given, world.clone(), game)),
            uses: Vec::new(),
        };
        let mut finding = Finding::Alike;
        let mut moves = VecDeque::new();
        for _ in 0..=MAX_USES {
            match judge(&position.runs, &mut game.work) {
                Judgement::Apart(split) => return Finding::Apart(position.uses, split),
                Judgement::Alike(kind, funs) => moves.extend(game.moves(&position, kind, funs)),
                Judgement::NeitherTerminates => {}
                Judgement::Undecided => {
                    finding = Finding::Undecided(position.runs.map(|run| run.end.bound()));
                }
            }
            let Some(next) = moves.pop_front() else {
                break;
            };
            position = Position {
                runs: [0, 1].map(|index| self.make(index, &next, game)),
                uses: next.uses,
            };
        }
        finding
    }

    fn start(&mut self, index: usize, given: &[Term], mut world: World, game: &mut Game) -> Run {
        let side = &mut self.sides[index];
        let values: Vec<_> = given.iter().map(|term| side.realise(term)).collect();
        if let (Some(Unknown::Dictionary), Some(Value::Map(map))) =
            (self.subject.unknowns.last(), values.last())
        {
            world.dictionary = (**map).clone();
        }
        let machine = self.subject.code[index].start(side.program(), &values, world);
        self.run(index, machine, game)
    }

    fn make(&mut self, index: usize, next: &Move, game: &mut Game<'_>) -> Run {
        let side = &mut self.sides[index];
        let mut values: Vec<_> = next.funs.iter().map(|it| it[index].clone()).collect();
        let code = match next.uses.last().map(|it| &it.action) {
            Some(Action::Apply(_, arguments)) => {
                values.extend(arguments.iter().map(|term| side.realise(term)));
                let holes = commas((1..values.len()).map(hole));
                format!("apply {}({holes})", hole(0))
            }
            Some(Action::AskArity(_, arity)) => {
                erlang_call("is_function", &format!("{}, {arity}", hole(0)))
            }
            _ => erlang_call("get", ""),
        };
        let machine = side.start(code, &values, next.worlds[index].clone());
        self.run(index, machine, game)
    }

    fn run(&mut self, index: usize, machine: Machine, game: &mut Game<'_>) -> Run {
        let allowance = game.left_for(index);
        let run = self.sides[index].run(machine, allowance, game.traces, &mut self.observer);
        game.spent[index] += run.work;
        run
    }
}

impl Game<'_> {
    /// A fun that never ends must not keep the others from being tried.
    fn left_for(&self, index: usize) -> u64 {
        (self.allowance.saturating_sub(self.spent[index])).max(self.allowance.min(FEW_STEPS))
    }

    fn moves(&mut self, from: &Position, of: ResultKind, funs: Vec<Counterparts>) -> Vec<Move> {
        let depth = from.uses.len();
        let next = |action, funs| Move {
            uses: (from.uses.iter().cloned().chain([Use { of, action }])).collect(),
            funs,
            worlds: from.runs.each_ref().map(|run| run.world.clone()),
        };
        let mut moves = Vec::new();
        let has_read =
            matches!(from.uses.last(), Some(it) if matches!(it.action, Action::ReadDictionary));
        if !has_read && from.runs.iter().any(|it| !it.world.dictionary.is_empty()) {
            moves.push(next(Action::ReadDictionary, None));
        }
        for Counterparts { path, values } in funs.into_iter().filter(|_| depth < MAX_DEPTH) {
            let action = match &values {
                [Value::Fun(left), Value::Fun(right)] if left.arity() != right.arity() => {
                    Action::AskArity(path, left.arity())
                }
                [Value::Fun(left), _] => Action::Apply(path, self.arguments(depth, left.arity())),
                _ => continue,
            };
            moves.push(next(action, Some(values)));
        }
        moves
    }

    /// Where the trial offers too few, numbers that differ from each other make up the rest.
    fn arguments(&mut self, depth: usize, arity: usize) -> Vec<Term> {
        if self.used.len() <= depth {
            self.used.resize(depth + 1, Vec::new());
        }
        let offered = self.offered.get(depth).map_or(&[][..], Term::parts);
        for index in self.used[depth].len()..arity {
            let fresh = || Term::constant(self.used.iter().map(Vec::len).sum::<usize>() + 1);
            let argument = offered.get(index).cloned().unwrap_or_else(fresh);
            self.used[depth].push(argument);
        }
        self.used[depth][..arity].to_vec()
    }
}
