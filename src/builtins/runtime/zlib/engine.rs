//! zlib itself, behind a safe face. Only it gives the BEAM's bytes, and `flate2` cannot copy a stream.
#![allow(unsafe_code)]

use std::alloc::{self, Layout};
use std::ffi::{c_int, c_uint, c_void};
use std::ptr::{self, NonNull};

use libz_sys as z;

unsafe extern "C" {
    fn inflateGetDictionary(
        stream: z::z_streamp,
        dictionary: *mut u8,
        length: *mut c_uint,
    ) -> c_int;
}

const MAX_WINDOW: usize = 1 << 15;
/// A block's size is kept before it, in as many bytes as keep it aligned.
const HEADER: usize = 16;

/// zlib's memory is the run's, so it comes from the allocator that counts.
unsafe extern "C" fn allocate(_: *mut c_void, items: c_uint, size: c_uint) -> *mut c_void {
    let size = items as usize * size as usize + HEADER;
    let Ok(layout) = Layout::from_size_align(size, HEADER) else {
        return ptr::null_mut();
    };
    // SAFETY: the size is not 0, and the header is within the block and aligned.
    unsafe {
        NonNull::new(alloc::alloc_zeroed(layout)).map_or(ptr::null_mut(), |block| {
            block.cast::<usize>().write(size);
            block.add(HEADER).as_ptr().cast()
        })
    }
}

