//! A stream that a program has opened: its queue of input, and one chunk's work on it.

use std::ffi::c_int;

use imbl::GenericVector;
use imbl::shared_ptr::RcK;
use libz_sys::{Z_BUF_ERROR, Z_DATA_ERROR, Z_NEED_DICT, Z_NO_FLUSH, Z_OK, Z_STREAM_END};

use super::engine::{Codec, Direction};
use super::{check, error};
use crate::builtins::runtime::checksums::crc32;
use crate::builtins::{Answer, Fault, result};
use crate::term::{Bits, Value};

/// What `inflate` does with input after the end of the data, as `zlib` numbers it.
const REFUSE: c_int = 0;
const START_AGAIN: c_int = 1;

#[derive(Clone)]
pub struct Stream {
    pub controller: u64,
    pub buffer_size: Value,
    /// Output that `zlib`'s Erlang keeps here between calls.
    pub stash: Option<Value>,
    pub work: Option<Work>,
}

#[derive(Clone)]
pub struct Work {
    pub codec: Codec,
    pub input: GenericVector<Bits, RcK>,
    pub ended: bool,
    after_end: c_int,
    /// Of the uncompressed data, which `zlib:crc32/1` gives for a stream without a wrapper.
    pub crc: Option<u32>,
}

impl Work {
    pub fn new(codec: Codec, window: c_int, after_end: c_int) -> Self {
        Self {
            codec,
            input: GenericVector::new(),
            ended: false,
            after_end,
            crc: (window < 0).then_some(0),
        }
    }

    pub fn reset(&mut self) -> Result<(), Fault> {
        check(self.codec.reset())?;
        self.input.clear();
        self.ended = false;
        self.crc = self.crc.map(|_| 0);
        Ok(())
    }

    /// Takes about `wanted` bytes of input, and gives at most `room`.
    pub fn chunk(&mut self, wanted: usize, room: usize, flush: c_int) -> Answer {
        if self.codec.direction == Direction::Inflate && self.ended && !self.input.is_empty() {
            match self.after_end {
                REFUSE => check(Z_DATA_ERROR)?,
                START_AGAIN => {
                    check(self.codec.reset())?;
                    self.ended = false;
                }
                _ => self.input.clear(),
            }
        }
        let mut output = vec![0; result::reserve_binary(Some(room))?];
        let (mut status, mut consumed, mut produced) = (Z_OK, 0, 0);
        while status == Z_OK
            && consumed < wanted
            && produced < room
            && let Some(binary) = self.input.pop_front()
        {
            let length = binary.len() / 8;
            let block = binary.slice_bytes(0..length.min(wanted));
            let block = block.whole_bytes();
            let step = self.codec.run(&block, &mut output[produced..], Z_NO_FLUSH);
            self.note(Direction::Deflate, &block[..step.consumed]);
            if step.consumed < length {
                self.input
                    .push_front(binary.slice_bytes(step.consumed..length));
            }
            (status, consumed, produced) = (
                step.status,
                consumed + step.consumed,
                produced + step.produced,
            );
        }
        // With no input left, `inflate` may still owe output that found no room.
        let owes = self.codec.direction == Direction::Inflate && consumed == 0 && !self.ended;
        if status == Z_OK && self.input.is_empty() && (flush != Z_NO_FLUSH || owes) {
            let step = self.codec.run(&[], &mut output[produced..], flush);
            (status, produced) = (step.status, produced + step.produced);
        }
        if status < 0 && status != Z_BUF_ERROR {
            check(status)?;
        }
        if consumed == 0 && produced == 0 && !self.input.is_empty() {
            return Err(error("data_error"));
        }
        self.ended |= status == Z_STREAM_END;
        output.truncate(produced);
        output.shrink_to_fit();
        self.note(Direction::Inflate, &output);
        let output = Value::list((produced > 0).then(|| Value::binary(output)));
        Ok(match status {
            Z_NEED_DICT => {
                let checksum = Value::Int(self.codec.checksum().into());
                Value::tuple([Value::atom("need_dictionary"), checksum, output])
            }
            _ if produced == room || !self.input.is_empty() => result::tagged("continue", output),
            _ => result::tagged("finished", output),
        })
    }

    fn note(&mut self, direction: Direction, uncompressed: &[u8]) {
        if self.codec.direction == direction {
            self.crc = self.crc.map(|crc| crc32(crc, uncompressed));
        }
    }
}
