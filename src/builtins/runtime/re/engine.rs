//! PCRE2, behind a safe face. The `pcre2` crate offers neither limits, tables nor most options.
#![allow(unsafe_code)]

use std::ffi::{CStr, c_void};
use std::ops::Range;
use std::ptr::{self, NonNull};

use pcre2_sys::*;

use super::latin1::Tables;

/// How much a match may use to remember where it can go back to.
pub const HEAP_LIMIT_MIB: u32 = 256;

pub struct Code(NonNull<pcre2_code_8>);

// SAFETY: a compiled pattern is never written to, and PCRE2 lets any number of threads read it.
unsafe impl Send for Code {}
unsafe impl Sync for Code {}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Settings {
    pub flags: u32,
    /// 0 stands for the default, here and in `bsr`.
    pub newline: u32,
    pub bsr: u32,
}

#[derive(Clone, Copy)]
pub struct Limits {
    pub steps: u32,
    pub depth: u32,
}

impl Code {
    /// With `pcre8`, as near to that library as options go. An error is a code and an offset.
    pub fn compile(
        pattern: &[u8],
        settings: Settings,
        pcre8: Option<&'static Tables>,
    ) -> Result<Self, (i32, usize)> {
        let (mut error, mut offset) = (0, 0);
        // SAFETY: the context is checked, and freed after its last use. The pattern comes with its
        // length. The tables, to which the code goes on pointing, are static and of PCRE2's size.
        let code = unsafe {
            let context = pcre2_compile_context_create_8(ptr::null_mut());
            assert!(!context.is_null(), "out of memory");
            if settings.newline != 0 {
                pcre2_set_newline_8(context, settings.newline);
            }
            if settings.bsr != 0 {
                pcre2_set_bsr_8(context, settings.bsr);
            }
            if let Some(tables) = pcre8 {
                pcre2_set_character_tables_8(context, tables.as_ptr());
                pcre2_set_max_varlookbehind_8(context, 0);
                pcre2_set_compile_extra_options_8(context, PCRE2_EXTRA_ALLOW_LOOKAROUND_BSK);
            }
            let (text, length, flags) = (start_of(pattern), pattern.len(), settings.flags);
            let code = pcre2_compile_8(text, length, flags, &mut error, &mut offset, context);
            pcre2_compile_context_free_8(context);
            code
        };
        NonNull::new(code).map(Self).ok_or((error, offset))
    }

    /// # Safety
    /// `T` must be the type in which PCRE2 gives this item.
    unsafe fn item<T>(&self, what: u32, mut item: T) -> T {
        // SAFETY: the code is alive, and the caller vouches for the type.
        unsafe { pcre2_pattern_info_8(self.0.as_ptr(), what, (&raw mut item).cast::<c_void>()) };
        item
    }

    pub fn groups(&self) -> usize {
        // SAFETY: it is a `uint32_t`.
        unsafe { self.item(PCRE2_INFO_CAPTURECOUNT, 0_u32) as usize }
    }

    /// With what the pattern itself sets, as `(*UTF)` does.
    pub fn settings(&self) -> Settings {
        // SAFETY: each is a `uint32_t`.
        let [flags, newline, bsr] = [PCRE2_INFO_ALLOPTIONS, PCRE2_INFO_NEWLINE, PCRE2_INFO_BSR]
            .map(|what| unsafe { self.item(what, 0_u32) });
        Settings {
            flags,
            newline,
            bsr,
        }
    }

    /// The entries of the table of names, and the size of each.
    pub fn name_table(&self) -> (&[u8], usize) {
        // SAFETY: two `uint32_t` and a pointer to that many bytes, which live as long as the code.
        unsafe {
            let count = self.item(PCRE2_INFO_NAMECOUNT, 0_u32) as usize;
            let size = self.item(PCRE2_INFO_NAMEENTRYSIZE, 0_u32) as usize;
            match self.item(PCRE2_INFO_NAMETABLE, ptr::null::<u8>()) {
                table if count == 0 || table.is_null() => (&[], 0),
                table => (std::slice::from_raw_parts(table, count * size), size),
            }
        }
    }
}

