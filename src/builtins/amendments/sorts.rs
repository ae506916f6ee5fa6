//! Sorts that keep equal elements, such as `1` and `1.0`, in their order whatever the list.

use std::cmp::Ordering::Less;
use std::mem::replace;

use super::Amended;
use crate::builtins::result;
use crate::term::{Value, compare};

/// The prelude is stable on shorter lists.
const SHORTEST: usize = 4;

pub(super) fn sort(list: &Value) -> Option<Amended> {
    let (ties, next) = opening(list)?;
    if compare(next, list.iter().next()?).is_ge() {
        return None;
    }
    let mut stable = Vec::from_iter(list.iter());
    let mut preludes = in_falling_runs(&stable, ties);
    stable.sort_by(|left, right| compare(left, right));
    preludes.sort_by(|left, right| compare(left, right));
    let sorted = || Value::list(stable.iter().copied().cloned());
    (stable != preludes)
        .then(|| Amended::Answer(result::reserve_conses(stable.len()).map(|()| sorted())))
}

/// The prelude turns the equal tuples that open a list around, so they are turned beforehand.
pub(super) fn keysort(position: &Value, list: &Value) -> Option<Amended> {
    let (ties, next) = opening(list)?;
    let index = position.as_usize()?.checked_sub(1)?;
    let [first, next] = [list.iter().next()?, next].map(|tuple| tuple.as_tuple()?.get(index));
    if ties < 2 || compare(next?, first?).is_ge() {
        return None;
    }
    let mut items = list.to_vec()?;
    items[..ties].reverse();
    Some(Amended::Arguments(vec![
        position.clone(),
        Value::list(items),
    ]))
}

/// How many equal elements open a long and proper list, and the element after them.
fn opening(list: &Value) -> Option<(usize, &Value)> {
    let first = list
        .iter()
        .next()
        .filter(|_| list.length() >= Some(SHORTEST))?;
    (list.iter().enumerate()).find(|(_, item)| compare(item, first).is_ne())
}

/// The order in which the prelude's `runs/5` leaves a list that opens by falling.
fn in_falling_runs<'v>(items: &[&'v Value], ties: usize) -> Vec<&'v Value> {
    // Each run has its least element last.
    let (mut runs, mut run, mut spare) = (Vec::new(), items[..=ties].to_vec(), None);
    for &item in &items[ties + 1..] {
        let last = run.len() - 1;
        match spare {
            _ if compare(item, run[last]).is_le() => run.push(item),
            _ if compare(item, run[last - 1]).is_le() => run.insert(last, item),
            None if last == 1 => run.insert(0, item),
            None => spare = Some(item),
            Some(waiting) => {
                let opened = match compare(item, waiting) {
                    Less => vec![waiting, item],
                    _ => vec![item, waiting],
                };
                runs.append(&mut replace(&mut run, opened));
                spare = None;
            }
        }
    }
    runs.into_iter().chain(run).chain(spare).rev().collect()
}
