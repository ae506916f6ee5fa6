//! Solving for a number that a program calculates from a trial and then compares.
//!
//! The program is treated as an unknown function, whose root is found by running it: the secant
//! method, and halving once the root is between two points.

use num_bigint::BigInt;
use num_traits::{FromPrimitive, Signed, Zero};

use super::number::{float, shifted};
use super::{Search, Searching};
use crate::equiv::run::{Clue, ClueId};
use crate::equiv::term::Term;
use crate::equiv::trial::Trial;
use crate::term::Value;

/// The most runs for one direction.
const MAX_RUNS: usize = 80;
/// How many of a trial's numbers are moved.
const NUMBERS: usize = 4;
/// How many numbers of one clue are solved for, one after the other.
const MAX_GOALS: usize = 4;
/// Where the function is first looked at. Division and shifts make it flat nearby.
const FIRST_MOVES: [i64; 4] = [1, 64, 4_096, 1 << 24];
/// Gaps are counted in 2⁻³², so that floats have them too.
const FRACTION_BITS: u32 = 32;
/// The search gives up on a root farther away than this many bits.
const MAX_BITS: u64 = 256;

/// Positions of numbers in a trial, and whether each moves up or down.
type Direction = Vec<(usize, i64)>;

/// How far the numbers have moved, and the gap between seen and wanted that this leaves.
struct Point {
    moved: BigInt,
    gap: BigInt,
}

/// The gap that is to be closed, and the way that is being tried.
struct Goal<'g> {
    from: &'g Trial,
    clue: ClueId,
    path: &'g [usize],
    direction: Direction,
}

impl Search<'_, '_> {
    pub(super) fn solve(&mut self, trial: &Trial, id: ClueId, clue: &Clue) -> Searching {
        let (mut trial, mut clue) = (trial.clone(), clue.clone());
        for _ in 0..MAX_GOALS {
            let Some(solved) = self.close_first_gap(&trial, id, &clue)? else {
                break;
            };
            let Some(next) = self.gather(&solved)?.found.remove(&id) else {
                break;
            };
            (trial, clue) = (solved, next);
        }
        Ok(())
    }

    fn close_first_gap(
        &mut self,
        from: &Trial,
        id: ClueId,
        clue: &Clue,
    ) -> Searching<Option<Trial>> {
        let path = clue.differences().into_iter().next().map(|it| it.path);
        let Some((gap, path)) = path.and_then(|path| Some((gap(clue, &path)?, path))) else {
            return Ok(None);
        };
        let mut solved = None;
        for direction in self.directions(from) {
            let goal = Goal {
                from,
                clue: id,
                path: &path,
                direction,
            };
            let start = Point {
                moved: BigInt::ZERO,
                gap: gap.clone(),
            };
            solved = solved.or(self.find_root(&goal, start)?);
        }
        Ok(solved)
    }

    /// Each number alone; and two together, which keeps their sum or their difference.
    fn directions(&mut self, trial: &Trial) -> Vec<Direction> {
        let numbers = trial
            .subterms()
            .enumerate()
            .filter(|it| it.1.as_number().is_some());
        let mut numbers: Vec<_> = numbers.map(|it| it.0).collect();
        self.generator.rng.shuffle(&mut numbers);
        numbers.truncate(NUMBERS);
        let mut directions: Vec<_> = numbers.iter().map(|&at| vec![(at, 1)]).collect();
        if let [first, second, ..] = numbers[..] {
            directions.extend([1, -1].map(|sign| vec![(first, 1), (second, sign)]));
        }
        directions
    }

    fn find_root(&mut self, goal: &Goal<'_>, start: Point) -> Searching<Option<Trial>> {
        let Some(mut latest) = self.first_slope(goal, &start)? else {
            return Ok(None);
        };
        let mut earlier = start;
        let mut setbacks = 0;
        for run in 0..MAX_RUNS {
            if latest.gap.is_zero() {
                for beside in [1, -1] {
                    self.measure(goal, &latest.moved + beside)?;
                }
                return Ok(goal.moved(&latest.moved));
            }
            let is_between = earlier.gap.sign() != latest.gap.sign();
            let next = next_move(&earlier, &latest, is_between && run % 2 == 1);
            let Some(next) = next.map(|by| self.measure(goal, by)).transpose()?.flatten() else {
                break;
            };
            if !is_between || next.gap.sign() != latest.gap.sign() {
                setbacks += usize::from(!is_between && next.gap.abs() >= latest.gap.abs());
                earlier = latest;
            }
            latest = next;
            if setbacks > 3 {
                break;
            }
        }
        if let Some(trial) = goal.at_fraction(&earlier, &latest) {
            self.attempt(&trial)?;
        }
        Ok(None)
    }

    fn first_slope(&mut self, goal: &Goal<'_>, start: &Point) -> Searching<Option<Point>> {
        for by in FIRST_MOVES {
            match self.measure(goal, by.into())? {
                Some(point) if point.gap == start.gap => {}
                None if by == 1 => return self.measure(goal, (-1).into()),
                other => return Ok(other),
            }
        }
        Ok(None)
    }

    /// `None` if the program does not come to the comparison any more.
    fn measure(&mut self, goal: &Goal<'_>, by: BigInt) -> Searching<Option<Point>> {
        let Some(trial) = goal.moved(&by) else {
            return Ok(None);
        };
        let clues = self.gather(&trial)?;
        let gap = clues
            .found
            .get(&goal.clue)
            .and_then(|it| gap(it, goal.path));
        Ok(gap.map(|gap| Point { moved: by, gap }))
    }
}

impl Goal<'_> {
    fn moved(&self, by: &BigInt) -> Option<Trial> {
        (self.direction.iter()).try_fold(self.from.clone(), |trial, &(position, sign)| {
            let old = (position < trial.size()).then(|| trial.at(position).0)?;
            Some(trial.with(position, shifted(old.as_number()?, &(by * sign))?))
        })
    }

    /// The trial with a float where the line through two points has its root.
    fn at_fraction(&self, a: &Point, b: &Point) -> Option<Trial> {
        let [(position, _)] = self.direction[..] else {
            return None;
        };
        let real = |number: BigInt| Value::from(number).to_float();
        let by = real(&a.moved * &b.gap - &b.moved * &a.gap)? / real(&b.gap - &a.gap)?;
        let start = self.from.at(position).0.as_number()?.to_float()?;
        Some(self.from.with(position, float(start + by)?))
    }
}

/// `None` if there is no new whole number to try.
fn next_move(earlier: &Point, latest: &Point, is_halving: bool) -> Option<BigInt> {
    let (run, rise) = (&latest.moved - &earlier.moved, &latest.gap - &earlier.gap);
    let step = match is_halving {
        true => &run / 2,
        false => (&latest.gap * &run).checked_div(&rise)?,
    };
    let step = match step.is_zero() {
        true => latest.gap.signum() * run.signum() * rise.signum(),
        false => step,
    };
    let next = &latest.moved - step;
    (next != earlier.moved && next.bits() <= MAX_BITS).then_some(next)
}

fn gap(clue: &Clue, path: &[usize]) -> Option<BigInt> {
    let scaled = |whole: &Term| {
        let part = (path.iter()).try_fold(whole, |term, &index| term.parts().get(index))?;
        match part.as_number()? {
            Value::Float(it) => BigInt::from_f64(it.get() * f64::from(FRACTION_BITS).exp2()),
            integer => Some(&*integer.as_big()? << FRACTION_BITS),
        }
    };
    Some(scaled(&clue.seen)? - scaled(&clue.wanted)?)
}
