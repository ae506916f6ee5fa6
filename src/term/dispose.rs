//! Dropping deeply nested terms on a bounded native stack.

use std::any::Any;
use std::cell::{Cell, RefCell};

const MAX_NESTING: u32 = 64;

thread_local! {
    static NESTING: Cell<u32> = const { Cell::new(0) };
    static ANY_POSTPONED: Cell<bool> = const { Cell::new(false) };
    static POSTPONED: RefCell<Vec<Box<dyn Any>>> = const { RefCell::new(Vec::new()) };
}

/// Drops a term's contents now or, if too many drops are under way, when the outermost one ends.
pub(super) fn dispose<T: 'static>(contents: T) {
    let nesting = NESTING.get();
    if nesting >= MAX_NESTING {
        // While the thread's own storage is being destroyed, leaking is the safe choice.
        let contents = std::mem::ManuallyDrop::new(contents);
        let postpone = |queue: &RefCell<Vec<Box<dyn Any>>>| {
            let contents = std::mem::ManuallyDrop::into_inner(contents);
            queue.borrow_mut().push(Box::new(contents));
        };
        ANY_POSTPONED.set(POSTPONED.try_with(postpone).is_ok());
        return;
    }
    NESTING.set(nesting + 1);
    drop(contents);
    if nesting == 0 && ANY_POSTPONED.get() {
        while let Some(next) = POSTPONED.with_borrow_mut(Vec::pop) {
            drop(next);
        }
        ANY_POSTPONED.set(false);
    }
    NESTING.set(nesting);
}
