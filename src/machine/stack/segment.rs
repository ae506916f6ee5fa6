//! The frozen part of the stack, and reading frames across it.

use std::cell::OnceCell;
use std::mem::take;
use std::rc::Rc;

use super::{Frame, FrameRef, Stack};
use crate::machine::Activation;
use crate::term::{Footprint, Value};

/// The longest cycle of frames that `repeats` can look for.
const MAX_PERIOD: usize = 6;

/// Frames with the whole of their activations.
pub(super) struct Segment {
    frames: Vec<Frame>,
    values: Vec<Value>,
    below: Option<Rc<Segment>>,
    /// A segment far below, chosen as in a skew binary list so that any depth is O(log n) away.
    far_below: Option<Rc<Segment>>,
    segments_below: usize,
    frames_below: usize,
    values_below: usize,
    /// For each period, where the repetition that includes its top frame ends.
    repetition_ends: [OnceCell<usize>; MAX_PERIOD],
}

impl Segment {
    fn depth(&self) -> usize {
        self.frames_below + self.frames.len()
    }
}

impl Drop for Segment {
    fn drop(&mut self) {
        self.far_below = None;
        while let Some(mut next) = self.below.take().and_then(Rc::into_inner) {
            self.below = next.below.take();
        }
    }
}

impl Stack {
    pub const MAX_PERIOD: usize = MAX_PERIOD;

    /// From the top down.
    pub fn frames(&self) -> impl Iterator<Item = FrameRef<'_>> {
        self.frames_from(self.depth())
    }

    /// From the frame at `depth` down.
    pub fn frames_from(&self, depth: usize) -> impl Iterator<Item = FrameRef<'_>> {
        let unfrozen = frames_of(
            &self.frames,
            &self.values,
            self.frozen_depth,
            self.frozen_values(),
            depth,
        );
        let segments =
            std::iter::successors(self.segment_at(depth), |segment| segment.below.as_deref());
        unfrozen.chain(segments.flat_map(move |segment| {
            let Segment {
                frames,
                values,
                frames_below,
                values_below,
                ..
            } = segment;
            frames_of(frames, values, *frames_below, *values_below, depth)
        }))
    }

    /// How many frames, from the one at `depth` down, each come from the same place in the code as
    /// the frame `period` below. Segments remember the answer, so asking again is cheap.
    pub fn repeats(&self, depth: usize, period: usize) -> usize {
        let mut segment = self.segment_at(depth);
        let mut crossed = Vec::new();
        let mut end = depth;
        for (upper, lower) in self
            .frames_from(depth)
            .zip(self.frames_from(depth.saturating_sub(period)))
        {
            if let Some(here) = segment.filter(|segment| upper.depth <= segment.depth()) {
                segment = here.below.as_deref();
                if upper.depth == here.depth() {
                    let known = &here.repetition_ends[period - 1];
                    if let Some(&known) = known.get() {
                        end = known;
                        break;
                    }
                    crossed.push(known);
                }
            }
            if upper.frame.node != lower.frame.node {
                break;
            }
            end -= 1;
        }
        for unknown in crossed {
            unknown.get_or_init(|| end);
        }
        depth - end
    }

    /// The topmost segment that has frames at or below `depth`.
    fn segment_at(&self, depth: usize) -> Option<&Segment> {
        let mut segment = self.frozen.as_deref().filter(|_| depth > 0)?;
        while segment.frames_below >= depth {
            let far = segment
                .far_below
                .as_deref()
                .filter(|far| far.depth() >= depth);
            segment = far.or(segment.below.as_deref())?;
        }
        Some(segment)
    }

    /// The `call` of the frames that the redex's activation pushes.
    pub fn call(&self) -> usize {
        self.frozen_values() + self.base
    }

    pub(in crate::machine) fn add_to(&self, footprint: &mut Footprint) {
        let add = |footprint: &mut Footprint, frames: &[Frame], values: &[Value]| {
            footprint.add_bytes(size_of_val(frames) + size_of_val(values));
            footprint.add(values);
        };
        add(footprint, &self.frames, &self.values);
        let mut next = self.frozen.as_ref();
        while let Some(segment) = next.filter(|segment| footprint.is_new(segment)) {
            footprint.add_bytes(size_of::<Segment>());
            add(footprint, &segment.frames, &segment.values);
            next = segment.below.as_ref();
        }
    }

    fn frozen_values(&self) -> usize {
        self.frozen
            .as_ref()
            .map_or(0, |segment| segment.values_below + segment.values.len())
    }

    /// Freezes about half of the unfrozen frames, cutting between two activations.
    #[cold]
    pub(super) fn freeze(&mut self) {
        let middle = self.frames[self.frames.len() / 2].base;
        let cut = match self.frames.partition_point(|frame| frame.base < middle) {
            0 => self.frames.partition_point(|frame| frame.base <= middle),
            cut => cut,
        };
        let Some(&Frame {
            base: frozen_values,
            ..
        }) = self.frames.get(cut)
        else {
            return;
        };
        let segment = Segment {
            segments_below: self
                .frozen
                .as_ref()
                .map_or(0, |below| below.segments_below + 1),
            frames_below: self.frozen_depth,
            values_below: self.frozen_values(),
            frames: take_front(&mut self.frames, cut),
            values: take_front(&mut self.values, frozen_values as usize),
            far_below: self.frozen.as_ref().map(far_below),
            below: self.frozen.take(),
            repetition_ends: Default::default(),
        };
        self.frozen_depth = segment.depth();
        self.frozen = Some(Rc::new(segment));
        self.shift(-frozen_values.cast_signed());
    }

    /// Moves the topmost segment under the unfrozen frames, copying it if a snapshot shares it.
    #[cold]
    pub(super) fn thaw(&mut self) {
        let Some(mut segment) = self.frozen.take() else {
            return;
        };
        self.frozen = segment.below.clone();
        self.frozen_depth = segment.frames_below;
        let (frames, values) = match Rc::get_mut(&mut segment) {
            Some(own) => (take(&mut own.frames), take(&mut own.values)),
            None => (segment.frames.clone(), segment.values.clone()),
        };
        self.shift(values.len() as i32);
        put_in_front(&mut self.frames, frames);
        put_in_front(&mut self.values, values);
    }

    fn shift(&mut self, by: i32) {
        self.base = self.base.wrapping_add_signed(by as isize);
        for frame in &mut self.frames {
            frame.base = frame.base.wrapping_add_signed(by);
            frame.top = frame.top.wrapping_add_signed(by);
        }
    }
}

