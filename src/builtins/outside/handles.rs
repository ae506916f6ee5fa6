//! The native functions under `prim_file` that open a file, or take an open one.

use super::contents::Contents;
use super::names::path;
use super::overlay::{Id, READ, WRITE};
use super::{Attempt, Failure, Kind, Outside, nif, now, unless};
use crate::builtins::{Builtin, Fault, World, argument, iodata, result};
use crate::memory;
use crate::term::{Bits, Value, atom};

const OK: Attempt = Ok(Value::Atom(atom::OK));

#[derive(Clone)]
pub(super) struct Handle {
    pub file: Id,
    owner: u64,
    position: u64,
    reads: bool,
    writes: bool,
    appends: bool,
}

pub(super) const BUILTINS: &[Builtin] = &[
    nif!("open_nif", 2, |args, world| {
        let handle = open(&args[0], &args[1], world)?;
        let number = world.next_unique();
        world.outside.own_mut().handles.insert(number, handle);
        Ok(result::tagged("ok", Value::Ref(number)))
    }),
    nif!("read_file_nif", 1, |args, world| {
        let handle = open(&args[0], &Value::Nil, world)?;
        Ok(result::tagged("ok", read(&handle, 0, u64::MAX, world)?))
    }),
    nif!("close_nif", 1, |args, world| {
        let (number, _) = handle(args, world)?;
        world.outside.close(number);
        OK
    }),
    nif!("read_nif", 2, |args, world| {
        let ((number, handle), count) = (handle(args, world)?, offset(&args[1])?);
        let bytes = read(&handle, handle.position, count, world)?;
        world
            .outside
            .seek(number, handle.position + bytes.len() as u64 / 8);
        Ok(data_or_end(bytes, count))
    }),
    nif!("pread_nif", 3, |args, world| {
        let (handle, count) = (handle(args, world)?.1, offset(&args[2])?);
        let at = offset(&args[1])?;
        unless(!handle.reads, "ebadf")?;
        // Unlike `read_nif`, it gives `eof` for no bytes too.
        Ok(data_or_end(read(&handle, at, count, world)?, 1))
    }),
    nif!("write_nif", 2, |args, world| {
        let (number, handle) = handle(args, world)?;
        let end = write(&handle, handle.position, &args[1], world)?;
        world.outside.seek(number, end);
        OK
    }),
    nif!("pwrite_nif", 3, |args, world| {
        write(&handle(args, world)?.1, offset(&args[1])?, &args[2], world).and(OK)
    }),
    nif!("seek_nif", 3, seek),
    nif!("truncate_nif", 1, |args, world| {
        let (_, handle) = handle(args, world)?;
        unless(!handle.writes || is_null(&handle.file), "einval")?;
        change(&handle.file, world, |it| it.resize(handle.position)).and(OK)
    }),
    nif!("allocate_nif", 3, |args, world| {
        let (handle, count) = (handle(args, world)?.1, offset(&args[2])?);
        let end = offset(&args[1])? + count;
        unless(count == 0, "einval")?;
        unless(!handle.writes, "ebadf").and(unless(end > MAX_SIZE, "efbig"))?;
        // Linux sets the room aside, and keeps the size.
        OK
    }),
    nif!("sync_nif", 2, |args, world| handle(args, world).and(OK)),
    nif!("advise_nif", 4, |args, world| {
        const ADVICE: &str = "normal random sequential will_need dont_need no_reuse";
        handle(args, world)
            .and(offset(&args[1]))
            .and(offset(&args[2]))?;
        let advice = args[3].as_atom().map(|it| it.text());
        unless(!ADVICE.split(' ').any(|it| Some(it) == advice), "einval").and(OK)
    }),
    nif!("read_handle_info_nif", 1, |args, world| {
        let stat = world.outside.stat(&handle(args, world)?.1.file)?;
        world.outside.file_info(&stat)
    }),
    nif!("ipread_s32bu_p32bu_nif", 3, read_indirectly),
    nif!("get_handle_nif", 1, |_, _| Err(descriptors())),
    nif!("file_desc_to_ref_nif", 1, |_, _| Err(descriptors())),
];

/// That of the common file systems.
const MAX_SIZE: u64 = 1 << 44;

fn descriptors() -> Failure {
    Fault::Unsupported("a file descriptor of the operating system".to_owned()).into()
}

impl Outside {
    fn seek(&mut self, number: u64, position: u64) {
        if let Some(handle) = self.own_mut().handles.get_mut(&number) {
            handle.position = position;
        }
    }

    fn close(&mut self, number: u64) {
        if let Some(handle) = self.own_mut().handles.remove(&number) {
            self.release(&handle.file);
        }
    }

    /// Closes the files of a process that has ended.
    pub fn process_ended(&mut self, pid: u64) {
        let its_own = self.own.handles.iter().filter(|it| it.1.owner == pid);
        for number in Vec::from_iter(its_own.map(|it| *it.0)) {
            self.close(number);
        }
    }
}

fn handle(args: &[Value], world: &World) -> Attempt<(u64, Handle)> {
    let Value::Ref(number) = args[0] else {
        return Err(Fault::BADARG.into());
    };
    let handle = world.outside.own.handles.get(&number);
    Ok((number, handle.ok_or(Failure::Posix("einval"))?.clone()))
}

fn offset(value: &Value) -> Attempt<u64> {
    u64::try_from(argument::integer(value)?).or(Err(Failure::Posix("einval")))
}