unsafe extern "C" fn free(_: *mut c_void, address: *mut c_void) {
    // SAFETY: zlib frees only what `allocate` gave it, and only once.
    unsafe {
        let block = address.cast::<u8>().sub(HEADER);
        let size = block.cast::<usize>().read();
        alloc::dealloc(block, Layout::from_size_align_unchecked(size, HEADER));
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Deflate,
    Inflate,
}

/// A stream that has been initialised. zlib points back at it, so it never moves.
pub struct Codec {
    stream: NonNull<z::z_stream>,
    pub direction: Direction,
}

/// What a call did. The status is zlib's code.
pub struct Progress {
    pub status: c_int,
    pub consumed: usize,
    pub produced: usize,
}

impl Codec {
    /// Until `start` succeeds the state is null, which every function of zlib refuses.
    fn new(direction: Direction, start: impl FnOnce(z::z_streamp) -> c_int) -> Result<Self, c_int> {
        let stream = Box::new(z::z_stream {
            next_in: ptr::null_mut(),
            avail_in: 0,
            total_in: 0,
            next_out: ptr::null_mut(),
            avail_out: 0,
            total_out: 0,
            msg: ptr::null_mut(),
            state: ptr::null_mut(),
            zalloc: allocate,
            zfree: free,
            opaque: ptr::null_mut(),
            data_type: 0,
            adler: 0,
            reserved: 0,
        });
        let stream = NonNull::from(Box::leak(stream));
        let codec = Self { stream, direction };
        match start(stream.as_ptr()) {
            z::Z_OK => Ok(codec),
            error => Err(error),
        }
    }

    pub fn deflating([level, method, window, memory, strategy]: [c_int; 5]) -> Result<Self, c_int> {
        let size = size_of::<z::z_stream>() as c_int;
        // SAFETY: the stream is new, and zlib checks the numbers.
        Self::new(Direction::Deflate, |stream| unsafe {
            z::deflateInit2_(
                stream,
                level,
                method,
                window,
                memory,
                strategy,
                z::zlibVersion(),
                size,
            )
        })
    }

    pub fn inflating(window: c_int) -> Result<Self, c_int> {
        let size = size_of::<z::z_stream>() as c_int;
        // SAFETY: the stream is new, and zlib checks the number.
        Self::new(Direction::Inflate, |stream| unsafe {
            z::inflateInit2_(stream, window, z::zlibVersion(), size)
        })
    }

    /// Lends the buffers to zlib for one call.
    fn with_buffers(
        &mut self,
        input: &[u8],
        output: &mut [u8],
        call: impl FnOnce(z::z_streamp) -> c_int,
    ) -> Progress {
        let fitting = |length: usize| c_uint::try_from(length).unwrap_or(c_uint::MAX);
        let (given, room) = (fitting(input.len()), fitting(output.len()));
        let stream = self.stream.as_ptr();
        // SAFETY: the stream is ours. zlib only reads the input, and is left with no length to use.
        unsafe {
            ((*stream).next_in, (*stream).avail_in) = (input.as_ptr().cast_mut(), given);
            ((*stream).next_out, (*stream).avail_out) = (output.as_mut_ptr(), room);
            let status = call(stream);
            let consumed = (given - std::mem::take(&mut (*stream).avail_in)) as usize;
            let produced = (room - std::mem::take(&mut (*stream).avail_out)) as usize;
            Progress {
                status,
                consumed,
                produced,
            }
        }
    }

    pub fn run(&mut self, input: &[u8], output: &mut [u8], flush: c_int) -> Progress {
        let code = self.either::<unsafe extern "C" fn(_, _) -> _>(z::deflate, z::inflate);
        // SAFETY: it is the function for this kind of stream, whose buffers are set.
        self.with_buffers(input, output, |stream| unsafe { code(stream, flush) })
    }

    pub fn set_parameters(&mut self, level: c_int, strategy: c_int) -> c_int {
        assert!(self.direction == Direction::Deflate);
        // SAFETY: the stream deflates, and its buffers are set.
        let call = |stream| unsafe { z::deflateParams(stream, level, strategy) };
        self.with_buffers(&[], &mut [], call).status
    }

    pub fn set_dictionary(&mut self, dictionary: &[u8]) -> c_int {
        let set = self.either::<unsafe extern "C" fn(_, _, _) -> _>(
            z::deflateSetDictionary,
            z::inflateSetDictionary,
        );
        let length = c_uint::try_from(dictionary.len()).unwrap_or(c_uint::MAX);
        // SAFETY: it is the function for this kind of stream, and copies at most `length` bytes.
        unsafe { set(self.stream.as_ptr(), dictionary.as_ptr(), length) }
    }

    pub fn dictionary(&self) -> Vec<u8> {
        assert!(self.direction == Direction::Inflate);
        let (mut window, mut length) = (vec![0; MAX_WINDOW], 0);
        // SAFETY: the stream inflates, and no window is larger than the buffer.
        unsafe { inflateGetDictionary(self.stream.as_ptr(), window.as_mut_ptr(), &mut length) };
        window.truncate(length as usize);
        window
    }

    pub fn reset(&mut self) -> c_int {
        let reset = self.either::<unsafe extern "C" fn(_) -> _>(z::deflateReset, z::inflateReset);
        // SAFETY: it is the function for this kind of stream.
        unsafe { reset(self.stream.as_ptr()) }
    }

    pub fn checksum(&self) -> u32 {
        // SAFETY: the stream is ours.
        unsafe { self.stream.as_ref().adler as u32 }
    }

    /// Frees the state, with zlib's verdict on stopping here.
    pub fn end(&mut self) -> c_int {
        let end = self.either::<unsafe extern "C" fn(_) -> _>(z::deflateEnd, z::inflateEnd);
        // SAFETY: it is the function for this kind of stream, and leaves the state null.
        unsafe { end(self.stream.as_ptr()) }
    }

    fn either<F>(&self, deflate: F, inflate: F) -> F {
        match self.direction {
            Direction::Deflate => deflate,
            Direction::Inflate => inflate,
        }
    }
}

impl Clone for Codec {
    fn clone(&self) -> Self {
        let copy = self.either::<unsafe extern "C" fn(_, _) -> _>(z::deflateCopy, z::inflateCopy);
        // SAFETY: it is the function for this kind of stream, and only reads the source.
        let start = |stream| unsafe { copy(stream, self.stream.as_ptr()) };
        Self::new(self.direction, start).expect("a live stream can be copied")
    }
}

impl Drop for Codec {
    fn drop(&mut self) {
        self.end();
        // SAFETY: it came from a box, and zlib has let go of it.
        drop(unsafe { Box::from_raw(self.stream.as_ptr()) });
    }
}

pub fn adler32_combine(first: u32, second: u32, second_length: u32) -> u32 {
    // Only the remainder counts, and it fits an offset of any width.
    let length = (second_length % 65_521) as z::z_off_t;
    // SAFETY: it only calculates.
    unsafe { z::adler32_combine(first.into(), second.into(), length) as u32 }
}
