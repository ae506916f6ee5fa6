//! `prim_buffer`: the queues of bytes behind `read_ahead`, `read_line` and `delayed_write`.

use imbl::GenericVector;
use imbl::shared_ptr::RcK;

use crate::builtins::{Answer, Builtin, Fault, World, argument, effect, result};
use crate::interrupt;
use crate::term::{Bits, Footprint, Value, atom};

/// One that is empty and unlocked is not kept, so none needs freeing.
#[derive(Clone, Default)]
pub(super) struct Buffer {
    pieces: GenericVector<Bits, RcK>,
    size: usize,
    is_locked: bool,
}

pub(super) const BUILTINS: &[Builtin] = &[
    effect("prim_buffer", "new", 0, |_, world| {
        Ok(Value::Ref(world.next_unique()))
    }),
    effect("prim_buffer", "size", 1, |args, world| {
        with(args, world, |it| Ok(it.size.into()))
    }),
    effect("prim_buffer", "peek_head", 1, |args, world| {
        with(args, world, |it| {
            Ok(it.pieces.front().ok_or(Fault::BADARG)?.clone().into())
        })
    }),
    effect("prim_buffer", "copying_read", 2, |args, world| {
        let mut bytes = Vec::new();
        with(args, world, |it| {
            it.take(&args[1], |part| bytes.extend_from_slice(part))
        })?;
        Ok(Value::binary(bytes))
    }),
    effect("prim_buffer", "skip", 2, |args, world| {
        with(args, world, |it| it.take(&args[1], |_| ()))
    }),
    effect("prim_buffer", "write", 2, |args, world| {
        let pieces = argument::list(&args[1])?.map(argument::binary);
        let pieces = pieces.collect::<Result<Vec<_>, _>>()?;
        with(args, world, |it| {
            for piece in pieces.into_iter().filter(|it| it.len() > 0) {
                it.size += piece.len() / 8;
                it.pieces.push_back(piece.clone());
            }
            Ok(atom::OK.into())
        })
    }),
    effect("prim_buffer", "find_byte_index", 2, |args, world| {
        let byte = argument::fitting(&args[1])?;
        with(args, world, |it| {
            let mut passed = 0;
            for piece in &it.pieces {
                interrupt::poll();
                if let Some(index) = memchr::memchr(byte, &piece.whole_bytes()) {
                    return Ok(result::tagged("ok", passed + index));
                }
                passed += piece.len() / 8;
            }
            Ok(Value::atom("not_found"))
        })
    }),
    effect("prim_buffer", "try_lock", 1, |args, world| {
        with(args, world, |it| {
            let was_locked = std::mem::replace(&mut it.is_locked, true);
            Ok(Value::atom(if was_locked { "busy" } else { "acquired" }))
        })
    }),
    effect("prim_buffer", "unlock", 1, |args, world| {
        with(args, world, |it| {
            argument::require(std::mem::take(&mut it.is_locked)).map(|()| atom::OK.into())
        })
    }),
];

fn with(args: &[Value], world: &mut World, work: impl FnOnce(&mut Buffer) -> Answer) -> Answer {
    let Value::Ref(number) = args[0] else {
        return Err(Fault::BADARG);
    };
    let buffers = &mut world.outside.own_mut().buffers;
    let mut buffer = buffers.remove(&number).unwrap_or_default();
    let answer = work(&mut buffer);
    if buffer.size > 0 || buffer.is_locked {
        buffers.insert(number, buffer);
    }
    answer
}

impl Buffer {
    fn take(&mut self, count: &Value, mut visit: impl FnMut(&[u8])) -> Answer {
        let mut left: usize = argument::fitting(count)?;
        self.size = self.size.checked_sub(left).ok_or(Fault::BADARG)?;
        while left > 0
            && let Some(piece) = self.pieces.pop_front()
        {
            let size = piece.len() / 8;
            visit(&piece.whole_bytes()[..left.min(size)]);
            if left < size {
                self.pieces.push_front(piece.slice_bytes(left..size));
            }
            left = left.saturating_sub(size);
        }
        Ok(atom::OK.into())
    }

    pub fn add_to(&self, footprint: &mut Footprint) {
        (self.pieces.iter()).for_each(|piece| footprint.add([&Value::from(piece.clone())]));
    }
}
