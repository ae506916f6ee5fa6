//! Runs of like frames, such as a recursion leaves, as one row.
//!
//! A run shows its first frames and its last cycle. Whether a frame lies between those can be told
//! from the frames near it, so the rows can be read from any depth without walking the stack.

use crate::machine::Stack;

/// A fold takes a row itself, so hiding fewer frames than this gains too little.
const SHORTEST: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fold {
    /// How many frames are hidden, from the depth asked about downwards.
    pub frames: usize,
    pub period: usize,
}

/// The fold that hides the frame at `depth`, from there down.
pub fn fold_from(stack: &Stack, depth: usize) -> Option<Fold> {
    (1..=Stack::MAX_PERIOD).find_map(|period| {
        let above = depth + shown_first(period);
        let run = (above <= stack.depth()).then(|| stack.repeats(above, period))?;
        let frames = run.saturating_sub(shown_first(period));
        (frames >= SHORTEST).then_some(Fold { frames, period })
    })
}

fn shown_first(period: usize) -> usize {
    period.max(2)
}

/// The depth of the next frame below that no fold hides, or 0.
pub fn shown_below(stack: &Stack, depth: usize) -> usize {
    let below = depth.saturating_sub(1);
    below - fold_from(stack, below).map_or(0, |fold| fold.frames)
}

/// The depth of the next frame above that no fold hides. It may be one more than the stack's.
pub fn shown_above(stack: &Stack, depth: usize) -> usize {
    let folds_down_to_here =
        |frames: usize| fold_from(stack, depth + frames).is_some_and(|fold| fold.frames == frames);
    if !folds_down_to_here(SHORTEST) {
        return depth + 1;
    }
    let (mut hidden, mut too_many) = (SHORTEST, stack.depth() - depth + 1);
    while too_many - hidden > 1 {
        let middle = hidden.midpoint(too_many);
        if folds_down_to_here(middle) {
            hidden = middle;
        } else {
            too_many = middle;
        }
    }
    depth + hidden + 1
}
