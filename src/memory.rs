//! The memory budget of a run.
//!
//! A run lives on one thread, so that thread's net allocation is the run's memory. Nothing is
//! counted, and no budget is ever exceeded, unless the program installs [`CountingAllocator`].

use std::alloc::{GlobalAlloc, Layout};
use std::cell::Cell;

use mimalloc::MiMalloc;

thread_local! {
    static IN_USE: Cell<isize> = const { Cell::new(0) };
    static BUDGET: Cell<usize> = const { Cell::new(usize::MAX) };
}

/// The budget would be passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct OutOfMemory;

/// Bytes that this thread has allocated and not freed.
pub(crate) fn in_use() -> usize {
    IN_USE.get().max(0).cast_unsigned()
}

/// Checks that `bytes` more would fit. Call it before building anything much larger than its inputs.
pub(crate) fn reserve(bytes: usize) -> Result<(), OutOfMemory> {
    if in_use().saturating_add(bytes) > BUDGET.get() {
        return Err(OutOfMemory);
    }
    Ok(())
}

/// Does `work` under a budget of `bytes`.
pub(crate) fn with_budget<T>(bytes: usize, work: impl FnOnce() -> T) -> T {
    let outer = BUDGET.replace(bytes);
    let result = work();
    BUDGET.set(outer);
    result
}

/// The allocator that lets framestep enforce a memory limit.
#[derive(Debug)]
pub struct CountingAllocator;

#[inline]
fn count(bytes: isize) {
    IN_USE.set(IN_USE.get().wrapping_add(bytes));
}

// SAFETY: Every call is passed on unchanged, and counting neither allocates nor panics.
#[allow(unsafe_code)]
unsafe impl GlobalAlloc for CountingAllocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size().cast_signed());
        unsafe { MiMalloc.alloc(layout) }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(layout.size().cast_signed());
        unsafe { MiMalloc.alloc_zeroed(layout) }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(-layout.size().cast_signed());
        unsafe { MiMalloc.dealloc(block, layout) }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size.cast_signed() - layout.size().cast_signed());
        unsafe { MiMalloc.realloc(block, layout, size) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[global_allocator]
    static ALLOCATOR: CountingAllocator = CountingAllocator;

    #[test]
    fn the_budget_counts_what_is_allocated_until_it_is_freed() {
        with_budget(in_use() + 1_000_000, || {
            let block = std::hint::black_box(vec![0_u8; 600_000]);
            assert_eq!(reserve(600_000), Err(OutOfMemory));
            drop(block);
            assert_eq!(reserve(600_000), Ok(()));
        });
        assert_eq!(reserve(usize::MAX / 2), Ok(()));
    }
}