impl Drop for Code {
    fn drop(&mut self) {
        // SAFETY: it owns the code, and each `Matcher` borrows it.
        unsafe { pcre2_code_free_8(self.0.as_ptr()) }
    }
}

/// Where each group matched, up to the last that did.
pub type Groups = Vec<Option<Range<usize>>>;

/// Matches of one pattern in one subject.
pub struct Matcher<'m> {
    code: &'m Code,
    subject: &'m [u8],
    /// Whether the subject is known to be UTF-8, so that PCRE2 need not check it for each match.
    valid: bool,
    data: *mut pcre2_match_data_8,
    context: *mut pcre2_match_context_8,
}

impl<'m> Matcher<'m> {
    pub fn new(code: &'m Code, subject: &'m [u8], limits: Limits, many: bool) -> Self {
        let is_utf = code.settings().flags & PCRE2_UTF != 0;
        let valid = many && is_utf && str::from_utf8(subject).is_ok();
        // SAFETY: the code is alive, and both new blocks are checked before they are used.
        unsafe {
            let data = pcre2_match_data_create_from_pattern_8(code.0.as_ptr(), ptr::null_mut());
            let context = pcre2_match_context_create_8(ptr::null_mut());
            assert!(!data.is_null() && !context.is_null(), "out of memory");
            pcre2_set_match_limit_8(context, limits.steps);
            pcre2_set_depth_limit_8(context, limits.depth);
            pcre2_set_heap_limit_8(context, HEAP_LIMIT_MIB << 10);
            Self {
                code,
                subject,
                valid,
                data,
                context,
            }
        }
    }

    /// An error is PCRE2's code.
    pub fn find(&mut self, offset: usize, flags: u32) -> Result<Option<Groups>, i32> {
        let between_characters = self.subject.get(offset).is_none_or(|it| it & 0xc0 != 0x80);
        let flags = match self.valid && between_characters {
            true => flags | PCRE2_NO_UTF_CHECK,
            false => flags & !PCRE2_NO_UTF_CHECK,
        };
        let (code, text, length) = (
            self.code.0.as_ptr(),
            start_of(self.subject),
            self.subject.len(),
        );
        // SAFETY: PCRE2 checks the offset against the length, and the encoding unless that was done
        // above. A positive count is of the pairs that it has written to the match data.
        let offsets = unsafe {
            let count = pcre2_match_8(code, text, length, offset, flags, self.data, self.context);
            match count {
                PCRE2_ERROR_NOMATCH => return Ok(None),
                ..=0 => return Err(count),
                _ => std::slice::from_raw_parts(
                    pcre2_get_ovector_pointer_8(self.data),
                    2 * count as usize,
                ),
            }
        };
        let group = |&[start, end]: &[usize; 2]| (start != usize::MAX).then_some(start..end);
        Ok(Some(offsets.as_chunks().0.iter().map(group).collect()))
    }
}

impl Drop for Matcher<'_> {
    fn drop(&mut self) {
        // SAFETY: it owns both.
        unsafe {
            pcre2_match_data_free_8(self.data);
            pcre2_match_context_free_8(self.context);
        }
    }
}

/// An empty slice may point near 0, and PCRE2 subtracts from the end of its subject.
fn start_of(bytes: &[u8]) -> *const u8 {
    static ANYWHERE: u8 = 0;
    if bytes.is_empty() {
        &raw const ANYWHERE
    } else {
        bytes.as_ptr()
    }
}

pub fn message(error: i32) -> String {
    let mut buffer = [0; 256];
    // SAFETY: the buffer comes with its length.
    unsafe { pcre2_get_error_message_8(error, buffer.as_mut_ptr(), buffer.len()) };
    text(&buffer)
}

pub fn version() -> String {
    let mut buffer = [0_u8; 64];
    // SAFETY: PCRE2 asks for 24 bytes.
    unsafe { pcre2_config_8(PCRE2_CONFIG_VERSION, buffer.as_mut_ptr().cast()) };
    text(&buffer)
}

fn text(buffer: &[u8]) -> String {
    let text = CStr::from_bytes_until_nul(buffer).unwrap_or_default();
    text.to_string_lossy().into_owned()
}