/// As `drain(..count).collect()`, but moving whole blocks.
fn take_front<T>(items: &mut Vec<T>, count: usize) -> Vec<T> {
    let mut rest = items.split_off(count);
    let mut front = Vec::with_capacity(count);
    front.append(items);
    items.append(&mut rest);
    front
}

/// As `splice(..0, front)`, but moving whole blocks.
fn put_in_front<T>(items: &mut Vec<T>, mut front: Vec<T>) {
    let mut rest = Vec::with_capacity(items.len());
    rest.append(items);
    items.append(&mut front);
    items.append(&mut rest);
}

/// Where the segment on top of `below` jumps to.
fn far_below(below: &Rc<Segment>) -> Rc<Segment> {
    let distance = |upper: &Segment, lower: &Segment| upper.segments_below - lower.segments_below;
    if let Some(far) = &below.far_below
        && let Some(farther) = &far.far_below
        && distance(below, far) == distance(far, farther)
    {
        return farther.clone();
    }
    below.clone()
}

/// Those of `frames` that are at or below `depth`, from the top down.
fn frames_of<'m>(
    frames: &'m [Frame],
    values: &'m [Value],
    frames_below: usize,
    values_below: usize,
    depth: usize,
) -> impl Iterator<Item = FrameRef<'m>> {
    let count = depth.saturating_sub(frames_below).min(frames.len());
    frames[..count]
        .iter()
        .enumerate()
        .rev()
        .map(move |(index, frame)| FrameRef {
            frame,
            depth: frames_below + index + 1,
            call: values_below + frame.base as usize,
            activation: Activation(&values[frame.base as usize..frame.top as usize]),
        })
}
