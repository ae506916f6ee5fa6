//! Proving that a run never ends.
//!
//! Suppose that ⟨K, e⟩ →⁺ ⟨K′ ++ K, e⟩ in the same world, and that no step between looked at a frame
//! of K. Frames at the bottom change no step, so the same steps follow again, for ever.

use std::rc::Rc;

use super::End;
use crate::builtins::World;
use crate::machine::{Activation, ExprId, Machine};
use crate::term::{Fun, Value};

/// The most pairs of subterms that are looked at to find two calls the same, for each doubling of
/// the run's length.
const PAIRS_PER_DOUBLING: u32 = 16;

/// Brent's method: each call is compared with one earlier call, which is renewed ever more rarely.
#[derive(Default)]
pub struct Repeats {
    /// A call that has not returned.
    earlier: Option<Call>,
    renew_at: u64,
}

struct Call {
    body: ExprId,
    slots: Vec<Value>,
    depth: usize,
    world: World,
    step: u64,
}

impl Repeats {
    #[inline]
    pub fn note_return(&mut self, machine: &Machine) {
        if let Some(earlier) = &self.earlier
            && machine.has_result()
            && machine.stack().depth() <= earlier.depth
        {
            self.earlier = None;
        }
    }

    /// The step just taken has entered a function. Adds what comparing cost to `work`.
    pub fn note_call(
        &mut self,
        machine: &Machine,
        body: ExprId,
        activation: Activation<'_>,
        work: &mut u64,
    ) -> Option<End> {
        let (step, world) = (machine.steps(), machine.world());
        if let Some(earlier) = self.earlier.as_ref().filter(|it| it.body == body) {
            let allowed = PAIRS_PER_DOUBLING * (step.ilog2() + 1);
            let mut room = allowed;
            let is_same = all_identical(&earlier.slots, activation.slots(), &mut room);
            *work += u64::from(allowed - room) / 8;
            if is_same {
                *work += world.dictionary.len() as u64;
            }
            if is_same && world.looks_like(&earlier.world) {
                return Some(End::Repeats {
                    first: earlier.step,
                    again: step,
                    prints: world.output.text().len() > earlier.world.output.text().len(),
                });
            }
        }
        let is_due = step >= self.renew_at;
        if is_due {
            self.renew_at = 2 * step;
        }
        if is_due || self.earlier.is_none() {
            self.earlier = Some(Call {
                body,
                slots: activation.slots().to_vec(),
                depth: machine.stack().depth(),
                world: world.clone(),
                step,
            });
        }
        None
    }
}

fn all_identical(left: &[Value], right: &[Value], room: &mut u32) -> bool {
    left.len() == right.len() && (left.iter().zip(right)).all(|(a, b)| identical(a, b, room))
}

/// Stricter than `=:=`, for 0.0 is not -0.0. It is false, too, if `room` does not suffice to tell.
fn identical(left: &Value, right: &Value, room: &mut u32) -> bool {
    let Some(less) = room.checked_sub(1) else {
        return false;
    };
    *room = less;
    match (left, right) {
        (Value::Float(a), Value::Float(b)) => a.get().to_bits() == b.get().to_bits(),
        (Value::Cons(a), Value::Cons(b)) => {
            Rc::ptr_eq(a, b)
                || (identical(&a.head, &b.head, room) && identical(&a.tail, &b.tail, room))
        }
        (Value::Tuple(a), Value::Tuple(b)) => Rc::ptr_eq(a, b) || all_identical(a, b, room),
        (Value::Map(a), Value::Map(b)) => {
            let same =
                |(a, b): ((_, _), (_, _))| identical(a.0, b.0, room) && identical(a.1, b.1, room);
            Rc::ptr_eq(a, b) || (a.len() == b.len() && a.iter().zip(b.iter()).all(same))
        }
        (Value::Record(a), Value::Record(b)) => {
            a.shape == b.shape && all_identical(&a.values, &b.values, room)
        }
        (Value::Fun(a), Value::Fun(b)) if let (Fun::Closure(x), Fun::Closure(y)) = (&**a, &**b) => {
            Rc::ptr_eq(a, b)
                || (x.info.id == y.info.id && all_identical(&x.captured, &y.captured, room))
        }
        _ => left == right,
    }
}
