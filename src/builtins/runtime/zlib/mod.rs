//! What `zlib`'s Erlang stands on. That asks for a few kilobytes at a time, so no call is long.

pub(super) mod engine;
mod stream;

use std::ffi::c_int;
use std::rc::Rc;

use imbl::GenericOrdMap;
use imbl::shared_ptr::RcK;

use engine::Direction::{Deflate, Inflate};
use engine::{Codec, Direction};
use stream::{Stream, Work};

use crate::builtins::{Answer, Builtin, Fault, World, argument, effect, iodata, result};
use crate::memory;
use crate::term::{Footprint, Value, atom};

pub(super) const BUILTINS: &[Builtin] = &[
    effect("zlib", "open_nif", 0, |_, world| {
        let stream = Stream {
            controller: world.process.pid,
            buffer_size: Value::Int(4000),
            stash: None,
            work: None,
        };
        let id = world.next_unique();
        world.streams.0.insert(id, Some(Rc::new(stream)));
        Ok(Value::Ref(id))
    }),
    effect("zlib", "close_nif", 1, |args, world| {
        let id = open(args, world)?.0;
        world.streams.0.insert(id, None);
        Ok(OK)
    }),
    effect("zlib", "set_controller_nif", 2, |args, world| {
        let Value::Pid(pid) = args[1] else {
            return Err(Fault::BADARG);
        };
        stream(args, world)?.controller = pid;
        Ok(OK)
    }),
    effect("zlib", "deflateInit_nif", 6, |args, world| {
        let numbers = numbers(args)?;
        start(args, world, Codec::deflating(numbers), numbers[2], 0)
    }),
    effect("zlib", "inflateInit_nif", 3, |args, world| {
        let [window, after_end] = numbers(args)?;
        start(args, world, Codec::inflating(window), window, after_end)
    }),
    effect("zlib", "enqueue_nif", 2, |args, world| {
        let binaries: Result<Vec<_>, _> = argument::list(&args[1])?.map(argument::binary).collect();
        let binaries = binaries?.into_iter().filter(|it| it.len() > 0).cloned();
        let work = stream(args, world)?.work.as_mut();
        work.ok_or_else(not_initialized)?.input.extend(binaries);
        Ok(OK)
    }),
    effect("zlib", "deflate_nif", 4, |args, world| {
        chunk(args, world, Deflate)
    }),
    effect("zlib", "inflate_nif", 4, |args, world| {
        chunk(args, world, Inflate)
    }),
    effect("zlib", "deflateEnd_nif", 1, |args, world| {
        end(args, world, Deflate)
    }),
    effect("zlib", "inflateEnd_nif", 1, |args, world| {
        end(args, world, Inflate)
    }),
    effect("zlib", "deflateReset_nif", 1, |args, world| {
        reset(args, world, Deflate)
    }),
    effect("zlib", "inflateReset_nif", 1, |args, world| {
        reset(args, world, Inflate)
    }),
    effect("zlib", "deflateParams_nif", 3, |args, world| {
        let [level, strategy] = numbers(args)?;
        change(args, world, Deflate, |work| {
            check(work.codec.set_parameters(level, strategy)).and(Ok(OK))
        })
    }),
    effect("zlib", "deflateSetDictionary_nif", 2, |args, world| {
        let dictionary = iodata::to_binary(&args[1])?;
        change(args, world, Deflate, |work| {
            check(work.codec.set_dictionary(&dictionary.whole_bytes()))?;
            Ok(Value::Int(work.codec.checksum().into()))
        })
    }),
    effect("zlib", "inflateSetDictionary_nif", 2, |args, world| {
        let dictionary = iodata::to_binary(&args[1])?;
        change(args, world, Inflate, |work| {
            check(work.codec.set_dictionary(&dictionary.whole_bytes())).and(Ok(OK))
        })
    }),
    effect("zlib", "inflateGetDictionary_nif", 1, |args, world| {
        Ok(Value::binary(
            work(args, world, Inflate)?.codec.dictionary(),
        ))
    }),
    effect("zlib", "crc32_nif", 1, |args, world| {
        let work = open(args, world)?
            .1
            .work
            .as_ref()
            .ok_or_else(not_initialized)?;
        Ok(Value::Int(work.crc.unwrap_or(0).into()))
    }),
    effect("zlib", "getBufSize_nif", 1, |args, world| {
        Ok(open(args, world)?.1.buffer_size.clone())
    }),
    effect("zlib", "setBufSize_nif", 2, |args, world| {
        stream(args, world)?.buffer_size = args[1].clone();
        Ok(OK)
    }),
    effect("zlib", "getStash_nif", 1, |args, world| {
        let stash = open(args, world)?.1.stash.clone();
        Ok(stash.map_or(Value::atom("empty"), |it| result::tagged("ok", it)))
    }),
    effect("zlib", "setStash_nif", 2, |args, world| {
        stream(args, world)?.stash = Some(args[1].clone());
        Ok(OK)
    }),
    effect("zlib", "clearStash_nif", 1, |args, world| {
        stream(args, world)?.stash = None;
        Ok(OK)
    }),
];

