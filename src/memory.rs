//! The memory budget of a run.
//!
//! A run lives on one thread, so that thread's net allocation is the run's memory. Nothing is
//! counted, and no budget is ever exceeded, unless the program installs [`CountingAllocator`].

use std::alloc::{GlobalAlloc, Layout};
use std::cell::Cell;
use std::fmt;
use std::io::{self, Write};
use std::str::FromStr;

use mimalloc::MiMalloc;

thread_local! {
    static IN_USE: Cell<isize> = const { Cell::new(0) };
    static BUDGET: Cell<usize> = const { Cell::new(usize::MAX) };
}

/// A number of bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Size(pub usize);

/// Each is 1,024 times the one before.
const UNITS: [&str; 5] = ["B", "KiB", "MiB", "GiB", "TiB"];

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let power = (self.0.max(1).trailing_zeros() as usize / 10).min(UNITS.len() - 1);
        write!(f, "{} {}", self.0 >> (10 * power), UNITS[power])
    }
}

impl FromStr for Size {
    type Err = &'static str;

    /// Reads `512M`, `512MB`, `1.5 GiB` and their like.
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
        let is_unit = |full: &&str| {
            [full, &full[..1], &full.replace('i', "")]
                .iter()
                .any(|spelling| spelling.eq_ignore_ascii_case(unit))
        };
        let power = UNITS.iter().position(is_unit);
        match (
            number.trim().parse::<f64>(),
            power.or(unit.is_empty().then_some(0)),
        ) {
            (Ok(number), Some(power)) if number > 0.0 => {
                Ok(Self((number * 1024_f64.powi(power as i32)) as usize))
            }
            _ => Err("a size is a positive number with K, M or G after it, such as 512M"),
        }
    }
}

/// `wanted`, or less if the process is capped (`ulimit -v`, `ulimit -d`) so that it could not have that.
pub(crate) fn within_cap(wanted: Size) -> Size {
    /// For code, native stacks and the report of the limit.
    const OVERHEAD: usize = 192 << 20;
    let Some(cap) = cap() else { return wanted };
    // The allocator rounds up, and a buffer that grows is there twice for a moment.
    let mebibytes = (cap.saturating_sub(OVERHEAD) / 2) >> 20;
    Size(wanted.0.min(mebibytes.max(8) << 20))
}

#[cfg(target_os = "linux")]
fn cap() -> Option<usize> {
    use rustix::process::{Resource, getrlimit};
    let caps = [Resource::As, Resource::Data].map(|it| getrlimit(it).current);
    caps.into_iter().flatten().min()?.try_into().ok()
}

#[cfg(not(target_os = "linux"))]
fn cap() -> Option<usize> {
    None
}

/// The budget would be passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct OutOfMemory;

/// Bytes that this thread has allocated and not freed.
pub(crate) fn in_use() -> usize {
    IN_USE.get().max(0).cast_unsigned()
}

/// Bytes that are left of the budget.
pub(crate) fn room() -> usize {
    BUDGET.get().saturating_sub(in_use())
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

#[inline]
fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        exhausted();
    }
    block
}

/// Ends as a limit does, where Rust would abort.
#[cold]
fn exhausted() -> ! {
    let _ = io::stderr().write_all(b"error: the system will give framestep no more memory\n");
    std::process::exit(4)
}

// SAFETY: Every call is passed on to mimalloc, and nothing here allocates or panics.
#[allow(unsafe_code)]
unsafe impl GlobalAlloc for CountingAllocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size().cast_signed());
        // Asking mimalloc for an alignment that all its blocks have takes its slow path.
        granted(match layout.align() <= align_of::<usize>() {
            true => unsafe { libmimalloc_sys::mi_malloc(layout.size()).cast() },
            false => unsafe { MiMalloc.alloc(layout) },
        })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(layout.size().cast_signed());
        granted(unsafe { MiMalloc.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(-layout.size().cast_signed());
        unsafe { MiMalloc.dealloc(block, layout) }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size.cast_signed() - layout.size().cast_signed());
        granted(unsafe { MiMalloc.realloc(block, layout, size) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[global_allocator]
    static ALLOCATOR: CountingAllocator = CountingAllocator;

    #[test]
    fn sizes_are_read_with_any_usual_unit() {
        let shown = |text: &str| text.parse().map(|size: Size| size.to_string()).ok();
        for text in ["1536M", "1536 mb", "1.5GiB", "1.5g", "1610612736"] {
            assert_eq!(shown(text).as_deref(), Some("1536 MiB"));
        }
        for text in ["", "M", "0", "-1G", "2 furlongs", "inf"] {
            assert_eq!(shown(text), None);
        }
    }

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