fn is_null(file: &Id) -> bool {
    matches!(file, Id::Disk(path) if **path == *b"/dev/null")
}

fn open(name: &Value, modes: &Value, world: &mut World) -> Attempt<Handle> {
    let modes = Vec::from_iter(argument::list(modes)?.filter_map(Value::as_atom));
    let has = |mode| modes.iter().any(|it| it.text() == mode);
    let (appends, is_exclusive) = (has("append"), has("exclusive"));
    let writes = has("write") || appends || is_exclusive;
    let reads = has("read") || !writes;
    let (name, now) = (path(name)?, now(world));
    if let Some(bare) = name
        .strip_suffix(b"/")
        .filter(|it| writes && !it.is_empty())
    {
        world.outside.locate(bare, false)?;
        return Err(Failure::Posix("eisdir"));
    }
    let place = world.outside.locate(&name, !is_exclusive)?;
    let file = match &place.found {
        None if writes && !has("directory") => world.outside.create(&place, Kind::Regular, now)?,
        _ => {
            let (id, stat) = place.existing()?;
            let is_folder = stat.kind == Kind::Directory;
            unless(is_exclusive, "eexist")?;
            unless(is_folder && (writes || !has("directory")), "eisdir")?;
            unless(!is_folder && has("directory"), "enotdir")?;
            let access = READ * u32::from(reads) + WRITE * u32::from(writes);
            world.outside.permit(&stat, access)?;
            if matches!(stat.kind, Kind::Device | Kind::Other) && !is_null(&id) {
                let name = String::from_utf8_lossy(&name);
                let what = format!("opening {name}, which is a device or a pipe,");
                return Err(Fault::Unsupported(what).into());
            }
            if stat.kind == Kind::Regular && !reads && !appends {
                world.outside.file_mut(&id)?.contents = Some(Contents::empty());
                change(&id, world, |_| ())?;
            }
            id
        }
    };
    Ok(Handle {
        file,
        owner: world.process.pid,
        position: 0,
        reads,
        writes,
        appends,
    })
}

fn contents(file: &Id, world: &World) -> Attempt<Contents> {
    match world.outside.stat(file)?.kind {
        Kind::Regular => world.outside.contents(file),
        Kind::Directory => Err(Failure::Posix("eisdir")),
        _ => Ok(Contents::empty()),
    }
}

fn read(handle: &Handle, at: u64, count: u64, world: &World) -> Attempt<Bits> {
    unless(!handle.reads && count > 0, "ebadf")?;
    Ok(contents(&handle.file, world)?.read(at, count)?)
}

fn data_or_end(bytes: Bits, wanted: u64) -> Value {
    match (bytes.len(), wanted) {
        (0, 1..) => Value::atom("eof"),
        _ => result::tagged("ok", bytes),
    }
}

fn change(id: &Id, world: &mut World, work: impl FnOnce(&mut Contents)) -> Attempt<()> {
    let (contents, now) = (contents(id, world)?, now(world));
    let file = world.outside.file_mut(id)?;
    let contents = file.contents.insert(contents);
    work(contents);
    file.stat.size = contents.size();
    file.stat.times[1..].fill(now);
    Ok(())
}

/// Gives the position after what it wrote.
fn write(handle: &Handle, at: u64, data: &Value, world: &mut World) -> Attempt<u64> {
    let data = iodata::to_binary(data)?;
    let bytes = data.whole_bytes();
    unless(!handle.writes && !bytes.is_empty(), "ebadf")?;
    if bytes.is_empty() || is_null(&handle.file) {
        return Ok(at);
    }
    let size = contents(&handle.file, world)?.size();
    let at = if handle.appends { size } else { at };
    let end = at + bytes.len() as u64;
    unless(end > MAX_SIZE, "efbig")?;
    memory::reserve(bytes.len())?;
    change(&handle.file, world, |it| it.write(at, &bytes)).map(|()| end)
}

fn seek(args: &[Value], world: &mut World) -> Attempt {
    let ((number, handle), distance) = (handle(args, world)?, argument::integer(&args[2])?);
    let from = match args[1].as_atom().map(|it| it.text()) {
        Some("bof") => 0,
        Some("cur") => handle.position,
        Some("eof") => world.outside.stat(&handle.file)?.size,
        _ => return Err(Failure::Posix("einval")),
    };
    let position = (from.checked_add_signed(distance)).filter(|&it| it <= MAX_SIZE);
    let position = position.ok_or(Failure::Posix("einval"))?;
    world.outside.seek(number, position);
    Ok(result::tagged("ok", i128::from(position)))
}

/// Reads a size and a position, and then the data that they point to.
fn read_indirectly(args: &[Value], world: &mut World) -> Attempt {
    let (handle, most) = (handle(args, world)?.1, offset(&args[2])?);
    let header = read(&handle, offset(&args[1])?, 8, world)?;
    if header.len() < 64 || header.read(0, 32) > most {
        return Ok(Value::atom("eof"));
    }
    let (size, at) = (header.read(0, 32), header.read(32, 32));
    let data = read(&handle, at, size, world)?;
    let data = match (data.len() as u64) < 8 * size {
        true => Value::atom("eof"),
        false => data.into(),
    };
    let [size, at] = [size, at].map(|it| i128::from(it).into());
    Ok(result::tagged("ok", Value::tuple([size, at, data])))
}