const OK: Value = Value::Atom(atom::OK);
/// zlib's state for deflating, with the default settings.
const STATE_BYTES: usize = 256 << 10;

/// By the numbers of their references; `None` once closed. Cloning is O(1).
#[derive(Clone, Default)]
pub struct Streams(GenericOrdMap<u64, Option<Rc<Stream>>, RcK>);

impl Streams {
    pub fn looks_like(&self, other: &Self) -> bool {
        self.0.ptr_eq(&other.0)
    }

    pub fn add_to(&self, footprint: &mut Footprint) {
        footprint.add_bytes(4 * size_of::<u64>() * self.0.len());
        for stream in self.0.values().flatten().cloned() {
            if stream.work.is_some() && footprint.is_new(&stream) {
                footprint.add_bytes(STATE_BYTES);
            }
        }
    }
}

fn error(reason: &str) -> Fault {
    Fault::Error(Value::atom(reason))
}

fn not_initialized() -> Fault {
    error("not_initialized")
}

fn check(status: c_int) -> Result<(), Fault> {
    Err(error(match status {
        libz_sys::Z_OK => return Ok(()),
        libz_sys::Z_DATA_ERROR => "data_error",
        libz_sys::Z_BUF_ERROR => "buf_error",
        libz_sys::Z_MEM_ERROR => return Err(Fault::OutOfMemory),
        _ => "stream_error",
    }))
}

/// The arguments after the stream.
fn numbers<const N: usize>(args: &[Value]) -> Result<[c_int; N], Fault> {
    let numbers: Result<Vec<_>, _> = args[1..].iter().map(argument::fitting).collect();
    numbers?.try_into().or(Err(Fault::BADARG))
}

fn open<'w>(args: &[Value], world: &'w World) -> Result<(u64, &'w Stream), Fault> {
    let Value::Ref(id) = args[0] else {
        return Err(Fault::BADARG);
    };
    match world.streams.0.get(&id).ok_or(Fault::BADARG)? {
        Some(stream) if stream.controller == world.process.pid => Ok((id, stream)),
        Some(_) => Err(error("not_on_controlling_process")),
        None => Err(not_initialized()),
    }
}

fn stream<'w>(args: &[Value], world: &'w mut World) -> Result<&'w mut Stream, Fault> {
    let id = open(args, world)?.0;
    let stream = world.streams.0.get_mut(&id).and_then(Option::as_mut);
    stream.map(Rc::make_mut).ok_or(Fault::BADARG)
}

fn work<'w>(args: &[Value], world: &'w World, direction: Direction) -> Result<&'w Work, Fault> {
    let work = open(args, world)?.1.work.as_ref();
    work.filter(|it| it.codec.direction == direction)
        .ok_or_else(not_initialized)
}

/// Works on a copy, so that a failure changes nothing.
fn change(
    args: &[Value],
    world: &mut World,
    direction: Direction,
    change: impl FnOnce(&mut Work) -> Answer,
) -> Answer {
    memory::reserve(STATE_BYTES)?;
    let mut copy = work(args, world, direction)?.clone();
    let answer = change(&mut copy)?;
    stream(args, world)?.work = Some(copy);
    Ok(answer)
}

fn start(
    args: &[Value],
    world: &mut World,
    codec: Result<Codec, c_int>,
    window: c_int,
    after_end: c_int,
) -> Answer {
    match open(args, world) {
        Ok((_, Stream { work: Some(_), .. })) => return Err(error("already_initialized")),
        Err(closed) if closed == not_initialized() => return Err(error("already_initialized")),
        other => other?,
    };
    match codec {
        Ok(codec) => stream(args, world)?.work = Some(Work::new(codec, window, after_end)),
        Err(status) => check(status)?,
    }
    Ok(OK)
}

fn chunk(args: &[Value], world: &mut World, direction: Direction) -> Answer {
    let (wanted, room) = (argument::fitting(&args[1])?, argument::fitting(&args[2])?);
    let flush = argument::fitting(&args[3])?;
    change(args, world, direction, |work| {
        work.chunk(wanted, room, flush)
    })
}

fn reset(args: &[Value], world: &mut World, direction: Direction) -> Answer {
    change(args, world, direction, |work| work.reset().and(Ok(OK)))?;
    stream(args, world)?.stash = None;
    Ok(OK)
}

fn end(args: &[Value], world: &mut World, direction: Direction) -> Answer {
    let work = work(args, world, direction)?;
    check(work.codec.clone().end())?;
    if !work.input.is_empty() || (direction == Inflate && !work.ended) {
        return Err(error("data_error"));
    }
    let stream = stream(args, world)?;
    (stream.work, stream.stash) = (None, None);
    Ok(OK)
}
